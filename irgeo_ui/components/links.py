"""Groups of links to pages, as one element: Streamlit's cost for a run grows with the number of elements."""

from collections.abc import Mapping, Sequence
from typing import TypedDict

from irgeo_ui.components import component


class Link(TypedDict):
    page: str
    title: str
    href: str
    pitch: str


def show(kind: str, groups: Mapping[str, Sequence[Link]], current: str) -> str:
    """The page whose link was just followed, or nothing. `kind` is menu or directory."""
    data = {"kind": kind, "groups": groups, "current": current}
    events = component("links")(key=f"links-{kind}", data=data, on_followed_change=lambda: None)
    return str(events.get("followed") or "")
