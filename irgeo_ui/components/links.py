"""Groups of links to pages, as one element: Streamlit's cost for a run grows with the number of elements."""

from collections.abc import Mapping, Sequence
from typing import Literal, TypedDict

from irgeo_ui.components import component


class Link(TypedDict):
    page: str
    title: str
    href: str
    pitch: str


def show(kind: Literal["menu", "directory"], groups: Mapping[str, Sequence[Link]], current: str = "") -> str | None:
    """The page whose link was just followed, if any."""
    data = {"kind": kind, "groups": groups, "current": current}
    followed: str | None = component("links")(key=f"links-{kind}", data=data, on_followed_change=lambda: None).get(
        "followed"
    )
    return followed
