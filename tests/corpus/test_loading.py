import pytest

import irgeo_core as irgeo
from irgeo_core import IrgeoError
from tests.helpers import write_collection

SMART = ".I 1\n.T\nCafé wings\n.W\nlift and drag\n.X\n12 5 1\n.I 2\n.T\nEngines\n.W\nthrust\n.N\nCA581203\n"


def test_the_teaching_collection_is_fit_for_its_lessons(teaching):
    assert len(teaching.documents) >= 200
    assert len(teaching.judged) >= 25
    assert all(document.title and document.categories for document in teaching.documents)
    assert "model-written and model-labelled" in teaching.credit
    assert not teaching.warnings
    change = irgeo.compare(teaching, ["ql", "rm3"]).values().diff(axis=1)["rm3"]
    assert (change > 0.05).sum() >= 5
    assert (change < -0.05).sum() >= 3


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", " \r\n", "\r"])
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, encoding, newline):
    (tmp_path / "docs.all").write_bytes(SMART.replace("\n", newline).encode(encoding))
    assert [d.text for d in irgeo.load(tmp_path).documents] == ["Café wings\nlift and drag", "Engines\nthrust"]


def test_ids_are_text_from_the_first_read(tmp_path):
    ids = ["007", "7", "1e5", "NA", "d#3"]
    write_collection(tmp_path, dict.fromkeys(ids, "wing"), {"01": "wing"}, [("1", docno, 1) for docno in [*ids, "12"]])
    with (tmp_path / "corpus.jsonl").open("a") as corpus:
        corpus.write('{"_id": 12, "text": "wing"}\n{"_id": 2e3, "text": "wing"}\n')
    collection = irgeo.load(tmp_path)
    assert collection.docnos == [*ids, "12", "2e3"]
    assert collection.qrels == {"01": dict.fromkeys([*ids, "12"], 1)}


def test_leading_zeros_stay_where_they_are_ambiguous(tmp_path):
    write_collection(tmp_path, {"07": "wing", "007": "wing", "8": "wing"}, {"1": "wing"}, [(1, 7, 1), (1, 8, 1)])
    collection = irgeo.load(tmp_path)
    assert collection.qrels == {"1": {"7": 1, "8": 1}}
    assert "1 judged document is not in the collection" in " ".join(collection.warnings)


def test_a_partial_overlap_is_listed_and_never_renumbered(tmp_path):
    queries = {"1": "wing", "2": "wing", "9": "the"}
    collection = irgeo.load(write_collection(tmp_path, {"a": "wing"}, queries, [(q, "a", 1) for q in (1, 2, 3, 3)]))
    assert collection.judged == ["1", "2"]
    for expected in ("1 unknown query: 3", "no judgments and no part in any measure: 9", "1 exact repeat"):
        assert expected in " ".join(collection.warnings)


@pytest.mark.parametrize(
    ("file", "text", "message"),
    [
        ("qrels/test.tsv", "x\ta\t1\n", r"no query id in common.*\(x\).*\(1\)"),
        ("qrels/test.tsv", "1\tz\t1\n", "no document id in common"),
        ("qrels/test.tsv", "1\ta\t1\n\n1\ta\t2\n", "line 3: .* on line 1"),
        ("qrels/test.tsv", "1 0 a 1\n1 0 a high\n", "line 2: the grade 'high'"),
        ("queries.jsonl", '{"_id": "1", "text": null}', r"queries.jsonl, line 1: the text is missing"),
        ("corpus.jsonl", '{"_id": "a", "text": "xx"}\n{"_id": "a", "text": "yy"}', "line 2: document a .* line 1"),
        ("corpus.jsonl", '{"_id": "a", "text": "xx"}\n{"_id": ', "line 2: this is not valid JSON"),
        ("corpus.jsonl", '{"_id": "a", "text": "the"}', "no document has a word"),
    ],
)
def test_bad_files_name_the_cause(tmp_path, file, text, message):
    write_collection(tmp_path, {"a": "wing"}, {"1": "wing"}, [("1", "a", 1)])
    (tmp_path / file).write_text(text)
    with pytest.raises(IrgeoError, match=message):
        irgeo.load(tmp_path)
