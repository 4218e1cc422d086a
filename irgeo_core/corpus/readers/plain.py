"""Text with no structure: one document a file, or one document or query a line."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from irgeo_core.corpus.files import File, shared_depth
from irgeo_core.corpus.readers.classic import Entry
from irgeo_core.corpus.readers.places import Place
from irgeo_core.corpus.readers.text import numbered_lines
from irgeo_core.corpus.records import Document

_FRONT_MATTER = re.compile(r"\A---\n(.{0,5000}?)\n---\n", re.DOTALL)


def lines(file: File, notes: list[str]) -> Iterator[Entry]:
    """Lines are numbered from 1, unless each starts with a number of its own, like `7: heat flow`."""
    found = list(numbered_lines(file.text(notes)))
    own = [match for _, line in found if (match := re.fullmatch(r"\s*([A-Za-z]?[0-9]+)[:.)]?\s+(\S.*)", line))]
    if len(own) == len(found) == len({match[1] for match in own}) > 1:
        notes.append(f"{file.name}: read each line as an id and a text.")
        return (
            (Place(file, number), match[1], match[2].strip()) for (number, _), match in zip(found, own, strict=True)
        )
    notes.append(f"{file.name}: read each line as one text, numbered from 1.")
    return ((Place(file, number), str(n), line.strip()) for n, (number, line) in enumerate(found, 1))


def _document(file: File, docno: str, notes: list[str]) -> Document:
    text = file.text(notes).strip()
    if front := _FRONT_MATTER.match(text):
        title = "".join(re.findall(r"(?m)^title: *(.*)", front[1])[:1]).strip(" \"'")
        return Document(docno, f"{title}\n{text[front.end() :].strip()}".strip(), title)
    heading = re.match(r"#+ +(.*)", text) or re.match(r"(.{1,120})\n\s*\n", text)
    return Document(docno, text, heading[1].strip() if heading else "")


def files(texts: Sequence[File], notes: list[str]) -> Iterator[tuple[Place, Document]]:
    """A document's id is its path from the texts' shared folder, without the ending. Its sub-folder is its category."""
    shared = shared_depth(texts)
    paths = [file.path.parts[shared:] for file in texts]
    stems = [re.sub(r"(?i)\.(txt|md|markdown|text)$", "", "/".join(path)) for path in paths]
    uses = Counter(stems)
    for file, path, stem in zip(texts, paths, stems, strict=True):
        document = _document(file, stem if uses[stem] == 1 else "/".join(path), notes)
        yield Place(file, 1), replace(document, categories=path[-2:-1])
