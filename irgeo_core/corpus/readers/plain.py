"""Text with no structure: one document a file, or one document or query a line."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from irgeo_core.corpus.files import File, shared_depth
from irgeo_core.corpus.readers import rich
from irgeo_core.corpus.readers.classic import Entry
from irgeo_core.corpus.readers.places import Place
from irgeo_core.corpus.readers.reading import NO_COLUMN, NUMBERED, Reading
from irgeo_core.corpus.readers.text import numbered_lines
from irgeo_core.corpus.records import Document, titled
from irgeo_core.support.errors import counted, sample

_FRONT_MATTER = re.compile(r"\A---\n(.{0,5000}?)\n---\n", re.DOTALL)
_ENDING = re.compile(r"(?i)\.(txt|md|markdown|text|x?html?|pdf|doc[xm]|odt)$")
_LABEL = r"\s*+(?:(?i:query|topic|question) ++(?=[0-9]))?"
_CODE = r"(?=[\w./-]{0,40}?[0-9])[\w./-]{1,60}?"
_FORMS = [
    # 7: heat, Q7||heat, MB07 - heat
    re.compile(rf"{_LABEL}({_CODE})(?:\s*+(?:\|\|?|::?|[;=])|\s++[-–]\s|\t|,(?![0-9]))\s*+(\S.*)"),
    # 7. heat, (7) heat, #7 heat, <7>heat
    re.compile(
        rf"{_LABEL}(?:[#(\[<]|(?=[A-Za-z_-]{{0,20}}[0-9]++[.)]))"
        r"([A-Za-z_-]{0,20}[0-9]++)[.)\]:>]?+(?![0-9])\s*+(\S.*)"
    ),
    # 7 heat
    re.compile(rf"{_LABEL}([A-Za-z_-]{{0,20}}[0-9]++)[:.)]?\s++(\S.*)"),
]
_PRIORITY = re.compile(r"[0-9]:(?=\S)")  # the Million Query track of 2009 has id:priority:query
Pairs = list[tuple[str, str] | None]


def _are_of_one_kind(keys: list[str]) -> bool:
    """Words like `B12` and `COVID-19` begin texts too, so ids must look alike."""
    shapes = {re.sub("[0-9]+", "", key) for key in keys}
    return len(shapes) <= 1 or all(len(shape) < 2 for shape in shapes) or len(set(map(len, keys))) == 1


def own_ids(texts: Sequence[str]) -> Pairs:
    """(id, text) for each line that starts with an id, in the form that most lines have."""
    best: Pairs = [None] * len(texts)
    for form in _FORMS:
        pairs: Pairs = [found and (found[1], found[2].strip()) for found in map(form.fullmatch, texts)]
        keys = [pair[0] for pair in pairs if pair]
        # A mere space shows an id only if it does so on all of several lines.
        is_shown = form is not _FORMS[-1] or len(keys) == len(texts) >= len(set(keys)) > max(len(texts) / 2, 1)
        if is_shown and _are_of_one_kind(keys) and len(keys) > sum(map(bool, best)):
            best = pairs
    if all(pair and _PRIORITY.match(pair[1]) for pair in best):
        return [pair and (pair[0], pair[1][2:]) for pair in best]
    return best


def lines(reading: Reading) -> Iterator[Entry]:
    """Lines are numbered from 1, unless each starts with an id of its own."""
    key = "id" if reading.role == "documents" else "query_id"
    found = list(numbered_lines(reading.text()))
    if found and str(reading.named.get(key, "")).lower() != NO_COLUMN:
        # A heading or comments may stand among lines that have ids.
        kept = [(number, line) for number, line in found if not re.match("#(?![0-9])", line)] or found
        pairs = own_ids([line for _, line in kept])
        if len(kept) > 2 and not pairs[0] and all(rest := own_ids([line for _, line in kept[1:]])):
            kept, pairs = kept[1:], rest
        is_distinct = len({pair[0] for pair in pairs if pair}) == len(pairs)
        if all(pairs) and (is_distinct or reading.role == "queries"):
            reading.fields[key] = "the start of each line"
            reading.note("read each line as an id and a text.")
            if len(kept) < len(found):
                reading.note(f"left out {counted(len(found) - len(kept), 'line')} of headings or comments.")
            return ((reading.place(number), *pair) for (number, _), pair in zip(kept, pairs, strict=True) if pair)
        if reading.role == "queries" and sum(map(bool, pairs)) > max(len(pairs) / 2, 1):
            problem = f"this line has no id, though most have. Give it one, or number the lines: --column {key}=none."
            raise reading.place(kept[pairs.index(None)][0]).error(problem)
    reading.fields[key] = NUMBERED
    reading.guess("read each line as one text, numbered from 1.")
    return ((reading.place(number), reading.ids.number(), line.strip()) for number, line in found)


def document(file: File, docno: str, notes: list[str]) -> Document:
    if file.format in rich.READERS:
        title, text = rich.READERS[file.format](file, notes)
        return titled(docno, title, text) if file.format == "HTML" else Document(docno, text, title)
    text = file.text(notes).strip()
    if front := _FRONT_MATTER.match(text):
        title = "".join(re.findall(r"(?m)^title: *(.*)", front[1])[:1]).strip(" \"'")
        return Document(docno, f"{title}\n{text[front.end() :].strip()}".strip(), title)
    heading = re.match(r"#+ +(.*)", text) or re.match(r"(.{1,120})\n\s*\n", text)
    return Document(docno, text, heading[1].strip() if heading else "")


def _note_unreadable(reading: Reading, unreadable: dict[tuple[str, str, str], list[str]]) -> None:
    for (kind, reason, cure), names in unreadable.items():
        reading.left_out += [f"{name} ({reason})" for name in names]
        each = "which" if len(names) == 1 else "each of which"
        reading.notes.append(
            f"Left out {counted(len(names), f'{kind} file')}, {each} {reason}: {sample(names)}. {cure}"
        )


def files(reading: Reading, texts: Sequence[File]) -> Iterator[tuple[Place, Document]]:
    """A document's id is its path from the texts' shared folder, without the ending. Its sub-folder is its category."""
    shared = shared_depth(texts)
    paths = [file.path.parts[shared:] for file in texts]
    stems = [_ENDING.sub("", "/".join(path)) for path in paths]
    uses, unreadable = Counter(stems), defaultdict(list)
    reading.fields |= {"id": "the file's path", "text": "the whole file"}
    for file, path, stem in zip(texts, paths, stems, strict=True):
        try:
            read = document(file, stem if uses[stem] == 1 else "/".join(path), reading.notes)
        except rich.Unreadable as error:
            if len(texts) == 1:
                raise
            unreadable[file.format, error.reason, error.cure].append(file.name)
        else:
            yield Place(file, 1), replace(read, categories=path[-2:-1])
    _note_unreadable(reading, unreadable)
