import numpy as np
import pandas as pd
import streamlit as st

from irgeo_core import figures
from irgeo_core.corpus.loading import TEACHING
from irgeo_core.figures.playground import WORDS
from irgeo_core.geometry import arithmetic_mean, geometric_mean
from irgeo_core.geometry.simplex import normalise
from irgeo_core.ranking.spec import Parameter
from irgeo_ui import navigation
from irgeo_ui.controls import widgets
from irgeo_ui.panels import results
from irgeo_ui.state import library

REPEATS = Parameter(
    "repeats", "Times that document C says “mosquito”", 40, "A and B say it once each.",
    bounds=(1, 1000), whole=True, steps=(1, 2, 3, 5, 8, 12, 20, 30, 40, 60, 100),
)  # fmt: skip
MEANS = ["arithmetic", "geometric", "frechet"]

st.title("Where is the centre of a few documents?")
st.markdown(
    "A document is a point: its word probabilities put it on a triangle, and their square roots put it "
    "on a sphere, where distance measures how easily two documents are told apart. "
    "A search engine improves a query by moving it to the centre of its best documents, "
    "but the arithmetic mean, the geometric mean and the sphere's own Fréchet mean disagree on where that is. "
    "irgeo shows the disagreement, and measures what it does to retrieval."
)
with st.container(horizontal=True, vertical_alignment="center", key="invitation"):
    opening = library.changing_to(TEACHING) | dict.fromkeys(("lesson", "step", "guess"))
    navigation.link("seminar", "New here? Begin the seminar", **opening)
    navigation.link("collections", "Or bring your own documents")

control, outcome = st.columns(2, vertical_alignment="center", gap="large")
with control:
    counts = np.array([[16, 4, 1], [5, 15, 1], [4, 3, widgets.setting(REPEATS)]])
points = normalise(counts)
outcome.markdown(
    f"“mosquito” gets **{arithmetic_mean(points)[2]:.0%}** of the arithmetic mean "
    f"and **{geometric_mean(points)[2]:.0%}** of the geometric mean."
)
flat, curved = st.columns(2)
with flat:
    figure = figures.three_words(points, means=MEANS).update_layout(height=420)
    results.chart("home-triangle", figure, "Three documents and their means on the triangle")
with curved:
    figure = figures.three_words(points, means=MEANS, sphere=True).update_layout(height=420)
    results.chart("home-sphere", figure, "The same documents on the sphere")

st.header("Where to go next")
navigation.directory()

results.take_away(
    "home",
    {"Documents": pd.DataFrame(points, columns=WORDS)},
    f"points = {points.round(6).tolist()}\nirgeo.figures.three_words(points, means={MEANS}, sphere=True)",
    loads=False,
)
