"""Damaged files give a result or irgeo's own error, and any text survives any format."""

import contextlib
import json
from dataclasses import replace
from html import escape

from hypothesis import given, settings
from hypothesis import strategies as st

from irgeo_core import IrgeoError
from irgeo_core.corpus.files import File
from irgeo_core.corpus.readers import formats
from irgeo_core.corpus.readers.detection import FORMATS
from tests.corpus import forms
from tests.corpus.exports import EXPORTS, TOPICS, word
from tests.corpus.forms import CLEAN, DOCUMENT_FORMS, QRELS_FORMS, QUERY_FORMS, RUN_FORMS, each
from tests.corpus.helpers import read

SAMPLES = [
    (name, forms.as_bytes(content))
    for group in (DOCUMENT_FORMS, QUERY_FORMS, QRELS_FORMS, RUN_FORMS, EXPORTS)
    for files in group.values()
    for name, content in files.items()
] + [
    *(("topics.txt", text.encode()) for text in TOPICS.values()),
    ("a.zip", forms.zipped(CLEAN)),
    ("a.tgz", forms.tarred(CLEAN)),
    ("a", b"*TEXT 1\nred\n*STOP"),
    ("a", b"1\nred\n /\n"),
    ("a", b"1\nred #\n2\nblue #\n"),
    ("a", b"QN 1\nQU red\nRD 1 0120 2 2222\n"),
    ("LISARJ.NUM", b" 1 2 1 4\n"),
    ("run.tsv", b"1\t7\t1\n1\t8\t2\n"),
    ("a.sgm", b'<REUTERS NEWID="1"><TOPICS><D>x</D></TOPICS><TEXT><TITLE>red</TITLE></TEXT></REUTERS>'),
]
KINDS = sorted({*FORMATS.values(), "TIME", "NPL", "LISA", "CF", "Reuters SGML"})
READERS = {
    "documents": lambda reading: list(formats.documents(reading)),
    "queries": lambda reading: list(formats.topics(reading)),
    "judgments": lambda reading: formats.read_qrels(reading, ["a", "b"]),
    "run": formats.read_run,
}


@st.composite
def damaged_files(draw):
    """Arbitrary bytes, alone or spliced into a good file so that they reach deep into its reader."""
    name, data = draw(st.sampled_from(SAMPLES))
    noise = st.binary(max_size=40) | st.text('\n\t ,;"<>/{}[]:.01a\\#@-', max_size=8).map(str.encode)
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(data)))
        data = data[:start] + draw(noise) + data[start + draw(st.sampled_from([0, 1, 5, 30, len(data)])) :]
    return name, draw(st.just(data) | st.just(data) | st.binary())


def survives(name, data, kinds):
    for role, reader in READERS.items():
        for kind in ("", *kinds):  # as it is told, and as a user might wrongly name it
            with contextlib.suppress(IrgeoError):
                assert reader(formats.begin(replace(File(name, data), format=kind), role, {}, [])) is not None
    for files in ({name: data}, CLEAN | {name: data}):
        with contextlib.suppress(IrgeoError):
            collection = read(files)
            assert json.dumps(collection.info(), ensure_ascii=False).encode()
            assert collection.index.counts.shape[0] == len(set(collection.docnos))


@settings(max_examples=120)
@given(damaged_files(), st.sets(st.sampled_from(KINDS), min_size=3, max_size=3))
def test_any_bytes_give_a_result_or_irgeos_own_error(case, kinds):
    survives(*case, kinds)


WRITERS = {
    "a.ris": lambda rows: each("TY  - JOUR\nID  - {}\nAB  - {}\nER  - \n", rows),
    "a.nbib": lambda rows: each("PMID- {}\nAB  - {}\n\n", rows),
    "a.ciw": lambda rows: each("PT J\nUT {}\nAB {}\nER\n", rows),
    "a.enw": lambda rows: each("%0 Book\n%M {}\n%X {}\n\n", rows),
    "a.bib": lambda rows: each("@book{{{},abstract={{{}}}}}\n", rows),
    "a.xml": lambda rows: "<r>" + each('<item id="{}"><text>{}</text></item>', rows, escape) + "</r>",
    "a.csv": lambda rows: forms.delimited([("id", "text"), *rows]),
    "a.tsv": lambda rows: forms.delimited([("id", "text"), *rows], "\t"),
    "a.zip": lambda rows: forms.zipped({f"{key}.html": f"<p>{escape(text)}" for key, text in rows}),
    "b.zip": lambda rows: forms.zipped(
        {f"{key}.docx": word(f"<w:p><w:t>{escape(text)}</w:t></w:p>") for key, text in rows}
    ),
}


@settings(max_examples=15)
@given(st.lists(st.lists(st.text("abé数1<>&%,;\"'-@#", min_size=1, max_size=5), max_size=4), min_size=2, max_size=3))
def test_any_text_comes_back_from_any_format(word_lists):
    rows = [(str(number), " ".join(["fox", *words])) for number, words in enumerate(word_lists, 1)]
    for name, written in WRITERS.items():
        assert [(each.docno, each.text) for each in read({name: written(rows)}).documents] == rows, name
