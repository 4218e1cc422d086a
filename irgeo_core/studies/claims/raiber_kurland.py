"""Raiber and Kurland (2017), Kullback-Leibler Divergence Revisited: section 4."""

import numpy as np

from irgeo_core.corpus.collection import Collection
from irgeo_core.corpus.derived import stopped_in_queries_only
from irgeo_core.evaluation.measures import require_judgments
from irgeo_core.experiments.running import Bench, part_of
from irgeo_core.studies.claims.power_and_j import MU, Search, search
from irgeo_core.studies.claims.verdicts import Claim, Evidence, Link, Reading, Study, together
from irgeo_core.support.arrays import Progress

PAPER = "Raiber and Kurland (2017)"
WITHOUT_IDF = ("arithmetic", "total-variation")
TITLE_TERMS = 5
"""The most terms that the mean query can have, and be like a TREC title."""
NEWS_WORDS = 300
"""The fewest words that the mean document can have, and be like a news story or a web page."""

QUERIES_ONLY = Reading("Stop words leave the queries only", "Section 4.1 removes stop words “only from queries”.")
BOTH = Reading("Stop words leave the documents too", "This is how irgeo loads a collection by default.", counts=False)
FEW_SETTINGS = Reading(
    "…and only 3 settings of the 90",
    "With 50 terms and the collection's share fixed at 0.5, J never meets the share of 0.9 that the paper's grid has.",
    counts=False,
)
RM3_WEIGHTS = {
    "rm3": Reading("RM3 weighs documents by the query's likelihood", "This is the relevance model that it cites."),
    "rm3-indri": Reading("RM3 weighs them as Indri does", "It ran on Indri, whose scores are per word of the query."),
}


def has_titles(collection: Collection) -> bool:
    return bool(np.mean([collection.query(qid).counts.sum() for qid in collection.judged]) <= TITLE_TERMS)


def _scope(collection: Collection, *, titles: bool = True, feedback: bool = False) -> str:
    """How a collection, with its stop words, differs from those that a claim is about."""
    faults = []
    if has_titles(collection) != titles:
        faults.append("long queries" if titles else "short queries")
    if feedback and collection.index.lengths.mean() < NEWS_WORDS:
        faults.append("short documents")
    return f"outside the claim's scope: {' and '.join(faults)}" if faults else ""


def _benches(collection: Collection) -> dict[Reading, Bench]:
    require_judgments(collection)
    benches = {QUERIES_ONLY: Bench(stopped_in_queries_only(collection))}
    return benches | {BOTH: Bench(collection)} if collection.analyser.stopwords else benches


def _measures(collection: Collection, progress: Progress | None) -> list[Evidence]:
    benches, rows = _benches(collection), []
    curves = Link("divergences", {"mu": MU, "lm_view": "parameters"})
    for part, (reading, bench) in enumerate(benches.items()):
        grid = search(bench, "mle", ["Power"], part_of(progress, part, len(benches)))["Power"]
        power, chose = grid.held_out, f"The folds chose β = {grid.choices('beta')}."
        names = ("kl", *WITHOUT_IDF, "j,reverse=smoothed", "j,reverse=common")
        ap = {name: bench.values(f"lm:mu={MU},measure={name}", "AP") for name in names}
        better = max(WITHOUT_IDF, key=lambda name: ap[name].mean())
        probe = Link("divergences", {"mu": MU, "lm_view": "idf", "lm_right": better})
        rows.append(
            [
                Evidence(power, ap["kl"], curves, chose, reading=reading),
                Evidence(ap["kl"], ap[better], probe, f"Of the two, {better} is the better.", reading=reading),
                Evidence(power, ap["j,reverse=smoothed"], curves, chose, reading=reading),
                Evidence(ap["j,reverse=common"], power, curves, chose, reading=reading),
            ]
        )
    whole = benches[QUERIES_ONLY].collection
    caveats = _scope(whole), "", _scope(whole), _scope(whole, titles=False)
    return [together(readings, caveat) for *readings, caveat in zip(*rows, caveats, strict=True)]


def _feedback(collection: Collection, progress: Progress | None) -> list[Evidence]:
    benches = _benches(collection)

    def evidence(first: Search, second: Search, reading: Reading) -> Evidence:
        specs = [str(next(iter(grid.chosen.values()))) for grid in (second, first)]
        note = f"The query weighs {first.choices('weight')} in the first, {second.choices('weight')} in the other."
        link = Link("compare", {"ranker": specs, "test": "t"})
        return Evidence(first.held_out, second.held_out, link, note, reading=reading)

    bench = benches[QUERIES_ONLY]
    mixture = search(bench, "mixture", ["KL", "Power", "J"], part_of(progress, 0, 2))
    against_kl = [evidence(mixture["J"], mixture["KL"], QUERIES_ONLY)]
    against_power = evidence(mixture["J"], mixture["Power"], QUERIES_ONLY)
    if BOTH in benches:
        j, kl = search(benches[BOTH], "mixture", ["J", "KL"], part_of(progress, 3, 6)).values()
        few = [grid.among(terms=[50], noise=[0.5], weight=[0.2, 0.5, 0.8]) for grid in (j, kl)]
        against_kl += [evidence(j, kl, BOTH), evidence(few[0], few[1], FEW_SETTINGS)]
    relevance = []
    for part, (model, reading) in enumerate(RM3_WEIGHTS.items(), 4):
        grids = search(bench, model, ["Power", "J"], part_of(progress, part, 6))
        relevance.append(evidence(grids["Power"], grids["J"], reading))
    caveat = _scope(bench.collection, feedback=True)
    return [together(readings, caveat) for readings in (against_kl, [against_power], relevance)]


_ANALYSER = (
    "The stemmer and the stop list are those that the collection was loaded with, not Krovetz's and INQUERY's. The "
    "linked pages show the collection as it was loaded."
)
MEASURES = Study(
    "measures",
    PAPER,
    f"Stop words are removed from queries only. Each divergence reranks KL's top 10,000, with μ = {MU}. Ten-fold "
    "cross-validation, with folds by query id, chooses β from the paper's 16 values. J smooths a short query, and "
    "sums over the common words of a verbose one. All queries are measured, with a paired t-test.",
    f"Queries count as short if their mean is at most {TITLE_TERMS} terms. KL is set against whichever of Ari and "
    f"total variation does better on these queries. {_ANALYSER}",
    (
        Claim(
            "power", "Power beats KL with short queries", ("Power", "KL"),
            "With titles, Power wins 12 of 15 comparisons and loses 1: MAP .198 against .179 on ClueWeb09 B, .212 "
            "against .211 on AP (table 4). With verbose queries it wins 2 and loses 12 (table 7)",
        ),
        Claim(
            "idf", "Divergences without an IDF effect do badly", ("KL", "one without it"),
            "MAP .211 against .105 on AP and .254 against .064 on ROBUST, for both Ari and total variation (table 4), "
            "and as far apart with verbose queries (table 6)",
        ),
        Claim(
            "power-j", "Power beats J with short queries", ("Power", "J"),
            "Power wins 10 of 15 comparisons, 6 significantly; J wins 5, 1 significantly (table 7)",
        ),
        Claim(
            "j-power-verbose", "J beats Power with verbose queries", ("J", "Power"),
            "J wins 8 of 15 comparisons, 3 significantly; Power wins 5, 1 significantly (table 7)",
        ),
    ),
    _measures,
    is_quick=True,
)  # fmt: skip
MIXTURE_MODEL = Study(
    "mixture",
    PAPER,
    "The query's model is the mixture model or RM3 of the top 50 documents. J sums over the common words. Ten-fold "
    "cross-validation chooses each divergence's settings from the paper's whole grid: 25 or 50 terms, 9 weights, "
    "5 shares of the collection, and 16 values of β.",
    f"The paper expands titles on news and web pages; documents count as short below a mean of {NEWS_WORDS} words. "
    "It does not say that expansions lose their stop words, so here they keep them.",
    (
        Claim(
            "j", "J beats KL with mixture-model feedback", ("J", "KL"),
            "J wins 13 of 15 comparisons and loses 1 (table 7): MAP .282 against .278 on AP, .273 against .271 on "
            "ROBUST, .322 against .321 on GOV2 (table 5)",
        ),
        Claim(
            "j-power", "J beats Power with mixture-model feedback", ("J", "Power"),
            "J wins 11 of 15 comparisons, 4 significantly; Power wins 3, all significantly (table 7)",
        ),
        Claim(
            "power-j-rm3", "Power beats J with RM3", ("Power", "J"),
            "Each wins 6 of 15 comparisons: Power 4 significantly, and J 2 (table 7)",
        ),
    ),
    _feedback,
)  # fmt: skip
