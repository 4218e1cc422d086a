"""The title and text of a web page, a PDF or a Word file."""

import io
import re
import threading
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import replace

from irgeo_core.corpus import limits
from irgeo_core.corpus.files import Allowance, File
from irgeo_core.corpus.readers.text import clean
from irgeo_core.support.errors import IrgeoError, counted

_PDF_LOCK = threading.Lock()  # PDFium must not run on two threads at once
_PDF_STREAM = re.compile(rb"(?s)stream(?<!endstream)\r?\n(.*?)(?:endstream|\Z)")
_CHARSET = re.compile(rb"""(?i)<meta[^<>]{0,200}charset\s*=\s*["']?([\w-]{1,30})""")
_UNSEEN = ("script", "style", "template", "noscript", "svg")
_INLINE = "a abbr b bdi big cite code em font i kbd mark q s small span strong sub sup tt u var wbr".split()  # noqa: SIM905
_WORD_PARTS = ("word/document.xml", "word/footnotes.xml", "word/endnotes.xml", "content.xml")
_WORD_GAPS = {
    "p": "\n",
    "h": "\n",
    "br": "\n",
    "cr": "\n",
    "line-break": "\n",
    "tab": " ",
    "s": " ",
    "noBreakHyphen": "-",
}
# Deleted text, the codes of fields, comments, and a second copy of each text box for old programs.
_WORD_UNSEEN = ("del", "moveFrom", "instrText", "Fallback", "tracked-changes", "annotation", "posOffset", "align")


class Unreadable(IrgeoError):
    """A file that holds no text to read. Among many it is left out, and alone it is refused."""

    def __init__(self, file: File, reason: str, cure: str) -> None:
        super().__init__(f"{file}: this {file.format or 'such'} file {reason}. {cure}")
        self.reason, self.cure = reason, cure


def _damaged(file: File) -> Unreadable:
    return Unreadable(file, "is damaged", "Save it again, or convert it to text.")


class _Text:
    """Hears lxml's parser, and keeps the text that a reader of the page would see."""

    def __init__(self, file: File, gap: Callable[[str], str], unseen: tuple[str, ...]) -> None:
        self.file, self.gap, self.unseen = file, gap, unseen
        self.title, self.body = list[str](), list[str]()
        self.open: list[list[str] | None] = [self.body]

    def start(self, tag: str, _attributes: object) -> None:
        name, kept = tag.rpartition("}")[2], self.open[-1]
        if len(self.open) > limits.NESTING:
            raise IrgeoError(f"{self.file}: tags nest more than {limits.NESTING:,} deep. Convert it to text.")
        if kept is None or name in self.unseen:
            self.open.append(None)
        else:
            kept.append(self.gap(name))
            self.open.append(self.title if tag == "title" and not self.title else kept)

    def end(self, tag: str) -> None:
        if len(self.open) > 1 and self.open.pop() is not None:
            self.data(self.gap(tag.rpartition("}")[2]))

    def data(self, text: str) -> None:
        if (kept := self.open[-1]) is not None:
            kept.append(text)

    def close(self) -> tuple[str, str]:
        return " ".join("".join(self.title).split()), _tidy("".join(self.body))


def _tidy(text: str) -> str:
    return clean("\n".join(filter(None, (" ".join(line.split()) for line in text.split("\n")))))


def _declared(file: File) -> File:
    """With the encoding that the page names, unless it is UTF-8 all the same. Browsers read Latin-1 as Windows-1252."""
    data = file.read()
    if (
        file.encoding
        or not (found := _CHARSET.search(data, 0, 8192))
        or re.match(rb"(?i)utf|iso-8859-1$|.*ascii", found[1])
    ):
        return file
    for encoding in ("utf-8", found[1].decode()):
        try:
            data.decode(encoding)
        except (UnicodeError, LookupError):
            continue
        return replace(file, encoding=encoding)
    return file


def html(file: File, notes: list[str]) -> tuple[str, str]:
    from lxml import etree

    page = _Text(file, lambda name: "" if name in _INLINE else "\n", _UNSEEN)
    parser = etree.HTMLParser(target=page, encoding="utf-8", no_network=True, huge_tree=True)
    try:
        title, body = etree.fromstring(_declared(file).text(notes).encode() or b"<p>", parser)
    except etree.LxmlError as error:
        raise _damaged(file) from error
    return clean(title), body


def word(file: File, notes: list[str]) -> tuple[str, str]:
    """.docx and .odt, with their tables, text boxes and footnotes."""
    from lxml import etree

    if not file.read(2).startswith(b"PK") and "EncryptedPackage".encode("utf-16-le") in file.read():
        raise Unreadable(file, "is locked", "Save it without a password.")
    allowance, texts = Allowance(file, file.size), []
    try:
        with file.open() as stream, zipfile.ZipFile(stream) as archive:
            for part in [archive.getinfo(name) for name in _WORD_PARTS if name in archive.namelist()]:
                allowance.spend(part.file_size)
                with archive.open(part) as inner:
                    data = inner.read(part.file_size)
                if b"<!DOCTYPE" in data:  # no word processor writes one, and it could declare entities
                    raise _damaged(file)
                target = _Text(file, lambda name: _WORD_GAPS.get(name, ""), _WORD_UNSEEN)
                parser = etree.XMLParser(target=target, resolve_entities=False, no_network=True, huge_tree=True)
                texts.append(etree.parse(io.BytesIO(data), parser)[1])
    except IrgeoError:
        raise
    except Exception as error:  # zipfile and lxml each have errors of their own
        raise _damaged(file) from error
    if not texts:
        raise _damaged(file)
    if not (text := "\n".join(texts).strip()):
        raise Unreadable(file, "has no text", "If it holds pictures of text, run OCR on them.")
    return "", text


def _check_streams(file: File, data: bytes) -> None:
    """Refuse a PDF that unpacks past the limit before PDFium tries. Pictures do not count, as they are not unpacked."""
    allowance = Allowance(file, len(data))
    for stream in _PDF_STREAM.finditer(data):
        if b"/Image" in data[max(stream.start() - 500, 0) : stream.start()].rpartition(b" obj")[2].replace(
            b"/ImageB", b""
        ):
            continue
        packed = stream[1]
        for _ in range(limits.ARCHIVE_DEPTH):
            try:
                packed = zlib.decompressobj().decompress(packed, allowance.left + 1)
            except zlib.error:
                break
            allowance.spend(len(packed))


def pdf(file: File, notes: list[str]) -> tuple[str, str]:
    import pypdfium2

    _check_streams(file, data := file.read())
    pages, size = [], 0
    with _PDF_LOCK:
        try:
            with pypdfium2.PdfDocument(data) as document:
                if len(document) > limits.PDF_PAGES:
                    raise IrgeoError(f"{file}: it has more than the limit of {limits.PDF_PAGES:,} pages. Split it.")
                title = document.get_metadata_value("Title")
                for page in document:
                    pages.append(page.get_textpage().get_text_bounded())
                    page.close()
                    if (size := size + len(pages[-1])) > 2 * limits.DOCUMENT_CHARACTERS:
                        break  # the limit on a document refuses it
        except (pypdfium2.PdfiumError, UnicodeError) as error:
            if re.search("(?i)password|security", str(error)):
                raise Unreadable(file, "is locked", "Save it without a password.") from error
            raise _damaged(file) from error
    # PDFium marks where it has joined a word that was broken across lines.
    if not (text := _tidy(re.sub("[\x02\ufffe](\r?\n)?", "", "\n".join(pages)))):
        raise Unreadable(file, "has no text, like a scan", "Run OCR on it.")
    if empty := sum(not page.strip() for page in pages):
        notes.append(f"{file.name}: {counted(empty, 'page has', 'pages have')} no text, like a scan.")
    # The title among a PDF's properties is often a file's name, so it counts only if the first page has it too.
    title = " ".join(clean(title).split())
    return title if title.lower() in " ".join(pages[0].lower().split()) else "", text


READERS = {"HTML": html, "PDF": pdf, "Word": word}
