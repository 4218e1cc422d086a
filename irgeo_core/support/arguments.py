"""Refusing an argument of the wrong type, by a public function's own annotations.

Begin the function's module with `from __future__ import annotations`. Then `help()` shows each annotation
as it was written, and not with its aliases expanded.
"""

import builtins
import inspect
import numbers
import os
from collections.abc import Callable, Iterable, Mapping
from functools import cache, wraps
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Literal, NamedTuple, ParamSpec, TypeVar, Union, get_args, get_origin, get_type_hints

import numpy as np

from irgeo_core.support.errors import IrgeoError

_Parameters = ParamSpec("_Parameters")
_Result = TypeVar("_Result")
_ARRAY_ALIASES = ("ArrayLike", "Floats", "Ints", "Bools")


class _Expected(NamedTuple):
    words: str
    accepts: Callable[[Any], bool]


def _instances(words: str, *classes: type) -> _Expected:
    return _Expected(words, lambda value: isinstance(value, classes))


def _is_array_like(value: object) -> bool:
    if isinstance(value, str | bytes | Mapping):
        return False
    return isinstance(value, numbers.Real) or hasattr(value, "__array__") or hasattr(value, "__getitem__")


def _is_number(value: object) -> bool:
    return isinstance(value, numbers.Real) or (isinstance(value, np.ndarray) and value.ndim == 0)


_ANYTHING = _Expected("anything", lambda _: True)
_PATH = _instances("a path", str, os.PathLike)
_PLAIN: dict[object, _Expected] = {
    Any: _ANYTHING,
    object: _ANYTHING,
    NoneType: _instances("None", NoneType),
    bool: _instances("True or False", numbers.Integral, np.bool_),
    int: _instances("a whole number", numbers.Integral),
    float: _Expected("a number", _is_number),
    str: _instances("a string", str),
    Path: _PATH,
    os.PathLike: _PATH,
    Callable: _Expected("a function", callable),
    np.ndarray: _Expected("an array of numbers", _is_array_like),
}


class _Named(type):
    """Stands for a class that was imported for the type checker alone, such as `pd.DataFrame`, by its name."""

    def __instancecheck__(cls, value: object) -> bool:
        return any(base.__name__ == cls.__name__ for base in type(value).__mro__)

    def __getattr__(cls, name: str) -> "_Named":
        if name.startswith("_"):
            raise AttributeError(name)
        return _Named(name, (), {})


def _resolve(annotation: object, names: dict[str, Any]) -> object:
    """What an annotation's text means among a module's `names`."""

    def holder() -> None: ...

    holder.__annotations__ = {"value": annotation}
    stand_ins: dict[str, Any] = dict.fromkeys(_ARRAY_ALIASES, np.ndarray) | {"Progress": Callable}
    while True:
        try:
            return get_type_hints(holder, vars(builtins) | names | stand_ins)["value"]
        except NameError as error:
            assert error.name is not None
            stand_ins[error.name] = _Named(error.name, (), {})


def _either(options: list[_Expected]) -> _Expected:
    words = " or ".join(dict.fromkeys(option.words for option in options))
    return _Expected(words, lambda value: any(option.accepts(value) for option in options))


def _several(item: _Expected) -> _Expected:
    """Any iterable but a string will do. Only a list or tuple is looked into, since looking uses up a generator."""

    def accepts(value: object) -> bool:
        if isinstance(value, list | tuple):
            return all(map(item.accepts, value))
        return isinstance(value, Iterable) and not isinstance(value, str | bytes)

    return _Expected("a list" if item is _ANYTHING else f"a list (each {item.words})", accepts)


def _expected(annotation: Any) -> _Expected:
    kind, parts = get_origin(annotation) or annotation, get_args(annotation)
    if kind in (Union, UnionType):
        return _either([_expected(part) for part in parts])
    if kind is Literal:  # the function itself names the choices
        return _either([_expected(type(part)) for part in parts])
    if kind in _PLAIN:
        return _PLAIN[kind]
    if not isinstance(kind, type):
        return _ANYTHING
    if kind.__module__ in ("builtins", "collections.abc"):
        if issubclass(kind, Mapping):
            return _Expected("a dictionary", lambda value: hasattr(value, "keys"))
        if issubclass(kind, Iterable) and kind is not bytes:
            return _several(_expected(parts[0]) if len(parts) == 1 or ... in parts else _ANYTHING)
    article = "an" if kind.__name__[0] in "AEIOU" else "a"
    return _instances(f"{article} {kind.__name__}", kind)


def checked(function: Callable[_Parameters, _Result]) -> Callable[_Parameters, _Result]:
    """Make `function` raise IrgeoError for an argument that its annotation does not allow.

    NumPy's numbers pass as numbers, lists as arrays, and any iterable but a string as a list.
    `Any`, `*arguments` and `**keywords` are the function's own to check.
    """
    parameters = inspect.signature(function).parameters
    named = {
        name: each for name, each in parameters.items() if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    }
    positional = [name for name, each in named.items() if each.kind != each.KEYWORD_ONLY]

    @cache  # at the first call, when the whole module has been read
    def expected(name: str) -> _Expected:
        if name not in named or named[name].annotation is inspect.Parameter.empty:
            return _ANYTHING
        return _expected(_resolve(named[name].annotation, inspect.unwrap(function).__globals__))

    @wraps(function)
    def checking(*arguments: _Parameters.args, **keywords: _Parameters.kwargs) -> _Result:
        for name, value in (*zip(positional, arguments, strict=False), *keywords.items()):
            if not expected(name).accepts(value):
                raise IrgeoError(f"{function.__name__}: {name} must be {expected(name).words}; got {_shown(value)}.")
        return function(*arguments, **keywords)

    return checking


def _shown(value: object) -> str:
    if value is None or isinstance(value, str | numbers.Real):
        return f"{value!r:.40}"
    if isinstance(value, list | tuple) and value:
        return f"a {type(value).__name__} of {' and '.join(dict.fromkeys(type(item).__name__ for item in value))}"
    return f"a value of type {type(value).__name__}"
