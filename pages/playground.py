from dataclasses import replace

import pandas as pd
import streamlit as st

from irgeo_core import views
from irgeo_core.figures.playground import ELLIPSE_RADIUS, WORDS, names
from irgeo_core.geometry import fisher_information
from irgeo_core.ranking.scoring.named_means import BETA
from irgeo_core.views.playing import documents_of
from irgeo_ui.components import view as component
from irgeo_ui.controls import widgets
from irgeo_ui.panels import results

view = views.playground()
st.title(view.title)
with st.sidebar:
    beta = widgets.setting(replace(BETA, label="Power mean's exponent β", default=view.fields["beta"].default))
state = component.read(view.fields) | {"beta": beta}
component.show("playground", view, state)
points, weights = documents_of(state)
st.markdown(
    "The Fréchet function $\\Phi(c) = \\sum_i w_i \\, \\mathrm{dist}(c, p_i)^2$ says how far a point $c$ is "
    "from the documents $p_i$ with weights $w_i$. Each metric has its own centre: the arithmetic mean has the least Φ "
    "on the triangle, and the Fréchet mean the least on the sphere, in the middle of the contours."
)

st.header("Near an edge, a small step is a long way")
st.markdown(
    f"Every ring has the same Fisher radius, {ELLIPSE_RADIUS}. On the triangle the rings flatten towards the "
    "edges, because a change in a rare word is easy to notice. On the sphere they are all the same circle."
)
component.show_alone("rings", views.playground(points, weights, show=["rings"], details=False))
labels = names(len(points))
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
    {"Documents": pd.DataFrame(points, columns=WORDS).assign(weight=weights), "Means": view.table(state)},
    f"""
view = {view.python(state)}
print(view.table(), irgeo.geometry.fisher_information(view.points[{labels.index(at)}]), sep="\\n")
view  # in a notebook; elsewhere, view.save("playground.html")
""",
    loads=False,
)
