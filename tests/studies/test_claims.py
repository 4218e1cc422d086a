"""The papers' claims: intervals against the tests that they invert, and figures against plain comparisons."""

import json
from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import irgeo_core as irgeo
from irgeo_core.evaluation.significance import randomisation_test
from irgeo_core.figures.claims import claim_intervals
from irgeo_core.studies.categorisation import categorise
from irgeo_core.studies.claims import hofmann, intervals, seo_croft
from irgeo_core.studies.claims.replication import CLAIMS, replicate
from irgeo_core.studies.claims.verdicts import verdict
from tests.helpers import write_collection, write_hostile

categorised = cache(categorise)


@pytest.fixture(scope="module")
def result(teaching):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(hofmann, "DRAWS", 6)
        patch.setattr(hofmann, "categorise", categorised)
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
    for trace in claim_intervals(result.findings).data:
        rows = table.loc[list(trace.customdata)]
        assert set(rows["verdict"]) == {trace.name.lower()}
        ends = np.array(trace.x) - np.array(trace.error_x.arrayminus)
        assert ends * np.abs(ends) == pytest.approx(rows["low"].to_numpy())


@pytest.mark.parametrize(
    ("name", "first", "second"),
    [
        ("idf", "ql:mu=1000", "lm:mu=1000,measure=arithmetic"),
        ("fisher-tfidf", "fisher:topics=1+32", "tfidf"),
        ("dependence", "dependence:mu=1000,docs=50,theta0=2", "rm3:mu=1000,docs=50"),
    ],
)
def test_untuned_claims_agree_with_trec_eval(teaching, found, name, first, second):
    assert found[name].differences.to_dict() == pytest.approx(dict(values(teaching, first) - values(teaching, second)))


def test_feedback_is_tuned_for_rm_on_the_first_queries_and_measured_on_the_rest(teaching, found):
    evidence = found["grm"].evidence
    settings = {key: evidence.link.settings[key] for key in ("mu", "docs", "terms", "weight")}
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
    table = categorised(teaching, 32, shares=(1 / 20, 1), draws=6, progress=None).table
    table = table.query("classifier == 'SVM' & kernel == 'Fisher'")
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


@pytest.mark.parametrize(("claims", "message"), [("gmr", "Unknown claim 'gmr'"), ([], "at least one"), (3, "'3'")])
def test_bad_names_are_refused(teaching, claims, message):
    with pytest.raises(irgeo.IrgeoError, match=message):
        replicate(teaching, claims)


def test_the_command_gives_the_same_rows(cli, result):
    [row] = json.loads(cli("replicate", "teaching", "--claim", "idf", "--format", "json").out)["claims"]
    assert row["low"] == pytest.approx(result.table["low"]["idf"])
    assert f"(idf): {row['verdict'].upper()}" in cli("replicate", "teaching", "--claim", "idf").out
    assert "Choose from: cluster-centre" in cli("replicate", "teaching", "--claim", "nothing", status=2).err
