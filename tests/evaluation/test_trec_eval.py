import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import irgeo_core as irgeo
from irgeo_core.evaluation.measures import measure_run
from irgeo_core.evaluation.trec_names import columns
from irgeo_core.evaluation.trec_table import measure_queries

QRELS = "1 0 a 1\n1 0 b 2\n1 0 c 0\n2 0 a 2\n"
RUN = "1 Q0 x 1 4 r\n1 Q0 a 2 3 r\n1 Q0 b 3 2 r\n"


@pytest.fixture
def evaluate(cli, tmp_path):
    def run(flags, qrels=QRELS, run=RUN, status=0):
        (tmp_path / "qrels").write_text(qrels)
        (tmp_path / "run").write_text(run)
        out, err = cli("evaluate", *flags.split(), tmp_path / "qrels", tmp_path / "run", status=status)
        return " ".join(out.replace("\tall\t", " ").split()), err

    return run


@pytest.mark.parametrize(
    ("flags", "qrels", "run", "expected"),
    [
        ("-m official", "qrels.test", "results.test", "out.test"),
        ("-m all_trec", "qrels.test", "results.test", "out.test.a"),
        ("-m all_trec -q", "qrels.test", "results.test", "out.test.aq"),
        ("-m all_trec -q -c", "qrels.test", "results.trunc", "out.test.aqc"),
        ("-m all_trec -qc -M100", "qrels.test", "results.trunc", "out.test.aqcM"),
        ("-m all_trec -mrelstring.20 -q -l2", "qrels.rel_level", "results.test", "out.test.aql"),
    ],
)
def test_trec_evals_own_expected_outputs(cli, collections, flags, qrels, run, expected):
    folder = collections / "trec_eval"
    printed = cli("evaluate", *flags.split(), folder / qrels, folder / run).out
    assert printed.splitlines() == (folder / expected).read_text().splitlines()


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("-c -m map", "map 0.2917"),
        ("-l 2 -m map -m num_rel", "map 0.1667 num_rel 2"),
        ("-l 0 -m map -m num_rel -m ndcg", "map 0.1944 num_rel 4 ndcg 0.3100"),
        ("-M 1 -m recip_rank", "recip_rank 0.0000"),
        ("-J -m map", "map 0.5000"),
        ("-J -M 2 -m num_ret", "num_ret 1"),
        ("-J -M 1 -m map -m num_q --skip-missing", "map 0.0000 num_q 1"),
        ("-m P.5,10 -m P@5", "P_5 0.2000 P_10 0.1000"),
        ("-m RR@10 -m mrr@1 -m recip_rank.2", "RR@10 0.2500 RR@1 0.0000 RR@2 0.2500"),
        ("-m success.1,2", "success_1 0.0000 success_2 0.5000"),
        ("-m nDCG@3 -m AP@2 -m map@2 -m R@2", "ndcg_cut_3 0.3100 map_cut_2 0.1250 recall_2 0.2500"),
        ("-m 9pt_avg -m IPrec@0.5", "9pt_avg 0.3333 iprec_at_recall_0.50 0.3333"),
        ("-qn -m relstring -m map", "relstring 1 '-12' map 1 0.5833 relstring 2 '' map 2 0.0000"),
        ("-m runid", "runid r"),
    ],
)
def test_flags_and_names(evaluate, flags, expected):
    assert evaluate(flags)[0] == expected


def test_a_familys_parameters_replace_those_of_a_group():
    assert [column.name for column in columns(["official", "P.7,8"])][-3:] == ["iprec_at_recall_1.00", "P_7", "P_8"]
    assert [column.name for column in columns(["official", "P@7"])][-2:] == ["P_1000", "P_7"]
    assert len(columns(["ndcg_cut"])) == 9


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("-m joy", "all_trec"),
        ("-m P.0", "cutoffs from 1"),
        ("-m P.5,", "cutoffs from 1"),
        ("-m iprec_at_recall.1.5", "from 0 to 1"),
        ("-m ndcg.1=3", "no gains"),
        ("-m set_F.0.5", "no parameters"),
        ("-c --skip-missing", "Choose one"),
    ],
)
def test_a_bad_request_says_what_is_taken(evaluate, flags, message):
    assert message in evaluate(flags, status=2)[1]


def test_interpolated_precision_is_the_textbooks(evaluate):
    run = "1 Q0 a 1 4 r\n1 Q0 x 2 3 r\n1 Q0 y 3 2 r\n1 Q0 b 4 1 r\n"
    out, _ = evaluate("-m iprec_at_recall_0.40 -m iprec_at_recall.0.8", "1 0 a 1\n1 0 b 1\n1 0 c 1\n", run)
    assert out == "iprec_at_recall_0.40 0.5000 iprec_at_recall_0.80 0.0000"


@pytest.mark.parametrize(("second", "grade", "warns"), [(0.99999998, 0, True), (0.99999998, 1, False), (0.9, 0, False)])
def test_ties_from_rounding_are_named_where_they_matter(evaluate, second, grade, warns):
    out, err = evaluate("-m map", f"1 0 a 1\n1 0 b {grade}\n", f"1 Q0 a 1 0.99999999 r\n1 Q0 b 2 {second} r\n")
    assert out == ("map 0.5000" if warns else "map 1.0000")
    assert ("single precision" in err) == warns


def test_a_query_with_only_negative_grades_scores_zero(evaluate):
    assert evaluate("-m bpref -m infAP -m ndcg", "1 0 a -1\n")[0] == "bpref 0.0000 infAP 0.0000 ndcg 0.0000"
    assert measure_run({"1": {"a": -2}}, {"1": {"a": 1.0}}, ["Bpref", "nDCG"]).to_numpy().tolist() == [[0, 0]]


@given(st.lists(st.booleans(), min_size=1, max_size=30), st.integers(1, 12))
def test_derived_measures_follow_their_definitions(hits, cutoff):
    # Ten relevant documents put every recall level on a document, so that no rounding is involved.
    ranks = np.flatnonzero(hits)[:10] + 1
    qrels = {"q": {f"d{rank}": 1 for rank in ranks} | {f"u{n}": 1 for n in range(10 - len(ranks))}}
    run = {"q": {f"d{rank}": -float(rank) for rank in range(1, len(hits) + 1)}}
    precision = np.arange(1, len(ranks) + 1) / ranks
    interpolated = [precision[max(tenth - 1, 0) :].max(initial=0) for tenth in range(11)]
    reciprocal = max((1 / rank for rank in ranks if rank <= cutoff), default=0)
    expected = [np.mean(interpolated[1:10]), np.mean(interpolated), reciprocal, float(reciprocal > 0)]
    names = ["9pt_avg", "11pt_avg", f"RR@{cutoff}", f"Success@{cutoff}"]
    assert measure_run(qrels, run, names).loc["q"].tolist() == pytest.approx(expected)
    printed = measure_queries(qrels, run, columns(names), 1)["q"]
    assert [printed[column.name] for column in columns(names)] == pytest.approx(expected)


def test_derived_measures_work_in_reports_and_tuning(teaching):
    report = irgeo.compare(teaching, ["bm25", "ql"], measures=["9pt_avg", "MRR@10"])
    assert report.means["9pt_avg"].tolist() == pytest.approx(report.curves.iloc[1:10].mean().tolist())
    assert "MRR@10" in str(report)
    tuning = irgeo.tune(teaching, "bm25:b=0.3/0.75", folds=2, measure="9pt_avg")
    assert tuning.values.iloc[:, 1].mean() == pytest.approx(report.means["9pt_avg"].iloc[0])
