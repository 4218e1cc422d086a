"""Record a release, once: its surface, and one of each thing that it stores. Never edit what this wrote.

PYTHONPATH=CHECKOUT_OF_THE_RELEASE python tests/promises/record.py
"""

import json
import os
import shutil
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from urllib.parse import urlencode

import pytest
import surface
from irgeo_core.resources import LAUNCH_VARIABLE, PAGES
from streamlit.testing.v1 import AppTest

import irgeo_core as irgeo
from irgeo_core.experiments.sweeps import sweep
from irgeo_core.ranking.registry import METHODS

FOLDER = surface.RELEASES / irgeo.__version__
VIEWS = ("scope", "view", "lm_view", "topic_view", "fisher_view", "dependence")
PLAN = 'collections = ["../collection"]\nrankers = ["ql", "rm3:docs=2/5"]\nmeasures = ["map", "P@5"]\n'
CANDIDATES = ("3", "0.5", "true", "ql", "wing", "biology-10", "0.6_0.3_0.1_1", "10", "100")
"""Values to try on a URL's parameter that lists no options."""


def write(name, entries):
    """One entry a line."""
    lines = (f"{json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}" for key, value in entries.items())
    (FOLDER / name).write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")


def specs():
    """Each ranker by default, and with each word that a key takes. Fitted models are kept few and small."""
    for name, method in METHODS.items():
        known = {each.key: each for each in method.parameters}
        small = {"topics": 3} if "topics" in known else {}
        if name != "run":
            yield str(method.spec(small))
            for each in known.values():
                needed = {each.only_with[0]: each.only_with[1].split("|")[0]} if each.only_with else {}
                for word in set(each.choices) - {each.default}:
                    yield str(method.spec(small | needed | {each.key: word}, strict=False))


def accepted(parse):
    def works(value):
        with suppress(ValueError, LookupError):
            parse(value)
            return True
        return False

    choices = getattr(getattr(parse, "__self__", None), "choices", ())  # if it is a Parameter's `parse`
    return list(getattr(parse, "options", None) or (*choices, *list(filter(works, CANDIDATES))[:2]))


def links():
    """{a page and its view: {each parameter that it reads: values that it accepts}}."""
    from irgeo_ui.navigation import ENTRIES

    url, patch = import_module("irgeo_ui.url"), pytest.MonkeyPatch()
    parsers, one_of = surface.watch_url(url, patch), url.one_of

    def remembering(options):
        parse = one_of(options)
        parse.options = list(options)
        return parse

    patch.setattr(url, "one_of", remembering)
    patch.setenv(LAUNCH_VARIABLE, json.dumps({"source": str(surface.COLLECTION)}))

    def visit(page, **parameters):
        app = AppTest.from_file(Path(url.__file__).with_name("shell.py"), default_timeout=300)
        app.run().switch_page(str(PAGES / f"{page}.py")).query_params.update(parameters)
        parsers.clear()
        assert not app.run().exception
        return {name: accepted(parse) for name, parse in parsers.items()}

    found = {}
    for page in ENTRIES:
        first = found[page] = visit(page)
        for name in first.keys() & VIEWS:
            for view in first[name][1:]:
                more = {key: values for key, values in visit(page, **{name: view}).items() if key not in first}
                if more:
                    found[f"{page}?{urlencode({name: view})}"] = more
    return found


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    os.chdir(FOLDER)
    os.environ["IRGEO_HOME"] = str(FOLDER / "home")
    collection = irgeo.load(surface.COLLECTION)
    write("names.json", surface.names())
    write("commands.json", surface.commands())
    write("keys.json", surface.keys())
    write("scores.json", {spec: surface.top_scores(collection, spec) for spec in sorted(set(specs()))})
    report = irgeo.compare(collection, ["ql", "bm25", "grm:docs=2/5"], folds=3)
    Path("report.json").write_text(report.to_json(), "utf-8")
    Path("plan.toml").write_text(PLAN)
    sweep("plan.toml", workers=1)
    for lock in list(FOLDER.rglob("*lock")):
        lock.unlink()
    os.environ["IRGEO_HOME"] = str(FOLDER / "scratch")
    write("links.json", links())
    shutil.rmtree("scratch")
