"""TREC's SGML, XML and Reuters-21578. Few such files are well-formed, so tags are found, not parsed."""

import html
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice

from irgeo_core.corpus.files import File
from irgeo_core.corpus.readers.places import Place
from irgeo_core.corpus.records import Document, Topic, repeat_titles, titled
from irgeo_core.support.errors import IrgeoError, counted, sample

DOCUMENT_TAGS = "doc|document"
TOPIC_TAGS = "top|topic"
_TAG = re.compile(r"<(/?)([A-Za-z][\w:.-]*)((?:\s[^<>]{0,2000})?)/?>")
_SPECIAL = re.compile(r"<!\[CDATA\[(.*?)(?:\]\]>|\Z)|<!--.*?(?:-->|\Z)", re.DOTALL)
_ENTITY = re.compile(r"&(?:#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|\w{2,10});")
_LABEL = re.compile(r"^(?:number|topic|title|description|narrative)\s*:\s*", re.IGNORECASE)
_IDS = ("docno", "docid", "id")
_TITLES = ("title", "headline", "head", "hl", "ti", "doctitle")
_TOPIC_FIELDS = (("num", "number", "qid", "id"), ("title", "query", "text"), ("desc", "description", "question"))


def _unescaped(text: str) -> str:
    """Entities become characters; those of control characters, which Reuters has, become spaces."""
    return _ENTITY.sub(lambda e: c if (c := html.unescape(e[0])).isprintable() and c else " ", text).strip()


def _plain(markup: str) -> str:
    return _unescaped(_TAG.sub(" ", markup))


def _uncommented(file: File, notes: list[str]) -> Iterator[str]:
    """The file's pieces, without comments and with CDATA escaped. What a piece leaves open waits for the next."""

    def resolved(text: str) -> str:
        return _SPECIAL.sub(lambda s: html.escape(s[1]) if s[1] else "\n" * s[0].count("\n"), text)

    text = ""
    for _, piece in file.pieces(notes):
        text += piece
        end = next((s.start() for s in _SPECIAL.finditer(text) if not s[0].endswith(("]]>", "-->"))), len(text))
        yield resolved(text[:end])
        text = text[end:]
    yield resolved(text)


def _records(file: File, tags: str, notes: list[str]) -> Iterator[tuple[Place, dict[str, str], str]]:
    """(place, attributes, content) for each element that has the first of the `tags` to occur."""
    name, line, text, opening = "", 1, "", None
    for piece in _uncommented(file, notes):
        text += piece
        if not name and (first := re.search(rf"<({tags})[\s>]", text, re.IGNORECASE)):
            name = first[1]
        counted_to, opening = 0, None
        for tag in re.finditer(rf"<(/?){name}(\s[^<>]{{0,2000}})?>", text if name else "", re.IGNORECASE):
            if opening and not tag[1]:
                raise _never_closed(Place(file, line), name)
            if opening:
                pairs = re.findall(r"\b(\w{1,30})\s*=\s*[\"']?([^\"'\s]*)", opening[2] or "")
                attributes = {key.lower(): _unescaped(value) for key, value in pairs}
                yield Place(file, line), attributes, text[opening.end() : tag.start()]
            elif tag[1]:
                line += text.count("\n", counted_to, tag.start())
                raise Place(file, line).error(f"this </{name}> closes nothing. Add its <{name}>.")
            opening, reached = (None, tag.end()) if opening else (tag, tag.start())
            line, counted_to = line + text.count("\n", counted_to, reached), reached
        text = text[counted_to:]
    if not name:
        raise IrgeoError(f"{file}: found no <{tags.split('|')[0]}> element. Check that this is the right file.")
    if opening:
        raise _never_closed(Place(file, line), name)


def _never_closed(place: Place, name: str) -> IrgeoError:
    return place.error(f"this <{name}> is never closed, so the file may be cut short. Add </{name}>.")


def _elements(content: str, *names: str) -> list[str]:
    """The markup inside each element of the first of `names` to occur. An unclosed one ends at the next tag."""
    for name in names:
        pieces = re.split(rf"<{name}(?:\s[^<>]{{0,2000}})?>", content, flags=re.IGNORECASE)[1:]
        if pieces:
            closed = [re.split(rf"</{name}\s*>", piece, maxsplit=1, flags=re.IGNORECASE) for piece in pieces]
            is_text = name == "text"
            return [parts[0] if len(parts) > 1 or is_text else _TAG.split(parts[0], 1)[0] for parts in closed]
    return []


def _first(content: str, *names: str) -> str:
    return " ".join(_plain("".join(_elements(content, *names)[:1])).split())


def _without(content: str, *names: str) -> str:
    for name in names:
        for inside in _elements(content, name)[:1]:
            content = re.sub(rf"(?i:<{name}(?:\s[^<>]*)?>)", "\0", content, count=1).replace("\0" + inside, " ", 1)
    return content


def _titles_and_bodies(file: File, notes: list[str]) -> Iterator[tuple[Place, str, str, str]]:
    unused = set()
    for place, attributes, content in _records(file, DOCUMENT_TAGS, notes):
        docno = _first(content, *_IDS) or next((attributes[key] for key in _IDS if attributes.get(key)), "")
        if not docno:
            raise place.error("this document has no id. Give it one, as in <DOCNO>1</DOCNO>.")
        title_tag = next(([name] for name in _TITLES if _elements(content, name)), [])
        rest = _without(content, *_IDS, "dochdr", "docoldno", *title_tag)
        if texts := _elements(rest, "text"):
            outside = re.split(r"(?i)<text[\s>]", rest, maxsplit=1)[0] + re.split(r"(?i)</text\s*>", rest)[-1]
            unused |= {tag[2].lower() for tag in _TAG.finditer(outside) if not tag[1]} - {"text"}
        yield place, docno, _first(content, *title_tag), "\n".join(map(_plain, texts or [rest]))
    if unused:
        notes.append(f"{file.name}: indexed titles and <text>, and left out {sample(sorted(unused), 8)}.")


def documents(file: File, notes: list[str]) -> Iterator[tuple[Place, Document]]:
    """The title and the <TEXT>; without a <TEXT>, all but the id and the web page's header."""
    found = _titles_and_bodies(file, notes)
    opening = list(islice(found, 2000))
    repeats = repeat_titles([(title, body) for _, _, title, body in opening])
    for place, docno, title, body in chain(opening, found):
        yield place, Document(docno, body or title, title) if repeats else titled(docno, title, body)


def topics(file: File, notes: list[str]) -> Iterator[tuple[Place, Topic]]:
    for place, attributes, content in _records(file, f"{TOPIC_TAGS}|query", notes):
        fields = (*_TOPIC_FIELDS, ("narr", "narrative"))
        qid, title, description, narrative = (_LABEL.sub("", _first(content, *names)) for names in fields)
        qid = qid or next((attributes[key] for key in _TOPIC_FIELDS[0] if attributes.get(key)), "")
        if not qid:
            raise place.error("this topic has no number. Give it one, as in <num>1</num>.")
        yield place, Topic(qid, title if _TAG.search(content) else _plain(content), description, narrative)


def reuters(file: File, notes: list[str]) -> Iterator[tuple[Place, Document]]:
    """Each story's title and body, its topics, and its side of the ModApte split."""
    bare = 0
    for place, attributes, content in _records(file, "reuters", notes):
        if not attributes.get("newid"):
            raise place.error("this story has no NEWID. Give it one.")
        title = _first(content, "title")
        # A brief has filler where its body would be, and an unprocessed story has no inner tags.
        body = _plain("".join(_elements(content, "body") or ([] if title else _elements(content, "text"))))
        bare += bool(title and not body)
        categories = tuple(map(_plain, _elements("".join(_elements(content, "topics")), "d")))
        split = attributes.get("lewissplit", "").lower() if attributes.get("topics") == "YES" else ""
        document = titled(attributes["newid"], title, body)
        yield place, replace(document, categories=categories, split=split if split in ("train", "test") else "")
    if bare:
        notes.append(f"{file.name}: {counted(bare, 'story has', 'stories have')} a title alone.")
