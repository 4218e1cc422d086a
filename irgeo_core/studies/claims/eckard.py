"""Eckard's thesis (2010) on Fisher kernels for PLSI: chapter 7."""

from itertools import product

import pandas as pd

from irgeo_core.corpus.collection import Collection
from irgeo_core.experiments.running import Bench, part_of
from irgeo_core.studies.claims.hofmann import topic_counts
from irgeo_core.studies.claims.verdicts import MARGIN, Claim, Evidence, Link, Study
from irgeo_core.support.arrays import Progress

TOPICS, SEEDS = (8, 32, 128), 2
_VARIANTS = ("fim=identity", "fim=diagonal", "part=words", "part=topics", "kernel=iid")


def _kernels(collection: Collection, progress: Progress | None) -> list[Evidence]:
    bench, sizes = Bench(collection), topic_counts(collection, TOPICS)
    plan, runs = list(product(sizes, range(SEEDS), _VARIANTS)), {}
    for part, (size, seed, variant) in enumerate(plan):
        spec = f"fisher:queries=joint,topics={size},seed={seed},{variant}"
        runs[variant, size, seed] = bench.values(spec, "AP", part_of(progress, part, len(plan)))
    ap = pd.DataFrame(runs).sort_index(axis=1)

    def evidence(first: str, second: str, curves: str) -> Evidence:
        gaps = (ap[first] - ap[second]).mean().groupby(level=0).mean()
        note = f"The difference is {', '.join(f'{gap:+.3f} with {size}' for size, gap in gaps.items())} topics."
        link = Link("information", {"fisher_view": "sweep", "fisher_curves": curves, "topic_seeds": SEEDS})
        return Evidence(ap[first].mean(axis=1), ap[second].mean(axis=1), link, note)

    return [
        evidence("fim=diagonal", "fim=identity", "identity-or-diagonal"),
        evidence("part=words", "part=topics", "parts"),
        evidence("kernel=iid", "fim=identity", "identity-or-diagonal"),
    ]


KERNELS = Study(
    "kernel-variants",
    "Eckard (2010)",
    "PLSI is trained on the documents and the queries together, with several numbers of topics and several seeds. "
    "Nothing is tuned. The kernel is Hofmann's with the identity, except where a claim names another.",
    "The thesis draws curves over 7 sizes with 6 seeds, and makes no test. Here a query's AP is averaged over 8, 32 "
    f"and 128 topics with {SEEDS} seeds, for a paired t-test. The linked curves fold the queries in instead.",
    (
        Claim(
            "diagonal", "The diagonal FIM beats the identity", ("the diagonal", "the identity"),
            "Generally above, on five SMART collections (figure 7.1). For the diagonal's word part, MAP .370 against "
            ".336 on Cranfield and .608 against .556 on Time, but .232 against .300 on CACM (table 7.2)",
        ),
        Claim(
            "word-part", "The word part beats the topic part", ("words", "topics"),
            "Curves only: the topic part is poor on five SMART collections and part of AP (figures 7.2 to 7.7)",
        ),
        Claim(
            "iid", "The IID kernel behaves like Hofmann's", ("IID", "Hofmann's"),
            "Curves only: very similar on five SMART collections (figure 7.1)", margin=MARGIN,
        ),
    ),
    _kernels,
)  # fmt: skip
