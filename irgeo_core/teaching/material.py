"""What the lessons draw on."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.corpus.loading import TEACHING
from irgeo_core.corpus.sources.irds import PREFIX


@dataclass(frozen=True)
class Material:
    collection: Collection
    loading: str
    """The Python that gives `collection`."""
    encoder: str = ""
    """The name of a model for embeddings. Without one, the last lesson fuses two word-based rankers."""

    def usual_query(self, suggested: str) -> Query:
        """The `suggested` query of the teaching collection, or else the first that works, or the commonest word."""
        collection, index = self.collection, self.collection.index
        if collection.name == TEACHING and suggested in collection.queries:
            return collection.query(suggested)
        own = (collection.query(qid) for qid in (*collection.judged, *collection.queries))
        commonest = index.words[int(index.frequencies.argmax())] if len(index.terms) else ""
        return next((query for query in own if len(query.terms)), collection.parse(commonest))


def _public(value: Any) -> Any:
    """A path is cut to its last part, since the rest tells readers only of the lecturer's machine."""
    if isinstance(value, list):
        return [_public(each) for each in value]
    if isinstance(value, str) and not value.startswith(PREFIX):
        return Path(value).name or value
    return value


def load_call(arguments: Mapping[str, Any]) -> str:
    """The Python that calls `load` with these arguments."""
    options = "".join(f", {key}={_public(value)!r}" for key, value in arguments.items() if key != "source")
    return f"irgeo.load({_public(arguments['source'])!r}{options})"
