"""What a lesson is made of.

A step's words stand here in Python, and its picture in views/js/lessons. In the words, `$…$` is a formula, `**…**`
is bold, `*…*` is italic, and `{name}` is a value that the browser fills in: a control's, one that the picture works
out, or one from the step's study of real text. An answer must hold for every setting and for every collection.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from irgeo_core.corpus.collection import Query
from irgeo_core.ranking.costs import Cost
from irgeo_core.support.escaping import shorten
from irgeo_core.views import fields
from irgeo_core.views.describing import query_in_python
from irgeo_core.views.scripts import style_of
from irgeo_core.views.view import View

PREFIX = "try_"
"""Begins the name of each control in a link."""
Link = Mapping[str, str | Sequence[str]]
"""The parameters of one of the app's pages."""


@dataclass(frozen=True)
class Knob:
    """A number. Its slider and its drags stop at the `steps`, and a link may give any value between them."""

    name: str
    label: str
    """Without one it has no slider, and only a drag moves it."""
    default: float
    steps: Sequence[float]
    plays: bool = False
    """Whether a button runs through the steps."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "steps", tuple(self.steps))

    @property
    def field(self) -> fields.Field:
        whole = all(isinstance(step, int) for step in self.steps)
        return fields.number(self.default, min(self.steps), max(self.steps), whole=whole)


@dataclass(frozen=True)
class Choice:
    name: str
    label: str
    options: Mapping[str, str]
    """Labels by value. The first is the default."""

    @property
    def field(self) -> fields.Field:
        return fields.choice(self.options, next(iter(self.options)))


@dataclass(frozen=True)
class Case:
    """What a study found for one query and setting."""

    values: Mapping[str, str]
    """For the `{name}`s in the words. They are shown as plain text, so they may quote a collection."""
    right: int
    """The position of the right option."""
    picture: Mapping[str, Any]


@dataclass(frozen=True)
class Study:
    """A step's work on real text, which only Python can do.

    `run` and `cost` are given the Material, then a Query and the setting's value if the study has them.
    """

    run: Callable[..., Case]
    cost: Callable[..., Cost]
    query: str = ""
    """The id of the teaching collection's query that shows the point best. Without one, the step needs no query."""
    setting: Knob | None = None


@dataclass(frozen=True, kw_only=True)
class Step:
    heading: str
    text: str
    formula: str = ""
    question: str
    options: Sequence[str]
    right: int = 0
    """The position of the right option, unless the picture or the study finds it."""
    answer: str
    task: tuple[str, str] | None = None
    """Something to do by dragging, and what is said once the picture finds it done."""
    alt: str
    """The picture in words."""
    code: str
    """Python whose last line gives numbers of the text. It may use `irgeo`, `np` and `collection`."""
    controls: Sequence[Knob | Choice] = ()
    proof: Mapping[str, float | str] = field(default_factory=dict)
    """Where controls go when the answer comes out, unless they have been moved."""
    wordings: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """Words among which a value chooses, by their position."""
    given: Callable[[], Mapping[str, Any]] = dict
    """Makes the constants that the picture starts from."""
    study: Study | None = None


@dataclass(frozen=True)
class Lesson:
    title: str
    minutes: int
    is_core: bool
    """Whether it is on the path that fits into 90 minutes."""
    steps: Mapping[str, Step]
    """By the names of their pictures."""
    page: str
    """The app's page that it ends on."""
    link: Callable[[Mapping[str, Any], Mapping[str, str]], Link]
    """How that page shows the same as the last step, from that step's settings and its study's values."""


def query_values(query: Query) -> dict[str, str]:
    """What most studies say of their query: its words, and the Python for it."""
    return {"query": quoted(query.text), "query_code": query_in_python(query)}


def quoted(text: str, width: int = 45) -> str:
    return f"“{shorten(text, width)}”"


def points_link(points: Sequence[Sequence[float]], weights: Sequence[float]) -> str:
    """Documents of three words, as the playground's link spells them."""
    rows = ([*point, weight] for point, weight in zip(points, weights, strict=True))
    return "~".join("_".join(f"{value:.6g}" for value in row) for row in rows)


def embedded(view: View) -> dict[str, Any]:
    """One of irgeo's views as a study's picture, with the answers that it opens with."""
    answers = [view.answer(question) for question in view.questions(view.state)]
    message = view.payload | {"state": view.state, "answers": answers, "serial": 0}
    return {"message": message, "style": style_of(view.module)}
