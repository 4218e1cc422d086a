"""Hofmann (2000), Learning the Similarity of Documents: section 4."""

from itertools import product
from weakref import WeakKeyDictionary

import pandas as pd

from irgeo_core.corpus.collection import Collection
from irgeo_core.evaluation.measures import NINE_POINT
from irgeo_core.experiments.running import Bench, part_of
from irgeo_core.studies.categorisation import categorise
from irgeo_core.studies.claims.verdicts import Claim, Evidence, Link, Reading, Study, together
from irgeo_core.support.arrays import Progress
from irgeo_core.support.errors import IrgeoError

PAPER = "Hofmann (2000)"
SIZES, COUNTS = (32, 48, 64, 80, 128), "tfidf:idf=none"
FEW, DRAWS = 1 / 20, 10
BASELINES = {
    "counts": Reading("A cosine of raw counts", "His vector space takes the inner product of the words' frequencies."),
    "plain": Reading("The kernel of one topic", "Section 3 calls the naive inner product the “case of K = 1”."),
}
VOCABULARIES = {1: "all words", 5: "words of 5 documents or more"}
"""The paper does not describe its vocabulary. Each floor on document frequency is a reading."""
_ERRORS: WeakKeyDictionary[Collection, dict[tuple[str, int], pd.DataFrame]] = WeakKeyDictionary()


def topic_counts(collection: Collection, wanted: tuple[int, ...]) -> list[int]:
    """`wanted`, each cut to a topic for every eight documents."""
    return sorted({min(size, max(2, len(collection.documents) // 8)) for size in wanted})


def kernel_spec(collection: Collection) -> str:
    return "fisher:topics=1+" + "+".join(map(str, topic_counts(collection, SIZES)))


def _retrieval(collection: Collection, progress: Progress | None) -> list[Evidence]:
    bench, spec = Bench(collection), kernel_spec(collection)
    fisher = bench.values(spec, NINE_POINT, progress)

    def against(baseline: str, reading: Reading) -> Evidence:
        link = Link("compare", {"ranker": [baseline, spec], "test": "t"})
        return Evidence(fisher, bench.values(baseline, NINE_POINT), link, f"The kernel is {spec}.", reading=reading)

    return [
        together([against(COUNTS, BASELINES["counts"]), against("fisher:topics=1", BASELINES["plain"])]),
        together([against("tfidf", Reading("The tf-idf cosine"))], "irgeo's question, not Hofmann's claim"),
    ]


def errors(collection: Collection, classifier: str, min_df: int, progress: Progress | None) -> pd.DataFrame:
    """`Categorisation.errors` by the paper's protocol. They are kept, since the claims and table 2 both need them."""
    known = _ERRORS.setdefault(collection, {})
    if (classifier, min_df) not in known:
        [topics] = topic_counts(collection, (64,))
        known[classifier, min_df] = categorise(
            collection, topics, draws=DRAWS, cross_validate=True, min_df=min_df,
            kernels=(*BASELINES, "Fisher"), classifiers=(classifier,), progress=progress,
        ).errors  # fmt: skip
    return known[classifier, min_df]


def _categorisation(collection: Collection, progress: Progress | None) -> list[Evidence]:
    rates = {}
    for part, min_df in enumerate(VOCABULARIES):
        found = errors(collection, "SVM", min_df, part_of(progress, part, len(VOCABULARIES)))
        rates[min_df] = found.pivot_table("error", "draw", ["share", "kernel"]) / 100

    def saved(table: pd.DataFrame, baseline: str) -> pd.Series:
        if not table[baseline].any():
            raise IrgeoError(f"The naive kernel makes no errors on {collection.name}, so there are none to save.")
        return (table[baseline] - table["Fisher"]) / table[baseline].mean()

    link, lower, most = Link("categorisation", {"topics": topic_counts(collection, (64,))[0]}), [], []
    for baseline, min_df in product(("plain", "counts"), VOCABULARIES):
        label, reason = BASELINES[baseline].label, BASELINES[baseline].reason
        reading = Reading(f"{label}, on {VOCABULARIES[min_df]}", f"{reason} He does not describe his vocabulary.")
        few, every = rates[min_df][FEW], rates[min_df][1]
        lower.append(Evidence(few[baseline], few["Fisher"], link, units="folds", reading=reading))
        most.append(Evidence(saved(few, baseline), saved(every, baseline), link, units="folds", reading=reading))
    return [together(lower), together(most)]


RETRIEVAL = Study(
    "kernel",
    PAPER,
    "The Fisher kernels of PLSI models of several sizes are added, with the identity for the Fisher information. "
    "Queries are folded in, and all are measured by their mean precision at the recall levels 0.1 to 0.9.",
    "The paper gives neither the sizes, nor the baseline's term weights, nor a test. Here the sizes are 1, 32, 48, "
    "64, 80 and 128, with one seed and a paired t-test.",
    (
        Claim(
            "fisher-naive", "The Fisher kernel beats the naive vector space", ("Fisher", "the naive one"),
            "Average precision .672 against .443 on Medline, .379 against .299 on Cranfield, .275 against .179 on "
            "CACM, .203 against .127 on CISI (table 1)", "Nine-point precision",
        ),
        Claim(
            "fisher-tfidf", "irgeo asks: does the Fisher kernel beat tf-idf?", ("Fisher", "tf-idf"),
            "Hofmann makes no comparison with tf-idf", "Nine-point precision",
        ),
    ),
    _retrieval,
)  # fmt: skip
CATEGORISATION = Study(
    "categorisation",
    PAPER,
    "A linear SVM answers yes or no for each of the five commonest categories, under ten-fold cross-validation over "
    "all the documents, with a twentieth of the training labels and with all. The Fisher kernel adds those of 1 and "
    "64 topics, fitted without labels.",
    f"The paper tunes the SVM; here C is 10, and vectors have unit length. The t interval is over the {DRAWS} folds, "
    "so it speaks of these documents and this fit alone. The linked page uses a collection's own test documents.",
    (
        Claim(
            "few-labels", "The Fisher kernel lowers an SVM's error when labels are few", ("the naive kernel", "Fisher"),
            "Error .0420 against .0305 on Reuters-21578, with a twentieth of the labels (table 2)", "Error",
        ),
        Claim(
            "fewer-labels", "The Fisher kernel helps an SVM most when labels are few", ("a twentieth", "all labels"),
            "It saves .274 against .006 of the SVM's errors on Reuters-21578; with all labels it loses on two of the "
            "five categories. For kNN the figures are .147 and .120 (table 2)", "Share of errors saved",
        ),
    ),
    _categorisation,
)  # fmt: skip
