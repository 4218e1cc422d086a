"""Read and index the files of documents in one pass, and keep the result in the store."""

import hashlib
from collections.abc import Iterator
from dataclasses import astuple
from pathlib import Path

from irgeo_core.corpus import limits
from irgeo_core.corpus.analyser import Analyser
from irgeo_core.corpus.collection import Part
from irgeo_core.corpus.files import File
from irgeo_core.corpus.index import Index
from irgeo_core.corpus.indexing import build_index
from irgeo_core.corpus.intake.discovery import Inputs
from irgeo_core.corpus.readers import formats, plain
from irgeo_core.corpus.readers.columns import Named
from irgeo_core.corpus.readers.places import Place, unique
from irgeo_core.corpus.records import Document
from irgeo_core.corpus.storage.packed import DocumentPacker, Documents, pack_json, unpack_json
from irgeo_core.corpus.storage.store import LARGE_BYTES, Arrays, stored
from irgeo_core.support.errors import IrgeoError, counted
from irgeo_core.support.memory import require_memory

_MEMORY_PER_BYTE = 3  # of input, at the peak of indexing
_READING_RULES = 1  # rises whenever a reader gives other documents or notes for the same file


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


def _rows(inputs: Inputs, named: Named, parts: list[Part], notes: list[str]) -> Iterator[tuple[Place, Document]]:
    def checked(rows: Iterator[tuple[Place, Document]], name: str, kind: str) -> Iterator[tuple[Place, Document]]:
        found = 0
        for place, document in rows:
            if len(document.text) > limits.DOCUMENT_CHARACTERS:
                problem = f"has more than the limit of {limits.DOCUMENT_CHARACTERS:,} characters. Split it."
                raise place.error(f"document {document.docno} {problem}")
            found += 1
            yield place, document
        parts.append(Part(name, "documents", kind, found))

    if inputs.texts:
        yield from checked(plain.files(inputs.texts, notes), counted(len(inputs.texts), "file"), "one text a file")
    for source in inputs.documents:
        yield from checked(iter(formats.documents(source, named, notes)), source.name, formats.format_of(source))


def _build(name: str, inputs: Inputs, analyser: Analyser, named: Named, private: bool) -> Arrays:
    size = sum(source.size for source in (*inputs.texts, *inputs.documents) if isinstance(source, File))
    require_memory(_MEMORY_PER_BYTE * size, f"Indexing {name}", "Index a part of it, or use a larger machine.")
    parts, notes, packer = list[Part](), list[str](), DocumentPacker(private)
    documents = unique(_rows(inputs, named, parts, notes), lambda document: f"document {document.docno}", notes)
    index = build_index(map(packer.add, documents), analyser)
    if not len(index.lengths):
        raise IrgeoError(
            f"{name}: found no documents. Give CSV, JSON, xlsx, TREC or SMART files, or a folder of texts."
        )
    if not index.terms:
        raise IrgeoError(f"{name}: no document has a word to index. Check the text's column, or use --stopwords none.")
    reading = pack_json({"parts": list(map(astuple, parts)), "notes": notes})
    return {**index.to_arrays(), **packer.arrays(), "reading": reading}


def import_documents(
    name: str, inputs: Inputs, analyser: Analyser, named: Named, private: bool, notes: list[str]
) -> tuple[Documents, Index, list[Part]]:
    """Unless they are `private`, the same files under the same analyser are read only once."""
    if private:
        arrays = _build(name, inputs, analyser, named, private)
    else:
        columns = {role: str(column) for role, column in named.items()}
        key = {"files": _content_key(inputs), "columns": columns, "rules": _READING_RULES, "analyser": analyser.key}
        arrays = stored("indexes", key, lambda: _build(name, inputs, analyser, named, private), notes)
    reading = unpack_json(arrays["reading"])
    notes += reading["notes"]
    return Documents(arrays), Index.from_arrays(arrays), [Part(*part) for part in reading["parts"]]
