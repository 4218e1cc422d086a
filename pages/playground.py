from dataclasses import replace

import pandas as pd
import streamlit as st

from irgeo_core import figures
from irgeo_core.figures.playground import ELLIPSE_RADIUS, WORDS, names, three_word_scene
from irgeo_core.figures.scene import octant
from irgeo_core.geometry import euclidean_distance, fisher_distance, fisher_information, frechet_function
from irgeo_core.ranking.scoring.named_means import BETA, MEANS, all_means
from irgeo_ui.components import triangle
from irgeo_ui.controls import widgets
from irgeo_ui.panels import results
from irgeo_ui.state import url

st.title("Three words make a triangle, and a piece of a sphere")
points, weights = triangle.documents()
labels = names(len(points))
with st.sidebar:
    beta = widgets.setting(replace(BETA, label="Power mean's exponent β", default=-1.0))
    st.button("Reset the documents", on_click=url.write, kwargs={"points": None, "at": None})
shown = widgets.several(
    "Show",
    "show",
    {
        "means": "Every mean",
        "paths": "Straight lines and geodesics",
        "contours": "Fréchet function's contours",
    },
    ["means", "paths", "contours"],
)
layers, drawn = [layer for layer in shown if layer != "means"], list(MEANS) if "means" in shown else []
scene = three_word_scene(points, weights, means=drawn, layers=layers, beta=beta)

flat, curved = st.columns(2)
with curved:  # first, since the browser takes longest over it
    results.chart("playground-sphere", octant(scene, 540), "The documents and their means on the sphere")
with flat:
    triangle.editor(scene, points, weights)
flat.caption(
    "Drag a document to move it, or its small knob to weigh it; click the triangle to add one. "
    "By keyboard: Tab to a document, then the arrows, + and -, or Delete."
)
summary = "Each probability $p$ becomes $2\\sqrt{p}$. Drag to turn the sphere. A geodesic is a shortest path on it."
if len(points) > 1:
    summary += (
        f" From A to B, the straight line is {euclidean_distance(*points[:2]):.2f} long on the triangle, "
        f"and the geodesic {fisher_distance(*points[:2]):.2f} on the sphere."
    )
curved.caption(summary)

st.header("Each metric has its own centre")
st.markdown(
    "The Fréchet function $\\Phi(c) = \\sum_i w_i \\, \\mathrm{dist}(c, p_i)^2$ says how far a point $c$ is "
    "from the documents $p_i$ with weights $w_i$. The arithmetic mean has the least Φ on the triangle, "
    "and the Fréchet mean the least on the sphere, in the middle of the contours."
)
means = all_means(points, weights, {"beta": beta})
table = pd.DataFrame(means.values(), pd.Index([MEANS[name].label for name in means], name="Mean"), WORDS)
table["Φ, triangle"] = frechet_function(list(means.values()), points, weights, "euclidean")
table["Φ, sphere"] = frechet_function(list(means.values()), points, weights)
st.table(table.assign(Meaning=[MEANS[name].meaning for name in means]).style.format(precision=3))

st.header("Near an edge, a small step is a long way")
st.markdown(
    f"Every ring has the same Fisher radius, {ELLIPSE_RADIUS}. On the triangle the rings flatten towards the "
    "edges, because a change in a rare word is easy to notice. On the sphere they are all nearly the same circle."
)
for column, sphere in zip(st.columns(2), (False, True), strict=True):
    with column:
        figure = figures.three_words(points, weights, sphere=sphere, means=[], layers=["ellipses"])
        results.chart(f"ellipses-{'sphere' if sphere else 'triangle'}", figure, "Rings of equal Fisher distance")
with st.container(horizontal=True, vertical_alignment="center", gap="large"):
    at = widgets.choice(
        "The Fisher information at document",
        "at",
        dict(zip(labels, labels, strict=True)),
        changing=True,
        width=260,
    )
    information = fisher_information(points[labels.index(at)])
    cells = " \\\\ ".join(" & ".join(f"{value:.2f}" for value in row) for row in information)
    formula = r"g_{ij} = \frac{\delta_{ij}}{p_i} + \frac{1}{p_3}"
    st.latex(rf"{formula} = \begin{{pmatrix}} {cells} \end{{pmatrix}}", width="content")
st.caption(
    f"Rows and columns are “{WORDS[0]}” and “{WORDS[1]}”; $p_3$, for “{WORDS[2]}”, is what they leave. "
    "$\\delta_{ij}$ is 1 on the diagonal and 0 off it. A small step $v$ has the Fisher length $\\sqrt{v^T g v}$."
)

results.take_away(
    "playground",
    {"Documents": pd.DataFrame(points, columns=WORDS).assign(weight=weights), "Means": table},
    f"""
points, weights = {points.tolist()}, {weights.tolist()}
centre = irgeo.geometry.frechet_mean(points, weights)
information = irgeo.geometry.fisher_information(points[{labels.index(at)}])
irgeo.figures.three_words(points, weights, sphere=True, means={drawn}, layers={layers}, beta={beta})
""",
    loads=False,
)
