"""What a researcher has: topics, judgments and runs of many campaigns."""

import pandas as pd
import pytest

import irgeo_core as irgeo
from irgeo_core import IrgeoError
from irgeo_core.support.notes import IrgeoWarning
from tests.corpus.exports import TOPICS
from tests.corpus.forms import write
from tests.corpus.helpers import DOCS, read, said


@pytest.mark.parametrize("form", TOPICS)
def test_each_query_gets_its_own_text_and_judgments(form):
    collection = read(DOCS | {"topics.txt": TOPICS[form], "qrels.txt": "2 0 1 1\n1 0 2 1\n"})
    by_text = {text: collection.qrels[qid] for qid, text in collection.queries.items()}
    assert by_text == {"river flood": {"1": 1}, "money loans": {"2": 1}}


def test_unused_tags_are_named_and_can_be_chosen():
    assert "left out querytime (1 tag)" in said(read(DOCS | {"a": TOPICS["microblog"]}))
    assert "left out description" in said(read(DOCS | {"a": TOPICS["ntcir www"]}))
    assert read(DOCS | {"a": TOPICS["clef"]}, columns={"query": "DE-title"}).queries["C001"] == "Fluss"


def test_lines_of_which_most_have_ids_are_not_numbered_in_silence():
    files = DOCS | {"queries.txt": "7: river\n8: bank\nwing\n"}
    with pytest.raises(IrgeoError, match="line 3: this line has no id"):
        read(files)
    assert read(files, columns={"query_id": "none"}).queries["3"] == "wing"


QRELS, RUN = "1 0 1 1\n1 0 4 1\n2 0 2 1\n", "1 Q0 1 1 3.0 r\n1 Q0 2 2 2.0 r\n1 Q0 4 3 1.0 r\n2 Q0 2 1 1.0 r\n"
RANKS = "1\t1\t1\n1\t2\t2\n1\t4\t3\n2\t2\t1\n"


@pytest.mark.parametrize(
    ("name", "content", "note"),
    [
        ("qrels.txt", "#made today\n" + QRELS, ""),
        ("qrels.txt", "# today\n" + QRELS.replace(" ", "\t") + "#1\t0\t2\t1\n", "1 line starting with #"),
        ("qrels.txt", QRELS.replace(" ", "\t", 2), ""),
        ("qrels.txt", "1\t0\t1 1\n1\t0\t4 1\n2\t0\t2 1\n", ""),
        ("qrels.txt", "1 1 L2\n1 4 L1\n1 2 L0\n2 2 L1\n", ""),
        ("qrels.txt", "1 4.5 1 2\n1 0.5 4 1\n2 1 2 1\n", ""),
        ("qrels.txt", "1, 1, 1\n1, 4, 1\n2, 2, 1\n", ""),
        ("prels", "1 1 1 2 0.5\n1 4 2 1 1\n2 2 1 0 0.03\n", "Million Query"),
        ("qrels.csv", "qid,docno,label\n1.0,1.0,1.0\n1.0,4.0,1.0\n2.0,2.0,1.0\n", "a decimal .0"),
        ("qrels.json", '{"1": ["1", 4], "2": ["2"]}', "each row is a relevant pair"),
        ("qrels.json", '{"1": [{"docid": 1, "rel": 1}, {"docid": 4, "rel": 1}], "2": [{"docid": 2, "rel": 1}]}', ""),
        ("qrels.jsonl", '{"id": 1, "query": "a", "positives": [1, 4]}\n{"id": 2, "query": "b", "positives": [2]}', ""),
        ("qrels.rel", "Query 1\n2 Relevant Refs:\n1 4 -1\n\nQuery 2\n1 Relevant Refs:\n2 -1\n", ""),
        ("run.txt", "#bm25 k1=0.9\n" + RUN.replace(" ", "\t"), ""),
        ("run.txt", RUN.replace(".0", ",5"), "decimal point"),
        ("run.csv", "qid;docno;score\n1;1;3,5\n1;4;1,5\n1;2;2,5\n2;2;1\n", "decimal point"),
        ("run.txt", RUN.replace(" ", "\t").replace("\tr", " r"), ""),
        ("run.tsv", RANKS.replace("\n", "\t\n"), "score = -rank"),
        ("run.tsv", RANKS, "score = -rank"),
        ("run.tsv", "1\t1\t0.9\n1\t4\t0.1\n1\t2\t0.5\n2\t2\t0.3\n", ""),
        ("run.tsv", "1\t1\t1\t9.5\n1\t2\t2\t8.5\n1\t4\t3\t7.5\n2\t2\t1\t9\n", ""),
        ("run.json", '{"1": ["1", "2", "4"], "2": ["2"]}', "the order of its rows"),
        ("run.json", '{"1": {"1": 3, "2": 2, "4": 1}, "2": {"2": 1}}', ""),
    ],
)
def test_every_form_gives_the_same_map(cli, tmp_path, name, content, note):
    write(tmp_path, {"a": QRELS, "b": RUN, name: content})
    files = ("a", name) if name.startswith("run") else (name, "b")
    printed = cli("evaluate", *(tmp_path / file for file in files), "-m", "map")
    assert printed.out.split()[-1] == "0.9167"  # ((1 + 2/3) / 2 + 1) / 2
    assert note in printed.err if note else not printed.err


@pytest.mark.parametrize(
    ("qrels", "run", "status", "message"),
    [
        (RUN, QRELS, 2, "looks like a run"),
        (QRELS, QRELS, 2, "looks like judgments"),
        (QRELS, "1\t1\t1\n1\t4\t1\n", 2, "looks like judgments"),
        (RANKS, RUN, 0, "looks like a run"),
        (QRELS, "1 Q0 1 1 3.0\n", 2, "line 1: the number of columns is 5"),
        (QRELS, "1 Q0 1 1 0.1 r\n1 Q0 4 2 0.7 r\n", 0, "like distances"),
        ("1 0 D1 1\n", "1 Q0 d1 1 3 r\n", 0, "no document id in common between the judgments (D1)"),
    ],
)
def test_judgments_and_runs_are_checked_against_each_other(cli, tmp_path, qrels, run, status, message):
    write(tmp_path, {"a": qrels, "b": run})
    assert message in cli("evaluate", tmp_path / "a", tmp_path / "b", "-m", "map", status=status).err


def test_evaluate_takes_the_overrides(cli, tmp_path):
    write(tmp_path, {"a": "frage;dok;note\n1;я;1\n".encode("cp1251"), "b": '{"t": 1, "d": "\\u044f", "s": 2}'})
    columns = ["judged_query=frage", "judged_document=dok", "grade=note", "run_query=t", "run_document=d", "score=s"]
    options = [*(f"--column={each}" for each in columns), "--encoding=cp1251", "--file-format=b=json"]
    assert cli("evaluate", tmp_path / "a", tmp_path / "b", "-m", "map", *options).out.split()[-1] == "1.0000"


def test_a_frames_float_ids_meet():
    collection = read(DOCS | {"queries.tsv": "1\triver\n2\tmoney\n", "qrels.txt": QRELS})
    run = pd.DataFrame({"qid": [1, 2], "docno": [1.0, 2.0], "score": 1.0})
    with pytest.warns(IrgeoWarning, match="1.0 as 1"):
        assert irgeo.evaluate(collection, run, "AP")["AP"].tolist() == [0.5, 1]
    with pytest.warns(IrgeoWarning, match="no document id in common"):
        irgeo.evaluate(collection, run.assign(docno="x"), "AP")


def test_a_run_of_ids_with_spaces_is_written_and_read_back(cli, tmp_path):
    files = {"docs/a b.txt": "river", "docs/c.txt": "bank", "queries.tsv": "Big Floods\tthe river in flood\n"}
    folder = write(tmp_path / "c", files | {"qrels.tsv": "query-id\tcorpus-id\tscore\nBig Floods\ta b\t1\n"})
    assert "Big Floods as Big_Floods" in cli("run", folder, "--ranker=bm25", "-o", tmp_path / "out").err
    assert cli("evaluate", folder / "qrels.tsv", tmp_path / "out", "-m", "map").out.split()[-1] == "1.0000"
