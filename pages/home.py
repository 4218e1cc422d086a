import numpy as np
import pandas as pd
import streamlit as st

from irgeo_core import views
from irgeo_core.corpus.loading import TEACHING
from irgeo_core.figures.playground import WORDS
from irgeo_core.geometry import arithmetic_mean, geometric_mean
from irgeo_core.geometry.simplex import normalise
from irgeo_core.ranking.spec import Parameter
from irgeo_core.views.playing import documents_of
from irgeo_ui import navigation
from irgeo_ui.components import view as component
from irgeo_ui.controls import widgets
from irgeo_ui.panels import results
from irgeo_ui.state import library

REPEATS = Parameter(
    "repeats", "Times that document C says “mosquito”", 40, "A and B say it once each.",
    bounds=(1, 1000), whole=True, steps=(1, 2, 3, 5, 8, 12, 20, 30, 40, 60, 100),
)  # fmt: skip

with st.container(key="above-view", gap="xsmall"):
    st.title("Where is the centre of a few documents?")
    st.markdown(
        "A document is a point: its word probabilities put it on a triangle, and their square roots on a sphere. "
        "A search engine improves a query by moving it to the centre of its best documents, but the means disagree "
        "on where that is. irgeo shows the disagreement, and measures what it does to retrieval."
    )
picture = st.container()
control, outcome = st.columns(2, vertical_alignment="center", gap="large")
with control:
    counts = np.array([[16, 4, 1], [5, 15, 1], [4, 3, widgets.setting(REPEATS)]])
view = views.playground(normalise(counts), show=["means", "paths"], details=False)
# What is done in the picture lasts until the slider moves, and stays out of links.
touched = st.session_state.setdefault("home-touched", {})
if touched.get("opening") != view.state["points"]:
    touched.update(opening=view.state["points"], state={})
state = view.state | touched["state"]
with picture:
    component.show("home", view, state, keep=touched["state"].update)
points, weights = documents_of(state)
outcome.markdown(
    f"“mosquito” gets **{arithmetic_mean(points, weights)[2]:.0%}** of the arithmetic mean "
    f"and **{geometric_mean(points, weights)[2]:.0%}** of the geometric mean."
)

with st.container(horizontal=True, vertical_alignment="center", key="invitation"):
    opening = library.changing_to(TEACHING) | dict.fromkeys(("lesson", "step", "guess"))
    navigation.link("seminar", "New here? Begin the seminar", **opening)
    navigation.link("collections", "Or bring your own documents")

st.header("Where to go next")
navigation.directory()

results.take_away(
    "home",
    {"Documents": pd.DataFrame(points, columns=WORDS)},
    view.python(state),
    loads=False,
)
