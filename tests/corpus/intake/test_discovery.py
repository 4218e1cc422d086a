"""Each file's role, what is said of it, and how the user overrules it."""

import json

import pandas as pd
import pytest

import irgeo_core as irgeo
from irgeo_core import IrgeoError
from tests.corpus.forms import json_lines, write
from tests.corpus.helpers import DOCS, read, said, texts

QUERIES = {"queries.dev.tsv": "1\triver\n2\tmoney\n"}
CASES = {f"cases/C{n}.txt": f"Case {n} is about a river." for n in range(1, 4)}


@pytest.mark.parametrize(
    ("name", "content", "role"),
    [
        ("run.bm25.tsv", "1\t1\t1\n1\t4\t2\n2\t2\t1\n", "run"),
        ("bm25.tsv", "1\t1\t1\n1\t4\t2\n1\t2\t3\n2\t2\t1\n", "run"),
        ("bm25.txt", "1 1 9.5\n1 4 8.25\n2 2 1.5\n", "run"),
        ("bm25.csv", "qid,docno,score\n1,1,0.5\n1,4,0.2\n", "run"),
        ("bm25.json", '{"1": {"1": 0.5, "4": 0.2}}', "run"),
        ("bm25.txt", "# today\n1 Q0 1 1 3,5 r\n", "run"),
        ("gold.tsv", "1\t1\t1\n1\t4\t1\n2\t2\t2\n", "judgments"),
        ("gold.json", '{"1": ["1", "4"]}', "judgments"),
        ("qrels-covid_d5_j0.5-5.txt", "1 4.5 1 2\n1 0.5 4 0\n", "judgments"),
        ("relevance.txt", "1 1\n2 2\n", "judgments"),
        ("ids.csv", "a,b\nx,1\ny,2\n", "unused"),
    ],
)
def test_a_run_and_judgments_are_told_apart(name, content, role):
    collection = read(DOCS | QUERIES | {name: content})
    assert {part.name: part.role for part in (*collection.parts, *collection.unused)}[name] == role
    assert (bool(collection.runs), bool(collection.qrels)) == (role == "run", role == "judgments")


@pytest.mark.parametrize(
    "queries",
    [
        {"Query_doc.txt": "Q1||river\nQ2||case\n"},
        {"needs.txt": "Q1: river\nQ2: case\n"},
        {"queries/Q1.txt": "river", "queries/Q2.txt": "case"},
        {"needs.csv": "id,text\nQ1,river\nQ2,case\n"},
    ],
)
def test_queries_among_texts_are_no_documents(queries):
    collection = read(CASES | queries | {"judgments.txt": "Q1 Q0 C1 1\nQ2 Q0 C2.txt 1\n"})
    assert (collection.docnos, collection.queries) == (["C1", "C2", "C3"], {"Q1": "river", "Q2": "case"})
    assert collection.qrels == {"Q1": {"C1": 1}, "Q2": {"C2": 1}}


def test_texts_without_an_ending_keep_their_folders_and_outweigh_a_list():
    files = {
        f"{folder}/{n}": "Some words on a river" for n, folder in enumerate(["topic1", "topic1", "results", "run"])
    }
    collection = read(files | {"list.csv": "group,document_id\ntopic1,0\ntopic1,1\n"})
    assert {(each.docno, *each.categories) for each in collection.documents} == {(n, n[:-2]) for n in files}
    assert "list.csv" in said(collection)


def test_a_table_of_texts_outweighs_a_few_papers_beside_it():
    collection = read({"a.csv": "id,text\n1,a river\n"} | {f"{n}.html": "<p>a page" for n in range(12)})
    assert texts(collection) == {"1": "a river"}


def _mteb(split, number):
    frames = {
        "corpus": {"_id": ["d"], "text": [split]},
        "queries": {"_id": [f"q{number}"], "text": [split]},
        "data": {"query-id": [f"q{number}"], "corpus-id": ["d"], "score": [1]},
        "top_ranked": {"query-id": [f"q{number}"], "corpus-ids": [["d"]]},
    }
    return {
        f"{folder}/{split}-0000{number}-of-00002.parquet": pd.DataFrame(frame).to_parquet()
        for folder, frame in frames.items()
    }


def test_every_part_follows_one_split_and_its_shards_are_joined():
    files = _mteb("validation", 0) | _mteb("test", 0) | _mteb("test", 1)
    for split, text, judged in ((None, "test", ["q0", "q1"]), ("dev", "validation", ["q0"])):
        collection = read(files, split=split)
        assert (texts(collection), collection.queries) == ({"d": text}, dict.fromkeys(judged, text))
        assert collection.judged == judged
    with pytest.raises(IrgeoError, match="The splits are: dev, test"):
        read(files, split="train")


def test_ms_marcos_queries_follow_its_judgments():
    files = {f"queries.{split}.tsv": f"1\triver {split}\n" for split in ("dev", "eval", "train")}
    collection = read(DOCS | files | {f"qrels.{split}.tsv": "1\t0\t1\t1\n" for split in ("dev", "train")})
    assert collection.queries == {"1": "river dev"}


def test_without_judgments_all_splits_are_documents():
    assert read({"train.csv": "id,text\n1,river\n", "test.csv": "id,text\n2,bank\n"}).docnos == ["1", "2"]


def test_info_shows_each_files_reading(cli, tmp_path):
    write(tmp_path, {"a.csv": "nr,inhalt,jahr\n1,a river in flood,1990\n2,a bank,1991\n", "README": "x"} | QUERIES)
    first, _, readme = json.loads(cli("info", tmp_path, "--json", "--files").out)["files"]
    assert first["fields"] == {"id": "nr", "text": "inhalt"}
    assert (first["left_out"], first["sample"], first["is_guess"]) == (["jahr"], "1: a river in flood", True)
    assert (readme["name"], readme["role"]) == ("README", "unused")
    for _ in ("read", "stored"):
        printed = cli("info", tmp_path)
        for words in ("a.csv: 2 documents, as CSV", "id = nr", "jahr (1)", "guessed", "1: a river", "README: left out"):
            assert words in printed.out
        assert "took nr as id" in printed.err


def test_roles_and_formats_can_be_named(cli, tmp_path):
    write(tmp_path, {"a.dat": "1,river\n2,bank\n", "b.md": "river", "c.dat": "1 1 1\n1 2 2\n", "x/d.csv": "a b c d,e"})
    options = ["--file-format=a.dat=csv", "--role=b.md=queries", "--role=c.dat=judgments", "--role=x/*=unused"]
    assert list(json.loads(cli("info", tmp_path, "--json", *options).out).values())[:4] == [2, 1, 1, 2]
    for option, message in (
        ("--role=z=run", "No file is called z"),
        ("--role=b.md=x", "Unknown role"),
        ("--file-format=b.md=x", "Unknown format"),
    ):
        assert message in cli("info", tmp_path, option, status=2).err


def test_an_error_keeps_the_notes_before_it(tmp_path):
    write(tmp_path, {"docs.csv": "text,by,doi\na river,J Doe,10.1/x\n", "qrels.txt": "1 0 10.1/x 1\n"} | QUERIES)
    with pytest.raises(IrgeoError, match=r"(?s)no document id in common.*found no ids.*left out by, doi"):
        irgeo.load(tmp_path)


def test_a_query_that_is_a_document_is_named_and_can_be_left_out(cli, tmp_path):
    documents = [("a", "river bank flood"), ("b", "river bank"), ("c", "money")]
    files = {"corpus.jsonl": json_lines(("_id", "text"), documents), "qrels.txt": "a 0 b 1\nc 0 b 1\n"}
    write(tmp_path, files | {"queries.tsv": "a\triver bank flood\nc\tbank\n"})
    for exclude, first in ((False, 0.5), (True, 1)):
        collection = irgeo.load(tmp_path, exclude_self=exclude)
        assert "1 query is itself a document, with the same id and the same text: a." in said(collection)
        assert irgeo.compare(collection, ["bm25", "rm3"]).values().loc["a"].tolist() == [first, first]
    assert "a Q0 a" not in cli("run", tmp_path, "--ranker=bm25", "--exclude-self").out


def test_queries_without_text_and_judgments_without_grades_are_named():
    collection = read(DOCS | {"queries.csv": "qid,query\n1,\n2,river\n", "qrels.txt": "2 0 1 0\n"})
    assert "1 query has no text" in said(collection)
    assert "No judgment has a grade above 0" in said(collection)
