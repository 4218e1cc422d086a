"""Read and index the files of documents in one pass, and keep the result in the store."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, replace
from itertools import zip_longest
from pathlib import Path

from irgeo_core.corpus import limits
from irgeo_core.corpus.analyser import Analyser
from irgeo_core.corpus.files import File
from irgeo_core.corpus.index import Index
from irgeo_core.corpus.indexing import build_index
from irgeo_core.corpus.intake.discovery import Inputs
from irgeo_core.corpus.readers import formats, plain
from irgeo_core.corpus.readers.places import Place, unique
from irgeo_core.corpus.readers.reading import Ids, Input, Named, Reading
from irgeo_core.corpus.records import Document, Part
from irgeo_core.corpus.storage.packed import DocumentPacker, Documents, pack_json, unpack_json
from irgeo_core.corpus.storage.store import LARGE_BYTES, Arrays, is_stored, kept, stored
from irgeo_core.support.errors import IrgeoError, counted
from irgeo_core.support.memory import require_memory

_MEMORY_PER_BYTE = 3  # of input, at the peak of indexing
_READING_RULES = 2  # rises whenever a reader gives other documents or notes for the same file


def _digest(file: File) -> str:
    """The content's SHA-256. A large file is read again only if its size or times have changed."""

    def compute() -> str:
        with file.open() as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()

    if not isinstance(file.content, Path) or file.size < LARGE_BYTES:
        return compute()
    status = file.content.stat()
    key = {"path": str(file.content.resolve()), "status": [status.st_size, status.st_mtime_ns, status.st_ctime_ns]}
    return str(unpack_json(stored("digests", key, lambda: {"digest": pack_json(compute())}, [])["digest"]))


def _content_key(inputs: Inputs) -> str:
    digest = hashlib.sha256()
    for role, sources in (("texts", inputs.texts), ("documents", inputs.documents)):
        for source in sources:
            content = [(source.encoding, _digest(source))] if isinstance(source, File) else source.rows
            for part in (role, source.name, *content):
                digest.update(ascii(part).encode())
    return digest.hexdigest()


def with_evidence(part: Part, source: Input) -> Part:
    """The reader's result, after what told the file's role and format."""
    if not isinstance(source, File):
        return part
    return replace(part, evidence=(*source.evidence, *part.evidence), is_guess=part.is_guess or source.is_guess)


def _texts_as_one(texts: Sequence[File]) -> File:
    kinds = Counter(file.format or "text" for file in texts)
    evidence = f"they are {', '.join(counted(count, f'{kind} file') for kind, count in kinds.items())}"
    return File(counted(len(texts), "file"), b"", evidence=(evidence,))


def _documents(inputs: Inputs, named: Named, parts: list[Part], notes: list[str]) -> Iterator[Document]:
    def checked(reading: Reading, rows: Iterable[tuple[Place, Document]]) -> Iterator[tuple[Place, Document]]:
        found, first = 0, ""
        for place, document in rows:
            if len(document.text) > limits.DOCUMENT_CHARACTERS:
                problem = f"has more than the limit of {limits.DOCUMENT_CHARACTERS:,} characters. Split it."
                raise place.error(f"document {document.docno} {problem}")
            found, first = found + 1, first or f"{document.docno}: {document.text[:2000]}"
            yield place, document
        parts.append(reading.part(found, first))

    def rows() -> Iterator[tuple[Place, Document]]:
        if inputs.texts:
            reading = Reading(_texts_as_one(inputs.texts), "documents", "one text a file", notes=notes)
            if not inputs.documents and (idle := [role for role in ("id", "title", "text") if role in named]):
                reading.note(f"each file is one document, so there is no column to choose for {' and '.join(idle)}.")
            yield from checked(reading, plain.files(reading, inputs.texts))
        ids = Ids()
        for source in inputs.documents:
            reading = formats.begin(source, "documents", named, notes, ids)
            yield from checked(reading, formats.documents(reading))

    return unique(rows(), lambda document: f"document {document.docno}", notes)


@contextmanager
def _gathering(notes: list[str]) -> Iterator[list[str]]:
    """Notes to store with the index. After an error there is no index, so they join the collection's at once."""
    own: list[str] = []
    try:
        yield own
    except IrgeoError:
        notes += own
        raise


def _packed_reading(parts: list[Part], notes: list[str]) -> Arrays:
    return {"reading": pack_json({"parts": list(map(asdict, parts)), "notes": notes})}


def _build(name: str, inputs: Inputs, analyser: Analyser, named: Named, private: bool, notes: list[str]) -> Arrays:
    files = [source for source in (*inputs.texts, *inputs.documents) if isinstance(source, File)]
    size = sum(file.size for file in files if file.format not in ("PDF", "Word"))  # most of those is not text
    require_memory(_MEMORY_PER_BYTE * size, f"Indexing {name}", "Index a part of it, or use a larger machine.")
    parts, packer = list[Part](), DocumentPacker(private)
    with _gathering(notes) as own:
        index = build_index(map(packer.add, _documents(inputs, named, parts, own)), analyser)
        if not len(index.lengths):
            raise IrgeoError(
                f"{name}: found no documents. Give tables, JSON, XML, an export of references, TREC or SMART files, "
                "or a folder of text, HTML, PDF or Word files."
            )
        if not index.terms:
            cure = "Check the text's column, or use --stopwords none."
            raise IrgeoError(f"{name}: no document has a word to index. {cure}")
    return {**index.to_arrays(), **packer.arrays(), **_packed_reading(parts, own)}


def _checked_against(earlier: Arrays, inputs: Inputs, named: Named, notes: list[str]) -> Arrays:
    """Read the files again, without indexing them, to see whether an earlier release found the same documents."""
    parts: list[Part] = []
    with _gathering(notes) as own:
        is_same = all(
            now == then for now, then in zip_longest(_documents(inputs, named, parts, own), Documents(earlier))
        )
    return {"is_same": pack_json(is_same), **_packed_reading(parts, own)}


def _from_store(name: str, inputs: Inputs, analyser: Analyser, named: Named, notes: list[str]) -> Arrays:
    columns = {role: str(column) for role, column in named.items()}
    first_key = {"files": _content_key(inputs), "columns": columns, "rules": 1, "analyser": analyser.key}
    kinds = [source.format for source in (*inputs.texts, *inputs.documents) if isinstance(source, File)]
    key = first_key | {"rules": _READING_RULES, "formats": hashlib.sha256(ascii(kinds).encode()).hexdigest()}
    if not is_stored("indexes", key) and (earlier := kept("indexes", first_key)) is not None:
        check = stored("readings", key, lambda: _checked_against(earlier, inputs, named, notes), notes)
        if unpack_json(check["is_same"]):
            return {**earlier, "reading": check["reading"]}
    return stored("indexes", key, lambda: _build(name, inputs, analyser, named, False, notes), notes)


def import_documents(
    name: str, inputs: Inputs, analyser: Analyser, named: Named, private: bool, notes: list[str]
) -> tuple[Documents, Index, list[Part]]:
    """Unless they are `private`, the same files under the same analyser are indexed only once."""
    if private:
        arrays = _build(name, inputs, analyser, named, private, notes)
    else:
        arrays = _from_store(name, inputs, analyser, named, notes)
    reading = unpack_json(arrays["reading"])
    notes += reading["notes"]
    sources = [_texts_as_one(inputs.texts), *inputs.documents] if inputs.texts else inputs.documents
    parts = [
        with_evidence(Part(**part | {"left_out": tuple(part["left_out"]), "evidence": tuple(part["evidence"])}), source)
        for part, source in zip(reading["parts"], sources, strict=True)
    ]
    return Documents(arrays), Index.from_arrays(arrays), parts
