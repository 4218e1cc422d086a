import numpy as np
import pytest

import irgeo_core as irgeo
from irgeo_core.plugins.checks import outcomes, registered
from irgeo_core.ranking.registry import METHODS
from tests.encoders import trigrams


def failures(name):
    table = irgeo.plugins.check(name)
    return list(table["check"][~table["passed"]])


@pytest.mark.parametrize(("kind", "name"), registered())
def test_every_built_in_method_passes_every_check(teaching, kind, name):
    if kind == "ranker":  # with models that are quick to fit
        name = str(METHODS[name].spec({"topics": 4, "model": trigrams()}, strict=False))
        name = name if name != "fuse" else "fuse:of=bm25+rm3"
    found = outcomes(kind, name, teaching)
    assert len(found) >= 7
    assert [(rule, error) for rule, passed, error in found if not passed] == []


@pytest.mark.parametrize(
    ("mean", "failure"),
    [
        (lambda p, w: p.mean(axis=0), "counts two halves of a weight as the whole"),
        (lambda p, w: p[0], "does not depend on the documents' order"),
        (lambda p, w: (w @ p) ** 2, "of one document is that document"),
        (lambda p, w: w @ p * np.arange(p.shape[1]), "does not depend on the words' order"),
        (lambda p, w: np.random.default_rng().dirichlet(w) @ p, "gives the same again"),
        (lambda p, w: p, "gives a distribution"),
    ],
)
def test_the_checks_find_a_bad_mean(mean, failure):
    irgeo.register_mean("bad", mean)
    assert failure in failures("bad")


@pytest.mark.parametrize(
    ("divergence", "failure"),
    [
        (lambda q, p: p @ q, "finds more of every query word no farther"),
        (lambda q, p: -(p @ q) / (p @ q).max(), "judges each document by itself"),
        (lambda q, p: -p[:, 0], "does not depend on the words' order"),
        (lambda q, p: -p[:, 1], "takes a query of one word"),
    ],
)
def test_the_checks_find_a_bad_divergence(divergence, failure):
    irgeo.register_divergence("bad", divergence)
    assert failure in failures("bad")


def test_the_checks_find_a_bad_ranker():
    irgeo.register_ranker("dice", lambda collection, query: np.random.default_rng().random(len(collection.docnos)))
    irgeo.register_ranker("silent", lambda collection, query: {})
    assert "gives the same again, whatever came before" in failures("dice")
    assert failures("silent") == ["retrieves something"]


def test_the_command_checks_a_files_methods(cli, write_plugin, tmp_path):
    out = cli("check", "--plugin", write_plugin()).out
    assert {line.split(":")[0] for line in out.splitlines()} == {
        "ok      mean rooted",
        "ok      divergence surprise",
        "ok      ranker overlap",
    }
    (tmp_path / "bad.py").write_text("import irgeo_core\nirgeo_core.register_mean('first', lambda p, w: p[0])")
    assert "FAILED  mean first" in cli("check", "first", "--plugin", tmp_path / "bad.py", status=1).out
