"""What one file holds, by its content first and then by its name: documents, queries, judgments or a run."""

import json
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from statistics import median
from typing import NamedTuple

from irgeo_core.corpus import limits
from irgeo_core.corpus.files import File
from irgeo_core.corpus.readers import formats, pairs, plain, rich
from irgeo_core.corpus.readers.columns import find
from irgeo_core.corpus.readers.detection import LFS_POINTER, UNREADABLE, head
from irgeo_core.corpus.readers.names import NAMES, export_of
from irgeo_core.corpus.readers.names import plain as plain_name
from irgeo_core.corpus.readers.reading import Named
from irgeo_core.corpus.readers.text import numbered_lines
from irgeo_core.support.errors import IrgeoError

HINTS = {
    "judgments": re.compile(r"qrel|(?<![a-z])(p?rels?|rlv|judge?ments?|relevance|lisarj)(?![a-z])"),
    "queries": re.compile(r"(?<![a-z])(qry|que|(cf)?quer(y|ies)|topics?|questions?)(?![a-z])"),
    "run": re.compile(r"(?<![a-z])(runs?|results?|res|rankings?)(?![a-z])"),
    "documents": re.compile(r"(?<![a-z])(corpus|docs?|documents?|collection|passages|candidates|all)(?![a-z])"),
}
ABOUT = re.compile(r"(?i)(^|\.)(readme|licen[cs]e|copying|sha256sums|stop_?words|dataset_(infos?|dict))(\.|$)")
TEXT_ENDINGS = (".txt", ".md", ".markdown", ".text")
NO_ROLE = "it has no known role"
_BESIDE = re.compile(r"(?i)(^|/)(top_ranked|instructions?)/[^/]*\.(parquet|jsonl)$|(^|/)(top1000|(qidpid)?triples)\.")
_DATA_ENDINGS = re.compile(r"(?i)\.(csv|tsv|jsonl?|parquet|xlsx|xml|txt|gz|bz2|xz|zip|tar|tgz)$")
_BARE = re.compile(r"(?i)(.*[._-])?(queries|query|topics|questions|qrels?)([._-](test|dev|train))?")
# Without TREC's second column, only a digit in the document's id tells a judgment from a short text.
_JUDGMENT = re.compile(rf"\S+ ((Q0|0) \S+|(?=\S*[0-9])\S++) {pairs.GRADE}( 0[.0]*)?")
_RUN = re.compile(rf"\S+ (Q0|q0|0) \S+ [0-9]+ {pairs.NUMBER}( .*)?")
_REFERENCES = ("RIS", "MEDLINE", "PubMed XML", "Web of Science", "EndNote", "BibTeX")
_SAMPLE_ROWS = 200

Rows = list[list[str]]


class Guess(NamedTuple):
    role: str
    """One of discovery's ROLES, or `text` for what may be one document."""
    evidence: str
    is_weak: bool = False


def hint_of(name: str) -> str | None:
    return next((role for role, hint in HINTS.items() if hint.search(name.lower())), None)


def _hint(file: File) -> str | None:
    """What the file's name says, or else its folder's. Texts are often sorted into folders like `topic1`."""
    folder = file.path.parent.name
    if file.format == "text" and folder.lower() not in ("queries", "qrels", "runs"):
        return hint_of(file.path.name)
    return hint_of(file.path.name) or hint_of(folder)


def _table_rows(file: File) -> Rows:
    table = next(formats.tables(formats.begin(file, "", {}, [])))
    header = [table.header] if table.header else []
    return header + [[cell or "" for cell in row] for _, row in table.rows[:_SAMPLE_ROWS]]


def first_rows(file: File) -> Rows:
    """The header, if there is one, and some rows. This is a glance: what is damaged is left for its reader to name."""
    with suppress(IrgeoError):
        if file.format in ("xlsx", "Parquet"):
            return _table_rows(file)
        if file.format == "JSON":
            opening = "\n".join(head(file).split("\n", _SAMPLE_ROWS)[:_SAMPLE_ROWS])
            with suppress(ValueError, RecursionError):
                json.loads(opening.partition("\n")[0])  # so it is JSON Lines, of which the head will do
                return _table_rows(replace(file, content=opening.encode("utf-8", "replace"), encoding=None))
            if file.size < limits.PIECE_BYTES:
                return _table_rows(file)
    text = head(file)
    if file.format == "JSON":
        return [list(dict.fromkeys(re.findall(r'"([^"\\\n]{1,40})"\s*:', text)[:40]))]
    lines = [" ".join(line.replace('"', "").split()) for _, line in numbered_lines(text) if not line.startswith("#")]
    has_decimal_commas = bool(lines) and _RUN.fullmatch(lines[-1])
    separator = " " if has_decimal_commas else r" ?[,;] ?| "
    return [re.split(separator, line) for line in lines[:_SAMPLE_ROWS]]


def has_prose(file: File) -> bool:
    """Whether a table has a column of text, and is not only ids, labels and numbers."""
    if file.format not in formats.TABLES:
        return True
    if file.format == "CSV or TSV":
        rows = [re.split(r'"?[,;\t|]"?', line) for _, line in numbered_lines(head(file))]
    else:
        rows = first_rows(file)
    has_name = any(find(row, ["text"], {}) or export_of(row) for row in rows[:6])
    return has_name or any(len(cell.split()) > 3 or not cell.isascii() for row in rows for cell in row) or len(rows) < 2


def is_references(file: File) -> bool:
    """Whether it is a database's export. People name those after their search, so the name tells no role."""
    if file.format not in ("CSV or TSV", "xlsx"):
        return file.format in _REFERENCES
    if file.format == "xlsx":
        return any(map(export_of, first_rows(file)[:1]))
    return export_of(re.split("[,;\t]", head(file).partition("\n")[0])) is not None


def is_surely_documents(file: File) -> bool:
    """Whether it holds several texts. A site's sitemap.xml and package.json only might be."""
    if file.format == "JSON":
        return any(find(row, ["text", "title"], {}) for row in first_rows(file)[:1]) and len(first_rows(file)) != 2
    return file.format != "XML"


def lists_files(table: File, texts: Sequence[File]) -> bool:
    """Whether a table describes these files, with a row for each, and does not hold their text itself."""
    rows = first_rows(table) if table.format in formats.TABLES else []
    if not rows or any(find(row, ["text"], {}) or export_of(row) for row in rows[:6]):
        return False
    names = {name for file in texts for name in (file.name, file.path.name, file.path.stem)}
    return sum(any(cell in names for cell in row) for row in rows) > len(rows) / 2


def has_ids_on_every_line(file: File) -> list[str]:
    """The ids, or nothing."""
    found = plain.own_ids([line for _, line in numbered_lines(head(file))])
    return [pair[0] for pair in found if pair] if all(found) else []


def _run_or_judgments(groups: list[list[float]], hint: str | None) -> Guess:
    """Of rows that have a query, a document and one number, which is in `groups` by query."""
    longest = max(map(len, groups), default=0)
    has_repeats = any(len(set(group)) < len(group) for group in groups)
    if hint == "judgments":
        return Guess("judgments", "its name says so, and each row has a query and a document")
    if hint == "run":
        return Guess("run", "its name says so, and each row has a query and a document")
    if pairs.are_scores(groups):
        return Guess("run", "its numbers are scores, and not whole grades")
    if longest > 1 and pairs.are_ranks(groups) and (longest > 2 or groups[0][0] == 1):
        return Guess("run", "each query's numbers count up like ranks", is_weak=longest < 10)
    if longest >= 10 and not has_repeats:
        return Guess("run", "no query has the same number twice", is_weak=True)
    return Guess("judgments", "each row has a query, a document and a grade")


def _by_header(rows: Rows, hint: str | None, named: Named) -> Guess | None:
    for at, row in enumerate(rows[:6]):
        found = find(row, ("judged_query", "judged_document", "grade", "rank", "text"), named) if len(row) < 12 else {}
        if {"judged_query", "judged_document"} <= found.keys() and "text" not in found:
            if "rank" in found and hint != "judgments":
                return Guess("run", "its header names a query, a document and a rank")
            (query,), (grade,) = found["judged_query"][:1], found.get("grade", (len(row),))[:1]
            numbers = pairs.by_query(
                (each[query], each[grade]) for each in rows[at + 1 :] if len(each) > max(grade, query)
            )
            is_score = grade < len(row) and plain_name(row[grade]) == "score"
            return _run_or_judgments(numbers if is_score else [], hint)
    return None


def _by_rows(rows: Rows, hint: str | None) -> Guess | None:
    body = rows[1:] or rows  # the first may be a title
    lines = [" ".join(row) for row in body]
    if not lines:
        return None
    if all(map(_RUN.fullmatch, lines)):
        return Guess("run", "its rows have TREC's six columns")
    is_number = re.compile(pairs.NUMBER).fullmatch
    has_ids = hint in ("run", "judgments") or all(re.search("[0-9]", "".join(row[1:2])) for row in body)
    if has_ids and all(len(row) in (3, 4) and all(map(is_number, row[2:])) for row in body):
        whole = [row for row in rows if len(row) == len(body[0]) and is_number(row[2])]
        groups = pairs.by_query((row[0], row[2]) for row in whole)
        is_trec = all(row[1] in ("0", "Q0") for row in body)
        is_ranked = len(body[0]) == 3 or (not is_trec and pairs.are_ranks(groups) and groups[0][0] == 1)
        is_plausible = hint in ("run", "judgments") or len(groups) < len(whole) or all(map(_JUDGMENT.fullmatch, lines))
        if is_ranked and is_plausible:
            return _run_or_judgments(groups, hint)
    if all(map(_JUDGMENT.fullmatch, lines)):
        return Guess("judgments", "each row has a query, a document and a grade")
    if hint == "judgments" and all(len(row) >= 2 and sum(cell.isalpha() for cell in row) < 2 for row in body):
        return Guess("judgments", "its name says so, and its rows hold ids")
    return None


def _may_hold_rows(text: str) -> bool:
    """A quick look, for folders of many texts: the last line of judgments or a run is short and has a number."""
    last = text.rstrip().rpartition("\n")[2]
    return last.startswith("#") or (len(last.split()) < 12 and bool(re.search("[0-9]|(?i:true|false|yes|no)$", last)))


def _by_content(file: File, hint: str | None, named: Named) -> Guess | None:
    if file.format == "text" and not hint and not _may_hold_rows(head(file)):
        return None
    rows = first_rows(file)
    if guess := _by_header(rows, hint, named) or (None if file.format == "JSON" else _by_rows(rows, hint)):
        return guess
    header = set(map(plain_name, rows[0])) if rows and file.format != "text" and len(rows[0]) < 12 else set()
    names_queries = header & {"qid", "queryid", "query", "topicid"} and not header & set(NAMES["judged_document"])
    return Guess("queries", "its header names a query") if names_queries and hint != "documents" else None


def _of_text(file: File, hint: str | None) -> Guess:
    """Prose is often called "topics.md" or "judgment-day.txt", so here a name must leave no doubt."""
    ending = file.path.suffix.lower()
    is_prose, is_bare = ending in TEXT_ENDINGS, ending in ("", ".txt") and _BARE.fullmatch(file.path.stem)
    if hint in ("judgments", "run") and not is_bare and not is_prose:
        words = [sum(word.isalpha() for word in line.split()) for _, line in numbered_lines(head(file))]
        is_prose = median(words or [0]) > 3
    if hint in ("queries", "judgments", "run") and (is_bare or not is_prose):
        return Guess(hint, "its name says so")
    if hint == "queries" and ending == ".txt" and len(has_ids_on_every_line(file)) > 1:
        return Guess("queries if judged", "its name says so, and each line starts with an id")
    if is_prose or not ending or ending[1:].isdigit():
        return Guess("text", "it is plain text")
    return Guess("unused", NO_ROLE)


def guess_role(file: File, named: Named) -> Guess:
    """`file` has its format."""
    kind, hint = file.format, _hint(file)
    if ABOUT.search(file.path.name):
        return Guess("unused", "it is about the collection")
    if kind == LFS_POINTER and _DATA_ENDINGS.search(file.name):
        return Guess(hint or "documents", "its name says so")  # its reader will say what it is
    if kind in UNREADABLE:
        return Guess("unused", NO_ROLE if kind == "binary" else UNREADABLE[kind])
    if _BESIDE.search(file.name):
        return Guess("unused", "it is for training or reranking")
    if kind in rich.READERS:
        return Guess("text", "it is one document")
    if kind == "TREC topics":
        return Guess("queries", "it holds topics")
    if kind in ("TIME", "CF", "LISA"):
        is_queries = re.match(r"\s*(\*FIND|QN |[0-9]+ *\n)", head(file))
        return Guess("queries" if is_queries else "documents", "its records say so")
    if hint and file.path.stem.lower() not in ("queries", "topics") and is_references(file):
        return Guess("documents", "it is an export of references")
    if kind in (*formats.TABLES, "text") and (guess := _by_content(file, hint, named)):
        return guess
    if kind == "text":
        return (
            Guess("judgments", "it lists relevant documents")
            if hint == "judgments" and formats.is_lisas_judgments(file)
            else _of_text(file, hint)
        )
    if kind not in (*formats.TABLES, "NPL"):  # these hold texts, so only the queries' name can count
        hint = "queries" if hint_of(file.path.name) == "queries" and kind != "Reuters SGML" else None
    elif hint == "run" and has_prose(file):  # a database calls its export "results"
        hint = None
    return Guess(hint, "its name says so") if hint else Guess("documents", "it holds texts")
