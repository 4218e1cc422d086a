"""Tags in SGML and XML. Few such files are well-formed, so tags are found, not parsed.

No DTD is read, so nothing is fetched, and no entity that a file declares is expanded.
"""

import html
import re
from collections.abc import Iterator
from functools import lru_cache

from irgeo_core.corpus import limits
from irgeo_core.corpus.readers.places import Place
from irgeo_core.corpus.readers.reading import Reading
from irgeo_core.support.errors import IrgeoError

TAG = re.compile(r"<(/?)([A-Za-z][\w:.-]*+)((?:\s[^<>]{0,2000})?)/?>")
_SPECIAL = re.compile(r"<!\[CDATA\[(.*?)(?:\]\]>|\Z)|<!--.*?(?:-->|\Z)", re.DOTALL)
_DECLARATION = re.compile(r"""<!ENTITY\s(?:"[^"]{0,9999}+"|'[^']{0,9999}+'|[^<>"']){0,2000}+>""")
_ENTITY = re.compile(r"&(?:#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|\w{2,10});")
_ATTRIBUTE = re.compile(r"""(?<![\w:.-])([\w:.-]++)\s*+=\s*+(?:"([^"]*)"|'([^']*)'|["']?([^"'\s]*))""")
_OWN_ENTITIES = {"&hyph;": "-", "&blank;": " "}  # of the Federal Register on TREC's disks


@lru_cache(4096)
def _character(entity: str) -> str:
    """Entities of control characters, which Reuters has, become spaces."""
    character = _OWN_ENTITIES.get(entity) or html.unescape(entity)
    return character if character and character.isprintable() else " "


def unescaped(text: str) -> str:
    return _ENTITY.sub(lambda entity: _character(entity[0]), text)


def without_tags(markup: str) -> str:
    return unescaped(TAG.sub(" ", markup)).strip()


def attributes_of(markup: str) -> dict[str, str]:
    return {name.lower(): unescaped("".join(value)).strip() for name, *value in _ATTRIBUTE.findall(markup)}


def require_short(text: str, place: Place, what: str) -> None:
    """What is still open must not grow without end."""
    if len(text) > limits.MARKUP_CHARACTERS:
        raise place.error(f"{what} is not closed within the limit of {limits.MARKUP_CHARACTERS:,} characters.")


def without_comments(text: str) -> str:
    """Comments and declarations leave only their line ends, and CDATA is escaped."""
    text = _SPECIAL.sub(lambda found: html.escape(found[1]) if found[1] else "\n" * found[0].count("\n"), text)
    return _DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), text)


def pieces(reading: Reading) -> Iterator[str]:
    """The file's pieces, `without_comments`. What a piece leaves open waits for the next."""
    text = ""
    for line, piece in reading.pieces():
        if line == 1 and "<!ENTITY" in piece:
            reading.note("declares entities of its own, which are not expanded.")
        text += piece
        end = next((s.start() for s in _SPECIAL.finditer(text) if not s[0].endswith(("]]>", "-->"))), len(text))
        yield without_comments(text[:end])
        require_short(text := text[end:], reading.place(line), "a comment or CDATA")
    yield without_comments(text)


def never_closed(place: Place, name: str) -> IrgeoError:
    return place.error(f"this <{name}> is never closed, so the file may be cut short. Add </{name}>.")


def records(reading: Reading, tags: str) -> Iterator[tuple[Place, dict[str, str], str]]:
    """(place, attributes, content) for each element that has the first of the `tags` to occur."""
    name, line, text, opening = "", 1, "", None
    for piece in pieces(reading):
        text += piece
        if not name and (first := re.search(rf"<({tags})[\s>]", text, re.IGNORECASE)):
            name = reading.fields["record"] = first[1]
        counted_to, opening = 0, None
        for tag in re.finditer(rf"<(/?){re.escape(name)}(\s[^<>]{{0,2000}})?>", text if name else "", re.IGNORECASE):
            if opening and not tag[1]:
                raise never_closed(reading.place(line), name)
            if opening:
                yield reading.place(line), attributes_of(opening[2] or ""), text[opening.end() : tag.start()]
            elif tag[1]:
                line += text.count("\n", counted_to, tag.start())
                raise reading.place(line).error(f"this </{name}> closes nothing. Add its <{name}>.")
            opening, reached = (None, tag.end()) if opening else (tag, tag.start())
            line, counted_to = line + text.count("\n", counted_to, reached), reached
        require_short(text := text[counted_to:], reading.place(line), "this record")
    if not name:
        raise IrgeoError(
            f"{reading.source}: found no <{tags.split('|')[0]}> element. Check that this is the right file."
        )
    if opening:
        raise never_closed(reading.place(line), name)


@lru_cache(256)
def _tag_patterns(name: str) -> tuple[re.Pattern[str], re.Pattern[str]]:
    name = re.escape(name)
    return re.compile(rf"<{name}(?:\s[^<>]{{0,2000}})?>", re.IGNORECASE), re.compile(rf"</{name}\s*>", re.IGNORECASE)


def spans(content: str, name: str) -> list[tuple[int, int, int]]:
    """For each element: where it starts, and where its inside starts and ends. An unclosed one ends at the next tag."""
    opening, closing = _tag_patterns(name)
    tags, found = list(opening.finditer(content)), []
    for at, tag in enumerate(tags, 1):
        limit = tags[at].start() if at < len(tags) else len(content)
        end = closing.search(content, tag.end(), limit)
        if not end and name != "text":
            end = TAG.search(content, tag.end(), limit)
        found.append((tag.start(), tag.end(), end.start() if end else limit))
    return found


def elements(content: str, name: str) -> list[str]:
    """The markup inside each element."""
    return [content[start:end] for _, start, end in spans(content, name)]


def first_text(content: str, name: str) -> str:
    return " ".join(without_tags("".join(elements(content, name)[:1])).split())


def without(content: str, cuts: list[tuple[int, int, int]]) -> str:
    """`content` with a space for each of these `spans`."""
    kept, at = [], 0
    for start, _, end in sorted(cuts):
        kept.append(content[at:start])
        at = max(at, end)
    return " ".join([*kept, content[at:]])


def tag_names(content: str) -> list[str]:
    """In lower case, each once."""
    return list(dict.fromkeys(name.lower() for closes, name, _ in TAG.findall(content) if not closes))
