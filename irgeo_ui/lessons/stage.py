"""Showing a step: the bar that moves through the lessons, the slide, and its question."""

import streamlit as st

from irgeo_core.support.errors import IrgeoError
from irgeo_core.support.escaping import markdown
from irgeo_ui import navigation, presenting
from irgeo_ui.controls import widgets
from irgeo_ui.lessons import LESSONS
from irgeo_ui.lessons.material import PREFIX
from irgeo_ui.lessons.slide import Lesson, Slide
from irgeo_ui.panels import results
from irgeo_ui.state import Waiting, url

Place = tuple[str, int]
"""A lesson's name, and a step's number from 1."""
PLACES: list[Place] = [(name, step + 1) for name, lesson in LESSONS.items() for step in range(len(lesson.steps))]
TITLES = {name: f"{number}. {lesson.title}" for number, (name, lesson) in enumerate(LESSONS.items(), 1)}
_GUESSES, _NO_GUESS = "abcd", "none"
_FIGURE_HEIGHT = 455


def place() -> Place:
    name = url.read("lesson", PLACES[0][0], url.one_of(list(LESSONS)))
    return name, int(url.read("step", "1", url.one_of([str(step) for lesson, step in PLACES if lesson == name])))


def moving(start: Place, end: Place) -> dict[str, url.Written]:
    """The changes to the URL for a move. A new lesson begins with its own example."""
    own = [name for name in st.query_params if name.startswith(PREFIX) or name in ("query", "text")]
    return {**dict.fromkeys(own if start[0] != end[0] else ()), "lesson": end[0], "step": str(end[1]), "guess": None}


def bar(here: Place) -> None:
    def go(there: Place) -> None:
        url.write(**moving(here, there))

    (name, step), at = here, PLACES.index(here)
    with st.container(horizontal=True, vertical_alignment="center", key="lesson-bar"):
        binding = widgets.bound("lesson", name, lambda new: go((new, 1)))
        st.selectbox("Lesson", list(TITLES), format_func=TITLES.__getitem__, label_visibility="collapsed", **binding)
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


def _question(slide: Slide, guess: str | None) -> None:
    options = dict(zip(_GUESSES, slide.options, strict=False))
    right = _GUESSES[slide.right]
    st.markdown(f"**Predict.** {slide.question}")
    if guess is None:
        proof = {name: value for name, value in slide.proof.items() if name not in st.query_params}
        with st.container(horizontal=True, gap="xsmall"):
            for letter, option in options.items():
                st.button(option, key=f"guess-{letter}", on_click=url.write, kwargs={"guess": letter, **proof})
            st.button("Show me", type="tertiary", on_click=url.write, kwargs={"guess": _NO_GUESS, **proof})
        return
    verdict = ":green[**Right:**] " if guess == right else ":orange[**The answer:**] " if guess in options else ""
    st.markdown(f"{verdict}**{options[right]}.** {slide.answer}")


def _onward(lesson: Lesson, slide: Slide) -> None:
    """Settings from other pages are left behind: the lesson did not use them."""
    kept = ("collection", "present", "lesson", "step")
    others = [name for name in st.query_params if name not in kept and not name.startswith(PREFIX)]
    with st.container(key="onward"):
        label = f"Explore this on the {navigation.ENTRIES[lesson.page].title} page"
        navigation.link(lesson.page, label, **{**dict.fromkeys(others), **slide.state})


def show(here: Place) -> None:
    lesson, guess = LESSONS[here[0]], url.read("guess", None, url.one_of([*_GUESSES, _NO_GUESS]))
    heading, step = list(lesson.steps.items())[here[1] - 1]
    with st.container(key="slide", gap="xsmall"):
        st.title(heading, anchor=False)
        words, picture = st.columns(2, gap="medium")
        drawing, control = picture.container(), picture.container()
        try:
            with control:
                slide = step(guess is not None)
        except Waiting:
            return
        except IrgeoError as error:
            words.warning(markdown(str(error)))
            return
        with drawing:
            results.chart(f"{here[0]}-{here[1]}", slide.figure.update_layout(height=_FIGURE_HEIGHT), slide.alt)
        with words:
            st.markdown(slide.text)
            if slide.formula:
                st.latex(slide.formula)
            with st.container(key="question", gap="xsmall"):
                _question(slide, guess)
            if slide.state:
                _onward(lesson, slide)
    if not presenting.is_on():
        results.take_away("seminar", {}, slide.code, loads="(collection" in slide.code)
