"""Which mean is the centre."""

import numpy as np

from irgeo_core import figures
from irgeo_core.figures.animations import frechet_film
from irgeo_core.geometry import arithmetic_mean, fisher_distance, frechet_function, frechet_mean, geometric_mean
from irgeo_core.geometry.simplex import normalise
from irgeo_core.geometry.worked_examples import frechet_steps
from irgeo_ui.controls import widgets
from irgeo_ui.lessons import material
from irgeo_ui.lessons.material import knob, shares
from irgeo_ui.lessons.slide import Lesson, Slide

VETO = knob("veto", "C's use of “mosquito”, in %", 40, (0, 0.01, 0.1, 1, 5, 10, 20, 40))
WEIGHT = knob("weight", "C's weight, where A and B have one each", 1, (0.2, 0.5, 1, 2, 3, 5))
POINTS = np.array([[0.85, 0.14, 0.01], [0.29, 0.7, 0.01], [0.08, 0.07, 0.85]])
ENDS = ("arithmetic", "geometric")
STEPS = 14


def veto(revealed: bool) -> Slide:
    def documents(percent: float) -> np.ndarray:
        return np.array([[34, 6, 60], [6, 34, 60], [50 - percent / 2, 50 - percent / 2, percent]]) / 100

    percent = widgets.setting(VETO)
    points = documents(percent)
    return Slide(
        "A search engine often needs one point to stand for several documents $p_i$. The **arithmetic mean** adds "
        "their probabilities, word by word. The **geometric mean** multiplies them, takes a root, and rescales. "
        "While the documents roughly agree, so do the means.",
        figures.three_words(points, means=ENDS, layers=()),
        "Three documents with their arithmetic and geometric means",
        "A and B love “mosquito”. If C stops using it, how much of it does the geometric mean keep?",
        ["About two thirds", "About half", "None"],
        2,
        f"One zero ruins a product: every document has a veto. With C at {percent:g}%, “mosquito” has "
        f"**{geometric_mean(points)[2]:.0%}** of the geometric mean and **{arithmetic_mean(points)[2]:.0%}** of the "
        f"arithmetic, which never falls below {arithmetic_mean(documents(0))[2]:.0%}. One mean asks who uses a word; "
        "the other, whether all do.",
        r"\text{arithmetic} \propto \textstyle\sum_i p_i \qquad \text{geometric} \propto \textstyle\prod_i p_i^{1/3}",
        proof={VETO.key: "0"},
        code=f"""
points = {points.round(6).tolist()}
irgeo.geometry.geometric_mean(points)[2], irgeo.geometry.arithmetic_mean(points)[2]
""",
    )


def centrality(revealed: bool) -> Slide:
    weights = np.array([1, 1, widgets.setting(WEIGHT)])
    centres = [mean(POINTS, weights) for mean in (arithmetic_mean, geometric_mean, frechet_mean)]
    phi = frechet_function(centres, POINTS, weights)
    means, layers = ([*ENDS, "frechet"], ["contours"]) if revealed else ([*ENDS], [])
    return Slide(
        "So which is *the* centre? Ask what a centre is for: to be near everyone. The **Fréchet function** Φ scores a "
        "point $c$ by its squared distances to the documents, with weights $w_i$. With a flat ruler, the arithmetic "
        "mean always wins. We use Fisher's.",
        figures.three_words(POINTS, weights, means=means, layers=layers),
        "Three documents, their means, and the contours of the Fréchet function",
        "Which of the two means has the lower Φ here?",
        ["The arithmetic", "The geometric"],
        1 if phi[1] < phi[0] else 0,
        f"Φ is **{phi[0]:.3f}** for the arithmetic mean and **{phi[1]:.3f}** for the geometric. The contours close in "
        f"on a third point, the **Fréchet mean**, with {phi[2]:.3f}. Change C's weight, and see whether the winner "
        "changes.",
        r"\Phi(c) = \textstyle\sum_i w_i \, \mathrm{dist}(c, p_i)^2",
        code=f"""
g, points, weights = irgeo.geometry, {POINTS.tolist()}, {weights.tolist()}
centres = [mean(points, weights) for mean in (g.arithmetic_mean, g.geometric_mean, g.frechet_mean)]
g.frechet_function(centres, points, weights)
""",
    )


def iteration(revealed: bool) -> Slide:
    weights = np.array([1, 1, material.value_of(WEIGHT)])
    starts = normalise(np.array([[1, 40, 1], [20, 1, 16], [1, 16, 24]]))
    walks = np.array([frechet_steps(POINTS, weights, start, STEPS) for start in starts])
    exact = frechet_mean(POINTS, weights)
    return Slide(
        "The Fréchet mean has no formula, but we can walk to it. Stand anywhere. Each document pulls along its "
        "geodesic, harder if it is far: that is $\\log_c p_i$. Average the pulls, follow half of the result along the "
        "sphere ($\\exp_c$), and repeat.",
        frechet_film(POINTS, weights, walks),
        "Three walkers taking the steps of the Fréchet iteration",
        "Three walkers start far apart. Where do they stop? Guess, then play.",
        ["At three documents", "At the arithmetic mean", "At one new point"],
        2,
        f"After {STEPS} steps, all are within {fisher_distance(walks[:, -1], exact).max():.4f} of the Fréchet mean, "
        f"{shares(exact)}, where the pulls cancel. On this piece of the sphere Φ has a single valley, so the start "
        "does not matter.",
        r"c \;\leftarrow\; \exp_c\!\big(\tfrac12 \textstyle\sum_i w_i \log_c p_i\big)",
        state={"points": material.points_state(POINTS, weights), "show": ["means", "contours"]},
        code=f"""
g, points, weights = irgeo.geometry, {POINTS.tolist()}, np.array({weights.tolist()})
centre = [0.1, 0.8, 0.1]
for step in range(50):
    centre = g.exp_map(centre, weights @ g.log_map(centre, points) / weights.sum() / 2)
centre
""",
    )


LESSON = Lesson(
    "Which mean is the centre?",
    "playground",
    {
        "Two ways to average documents": veto,
        "A centre is whatever is nearest to everyone": centrality,
        "Walk downhill to the true centre": iteration,
    },
)
