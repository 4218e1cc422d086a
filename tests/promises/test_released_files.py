"""What a release stored opens whole, and gives the release's results. `record.py` wrote what these tests read."""

import json
import shutil
import unicodedata
import warnings

import pandas as pd
import pytest
from numpy.testing import assert_allclose

import irgeo_core as irgeo
from irgeo_core.experiments.sweeps import cells, sweep
from irgeo_core.topics import fit_topics, fitting
from tests.promises import surface


@pytest.fixture
def release(tmp_path, monkeypatch):
    """A copy of the release's files, with its store as IRGEO_HOME."""
    folder = shutil.copytree(surface.RELEASES, tmp_path / "releases") / "0.1.0"
    monkeypatch.setenv("IRGEO_HOME", str(folder / "home"))
    monkeypatch.chdir(folder)
    return folder


@pytest.fixture
def collection(release):
    return irgeo.load("../collection")


def refuse(*_, **__):
    raise AssertionError("What the release stored was not used.")


def test_its_index_opens_whole(release, monkeypatch):
    (manifest,) = release.glob("home/indexes/*/manifest.json")
    # Under another Unicode, texts could give other terms, so an index is rightly made again.
    monkeypatch.setattr(
        unicodedata, "unidata_version", json.loads(manifest.read_text())["key"]["analyser"]["versions"][1]
    )
    with monkeypatch.context() as patch:
        patch.setattr("irgeo_core.corpus.intake.importing.build_index", refuse)
        opened = irgeo.load("../collection")
    shutil.rmtree(release / "home/indexes")
    fresh = irgeo.load("../collection")
    assert opened.warnings == fresh.warnings
    assert list(opened.documents) == list(fresh.documents)
    assert (opened.index.terms, opened.index.words) == (fresh.index.terms, fresh.index.words)
    assert (opened.index.counts != fresh.index.counts).nnz == 0


def test_its_models_open_and_every_spec_gives_its_scores(release, collection, monkeypatch):
    monkeypatch.setattr(fitting, "cache", type(fitting.cache)(10**8))
    monkeypatch.setattr(fitting.Fit, "_fit", refuse)
    for spec, scores in json.loads((release / "scores.json").read_text()).items():
        assert_allclose(surface.top_scores(collection, spec), scores, rtol=1e-5, atol=1e-7, err_msg=spec)


@pytest.mark.parametrize("model", fitting.MODELS)
def test_a_new_fit_finds_its_models_again(release, collection, monkeypatch, model):
    """Or `fitting.ALGORITHM` must rise, so that old and new models are never mixed."""

    def fitted():
        monkeypatch.setattr(fitting, "cache", type(fitting.cache)(10**8))
        return fit_topics(collection, 3, model=model)

    stored = fitted().mixtures.copy()
    monkeypatch.setenv("IRGEO_HOME", str(release / "empty"))
    assert_allclose(fitted().mixtures, stored, atol=1e-3)


def test_its_report_runs_again_with_the_same_figures(release, collection):
    with warnings.catch_warnings(action="error"):
        again = json.loads(irgeo.rerun("report.json", collection).to_json())
    then = json.loads((release / "report.json").read_text())
    assert then.keys() <= again.keys()
    for name, rows in then.items():
        if isinstance(rows, list) and rows and isinstance(rows[0], dict):
            expected = pd.DataFrame(rows)
            pd.testing.assert_frame_equal(pd.DataFrame(again[name])[expected.columns], expected, obj=name)


def test_its_sweep_is_finished_under_a_later_version_and_python(release, monkeypatch):
    monkeypatch.setattr(cells, "__version__", "9.0.0")
    monkeypatch.setattr(unicodedata, "unidata_version", "99.0.0")
    then, told = {path.name: path.read_text() for path in release.glob("plan.sweep/*.csv")}, []
    sweep("plan.toml", tell=told.append)
    assert "3 saved before, 0 to run" in told[-1]
    assert {name: (release / "plan.sweep" / name).read_text() for name in ("cells.csv", "tuned.csv")} == then
