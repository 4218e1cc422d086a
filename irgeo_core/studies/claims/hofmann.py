"""Hofmann (2000), Learning the Similarity of Documents: section 4."""

import pandas as pd

from irgeo_core.corpus.collection import Collection
from irgeo_core.experiments.running import Bench
from irgeo_core.studies.categorisation import categorise
from irgeo_core.studies.claims.verdicts import Claim, Evidence, Link, Study
from irgeo_core.support.arrays import Progress
from irgeo_core.support.errors import IrgeoError

PAPER = "Hofmann (2000)"
FEW, DRAWS = 1 / 20, 10
_TABLE_1 = (
    "Average precision .672 against .443 on Medline, .379 against .299 on Cranfield, .275 against .179 on CACM, "
    ".203 against .127 on CISI (table 1)"
)


def topic_counts(collection: Collection, wanted: tuple[int, ...]) -> list[int]:
    """`wanted`, each cut to a topic for every eight documents."""
    return sorted({min(size, max(2, len(collection.documents) // 8)) for size in wanted})


def _retrieval(collection: Collection, progress: Progress | None) -> list[Evidence]:
    bench, spec = Bench(collection), "fisher:topics=1+" + "+".join(map(str, topic_counts(collection, (32, 64, 128))))
    fisher = bench.values(spec, "AP", progress)
    return [
        Evidence(fisher, bench.values(plain, "AP"), Link("compare", {"ranker": [plain, spec], "test": "t"}), note)
        for plain, note in (("fisher:topics=1", f"The kernel is {spec}."), ("tfidf", ""))
    ]


def _categorisation(collection: Collection, progress: Progress | None) -> list[Evidence]:
    [topics] = topic_counts(collection, (64,))
    errors = categorise(collection, topics, shares=(FEW, 1), draws=DRAWS, progress=progress).errors
    rates = errors[errors["classifier"] == "SVM"].pivot_table("error", "draw", ["share", "kernel"]) / 100
    rates = rates.ffill()  # a collection with its own split has just one way to draw all the labels

    def improvement(share: float) -> pd.Series:
        if not (plain := rates[share, "plain"]).any():
            raise IrgeoError(f"The plain kernel makes no errors on {collection.name}, so there are none to save.")
        return (plain - rates[share, "Fisher"]) / plain.mean()

    link, units = Link("categorisation", {"topics": topics}), "draws of the labels"
    note = f"With tf-idf it is {rates[FEW, 'tf-idf'].mean():.3f}."
    return [
        Evidence(rates[FEW, "plain"], rates[FEW, "Fisher"], link, note, units),
        Evidence(improvement(FEW), improvement(1), link, units=units),
    ]


RETRIEVAL = Study(
    "kernel",
    PAPER,
    "The Fisher kernels of PLSI models of several sizes are added, with the identity for the Fisher information. "
    "Queries are folded in, and all are measured.",
    "The paper gives neither the sizes, nor the baseline's term weights, nor a test. Here the sizes are 1, 32, 64 and "
    "128, with one seed and a paired t-test of AP. There are two baselines: the kernel of one topic, which the paper "
    "calls the naive inner product, and the tf-idf cosine.",
    (
        Claim("fisher-naive", "The Fisher kernel beats the naive vector space", ("Fisher", "one topic"), _TABLE_1),
        Claim("fisher-tfidf", "The Fisher kernel beats the tf-idf vector space", ("Fisher", "tf-idf"), _TABLE_1),
    ),
    _retrieval,
)
CATEGORISATION = Study(
    "categorisation",
    PAPER,
    "A linear SVM answers yes or no for each of the five commonest categories, with a twentieth of the labels and "
    "with all. The plain kernel has one topic, and the Fisher kernel adds that of 64, fitted without labels.",
    "The paper cross-validates with all the labels, and tunes the SVM. Here C is 10, and the test documents are the "
    f"collection's own, or else a random third. The t interval is over {DRAWS} draws of the labels, so it speaks of "
    "these documents and this fit alone.",
    (
        Claim(
            "few-labels", "The Fisher kernel lowers an SVM's error when labels are few", ("plain", "Fisher"),
            "Error .0420 against .0305 on Reuters-21578, with a twentieth of the labels (table 2)", "Error",
        ),
        Claim(
            "fewer-labels", "The Fisher kernel helps most when labels are few", ("a twentieth", "all labels"),
            "It saves .274 against .006 of the SVM's errors on Reuters-21578 (table 2)", "Share of errors saved",
        ),
    ),
    _categorisation,
)  # fmt: skip
