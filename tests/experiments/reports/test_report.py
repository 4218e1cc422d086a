import io
import json
import zipfile

import pytest
from numpy.testing import assert_allclose
from scipy import stats

import irgeo_core as irgeo
from irgeo_core.evaluation.significance import holm
from irgeo_core.experiments.reports.rerunning import RerunWarning
from tests.helpers import write_collection, write_hostile

RANKERS = ["ql", "bm25", "rm3:docs=2/10"]
FLAGS = [f"--ranker={spec}" for spec in RANKERS]


@pytest.fixture(scope="module")
def report(teaching):
    return irgeo.compare(teaching, RANKERS, measures=["AP", "P@5"], test="t", folds=3)


def test_intervals_and_corrected_tests_agree_with_scipy(report):
    values, rows = report.values("P@5"), report.intervals.query("measure == 'P@5'")
    peer = stats.ttest_rel(values.iloc[:, 1:], values[["ql"]].to_numpy())
    assert_allclose(rows[["change low", "change high"]][1:].T, peer.confidence_interval())
    assert_allclose(rows[["low", "high"]].T, stats.ttest_1samp(values, 0).confidence_interval())
    assert_allclose(rows[["raw p", "p"]][1:].T, [peer.pvalue, holm(peer.pvalue)])
    assert "Holm" in report.caption


def test_a_grid_is_reported_on_held_out_queries_alone(teaching):
    report, tuning = irgeo.compare(teaching, RANKERS, train=0.5), irgeo.tune(teaching, RANKERS[2], train=0.5)
    assert report.values()[RANKERS[2]].to_dict() == pytest.approx(tuning.held_out.to_dict())
    assert report.values().notna().all(axis=None)
    assert f"{len(tuning.held_out)} judged queries" in report.caption


def test_the_command_saves_the_same_report_and_runs_that_evaluate_to_it(cli, report, tmp_path):
    options = ["-m", "map", "-m", "P_5", "--test=t", "--folds=3", "--save", tmp_path]
    assert cli("compare", "teaching", *FLAGS, *options).out == f"{report}\n"
    assert {path.name: path.read_text("utf-8") for path in tmp_path.iterdir()} == dict(report.files())
    means = [cli("evaluate", "teaching", run, "-m", "map").out.split()[2] for run in sorted(tmp_path.glob("*.run"))]
    assert means == [f"{mean:.4f}" for mean in report.means["AP"]]
    for record in (tmp_path, tmp_path / "report.html"):
        assert cli("rerun", record, "--format=json").out == report.to_json()


def test_a_record_finds_its_files_analyser_and_query_field(cli, tmp_path):
    folder = write_collection(tmp_path / "own", {"a": "wings lift", "b": "wing fuel", "c": "fuel the"})
    topics, qrels, stops, record = (tmp_path / name for name in ("topics", "qrels", "stops", "report.json"))
    topics.write_text("<top>\n<num> Number: 1\n<title> lift\n<desc> Description:\nthe wing\n</top>\n")
    qrels.write_text("1 0 b 1\n")
    stops.write_text("fuel")
    options = {"queries": topics, "qrels": qrels, "stemmer": "none", "stopwords": stops, "query_field": "description"}
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in options.items()]
    cli("compare", folder, "--ranker=bm25", *flags, "--format=json", "-o", record)
    from_python = irgeo.compare(irgeo.load(folder, **options), ["bm25"])
    stops.unlink()
    assert cli("rerun", record, "--format=json").out == record.read_text()
    assert irgeo.rerun(from_python.record, folder, queries=topics, qrels=qrels).to_json() == from_python.to_json()
    qrels.write_text("1 0 a 1\n")
    assert "differs from the record in its judgments" in cli("rerun", record, status=2).err
    folder.rename(tmp_path / "moved")
    assert "name it after the record" in cli("rerun", record, status=2).err


def test_other_figures_than_the_records_are_told(cli, report, teaching, tmp_path):
    record = json.loads(report.to_json())["record"]
    record["means"]["bm25"]["P@5"] += 0.001
    with pytest.warns(RerunWarning, match="means of bm25 differ"):
        irgeo.rerun(record, teaching)
    (tmp_path / "record").write_text(json.dumps(record))
    assert "bm25 differ" in cli("rerun", tmp_path / "record", status=1).err


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 2}, "version 1"),
        ({"rankers": None}, "rankers is missing"),
        ({"analyser": {}}, "stemmer is missing"),
        ({"measures": ["3"]}, "Unknown measure"),
        ({"means": {"ql": 3}}, "means is missing"),
        ({"load": {"columns": 3}}, "columns is missing"),
    ],
)
def test_a_damaged_record_is_refused(report, change, message):
    with pytest.raises(irgeo.IrgeoError, match=message):
        irgeo.rerun(report.record | change)


def test_the_record_names_every_seed(teaching):
    record = irgeo.compare(teaching, ["plsi-kl:topics=2,tempering=1"], seed=5).record
    assert (record["seed"], record["settings"]["plsi-kl:topics=2,tempering=1"]["seed"]) == (5, 0)


def test_hostile_text_stays_text_in_the_page_and_its_record(tmp_path):
    collection = irgeo.load(write_hostile(tmp_path / "<!--<script>"))
    report = irgeo.compare(collection, ["ql", "rm3:docs=1/2"])
    page = report.to_html()
    assert (page.count("<script"), page.count("<!--"), page.count("<b>"), page.count("<q>")) == (1, 0, 0, 0)
    (tmp_path / "page.html").write_text(page, "utf-8")
    assert irgeo.rerun(tmp_path / "page.html", collection).to_html() == page


def test_one_query_and_ids_with_spaces_still_export():
    collection = irgeo.load({"a b": "wing"}, queries={"1": "wing"}, qrels={"1": {"a b": 1}})
    archive = zipfile.ZipFile(io.BytesIO(irgeo.compare(collection, ["ql", "bm25"], test="wilcoxon").to_zip()))
    assert b"white space" in archive.read("why-runs-are-missing.txt")
    assert json.loads(archive.read("report.json"))["summary"][1]["MAP low"] is None


def test_the_tune_command_gives_what_the_call_gives(cli, teaching):
    tuning, command = irgeo.tune(teaching, "ql:mu=10/900", train=0.5), ["tune", "teaching", "--ranker=ql:mu=10/900"]
    assert cli(*command, "--train=0.5").out == f"{tuning}\n"
    assert json.loads(cli(*command, "--train=0.5", "--format=json").out)["held_out"] == tuning.held_out.to_dict()
