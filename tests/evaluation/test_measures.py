import csv
import io
import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

import irgeo_core as irgeo
from irgeo_core.evaluation.measures import average_precision, measure_run
from irgeo_core.evaluation.significance import randomisation_test, t_test
from irgeo_core.studies.inspection import side_by_side
from irgeo_core.support import escaping
from tests.helpers import write_collection


@given(st.lists(st.booleans(), min_size=1), st.integers(0, 3))
def test_vectorised_ap_is_trec_evals(hits, unretrieved):
    qrels = {f"d{rank}": int(hit) for rank, hit in enumerate(hits)} | {f"u{n}": 1 for n in range(unretrieved)}
    run = {f"d{rank}": -float(rank) for rank in range(len(hits))}
    expected = measure_run({"q": qrels}, {"q": run}, ["AP"]).iloc[0, 0]
    assert_allclose(average_precision(np.array(hits), sum(hits) + unretrieved), expected)


def test_the_sweep_gives_what_trec_eval_gives_for_the_rankers(public):
    cranfield = public("cranfield")
    sweep = irgeo.alpha_sweep_all(cranfield, alphas=[0, 0.3, 1])
    specs = ["rm3", "grm+:alpha=0.3", "feedback:mean=geometric", "ql", "feedback:mean=frechet"]
    measured = np.column_stack([sweep.ap, sweep.queries[["baseline", "frechet"]]])
    assert_allclose(measured, irgeo.compare(cranfield, specs).values(), atol=1e-12)


def test_one_querys_sweep_agrees_with_its_geometry_and_its_rankers(teaching):
    query = teaching.query("1")
    sweep, phi = irgeo.alpha_sweep(teaching, query), irgeo.feedback_geometry(teaching, query).centrality()
    phi = phi.set_index("mean")["fisher"]
    assert_allclose(sweep.table["phi"][[0, 1, sweep.grid_alpha]], phi[["arithmetic", "geometric", "geodesic"]])
    assert_allclose(sweep.frechet_phi, phi["frechet"])
    terms = irgeo.ranker(teaching, "grm+:alpha=0.6").query_terms(query)
    assert_allclose(sweep.term_weights.loc[0.6, terms["word"]], terms["weight"])
    assert_allclose(
        sweep.table["AP"][0.6],
        side_by_side(query, *(irgeo.ranker(teaching, s) for s in ("ql", "grm+:alpha=0.6"))).measures["AP"].iloc[1],
    )
    assert irgeo.alpha_sweep(teaching, "virus").table["AP"].isna().all()


@pytest.mark.parametrize(("count", "tolerance"), [(9, 1e-12), (60, 0.015)])
def test_significance_tests_agree_with_scipy(count, tolerance):
    differences = np.random.default_rng(3).normal(0.2, 1, (count, 3)).round(1)
    peer = stats.permutation_test((differences,), np.mean, permutation_type="samples", n_resamples=50_000, rng=0)
    assert_allclose(randomisation_test(differences), peer.pvalue, atol=tolerance)
    assert_allclose(t_test(differences), stats.ttest_1samp(differences, 0).pvalue)


@pytest.mark.parametrize("test", [randomisation_test, t_test])
def test_no_evidence_gives_p_of_one(test):
    assert test(np.zeros(40)) == 1
    assert test([0.3]) == 1
    assert test(np.full(40, 0.1)) < 1e-4


def test_a_query_that_retrieves_nothing_scores_zero_and_stays(tmp_path):
    queries, qrels = {"1": "wing", "2": "zebra", "3": "fuel"}, [("1", "a", 1), ("2", "a", 1)]
    collection = irgeo.load(write_collection(tmp_path, {"a": "wing", "b": "fuel"}, queries, qrels))
    assert list(irgeo.compare(collection, ["bm25", "grm"]).means["AP"]) == [0.5, 0.5]
    assert list(irgeo.evaluate(collection, irgeo.ranker(collection).run())["AP"]) == [1, 0]
    assert set(irgeo.alpha_sweep_all(collection).map) == {0.5}


def test_every_export_holds_the_same_figures(teaching):
    report = irgeo.compare(teaching, ["ql", "rm3:fb_mu=10"], measures=["map", "P_5"], test="t")
    values = report.values()
    change = values.iloc[:, 1] - values.iloc[:, 0]
    record = json.loads(report.to_json())["summary"][1]
    assert_allclose(record["p MAP"], stats.ttest_1samp(change, 0).pvalue)
    assert (record["wins"], record["losses"]) == ((change > 0).sum(), (change < 0).sum())
    assert_allclose(record["RI"], np.sign(change).mean())
    assert_allclose(float(list(csv.DictReader(io.StringIO(report.to_csv())))[1]["MAP"]), record["MAP"])
    for text in (str(report), report.to_latex(), report.to_html()):
        assert f"{record['MAP']:.4f}*" in text
        assert "model-labelled" in text
    assert r"fb\_mu" in report.to_latex()


def test_users_text_stays_text_in_exports(tmp_path):
    folder = write_collection(tmp_path / "<b>50%$", {"a": "wing"}, {"=1+1": "wing"}, [("=1+1", "a", 1)])
    report = irgeo.compare(irgeo.load(folder), ["bm25"])
    assert "<b>" not in report.to_html()
    assert r"\textless{}b\textgreater{}50\%\$" in report.to_latex()
    assert "bm25,'=1+1,1.0" in escaping.to_csv(report.per_query)


@pytest.mark.parametrize("rankers", [["ql"], ["ql", "rm3", "bm25"]])
def test_latex_holds_every_column_once_in_narrow_blocks(rankers):
    report = irgeo.compare(irgeo.load("teaching"), rankers)
    columns = []
    for block in report.to_latex().replace("$-$", "-").replace(r"\%", "%").split(r"\end{tabular}")[:-1]:
        rows = [line.removesuffix(r" \\").split(" & ") for line in block.splitlines() if " & " in line]
        names, *own = zip(*rows, strict=True)
        assert list(names[1:]) == rankers
        assert len(own) <= 4
        columns += own
    assert columns == list(zip(*report.cells(), strict=True))[1:]


@pytest.mark.parametrize("count", [1, 10, 10_000])
def test_each_side_lists_its_rankers_top_documents(teaching, count):
    query, rankers = teaching.query(teaching.judged[0]), [irgeo.ranker(teaching, spec) for spec in ("bm25", "rm3")]
    inspection = side_by_side(query, *rankers)
    for side, ranker in zip(("left", "right"), rankers, strict=True):
        assert list(inspection.top(side, count)["docno"]) == list(ranker.search(query, count)["docno"])
