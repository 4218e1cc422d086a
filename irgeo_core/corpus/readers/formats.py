"""Tell a file's format from its content and name, and hand it to its reader."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from irgeo_core.corpus.files import File, is_workbook
from irgeo_core.corpus.readers import binary, classic, judgments, plain, runs, sgml, smart, tabular
from irgeo_core.corpus.readers.columns import Named, find
from irgeo_core.corpus.readers.delimited import delimited
from irgeo_core.corpus.readers.json_text import json_tables
from irgeo_core.corpus.readers.places import Place
from irgeo_core.corpus.readers.tables import Table
from irgeo_core.corpus.readers.text import numbered_lines, peek
from irgeo_core.corpus.records import Document, Qrels, Run, Topic
from irgeo_core.support.errors import IrgeoError

Input = File | Table
"""A Table here is what came as a Python object."""

HEAD_BYTES = 32_768
_PARQUET_ROWS = 8192
TABLES = ("CSV or TSV", "JSON", "xlsx", "Parquet", "Python")
_PATTERNS = {
    "JSON": r"""\A\s*(?:\{\s*["}]|\[\s*(?:[{\["]|\]))""",
    "Reuters SGML": r"\A\s*<(?s:.{0,2000}?)(?<=<)REUTERS\s",
    "TREC documents": rf"(?i)\A\s*<(?s:.{{0,2000}}?)(?<=<)(?:{sgml.DOCUMENT_TAGS})[\s>]",
    "TREC topics": rf"(?i)\A\s*<(?s:.{{0,2000}}?)(?<=<)(?:{sgml.TOPIC_TAGS}|query)[\s>]",
    "SMART": r"(?m)^\.I[ \t]+\S+\s*\n\.[A-Z]\b",
    "TIME": r"\A\s*\*(?:TEXT|FIND)\s",
    "LISA": r"(?m)^Document +[0-9]+ *\n(?s:.*?)^\*{10,} *$|\A\s*[0-9]+ *\n[^#]+# *\n[0-9]+ *\n",
    "CF": r"\A\s*(?:PN [0-9]+ *\nRN [0-9]+|QN [0-9]+ *\nQU )",
    "NPL": r"\A\s*[0-9]+ *\n(?s:.*?)\n */ *(?:\n|\Z)",
}
_DOCUMENT_READERS: dict[str, Callable[[File, list[str]], Iterable[tuple[Place, Document]]]] = {
    "SMART": smart.documents,
    "TREC documents": sgml.documents,
    "Reuters SGML": sgml.reuters,
    "LISA": classic.lisa_documents,
    "CF": classic.cf_documents,
}


def head(file: File) -> str:
    """The first whole lines."""
    data = file.read(HEAD_BYTES)
    text = peek(data, file.encoding)
    return text.rpartition("\n")[0] or text if len(data) == HEAD_BYTES else text


def format_of(source: Input) -> str:
    if isinstance(source, Table):
        return "Python"
    suffix = source.path.suffix.lower()
    if source.read(4) == b"PAR1":
        return "Parquet"
    if is_workbook(source):
        return "xlsx"
    text = head(source)
    if text.count("\0") > 2 or text.startswith(("%PDF", "PK\3\4")):
        return "binary"
    if suffix in (".csv", ".tsv", ".tab"):
        return "CSV or TSV"
    if suffix in (".json", ".jsonl", ".ndjson"):
        return "JSON"
    if found := next((name for name, pattern in _PATTERNS.items() if re.search(pattern, text)), None):
        return found
    lines = [line for _, line in numbered_lines(text)]
    is_tabbed = len({line.strip().count("\t") for line in lines}) == 1 and "\t" in lines[0].strip()
    return "CSV or TSV" if is_tabbed or (len(lines) > 1 and _is_header(lines[0])) else "text"


def _is_header(line: str) -> bool:
    return len(find(re.split("[,;\t]", line), ("id", "query_id", "text", "query", "grade"), {})) > 1


def _is_record(fields: Mapping[str, object]) -> bool:
    keys = [key for key, value in fields.items() if not isinstance(value, list | dict)]
    return bool(find(keys, ("id", "text", "query_id"), {}))


def tables(source: Input, notes: list[str], *, whole: bool = False) -> Iterator[Table]:
    """The rows, a few megabytes at a time where the format allows, unless they are wanted `whole`."""
    if isinstance(source, Table):
        return iter([source])
    kind = format_of(source)
    if kind == "xlsx":
        return iter([binary.workbook(source, notes)])
    if kind == "Parquet":
        return binary.parquet(source, None if whole else _PARQUET_ROWS)
    pieces = iter([(1, source.text(notes))]) if whole else source.pieces(notes)
    return json_tables(source, pieces, _is_record) if kind == "JSON" else delimited(source, pieces)


def table(source: Input, notes: list[str]) -> Table:
    return next(tables(source, notes, whole=True))


def id_table(source: Input, notes: list[str]) -> Table:
    """Judgments or a run, whose columns may be parted by any white space."""
    if isinstance(source, File) and format_of(source) in ("CSV or TSV", "text"):
        rows = [line.strip() for _, line in numbered_lines(head(source))][-5:]
        is_csv = source.path.suffix.lower() == ".csv" or all(len(row.split()) < 3 for row in rows)
        by_commas = is_csv and any(re.search("[,;]", row) for row in rows)
        by_tabs = any(re.fullmatch(r"[^ \t]+(\t[^\t]*){2,}", row) for row in rows)
        if not by_commas and not by_tabs:
            lines = numbered_lines(source.text(notes))
            return Table(source, [(number, [*line.split()]) for number, line in lines if not line.startswith("# ")])
    return table(source, notes)


def _entries(file: File, kind: str, role: str, notes: list[str]) -> Iterable[classic.Entry]:
    readers = {"TIME": classic.time_entries, "NPL": classic.npl_entries, "text": plain.lines}
    if kind not in readers:
        what = "is not text" if kind == "binary" else f"holds {kind}"
        raise IrgeoError(
            f"{file}: this {what}, and cannot be read as {role}. Give text, CSV, JSON, xlsx or TREC files."
        )
    return readers[kind](file, notes)


def documents(source: Input, named: Named, notes: list[str]) -> Iterable[tuple[Place, Document]]:
    kind = format_of(source)
    if isinstance(source, Table) or kind in TABLES:
        return tabular.documents(tables(source, notes), named, notes)
    if kind in _DOCUMENT_READERS:
        return _DOCUMENT_READERS[kind](source, notes)
    return ((place, Document(key, text)) for place, key, text in _entries(source, kind, "documents", notes))


def topics(source: Input, named: Named, notes: list[str]) -> Iterable[tuple[Place, Topic]]:
    kind = format_of(source)
    if isinstance(source, Table) or kind in TABLES:
        return tabular.topics(table(source, notes), named, notes)
    if kind in ("LISA", "CF"):
        return classic.lisa_topics(source, notes) if kind == "LISA" else classic.cf_topics(source, notes)
    if kind in ("SMART", "TREC topics"):
        return smart.topics(source, notes) if kind == "SMART" else sgml.topics(source, notes)
    return ((place, Topic(key, text)) for place, key, text in _entries(source, kind, "queries", notes))


def qrels(source: Input, named: Named, notes: list[str], time_docnos: Sequence[str] = ()) -> Qrels:
    """`time_docnos` are the documents' ids in order, if they came in TIME's format."""
    if isinstance(source, File):
        if source.path.name.upper() == "LISARJ.NUM":
            return classic.lisa_judgments(source, notes)
        if format_of(source) == "NPL":
            return classic.npl_judgments(source, notes)
        rows = [line.split() for _, line in numbered_lines(head(source))]
        is_lists = all(len(row) > 1 and "".join(row).isdigit() and row[1] != "0" for row in rows)
        if time_docnos and is_lists:
            return classic.time_judgments(source, time_docnos, notes)
        if source.path.name.upper() == "TIME.REL":
            raise IrgeoError(f"{source}: these judgments count positions in TIME.ALL. Give the folder of both.")
    return judgments.read(id_table(source, notes), named, notes)


def run(source: Input, named: Named, notes: list[str]) -> tuple[str, Run]:
    return runs.read(id_table(source, notes), named, notes)
