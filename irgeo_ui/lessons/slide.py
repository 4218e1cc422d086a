"""What a lesson is made of.

A step is a function that draws its one control and returns a Slide. It is told whether the answer
is out, so that its figure need not give that away. Every number in its text is computed, and its
answer must hold for every value of the control and for every collection.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import plotly.graph_objects as go

from irgeo_ui.state.url import Written


@dataclass(frozen=True)
class Slide:
    text: str
    figure: go.Figure
    alt: str
    question: str
    options: Sequence[str]
    right: int
    """The position of the right option."""
    answer: str
    formula: str = ""
    code: str = field(kw_only=True)
    """Python whose last line gives the figure, or numbers of the text. It may use `irgeo`, `np` and `collection`."""
    proof: Mapping[str, str] = field(default_factory=dict)
    """Where the control goes when the answer comes out, unless the visitor has already moved it."""
    state: Mapping[str, Written] = field(default_factory=dict)
    """On a lesson's last step, the URL parameters with which the lesson's page shows the same."""


@dataclass(frozen=True)
class Lesson:
    title: str
    page: str
    """The full page that it ends on."""
    steps: Mapping[str, Callable[[bool], Slide]]
    """By their headings."""
