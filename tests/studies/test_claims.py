"""The papers' claims: intervals against the tests that they invert, and figures against plain comparisons."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import irgeo_core as irgeo
from irgeo_core.evaluation.significance import randomisation_test
from irgeo_core.experiments.running import Bench
from irgeo_core.figures.claims import claim_intervals, claim_readings
from irgeo_core.studies.categorisation import categorise
from irgeo_core.studies.claims import eckard, eckard_models, editions, hofmann, intervals, seo_croft
from irgeo_core.studies.claims.power_and_j import SOURCES, search
from irgeo_core.studies.claims.replication import CLAIMS, Replication, replicate, run_study
from irgeo_core.studies.claims.verdicts import DEPENDS, Evidence, Finding, Link, Reading, together, verdict
from tests.helpers import write_collection, write_hostile

PATTERNS = "dependence:mu=1000,docs=50,theta0=2"


@pytest.fixture(scope="module")
def result(teaching):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(hofmann, "DRAWS", 6)
        patch.setattr(seo_croft, "FEEDBACK", "rm3:docs=5/10,terms=20,weight=0.2/0.8")
        return replicate(teaching)


@pytest.fixture(scope="module")
def found(result):
    return {finding.claim.name: finding for finding in result.findings}


def values(collection, spec, measure="AP"):
    return irgeo.compare(collection, [spec], measures=[measure]).values().iloc[:, 0]


@given(st.integers(0, 2**32 - 1), st.integers(6, 11))
def test_the_randomisation_interval_ends_where_the_test_begins_to_reject(seed, count):
    differences = np.random.default_rng(seed).exponential(size=count)
    low, high = intervals.randomisation(differences)
    for inside, outside in ((low + 1e-7, low - 1e-7), (high - 1e-7, high + 1e-7)):
        assert randomisation_test(differences - outside) <= 0.05 < randomisation_test(differences - inside)


def test_a_sampled_randomisation_interval_is_near_students_and_five_pairs_bound_nothing():
    differences = np.random.default_rng(0).normal(size=80)
    assert intervals.randomisation(differences) == pytest.approx(intervals.student(differences), abs=0.01)
    assert intervals.student(differences) == pytest.approx(stats.ttest_1samp(differences, 0).confidence_interval())
    assert intervals.randomisation(np.ones(5)) == (-np.inf, np.inf)


@pytest.mark.parametrize(("wins", "losses"), [(7, 0), (0, 9), (21, 11)])
def test_the_sign_interval_is_the_binomial_one(wins, losses):
    shares = np.array(stats.binomtest(wins, wins + losses).proportion_ci())
    assert intervals.sign(np.repeat([1.0, -1.0], [wins, losses])) == pytest.approx(2 * shares - 1)


@pytest.mark.parametrize(
    ("low", "high", "higher", "alike"),
    [
        (0.001, 0.005, "holds", "holds"),
        (0.005, 0.02, "holds", "inconclusive"),
        (0.02, 0.03, "holds", "reversed"),
        (-0.005, -0.001, "reversed", "holds"),
        (-0.03, -0.02, "reversed", "reversed"),
        (-0.1, 0.1, "inconclusive", "inconclusive"),
        (0, 0, "inconclusive", "holds"),
        (np.nan, np.nan, "inconclusive", "inconclusive"),
    ],
)
def test_the_rule(low, high, higher, alike):
    assert (verdict(low, high), verdict(low, high, 0.01)) == (higher, alike)


def test_every_claim_is_tested_and_drawn(result):
    table = result.table
    assert list(table.index) == list(CLAIMS)
    assert table["difference"].to_numpy() == pytest.approx((table["value"] - table["baseline"]).to_numpy())
    assert ((table["low"] <= table["difference"] + 1e-12) & (table["difference"] <= table["high"] + 1e-12)).all()
    readings, drawn = result.readings.query("counts"), set()
    for trace in claim_intervals(result.findings).data[:-1]:
        for name, end in zip(trace.customdata, np.array(trace.x) - np.array(trace.error_x.arrayminus), strict=True):
            rows = readings[(readings["name"] == name) & (readings["verdict"] == trace.name.lower())]
            assert np.isclose(rows["low"], end * abs(end)).any()
            drawn.add(name)
    assert drawn == set(CLAIMS)


def test_a_claims_picture_has_the_difference_under_each_reading(result, found):
    points = sorted((y, x) for trace in claim_readings(found["j"]).data for x, y in zip(trace.x, trace.y, strict=True))
    assert [x for _, x in points] == pytest.approx(list(result.readings.query("name == 'j'")["difference"]))


def finding(*gains, counts=(True, True), caveat=""):
    noise = pd.Series(np.tile([0.01, -0.01], 5))
    readings = (Reading(f"{gain}", counts=allowed) for gain, allowed in zip(gains, counts, strict=True))
    evidence = [
        Evidence(noise + gain, 0 * noise, Link("home"), reading=each)
        for gain, each in zip(gains, readings, strict=True)
    ]
    return Finding(eckard.KERNELS, CLAIMS["word-part"], together(evidence, caveat))


def test_only_the_readings_that_the_text_allows_decide_a_verdict(teaching):
    findings = (
        finding(1, 2),
        finding(1, -1),
        finding(1, 0),
        finding(1, -1, counts=(True, False)),
        finding(-1, -1, caveat="far"),
    )
    assert [each.verdict for each in findings] == ["holds", DEPENDS, DEPENDS, "holds", "reversed (far)"]
    assert Replication(teaching, findings).summary == "Of 4 claims tested in scope, 2 hold and 2 depend on the reading"


def test_to_be_no_worse_a_method_may_be_better():
    outcomes = [replace(finding(gain, gain), claim=CLAIMS["sd-bm25"]).outcome for gain in (1, 0, -0.01, -1)]
    assert outcomes == ["holds", "holds", "inconclusive", "reversed"]


def test_a_verdict_says_what_is_no_claim_of_the_papers(public, found):
    assert found["fisher-tfidf"].verdict.endswith("(irgeo's question, not Hofmann's claim)")
    assert found["j"].caveat == "outside the claim's scope: short documents"
    verdicts = replicate(public("medline"), ["power", "j-power-verbose"]).table["verdict"]
    assert verdicts["power"].endswith("(outside the claim's scope: long queries)")
    assert "scope" not in verdicts["j-power-verbose"]


def test_a_collection_of_the_thesis_is_judged_by_what_the_thesis_says_of_it(public):
    time = public("time")
    turned, _ = run_study(time, eckard_models.DIRICHLET)
    assert (turned.claim.sides, turned.claim.margin) == (("BM25", "SD"), None)
    for reading, documents in zip(turned.readings[::2], (5, 0), strict=True):
        expected = values(time, "bm25") - values(time, f"sd:docs={documents}")
        assert reading.differences.to_dict() == pytest.approx(dict(expected))
    assert len(editions.as_in_the_thesis(public("cacm")).documents) == pytest.approx(1587, abs=5)


@pytest.mark.parametrize(
    ("name", "first", "second"),
    [
        ("idf", "ql:mu=1000", "lm:mu=1000,measure=arithmetic"),
        ("fisher-naive", "fisher:topics=1+32", "tfidf:idf=none"),
        ("dependence", f"{PATTERNS},mixing=literal", "rm3:mu=1000,docs=50"),
        ("tpd1-pure", f"{PATTERNS},mixing=literal,patterns=tpd1", f"{PATTERNS},mixing=literal,patterns=apriori"),
    ],
)
def test_untuned_claims_agree_with_trec_eval(teaching, found, name, first, second):
    collection = irgeo.load("teaching", stopwords="queries-only") if name == "idf" else teaching
    measure = "9pt_avg" if name == "fisher-naive" else "AP"
    expected = values(collection, first, measure) - values(collection, second, measure)
    assert found[name].differences.to_dict() == pytest.approx(dict(expected))


@pytest.mark.parametrize("model", SOURCES)
def test_the_search_of_the_whole_grid_agrees_with_the_ranker(teaching, model):
    bench, random = Bench(teaching), np.random.default_rng(0)
    for grid in search(bench, model, ["KL", "Power", "J"]).values():
        usable = [at for at, spec in enumerate(grid.specs) if abs(spec["beta"]) < 10]  # at 10, rounding makes ties
        at = random.choice(usable)
        assert grid.ap[at].to_numpy() == pytest.approx(bench.values(grid.specs[at], "AP").to_numpy(), abs=1e-3)
    assert grid.held_out.to_numpy() == pytest.approx(grid.measured(["AP"])["AP"].to_numpy(), abs=1e-3)


def test_feedback_is_tuned_for_rm_on_the_first_queries_and_measured_on_the_rest(teaching, found):
    evidence = found["grm"].evidence
    settings = {key: evidence.link.settings[key] for key in ("mu", "docs", "terms", "weight")} | {"weighting": "indri"}
    written, tested = ",".join(f"{key}={value}" for key, value in settings.items()), list(map(str, range(22, 33)))
    assert list(evidence.values.index) == tested
    assert evidence.values.to_numpy() == pytest.approx(values(teaching, f"grm:{written}")[tested].to_numpy())
    assert evidence.baseline.to_numpy() == pytest.approx(values(teaching, f"rm3:{written}")[tested].to_numpy())
    sweep = irgeo.alpha_sweep_all(teaching, f"feedback:{written}")
    assert list(found["feedback-centre"].evidence.values) == list(sweep.queries["selects_geometric"][tested])


def test_kernels_are_averaged_over_sizes_and_seeds(teaching, found):
    specs = [f"fisher:queries=joint,part=topics,topics={size},seed={seed}" for size in (8, 32) for seed in (0, 1)]
    expected = irgeo.compare(teaching, specs, measures=["AP"]).means["AP"].mean()
    assert found["word-part"].evidence.baseline.mean() == pytest.approx(expected)


def test_the_errors_saved_are_the_improvement_in_hofmanns_table(teaching, found):
    table = categorise(teaching, 32, shares=(1 / 20, 1), draws=6, cross_validate=True, classifiers=["SVM"]).table
    table = table.query("kernel == 'Fisher'")
    evidence = found["fewer-labels"].evidence
    assert [evidence.values.mean(), evidence.baseline.mean()] == pytest.approx(list(table["improvement"] / 100))


def test_what_a_collection_cannot_test_gets_a_reason_and_no_verdict(tmp_path):
    bare = replicate(irgeo.load(write_collection(tmp_path / "bare", {"a": "wing"})))
    assert bare.table["verdict"].isna().all()
    assert "no judged queries" in bare.table["measured"]["grm"]
    assert "0 documents with a category" in bare.table["measured"]["few-labels"]
    assert {row["low"] for row in json.loads(bare.to_json())["claims"]} == {None}
    with pytest.raises(irgeo.IrgeoError, match="nothing to draw"):
        claim_intervals(bare.findings)
    tiny = replicate(irgeo.load(write_hostile(tmp_path / "tiny")))
    assert tiny.summary == "No claim could be tested"
    assert "needs 6 queries" in tiny.table["measured"]["power"]


@pytest.mark.parametrize(
    ("claims", "message"), [("gmr", "Unknown claim 'gmr'"), ([], "at least one"), (3, "claims must be")]
)
def test_bad_names_are_refused(teaching, claims, message):
    with pytest.raises(irgeo.IrgeoError, match=message):
        replicate(teaching, claims)


def test_the_command_gives_the_same_rows(cli, result):
    [row] = json.loads(cli("replicate", "teaching", "--claim", "idf", "--format", "json").out)["claims"]
    assert row["low"] == pytest.approx(result.table["low"]["idf"])
    assert f"(idf): {row['verdict'].upper()}" in cli("replicate", "teaching", "--claim", "idf").out
    assert "Choose from: cluster-centre" in cli("replicate", "teaching", "--claim", "nothing", status=2).err
