"""What tests share besides fixtures."""

import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import strategies as st

ROOT = Path(__file__).resolve().parent.parent
HOSTILE = "<script>alert(1)</script> $x$ ![](http://127.0.0.1:9/a.png) =SUM(A1) <b>bold</b> :smile: 100%_&"


def missing(what):
    pytest.skip(f"needs {what}")


def charts(app):
    """The figures of a page that ran without a browser, by name."""
    data = (json.loads(element.proto.json) for element in app.get("bidi_component"))
    return {each["name"]: json.loads(each["figure"]) for each in data if "figure" in each}


def shown_views(app):
    """What each view of a page that ran without a browser was sent: its `data`, `state` and `answers`."""
    return [each for element in app.get("bidi_component") if "answers" in (each := json.loads(element.proto.json))]


def pictures(app):
    return [*charts(app).values(), *shown_views(app)]


def write_collection(folder, documents, queries=None, qrels=None):
    """A BEIR folder from {id: text or (title, text)}, {id: text} and [(qid, docno, grade)]."""

    def lines(rows):
        return "".join(json.dumps(row, ensure_ascii=False) + "\n" for row in rows)

    (folder / "qrels").mkdir(parents=True, exist_ok=True)
    pairs = {key: ("", body) if isinstance(body, str) else body for key, body in documents.items()}
    rows = ({"_id": key, "title": title, "text": text} for key, (title, text) in pairs.items())
    (folder / "corpus.jsonl").write_text(lines(rows), "utf-8")
    if queries:
        (folder / "queries.jsonl").write_text(lines({"_id": k, "text": t} for k, t in queries.items()), "utf-8")
    if qrels:
        table = [("query-id", "corpus-id", "score"), *qrels]
        (folder / "qrels" / "test.tsv").write_text("".join(f"{q}\t{d}\t{g}\n" for q, d, g in table), "utf-8")
    return folder


def write_hostile(folder):
    """A tiny collection whose every text and id would run as code if it could."""
    documents = {"<i>1</i>": (HOSTILE, f"river bank {HOSTILE}"), "=2+2": "river water", "$3$": "money bank", "4": ""}
    qrels = [("<q>", "<i>1</i>", 1), ("<q>", "=2+2", 1), ("=1+1", "$3$", 2)]
    return write_collection(folder, documents, {"<q>": f"river {HOSTILE}", "=1+1": "bank"}, qrels)


@st.composite
def samples(draw, fewest=1, most=6):
    """(points, weights): smooth distributions, from nearly equal to nearly disjoint."""
    random = np.random.default_rng(draw(st.integers(0, 2**32 - 1)))
    count, words = draw(st.integers(fewest, most)), draw(st.integers(2, 9))
    points = random.dirichlet(np.full(words, draw(st.sampled_from([0.2, 1, 50]))), count) + 1e-6
    return points / points.sum(axis=1, keepdims=True), random.dirichlet(np.ones(count))
