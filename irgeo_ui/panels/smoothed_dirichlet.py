"""The Smoothed Dirichlet distribution of three words: figures 6.1 and 6.3 of Eckard's thesis."""

import streamlit as st

from irgeo_core import figures
from irgeo_core.ranking.spec import Parameter
from irgeo_ui.controls import widgets
from irgeo_ui.panels import results

_MEAN = (0.5, 0.3, 0.2)
_SHARE = Parameter(
    "sd_lambda", "Document's own share λ", 0.7, "The collection has the rest of a smoothed model.",
    bounds=(0.05, 1), steps=(0.1, 0.3, 0.5, 0.7, 0.9, 1),
)  # fmt: skip
_PRECISION = Parameter(
    "sd_precision", "Precision S", 10, "The sum of the α. Nallapati sets it to 1.",
    bounds=(0.1, 1000), steps=(0.3, 1, 3, 10, 30, 100),
)  # fmt: skip


def show() -> None:
    density, approximation = st.columns([3, 2], gap="large")
    with density:
        st.header("Smoothing keeps documents off the edges")
        picture, (left, right) = st.container(), st.columns(2, gap="medium")
        with left:
            share = widgets.setting(_SHARE)
        with right:
            precision = widgets.setting(_PRECISION)
        alpha = [round(precision * each, 6) for each in _MEAN]
        with picture:
            results.chart("dirichlet", figures.smoothed_dirichlet(alpha, share), "The density on the triangle")
        st.latex(r"P(t \mid \alpha) = \frac{S^S}{\prod \alpha_w^{\alpha_w}} \prod t_w^{\alpha_w - 1}")
        st.caption(
            "A smoothed model t = λ MLE + (1 − λ) b lies in the inner triangle. With a low S the density rises towards "
            "the edges, so a document tends to repeat a few words. Compare figure 6.1 of Eckard's thesis."
        )
    with approximation:
        st.header("Its stand-in for Γ stays finite at 0")
        results.chart("gamma", figures.gamma_approximation(), "The gamma function and its approximation")
        st.caption(
            "This stand-in gives the closed form whose estimate is the geometric mean. With S = 1 and a real "
            "vocabulary, every α is near 0, where the two curves part. Compare figure 6.3."
        )
    code = f"irgeo.figures.smoothed_dirichlet({alpha}, {share})  # also gamma_approximation()"
    results.take_away("dirichlet", {}, code, loads=False)
