"""TREC's documents and topics, their kin at CLEF and NTCIR, and Reuters-21578."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice

from irgeo_core.corpus.readers import markup
from irgeo_core.corpus.readers.markup import elements, first_text, spans, tag_names, without, without_tags
from irgeo_core.corpus.readers.places import Place
from irgeo_core.corpus.readers.reading import NO_COLUMN, Reading
from irgeo_core.corpus.records import Document, Topic, repeat_titles, titled
from irgeo_core.support.errors import IrgeoError, counted, sample

DOCUMENT_TAGS = "doc|document"
TOPIC_TAGS = "top|topic|query"
IDS = ("docno", "docid", "id")
_TITLES = ("title", "headline", "head", "hl", "ti", "doctitle", "ttl")
_LEADS = ("lp", "leadpara", "lead")  # a newswire's first paragraph, which stands outside its <TEXT>
_LABEL = re.compile(r"^(?:number|topic|title|description|narrative)\s*:\s*", re.IGNORECASE)
_TOPIC_FIELDS = {
    "query_id": ("num", "number", "qid", "id", "identifier", "topic_id", "q"),
    "query": ("title", "query", "text", "content", "querytext"),
    "description": ("desc", "description", "question"),
    "narrative": ("narr", "narrative"),
}
_Used = defaultdict[str, dict[str, None]]
"""Each role's tags, in the order of their first use."""


def _report(reading: Reading, used: _Used, unused: dict[str, None]) -> None:
    for role in used:
        if reading.names_for(role) not in ([], [NO_COLUMN]) and not used[role]:
            problem = f"there is no tag {reading.named[role]!r} for {role}. The other tags are: {sample(unused, 12)}"
            raise IrgeoError(f"{reading.source}: {problem}")
    reading.fields |= {role: " + ".join(tags) for role, tags in used.items() if tags}
    reading.leave_out(sorted(unused), "tag")


def _titles_and_bodies(reading: Reading) -> Iterator[tuple[Place, str, str, str]]:
    ids, titles, bodies = ([name.lower() for name in reading.names_for(role)] for role in ("id", "title", "text"))
    used, unused = _Used(dict), dict[str, None]()
    for place, attributes, content in markup.records(reading, DOCUMENT_TAGS):
        present = tag_names(content)
        id_tags = [name for name in ids or IDS if name in present]
        docno = first_text(content, id_tags[0]) if id_tags else ""
        id_name = id_tags[0] if docno else next((name for name in ids or IDS if attributes.get(name)), "")
        if not (docno := docno or attributes.get(id_name, "")):
            raise place.error(
                "this document has no id. Give it one, as in <DOCNO>1</DOCNO>, or name its tag: --column id=TAG."
            )
        title_tags = [name for name in titles or _TITLES if name in present][:1]
        cuts = [spans(content, name)[:1] for name in (*id_tags, "dochdr", "docoldno", *title_tags) if name in present]
        rest = without(content, [*chain(*cuts)])
        if bodies or "text" in present:
            # AP gives a story several headlines. The first is the title, and the others count as text.
            outside = without(rest, spans(rest, "text"))
            leads = [name for name in (*title_tags, *_LEADS) if name in present and spans(outside, name)]
            found = {
                name: elements(outside if name in leads and not bodies else rest, name)
                for name in bodies or (*leads, "text")
            }
            body = "\n".join(without_tags(inside) for insides in found.values() for inside in insides)
            others = tag_names(without(rest, [span for name in found for span in spans(rest, name)]))
            if "body" in others and spans("".join(elements(rest, "body")), "text"):
                others.remove("body")  # AQUAINT's only wraps the <TEXT>
            unused |= dict.fromkeys(others)
            used["text"] |= dict.fromkeys(name for name in found if found[name])
        else:
            body = without_tags(rest)
            used["text"]["all other tags"] = None
        unused |= dict.fromkeys(name for name in ("dochdr", "docoldno", *id_tags[1:]) if name in present)
        used["id"][id_name] = None
        used["title"] |= dict.fromkeys(title_tags)
        yield place, docno, first_text(content, title_tags[0]) if title_tags else "", body
    _report(reading, used, unused)


def documents(reading: Reading) -> Iterator[tuple[Place, Document]]:
    """The title, the lead and the <TEXT>; without a <TEXT>, all but the id and the web page's header."""
    found = _titles_and_bodies(reading)
    opening = list(islice(found, 2000))
    repeats = repeat_titles([(title, body) for _, _, title, body in opening])
    for place, docno, title, body in chain(opening, found):
        yield place, Document(docno, body or title, title) if repeats else titled(docno, title, body)


def _topic_tag(present: Sequence[str], names: Sequence[str]) -> str:
    """The first of `names` to occur. CLEF puts a language before it, as in <EN-title>, and English goes first."""
    for language in ("", "en-", "e-", "[a-z]{1,2}-"):
        for name in names:
            if found := [tag for tag in present if re.fullmatch(language + re.escape(name.lower()), tag)]:
                return found[0]
    return ""


def topics(reading: Reading) -> Iterator[tuple[Place, Topic]]:
    used, unused, untitled = _Used(dict), dict[str, None](), False
    for place, attributes, content in markup.records(reading, TOPIC_TAGS):
        present, texts, cuts = tag_names(content), {}, []
        for role, usual in _TOPIC_FIELDS.items():
            named = reading.names_for(role)
            choices: list[Sequence[str]] = [[name] for name in named] if named else [usual]
            tags = [tag for names in choices if (tag := _topic_tag(present, names))]
            texts[role] = " ".join(_LABEL.sub("", first_text(content, tag)) for tag in tags)
            cuts += [span for tag in tags for span in spans(content, tag)[:1]]
            used[role] |= dict.fromkeys(tags)
        if not texts["query_id"]:
            names = reading.names_for("query_id") or _TOPIC_FIELDS["query_id"]
            if not (name := next((name for name in names if attributes.get(name)), "")):
                raise place.error("this topic has no number. Give it one, as in <num>1</num>.")
            texts["query_id"], used["query_id"][name] = attributes[name], None
        rest = without(content, cuts)
        if any(used[role] for role in ("query", "description")) or "query" in reading.named:
            unused |= dict.fromkeys(tag_names(rest))
        else:
            texts["query"] = " ".join(without_tags(rest).split()) if present else without_tags(rest)
            untitled = untitled or bool(tag_names(rest))
        yield place, Topic(texts["query_id"], texts["query"], texts["description"], texts["narrative"])
    if untitled:
        reading.guess("found no title or description, and took all of a topic's text. To choose: --column query=TAG.")
    _report(reading, used, unused)


def reuters(reading: Reading) -> Iterator[tuple[Place, Document]]:
    """Each story's title and body, its topics, and its side of the ModApte split."""
    bodies = [name.lower() for name in reading.names_for("text")] or ["body"]
    bare, tags = 0, dict[str, None]()
    for place, attributes, content in markup.records(reading, "reuters"):
        if not attributes.get("newid"):
            raise place.error("this story has no NEWID. Give it one.")
        title = first_text(content, "title")
        insides = [inside for name in bodies for inside in elements(content, name)]
        # A brief has filler where its body would be, and an unprocessed story has no inner tags.
        body = without_tags("\n".join(insides or ([] if title else elements(content, "text"))))
        if title and not body:
            bare += 1
        tags |= dict.fromkeys(tag_names(content))
        categories = tuple(map(without_tags, elements("".join(elements(content, "topics")), "d")))
        split = attributes.get("lewissplit", "").lower() if attributes.get("topics") == "YES" else ""
        document = titled(attributes["newid"], title, body)
        yield place, replace(document, categories=categories, split=split if split in ("train", "test") else "")
    reading.fields |= {"id": "newid", "title": "title", "text": " + ".join(bodies), "category": "topics"}
    reading.left_out += [tag for tag in tags if tag not in ("title", "text", "topics", "d", *bodies)]
    if bare:
        reading.note(f"{counted(bare, 'story has', 'stories have')} a title alone.")
