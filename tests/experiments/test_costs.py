"""Estimates of memory against tracemalloc. Those of time are measured in `benchmarks/costs.py`."""

import math
import tracemalloc

import pytest

from irgeo_core import Ranker, load, ranker
from irgeo_core.experiments.costs import grid_cost, run_cost
from irgeo_core.ranking.costs import Cost
from irgeo_core.ranking.registry import METHODS
from irgeo_core.ranking.spec import Method, Spec
from irgeo_core.studies.costs import model_cost
from irgeo_core.topics.fitting import Fit, Recipe
from tests.helpers import write_collection


@pytest.mark.parametrize("name", [name for name in METHODS if name != "run"])
def test_every_key_at_its_bounds_has_a_cost(teaching, tmp_path, name):
    method, tiny = METHODS[name], load(write_collection(tmp_path, {"a": "wing", "b": ""}))
    for parameter in method.parameters:
        needs = {parameter.only_with[0]: parameter.only_with[1].split("|")[0]} if parameter.only_with else {}
        for value in (*parameter.choices, *(parameter.bounds or ())):
            for collection in (teaching, tiny):
                built = ranker(collection, method.spec({**needs, parameter.key: value}, strict=False))
                cost = built.preparation_cost() + built.query_cost(collection.parse("virus wing"))
                assert 0 < cost.seconds < math.inf
                assert 0 < cost.memory < math.inf


@pytest.mark.parametrize(
    "spec", ["grm+:docs=300", "rm3:docs=1000", "cluster:top=700", "lm:query=rm3,terms=2000,measure=jensen-shannon"]
)
def test_memory_is_right_within_a_factor_of_three(public, spec):
    collection = public("cranfield")
    built, query = ranker(collection, spec), collection.query("1")
    tracemalloc.start()
    built.rank(query)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert 1 / 3 < built.query_cost(query).memory / peak < 3


def test_a_model_is_paid_for_once(teaching):
    recipe, specs = (
        Recipe(topics=3, seed=811),
        [f"fisher:topics=3,seed=811,part={part}" for part in ("topics", "words")],
    )
    apart, fitting = sum(run_cost(teaching, spec).seconds for spec in specs), model_cost(teaching, recipe).seconds
    assert grid_cost(teaching, specs).seconds == pytest.approx(apart - fitting)
    Fit(teaching, recipe).model()
    assert grid_cost(teaching, specs).seconds == pytest.approx(apart - 2 * fitting)


def test_an_unknown_ranker_costs_more_than_bm25_and_can_state_its_own(teaching):
    class Mine(Ranker):
        def _scores(self, query):
            return self.collection.index.lengths * 1.0

    class Slow(Mine):
        def query_cost(self, query):
            return Cost(2, 3e9)

    plain, slow = (run_cost(teaching, Spec(Method("mine", "", "", kind))) for kind in (Mine, Slow))
    assert plain.seconds > run_cost(teaching, "bm25").seconds
    assert (round(slow.seconds), slow.memory) == (2 * len(teaching.judged), 3e9)


@pytest.mark.parametrize(
    ("cost", "words"),
    [
        (Cost(0.2, 7.4e8), "about 1 second and 750 MB of memory"),
        (Cost(43, 1.44e9), "about 45 seconds and 1.4 GB of memory"),
        (Cost(100, 2e6) * 2 + Cost(40, 1e6), "about 4 minutes and 2 MB of memory"),
    ],
)
def test_a_cost_in_words(cost, words):
    assert str(cost) == words
