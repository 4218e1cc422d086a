"""A digest of what a user's function computes, so that stored results can notice that it has changed.

It covers the function's code, its defaults, and the values and helpers of the user's own that it names. Comments,
line numbers and the file's name play no part. Installed packages count by name, and files that it reads not at all.
"""

import hashlib
import site
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import suppress
from functools import cache, cached_property, partial
from pathlib import Path
from types import CodeType, FunctionType, MethodType, ModuleType

from irgeo_core.corpus.collection import Collection

_PLAIN = (type(None), type(Ellipsis), bool, int, float, complex, str, bytes)
# Python keeps these in a class for its own use, and some change when the class is pickled.
_BOOKKEEPING = {
    "__module__", "__doc__", "__dict__", "__weakref__", "__slotnames__", "__firstlineno__", "__annotations__",
    "__abstractmethods__", "_abc_impl", "__dataclass_fields__", "__dataclass_params__",
}  # fmt: skip


@cache
def _is_installed_file(file: str) -> bool:
    folders = [sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages()]
    return any(Path(file).resolve().is_relative_to(Path(folder).resolve()) for folder in folders)


def _is_installed(module_name: str | None) -> bool:
    """Whether a module belongs to Python, irgeo or an installed package, and not to the user."""
    package = (module_name or "__main__").partition(".")[0]
    if package == "irgeo_core" or package in sys.builtin_module_names:
        return True
    file = getattr(sys.modules.get(module_name or ""), "__file__", None)
    return package != "__main__" and file is not None and _is_installed_file(file)


def _names_in(code: CodeType) -> set[str]:
    """The globals and attributes that some code names, in its inner functions too."""
    inner = (_names_in(constant) for constant in code.co_consts if isinstance(constant, CodeType))
    return set(code.co_names).union(*inner)


class _Walk:
    """Spells out a value, and all of the user's own that it reaches."""

    def __init__(self) -> None:
        self.modules: set[str] = set()
        self._seen: dict[int, tuple[int, object]] = {}  # holding each value keeps its id from being used again

    def words(self, value: object) -> Iterator[str]:
        if isinstance(value, _PLAIN):
            yield repr(value)
        elif isinstance(value, tuple):
            yield f"tuple of {len(value)}"
            for item in value:
                yield from self.words(item)
        elif isinstance(value, set | frozenset):
            yield from sorted(" ".join(_Walk().words(item)) for item in value)
        elif id(value) in self._seen:
            yield f"again {self._seen[id(value)][0]}"
        else:
            self._seen[id(value)] = len(self._seen), value
            yield from self.words(self._parts(value))

    def _parts(self, value: object) -> object:
        match value:
            case list():
                return "list", *value
            case dict():
                return "dict", *value.items()
            case CodeType():
                return value.co_code, value.co_exceptiontable, value.co_consts, value.co_names, value.co_varnames
            case FunctionType():
                return self._function(value)
            case ModuleType():
                return value.__name__
            case type():
                return self._class(value)
            case MethodType():
                return value.__func__, value.__self__
            case partial():
                return value.func, value.args, value.keywords
            case property():
                return value.fget
            case cached_property():
                return value.func
            case Collection():
                return value.index.fingerprint
        return self._object(value)

    def _function(self, function: FunctionType) -> object:
        home = function.__globals__.get("__name__")
        if _is_installed(home):  # it may be a decorator's wrapper around the user's function
            return home, function.__qualname__, getattr(function, "__wrapped__", None)
        self.modules.add(str(home))
        names = sorted(_names_in(function.__code__))
        named = [function.__globals__[name] for name in names if name in function.__globals__]
        for cell in function.__closure__ or ():
            with suppress(ValueError):  # the enclosing function never gave this variable a value
                named.append(cell.cell_contents)
        for module in named:  # this grows as it goes, and so follows `package.module.helper`
            if isinstance(module, ModuleType) and not _is_installed(module.__name__):
                self.modules.add(module.__name__)
                reached = [vars(module)[name] for name in names if name in vars(module)]
                named += [value for value in reached if not any(value is known for known in named)]
        return function.__code__, function.__defaults__, function.__kwdefaults__, *named

    def _class(self, kind: type) -> object:
        if _is_installed(kind.__module__):
            return kind.__module__, kind.__qualname__
        self.modules.add(kind.__module__)
        return kind.__bases__, *((name, vars(kind)[name]) for name in sorted(vars(kind).keys() - _BOOKKEEPING))

    def _object(self, value: object) -> object:
        import joblib

        if wrapped := getattr(value, "__wrapped__", None):  # as under functools.cache, staticmethod or numba's njit
            return wrapped
        if not _is_installed(type(value).__module__):
            return type(value), object.__getstate__(value)
        try:
            return joblib.hash(value)
        except Exception:  # an open file or a lock cannot be hashed, and each such thing fails in its own way
            return type(value)


def code_digest(value: object) -> str:
    """Equal in all processes of one version of Python, for as long as `value` computes the same."""
    return hashlib.sha256("\n".join(_Walk().words(value)).encode(errors="replace")).hexdigest()[:32]


def own_modules(value: object) -> list[ModuleType]:
    """The user's own modules that `value` needs. Another machine may lack them."""
    walk = _Walk()
    list(walk.words(value))
    return [sys.modules[name] for name in sorted(walk.modules) if name in sys.modules]
