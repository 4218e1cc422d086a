"""Seo and Croft (2010), Geometric Representations for Multiple Documents: sections 4 and 5.2."""

import numpy as np
import pandas as pd

from irgeo_core.corpus.collection import Collection
from irgeo_core.experiments.running import Bench, by_spec, part_of
from irgeo_core.experiments.tuning import tune
from irgeo_core.geometry.means import selects_geometric
from irgeo_core.ranking.rankers.clusters import ClusterRanker, best_clusters
from irgeo_core.ranking.rankers.feedback import Feedback
from irgeo_core.ranking.registry import METHODS, parse_spec
from irgeo_core.ranking.scoring.lumping import lumped_models
from irgeo_core.ranking.scoring.smoothing import smoothing_of
from irgeo_core.ranking.spec import Spec
from irgeo_core.studies.claims.verdicts import AS_WRITTEN, MARGIN, Claim, Evidence, Link, Reading, Study, together
from irgeo_core.studies.clusters import cluster_spec
from irgeo_core.support.arrays import Progress

PAPER = "Seo and Croft (2010)"
SMOOTHING = "ql:mu=50/100/200/300/500/1000/2000"
FEEDBACK = "rm3:docs=5/10/50,terms=20/100,weight=0.2/0.5/0.8"
TRAIN = 2 / 3
WEIGHTINGS = {
    "indri": Reading(
        "Indri's weights: the likelihood per word of the query",
        "The paper ran “the standard implementation of the relevance model by the Indri system”, and Indri divides a "
        "document's score by the query's length.",
    ),
    "likelihood": Reading(
        "The whole query's likelihood",
        "This is equation 8 as printed, and irgeo's default. With a long query, one document takes most of the weight.",
        counts=False,
    ),
}


def _nearer(is_geometric: dict[str, bool], link: Link, reading: Reading = AS_WRITTEN) -> Evidence:
    wins = pd.Series(is_geometric, dtype=float)
    return Evidence(wins, 1 - wins, link, reading=reading)


def _first_clusters(collection: Collection, spec: Spec, qids: list[str]) -> dict[str, bool]:
    """For each query that has words, whether GM is the nearer mean in the cluster that `spec` puts first."""
    ranker, found = ClusterRanker(collection, spec), {}
    for qid in qids:
        if len((query := collection.query(qid)).terms):
            clustering = ranker.clustering(query)
            seed = best_clusters(np.log(ranker.word_probabilities(clustering)) @ query.counts)[0]
            members = clustering.documents[clustering.members[seed]]
            found[qid] = selects_geometric(lumped_models(collection.index, members, smoothing_of(spec)).points)
    return found


def _clusters(collection: Collection, progress: Progress | None) -> list[Evidence]:
    tuning, bench = tune(collection, SMOOTHING, progress=part_of(progress, 0, 4)), Bench(collection)

    def specs(mean: str) -> dict[str, Spec]:
        return {qid: cluster_spec(mean, dict(spec.given)) for qid, spec in tuning.chosen.items()}

    geometric, arithmetic = (
        bench.assigned(specs(mean), ["P@5"], part_of(progress, part, 4))["P@5"]
        for part, mean in enumerate(("unnormalised", "arithmetic"), 1)
    )
    nearer: dict[str, bool] = {}
    for spec, qids in by_spec(specs("select")).items():
        nearer |= _first_clusters(collection, spec, qids)
    mu = parse_spec(tuning.best)["mu"]
    chosen = " or ".join(f"{each:g}" for each in sorted({spec["mu"] for spec in tuning.chosen.values()}))
    table = Link("clusters", {"mu": mu, "scope": "all", "cluster_means": ["unnormalised"]})
    return [
        _nearer(nearer, Link("geodesic", {"mu": mu, "docs": 5, "weighting": "equal", "scope": "all"})),
        Evidence(geometric, arithmetic, table, f"The folds chose μ = {chosen}."),
    ]


def _feedback(collection: Collection, progress: Progress | None) -> list[Evidence]:
    mu = parse_spec(tune(collection, SMOOTHING, train=TRAIN).best)["mu"]
    rows = (
        _weighted_feedback(collection, mu, weighting, part_of(progress, part, len(WEIGHTINGS)))
        for part, weighting in enumerate(WEIGHTINGS)
    )
    return [together(readings) for readings in zip(*rows, strict=True)]


def _weighted_feedback(collection: Collection, mu: float, weighting: str, progress: Progress | None) -> list[Evidence]:
    tuning = tune(collection, FEEDBACK, {"mu": [mu], "weighting": [weighting]}, train=TRAIN, progress=progress)
    best, tested, bench = parse_spec(tuning.best), tuning.split.tested, Bench(collection)
    settings, reading = dict(best.given), WEIGHTINGS[weighting]
    grm, plus = (METHODS[name].spec(settings) for name in ("grm", "grm+"))
    selected, geodesic = (bench.table(spec, ["AP"], tested)["AP"] for spec in (grm, plus))
    ranker, queries = Feedback(collection, best), map(collection.query, tested)
    sets = (ranker.feedback_set(query) for query in queries if len(query.terms))
    nearer = {str(each.query.qid): selects_geometric(each.models.points, each.weights) for each in sets}
    walk, note = Link("geodesic", {**settings, "scope": "all"}), f"Training chose {best}."
    return [
        _nearer(nearer, walk, reading),
        Evidence(selected, tuning.held_out, walk, note, reading=reading),
        Evidence(geodesic, selected, Link("compare", {"ranker": [str(grm), str(plus)]}), reading=reading),
    ]


CLUSTERS = Study(
    "clusters",
    PAPER,
    "Each of the top 100 documents forms a cluster with its 4 nearest by cosine. P@5 measures the cluster that each "
    "mean puts first, over all queries, with a randomisation test. μ maximises the MAP of query likelihood.",
    "The paper chooses μ on the queries that it reports; here ten-fold cross-validation chooses it. The nearer mean "
    "is that of the cluster which geometric selection puts first.",
    (
        Claim(
            "cluster-centre", "GM is nearer a cluster's centre than AM", ("GM", "AM"),
            "GM for every query of AP, WSJ and GOV2 (section 4.1)", "Share of queries", "sign",
        ),
        Claim(
            "clusters", "Geometric clusters beat arithmetic ones", ("G-MEAN", "A-MEAN"),
            "P@5 .3347 against .3053 on AP, .5040 against .4747 on WSJ, .5576 against .5374 on GOV2, where the gain "
            "is not significant (table 2)",
            "P@5", "randomisation",
        ),
    ),
    _clusters,
    is_quick=True,
)  # fmt: skip
FEEDBACK_MEANS = Study(
    "feedback",
    PAPER,
    "The first two thirds of the queries choose μ, and then the documents, terms and weight that are best for RM. "
    "GRM and GRM+ borrow those settings. Documents are weighted as in Indri. The last third is measured, with a "
    "randomisation test.",
    f"The paper gives no grid; this one is {FEEDBACK}. It splits GOV2 in half, and marks GRM at p < 0.01. "
    "The stemmer is the collection's own, not Krovetz's.",
    (
        Claim(
            "feedback-centre", "GM is nearer the feedback documents' centre than AM", ("GM", "AM"),
            "GM for every query of AP and WSJ, and all but three of GOV2 (section 4.2)", "Share of queries", "sign",
        ),
        Claim(
            "grm", "GRM beats RM", ("GRM", "RM"),
            "MAP .2769 against .2541 on AP, .3851 against .3531 on WSJ, .3300 against .3204 on GOV2 (table 3)",
            test="randomisation",
        ),
        Claim(
            "grm-plus", "GRM+ adds little to GRM", ("GRM+", "GRM"),
            "MAP .2769 against .2769 on AP, .3852 against .3851 on WSJ, .3309 against .3300 on GOV2 (tables 3 and 4)",
            test="randomisation", margin=MARGIN,
        ),
    ),
    _feedback,
)  # fmt: skip
