"""The Fisher metric and the sphere."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from irgeo_core.figures.sketches import RING_CENTRES, RING_RADIUS
from irgeo_core.teaching.steps import Knob, Lesson, Link, Step, points_link

NOTICING = Step(
    heading="Equal steps are not equally easy to notice",
    text="How far apart are two documents? Try a game. Author A says “mosquito” {rate}% of the time, and author B "
    "{other}%. You get 200 words from one of them, count the mosquitoes, and guess who wrote them. The curves show "
    "the counts to expect from each. Where they overlap, you can be fooled.",
    question="Which pair is easier to tell apart? Both differ by 4 points.",
    options=["1% and 5%", "48% and 52%", "Equally easy"],
    answer="The best guess is wrong in **{rare}** of games for the rare word, and in **{common}** for the common one. "
    "A ruler laid on the triangle calls the two gaps equal. We need a ruler that measures how easily a difference "
    "is noticed.",
    alt="Two bell curves: how often authors with rates of {rate}% and {other}% say a word in 200 words.",
    controls=[Knob("rate", "Author A's use of “mosquito”, in %", 48, range(1, 49))],
    proof={"rate": 1},
    given=lambda: {"gap": 4, "length": 200, "rates": [1, 48]},
    code="""
from scipy.stats import binom

rates, counts = np.array([[1], [48]]), np.arange(201)
a, b = (binom.pmf(counts, 200, (rates + gap) / 100) for gap in (0, 4))
np.minimum(a, b).sum(axis=1) / 2  # how often the best guess is wrong
""",
)

RING = Step(
    heading="Fisher's ruler changes from place to place",
    text="The **Fisher metric** is that ruler. Take a small step, which changes each word's probability $p_w$ by "
    "$dp_w$. Its length $ds$ comes from Pythagoras, but with each square divided by the word's own probability. "
    f"The ring holds the points at Fisher distance {RING_RADIUS} from a document: all are equally hard to tell "
    "from it.",
    formula=r"$ds^2 = \sum_w dp_w^2 / p_w$",
    question="Make “mosquito” rare, so that the document nears the bottom edge. What does its ring do?",
    options=["Flattens", "Grows taller", "Stays round"],
    answer="In the middle, the ring spans {middle} percentage points of “mosquito”; where it is now, **{tall}**. All "
    "these rings have the same Fisher radius. The triangle is a distorted map, like a flat map of the Earth.",
    task=(
        "Drag the document to where its ring is small in every direction: under 6 points for all three words.",
        "Near a corner two words are rare, so every small change is easy to notice.",
    ),
    alt="A ring of equal Fisher distance around the document at {point}. It spans {tall} points of “mosquito”.",
    controls=[
        Knob("height", "The document's use of “mosquito”, in %", 33, range(1, 99)),
        Knob("side", "", 50, range(1, 100)),
    ],
    proof={"height": 2},
    given=lambda: {"centres": RING_CENTRES, "radius": RING_RADIUS, "small": 6},
    code=f"""
from irgeo_core.geometry.information import fisher_ellipse

ring = fisher_ellipse({{exact}}, {RING_RADIUS})
100 * np.ptp(ring[:, 2])  # the points of "mosquito" that it spans
""",
)

SPHERE = Step(
    heading="One bend makes every ruler the same",
    text="Can we bend the triangle until it stops lying? Give each word an axis in space, and draw a document at "
    "$z$, with each probability raised to a power $e$. At first the sheet is flat; a lower exponent inflates it. "
    "Drag the picture to look from the side.",
    formula=r"$z_w = 2\, p_w^{e}$",
    question="At which exponent do all the rings become the same circle?",
    options=["0.7", "0.5", "0.3", "At none"],
    right=1,
    answer="Square roots do it. The longest radius was {flat} times the shortest on the flat sheet; at $e$ = "
    "{exponent}, it is **{bent}** times. The squares of square roots have a fixed sum, so that sheet is a piece of a "
    "**sphere**, and Fisher distance is plain distance along it.",
    alt="The triangle and its rings, bent by the power {exponent}. The longest radius is {bent} times the shortest.",
    controls=[Knob("exponent", "Exponent e", 1, (np.arange(30, 101, 2) / 100).tolist())],
    proof={"exponent": 0.5},
    given=lambda: {"centres": RING_CENTRES, "radius": RING_RADIUS},
    code="""
from irgeo_core.figures.sketches import RING_CENTRES
from irgeo_core.geometry.information import fisher_ellipse

e = {exponent}
radii = [np.linalg.norm(fisher_ellipse(p, 1e-6) ** e - p**e, axis=1) for p in RING_CENTRES]
np.max(radii) / np.min(radii)
""",
)

SHORTEST_PATH = Step(
    heading="The shortest path between two documents",
    text="On a sphere the shortest path, the **geodesic**, is an arc of a great circle, and its length is the Fisher "
    "distance. Like a flight on a flat map, it need not look straight on the triangle. Documents A and B agree "
    "about “mosquito”, and about nothing else.",
    formula=r"$\operatorname{dist}(p, q) = 2\, \arccos \sum_w \sqrt{p_w\, q_w}$",
    question="Which way does the geodesic from A to B bend?",
    options=["Towards “mosquito”", "Away from it", "Not at all"],
    answer="Halfway, “mosquito” has **{halfway}**, though both ends give it {shared}%. By Fisher's ruler the arc is "
    "{arc} long, and the straight line {straight}. The middle of two documents stresses what they share.",
    alt="Documents A and B near opposite edges of the triangle, both with {shared}% of “mosquito”, and paths between.",
    controls=[Knob("shared", "Both documents' use of “mosquito”, in %", 30, range(2, 71))],
    given=lambda: {"sides": [98, 2]},
    code="""
a, b = {ends}
irgeo.geometry.geodesic(a, b, 0.5)[2], irgeo.geometry.fisher_distance(a, b)
""",
)


def _link(settings: Mapping[str, Any], values: Mapping[str, str]) -> Link:
    shared = settings["shared"] / 100
    ends = [[side * (1 - shared), (1 - side) * (1 - shared), shared] for side in (0.98, 0.02)]
    return {"points": points_link(ends, [1, 1]), "show": ["paths"]}


LESSON = Lesson(
    "The Fisher metric and the sphere",
    minutes=14,
    is_core=True,
    steps={"noticing": NOTICING, "ruler": RING, "sphere": SPHERE, "shortestPath": SHORTEST_PATH},
    page="playground",
    link=_link,
)
