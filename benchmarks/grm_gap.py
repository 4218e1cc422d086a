"""Why GRM trails RM3: change one thing at a time and measure the gap. For docs/results/feedback.md.

python -m benchmarks.grm_gap
"""

import json
import tempfile
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

import irgeo_core as irgeo
from benchmarks.tables import COLLECTIONS, changes, print_table, show_p
from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.evaluation.measures import evaluate
from irgeo_core.geometry.means import selects_geometric
from irgeo_core.geometry.simplex import normalise
from irgeo_core.ranking.base import WeightedTerms
from irgeo_core.ranking.rankers.feedback import Feedback, FeedbackSet
from irgeo_core.ranking.registry import parse_spec
from irgeo_core.ranking.scoring.named_means import centre
from irgeo_core.support.arrays import Floats

SETTINGS = (
    "", "weighting=equal", "docs=50", "docs=50,weighting=equal", "fb_mu=10", "fb_mu=2000", "mu=2000", "terms=10",
    "terms=500", "weight=0.2", "weight=0.8",
)  # fmt: skip
QUERY_WORDS, DOCUMENT_WORDS, COMMON = 3, 30, 100

load = cache(irgeo.load)


class BeyondBackground(Feedback):
    """Expands with what the mean has beyond the share of the collection's model that a word absent from it gets."""

    def expand(self, feedback: FeedbackSet, centres: Floats) -> WeightedTerms:
        floor = feedback.models.background * centres[-1] / feedback.models.rest
        return super().expand(feedback, normalise((centres - floor).clip(min=0)))


class ByDivergence(Feedback):
    """Expands with each word's part in the mean's KL divergence from the collection's model."""

    def expand(self, feedback: FeedbackSet, centres: Floats) -> WeightedTerms:
        parts = centres * np.log(centres / feedback.models.background)
        return super().expand(feedback, normalise(parts.clip(min=0)))


@cache
def precisions(collection: Collection, spec: str, kind: type[Feedback] = Feedback) -> Floats:
    if kind is Feedback:
        return irgeo.compare(collection, [spec], measures=["AP"]).values().to_numpy()[:, 0]
    return evaluate(collection, kind(collection, parse_spec(spec)).run(), ["AP"])["AP"].to_numpy()


def gap(collection: Collection, keys: str = "", kind: type[Feedback] = Feedback) -> Floats:
    return precisions(collection, f"grm:{keys}", kind) - precisions(collection, f"rm3:{keys}", kind)


def with_short_queries(collection: Collection) -> Collection:
    """Each query cut to its words of greatest count × idf."""
    index = collection.index

    def shorten(query: Query) -> str:
        worth = query.counts * np.log(len(index.lengths) / index.document_frequencies[query.terms])
        return " ".join(index.words[term] for term in query.terms[np.argsort(-worth, kind="stable")[:QUERY_WORDS]])

    return replace(collection, queries={qid: shorten(collection.query(qid)) for qid in collection.judged})


def with_short_documents(collection: Collection) -> Collection:
    """Each document cut to its opening words."""
    rows = ({"_id": each.docno, "text": " ".join(each.text.split()[:DOCUMENT_WORDS])} for each in collection.documents)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "corpus.jsonl"
        path.write_text("\n".join(map(json.dumps, rows)), "utf-8")
        return replace(irgeo.load(path), queries=collection.queries, qrels=collection.qrels)


def describe(collection: Collection) -> pd.DataFrame:
    """A row for each judged query, at the default settings."""
    ranker, index, rows = Feedback(collection, parse_spec("rm3:weight=0")), collection.index, []
    for query in map(collection.query, collection.judged):
        feedback = ranker.feedback_set(query)
        models, weights = feedback.models, feedback.weights
        row = {
            "Query's length": query.counts.sum(),
            "Feedback documents' length": index.lengths[feedback.documents].mean(),
            "Effective documents, 1 / Σ w²": 1 / (weights @ weights),
            "GRM takes GM": selects_geometric(models.points, weights),
        }
        for short, mean in (("AM", "arithmetic"), ("GM", "geometric")):
            point = centre(models.points, weights, {"mean": mean})
            added = ranker.expand(feedback, point)
            row[f"Collection's share in {short}"] = point[-1] / models.rest
            row[f"{short}'s expansion on common words"] = added.weights @ np.isin(
                added.terms, index.commonest_first[:COMMON]
            )
        rows.append(row)
    return pd.DataFrame(rows, dtype=float)


def by_thirds(tables: list[pd.DataFrame], gaps: list[Floats], column: str) -> list[str]:
    """The gap in each third of a collection's queries, averaged over the collections, and a test of any trend."""
    from scipy.stats import spearmanr

    places = [table[column].rank(pct=True) for table in tables]
    thirds = [pd.Series(each).groupby(np.ceil(3 * place)).mean() for each, place in zip(gaps, places, strict=True)]
    trend = spearmanr(np.concatenate(places), np.concatenate(gaps))
    means = pd.concat(thirds, axis=1).mean(axis=1)
    return [column, *(f"{mean:+.4f}" for mean in means), f"{trend.statistic:+.2f}", show_p(trend.pvalue)]


def main() -> None:
    collections = [load(name) for name in COLLECTIONS]

    def row(
        label: str, keys: str = "", kind: type[Feedback] = Feedback, cut: Callable = lambda same: same
    ) -> list[str]:
        changed = [cut(collection) for collection in collections]
        level = np.mean([precisions(collection, f"rm3:{keys}", kind).mean() for collection in changed])
        return [label, *changes([gap(collection, keys, kind) for collection in changed]), f"{level:.4f}"]

    tables = [describe(collection) for collection in collections]
    print_table(
        "Means over the queries, at the defaults",
        ["", *COLLECTIONS],
        ([column, *(f"{table[column].mean():.2f}" for table in tables)] for column in tables[0]),
    )
    print_table(
        "GRM's MAP less RM3's",
        ["Both with", *COLLECTIONS, "mean", "p", "RM3's mean MAP"],
        [
            *(row(f"`{keys}`" if keys else "the defaults", keys) for keys in SETTINGS),
            row(f"queries of {QUERY_WORDS} words", cut=with_short_queries),
            row(f"documents of {DOCUMENT_WORDS} words", cut=with_short_documents),
            row("the collection's share removed", kind=BeyondBackground),
            row("the same, `weighting=equal`", "weighting=equal", BeyondBackground),
            row("words weighted by c log(c / b)", kind=ByDivergence),
        ],
    )
    gaps = [gap(collection) for collection in collections]
    print_table(
        "The gap at the defaults, by thirds of each collection's queries",
        ["Sorted by", "lowest", "middle", "highest", "Spearman's ρ", "p"],
        (by_thirds(tables, gaps, column) for column in tables[0].columns[:3]),
    )


if __name__ == "__main__":
    main()
