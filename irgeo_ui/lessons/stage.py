"""Showing a step: the bar that moves through the lessons, the slide, and the link to the lesson's page."""

from collections.abc import Hashable
from typing import Any

import streamlit as st

from irgeo_core.embeddings.models import usable_models
from irgeo_core.ranking.registry import ranker
from irgeo_core.teaching.lessons import LESSONS, PLACES, TITLES, Place
from irgeo_core.teaching.material import Material
from irgeo_core.teaching.slides import Slide
from irgeo_core.teaching.steps import PREFIX, Link
from irgeo_ui import navigation, presenting
from irgeo_ui.components import view as component
from irgeo_ui.controls import widgets
from irgeo_ui.state import library, plugins, url, work

_MOST_QUERIES = 500  # in a step's menu


def place() -> Place:
    name = url.read("lesson", PLACES[0][0], url.one_of(list(LESSONS)))
    return name, int(url.read("step", "1", url.one_of([str(step) for lesson, step in PLACES if lesson == name])))


def moving(start: Place, end: Place) -> dict[str, url.Written]:
    """The changes to the URL for a move. A new lesson begins with its own example."""
    own = [name for name in st.query_params if name.startswith(PREFIX) or name in ("query", "text")]
    return {**dict.fromkeys(own if start[0] != end[0] else ()), "lesson": end[0], "step": str(end[1]), "guess": None}


def title(name: str) -> str:
    return TITLES[name] if LESSONS[name].is_core else f"{TITLES[name]} (extra)"


def bar(here: Place) -> None:
    def go(there: Place) -> None:
        url.write(**moving(here, there))

    (name, step), at = here, PLACES.index(here)
    with st.container(horizontal=True, vertical_alignment="center", key="lesson-bar"):
        binding = widgets.bound("lesson", name, lambda new: go((new, 1)))
        st.selectbox("Lesson", list(TITLES), format_func=title, label_visibility="collapsed", **binding)
        steps = [number for lesson, number in PLACES if lesson == name]
        binding = widgets.bound("step", step, lambda new: go((name, new)))
        st.segmented_control("Step", steps, required=True, label_visibility="collapsed", **binding)
        for label, key, to in (("Back", "PageUp", at - 1), ("Next", "PageDown", at + 1)):
            st.button(
                label,
                key=label,
                type="primary" if to > at else "secondary",
                disabled=not 0 <= to < len(PLACES),
                shortcut=key if presenting.is_on() else None,  # what a presenter's remote sends
                on_click=go,
                args=(PLACES[to % len(PLACES)],),
            )


def _encoder() -> str:
    """A model that has encoded the collection already, or the first on offer if the visitor asks for it."""
    models = usable_models()
    if not models:
        return ""
    dense = ranker(library.current(), "dense", model=models[0])
    if not dense.is_ready:
        if not st.toggle(f"Use embeddings (encoding takes {dense.preparation_cost()})"):
            return ""
        work.prepared(dense)
    return models[0]


def _onward(page: str, link: Link) -> None:
    """Settings from other pages are left behind: the lesson did not use them."""
    kept = ("collection", "present", "lesson", "step")
    others = [name for name in st.query_params if name not in kept and not name.startswith(PREFIX)]
    with st.container(key="onward"):
        label = f"Explore this on the {navigation.ENTRIES[page].title} page"
        navigation.link(page, label, **{**dict.fromkeys(others), **link})


def show(here: Place) -> None:
    collection, (name, number) = library.current(), here
    has_study = list(LESSONS[name].steps.values())[number - 1].study is not None
    encoder = _encoder() if name == "fusion" and has_study else ""
    material = Material(collection, f"{plugins.load_calls()}collection = {library.load_call()}", encoder)
    offered = [*list(collection.queries)[:_MOST_QUERIES], st.query_params.get("query", "")]
    slide, answers = Slide(material, here, offered), []
    state = component.read(slide.fields)

    def answer(question: Hashable) -> Any:
        task, cost = f"lesson {here} {encoder} {question}", slide.cost(question)
        answers.append(work.remember(collection, task, "Reading real text…", lambda _: slide.answer(question), cost))
        return answers[-1]

    with st.container(key="slide", gap="xsmall"):
        st.title(slide.title, anchor=False)
        component.show(f"lesson-{name}", slide, state, answer)
    if number == len(slide.lesson.steps) and not any("problem" in each for each in answers):
        _onward(slide.lesson.page, slide.link(state, answers[0]["values"] if answers else {}))
