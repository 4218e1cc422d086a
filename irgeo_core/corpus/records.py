"""What readers produce: documents, topics, judgments and runs. Ids are always text."""

from dataclasses import dataclass

from irgeo_core.escaping import shorten

Qrels = dict[str, dict[str, int]]
"""Query id to document id to grade. A grade above 0 is relevant."""

Run = dict[str, dict[str, float]]
"""Query id to document id to score."""

RUN_NAME = r"[a-z0-9_.+-]{1,60}"
"""What can stand in a spec."""


@dataclass(frozen=True, slots=True)
class Document:
    docno: str
    text: str
    """All that is indexed, the title included."""
    title: str = ""
    categories: tuple[str, ...] = ()

    @property
    def heading(self) -> str:
        """The title, or else the opening words."""
        return shorten(self.title or self.text, 120).removesuffix(" .") or "(empty document)"


@dataclass(frozen=True, slots=True)
class Topic:
    """A query as its file gives it."""

    qid: str
    title: str = ""
    description: str = ""
    narrative: str = ""
    lesson: str = ""
    """What the query was written to show."""
