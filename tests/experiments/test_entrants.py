import ir_measures
import pytest
from numpy.testing import assert_allclose

import irgeo_core as irgeo
from irgeo_core import IrgeoError
from irgeo_core.corpus.readers.runs import format_run
from tests.helpers import write_collection


class Longest(irgeo.Ranker):
    def _scores(self, query):
        return self.collection.index.lengths * 1.0


def test_specs_rankers_and_runs_measure_alike(teaching, tmp_path):
    run = irgeo.ranker(teaching, "bm25").run()
    nested = {int(qid): dict(zip(rows["docno"], rows["score"], strict=True)) for qid, rows in run.groupby("qid")}
    (tmp_path / "Their run.txt").write_text(format_run(run, "theirs"))
    report = irgeo.compare(teaching, [irgeo.ranker(teaching, "bm25"), run, nested, tmp_path / "Their run.txt"])
    assert report.rankers == ["bm25", "run", "run-2", "Their run"]
    for name in report.rankers:
        assert_allclose(report.values()[name], irgeo.evaluate(teaching, run)["AP"])
    report.save(tmp_path / "saved")
    assert (tmp_path / "saved" / "4-their-run.run").read_text().splitlines()[0].endswith(" Their_run")
    with pytest.raises(IrgeoError, match="its run run, which it lacks"):
        irgeo.rerun(report.record)


def test_a_ranker_that_no_spec_describes_is_run_as_it_is(teaching):
    own = [Longest(teaching), irgeo.ranker(irgeo.load("teaching", stemmer="none"), "bm25")]
    with pytest.warns(UserWarning, match="bm25-2 lacks queries"):  # their words match only when stemmed
        report = irgeo.compare(teaching, ["bm25", *own])
    assert report.rankers == ["bm25", "longest", "bm25-2"]
    for name, ranker in zip(report.rankers[1:], own, strict=True):
        assert_allclose(report.values()[name], irgeo.evaluate(teaching, ranker.run())["AP"])
    with pytest.raises(IrgeoError, match="Register it"):
        irgeo.tune(teaching, own[0])


def test_names_last_through_tuning_and_a_rerun(teaching):
    report = irgeo.compare(teaching, {"Plain": "ql", "Tuned <RM3>": "rm3:docs=2/5"})
    again = irgeo.rerun(report.record)
    assert (again.rankers, list(again.tunings)) == (["Plain", "Tuned <RM3>"], ["Tuned <RM3>"])
    assert again.means.equals(report.means)
    assert "<RM3>" not in report.to_html()


def test_what_cannot_be_compared_is_refused(teaching, tmp_path):
    other = irgeo.load(write_collection(tmp_path, {"1": "virus"}, {"1": "virus"}))
    for rankers, message in (
        ([3], "rankers must be"),
        ({"a": 3}, "must be a spec, a Ranker"),
        ([irgeo.ranker(other)], "ranks other documents"),
        (["bm25", irgeo.ranker(teaching)], "named twice"),
        ([{"nowhere": {"x": 1.0}}], "nowhere"),
        ([], "at least one"),
    ):
        with pytest.raises(IrgeoError, match=message):
            irgeo.compare(teaching, rankers)


def test_keywords_are_keys(teaching):
    assert str(irgeo.ranker(teaching, "feedback:beta=2,docs=3", mean="power", docs=5).spec) == (
        "feedback:mean=power,beta=2,docs=5"
    )
    assert irgeo.ranker(teaching, "ql", smoothing="jm", lambda_=0.3).spec["lambda"] == 0.3
    with pytest.raises(IrgeoError, match="no key 'documents'"):
        irgeo.ranker(teaching, "rm3", documents=5)


def test_indris_weights_are_the_likelihoods_root(teaching):
    paper, indri = (
        irgeo.feedback_geometry(teaching, "virus virus immune", f"rm3:weighting={kind}").weights
        for kind in ("likelihood", "indri")
    )
    assert_allclose(indri, paper ** (1 / 3) / (paper ** (1 / 3)).sum())


def test_ir_measures_own_objects_name_measures(teaching):
    assert irgeo.compare(teaching, "ql", measures=[ir_measures.P @ 5]).measures == ("P@5",)
    assert irgeo.tune(teaching, "ql:mu=5/50", measure=ir_measures.RR).measure == "RR"
    assert list(irgeo.evaluate(teaching, irgeo.ranker(teaching).run(), [ir_measures.AP])) == ["AP"]
