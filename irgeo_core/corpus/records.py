"""What readers produce: documents, topics, judgments and runs. Ids are always text."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from irgeo_core.support.escaping import shorten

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
    split: str = ""
    """`train` or `test`, where the collection is divided for categorisation."""

    @property
    def heading(self) -> str:
        """The title, or else the opening words."""
        return shorten(self.title or self.text, 120).removesuffix(" .") or "(empty document)"


def titled(docno: str, title: str, body: str) -> Document:
    return Document(docno, f"{title}\n{body}".strip(), title)


def repeat_titles(pairs: Sequence[tuple[str, str]]) -> bool:
    """Whether most of these (title, body) have the title again at the start of the body, as in Cranfield."""
    repeats = (bool(title) and " ".join(body[:200].split()).startswith(title[:30]) for title, body in pairs)
    return sum(repeats) > max(len(pairs) / 2, 20)


@dataclass(frozen=True, slots=True)
class Topic:
    """A query as its file gives it."""

    qid: str
    title: str = ""
    description: str = ""
    narrative: str = ""
    lesson: str = ""
    """What the query was written to show."""
    judged: tuple[tuple[str, int], ...] = ()
    """(document id, grade), where the judgments stand inside the queries' file."""


@dataclass(frozen=True)
class Part:
    """How one input of a collection was read."""

    name: str
    role: str
    format: str
    records: int
    fields: Mapping[str, str] = field(default_factory=dict, compare=False)
    """Each role, such as `id` or `text`, to the columns or tags that serve it."""
    evidence: tuple[str, ...] = field(default=(), compare=False)
    """Why it was given this role, this format and these fields."""
    left_out: tuple[str, ...] = field(default=(), compare=False)
    """Its columns, tags or files that were not read."""
    sample: str = field(default="", compare=False)
    """Its first record, as it was read."""
    is_guess: bool = field(default=False, compare=False)
    """Whether some of the evidence is weak. Then there is a warning too."""
