"""Divergences and IDF."""

import re
from functools import cache
from typing import Any

from irgeo_core.geometry.divergences import FORMULAS
from irgeo_core.studies.idf import idf_probe
from irgeo_core.teaching.steps import Choice, Knob, Lesson, Step

QUERY = [0.5, 0.3, 0.2]
RIVALS = ("arithmetic", "harmonic", "hellinger", "total-variation", "jensen-shannon", "neyman")
RIVAL = Choice("measure", "Score", {name: FORMULAS[name].label for name in RIVALS})
_IS_SIMILARITY = {name: FORMULAS[name].kind == "similarity" for name in RIVALS}
_FORMULAS = [f"${FORMULAS[name].latex}$ ({'higher' if _IS_SIMILARITY[name] else 'lower'} is better)" for name in RIVALS]

MISSING_WORD = Step(
    heading="Ranking is measuring the way to the query",
    text="To rank documents, treat the query as a point $q$ too, and ask how far each document $p$ is from it. The "
    "usual answer is the Kullback-Leibler (**KL**) divergence: the extra surprise of reading the query when you "
    "expected the document. Documents on one contour tie.",
    formula=r"$\operatorname{KL}(q \parallel p) = \sum_w q_w \log (q_w / p_w)$",
    question="The document says “mosquito” less and less. What does KL do?",
    options=["Levels off", "Grows without limit", "Falls"],
    right=1,
    answer="It is **{there}** now, and infinite on the edge: without smoothing, one missing word would sink a "
    "document. Swap $p$ and $q$ and you get {back}, so KL is not a distance. The Fisher distance stops at {fisher}.",
    alt="Contours of the KL divergence around the query, crowding at the edges. The document's is {there}.",
    controls=[Knob("missing", "The document's use of “mosquito”, in %", 10, [1e-4, 1e-3, 0.01, 0.1, *range(1, 61)])],
    proof={"missing": 0.01},
    given=lambda: {"query": QUERY},
    code=f"""
q, p = np.array({QUERY}), np.array({{exact}})
q @ np.log(q / p), p @ np.log(p / q)
""",
)

FAVOURITE = Step(
    heading="Every score has its own perfect document",
    text="KL is one choice among many. Raiber and Kurland tried other divergences, and also plain averages of the "
    "probabilities $p$ that a document gives the query's words. The query $q$ is (0.5, 0.3, 0.2). Each sum runs over "
    "the three words.",
    formula="{formula}",
    question="You are a spammer, and may write any document. Under {label}, which one ranks first?",
    options=["A copy of the query", "Nearly all “virus”", "An evener mix"],
    answer="{reason} Try the other scores: each shape of contour is another opinion about what a good match is.",
    task=("Drag your spam to the top of the ranking.", "The best of the documents tried is {best}."),
    alt="Contours of the {label} score around the query. The best document is {best}.",
    controls=[RIVAL, Knob("spam_up", "", 60, range(1, 99)), Knob("spam_across", "", 25, range(1, 100))],
    wordings={
        # In this example a document is not smoothed, so its own model d is p.
        "formula": [re.sub(r"\b(2?)d\b", r"\1p", formula) for formula in _FORMULAS],
        "reason": [
            "Like KL, this score wants the query's own proportions.",
            "It always pays to trade the other words for the query's favourite.",
            "It fears its weakest word so much that it evens out the query's proportions.",
        ],
    },
    given=lambda: {"query": QUERY, "isSimilarity": _IS_SIMILARITY, "labels": RIVAL.options},
    code=f"""
from irgeo_core.geometry.triangle import lattice

query = {QUERY}
tried = np.vstack([query, lattice(100)])
tried[irgeo.geometry.compare_models(query, tried, "{{measure}}").{{argbest}}()]
""",
)


@cache
def _curves() -> dict[str, Any]:
    names = ["kl", *RIVALS]
    probe = idf_probe([f"lm:measure={name}" for name in names])
    return {
        "rarities": probe.curves.index.to_numpy(),
        "curves": dict(zip(names, probe.curves.to_numpy().T.tolist(), strict=True)),
        "labels": RIVAL.options,
    }


RARITY = Step(
    heading="Rare words count for more, and nobody asked them to",
    text="A query has two words, and two documents each match one. Search engines favour the match on the rarer word: "
    "that is inverse document frequency, **IDF**. KL has no such term, yet its curve rises! Smoothing gives every "
    "document a little of each word, and a logarithm rewards the leap from very little. Now for a rival:",
    formula="{formula}",
    question="Which match does the {label} score prefer?",
    options=["The rarer word", "The commoner word", "Neither"],
    answer="On a scale where zero is a tie, a word ten times rarer has an advantage of **{advantage}**, against {kl} "
    "under KL. {reason}",
    alt="The advantage of a match against its word's rarity. KL's curve rises, to {kl} for a word ten times rarer.",
    controls=[RIVAL],
    wordings={
        "formula": [
            formula.replace("(lower", "($d$ is $p$ before smoothing; lower") if "2d" in formula else formula
            for formula in _FORMULAS
        ],
        "reason": [
            "This score is straight: a match adds the same amount, wherever the probability started.",
            "This score is only slightly curved here, so its preference is too small to see in the picture.",
            "This score is curved, so the same gain counts differently from a lower start.",
        ],
    },
    given=_curves,
    code="""
irgeo.studies.idf_probe(["lm:measure={measure}", "lm:measure=kl"]).table["advantage"]
""",
)

LESSON = Lesson(
    "Divergences and IDF",
    minutes=10,
    is_core=True,
    steps={"missingWord": MISSING_WORD, "favourite": FAVOURITE, "rarity": RARITY},
    page="divergences",
    link=lambda settings, values: {"lm_view": "idf", "lm_left": "kl", "lm_right": settings["measure"]},
)
