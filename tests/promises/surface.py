"""What programs can lean on, as plain JSON values. It describes whichever irgeo is imported: a release, or today's."""

import inspect
import pkgutil
from dataclasses import fields, is_dataclass
from importlib import import_module
from pathlib import Path

import typer

import irgeo_core

RELEASES = Path(__file__).with_name("releases")
COLLECTION = RELEASES / "collection"
"""The openings of some documents of the teaching collection, with three of its queries."""
_NOT_PROMISED = {"cli", "compiled", "lanes", "readers", "simd"}


def parameters(function):
    """As they are written: `name`, `name=default`, `*name`, `**name`, and `*` before those that need a keyword."""
    try:
        signature = inspect.signature(function)
    except ValueError:  # an exception, or another class that Python makes
        return []
    written = []
    for each in signature.parameters.values():
        if each.kind == each.KEYWORD_ONLY and not any(part.startswith("*") for part in written):
            written.append("*")
        stars = {each.VAR_POSITIONAL: "*", each.VAR_KEYWORD: "**"}.get(each.kind, "")
        if each.default is each.empty:
            written.append(stars + each.name)
        else:
            is_plain = each.default is None or isinstance(each.default, str | int | float)
            written.append(f"{each.name}={each.default!r}" if is_plain else f"{each.name}=...")
    return written


def attributes(kind):
    """A class's public names: a method's parameters, or None for any other."""
    own = [base for base in kind.__mro__ if base.__module__.startswith("irgeo_core")]
    found = {field.name: None for field in fields(kind)} if is_dataclass(kind) else {}
    for name in {name for base in own for name in vars(base)}:
        member = getattr(kind, name, None)
        found[name] = parameters(member) if inspect.isfunction(member) or inspect.ismethod(member) else None
    return {name: value for name, value in sorted(found.items()) if not name.startswith("_")}


def names():
    """{"module:name" or "module:Class.name": parameters}, for what each module defines or lists in `__all__`."""
    found = {}
    for path in ["irgeo_core", *(each.name for each in pkgutil.walk_packages(irgeo_core.__path__, "irgeo_core."))]:
        if _NOT_PROMISED & set(path.split(".")):
            continue
        module = import_module(path)
        defined = [name for name, member in vars(module).items() if getattr(member, "__module__", None) == path]
        for name in sorted({*defined, *getattr(module, "__all__", ())}):
            member = getattr(module, name)
            if name.startswith("_") or (not inspect.isclass(member) and not inspect.isfunction(inspect.unwrap(member))):
                continue
            found[f"{path}:{name}"] = parameters(member)
            if inspect.isclass(member) and name in defined:
                found |= {f"{path}:{name}.{key}": value for key, value in attributes(member).items()}
    return found


def commands():
    """{"command flag" or "command #position": whether it is required, and whether it takes a value}."""
    from irgeo_core.cli import app

    found, group = {}, typer.main.get_command(app)
    for name, command in {"irgeo": group, **group.commands}.items():
        found[name] = {}
        arguments = [each for each in command.params if each.param_type_name == "argument"]
        for each in command.params:
            flags = [f"#{arguments.index(each) + 1}"] if each in arguments else [*each.opts, *each.secondary_opts]
            for flag in flags:
                found[f"{name} {flag}"] = {"required": each.required, "switch": getattr(each, "is_flag", False)}
    return found


def keys():
    """{"ranker key": its default, the words that it takes, and the range of its numbers}."""
    from irgeo_core.ranking.registry import METHODS

    return {
        f"{name} {each.key}": {"default": each.default, "choices": list(each.choices), "bounds": each.bounds}
        for name, method in METHODS.items()
        for each in method.parameters
    }


def top_scores(collection, spec):
    ranking = irgeo_core.ranker(collection, spec).rank(collection.query("1"), 4)
    return [float(f"{score:.7g}") for score in ranking.scores]


def watch_url(url, patch):
    """{name: its parser}, filled as a page reads its URL through the module `url`."""
    parsers = {}

    def watching(read):
        def watched(name, default, parse, *more, **options):
            parsers[name] = parse
            return read(name, default, parse, *more, **options)

        return watched

    for name in ("read", "read_all"):
        patch.setattr(url, name, watching(getattr(url, name)))
    return parsers
