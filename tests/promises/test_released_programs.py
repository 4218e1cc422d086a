"""A program written against a release keeps working. `record.py` wrote what these tests read."""

import json
from functools import reduce
from importlib import import_module
from urllib.parse import parse_qsl

import pytest

from irgeo_core.ranking.registry import METHODS
from irgeo_ui.state import url
from tests.app.conftest import open_page as open_page
from tests.promises import surface

# A released default, and what corrects it. With the English stemmers `auto` is the same list; with the others,
# the English list dropped words such as the French "or" and "but".
CORRECTED = {("stopwords", "'english'"): "'auto'"}


def recorded(name):
    return json.loads((surface.RELEASES / "0.1.0" / name).read_text("utf-8"))


def split(parameters):
    """The names that can be given by position, in order, and {name: its default, or "" if it is required}."""
    named = dict(each.partition("=")[::2] for each in parameters)
    positional = []
    for name in named:
        if name.startswith("*"):
            break
        positional.append(name)
    return positional, {name: default for name, default in named.items() if name != "*"}


def faults(then, now):
    """How a call that suited the parameters `then` could fail, or mean something else, with those of `now`."""
    (old_order, old), (new_order, new) = split(then), split(now)
    if new_order[: len(old_order)] != old_order:
        yield f"began with {old_order}, and now with {new_order}"
    for name, default in old.items():
        if name not in new:
            yield f"lost {name}"
        elif (
            default
            and new[name] not in (default, CORRECTED.get((name, default)))
            and not (default == "..." and new[name])
        ):
            yield f"{name} was {default} by default"
    yield from (f"now needs {name}" for name in new.keys() - old.keys() if not new[name] and name[0] != "*")


@pytest.mark.parametrize(
    ("now", "count"),
    [
        ("a b=1 * c=2 d=3", 0),
        ("a b=1 c=2", 0),
        ("b=1 a * c=2", 1),
        ("a b=2 * c=2", 1),
        ("a b=1", 1),
        ("a b=1 * c d", 2),
    ],
)
def test_the_comparison_of_signatures_sees_each_kind_of_break(now, count):
    assert len(list(faults(["a", "b=1", "*", "c=2"], now.split()))) == count


def test_every_name_imports_from_its_old_path_and_takes_its_old_arguments():
    broken = []
    for place, then in recorded("names.json").items():
        module, _, path = place.partition(":")
        *owners, name = path.split(".")
        try:
            owner = reduce(getattr, owners, import_module(module))
            if then is not None:
                broken += [f"{place} {fault}" for fault in faults(then, surface.parameters(getattr(owner, name)))]
            elif name not in surface.attributes(owner):
                broken.append(f"{place} is gone")
        except (ImportError, AttributeError):
            broken.append(f"{place} is gone")
    assert not broken, "\n".join(broken)


def test_every_command_takes_its_old_flags_and_needs_no_new_one():
    then, now = recorded("commands.json"), surface.commands()
    assert then.keys() - now.keys() == set()
    for flag, form in now.items():
        if form and flag.split()[0] in then:
            assert form["switch"] == then.get(flag, form)["switch"], flag
            assert not form["required"] or then.get(flag, {}).get("required"), flag


def test_every_key_of_a_spec_keeps_its_default_and_its_values():
    for place, then in recorded("keys.json").items():
        name, key = place.split()
        (parameter,) = (each for each in METHODS[name].parameters if each.key == key)
        assert parameter.default == then["default"], place
        for value in (*then["choices"], *(then["bounds"] or ())):
            assert parameter.parse(value) == value, place


@pytest.mark.parametrize(("link", "parameters"), recorded("links.json").items(), ids=list(recorded("links.json")))
def test_every_page_still_reads_its_old_parameters(open_page, monkeypatch, link, parameters):
    page, _, view = link.partition("?")
    parsers = surface.watch_url(url, monkeypatch)
    open_page(page, surface.COLLECTION, **dict(parse_qsl(view)))
    assert parameters.keys() - parsers.keys() == set()
    for name, values in parameters.items():
        for value in values:
            parsers[name](value)  # raises for a value that the page would refuse
