"""What the pages on topic models share: their settings, and fitting in sight of the visitor."""

import time
from dataclasses import replace

import pandas as pd
import streamlit as st

from irgeo_core.corpus.collection import Collection
from irgeo_core.ranking.rankers import fitted
from irgeo_core.support.errors import counted
from irgeo_core.topics import budgets
from irgeo_core.topics.fitting import MODELS, Fit, Recipe
from irgeo_core.topics.model import TopicModel
from irgeo_ui.controls import widgets

_UNASKED = 30_000_000  # nonzero counts × topics that PLSI fits in a few seconds
_SMALL = 500
_LIVE_CHART = {
    "mark": {"type": "line", "strokeWidth": 3},
    "height": 300,
    "encoding": {
        "x": {"field": "step", "type": "quantitative", "title": "EM steps"},
        "y": {"field": "value", "type": "quantitative", "title": "Log-likelihood a word", "scale": {"zero": False}},
        "color": {"field": "words", "type": "nominal", "sort": "descending", "legend": {"orient": "top"}},
    },
}


def settings(collection: Collection, model: str = "plsi", topics: int = 32) -> Recipe:
    """The controls of a fit. A small collection opens with few topics."""
    documents = len(collection.documents)
    size = widgets.setting(
        replace(fitted.TOPICS, default=min(8, max(2, documents // 2)) if documents < _SMALL else topics)
    )
    return Recipe(model, size, widgets.setting(replace(fitted.SEED, key="topic_seed")))


def with_temperature(recipe: Recipe) -> Recipe:
    if recipe.model == "lsd":
        return replace(recipe, precision=fitted.unless_auto(widgets.setting(fitted.PRECISION)))
    return replace(recipe, tempering=fitted.unless_auto(widgets.setting(fitted.TEMPERING)))


def as_python(recipe: Recipe) -> str:
    given = {key: value for key, value in vars(recipe).items() if key != "topics" and value != getattr(Recipe, key)}
    options = "".join(f", {key}={value!r}" for key, value in given.items())
    return f"from irgeo_core import topics\n\nmodel = topics.fit_topics(collection, {recipe.topics}{options})"


def asked(collection: Collection, task: str, topics: int, label: str) -> bool:
    """Whether to go ahead with work like fitting so many `topics`: at once if it is short, else after a click."""
    wanted, name = st.session_state.setdefault("asked", set()), (collection.index.fingerprint, task)
    if collection.index.counts.nnz * topics <= _UNASKED or name in wanted:
        return True
    st.caption("This takes more than a few seconds, so it waits until you ask for it.")
    st.button(label, type="primary", on_click=wanted.add, args=(name,))
    return False


def model(collection: Collection, recipe: Recipe) -> TopicModel | None:
    """The model, with its likelihood drawn while it is fitted. None while a long fit waits for its button."""
    fit, live = Fit(collection, recipe), st.empty()
    if fit.is_ready:
        return fit.model()
    label = f"{MODELS[recipe.model]} with {counted(recipe.topics, 'topic')}"
    budgets.require_memory(fit.memory, label)
    if not asked(collection, str(recipe), recipe.topics * (1 if recipe.model == "plsi" else 4), f"Fit {label}"):
        return None
    with live.container():
        bar, chart = st.progress(0.0, f"Fitting {label}…"), st.empty()
    moved = drawn = time.monotonic()

    def advance(done: int, total: int) -> None:
        nonlocal moved
        if time.monotonic() - moved > 0.1:
            bar.progress(done / total, f"Fitting {label}…")
            moved = time.monotonic()

    def draw(trace: pd.DataFrame) -> None:
        nonlocal drawn
        if time.monotonic() - drawn > 0.15:
            curves = trace.rename(columns={"held_out": "held out"}).melt("step", ["training", "held out"], "words")
            chart.vega_lite_chart(curves.dropna(), _LIVE_CHART)
            drawn = time.monotonic()

    result = fit.model(advance, draw)
    live.empty()
    return result
