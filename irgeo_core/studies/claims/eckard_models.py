"""Eckard's thesis (2010) on language models: PLSI's similarities (section 7.5) and Smoothed Dirichlet (7.6)."""

from itertools import product

import pandas as pd

from irgeo_core.corpus.collection import Collection
from irgeo_core.experiments.running import Bench, part_of
from irgeo_core.studies.claims.eckard import (
    PAPER,
    TOPICS,
    USUAL_BM25,
    averaged,
    best_kernel,
    bm25_readings,
    curves,
    seeded,
)
from irgeo_core.studies.claims.editions import as_in_the_thesis
from irgeo_core.studies.claims.hofmann import topic_counts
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
from irgeo_core.support.arrays import Progress

SEEDS = 1
LOW, HIGH, FEEDBACK_DOCUMENTS = 0.1, 0.9, 5
_SIMILARITIES = {
    "kl": "plsi-kl:query=mle",
    "logl": "plsi-logl:query=mle",
    "jm": "plsi-kl:query=jm",
    "models": "plsi-kl:query=topics",
    "alone": "plsi-kl:query=topics,weight=0",
    "words": "plsi-kl:query=feedback",
}
FEEDBACKS = {
    "models": Reading(
        "The top documents' PLSI models, half and half with the query",
        "Section 2.5.2 averages the model's P(d, w), and mixes it with the query at a weight that it does not give.",
    ),
    "alone": Reading("Those models alone", "Figure 7.12 varies the number of documents, and names no weight."),
    "words": Reading("The top documents' 50 likeliest words", "This is irgeo's query=feedback.", counts=False),
}
TWO_PASSES = Reading(
    f"A second pass with {FEEDBACK_DOCUMENTS} documents", "Section 6.2 has a second pass, and appendix A.3.8 its size."
)
ONE_PASS = Reading(
    "Smoothed Dirichlet makes one pass", "BM25 has no feedback, so this shows how much is owed to it.", counts=False
)


def _similarities(collection: Collection, progress: Progress | None) -> list[Evidence]:
    best, bench = best_kernel(collection), Bench(as_in_the_thesis(collection))
    sizes = topic_counts(bench.collection, TOPICS)
    plan, runs = list(product(sizes, range(SEEDS), _SIMILARITIES)), {}
    for done, (size, seed, name) in enumerate(plan):
        spec = f"{_SIMILARITIES[name]},topics={size},seed={seed}"
        runs[name, size, seed] = bench.values(spec, "AP", part_of(progress, done, len(plan)))
    ap, models, queries = pd.DataFrame(runs).sort_index(axis=1), curves("language-models"), curves("query-models")
    most, fewest = (ap["kl"][size].mean(axis=1) for size in (sizes[-1], sizes[0]))
    return [
        averaged(ap["kl"], ap["logl"], models, AS_WRITTEN),
        Evidence(most, fewest, models, f"The sizes are {sizes[-1]} and {sizes[0]}."),
        Evidence(most, seeded(bench, best), models, f"KL has {sizes[-1]} topics, and the kernel is {best}."),
        averaged(ap["kl"], ap["jm"], queries, AS_WRITTEN),
        together([averaged(ap["kl"], ap[name], queries, reading) for name, reading in FEEDBACKS.items()]),
    ]


def _smoothed_dirichlet(collection: Collection, progress: Progress | None) -> list[Evidence]:
    bench, passes = Bench(as_in_the_thesis(collection)), {TWO_PASSES: FEEDBACK_DOCUMENTS, ONE_PASS: 0}
    baselines, against_bm25, against_high = bm25_readings(bench.collection), [], []
    for done, (reading, documents) in enumerate(passes.items()):
        low, high = (f"sd:lambda={share},docs={documents}" for share in (LOW, HIGH))
        ap = bench.values(low, "AP", part_of(progress, done, len(passes)))
        link = Link("compare", {"ranker": [high, low]})
        against_high.append(Evidence(ap, bench.values(high, "AP"), link, reading=reading))
        for own, (spec, bm25) in (baselines if reading.counts else {reading: baselines[USUAL_BM25]}).items():
            against_bm25.append(Evidence(ap, bm25, Link("compare", {"ranker": [spec, low]}), reading=own))
    return [together(against_bm25), together(against_high)]


SIMILARITIES = Study(
    "similarities",
    PAPER,
    "The language-model similarities rank by PLSI's P(w|d), and need no topics for the query. The best kernel is the "
    "one that table 7.2 names, or for other collections the diagonal's word part, with 32 topics.",
    "The thesis varies the smoothing and the number of feedback documents. Here they are irgeo's defaults, and the "
    "feedback model is normalised. A query's AP is averaged over 8, 32 and 128 topics, with one seed.",
    (
        Claim(
            "kl-logl", "PLSI's KL beats its joint likelihood", ("KL", "LogL"),
            "Curves only: KL “outperforms” LogL on five SMART collections (figures 7.8 to 7.10)",
        ),
        Claim(
            "kl-topics", "PLSI's KL needs many topics", ("many", "few"),
            "Curves only: its MAP grows with the number of topics (figure 7.13)",
        ),
        Claim(
            "kl-kernel", "With 128 topics, KL is no worse than the best kernel", ("KL", "the kernel"),
            "It wins on Cranfield (MAP .396 against .370), is level on Medline (.528, .538) and CISI (.195, .203), and "
            "loses on CACM (.229, .307), Time (.491, .608) and AP (.114, .216) (table 7.2)",
            margin=MARGIN, one_sided=True,
            provisos=(
                Proviso(("cranfield",), "With 128 topics, KL beats the best kernel on this collection", turned=False),
                Proviso(("cacm", "time"), "The best kernel beats KL with 128 topics on this collection"),
            ),
        ),
        Claim(
            "query-smoothing", "Smoothing the query harms PLSI's KL", ("the raw query", "Jelinek-Mercer"),
            "Curves only: Time is shown as “a typical example” (figure 7.11)",
        ),
        Claim(
            "query-feedback", "Pseudo-feedback harms PLSI's KL", ("the raw query", "feedback"),
            "Curves only: Time is shown as “a typical example” (figure 7.12)",
        ),
    ),
    _similarities,
)  # fmt: skip
DIRICHLET = Study(
    "smoothed-dirichlet",
    PAPER,
    f"Smoothed Dirichlet makes a second pass with the top {FEEDBACK_DOCUMENTS} documents. Against BM25 it has "
    f"λ = {LOW}, the thesis's low value.",
    f"The thesis draws MAP against λ; here the two ends, {LOW} and {HIGH}, are compared.",
    (
        Claim(
            "sd-bm25", "Smoothed Dirichlet is no worse than BM25", ("SD", "BM25"),
            "Curves only: it matches BM25 at high precision, is above it on “difficult collections like CISI or MED”, "
            "and is below it on Time (sections 7.6 to 7.8)",
            margin=MARGIN, one_sided=True,
            provisos=(
                Proviso(("cisi", "medline"), "Smoothed Dirichlet beats BM25 on this collection", turned=False),
                Proviso(("time",), "BM25 beats Smoothed Dirichlet on this collection"),
            ),
        ),
        Claim(
            "sd-lambda", "Smoothed Dirichlet is better with a low λ", (f"λ = {LOW}", f"λ = {HIGH}"),
            "Curves only: so on CACM, CISI, Cranfield and Medline; Time has “the opposite tendency” (section 7.6)",
            provisos=(Proviso(("time",), "Smoothed Dirichlet is better with a high λ on this collection"),),
        ),
    ),
    _smoothed_dirichlet,
)  # fmt: skip
