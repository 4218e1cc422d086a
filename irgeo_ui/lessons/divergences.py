"""Divergences and IDF."""

import numpy as np

from irgeo_core import figures
from irgeo_core.figures.divergences import contour_scene
from irgeo_core.figures.sketches import named, sketch
from irgeo_core.figures.style import SERIES, Look
from irgeo_core.geometry import compare_models, fisher_distance
from irgeo_core.geometry.divergences import FORMULAS
from irgeo_core.studies.idf import idf_probe
from irgeo_ui.controls import widgets
from irgeo_ui.lessons.material import PREFIX, knob, shares
from irgeo_ui.lessons.slide import Lesson, Slide

MISSING = knob("missing", "The document's use of “mosquito”, in %", 10, (0.0001, 0.001, 0.01, 0.1, 1, 5, 10))
QUERY = np.array([0.5, 0.3, 0.2])
KL = "lm:measure=kl"
RIVALS = ("arithmetic", "harmonic", "hellinger", "total-variation", "jensen-shannon", "neyman")


def _rival() -> str:
    return widgets.choice("Measure", PREFIX + "measure", {name: FORMULAS[name].label for name in RIVALS})


def missing_word(revealed: bool) -> Slide:
    def document(percent: float) -> np.ndarray:
        return np.array([0.625 * (100 - percent), 0.375 * (100 - percent), percent]) / 100

    point = document(widgets.setting(MISSING))
    marks = named({"Query": QUERY}), named({"Document": point}, Look(SERIES[1], "diamond", 15))
    return Slide(
        "To rank documents, treat the query as a point $q$ too, and ask how far each document $p$ is from it. The "
        "usual measure is the Kullback-Leibler (**KL**) divergence: the extra surprise of reading the query when you "
        "expected the document. Documents on one contour tie.",
        sketch(*contour_scene(QUERY, [KL]).curves, *marks),
        "The contours of the KL divergence around a query",
        "The document says “mosquito” less and less. What does KL do?",
        ["Levels off", "Grows without limit", "Falls"],
        1,
        f"It is **{compare_models(QUERY, point):.3f}** now, and infinite on the edge: without smoothing, one missing "
        f"word would sink a document. Swap $p$ and $q$ and you get {compare_models(point, QUERY):.3f}, so KL is not "
        f"a distance. The Fisher distance stops at {fisher_distance(QUERY, document(0)):.2f}.",
        r"\mathrm{KL}(q \,\|\, p) = \textstyle\sum_w q_w \log (q_w / p_w)",
        proof={MISSING.key: "0.01"},
        code=f"""
q, p = np.array({QUERY.tolist()}), np.array({point.tolist()})
q @ np.log(q / p), p @ np.log(p / q)
""",
    )


def favourite(revealed: bool) -> Slide:
    name = _rival()
    scene, formula = contour_scene(QUERY, [f"lm:measure={name}"]), FORMULAS[name]
    best = scene.marks[1].points[0]
    right = 0 if np.allclose(best, QUERY) else 1 if best[0] > 0.9 else 2
    reasons = (
        "Like KL, this measure wants the query's own proportions.",
        "It always pays to trade the other words for the query's favourite.",
        "It fears its weakest word so much that it evens out the query's proportions.",
    )
    return Slide(
        "KL is one choice among many. Raiber and Kurland tried other divergences, and also weighted means of the "
        f"probabilities $p$ that a document gives the query's words. The query $q$ is {shares(QUERY)}. For this "
        f"measure, {'higher' if formula.kind == 'similarity' else 'lower'} is better:",
        sketch(*scene.curves, named({"Query": QUERY}), *scene.marks[1:] if revealed else ()),
        "A measure's contours around the query",
        "You are a spammer, and may write any document. Which one ranks first?",
        ["A copy of the query", "Nearly all “virus”", "An evener mix"],
        right,
        f"The best of the documents tried is {shares(best)}. {reasons[right]} Try the other measures: each shape of "
        "contour is another opinion about what a good match is.",
        formula.latex,
        code=f"""
from irgeo_core.geometry.triangle import lattice

query = {QUERY.tolist()}
tried = np.vstack([query, lattice(100)])
values = irgeo.geometry.compare_models(query, tried, {name!r})
tried[values.{"argmax" if formula.kind == "similarity" else "argmin"}()]
""",
    )


def rarity(revealed: bool) -> Slide:
    name = _rival()
    spec, label = f"lm:measure={name}", FORMULAS[name].label
    probe = idf_probe([KL, spec] if revealed else [KL])
    advantage = idf_probe([spec]).table["advantage"].iloc[0]
    return Slide(
        "A query has two words, and two documents each match one. Search engines favour the match on the rarer word: "
        "that is inverse document frequency, **IDF**. KL has no such term, yet its curve rises! Smoothing gives every "
        "document a little of each word, and a logarithm rewards the leap from very little.",
        figures.idf_curves(probe, list(probe.curves)),
        "The advantage of a match, against the rarity of the matched word",
        f"That formula is the {label} measure. Which match does it prefer?",
        ["The rarer word", "The commoner word", "Neither"],
        0 if advantage > 0 else 1 if advantage < 0 else 2,
        f"On a scale where zero is a tie, a word ten times rarer has an advantage of **{advantage:.5f}**, against "
        f"{probe.table['advantage'].iloc[0]:.5f} under KL. "
        + (
            "This measure is curved, so the same gain counts differently from a lower start."
            if advantage
            else "This measure is straight: a match adds the same amount, wherever the probability started."
        ),
        FORMULAS[name].latex,
        state={"lm_view": "idf", "lm_left": "kl", "lm_right": name},
        code=f"""
from irgeo_core.studies.idf import idf_probe

idf_probe({[spec, KL]}).table["advantage"]
""",
    )


LESSON = Lesson(
    "Divergences and IDF",
    "divergences",
    {
        "Ranking is measuring the way to the query": missing_word,
        "Every measure has its own perfect document": favourite,
        "Rare words count for more, and nobody asked them to": rarity,
    },
)
