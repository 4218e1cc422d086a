import json

import pandas as pd
import pytest

import irgeo_core as irgeo
from irgeo_core import IrgeoError
from irgeo_core.corpus.analyser import Analyser
from tests.corpus import forms
from tests.corpus.forms import CLEAN, DOCUMENT_FORMS, QRELS_FORMS, QUERY_FORMS, RUN_FORMS, write


def outcome(collection):
    return irgeo.ranker(collection, "rm3").run().round(10).to_dict("list"), collection.qrels


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    run, qrels = outcome(irgeo.load(write(tmp_path_factory.mktemp("clean"), CLEAN)))
    assert run["docno"][::4] == ["007", "NA", "d#3"]
    assert sorted((q, d, g) for q, row in qrels.items() for d, g in row.items()) == sorted(forms.QRELS)
    return run, qrels


_DOCUMENTS, _QUERIES, _QRELS = DOCUMENT_FORMS["beir"], QUERY_FORMS["jsonl"], QRELS_FORMS["beir"]
FOLDERS = {
    **{f"documents: {name}": files | _QUERIES | _QRELS for name, files in DOCUMENT_FORMS.items()},
    **{f"queries: {name}": _DOCUMENTS | files | _QRELS for name, files in QUERY_FORMS.items()},
    **{f"judgments: {name}": _DOCUMENTS | _QUERIES | files for name, files in QRELS_FORMS.items()},
}


@pytest.mark.parametrize("form", FOLDERS)
def test_every_form_gives_the_clean_files_run(tmp_path, clean, form):
    assert outcome(irgeo.load(write(tmp_path, FOLDERS[form]))) == clean


@pytest.mark.parametrize("name", ["all.zip", "all.tar.gz", "nested.zip"])
def test_archives_give_it_too(tmp_path, clean, name):
    files = {f"top/{inner}": content for inner, content in CLEAN.items()} | {"__MACOSX/._corpus.jsonl": b"\0\5"}
    packed = forms.zipped(files) if name == "all.zip" else forms.tarred(files)
    write(tmp_path, {name: forms.zipped({"in.tgz": packed}) if name == "nested.zip" else packed})
    assert outcome(irgeo.load(tmp_path / name)) == clean


def test_python_objects_give_it_too(clean):
    frame = pd.DataFrame(forms.DOCUMENTS, columns=["docno", "title", "text"])
    qrels = pd.DataFrame(forms.QRELS, columns=["qid", "docno", "label"])
    for documents in (frame, frame.set_index("docno"), {key: f"{t} {x}" for key, t, x in forms.DOCUMENTS}):
        assert outcome(irgeo.load(documents, queries=dict(forms.QUERIES), qrels=qrels)) == clean
    collection = irgeo.load(["red fox", "", "blue fox"], queries=["blue"], qrels={1: {3: 1}})
    assert collection.docnos == ["1", "2", "3"]
    assert irgeo.compare(collection, ["bm25"]).means["AP"].item() == 1


def test_times_and_npls_forms(tmp_path):
    time = {"a": "*TEXT 017 01/04/63\n\nRED FOX\n\n*TEXT 020 X\nBLUE\n*STOP\n", "b": "*FIND 1\nBLUE\n", "c.rel": "1 2"}
    npl = {"doc-text": "17\nred fox\n  /\n20\nblue\n  /\n", "query-text": "1\nBLUE\n/\n", "rlv-ass": "1\n 20\n /\n"}
    for name, files, blue in (("time", time, "020"), ("npl", npl, "20")):
        collection = irgeo.load(write(tmp_path / name, files))
        assert [document.text.lower() for document in collection.documents] == ["red fox", "blue"]
        assert (collection.queries, collection.qrels) == ({"1": "BLUE"}, {"1": {blue: 1}})


def test_columns_can_be_named(tmp_path, cli):
    write(tmp_path, {"a.csv": "code,text,notes\nx1,wing,fuel\nx2,lift,thrust\n"})
    options = ["--column", "text=Notes", "--column", "id=1"]
    assert cli("search", tmp_path / "a.csv", "thrust", *options).out.split()[:2] == ["1", "x2"]
    assert "left out text" in cli("info", tmp_path / "a.csv", *options).err
    assert "code, text, notes" in cli("info", tmp_path / "a.csv", "--column", "text=body", status=2).err


def test_a_folder_of_prose_keeps_every_text_whatever_its_name(tmp_path):
    names = ["film/judgment-day.txt", "film/run.txt", "work/topics.md", "work/query-planning.txt", "work/list.txt"]
    collection = irgeo.load(write(tmp_path, dict.fromkeys(names, "some, plain; words") | {"a.png": b"\x89PNG\0\0\0\0"}))
    assert {(d.docno, *d.categories) for d in collection.documents} == {(n.split(".")[0], n[:4]) for n in names}
    assert collection.warnings == ("Left out 1 file of no known role: a.png.",)


def test_another_code_page_is_refused_until_it_is_named(tmp_path):
    write(tmp_path, {"a.csv": "id,text\n1,красная лиса бежит\n2,синее небо\n".encode("cp1251")})
    with pytest.raises(IrgeoError, match=r"line 2: .*--encoding"):
        irgeo.load(tmp_path)
    assert (
        irgeo.ranker(irgeo.load(tmp_path, encoding="cp1251", stemmer="russian")).search("лисы")["docno"].item() == "1"
    )


def test_text_without_spaces_is_searchable():
    collection = irgeo.load(["信息几何研究概率分布", "今天天气很好", "ภาษาไทยไม่มีช่องว่าง"])
    assert [irgeo.ranker(collection).search(text)["docno"][0] for text in ("概率", "天", "ไทย")] == ["1", "2", "3"]


def test_krovetz_gives_words():
    pytest.importorskip("krovetzstemmer", reason="needs the krovetz extra")
    assert Analyser("krovetz").terms("studies of cities, órgãos") == ["study", "city", "órgãos"]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.csv", "id,text\n1,red\n2,blue, green\n3,pink\n", "line 3: the number of columns is 3, not 2"),
        ("a.csv", 'id,text\n1,"red\n2,blue\n', "line 2: cannot read this row"),
        ("a.csv", "id,text\n1,red\n,blue\n", "line 3: the id is missing"),
        ("a.csv", "id,text\n", "no rows"),
        ("a.json", '{"a": "red", "a": "blue"}', "stands twice"),
        ("a.json", "[" * 100_000, "nests too deep"),
        ("a.xml", "<doc><docno>1</docno>red</doc>\n<doc><docno>2</docno>", "line 2: this <doc> is never closed"),
        ("a.xml", "<doc>\nred</doc>", "line 1: this document has no id"),
        ("a.pdf", "%PDF-1.7", "is damaged"),
        ("a.png", b"\x89PNG\0\0\0\0", "is not text"),
    ],
)
def test_an_ambiguous_file_is_refused_by_line(tmp_path, name, text, message):
    with pytest.raises(IrgeoError, match=message):
        irgeo.load(write(tmp_path, {name: text}) / name)


@pytest.mark.parametrize("form", RUN_FORMS)
def test_another_engines_run_is_a_ranker_and_a_first_stage(tmp_path, form):
    collection = irgeo.load(write(tmp_path, CLEAN | RUN_FORMS[form]))
    assert list(irgeo.ranker(collection, "run").run().itertuples(index=False)) == [
        (qid, docno, score, rank) for qid, docno, rank, score in forms.RUN
    ]
    assert irgeo.ranker(collection, "run").explain(collection.query(1), "007")["contribution"].sum() == 1.5
    for first, expected in (("other", ["1e5"]), ("ql", ["007"]), ("judged", ["007"])):
        geometry = irgeo.feedback_geometry(collection, collection.query(1), f"rm3:docs=1,first={first}")
        assert list(geometry.documents["docno"]) == expected
    with pytest.raises(IrgeoError, match="own queries"):
        irgeo.ranker(collection, "run").search("wing")


def test_a_run_file_compares_like_the_ranker_that_made_it(cli, tmp_path):
    cli("run", "teaching", "--ranker", "ql", "--output", tmp_path / "Mine.txt")
    rankers = [f"--ranker={spec}" for spec in ("ql", "run:name=mine", "grm", "grm:first=mine")]
    rows = json.loads(cli("compare", "teaching", "--run", tmp_path / "Mine.txt", *rankers, "--format=json").out)[
        "summary"
    ]
    assert rows[0]["MAP"] == rows[1]["MAP"] != rows[2]["MAP"] == rows[3]["MAP"]


def test_ir_datasets(tmp_path, monkeypatch, clean):
    monkeypatch.setenv("IR_DATASETS_HOME", str(tmp_path / "home"))
    ir_datasets = pytest.importorskip("ir_datasets", reason="needs the irds extra")
    texts = {"d": ("{}\t{} {}\n", forms.FLAT), "q": ("{}\t{}\n", forms.QUERIES), "r": ("{} 0 {} {}\n", forms.QRELS)}
    write(tmp_path, {name: forms.each(*parts) for name, parts in texts.items()})
    ir_datasets.registry.register("irgeo-local", ir_datasets.create_dataset(*(str(tmp_path / name) for name in texts)))
    assert outcome(irgeo.load("irds:irgeo-local")) == clean
    with pytest.raises(IrgeoError, match="no such data set"):
        irgeo.load("irds:irgeo-absent")
