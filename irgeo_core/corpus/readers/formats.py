"""Hand an input to the reader of its format."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from irgeo_core.corpus.files import File
from irgeo_core.corpus.readers import (
    bibtex,
    binary,
    classic,
    judgments,
    pairs,
    plain,
    rich,
    runs,
    sgml,
    smart,
    tabular,
    tagged,
    xml_records,
)
from irgeo_core.corpus.readers.delimited import delimited
from irgeo_core.corpus.readers.detection import UNREADABLE, head, identified
from irgeo_core.corpus.readers.json_text import json_tables
from irgeo_core.corpus.readers.places import Place
from irgeo_core.corpus.readers.reading import Ids, Input, Named, Reading
from irgeo_core.corpus.readers.tables import Table
from irgeo_core.corpus.readers.text import numbered_lines
from irgeo_core.corpus.records import Document, Qrels, Run, Topic
from irgeo_core.support.errors import IrgeoError

_PARQUET_ROWS = 8192
TABLES = ("CSV or TSV", "JSON", "xlsx", "Parquet", "Python")
_RECORD_READERS: dict[str, Callable[[Reading], Iterator[Table]]] = {
    **dict.fromkeys(tagged.FORMATS, tagged.tables),
    **dict.fromkeys(("XML", "PubMed XML"), xml_records.tables),
    "BibTeX": bibtex.tables,
}
_DOCUMENT_READERS: dict[str, Callable[[Reading], Iterable[tuple[Place, Document]]]] = {
    "SMART": smart.documents,
    "TREC documents": sgml.documents,
    "Reuters SGML": sgml.reuters,
    "LISA": classic.lisa_documents,
}
_ENTRY_READERS: dict[str, Callable[[Reading], Iterable[classic.Entry]]] = {
    "TIME": classic.time_entries,
    "NPL": classic.npl_entries,
    "LISA": classic.lisa_entries,
    "text": plain.lines,
    "lines": plain.lines,
}


def begin(source: Input, role: str, named: Named, notes: list[str], ids: Ids | None = None) -> Reading:
    if isinstance(source, Table):
        return Reading(source, role, "Python", named, notes, ids or Ids())
    source = identified(source)
    if source.format in UNREADABLE:
        raise IrgeoError(f"{source}: {UNREADABLE[source.format]}")
    return Reading(source, role, source.format, named, notes, ids or Ids())


def tables(reading: Reading, *, whole: bool = False) -> Iterator[Table]:
    """The rows, a few megabytes at a time where the format allows, unless they are wanted `whole`."""
    if isinstance(reading.source, Table):
        return iter([reading.source])
    if reading.format in _RECORD_READERS:
        return _RECORD_READERS[reading.format](reading)
    if reading.format == "xlsx":
        return iter([binary.workbook(reading)])
    if reading.format == "Parquet":
        return binary.parquet(reading.file, None if whole else _PARQUET_ROWS)
    pieces = iter([(1, reading.text())]) if whole else reading.pieces()
    return json_tables(reading, pieces) if reading.format == "JSON" else delimited(reading, pieces)


def _wrong_role(reading: Reading) -> IrgeoError:
    return IrgeoError(
        f"{reading.source}: this was taken for {reading.format}, which cannot be read as {reading.role}. "
        "Check the file, or name its format: --file-format FILE=FORMAT."
    )


def _entries(reading: Reading) -> Iterable[classic.Entry]:
    if reading.format not in _ENTRY_READERS:
        raise _wrong_role(reading)
    return _ENTRY_READERS[reading.format](reading)


def documents(reading: Reading) -> Iterable[tuple[Place, Document]]:
    if reading.format in TABLES or reading.format in _RECORD_READERS:
        return tabular.documents(reading, tables(reading))
    if reading.format in rich.READERS:
        return plain.files(reading, [reading.file])
    if reading.format in _DOCUMENT_READERS:
        return _DOCUMENT_READERS[reading.format](reading)
    return ((place, Document(key, text)) for place, key, text in _entries(reading))


def topics(reading: Reading) -> Iterable[tuple[Place, Topic]]:
    if reading.format in TABLES or reading.format in _RECORD_READERS:
        found = tabular.topics(reading, tables(reading, whole=True))
        if reading.format == "CF":
            return ((at, replace(topic, judged=judgments.summed_judgments(topic.judged, at))) for at, topic in found)
        return found
    if reading.format in ("SMART", "TREC topics"):
        return smart.topics(reading) if reading.format == "SMART" else sgml.topics(reading)
    if reading.format == "TREC documents":
        tags = {"id": reading.named.get("query_id"), "text": reading.named.get("query")}
        reading.named = {role: tag for role, tag in tags.items() if tag}
        return ((place, Topic(each.docno, " ".join(each.text.split()))) for place, each in sgml.documents(reading))
    return ((place, Topic(key, text)) for place, key, text in _entries(reading))


def _pair_table(reading: Reading) -> Table:
    if reading.format in ("CSV or TSV", "text", "lines"):
        return pairs.text_table(reading)
    if reading.format not in TABLES:
        raise _wrong_role(reading)
    return next(tables(reading, whole=True))


def is_lisas_judgments(file: File) -> bool:
    return file.path.name.upper() == "LISARJ.NUM" or bool(re.match(r"\s*Query +[0-9]+ *\n[0-9]+ Relevant", head(file)))


def _holds_lists(reading: Reading) -> bool:
    """Whether the judgments stand inside the queries, as in CF and CapRetrieval."""
    if reading.format != "JSON":
        return reading.format == "CF"
    return bool(
        re.search(r'"(positives|positive_\w+|relevant_\w+|gold_ids|answer_pids)"\s*:\s*[\[{]', head(reading.file))
    )


def read_qrels(reading: Reading, time_docnos: Sequence[str] = ()) -> Qrels:
    """`time_docnos` are the documents' ids in order, if they came in TIME's format."""
    if isinstance(file := reading.source, File):
        if reading.format == "NPL":
            return classic.npl_judgments(reading)
        if is_lisas_judgments(file):
            reading.format = "LISA"
            return classic.lisa_judgments(reading)
        if _holds_lists(reading):
            return listed_qrels(topics(reading), reading.notes)
        rows = [line.split() for _, line in numbered_lines(head(file))]
        if time_docnos and all(len(row) > 1 and "".join(row).isdigit() and row[1] != "0" for row in rows):
            return classic.time_judgments(reading, time_docnos)
        if file.path.name.upper() == "TIME.REL":
            raise IrgeoError(f"{file}: these judgments count positions in TIME.ALL. Give the folder of both.")
    return judgments.read(reading, _pair_table(reading))


def listed_qrels(found: Iterable[tuple[Place, Topic]], notes: list[str]) -> Qrels:
    rows = ((place, (topic.qid, *pair)) for place, topic in found for pair in topic.judged if pair[0])
    return judgments.gathered(rows, notes)


def read_run(reading: Reading) -> tuple[str, Run]:
    return runs.read(reading, _pair_table(reading))
