"""Raiber and Kurland (2017), Kullback-Leibler Divergence Revisited: section 4."""

from irgeo_core.corpus.collection import Collection
from irgeo_core.experiments.running import Bench, part_of
from irgeo_core.experiments.tuning import Tuning, tune
from irgeo_core.ranking.registry import parse_spec
from irgeo_core.studies.claims.verdicts import Claim, Evidence, Link, Study
from irgeo_core.support.arrays import Progress

PAPER = "Raiber and Kurland (2017)"
MU = 1000
BETAS = [sign * size for size in (0.05, 0.15, 0.25, 0.5, 1, 2, 3, 10) for sign in (-1, 1)]
WITHOUT_IDF = ("arithmetic", "total-variation")
MIXTURE = f"lm:mu={MU},query=mixture,docs=50,weight=0.2/0.5/0.8"


def _chosen(tuning: Tuning, key: str) -> str:
    return " or ".join(f"{value:g}" for value in sorted({spec[key] for spec in tuning.chosen.values()}))


def _measures(collection: Collection, progress: Progress | None) -> list[Evidence]:
    power, bench = tune(collection, f"lm:mu={MU},measure=power", {"beta": BETAS}, progress=progress), Bench(collection)
    ap = {name: bench.values(f"lm:mu={MU},measure={name}", "AP") for name in ("kl", *WITHOUT_IDF)}
    better = max(WITHOUT_IDF, key=lambda name: ap[name].mean())
    curves = Link("divergences", {"mu": MU, "lm_view": "parameters"})
    probe = Link("divergences", {"mu": MU, "lm_view": "idf", "lm_right": better})
    return [
        Evidence(power.held_out, ap["kl"], curves, f"The folds chose β = {_chosen(power, 'beta')}."),
        Evidence(ap["kl"], ap[better], probe, f"Of the two such measures, {better} is the better."),
    ]


def _mixture(collection: Collection, progress: Progress | None) -> list[Evidence]:
    j, kl = (
        tune(collection, f"{MIXTURE},{measure}", progress=part_of(progress, part, 2))
        for part, measure in enumerate(("measure=j,reverse=common", "measure=kl"))
    )
    link = Link("compare", {"ranker": [str(parse_spec(each.best)) for each in (kl, j)], "test": "t"})
    note = f"The folds gave the query a weight of {_chosen(j, 'weight')} for J, and {_chosen(kl, 'weight')} for KL."
    return [Evidence(j.held_out, kl.held_out, link, note)]


MEASURES = Study(
    "measures",
    PAPER,
    f"Each measure reranks KL's top 10,000, with μ = {MU}. Ten-fold cross-validation, with folds by query id, chooses "
    "β from the paper's 16 values. All queries are measured, with a paired t-test.",
    "The claim for Power is about short titles, and the queries are taken as they were loaded: with verbose ones the "
    "paper too finds no gain. KL is set against whichever of Ari and total variation does better on these queries.",
    (
        Claim(
            "power", "Power near β = 0 beats KL", ("Power", "KL"),
            "MAP .198 against .179 on ClueWeb09 B, .212 against .211 on AP (titles, table 4); "
            ".172 against .181 and .238 against .238 with verbose queries (table 6)",
        ),
        Claim(
            "idf", "Measures without an IDF effect do badly", ("KL", "a measure without one"),
            "MAP .211 against .105 on AP, .254 against .064 on ROBUST, for both Ari and total variation (table 4)",
        ),
    ),
    _measures,
    is_quick=True,
)  # fmt: skip
MIXTURE_MODEL = Study(
    "mixture",
    PAPER,
    f"The query's model is the mixture model of the top 50 documents, with μ = {MU}. J sums over the common words. "
    "Ten-fold cross-validation chooses each measure's settings, and the test is a paired t-test.",
    "The grid has 3 of the paper's 90 settings: 50 terms, a collection share of 0.5, and weights of 0.2, 0.5 and 0.8.",
    (
        Claim(
            "j", "J beats KL with mixture-model feedback", ("J", "KL"),
            "MAP .282 against .278 on AP, .273 against .271 on ROBUST, .322 against .321 on GOV2 (table 5)",
        ),
    ),
    _mixture,
)  # fmt: skip
