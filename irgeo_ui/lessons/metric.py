"""The Fisher metric and the sphere."""

import numpy as np

from irgeo_core.figures.scene import STEPS, Curves, geodesics
from irgeo_core.figures.sketches import RING_CENTRES, RING_RADIUS, bending, named, rings, sketch, tell_apart
from irgeo_core.figures.style import GREY, SERIES, Look
from irgeo_core.geometry import fisher_distance, geodesic
from irgeo_core.geometry.sphere import straight_line
from irgeo_core.geometry.worked_examples import mistake_rate, path_length, ring_distortion
from irgeo_core.support.arrays import Floats
from irgeo_ui.controls import widgets
from irgeo_ui.lessons import material
from irgeo_ui.lessons.material import knob
from irgeo_ui.lessons.slide import Lesson, Slide

RATE = knob("rate", "Author A's use of “mosquito”, in %", 48, (1, 2, 5, 10, 20, 30, 40, 48))
HEIGHT = knob("height", "The document's use of “mosquito”, in %", 33, (1, 2, 5, 10, 20, 33))
EXPONENT = knob("exponent", "Exponent e", 1, (0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1))
SHARED = knob("shared", "Both documents' use of “mosquito”, in %", 30, (2, 5, 10, 20, 30, 40, 50, 70))
GAP, LENGTH = 4, 200


def _with_mosquito(percent: float, virus: float = 0.5) -> Floats:
    return np.array([virus * (100 - percent), (1 - virus) * (100 - percent), percent]) / 100


def noticing(revealed: bool) -> Slide:
    rate, rare, common = widgets.setting(RATE), RATE.steps[0], RATE.steps[-1]
    wrong = {at: mistake_rate(at / 100, (at + GAP) / 100, LENGTH) for at in (rare, common)}
    return Slide(
        f"How far apart are two documents? Try a game. Author A says “mosquito” {rate}% of the time, and author B "
        f"{rate + GAP}%. You get {LENGTH} words from one of them, count the mosquitoes, and guess who wrote them. "
        "The curves show the counts to expect from each. Where they overlap, you can be fooled.",
        tell_apart(rate / 100, (rate + GAP) / 100, LENGTH),
        "The chances of each count of a word under two authors",
        f"Which pair is easier to tell apart? Both differ by {GAP} points.",
        [f"{rare}% and {rare + GAP}%", f"{common}% and {common + GAP}%", "Equally easy"],
        0,
        f"The best guess is wrong in **{wrong[rare]:.0%}** of games for the rare word, and in **{wrong[common]:.0%}** "
        "for the common one. A ruler laid on the triangle calls the two gaps equal. We need a ruler that measures "
        "how easily a difference is noticed.",
        proof={RATE.key: "1"},
        code=f"""
from scipy.stats import binom

rates, counts = np.array([[{rare}], [{common}]]), np.arange({LENGTH + 1})
a, b = (binom.pmf(counts, {LENGTH}, (rates + gap) / 100) for gap in (0, {GAP}))
np.minimum(a, b).sum(axis=1) / 2  # how often the best guess is wrong
""",
    )


def ring(revealed: bool) -> Slide:
    point = _with_mosquito(widgets.setting(HEIGHT))
    own = rings(point[None], SERIES[0], 3.5)
    others = [rings(RING_CENTRES)] if revealed else []
    tall, middle = (np.ptp(rings(p[None]).lines[0][:, 2]) for p in (point, _with_mosquito(HEIGHT.steps[-1])))
    return Slide(
        "The **Fisher metric** is that ruler. To find the length $ds$ of a small step, it divides each squared change "
        "$dp_w$ by the word's own probability. The ring holds the points at Fisher distance "
        f"{RING_RADIUS} from a document: all of them are equally hard to tell from it.",
        sketch(*others, own, named({"": point}, Look(SERIES[0], size=5))),
        "Rings of equal Fisher distance on the triangle",
        "Make “mosquito” rare, so that the document nears the bottom edge. What does its ring do?",
        ["Flattens", "Grows taller", "Stays round"],
        0,
        f"In the middle, the ring spans {100 * middle:.1f} points of “mosquito”; where the slider is now, "
        f"**{100 * tall:.1f}**. All these rings have the same Fisher radius. The triangle is a distorted map, like "
        "a flat map of the Earth.",
        r"ds^2 = \sum_w dp_w^2 \,/\, p_w",
        proof={HEIGHT.key: "2"},
        code=f"""
from irgeo_core.geometry.information import fisher_ellipse

ring = fisher_ellipse({point.round(6).tolist()}, {RING_RADIUS})
100 * np.ptp(ring[:, 2])  # the points of "mosquito" that it spans
""",
    )


def sphere(revealed: bool) -> Slide:
    exponent = widgets.setting(EXPONENT)
    return Slide(
        "Can we bend the triangle until it stops lying? Give each word an axis in space, and draw a document at "
        "$z$, with each probability raised to a power $e$. At first the sheet is flat; a lower exponent inflates it. "
        "Drag the picture to look from the side.",
        bending(exponent),
        "The triangle and its rings, bent by a power",
        "At which exponent do all the rings become the same circle?",
        ["0.7", "0.5", "0.3", "At none"],
        1,
        f"Square roots do it. The longest radius was {ring_distortion(RING_CENTRES, 1):.1f} times the shortest on the "
        f"flat sheet; at $e$ = {exponent:g}, it is **{ring_distortion(RING_CENTRES, exponent):.1f}** times. The "
        "squares of square roots have a fixed sum, so that sheet is a piece of a **sphere**, and Fisher distance is "
        "plain distance along it.",
        r"z_w = 2\, p_w^{\,e}",
        proof={EXPONENT.key: "0.5"},
        code=f"""
from irgeo_core.geometry.information import fisher_ellipse

centres, e = np.array({RING_CENTRES.round(6).tolist()}), {exponent}
radii = [np.linalg.norm(fisher_ellipse(p / p.sum(), 1e-6) ** e - (p / p.sum()) ** e, axis=1) for p in centres]
np.max(radii) / np.min(radii)
""",
    )


def shortest_path(revealed: bool) -> Slide:
    shared = widgets.setting(SHARED)
    a, b = _with_mosquito(shared, 0.98), _with_mosquito(shared, 0.02)
    straight = straight_line(a, b, STEPS)
    paths = [Curves("Straight line", [straight], GREY, "dash")]
    if revealed:
        paths.append(Curves("Geodesic", geodesics([(a, b)]), SERIES[0], width=4))
    return Slide(
        "On a sphere the shortest path, the **geodesic**, is an arc of a great circle, and its length is the Fisher "
        "distance. Like a flight on a flat map, it need not look straight on the triangle. Documents A and B agree "
        "about “mosquito”, and about nothing else.",
        sketch(*paths, named({"A": a, "B": b})),
        "The straight line and the geodesic between two documents",
        "Which way does the geodesic from A to B bend?",
        ["Towards “mosquito”", "Away from it", "Not at all"],
        0,
        f"Halfway, “mosquito” has **{geodesic(a, b, 0.5)[2]:.0%}**, though both ends give it {shared}%. The arc is "
        f"{fisher_distance(a, b):.2f} long and the straight line {path_length(straight):.2f}. The middle of two "
        "documents stresses what they share.",
        r"\mathrm{dist}(p, q) = 2 \arccos \textstyle\sum_w \sqrt{p_w\, q_w}",
        state={"points": material.points_state(np.array([a, b]), [1, 1]), "show": ["paths"]},
        code=f"""
a, b = {a.round(6).tolist()}, {b.round(6).tolist()}
irgeo.geometry.geodesic(a, b, 0.5)[2], irgeo.geometry.fisher_distance(a, b)
""",
    )


LESSON = Lesson(
    "The Fisher metric and the sphere",
    "playground",
    {
        "Equal steps are not equally easy to notice": noticing,
        "Fisher's ruler changes from place to place": ring,
        "One bend makes every ruler the same": sphere,
        "The shortest path between two documents": shortest_path,
    },
)
