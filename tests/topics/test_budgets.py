"""Storing models, sharing a machine, and the command."""

import json
import runpy
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numba
import numpy as np
import pytest

import irgeo_core as irgeo
from irgeo_core.studies.categorisation import categorise
from irgeo_core.studies.topic_counts import topic_sweep
from irgeo_core.topics import FisherFeatures, budgets, fit_topics, fitting, topic_table
from irgeo_core.topics.plsi import fit_plsi


@pytest.fixture
def home(tmp_path, monkeypatch):
    """With no model in it, or in memory."""
    monkeypatch.setenv("IRGEO_HOME", str(tmp_path))
    monkeypatch.setattr(fitting, "cache", budgets.Cache(10**8))
    return tmp_path


@pytest.mark.parametrize("model", fitting.MODELS)
def test_a_model_comes_back_from_the_store(teaching, home, model):
    first = fit_topics(teaching, 3, model=model)
    fitting.cache.clear()
    second = fit_topics(teaching, 3, model=model, progress=lambda *_: pytest.fail("It was fitted again."))
    assert (type(second), second.beta) == (type(first), first.beta)
    np.testing.assert_array_equal(second.words, first.words)


def test_a_private_collection_leaves_nothing_on_disk(teaching, home):
    assert len(irgeo.ranker(replace(teaching, private=True), "fisher:topics=3").search("star")) == 10
    assert not list(home.iterdir())


def test_two_fits_at_once_give_what_each_gives_alone(teaching, home):
    together = threading.Barrier(2, timeout=60)

    def fit(seed):
        return fit_topics(teaching, 6, seed=seed, iterations=50, progress=lambda *_: together.wait())

    with ThreadPoolExecutor(4) as pool:
        models = list(pool.map(fit, [1, 2, 1, 2]))
    assert models[0] is models[2]
    for seed, model in zip((1, 2), models, strict=False):
        np.testing.assert_array_equal(model.words, fit_plsi(teaching.index.counts, 6, seed, iterations=50).words)


def test_an_abandoned_fit_gives_up_its_turn(teaching, home):
    def leave(*_):
        raise KeyboardInterrupt

    for _ in range(budgets.FITS_AT_ONCE + 1):
        with pytest.raises(KeyboardInterrupt):
            fit_topics(teaching, 3, progress=leave)
    assert len(fit_topics(teaching, 3).weights) == 3


@pytest.mark.parametrize(
    "work",
    [
        lambda collection: fit_topics(collection, 512, model="lsd"),
        lambda collection: irgeo.ranker(collection, "plsi-kl:topics=512").search("star"),
        lambda collection: topic_sweep(collection, topics=[2, 512], progress=lambda *_: pytest.fail("It began.")),
        lambda collection: categorise(collection, 512),
        lambda collection: FisherFeatures(512).fit(collection.index.counts),
    ],
)
def test_work_too_large_for_memory_is_refused_with_the_estimate(teaching, home, monkeypatch, work):
    monkeypatch.setattr(budgets, "free_memory", lambda: 20 * 10**6)
    with pytest.raises(irgeo.IrgeoError, match=r"needs about 0\.\d\d GB of memory, and 0\.01 GB can be spared"):
        work(teaching)


def test_the_cache_drops_what_was_used_least_recently():
    cache = budgets.Cache(10)
    for key in "abac":
        cache.get(key, 4, object)
    assert [key in cache for key in "abc"] == [True, False, True]


@pytest.mark.parametrize("writable", [True, False])
def test_loops_compile_whether_or_not_their_code_can_be_kept(tmp_path, monkeypatch, writable):
    (source := tmp_path / "loop.py").write_text(
        "from irgeo_core.topics.compiled import _compiled, numba\n"
        "@_compiled(numba.float64[::1])\ndef mark(out):\n    out[0] = 1\n"
    )
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    if not writable:  # files stand where the folders would be, which stops even root
        (tmp_path / "__pycache__").touch()
        for name in ("HOME", "XDG_CACHE_HOME"):
            monkeypatch.setenv(name, str(source))
    mark = runpy.run_path(source, run_name=__name__)["mark"]
    mark(out := np.zeros(1))
    assert out[0] == 1
    assert bool(list(tmp_path.rglob("*.nbc"))) == writable


def test_the_command_lists_the_topics(cli, teaching):
    out, err = cli("topics", "teaching", "--topics", 4, "--iterations", 9, "--seed", 2, "--format", "json")
    expected = topic_table(teaching, fit_topics(teaching, 4, seed=2, iterations=9))
    assert [row["words"] for row in json.loads(out)] == expected["words"].tolist()
    assert "EM steps: 9;" in err
    assert len(cli("topics", "teaching", "--topics", 4, "--model", "lsd").out.splitlines()) == 4


@pytest.mark.parametrize(
    ("flag", "value"), [("topics", 0), ("seed", -1), ("model", "lda"), ("precision", 3), ("tempering", "nan")]
)
def test_the_command_names_a_bad_setting(cli, flag, value):
    assert flag in cli("topics", "teaching", f"--{flag}", value, status=2).err
