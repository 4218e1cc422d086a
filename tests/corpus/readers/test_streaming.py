"""A file read a few lines at a time gives what it gives when read whole."""

import json
import os
import pickle

import pandas as pd
import pytest

import irgeo_core as irgeo
from irgeo_core.corpus import indexing, limits
from irgeo_core.corpus.intake import importing
from irgeo_core.corpus.readers import formats
from irgeo_core.corpus.storage import packed, store
from irgeo_core.support import memory
from tests.corpus.forms import HEADER, delimited, each, json_lines, write

ROWS = [(f"d{n * 7 % 61}", f"Café {n}", f'wing, "lift"{n % 5}\n' * (n % 4) + f"moon{n % 9} a sea") for n in range(60)]
FLAT = [(key, title, " ".join(text.split())) for key, title, text in ROWS]
TREC = "<DOC>\n<!-- <DOC>\n\n -->\n<DOCNO>{}</DOCNO>\n<TITLE>{}</TITLE>\n<TEXT><![CDATA[{}\n</DOC>]]></TEXT>\n</DOC>\n"
XML = '<x\n id="{}">\n<title>{}</title>\n<text>{}</text></x>'
LATE_TITLES = [{"id": key, "text": text} for key, _, text in ROWS] + [{"title": "Late", "x": 1, "text": "a", "id": "z"}]
FILES = {
    "a.csv": delimited([HEADER, *ROWS, HEADER, ROWS[0]]),
    "headless.csv": delimited(ROWS, ";"),
    "windows.csv": delimited([HEADER, *ROWS]).replace("sea", "sea\x01").encode("cp1252"),
    "wide.csv": delimited([HEADER, *ROWS]).encode("utf-16"),
    "a.tsv": each("{}\t{}\t{}\r\n", FLAT),
    "a.jsonl": json_lines(HEADER, ROWS),
    "late.jsonl": "".join(json.dumps(row) + "\n" for row in LATE_TITLES),
    "a.json": json.dumps([dict(zip(HEADER, row, strict=True)) for row in ROWS], indent=1),
    "a.sgml": each(TREC, ROWS),
    "a.ris": each("TY  - JOUR\nID  - {}\nTI  - {}\nAB  - {}\nER  - \n", ROWS) + "TY  - BOOK\nDO  - z\nN2  - late\n",
    "a.xml": "<r>" + each(XML, ROWS) + "<x id='z'><abstract>late</abstract></x></r>",
    "a.parquet": pd.DataFrame(ROWS * 3, columns=HEADER).to_parquet(),
}


def outcome(path, home, monkeypatch):
    monkeypatch.setenv("IRGEO_HOME", str(home))
    try:
        read = irgeo.load(path)
    except irgeo.IrgeoError as error:
        return str(error)
    places = {docno: read.position(docno) for docno in read.docnos}, dict(read.index.term_ids)
    assert "absent" not in read.positions
    return list(read.documents), read.index.fingerprint, read.index.words, places, sorted(read.warnings)


def shrink(monkeypatch, size):
    monkeypatch.setattr(limits, "PIECE_BYTES", size)
    monkeypatch.setattr(indexing, "_BLOCK", size)
    for module, name in ((packed, "_HASHED"), (packed, "_IN_MEMORY"), (formats, "_PARQUET_ROWS")):
        monkeypatch.setattr(module, name, 5)


@pytest.mark.parametrize("name", FILES)
def test_pieces_give_what_the_whole_gives(tmp_path, monkeypatch, name):
    path = write(tmp_path, {name: FILES[name]}) / name
    whole = outcome(path, tmp_path / "whole", monkeypatch)
    assert len(whole[0]) in (60, 61)
    for size in (170, 333):
        shrink(monkeypatch, size)
        assert outcome(path, tmp_path / str(size), monkeypatch) == whole


@pytest.mark.parametrize(
    ("name", "fault"),
    [("a.csv", 'z,"open\n\n'), ("a.tsv", "z\n"), ("a.jsonl", "{oops\n"), ("a.sgml", "\n<DOC>\n"), ("a.sgml", "</DOC>")],
)
def test_a_late_fault_has_its_own_line(tmp_path, monkeypatch, name, fault):
    path = write(tmp_path, {name: FILES[name] + fault}) / name
    shrink(monkeypatch, 200)
    line = FILES[name].count("\n") + 1 + fault.startswith("\n")
    assert f"line {line}:" in outcome(path, tmp_path / "home", monkeypatch)


def test_a_large_file_is_not_read_again_until_it_changes(tmp_path, monkeypatch):
    monkeypatch.setattr(importing, "LARGE_BYTES", 1)
    monkeypatch.setattr(store, "LARGE_BYTES", 1)
    path = write(tmp_path, {"a.csv": FILES["a.csv"]}) / "a.csv"
    first = outcome(path, tmp_path / "home", monkeypatch)
    with monkeypatch.context() as patch:
        patch.setattr(store, "_checksum", None)
        patch.setattr(importing.hashlib, "file_digest", None)
        assert outcome(path, tmp_path / "home", monkeypatch) == first
    status = path.stat()
    path.write_bytes(path.read_bytes().replace(b"wing", b"wind"))
    os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert "wind" in outcome(path, tmp_path / "home", monkeypatch)[2]


def test_what_would_not_fit_is_refused_with_the_estimate(tmp_path, monkeypatch):
    monkeypatch.setattr(memory, "_UNASKED", 0)
    monkeypatch.setattr(memory, "free_memory", lambda: 100)
    with pytest.raises(irgeo.IrgeoError, match=r"Indexing a\.csv would take about .* GB"):
        irgeo.load(write(tmp_path, {"a.csv": "id,text\n1,a text too long for a hundred bytes"}) / "a.csv")


def test_a_mapped_collection_travels_to_another_process(teaching):
    assert list(pickle.loads(pickle.dumps(teaching)).documents) == list(teaching.documents)
