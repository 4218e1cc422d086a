"""The pages, and links between them that carry the visitor's settings."""

from dataclasses import dataclass
from typing import Any, NoReturn
from urllib.parse import urlencode

import streamlit as st

from irgeo_core.support.resources import PAGES
from irgeo_ui.components import links
from irgeo_ui.state import url


@dataclass(frozen=True)
class Entry:
    title: str
    icon: str
    pitch: str


# A page's name is its script's name and its URL's path.
GROUPS = {
    "Begin here": {
        "home": Entry("Home", "home", ""),
        "seminar": Entry("Seminar", "school", "Nine short lessons, from three words to real text."),
        "playground": Entry("Playground", "change_history", "Drag documents of three words, and watch their means."),
        "collections": Entry("Collections", "folder_open", "Download Cranfield, or bring your own documents."),
    },
    "Means and divergences": {
        "feedback": Entry("Feedback geometry", "scatter_plot", "A query's top documents, flat and on the sphere."),
        "geodesic": Entry("Geodesic", "route", "Walk from the arithmetic to the geometric mean, measuring each step."),
        "fusion": Entry("Fusion", "merge", "Words and embeddings together: slide from one ranking to another."),
        "clusters": Entry("Clusters", "hub", "Group a query's top documents, and see which group each mean prefers."),
        "divergences": Entry("Divergences", "target", "Seventeen ways to compare a query's model with a document's."),
    },
    "Topics and dependence": {
        "topics": Entry("Topics", "category", "Fit a topic model live, and read documents through it."),
        "information": Entry("Fisher information", "grid_on", "How geometry reweighs a model's words and topics."),
        "categorisation": Entry("Categorisation", "label", "Whether the Fisher kernel helps when labels are few."),
        "dependence": Entry("Word dependence", "link", "Which words belong together, and which merely meet."),
    },
    "Experiments": {
        "inspector": Entry("Query inspector", "search", "Two rankings side by side, down to each word's share."),
        "compare": Entry("Compare", "leaderboard", "Which ranker wins over all queries, and which queries it hurts."),
        "tuning": Entry("Tuning", "tune", "MAP against parameters, and what tuning gains on unseen queries."),
        "replication": Entry("Replication", "fact_check", "The five papers' claims, retested on this collection."),
    },
}
ENTRIES = {name: entry for group in GROUPS.values() for name, entry in group.items()}


def page(name: str) -> Any:
    title = f"{ENTRIES[name].title} · irgeo"
    return st.Page(PAGES / f"{name}.py", title=title, url_path=name, default=name == "home")


def link(name: str, label: str = "", **changes: url.Written) -> None:
    entry = ENTRIES[name]
    icon = f":material/{entry.icon}:"
    st.page_link(page(name), label=label or entry.title, icon=icon, query_params=url.state(**changes))


def go(name: str, **changes: url.Written) -> NoReturn:
    st.switch_page(page(name), query_params=url.state(**changes))


def inspect(qid: str, left: object, right: object) -> NoReturn:
    go("inspector", query=qid, text=None, doc=None, left=str(left), right=str(right))


def _links(kind: str, current: str) -> None:
    query = urlencode(url.state(), doseq=True)

    def described(name: str) -> links.Link:
        entry, path = ENTRIES[name], "" if name == "home" else name
        return {"page": name, "title": entry.title, "href": f"./{path}?{query}", "pitch": entry.pitch}

    groups = {
        title: [described(name) for name in group if kind == "menu" or name != current]
        for title, group in GROUPS.items()
    }
    if (followed := links.show(kind, groups, current)) in ENTRIES:
        go(followed)


def menu(current: str) -> None:
    _links("menu", current)


def directory() -> None:
    """Every page but the home page, with its pitch."""
    _links("directory", "home")
