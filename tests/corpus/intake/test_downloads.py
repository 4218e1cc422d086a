"""Files and folders in the shapes in which publishers, databases and pandas hand them out."""

import json

import pandas as pd
import pytest

import irgeo_core as irgeo
from irgeo_core.corpus.loading import load_judgments, load_run
from irgeo_core.evaluation.trec_eval import trec_eval
from irgeo_core.support.notes import IrgeoWarning
from tests.corpus.helpers import DOCS, read, said, texts

QRELS = {"1": {"7": 2, "8": 0}, "2": {"8": 1}}
FRAME = pd.DataFrame({"qid": [1, 1, 2], "docno": [7, 8, 8], "label": [2, 0, 1]})
RIS = "TY  - JOUR\nID  - {}\nTI  - {}\nER  - \n"


def loaded(load, folder, text):
    (folder / "file").write_text(text)
    notes = []
    return load(folder / "file", notes), "\n".join(notes)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (FRAME.to_csv(header=False), "pandas' index"),
        (FRAME.to_json(orient="table"), "left out index"),
        ("1\t7\t101\td\t\t\n1\t8\t102\tn\tp\t\n2\t8\t102\tp\n", "OHSUMED's first judgment"),
    ],
)
def test_judgments(tmp_path, text, note):
    qrels, notes = loaded(load_judgments, tmp_path, text)
    assert qrels == QRELS
    assert note in notes


@pytest.mark.parametrize(
    "text",
    [
        'qid,docno\n1,"d7, d8"\n',
        "1\td7 d8\n",
        '{"qid": 1, "docid": ["d7", "d8"]}\n{"qid": 1, "docid": ["d7"]}\n',
        '{"qid": 1, "docid": ["d7", "d8"], "score": [1, 1]}\n{"qid": 1, "docid": ["d7"], "score": 1}\n',
        "0,1,2\n1,d7,1\n1,d8,1\n",
    ],
)
def test_two_relevant_documents(tmp_path, text):
    assert loaded(load_judgments, tmp_path, text)[0] == {"1": {"d7": 1, "d8": 1}}


def test_what_only_resembles_a_list_or_pandas_header(tmp_path):
    assert loaded(load_judgments, tmp_path, "1\tApollo 11 crew\n2\t[7]\n")[0] == {
        "1": {"Apollo 11 crew": 1},
        "2": {"[7]": 1},
    }
    assert loaded(load_judgments, tmp_path, "0,1\n1,5\n")[0] == {"0": {"1": 1}, "1": {"5": 1}}


@pytest.mark.parametrize(
    "text",
    [
        '{"1": {"a": 1, "b": 2, "c": 3}}',
        "1 a 0.1\n1 b 0.2\n1 c 0.4\n",
        "1 Q0 a 9.5 1 x\n1 Q0 b 8.5 2 x\n1 Q0 c 7.5 3 x\n",
    ],
)
def test_ranks_or_distances_in_the_place_of_scores(tmp_path, text):
    assert "scores rise from row to row" in loaded(load_run, tmp_path, text)[1]
    _, run = load_run(tmp_path / "file", [], columns={"score": "none", "rank": "none"})
    assert run == {"1": {"a": -1, "b": -2, "c": -3}}


def test_evaluate_says_when_nothing_is_relevant(tmp_path):
    (tmp_path / "qrels").write_text("1 0 a 1\n")
    (tmp_path / "run").write_text("1 Q0 a 1 1 x\n")
    trec_eval(tmp_path / "qrels", tmp_path / "run", notes := [], measures=["map"], level=2)
    assert "No judgment has a grade of 2 or more" in notes[0]


def test_the_shortest_run_is_not_taken_for_judgments_in_silence(tmp_path):
    assert "looks like a run" in loaded(load_judgments, tmp_path, "1\t7\t1\n1\t8\t2\n2\t8\t1\n2\t9\t2\n")[1]


@pytest.mark.parametrize(("scores", "note"), [("000", "all the same"), ("231", "different orders"), ("331", "")])
def test_scores_that_do_not_give_the_order_of_the_ranks(tmp_path, scores, note):
    rows = "".join(f"1 Q0 d{rank} {rank} {score} x\n" for rank, score in enumerate(scores))
    (_, run), notes = loaded(load_run, tmp_path, f"<SYSDESC>as NTCIR asks for</SYSDESC>\n{rows}")
    assert list(run["1"].values()) == list(map(float, scores))
    assert note in notes if note else not notes


def test_a_frame_that_ranks_unknown_documents_gets_a_warning():
    collection = read(DOCS | {"queries.tsv": "1\triver\n", "qrels.txt": "1 0 1 1\n"})
    with pytest.warns(IrgeoWarning, match=r"lacks \(1\): 9"):
        irgeo.evaluate(collection, pd.DataFrame({"qid": [1, 1], "docno": [1, 9], "score": [1, 2]}), "AP")


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.tsv", "7\thttps://example.org/an/address/longer/than/the/text\tRiver\tCO2 & floods\n"),
        ("a.ris", RIS.format(7, "<i>River</i> <jats:p>CO<inf>2</inf> &amp; floods</jats:p>")),
        ("a.bib", '@string{r = "River"}\n@book{7, title = r # " CO2 " # {\\& floods}}'),
        (
            "a.xml",
            '<newsitem itemid="7" id="root" date="1996"><title>UK</title><headline>River</headline>'
            "<text><p>CO2 &amp; floods</p></text></newsitem>",
        ),
        (
            "a.jsonl",
            json.dumps(
                {
                    "id": 7,
                    "contents": [
                        {"content": "River", "type": "title"},
                        {"content": "<em>CO2</em> &amp; floods", "mime": "text/html"},
                    ],
                }
            ),
        ),
        (
            "ntc",
            "<REC><ACCN>7</ACCN><TITE>River</TITE><ABSE><ABSE.P>CO2 & floods</ABSE.P></ABSE></REC>\n"
            "<REC><ACCN>8</ACCN><TITE>Heat</TITE><ABSE><ABSE.P>wings</ABSE.P></ABSE></REC>\n",
        ),
    ],
)
def test_only_the_words_of_a_document_are_its_text(name, content):
    assert texts(read({name: content}))["7"] == "River CO2 & floods"


def test_bibtex_strings_cannot_multiply():
    text = f'@string{{s = "{"river " * 200}"}}\n@book{{7, title = "heat" # {" # ".join("s" * 200)}}}'
    assert len(texts(read({"a.bib": text}))["7"]) < len(text)


def test_exports_are_documents_whatever_their_names():
    files = {
        "query1.ris": RIS.format("a", "Rivers"),
        "all_refs.bib": "@book{b, title={Banks}}",
        "topic models.csv": "Authors,Title,EID\nWang,Heat,c\n",
    }
    collection = read(files)
    assert texts(collection) == {"a": "Rivers", "b": "Banks", "c": "Heat"}
    assert not collection.queries


def test_pubmeds_unmarked_abstracts_are_named():
    with pytest.raises(irgeo.IrgeoError, match="format PubMed"):
        read({"abstracts.txt": "1. J. 2020.\n\nRivers.\n\nPMID: 31\n\n\n2. J. 2021.\n\nBanks.\n\nPMID: 32\n"})


def test_ms_marcos_queries_follow_its_judgments():
    queries = {"queries.dev.tsv": "1\triver\n2\theat\n", "queries.dev.small.tsv": "1\triver\n"}
    assert read(DOCS | queries | {"qrels.dev.small.tsv": "1\t0\t1\t1\n"}).queries == {"1": "river"}


def test_a_split_can_name_one_of_several_collections():
    files = {}
    for name in ("tex", "unix"):
        files[f"{name}/corpus.jsonl"] = json.dumps({"_id": "1", "text": f"{name} river"})
        files[f"{name}/queries.jsonl"] = json.dumps({"_id": "1", "text": name})
        files |= {f"{name}/qrels/{split}.tsv": "query-id\tcorpus-id\tscore\n1\t1\t1\n" for split in ("dev", "test")}
    with pytest.raises(irgeo.IrgeoError, match="--split"):
        read(files)
    collection = read(files, split="unix")
    assert (texts(collection), collection.queries) == ({"1": "unix river"}, {"1": "unix"})


def test_two_corpora_are_not_joined_in_silence():
    files = {f"{name}/corpus.jsonl": json.dumps({"_id": name, "text": "river"}) for name in ("de", "en")}
    assert "Joined 2 corpora" in said(read(files))


def test_queries_with_ids_in_angle_brackets():
    assert read(DOCS | {"topics.txt": "<201>river\n<200>heat\n"}).queries == {"201": "river", "200": "heat"}


def test_a_column_that_texts_cannot_have_is_not_ignored_in_silence():
    assert "no column to choose for text" in said(read({"a.txt": "river", "b.txt": "heat"}, columns={"text": "x"}))


def test_a_tag_around_the_text_is_not_called_left_out():
    story = "<DOC><DOCNO>1</DOCNO><BODY><SLUG>x</SLUG><TEXT>river</TEXT></BODY></DOC>"
    assert read({"apw": story}).parts[0].left_out == ("slug",)
