"""Ranking all queries with each measure of `lm` and each mean of `cluster`, beside plain query likelihood.

python -m benchmarks.measures COLLECTION
"""

import sys
import time

import irgeo_core as irgeo
from irgeo_core.ranking.rankers.clusters import CLUSTER_MEANS
from irgeo_core.ranking.spec import Spec
from irgeo_core.studies.divergences import PAPERS_MEASURES, measure_specs

SAMPLE = 25  # queries for each of `cluster`'s means


def seconds(collection: irgeo.Collection, *specs: str | Spec, queries: int | None = None) -> float:
    """Processor time, which other work on the machine disturbs least."""
    start = time.process_time()
    for spec in specs:
        ranker = irgeo.ranker(collection, spec)
        for qid in list(collection.queries)[:queries]:
            ranker.rank(collection.query(qid))
    return time.process_time() - start


def main(name: str) -> None:
    collection = irgeo.load(name)
    peer = min(seconds(collection, "ql") for _ in range(3))

    def tell(label: str, spent: float, runs: int = 1) -> None:
        print(f"{label:<36}{spent:6.2f} s {spent / runs / peer:6.1f} times ql a run")

    tell("ql", peer)
    for model in ("mle", "rm3"):
        specs = measure_specs({"query": model})
        tell(f"17 measures, {model}", seconds(collection, *specs), len(specs))
    start = time.process_time()
    irgeo.compare(collection, measure_specs(), measures=PAPERS_MEASURES)
    tell("17 measures, mle, with evaluation", time.process_time() - start, len(specs))
    for mean in CLUSTER_MEANS:
        spent = seconds(collection, f"cluster:mean={mean}", queries=SAMPLE) / min(SAMPLE, len(collection.queries))
        ratio = spent * len(collection.queries) / peer
        print(f"cluster:mean={mean:<23}{1000 * spent:6.1f} ms a query {ratio:6.1f} times ql")


if __name__ == "__main__":
    main(sys.argv[1])
