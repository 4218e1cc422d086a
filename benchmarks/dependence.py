"""Mining one query's feedback documents, beside counting the same frequent sets with Python's Counter.

python -m benchmarks.dependence COLLECTION
"""

import statistics
import sys
import time
from collections import Counter
from collections.abc import Callable
from itertools import combinations

import irgeo_core as irgeo
from irgeo_core.corpus.collection import Query
from irgeo_core.dependence import Miner
from irgeo_core.dependence.mining import KINDS


def frequent_sets(miner: Miner) -> int:
    """How many there are, counted the plain way."""
    mined, sizes = set(miner.terms.tolist()), range(2, miner.order + 1)
    chunks = (sorted(mined.intersection(miner.chunks.terms(chunk).tolist())) for chunk in range(len(miner.chunks)))
    counts = Counter(words for chunk in chunks for size in sizes for words in combinations(chunk, size))
    return sum(count >= miner.support for count in counts.values())


def median_time(work: Callable[[Query], object], queries: list[Query]) -> float:
    times = []
    for query in queries:
        start = time.perf_counter()
        work(query)
        times.append(time.perf_counter() - start)
    return 1000 * statistics.median(times)


def main(source: str) -> None:
    collection = irgeo.load(source)
    queries = [query for query in map(collection.query, collection.queries) if len(query.terms)]
    for docs in (10, 50):
        miner = irgeo.ranker(collection, f"dependence:docs={docs}").miner
        peer = median_time(lambda query, miner=miner: frequent_sets(miner(query)), queries)
        print(f"{docs} documents, from the query to its patterns\n  {'Counter':<8}{peer:6.1f} ms")
        for kind in KINDS:
            taken = median_time(lambda query, miner=miner, kind=kind: miner(query).mine(kind), queries)
            print(f"  {kind:<8}{taken:6.1f} ms {taken / peer:5.2f} times")


if __name__ == "__main__":
    main(sys.argv[1])
