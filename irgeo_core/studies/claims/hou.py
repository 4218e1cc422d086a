"""Hou, He, Zhao and Song (2011), Pure High-Order Word Dependence Mining via Information Geometry: section 6."""

from itertools import product

import numpy as np

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.ranking.rankers.dependence import Dependence
from irgeo_core.ranking.registry import METHODS
from irgeo_core.studies.claims.measuring import average_precisions, by_query
from irgeo_core.studies.claims.verdicts import Claim, Evidence, Link, Reading, Study, together
from irgeo_core.support.arrays import Floats, Progress

SETTINGS = {"mu": 1000, "docs": 50, "theta0": 2}
WEIGHT = 0.1
_MIXINGS = {
    "literal": (
        "Equation 7 as printed",
        "It adds D, a plain sum over patterns, to “the interpolated relevance model”.",
    ),
    "normalised": ("D scaled to sum to 1", "The paper writes D(w|R) like a distribution, and “interpolates” it."),
}
_CLIQUES = {
    "maximal": ("maximal patterns", "Section 5 looks for “all maximal PPD patterns”."),
    "all": ("all patterns", "Definition 3 and the candidates for TPD1 have “all PPD patterns”."),
}
_KINDS = [*product(("ppd", "tpd1"), _CLIQUES), ("tpd2", "maximal"), ("apriori", "maximal")]


def _patterns(collection: Collection, progress: Progress | None) -> list[Evidence]:
    specs = (METHODS["dependence"].spec({**SETTINGS, "mixing": mixing}) for mixing in _MIXINGS)
    rankers = [Dependence(collection, spec) for spec in specs]

    def measure(query: Query) -> Floats:
        feedback = rankers[0].feedback_set(query)
        miner = rankers[0].feedback_miner(feedback)
        found = [miner.mine(kind, cliques) for kind, cliques in _KINDS]
        models = [built.extend(feedback, patterns, WEIGHT) for built, patterns in product(rankers, found)]
        models.append(rankers[0].extend(feedback, found[0], 0))
        scores = [rankers[0].models.log_likelihoods(model.terms, model.weights) for model in models]
        return average_precisions(collection, query, np.array(scores))

    names = [f"{mixing} {kind} {cliques}" for mixing, (kind, cliques) in product(_MIXINGS, _KINDS)]
    ap = by_query(collection, [*names, "rm"], measure, progress)

    def evidence(kind: str, against: str) -> Evidence:
        readings = []
        for mixing, cliques in product(_MIXINGS, ["maximal"] if kind == "tpd2" else _CLIQUES):
            parts = [_MIXINGS[mixing]] if kind == "tpd2" else [_MIXINGS[mixing], _CLIQUES[cliques]]
            labels, reasons = zip(*parts, strict=True)
            link = Link("dependence", {**SETTINGS, "mixing": mixing, "cliques": cliques, "dependence": "retrieval"})
            baseline = ap["rm" if against == "rm" else f"{mixing} apriori maximal"]
            reading = Reading(", with ".join(labels), " ".join(reasons))
            readings.append(Evidence(ap[f"{mixing} {kind} {cliques}"], baseline, link, reading=reading))
        return together(readings)

    return [evidence(kind, against) for kind in ("ppd", "tpd1", "tpd2") for against in ("rm", "apriori")]


def _reported(own: str, other: str) -> str:
    return f"MAP {own} against {other}, on three sets of AP's topics and on WSJ (table 2)"


_RM, _APRIORI = ".3086, .4042, .0879 and .2060", ".3093, .4168, .0900 and .2176"
_PPD, _TPD1, _TPD2 = ".3173, .4218, .0999 and .2488", ".3153, .4232, .1003 and .2441", ".3166, .4191, .0972 and .2211"
PATTERNS = Study(
    "patterns",
    "Hou et al. (2011)",
    f"Patterns from the top 50 documents join RM3 at λ = {WEIGHT}, with μ = 1000 and θ₀ = 2. Nothing is tuned, and all "
    "queries are measured. The paper has both titles and long queries.",
    "The paper does not name its test; here it is a paired t-test. What else it leaves open has irgeo's defaults: "
    "50 terms at weight 0.5, chunks of 10 terms, and patterns of up to 4 of the 150 commonest words.",
    (
        Claim(
            "dependence", "PPD patterns improve RM", ("RM+PPD", "RM"),
            f"{_reported(_PPD, _RM)}. Without RM, PPD loses to it on all three of AP's",
        ),
        Claim("pure", "PPD patterns beat frequent ones", ("RM+PPD", "RM+Apr"), _reported(_PPD, _APRIORI)),
        Claim("tpd1", "TPD1 patterns improve RM", ("RM+TPD1", "RM"), _reported(_TPD1, _RM)),
        Claim("tpd1-pure", "TPD1 patterns beat frequent ones", ("RM+TPD1", "RM+Apr"), _reported(_TPD1, _APRIORI)),
        Claim("tpd2", "TPD2 patterns improve RM", ("RM+TPD2", "RM"), _reported(_TPD2, _RM)),
        Claim("tpd2-pure", "TPD2 patterns beat frequent ones", ("RM+TPD2", "RM+Apr"), _reported(_TPD2, _APRIORI)),
    ),
    _patterns,
)  # fmt: skip
