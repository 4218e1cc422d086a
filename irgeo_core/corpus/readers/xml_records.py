"""XML with any record tag, as PubMed, EndNote, RSS, OAI-PMH and Solr write it. Each record becomes a row."""

import re
from collections import Counter, deque
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice

from irgeo_core.corpus import limits
from irgeo_core.corpus.readers import markup
from irgeo_core.corpus.readers.names import ANY_XML, NAMES, export_of, plain
from irgeo_core.corpus.readers.reading import Reading
from irgeo_core.corpus.readers.tables import Table, from_stream, lone_record
from irgeo_core.support.errors import IrgeoError

_TAG = re.compile(r"""<(/?)((?:[\w.-]++:)?+([^\W\d][\w.-]*+))((?:[\s/](?:"[^"<]*+"|'[^'<]*+'|[^<>"'])*+)?)>""")
_PUBMED = ("PubmedArticle", "PubmedBookArticle")
_USUAL_RECORDS = (
    "record",
    "item",
    "entry",
    "article",
    "row",
    "newsitem",
    "clinicalstudy",
    "tei",
    "doc",
    "document",
    "topic",
    "query",
)
_PARTS_OF_A_TEXT = ("p", "para", "paragraph", "sec", "section", "div", "s", "sentence", "l", "line", "author", "ref")
_INLINE = ("i", "b", "u", "em", "strong", "sub", "sup", "span", "style", "italic", "bold", "sc")
_EMPTY = ("br", "hr")  # pasted HTML leaves them open
_NAMED_BY_ATTRIBUTE = ("field", "str", "column", "property", "datafield", "controlfield")
_IDS = frozenset(ANY_XML["id"].split())  # a record may list several, and the first counts
_SAMPLE_TAGS = 20_000


@dataclass(eq=False, slots=True)
class _Element:
    name: str
    attributes: str = ""
    line: int = 1
    inside: list["_Element | str"] = field(default_factory=list)
    size: int = 0
    """In characters of the file."""

    @property
    def children(self) -> list["_Element"]:
        return [each for each in self.inside if isinstance(each, _Element)]

    @property
    def has_own_text(self) -> bool:
        return any(isinstance(each, str) for each in self.inside if each != " ")

    def text(self) -> str:
        parts, waiting = [], self.inside[::-1]
        while waiting:
            if isinstance(each := waiting.pop(), str):
                parts.append(each)
            else:
                gap = [] if each.name in _INLINE else [" "]
                waiting += [*gap, *each.inside[::-1], *gap]
        return _readable(markup.unescaped("".join(parts)))


def _readable(text: str) -> str:
    """Feeds and forums hold whole HTML as text."""
    return " ".join((markup.without_tags(text) if re.search(r"</\w+>|<br ?/?>", text) else text).split())


class _Tree:
    """Builds elements from tags, and hands over each outermost element that has one of the `records` names."""

    def __init__(self, source: object, records: Collection[str] = ()) -> None:
        self.source, self.records = source, records
        self.root = _Element("")
        self.open = [self.root]
        self.record: _Element | None = None
        self.outside: dict[str, None] = {}
        self._open_names: Counter[str] = Counter()
        self._line = 1

    def _close(self) -> _Element:
        element = self.open.pop()
        self._open_names[element.name] -= 1
        self.open[-1].size += element.size
        return element

    def close_all(self) -> None:
        while len(self.open) > 1:
            self._close()

    def _start(self, name: str, attributes: str) -> None:
        element = _Element(name, attributes, self._line, size=len(attributes))
        if self.record is None and name.lower() in self.records:
            self.record = element
        elif self.record or not self.records:
            self.open[-1].inside.append(element)
        self.open.append(element)
        self._open_names[name] += 1
        if len(self.open) > limits.NESTING:
            raise IrgeoError(f"{self.source}, line {self._line}: tags nest more than {limits.NESTING:,} deep.")

    def _text(self, text: str) -> None:
        self._line += text.count("\n")
        element, is_blank = self.open[-1], text.isspace()
        if self.record or not self.records:
            element.inside.append(" " if is_blank else text)
            element.size += len(text)
        elif not is_blank and element.name:
            self.outside[element.name] = None

    def feed(self, text: str, most_tags: int | None = None) -> Iterator[_Element]:
        at = 0
        for tag in islice(_TAG.finditer(text), most_tags):
            closes, _, name, attributes = tag.groups()
            if tag.start() > at:
                self._text(text[at : tag.start()])
            at = tag.end()
            if not closes:
                self._start(name, attributes)
                self._line += attributes.count("\n")
            if (closes or attributes.endswith("/") or name in _EMPTY) and self._open_names[name]:
                while True:  # what is left open inside ends here too
                    if (closed := self._close()) is self.record:
                        self.record = None
                        yield closed
                    if closed.name == name:
                        break
        if text[at:] and not most_tags:
            self._text(text[at:])


def _has_id(element: _Element) -> bool:
    names = [*markup.attributes_of(element.attributes), *(child.name for child in element.children)]
    return any(plain(name) in NAMES["id"] for name in names)


def _looks_like_record(element: _Element) -> bool:
    return plain(element.name) in _USUAL_RECORDS and bool(element.children or element.attributes)


def _holds_records(element: _Element) -> bool:
    """Whether it is a mere wrapper or group, such as a <volume> of papers."""
    inner = [child for child in element.children if child.children and child.name.lower() not in _PARTS_OF_A_TEXT]
    inner = [child for child in inner if _looks_like_record(child) or _has_id(child)]
    is_repeated = max(Counter(child.name for child in inner).values(), default=0) > 1
    return is_repeated and sum(child.size for child in inner) > 0.7 * element.size


def _main_children(element: _Element) -> list[_Element]:
    """Those of the tag with the most text, or of a usual tag for records if that has a fair share."""
    children, sizes = element.children, Counter[str]()
    for child in children:
        sizes[child.name] += 1 + child.size
    usual = [child.name for child in children if _looks_like_record(child) and sizes[child.name] > element.size / 10]
    name = max(usual or sizes, key=sizes.__getitem__)
    return [child for child in children if child.name == name]


def record_tags(source: object, opening: str) -> tuple[list[str], bool]:
    """The tags of the records, and whether they repeat. It goes down from the root until a tag repeats."""
    tree = _Tree(source)
    deque(tree.feed(opening, _SAMPLE_TAGS), 0)
    tree.close_all()
    element, whole = tree.root, ""  # `whole` is the record if the file turns out to be a single text
    while children := element.children:
        first, *others = alike = _main_children(element)
        if first.name in _PUBMED:
            return list(_PUBMED), True
        if not _holds_records(first):
            is_part = first.name.lower() in _PARTS_OF_A_TEXT and not all(map(_has_id, children))
            if others and whole and is_part:
                break
            if others or _looks_like_record(first):
                tags = _with_kin(alike, children)
                return tags, bool(others or tags[1:])
        if not whole or (element.name == whole and len(children) == 1 and len(first.children) > 1):
            whole = first.name
        element = first
    return [whole] if whole else [], False


def _with_kin(records: list[_Element], siblings: list[_Element]) -> list[str]:
    """Their tag, and those of siblings with much the same fields, like DBLP's <article> and <book>."""
    fields = {child.name for child in records[0].children}
    kin = (each for each in siblings if 2 * len(fields & {child.name for child in each.children}) > max(len(fields), 2))
    return list(dict.fromkeys(each.name for each in chain(records, kin)))


def _fields(record: _Element, wanted: Collection[str]) -> dict[str, str]:
    """Each element with text of its own, or with a `wanted` name. Of two with one name, the deeper is parent/name."""
    fields: dict[str, list[str]] = {}
    parents: dict[str, str] = {}
    waiting = deque((record.name, child) for child in record.children)
    while waiting:
        parent, element = waiting.popleft()
        name = element.name
        if name in _NAMED_BY_ATTRIBUTE:
            attributes = markup.attributes_of(element.attributes)
            name = attributes.get("name") or attributes.get("tag") or name
        if name == element.name and plain(name) not in wanted and not element.has_own_text:
            waiting += ((name, child) for child in element.children)
        elif text := element.text():
            fields.setdefault(name if parents.setdefault(name, parent) == parent else f"{parent}/{name}", []).append(
                text
            )
    joined = {name: texts[0] if plain(name) in _IDS else "\n".join(texts) for name, texts in fields.items()}
    if record.has_own_text:
        joined.setdefault("text", record.text())
    own = markup.attributes_of(record.attributes).items()
    return joined | {f"@{name}": _readable(value) for name, value in own if not name.startswith("xmlns")}


def _whole_tags(pieces: Iterable[str]) -> Iterator[str]:
    """The same text, cut only where a tag begins."""
    held: list[str] = []
    for piece in pieces:
        if (cut := piece.rfind("<")) >= 0:
            yield "".join([*held, piece[:cut]])
            held = []
        held.append(piece[max(cut, 0) :])
    yield "".join(held)


def _records(reading: Reading, pieces: Iterable[str], tags: list[str]) -> Iterator[tuple[int, dict[str, str]]]:
    export = export_of([], reading.format)
    assert export
    roles = (
        ("id", "title", "text") if reading.role == "documents" else ("query_id", "query", "description", "narrative")
    )
    wanted = {name for role in roles for name in export.fields.get(role, "").split()}
    wanted |= {plain(name) for role in reading.named for name in reading.names_for(role)}
    tree = _Tree(reading.source, [tag.lower() for tag in tags])
    for piece in _whole_tags(pieces):
        for record in tree.feed(piece):
            yield record.line, _fields(record, wanted)
        if tree.record and sum(element.size for element in tree.open) > limits.MARKUP_CHARACTERS:
            break
    if tree.record:
        raise markup.never_closed(reading.place(tree.record.line), tree.record.name)
    reading.leave_out(tree.outside, "outer tag")


def tables(reading: Reading) -> Iterator[Table]:
    pieces, opening = markup.pieces(reading), ""
    while len(opening) < limits.MEGABYTE and (piece := next(pieces, None)) is not None:
        opening += piece
    tags, repeats = reading.names_for("record") if reading.role == "documents" else [], True
    if not tags:
        tags, repeats = record_tags(reading.source, opening)
    if not tags:
        raise IrgeoError(f"{reading.source}: found no tags in this XML. Check that this is the right file.")
    reading.fields["record"] = " or ".join(tags)
    for table in from_stream(reading.source, _records(reading, chain([opening], pieces), tags)):
        if not table.rows:
            raise IrgeoError(f"{reading.source}: found no <{tags[0]}>. Name the records' tag: --column record=TAG.")
        yield lone_record(table) if not repeats and len(table.rows) == 1 else table
