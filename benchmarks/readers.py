"""Reading and indexing each format, at a usual size and at ten times that. Needs the Reuters stories as text."""

import csv
import io
import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from html import escape
from itertools import cycle, islice
from pathlib import Path

import irgeo_core as irgeo
from benchmarks.rows import Row, show
from tests.corpus.exports import pdf, word
from tests.corpus.forms import each, write

USUAL = 3000
Papers = Sequence[tuple[str, str, str]]
_LOAD = """
import json, sys, time
from irgeo_core import load
def peak():
    return int(next(line.split()[1] for line in open("/proc/self/status") if line.startswith("VmHWM"))) / 1000
load(["the first load imports the libraries"])
before, start = peak(), time.process_time()
assert len(load(sys.argv[1]).documents) == int(sys.argv[2])
print(json.dumps([time.process_time() - start, peak() - before]))
"""


def _scopus(papers: Papers) -> str:
    csv.writer(text := io.StringIO(), quoting=csv.QUOTE_ALL).writerows([("EID", "Title", "Abstract"), *papers])
    return text.getvalue()


def _one_file(name: str, record: str, root: str = "") -> Callable[[Papers], dict[str, str]]:
    around = (f"<{root}>\n", f"</{root}>") if root else ("", "")
    return lambda papers: {name: each(record, papers, escape if root else str).join(around)}


FORMATS: dict[str, Callable[[Papers], dict]] = {
    "CSV": lambda papers: {"a.csv": _scopus(papers)},
    "RIS": _one_file("a.ris", "TY  - JOUR\nID  - {}\nTI  - {}\nAU  - Doe, J.\nAB  - {}\nER  - \n\n"),
    "MEDLINE": _one_file("a.nbib", "PMID- {}\nTI  - {}\nAU  - Doe J\nAB  - {}\n\n"),
    "Web of Science": _one_file("a.txt", "PT J\nUT {}\nTI {}\nAU Doe, J\nAB {}\nER\n\n"),
    "BibTeX": _one_file("a.bib", "@article{{{},\n title = {{{}}},\n abstract = {{{}}}\n}}\n"),
    "XML": _one_file("a.xml", "<paper><id>{}</id><title>{}</title><abstract>{}</abstract></paper>\n", "papers"),
    "TREC": _one_file("a", "<DOC><DOCNO>{}</DOCNO><HL>{}</HL><TEXT>{}</TEXT></DOC>\n"),
    "HTML": lambda papers: {f"{key}.html": f"<title>{title}</title><p>{text}" for key, title, text in papers},
    "Word": lambda papers: {f"{key}.docx": word(f"<w:p><w:t>{text}</w:t></w:p>") for key, _, text in papers},
    "PDF": lambda papers: {f"{key}.pdf": pdf(text[:100]) for key, _, text in papers},
}


def _papers(count: int) -> Papers:
    stories = [story for story in irgeo.load("reuters21578").documents[:USUAL] if len(story.text) > 200]
    plain = [[" ".join(re.findall(r"[A-Za-z0-9.,]+", text)) for text in (each.title, each.text)] for each in stories]
    return [(str(number), title, text) for number, (title, text) in enumerate(islice(cycle(plain), count), 1)]


def _load(files: dict, count: int) -> list[float]:
    """In a new process: the processor's seconds, and the growth of the peak memory in MB."""
    with tempfile.TemporaryDirectory() as scratch:
        command = [sys.executable, "-c", _LOAD, write(Path(scratch, "files"), files), str(count)]
        return json.loads(subprocess.check_output(command, env=os.environ | {"IRGEO_HOME": f"{scratch}/home"}))


def rows(names: Sequence[str] = ()) -> Iterator[Row]:
    papers = _papers(10 * USUAL)
    for name in names or FORMATS:
        (small, small_peak), (large, peak) = (_load(FORMATS[name](papers[:n]), n) for n in (USUAL, 10 * USUAL))
        note = f"memory grows by {peak:.0f} MB; {small_peak:.0f} MB at {USUAL:,}"
        yield Row(f"{name}, {10 * USUAL:,} documents", f"10 × {USUAL:,}", 10 * small, large, note)


if __name__ == "__main__":
    show(rows(sys.argv[1:]))
