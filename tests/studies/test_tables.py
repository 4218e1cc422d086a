"""The papers' tables, side by side with irgeo's."""

import json

import pytest

import irgeo_core as irgeo
from irgeo_core.studies.categorisation import categorise
from irgeo_core.studies.claims import eckard, hofmann
from irgeo_core.studies.claims.reproduction import AS_STATED, Published, Reproduction
from irgeo_core.studies.claims.tables import TABLES, reproduce


def test_a_gap_is_put_down_only_to_a_reading_that_suits_its_whole_column():
    rows = {"x": (10.0, 10.0, 10.0), "y": (20.0, 20.0, 20.0)}
    source = Published("t", "A <b> table", "", list("ABC"), rows, (), None, tolerance=3)
    stated = {("x", "A"): 15, ("y", "A"): 21, ("x", "B"): 15, ("y", "B"): 21, ("x", "C"): 30, ("y", "C"): 20}
    result = Reproduction(
        source, {AS_STATED: stated, "other": {("x", "A"): 11, ("x", "B"): 10, ("y", "B"): 40, ("x", "C"): 14}}
    )
    assert result.gaps[["column", "then", "effect"]].to_numpy().tolist() == [
        ["A", 11, "closed"], ["B", 15, "unexplained"], ["C", 14, "narrowed"]
    ]  # fmt: skip
    assert result.summary == "3 of 6 figures are within 3 points of the paper's, and 1 more under another reading"
    assert "10.0 / 15.0*" in repr(result) and "Unexplained: x on B, 15.0 against 10.0." in repr(result)
    assert "A &lt;b&gt; table" in result._repr_html_()
    with pytest.raises(irgeo.IrgeoError, match="Unknown reading"):
        result.to_html("third")


def test_a_reading_that_closes_one_gap_owns_up_to_opening_another():
    source = Published("t", "", "", ["A"], {"x": (10.0,), "y": (20.0,)}, (), None, tolerance=3)
    measured = {AS_STATED: {("x", "A"): 20, ("y", "A"): 20}, "other": {("x", "A"): 10, ("y", "A"): 24}}
    assert Reproduction(source, measured).notes[0].endswith("But it opens another: y on A, 24.0 against 20.0.")


def test_hofmanns_table_2_holds_the_errors_of_categorise(monkeypatch):
    monkeypatch.setattr(hofmann, "DRAWS", 2)
    monkeypatch.setattr(hofmann, "topic_counts", lambda *_: [2])
    collection = irgeo.load("teaching")
    cells = TABLES["hofmann-2"].measure([collection], None)["Words of 5 documents or more"]
    table = categorise(collection, 2, draws=2, cross_validate=True, min_df=5, classifiers=["kNN"]).table
    row = table.query("share == 0.2 & kernel == 'Fisher'").iloc[0]
    assert cells["5x sub, kNN++", "average"] == pytest.approx(row["average"])
    assert cells["5x sub, kNN++", "improv."] == f"{row['improvement']:+.1f}%"


def test_hofmanns_published_averages_are_those_of_his_rows():
    for *errors, average, _ in TABLES["hofmann-2"].rows.values():
        assert sum(errors) / 5 == pytest.approx(average, abs=0.011)


def test_the_command_sets_hofmanns_figures_beside_irgeos(cli, collections, public, monkeypatch):
    monkeypatch.setattr(hofmann, "SIZES", (2,))
    cells = json.loads(cli("reproduce", "hofmann-1", collections / "medline", "--format", "json").out)["cells"]
    cosine = irgeo.compare(public("medline"), ["tfidf:idf=none"], measures=["9pt_avg"]).means.iloc[0, 0]
    assert (cells[0]["published"], cells[0]["irgeo"], cells[1]["irgeo"]) == (44.3, pytest.approx(100 * cosine), None)
    assert "has no teaching" in cli("reproduce", "hofmann-1", "teaching", status=2).err
    assert "Choose from: hofmann-1" in cli("reproduce", "hofmann", status=2).err


def test_the_thesis_protocol_comes_near_its_column_for_time(public, monkeypatch):
    monkeypatch.setattr(eckard, "SEEDS", 1)
    cells = (
        reproduce("eckard-7.2", [public("time")])
        .table.query("column == 'TIME'")
        .drop_duplicates("row")
        .set_index("row")
    )
    for row in ("BM25", "Word part", "Diagonal word part"):
        assert cells["irgeo"][row] == pytest.approx(cells["published"][row], abs=3)


def test_table_7_counts_each_measure_at_most_once(teaching):
    cells = reproduce("raiber-kurland-7", [teaching]).table.set_index(["row", "column"])["irgeo"]
    wins = [int(cells[row, "Short MLE"].split()[0]) for row in ("KL over J", "J over KL")]
    stopped = irgeo.load("teaching", stopwords="queries-only")
    kl, j = irgeo.compare(
        stopped, ["lm:mu=1000", "lm:mu=1000,measure=j"], measures=["AP", "P@5", "nDCG@20"]
    ).means.to_numpy()
    assert wins == [(kl > j + 1e-9).sum(), (j > kl + 1e-9).sum()]
    assert cells["KL over J", "Verbose MLE"] is None
