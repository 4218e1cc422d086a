"""The usual names of columns and tags, and those of particular databases' exports."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

_DOCUMENT_IDS = "docno docid documentid corpusid pid passageid"
_QUERY_IDS = "qid queryid topicid questionid queryno topicno"
_TEXTS = "text contents content body abstract passage fulltext"
_LISTS = "positives positiveids positivepassages relevantdocs relevantdocuments relevantids goldids answerpids"
# Each role's names, the likeliest first.
NAMES = {
    role: names.split()
    for role, names in {
        "id": f"{_DOCUMENT_IDS} id pmid uid key",
        "title": "title headline heading subject documenttitle articletitle itemtitle papertitle",
        "text": f"{_TEXTS} document doc article review description summary message comment abstractnote abstracttext"
        " segment",
        "category": "category categories label labels class topics topic tags",
        "split": "split",
        "record": "",
        "query_id": f"{_QUERY_IDS} id number num querynumber",
        "query": f"query querytext question {_TEXTS} title topic",
        "description": "description desc",
        "narrative": "narrative narr",
        "lesson": "lesson",
        "relevant": _LISTS,
        "judged_query": f"{_QUERY_IDS} query topic",
        "judged_document": f"{_DOCUMENT_IDS} document doc did",
        "grade": "relevance rel grade label score judgment judgement relevant rating",
        "run_query": f"{_QUERY_IDS} query topic",
        "run_document": f"{_DOCUMENT_IDS} document doc did id",
        "score": "score sim similarity",
        "rank": "rank",
    }.items()
}
NEVER_TEXT = re.compile(
    "author|affiliation|reference|citation|attachment|funding|(source|publication|series)title|^(url|link|doi|journal|publisher)$"
)
"""Columns that are often the longest, and are no document's text."""


@lru_cache(4096)
def _plain_name(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())


def plain(name: str | None) -> str:
    """A name without case, spaces or punctuation. A cell too long to be a name gives nothing."""
    return _plain_name(name) if name and len(name) < 200 else ""


@dataclass(frozen=True)
class Export:
    """The fields of one kind of file. The text is all of its fields; any other role is the first that is filled."""

    name: str
    mark: str
    """Columns that no other kind has all of. Empty where the format itself tells."""
    fields: Mapping[str, str]
    is_exact: bool = True
    """Whether the kind is known so well that nothing is guessed, and an id may be missing or shared."""


def _export(name: str, mark: str, ids: str, title: str, text: str, **more: str) -> Export:
    return Export(name, mark, {"id": ids, "title": title, "text": text, **more})


ANY_XML = {role: " ".join(names) for role, names in NAMES.items()} | {
    "id": " ".join(NAMES["id"]) + " recordid recordnum recnumber articleid itemid nctid identifier guid",
    "title": "articletitle brieftitle " + " ".join(NAMES["title"]),
    "text": f"abstract summary briefsummary description detaileddescription {_TEXTS} encoded",
    "query": "query querytext title question text content",
}
EXPORTS = (
    _export("Scopus", "eid title", "eid", "title", "abstract"),
    _export("IEEE Xplore", "documenttitle publicationtitle", "doi", "documenttitle", "abstract"),
    _export("Springer", "itemtitle itemdoi", "itemdoi", "itemtitle", "abstract"),
    _export("Zotero", "key itemtype title", "key", "title", "abstractnote"),
    _export("PubMed", "pmid title citation firstauthor", "pmid", "title", "abstract"),
    _export("Web of Science", "pt ti ut", "ut", "ti", "ab"),
    _export("Web of Science", "pt au ti so", "ut", "ti", "ab"),
    _export("Web of Science", "articletitle utuniquewosid", "utuniquewosid", "articletitle", "abstract"),
    _export("CORD-19", "corduid title", "corduid", "title", "abstract"),
    _export("RCV1", "itemid id date headline", "itemid", "headline title", "text"),
    _export("NTCIR", "accn titl", "accn", "titl", "abst abstp abse absep"),
    _export("NTCIR", "accn tite", "accn", "tite", "abse absep"),
    _export("MARC", "leader 245", "001", "245", "520"),
    _export("CF", "recordnum majorsubj", "recordnum", "title", "abstract extract majorsubj minorsubj"),
    _export("CF", "", "rn", "ti", "ab ex mj mn", query_id="qn", query="qu", relevant="rd"),
    _export("RIS", "", "id an do", "ti t1 ct bt", "ab n2"),
    _export("MEDLINE", "", "pmid ui", "ti bti tt", "ab oab"),
    _export("EndNote", "", "m r", "t", "x"),
    _export("BibTeX", "", "citationkey", "title", "abstract"),
    _export("Web of Science", "", "ut", "ti", "ab"),
    _export(
        "PubMed XML",
        "",
        "pmid",
        "articletitle booktitle vernaculartitle",
        "abstractabstracttext abstracttext otherabstractabstracttext",
    ),
)


def export_of(header: Sequence[str | None], kind: str = "") -> Export | None:
    """By the format `kind`, or else by the header."""
    names = set(map(plain, header))
    by_kind = (each for each in EXPORTS if each.name == kind and not each.mark)
    by_header = (each for each in EXPORTS if each.mark and names >= set(each.mark.split()))
    found = next(by_kind, None) or next(by_header, None)
    return found or (Export("XML", "", ANY_XML, is_exact=False) if kind == "XML" else None)
