"""The public collections that irgeo can download: data/catalogue.toml."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from irgeo_core.corpus.collection import Collection
from irgeo_core.support.resources import DATA


@dataclass(frozen=True)
class Entry:
    name: str
    title: str
    about: str
    credit: str
    terms: str
    documents: int
    queries: int
    sources: Sequence[Sequence[str]]
    """Tried in order. Each lists the addresses that together give all the files."""
    forms: Sequence[Mapping[str, str]]
    """The sets of files, by name and SHA-256, any one of which is the whole collection."""


@cache
def catalogue() -> dict[str, Entry]:
    entries = tomllib.loads((DATA / "catalogue.toml").read_text("utf-8"))
    return {name: Entry(name, **fields) for name, fields in entries.items()}


def credit_for(collection: Collection) -> str:
    """A public collection is known by its documents' file and their number, wherever it was found."""
    file_name = collection.parts[0].name.rpartition("/")[2]
    for entry in catalogue().values():
        if len(collection.documents) == entry.documents and any(file_name in form for form in entry.forms):
            return f"Credit: {entry.credit}."
    return ""
