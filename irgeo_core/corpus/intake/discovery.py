"""Tell documents, queries, judgments and runs apart, by content first and then by name."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from irgeo_core.corpus.files import File
from irgeo_core.corpus.readers import formats
from irgeo_core.corpus.readers.columns import NAMES, Named, find, plain
from irgeo_core.corpus.readers.formats import Input
from irgeo_core.corpus.readers.text import numbered_lines
from irgeo_core.support.errors import IrgeoError, counted, sample

ROLES = ("documents", "queries", "judgments", "run", "unused")
_HINTS = {
    "judgments": re.compile(r"qrel|(?<![a-z])(rels?|rlv|judge?ments?|relevance)(?![a-z])"),
    "queries": re.compile(r"(?<![a-z])(qry|que|quer(y|ies)|topics?|questions?)(?![a-z])"),
    "run": re.compile(r"(?<![a-z])(runs?|results?|res)(?![a-z])"),
    "documents": re.compile(r"(?<![a-z])(corpus|docs?|documents?|collection|passages|all)(?![a-z])"),
}
_ABOUT = re.compile(r"(?i)(^|\.)(readme|licen[cs]e|copying|sha256sums|stop_?words|dataset_info)(\.|$)")
_TEXT_ENDINGS = (".txt", ".md", ".markdown", ".text")
_NUMBER = r"[-+]?[0-9.]+([eE][-+]?[0-9]+)?"
# Without TREC's second column, only a digit in the document's id tells a judgment from a short text.
_JUDGMENT = r"\S+ ((Q0|0) \S+|\S*[0-9]\S*) -?[0-9](\.0*)?( 0[.0]*)?"


@dataclass
class Inputs:
    documents: list[Input] = field(default_factory=list)
    texts: list[File] = field(default_factory=list)
    """Files that are one document each."""
    queries: Input | None = None
    qrels: Input | None = None
    runs: list[File] = field(default_factory=list)


def _hint(file: File) -> str | None:
    """What the file's name says, or else its folder's."""
    names = (file.path.name.lower(), file.path.parent.name.lower())
    return next((role for name in names for role, hint in _HINTS.items() if hint.search(name)), None)


def _first_rows(file: File, kind: str) -> list[list[str]]:
    if kind in ("xlsx", "Parquet"):
        table = next(formats.tables(file, []))
        return [table.header or [], *([cell or "" for cell in row] for _, row in table.rows[:30])]
    text = formats.head(file)
    if kind == "JSON":
        return [list(dict.fromkeys(re.findall(r'"([^"\\\n]{1,40})"\s*:', text)[:40]))]
    lines = [line.replace('"', "").strip() for _, line in numbered_lines(text)][:30]
    return [re.split(r"\s*[,;]\s*|\s+", line) for line in lines]


def _role_by_columns(file: File, kind: str, named: Named) -> str | None:
    rows = _first_rows(file, kind)
    for row in rows[:6]:
        found = find(row, ("judged_query", "judged_document", "grade", "rank", "text"), named)
        if len(row) < 12 and {"judged_query", "judged_document"} <= found.keys() and "text" not in found:
            return "run" if "rank" in found or _hint(file) == "run" else "judgments"
    body = [] if kind == "JSON" else [" ".join(row) for row in rows[len(rows) > 1 :]]
    if body and all(re.fullmatch(rf"\S+ (Q0|q0|0) \S+ [0-9]+ {_NUMBER}( .*)?", row) for row in body):
        return "run"
    if body and all(re.fullmatch(_JUDGMENT, row) for row in body):
        return "judgments"
    header = {plain(name) for name in rows[0]} if rows and kind != "text" and len(rows[0]) < 12 else set()
    is_queries = header & {"qid", "queryid", "query", "topicid"} and not header & set(NAMES["judged_document"])
    return "queries" if is_queries and _hint(file) != "documents" else None


def _role(file: File, named: Named) -> str:
    """One of ROLES, or `text` for what may be one document."""
    kind, hint = formats.format_of(file), _hint(file)
    if kind == "binary" or _ABOUT.search(file.path.name):
        return "unused"
    if kind in ("TREC documents", "Reuters SGML", "TREC topics"):
        return "queries" if kind == "TREC topics" else "documents"
    if file.path.name.upper() in ("LISARJ.NUM", "LISA.REL"):
        return "judgments" if file.path.suffix.upper() == ".NUM" else "unused"
    if kind == "CF":
        return "queries" if formats.head(file).lstrip().startswith("QN") else "documents"
    if kind == "TIME":
        return "queries" if "*FIND" in formats.head(file)[:100] else "documents"
    if kind in (*formats.TABLES, "text") and (role := _role_by_columns(file, kind, named)):
        return role
    if kind != "text":
        return hint or "documents"
    # Prose is often called "topics.md" or "judgment-day.txt", so here a name must leave no doubt.
    is_prose = file.path.suffix.lower() in _TEXT_ENDINGS
    is_bare = file.path.suffix.lower() == ".txt" and re.fullmatch(
        r"(?i)(.*[._-])?(queries|query|topics|questions|qrels?)([._-](test|dev|train))?", file.path.stem
    )
    if hint in ("queries", "judgments", "run") and (is_bare or not is_prose):
        return hint
    return "text" if is_prose or not file.path.suffix or file.path.suffix[1:].isdigit() else "unused"


def _one(candidates: Sequence[File], role: str, option: str, notes: list[str]) -> File | None:
    """The only candidate, or the current one for testing."""
    current = [file for file in candidates if file.path.suffix.lower() != ".old"] or candidates
    preferred = [file for file in current if re.search(r"(?i)(?<![a-z])test(?![a-z])", file.path.name)] or current
    if len(preferred) > 1:
        names = sample(file.name for file in preferred)
        raise IrgeoError(f"Several files could be the {role}: {names}. Name one with {option}.")
    if others := [file.name for file in candidates if file is not preferred[0]]:
        notes.append(f"Took the {role} from {preferred[0].name}, not from {sample(others)}.")
    return preferred[0] if preferred else None


def _settle_documents(found: dict[str, list[File]], lacks_queries: bool, notes: list[str]) -> None:
    """Choose between structured files and a folder of texts, and find queries that have no telling name."""
    texts, structured = found["text"], found["documents"]
    hinted = [file for file in structured if _HINTS["documents"].search(file.path.name.lower())]
    prose = [file for file in texts if file.path.suffix.lower() in _TEXT_ENDINGS]
    if not structured or (not hinted and len(prose) > max(len(structured), 2)):
        looks_structured = [file for file in structured if file.path.suffix.lower() in _TEXT_ENDINGS]
        found["text"] = sorted((prose or texts) + looks_structured, key=lambda file: file.name)
        kept = {file.name for file in found["text"]}
        found["unused"] += [file for file in texts + structured if file.name not in kept]
        found["documents"] = []
        return
    found["unused"] += found.pop("text")
    if len(structured) == 2 and lacks_queries and found["judgments"] and len(hinted) < 2:
        smaller = min((file for file in structured if file not in hinted), key=lambda file: file.size)
        notes.append(f"Took {smaller.name} as the queries. If it holds documents, name the queries' file.")
        found["queries"], hinted = [smaller], [file for file in structured if file is not smaller]
    found["documents"] = hinted or structured
    found["unused"] += [file for file in structured if file not in found["documents"] + found["queries"]]


def sort_files(
    files: Sequence[File], given: Inputs, roles: Mapping[str, str], named: Named, notes: list[str]
) -> Inputs:
    """The inputs among `files`. What is `given` stands, and so do the `roles` of the files named there."""
    if len(files) == 1 and not roles:
        return Inputs([*files], [], given.queries, given.qrels)
    found: dict[str, list[File]] = defaultdict(list)
    for file in files:
        role = roles.get(file.name) or _role(file, named)
        is_prose = role == "documents" and formats.format_of(file) == "text"
        found["text" if is_prose else role].append(file)
    _settle_documents(found, not given.queries and not found["queries"], notes)
    # Among texts, even a README might have been meant as a document.
    if unused := [file.name for file in found["unused"] if found["text"] or not _ABOUT.search(file.path.name)]:
        notes.append(f"Left out {counted(len(unused), 'file')} of no known role: {sample(unused)}.")
    is_one_text = len(found["text"]) == 1
    return Inputs(
        [*found["documents"], *(found["text"] if is_one_text else ())],
        [] if is_one_text else found["text"],
        given.queries or _one(found["queries"], "queries", "--queries", notes),
        given.qrels or _one(found["judgments"], "judgments", "--qrels", notes),
        found["run"],
    )
