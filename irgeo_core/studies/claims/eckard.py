"""Eckard's thesis (2010) on Fisher kernels for PLSI: sections 7.3, 7.4 and 7.7.

The thesis used five of the catalogue's collections, so each of those is judged by what the thesis says of it.
"""

from collections.abc import Sequence
from itertools import product

import numpy as np
import pandas as pd

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.evaluation.measures import require_judgments
from irgeo_core.experiments.running import Bench, part_of
from irgeo_core.ranking.rankers.kernels import Fisher
from irgeo_core.ranking.registry import parse_spec
from irgeo_core.studies.claims.editions import as_in_the_thesis, public_name, without_repeated_words
from irgeo_core.studies.claims.hofmann import topic_counts
from irgeo_core.studies.claims.measuring import average_precisions, by_query
from irgeo_core.studies.claims.verdicts import (
    AS_WRITTEN,
    MARGIN,
    Claim,
    Evidence,
    Link,
    Proviso,
    Reading,
    Study,
    together,
)
from irgeo_core.support.arrays import Floats, Progress
from irgeo_core.topics.fisher import PARTS

PAPER = "Eckard (2010)"
TOPICS, SEEDS = (8, 32, 128), 2
DIAGONAL = "fim=diagonal,bound=cap"
BEST_KERNELS = {
    "cacm": ("kernel=unnormalised,part=words", 16),
    "cranfield": (f"{DIAGONAL},part=words", 128),
    "time": (f"{DIAGONAL},part=words", 8),
    "cisi": ("kernel=vs", 8),
    "medline": ("kernel=hofmann", 32),
}
"""The best kernel in each column of table 7.2, and the column's number of topics."""
_CURVES = "as-in-the-thesis"
_ADVISED = (f"{DIAGONAL},part=words", 32)
_VARIANTS = {
    "identity": "kernel=hofmann",
    "capped": DIAGONAL,
    "uncapped": "fim=diagonal",
    "vs": "kernel=vs",
    "iid": "kernel=iid",
    "tempered": "posterior=tempered",
    "tempered iid": "kernel=iid,posterior=tempered",
}

CAPPED = Reading(
    "The word part, with the thesis's diagonal",
    "Table 7.2 compares word parts. Section 5.2 sums over the documents, and cuts each word's summand at 0.5.",
)
UNCAPPED = Reading(
    "The word part, with the query in the diagonal", "This is irgeo's default way to bound the summands.", counts=False
)
FITTED = Reading(
    "The posterior that the fit used",
    "Section 3.3.2 tempers P(z|d, w), and the assumption that links the two kernels is the fit's fixed point.",
)
UNTEMPERED = Reading(
    "An untempered posterior on a tempered fit", "This is irgeo's default, and breaks that assumption.", counts=False
)
USUAL_BM25 = Reading("BM25 with irgeo's defaults", "The thesis does not give BM25's settings, only that it is untuned.")
XAPIAN_BM25 = Reading(
    "BM25 has k1 = 1 and b = 0.5, and counts a query's word once",
    "Section 2.6 uses Xapian's own BM25. These are its k1 and b, and it discounts a word that a query repeats.",
)


def bm25_readings(collection: Collection) -> dict[Reading, tuple[str, pd.Series]]:
    """The spec and each query's AP, for the two baselines that the thesis can have had."""
    plans = {USUAL_BM25: ("bm25", collection), XAPIAN_BM25: ("bm25:k1=1,b=0.5", without_repeated_words(collection))}
    return {reading: (spec, Bench(own).values(spec, "AP")) for reading, (spec, own) in plans.items()}


def seeded(bench: Bench, spec: str, progress: Progress | None = None) -> pd.Series:
    """Each query's AP, averaged over the seeds."""
    runs = (bench.values(f"{spec},seed={seed}", "AP", part_of(progress, seed, SEEDS)) for seed in range(SEEDS))
    return pd.concat(runs, axis=1).mean(axis=1)


def best_kernel(collection: Collection) -> str:
    """The kernel that table 7.2 names for a collection, or else the one that the thesis advises."""
    keys, size = BEST_KERNELS.get(public_name(collection) or "", _ADVISED)
    return f"fisher:queries=joint,{keys},topics={topic_counts(collection, (size,))[0]}"


def curves(name: str) -> Link:
    return Link("information", {"fisher_view": "sweep", "fisher_curves": name, "topic_seeds": SEEDS})


def averaged(
    first: pd.DataFrame, second: pd.DataFrame, link: Link, reading: Reading, gap: str = "The difference"
) -> Evidence:
    """From tables with a column for each (number of topics, seed)."""
    gaps = (first - second).mean().groupby(level=0).mean()
    note = f"{gap} is {', '.join(f'{mean:+.3f} with {size}' for size, mean in gaps.items())} topics."
    return Evidence(first.mean(axis=1), second.mean(axis=1), link, note, reading=reading)


def _part_precisions(collection: Collection, specs: Sequence[str], progress: Progress | None) -> pd.DataFrame:
    """A column for each of _VARIANTS and each part, for kernels that share one model."""
    rankers = [Fisher(collection, parse_spec(spec)) for spec in specs]
    rankers[0].prepare(part_of(progress, 0, 2))

    def measure(query: Query) -> Floats:
        scores = [built.part_scores(query) for built in rankers]
        return average_precisions(collection, query, np.array([each[part] for each in scores for part in PARTS]))

    return by_query(collection, list(product(_VARIANTS, PARTS)), measure, part_of(progress, 1, 2))


def _kernels(collection: Collection, progress: Progress | None) -> list[Evidence]:
    require_judgments(collection)
    name, best, collection = public_name(collection), best_kernel(collection), as_in_the_thesis(collection)
    plan = list(product(topic_counts(collection, TOPICS), range(SEEDS)))
    runs: dict[tuple[str, int, int], pd.Series] = {}
    for done, (size, seed) in enumerate(plan):
        specs = [f"fisher:queries=joint,topics={size},seed={seed},{keys}" for keys in _VARIANTS.values()]
        table = _part_precisions(collection, specs, part_of(progress, done, len(plan)))
        runs |= {(f"{variant} {part}", size, seed): table[variant, part] for variant, part in table}
    ap, bench = pd.DataFrame(runs).sort_index(axis=1), Bench(collection)

    def evidence(first: str, second: str, link: str, reading: Reading = AS_WRITTEN) -> Evidence:
        return averaged(ap[first], ap[second], curves(link), reading)

    def gain(variant: str, part: str, link: str, reading: Reading) -> Evidence:
        return averaged(ap[f"{variant} {part}"], ap[f"identity {part}"], curves(link), reading, "The diagonal's gain")

    whole = Reading(
        "The whole kernel, with the thesis's diagonal",
        "Figure 7.1 has it “generally” above the identity. For one of the thesis's collections, table 7.2 decides.",
        counts=name not in BEST_KERNELS,
    )
    diagonal = [
        gain("capped", "words", _CURVES, CAPPED),
        gain("capped", "both", _CURVES, whole),
        gain("uncapped", "words", "parts", UNCAPPED),
    ]
    iid = [
        evidence("tempered iid both", "tempered both", _CURVES, FITTED),
        evidence("iid both", "identity both", "identity-or-diagonal", UNTEMPERED),
    ]
    kernel, note = seeded(bench, best), f"The kernel is {best}."
    against_bm25 = [
        Evidence(kernel, bm25, Link("compare", {"ranker": [spec, best], "test": "t"}), note, reading=reading)
        for reading, (spec, bm25) in bm25_readings(collection).items()
    ]
    caveat = "" if name in BEST_KERNELS else "outside the claim's scope: the thesis names its collections"
    return [
        together(diagonal),
        evidence("identity words", "identity topics", "parts"),
        together(iid),
        evidence("capped both", "capped words", _CURVES),
        evidence("vs both", "identity words", "kernels"),
        together(against_bm25, caveat),
    ]


KERNELS = Study(
    "kernel-variants",
    PAPER,
    "PLSI is trained on the documents and the queries together, with several numbers of topics and several seeds. "
    "Nothing is tuned. The kernel is Hofmann's with the identity, except where a claim names another. CACM keeps "
    "only its documents with an abstract, as in table 7.1.",
    "The thesis draws curves over 7 sizes with 6 seeds, and makes no test. Here a query's AP is averaged over 8, 32 "
    f"and 128 topics with {SEEDS} seeds, for a paired t-test. The stemmer is the collection's own. "
    "Cranfield's pairs of grade -1 are not relevant here, and the thesis's figures suggest that "
    "there they were. The linked curves fold the queries in.",
    (
        Claim(
            "diagonal", "The diagonal FIM beats the identity", ("the diagonal", "the identity"),
            "It helps the word part on Cranfield (MAP .370 against .336), Time (.608, .556) and AP (.216, .165). It "
            "loses on CACM (.232, .300), CISI (.156, .202) and Medline (.455, .498), though the table says that it "
            "helps “a bit” on Medline (table 7.2)",
            provisos=(Proviso(("cacm", "cisi", "medline"), "The identity beats the diagonal FIM on this collection"),),
        ),
        Claim(
            "word-part", "The word part beats the topic part", ("words", "topics"),
            "Curves only: alone, the topic part “performs poorly” (section 7.7), though it helps “a bit” on Medline "
            "(table 7.2)",
        ),
        Claim(
            "iid", "The IID kernel behaves like Hofmann's", ("IID", "Hofmann's"),
            "Curves only: “very similar” with the identity, “a bit less similar” with the diagonal (section 7.7)",
            margin=MARGIN,
        ),
        Claim(
            "diagonal-words", "The diagonal kernel behaves like its word part", ("the whole", "its word part"),
            "Curves only: they have “similar behaviours” (section 7.7), but on Medline the topic part helps “a bit” "
            "(table 7.2)", margin=MARGIN,
            provisos=(Proviso(("medline",), "The topic part helps the diagonal kernel here", turned=False),),
        ),
        Claim(
            "vs", "The VS kernel behaves like Hofmann's word part", ("VS", "the word part"),
            "Curves only (figure 7.19), and MAP .203 against .202 on CISI (table 7.2)", margin=MARGIN,
        ),
        Claim(
            "kernel-bm25", "The best Fisher kernel beats BM25", ("the kernel", "BM25"),
            "It wins on CISI (MAP .203 against .123), Medline (.538, .523) and AP (.216, .197), and loses on CACM "
            "(.307, .314), Cranfield (.370, .424) and Time (.608, .692) (table 7.2). Tuning BM25 “could "
            "negate” the wins",
            provisos=(Proviso(("cacm", "cranfield", "time"), "BM25 beats the best Fisher kernel on this collection"),),
        ),
    ),
    _kernels,
)  # fmt: skip
