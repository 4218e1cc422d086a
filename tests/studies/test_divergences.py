from dataclasses import replace
from math import log

import numpy as np
import pytest
from numpy.testing import assert_allclose

import irgeo_core as irgeo
from irgeo_core import IrgeoError
from irgeo_core.ranking.rankers.language_models import EXPONENTS
from irgeo_core.studies.divergences import OWNERS, cross_validated, measure_specs, parameter_sweep
from irgeo_core.studies.idf import idf_probe
from tests.helpers import write_collection
from tests.literal_measures import literal


@pytest.mark.parametrize("settings", [{}, {"mu": 1000}, {"smoothing": "jm"}, {"reverse": "common"}])
def test_the_probe_finds_the_papers_idf_columns(settings):
    table = idf_probe(measure_specs(settings)).table.set_index("label")
    assert list(table.index[table["effect"] != "yes"]) == ["Arithmetic", "Total variation"]
    assert list(table.index[table["agrees"].isna()]) == ["Cosine"]
    assert table["agrees"].all()


def test_on_common_words_the_resistor_average_keeps_only_a_trace_of_the_effect():
    """KL(d ‖ q) then ignores the collection, and being near 0 it all but decides the average."""
    b, q = np.array([1e-4, 1e-3, 1 - 11e-4]), np.array([0.5, 0.5, 0])
    counts = np.array([[1, 0, 99], [0, 1, 99], [0, 0, 100]])
    rare, common, neither = (
        literal("resistor", q, (tf + 200 * b) / 300, tf / 100, b, reverse="common") for tf in counts
    )
    advantage = idf_probe("lm:measure=resistor,reverse=common").table["advantage"].item()
    assert_allclose(advantage, (common - rare) / (2 * neither - rare - common), rtol=1e-6)
    assert 0 < advantage < 0.001


def test_powers_and_lehmers_effects_end_where_the_paper_says():
    for parameter, least in zip(EXPONENTS, (-10, 0), strict=False):
        values = [value for value in parameter.steps if least <= value <= 2]
        table = idf_probe([f"lm:measure={OWNERS[parameter.key]},{parameter.key}={v}" for v in values]).table
        assert list(table["effect"]) == ["yes" if v < 1 else "none" if v == 1 else "reversed" for v in values]
        assert table["agrees"].all()


def test_kls_advantage_is_that_of_the_papers_equation_3e():
    rare, common = (log(1 + 1 / (200 * b)) for b in (1e-4, 1e-3))
    assert_allclose(idf_probe("lm").table["advantage"], (rare - common) / (rare + common))


def test_the_probe_foretells_a_real_ranking(tmp_path):
    filler = " pad" * 99
    documents = {"1": "rare" + filler, "2": "common" + filler, "3": "common " * 9 + "pad " * 9800}
    collection = irgeo.load(write_collection(tmp_path, documents))
    probe = idf_probe([*measure_specs(), "lm:measure=power,beta=3"])
    for spec, advantage in probe.table["advantage"].items():
        scores = irgeo.ranker(collection, spec).search("rare common").set_index("docno")["score"]
        assert np.sign(round(scores["1"] - scores["2"], 10)) == np.sign(advantage), spec


def test_a_sweep_equals_the_rankers_measured_by_trec_eval(teaching):
    sweep = parameter_sweep(teaching, "lm:query=rm3,docs=5")
    specs = ["kl", "power,beta=-2", "lehmer,gamma=0.25", "skew,eta=0.9"]
    report = irgeo.compare(teaching, [f"lm:measure={spec},query=rm3,docs=5" for spec in specs])
    swept = [sweep.baseline, sweep.ap["beta"][-2], sweep.ap["gamma"][0.25], sweep.ap["eta"][0.9]]
    assert_allclose(np.transpose(swept), report.values("AP"))
    assert len(sweep.map) == 17 + 17 + 9
    change = cross_validated(sweep.ap["eta"]) - sweep.baseline
    assert_allclose(sweep.summary["RI"]["eta"], ((change > 1e-9).sum() - (change < -1e-9).sum()) / len(change))
    with pytest.raises(IrgeoError, match="no choice of measure"):
        parameter_sweep(teaching, "bm25")


def test_cross_validation_never_chooses_on_the_query_that_it_reports():
    assert cross_validated(np.array([[1.0, 0.1], [0.2, 0.3], [0.4, 0.5]])).tolist() == [0.1, 0.2, 0.4]
    assert np.isnan(cross_validated(np.ones((1, 3)))).all()


def test_the_curves_cross_validate_as_tune_does_whatever_the_queries_order(teaching):
    order = np.random.default_rng(0).permutation(list(teaching.queries)).tolist()
    shuffled = replace(teaching, queries={qid: teaching.queries[qid] for qid in order})
    curves = parameter_sweep(shuffled)
    tuning = irgeo.tune(shuffled, "lm:measure=lehmer", {"gamma": list(curves.ap["gamma"])})
    assert_allclose(cross_validated(curves.ap["gamma"]), tuning.held_out[curves.baseline.index])
    assert_allclose(curves.summary["MAP"]["gamma"], tuning.held_out.mean())
