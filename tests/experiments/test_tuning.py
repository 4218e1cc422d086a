import numpy as np
import pytest
from numpy.testing import assert_allclose
from sklearn.model_selection import KFold

import irgeo_core as irgeo
from irgeo_core.evaluation.splits import split_queries
from irgeo_core.experiments.grids import parse_grid
from irgeo_core.ranking.rankers import likelihood
from irgeo_core.topics import fitting

GRID = "rm3:mu=20/500,docs=2/10,weight=0.2/0.8"


def alone(collection, spec, measure="AP"):
    """A ranker's values with nothing shared, from trec_eval."""
    return irgeo.evaluate(collection, irgeo.ranker(collection, spec).run(), [measure])[measure]


@pytest.mark.parametrize(
    ("grid", "measure"),
    [
        ("grm:mu=20/500,docs=10/2", "AP"),
        ("rm3:smoothing=jm/dirichlet,lambda=0.1/0.9,first=ql/judged", "AP"),
        ("cluster:mu=20/500,size=3,top=10/20", "P@5"),
        ("lm:query=rm3/mle,mu=20/500", "nDCG@10"),
        ("bm25:b=0/1", "AP"),
    ],
)
def test_sharing_changes_no_value(teaching, grid, measure):
    values = irgeo.tune(teaching, grid, measure=measure).values
    for spec in values:
        assert_allclose(values[spec], alone(teaching, spec, measure)[values.index], atol=1e-12)


def test_settings_share_first_retrievals_and_fits(teaching, monkeypatch):
    calls, first_stage, fit = [], likelihood.top_ranking, fitting.Fit._fit
    monkeypatch.setattr(likelihood, "top_ranking", lambda *given: calls.append("first") or first_stage(*given))
    monkeypatch.setattr(fitting.Fit, "_fit", lambda *given: calls.append("fit") or fit(*given))
    irgeo.tune(teaching, GRID)
    irgeo.tune(teaching, "fisher:topics=2,seed=771,tempering=1,part=words/topics,fim=identity/diagonal")
    assert calls == ["first"] * 2 * len(teaching.judged) + ["fit"]


def test_cross_validation_is_the_naive_loop(teaching):
    tuning = irgeo.tune(teaching, GRID, folds=4)
    values = tuning.values.loc[sorted(teaching.judged, key=int)].to_numpy()
    expected = [values[test, values[train].mean(axis=0).argmax()] for train, test in KFold(4).split(values)]
    assert_allclose(tuning.held_out, np.concatenate(expected))
    assert_allclose(tuning.per_query("map")["AP"], tuning.held_out)
    assert_allclose(tuning.surface["MAP"], values.mean(axis=0))


def test_a_split_chooses_without_its_test_queries_and_lends_its_choice(teaching):
    tuning = irgeo.tune(teaching, "rm3", {"docs": [2, 10], "weight": np.array([0.2, 0.8])}, train="1-4,6")
    training = ["1", "2", "3", "4", "6"]
    assert tuning.best == tuning.values.loc[training].mean().idxmax()
    assert set(tuning.held_out.index) == set(teaching.judged) - set(training)
    borrowed = alone(teaching, tuning.best.replace("rm3", "grm"))[tuning.held_out.index]
    assert_allclose(tuning.per_query(ranker="grm")["AP"], borrowed)


def test_the_figure_shows_each_points_best_over_the_other_keys(teaching):
    tuning = irgeo.tune(teaching, "bm25:k1=2/0.5/1,b=0/1")
    means = tuning.values.mean().to_numpy().reshape(3, 2)
    heat, numbers, frame = irgeo.figures.tuning_surface(tuning).data
    assert_allclose(heat.z, means.T)
    assert list(numbers.text) == [f"{means[x, y]:.3f}" for x, y in zip(numbers.x, numbers.y, strict=True)]
    assert means[round(np.mean(frame.x[:4])), round(np.mean(frame.y[:4]))] == means.max()
    assert_allclose(irgeo.figures.tuning_surface(tuning, "b").data[0].y, means.max(axis=0))


def test_queries_are_ordered_by_the_numbers_in_their_ids():
    assert split_queries(["q10", "q9", "q011", "a"], train=0.5).folds == (("q10", "q011"),)
    assert len(split_queries("abc").folds) == 3


def test_a_key_without_effect_adds_no_setting():
    assert len(parse_grid("ql:smoothing=jm/dirichlet,mu=1/2/2.0,lambda=0.1/0.2/0.3").specs) == 5


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"ranker": "rm3:docs=5/x"}, "docs must be"),
        ({"ranker": "rm3:dox=5/6"}, "no key 'dox'"),
        ({"ranker": "ql:lambda=0.1/0.2"}, "only with smoothing=jm"),
        ({"grid": {"docs": []}}, "no value"),
        ({"grid": [5]}, "grid must be a dictionary"),
        ({"grid": {"docs": range(1, 999), "terms": range(1, 999)}}, "at most"),
        ({"folds": 1}, "from 2 to"),
        ({"folds": 3, "train": 0.5}, "not both"),
        ({"train": 1.5}, "between 0 and 1"),
        ({"train": "1-999"}, "leave some"),
        ({"train": ["nobody"]}, "no judged query"),
    ],
)
def test_bad_tuning_names_the_cause(teaching, arguments, message):
    with pytest.raises(irgeo.IrgeoError, match=message):
        irgeo.tune(teaching, **{"ranker": "rm3", **arguments})
