"""What a student or a librarian has."""

import gzip
import http.server
import threading
import zlib

import ncompress
import pandas as pd
import pytest

import irgeo_core as irgeo
from irgeo_core import IrgeoError
from irgeo_core.corpus import limits
from tests.corpus.exports import EXPORTS, LOCK, PAPERS, TEXTS, pdf, word
from tests.corpus.forms import write
from tests.corpus.helpers import read, said, texts

POINTER = "version https://git-lfs.github.com/spec/v1\noid sha256:ab\nsize 5\n"


@pytest.mark.parametrize("form", EXPORTS)
def test_every_export_gives_the_three_papers(form):
    assert texts(read(EXPORTS[form])) == dict(zip((paper[0] for paper in PAPERS), TEXTS, strict=True))


def test_an_export_without_abstracts_has_titles_alone():
    springer = (
        "Item Title,Publication Title,Item DOI,Authors\nOtters,The Long Journal of Many Words Indeed,10.1/a,Doe\n"
    )
    scopus = "Title,Abstract,EID\nHerons,[No abstract available],2-s2\n"
    collection = read({"a.csv": springer, "b.csv": scopus})
    assert texts(collection) == {"10.1/a": "Otters", "2-s2": "Herons"}
    assert said(collection).count("1 document has a title alone") == 2


def test_an_exports_missing_and_shared_ids_lose_no_record():
    bibtex = "@book{Wang20,title={Otters}}@book{Wang20,title={Herons}}@book{,title={Tides}}\n@book{x,title={{open}\n"
    collection = read({"a.bib": bibtex, "b.ris": "TY  - JOUR\nTI  - Wings\n"})
    assert texts(collection) == {"Wang20": "Otters", "Wang20#2": "Herons", "1": "Tides", "2": "Wings"}
    for words in ("2 records have no citation key", "left out 1 entry", "may be cut short"):
        assert words in said(collection)


def test_tables_without_ids_are_numbered_on():
    files = {f"{n}.csv": f"Title,Abstract\nOtter{n},river\nHeron{n},fish\n" for n in (1, 2)}
    assert read(files).docnos == ["1", "2", "3", "4"]


@pytest.mark.parametrize(
    ("form", "columns", "docno", "text"),
    [
        ("medline", {"text": "MH+FAU", "title": "none"}, "101", "Humans Doe, J"),
        ("bibtex", {"id": "none", "text": "journal"}, "1", "Otters & herons J Test"),
        ("pubmed xml", {"text": "AuthorList"}, "101", "Otters & herons Doe"),
        ("ohsumed", {"id": "I", "text": ".M"}, "5101", "Otters & herons Rivers."),
        ("wall street journal", {"text": "DD"}, "101", "Otters & herons 1/1/91"),
        ("endnote xml", {"record": "titles", "text": "secondary-title"}, "1", "Otters & herons J"),
    ],
)
def test_fields_can_be_named_in_every_format(form, columns, docno, text):
    assert texts(read(EXPORTS[form], columns=columns))[docno] == text
    with pytest.raises(IrgeoError, match=r"(?i)there is no .*absent"):
        read(EXPORTS[form], columns={"text": "absent"})


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.tsv", '1\t"A river\n2\tA bank\n3\tA wing of 12"\n4\tA fish\t\n'),
        ("a.tsv", 'id\ttext\n1\t"A river\n2\tA bank\t\n3\tA wing of 12"\n4\t"A\nfish"\n'),
        ("a.csv", 'id,text\n1,"A river\n2,A bank\n3,A wing of 12"\n4,A fish\n'),
    ],
)
def test_a_stray_quote_swallows_no_row(name, content):
    collection = read({name: content})
    assert texts(collection) == {"1": '"A river', "2": "A bank", "3": 'A wing of 12"', "4": "A fish"}
    assert "stray quotes" in said(collection)


def test_inner_quotes_that_are_not_doubled():
    rows = 'title,text\n"Say "hi", world","a river"\n""Thin"","a "wing""\n"x","one,\ntwo, three"\n'
    assert list(texts(read({"a.csv": rows})).values()) == [
        'Say "hi", world a river',
        '"Thin" a "wing"',
        "x one, two, three",
    ]


def test_scans_and_locked_files_are_named_and_counted():
    locked_word = b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le")
    files = {"a.pdf": pdf("river", ""), "b.pdf": pdf(""), "c.pdf": pdf(""), "d.pdf": pdf("bank", trailer=LOCK)}
    collection = read(files | {"e.pdf": "%PDF-1.4", "f.docx": locked_word, "g.doc": b"\xd0\xcf\x11\xe0"})
    assert texts(collection) == {"a": "river"}
    for words in (
        "a.pdf: 1 page has no text",
        "2 PDF files, each of which has no text, like a scan: b.pdf, c.pdf",
        "1 PDF file, which is locked: d.pdf",
        "1 PDF file, which is damaged: e.pdf",
        "1 Word file, which is locked: f.docx",
        "(g.doc): this is an old or locked Office file",
    ):
        assert words in said(collection)
    with pytest.raises(IrgeoError, match=r"(?s)found no documents.*2 PDF files.*OCR"):
        read({"b.pdf": pdf(""), "c.pdf": pdf("")})


@pytest.mark.parametrize("files", [{"a.parquet": POINTER}, {"corpus.jsonl": POINTER, "queries.tsv": "1\triver"}])
def test_a_git_lfs_pointer_is_named(files):
    with pytest.raises(IrgeoError, match=r"Git LFS pointer.*git lfs pull"):
        read(files)


def test_xml_expands_no_entity_and_fetches_nothing(tmp_path):
    asked = []

    class Listener(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    secret = write(tmp_path, {"secret": "password"}) / "secret"
    with http.server.HTTPServer(("127.0.0.1", 0), Listener) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        own = f"http://127.0.0.1:{server.server_port}"
        entities = f'<!ENTITY aa "<p>laugh</p>"><!ENTITY bb "&aa;&aa;"><!ENTITY cc SYSTEM "{secret.as_uri()}">'
        prologue, text = (
            f'<!DOCTYPE r SYSTEM "{own}/a.dtd" [{entities}<!ENTITY far SYSTEM "{own}">]>',
            "fox &bb;&cc;&far;",
        )
        for name, body in (("a.xml", "<r><x><text>{}</text></x><x/></r>"), ("a.sgml", "<doc id='1'>{}</doc>")):
            collection = read({name: prologue + body.format(text)})
            assert collection.documents[0].text == text
            assert "not expanded" in said(collection)
        with pytest.raises(IrgeoError, match="damaged"):
            read({"a.docx": word(f"<w:p><w:t>{text}</w:t></w:p>", prologue)})
        server.shutdown()
    assert not asked


BOMBS = {
    "a.Z": lambda: ncompress.compress(b" " * 3_000_000),
    "a.pdf": lambda: pdf("", stream=zlib.compress(b" " * 3_000_000)),
    "a.docx": lambda: word(" " * 3_000_000),
    "a.ris.gz": lambda: gzip.compress(b" " * 3_000_000),
    "a.xml": lambda: "<a>" * 5000,
    "a.html": lambda: "<div>" * 5000,
    "b.docx": lambda: word("<w:p>" * 5000 + "</w:p>" * 5000),
    "b.xml": lambda: "<r>" + "".join(f"<x><f{n}>fox</f{n}></x>" for n in range(2000)),
    "a.bib": lambda: "@book{a,title={" + "fox " * 30_000 + "}}",
    "b.pdf": lambda: pdf(*"abc"),
}


@pytest.mark.parametrize("name", BOMBS)
def test_the_limits_hold_for_every_reader(monkeypatch, name):
    for limit, value in {
        "SMALL_BYTES": 2**20,
        "UNPACKED_RATIO": 9,
        "DOCUMENT_CHARACTERS": 10**5,
        "PDF_PAGES": 2,
    }.items():
        monkeypatch.setattr(limits, limit, value)
    with pytest.raises(IrgeoError, match=r"limit of|nest more than"):
        read({name: BOMBS[name]()})


def test_missing_values_are_empty_documents():
    for missing in (float("nan"), None, pd.NA):
        assert texts(irgeo.load(["river", missing, "bank"])) == {"1": "river", "2": "", "3": "bank"}


def test_pandas_index_is_the_ids_unless_it_only_counts():
    frame = pd.DataFrame({"text": ["river", "bank", "wing"]})
    assert "from 1, though pandas counts them from 0" in said(irgeo.load(frame))
    assert irgeo.load(frame[1:]).docnos == ["1", "2"]
    assert texts(irgeo.load(frame.set_axis(list("abc")).assign(by=list("xyz"))))["b"] == "bank"
    assert texts(irgeo.load(pd.Series(["river", "bank"], ["a", "b"], name="body"))) == {"a": "river", "b": "bank"}
    assert irgeo.load(frame.assign(docno=list("xyz"))[::-1]).docnos == ["z", "y", "x"]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ([["river", "bank", "flood"], ["money", "bank", "loan"]], {"1": "river bank flood", "2": "money bank loan"}),
        (
            [["river", "bank"], [], ["heat", "new york", "wing"]],
            {"1": "river bank", "2": "", "3": "heat new york wing"},
        ),
        ({"a": ["river", "bank"], "b": ["money"]}, {"a": "river bank", "b": "money"}),
        ([["d1", "river"], ["d2", "bank"]], {"d1": "river", "d2": "bank"}),
        ([("a", "river bank"), ("b", "money")], {"a": "river bank", "b": "money"}),
    ],
)
def test_lists_of_tokens_are_whole_texts_and_rows_are_rows(source, expected):
    assert texts(irgeo.load(source)) == expected


def test_stop_words_follow_the_stemmer():
    french = ["Le prix de l'or monte", "Le but du match est à nous"]
    assert set(irgeo.load(french, stemmer="french").index.words) == {"prix", "or", "monte", "but", "match"}
    assert "or" not in irgeo.load(french, stemmer="french", stopwords="english").index.words
    assert "le" not in irgeo.load(french, stopwords="french").index.words
    assert irgeo.load(["talo ja koira"], stemmer="finnish").index.words == ["koira", "talo"]
    assert "no stop list for esperanto" in said(irgeo.load(["the hundo"], stemmer="esperanto"))
