"""Which mean is the centre."""

from typing import Any

from irgeo_core.teaching.steps import Knob, Lesson, Step, points_link
from irgeo_core.views import describing

POINTS = [[0.85, 0.14, 0.01], [0.29, 0.7, 0.01], [0.08, 0.07, 0.85]]
WEIGHT = Knob("weight", "C's weight, where A and B have one each", 1, [0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 4, 5])


def _given() -> dict[str, Any]:
    return {"points": POINTS, "means": describing.means(["arithmetic", "geometric", "frechet"])}


VETO = Step(
    heading="Two ways to average documents",
    text="A search engine often needs one point to stand for several documents $p_i$. The **arithmetic mean** (AM) "
    "averages their probabilities, word by word. The **geometric mean** (GM) multiplies them, takes a root, and "
    "rescales to a sum of one. While the documents roughly agree, so do the means.",
    formula=r"$\text{AM} \propto p_A + p_B + p_C$ $\text{GM} \propto (p_A\, p_B\, p_C)^{1/3}$",
    question="A and B love “mosquito”: it is 60% of each. If C stops using it, how much of it does GM keep?",
    options=["About 40%", "About 20%", "None"],
    right=2,
    answer="One zero ruins a product: every document has a veto. With C at {veto}%, “mosquito” has **{gm}** of GM and "
    "**{am}** of AM, which never falls below 40%. One mean asks who uses a word; the other, whether all do.",
    alt="Three documents and their two means. “Mosquito” has {am} of the arithmetic mean and {gm} of the geometric.",
    controls=[Knob("veto", "C's use of “mosquito”, in %", 40, [0, 0.01, 0.1, 0.3, *range(1, 41)])],
    proof={"veto": 0},
    given=_given,
    code="""
points = {points}
irgeo.geometry.geometric_mean(points)[2], irgeo.geometry.arithmetic_mean(points)[2]
""",
)

CENTRALITY = Step(
    heading="A centre is whatever is nearest to everyone",
    text="So which is *the* centre? Ask what a centre is for: to be near everyone. The **Fréchet function** Φ scores a "
    "point $c$ by its mean squared distance to the documents, with weights $w_i$. Lower is more central. With a flat "
    "ruler, the arithmetic mean always wins. We use Fisher's.",
    formula=r"$\Phi(c) = \sum_i w_i \operatorname{dist}(c, p_i)^2$",
    question="Which of the two means has the lower Φ here?",
    options=["The arithmetic", "The geometric"],
    answer="Φ is **{am}** for AM and **{gm}** for GM. But neither is the lowest: the contours close in on a third "
    "point, the **Fréchet mean**. Change C's weight, and see whether the winner changes.",
    task=("Drag your own point until its Φ beats both means.", "The lowest of all is {least}, at the Fréchet mean."),
    alt="Three documents, their arithmetic and geometric means, and contours of the Fréchet function.",
    controls=[WEIGHT, Knob("up", "", 55, range(1, 99)), Knob("across", "", 25, range(1, 100))],
    given=_given,
    code=f"""
g, points, weights = irgeo.geometry, {POINTS}, [1, 1, {{weight}}]
centres = [mean(points, weights) for mean in (g.arithmetic_mean, g.geometric_mean)]
g.frechet_function(centres, points, weights)
""",
)

ITERATION = Step(
    heading="Walk downhill to the true centre",
    text="The Fréchet mean has no formula, but we can walk to it. Stand anywhere, at $c$. Each document pulls along "
    "its geodesic, harder if it is far. Average the pulls, go half as far as they say along the sphere, and repeat.",
    formula=r"$\text{move} = \frac{1}{2} \sum_i w_i\, \text{pull}_i$",
    question="Three walkers start far apart. Where do they stop?",
    options=["At three documents", "At the arithmetic mean", "At one new point"],
    right=2,
    answer="After 14 moves, all are within {gap} of the Fréchet mean, {centre}, where the pulls cancel. On this piece "
    "of the sphere Φ has a single valley, so the start does not matter. Drag one start elsewhere, and play it again.",
    alt="Three walkers among three documents, after {move} moves of the Fréchet iteration.",
    controls=[
        Knob("move", "Moves", 0, range(15), plays=True),
        Knob("weight", "", WEIGHT.default, WEIGHT.steps),
        Knob("start_up", "", 58, range(1, 99)),
        Knob("start_across", "", 6, range(1, 100)),
    ],
    proof={"move": 14},
    given=lambda: _given() | {"starts": [[0.03, 0.94, 0.03], [0.54, 0.03, 0.43]], "moves": 14},
    code=f"""
g, points, weights = irgeo.geometry, {POINTS}, np.array([1, 1, {{weight}}])
centre = [0.1, 0.8, 0.1]
for move in range(50):
    pulls = g.log_map(centre, points)
    centre = g.exp_map(centre, weights @ pulls / weights.sum() / 2)
centre
""",
)

LESSON = Lesson(
    "Which mean is the centre?",
    minutes=11,
    is_core=True,
    steps={"veto": VETO, "centrality": CENTRALITY, "iteration": ITERATION},
    page="playground",
    link=lambda settings, values: {
        "points": points_link(POINTS, [1, 1, settings["weight"]]),
        "show": ["means", "contours"],
    },
)
