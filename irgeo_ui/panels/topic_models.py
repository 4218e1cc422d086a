"""What the pages on topic models share: their settings, and fitting in sight of the visitor."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from irgeo_core.corpus.collection import Collection
from irgeo_core.ranking.costs import fit_cost
from irgeo_core.ranking.rankers import fitted
from irgeo_core.support.errors import counted
from irgeo_core.topics import budgets
from irgeo_core.topics.fitting import MODELS, Fit, Recipe
from irgeo_core.topics.model import TopicModel
from irgeo_ui.controls import widgets
from irgeo_ui.state import work
from irgeo_ui.state.jobs import Job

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


def _draw(trace: pd.DataFrame) -> None:
    curves = trace.rename(columns={"held_out": "held out"}).melt("step", ["training", "held out"], "words")
    st.vega_lite_chart(curves.dropna(), _LIVE_CHART)


def model(collection: Collection, recipe: Recipe) -> TopicModel:
    """The model, with its likelihood drawn while it is fitted. A long fit waits for a click."""
    fit, task = Fit(collection, recipe), f"fit {recipe}"
    if fit.is_ready:
        st.empty()  # in the place of the progress bar, so that what follows keeps its position
        return fit.model()
    name = f"{MODELS[recipe.model]} with {counted(recipe.topics, 'topic')}"
    budgets.require_memory(fit.memory, name)

    def compute(job: Job) -> TopicModel:
        def offer(trace: pd.DataFrame) -> None:
            job.preview = trace

        return fit.model(job, offer)

    work.again(collection, task)  # the core may since have dropped an earlier fit, and other views need it there
    cost = fit_cost(collection.index, recipe)
    return work.remember(collection, task, f"Fitting {name}…", compute, cost, f"Fit {name}", _draw)
