"""MAP against the number of topics, over several seeds. Eckard (2010), figures 7.1 to 7.13."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd

from irgeo_core.corpus.collection import Collection
from irgeo_core.evaluation.measures import average_precision, require_judgments
from irgeo_core.experiments.display import as_html
from irgeo_core.ranking.rankers.fitted import FittedRanker
from irgeo_core.ranking.registry import parse_spec, ranker
from irgeo_core.ranking.spec import Spec
from irgeo_core.support.arrays import Progress
from irgeo_core.support.errors import IrgeoError
from irgeo_core.topics.fitting import check_number

TOPIC_COUNTS = (1, 2, 8, 16, 32, 64, 128)
"""The thesis's."""


@dataclass(frozen=True, eq=False)
class TopicSweep:
    runs: pd.DataFrame
    """ranker, topics, seed and MAP."""
    bm25: float

    @property
    def summary(self) -> pd.DataFrame:
        """ranker, topics, and the `mean` and `std` of MAP over the seeds."""
        return self.runs.groupby(["ranker", "topics"], sort=False)["MAP"].agg(["mean", "std"]).reset_index()

    def _repr_html_(self) -> str:
        return as_html(self, "summary", "bm25")


def _map(collection: Collection, spec: str | Spec) -> float:
    built, values = ranker(collection, spec), []
    for query in map(collection.query, collection.judged):
        hits = collection.is_relevant(query, built.rank(query).documents)
        values.append(average_precision(hits, len(collection.relevant(query))))
    return float(np.mean(values))


def topic_sweep(
    collection: Collection,
    rankers: Sequence[str | Spec] = ("fisher", "fisher:fim=diagonal", "plsi-kl"),
    topics: Sequence[int] = TOPIC_COUNTS,
    seeds: int = 3,
    progress: Progress | None = None,
) -> TopicSweep:
    """Each ranker at each number of `topics`, with the seeds 0 to `seeds` - 1. Rankers share their models."""
    require_judgments(collection)
    specs = list(dict.fromkeys(parse_spec(spec) for spec in ([rankers] if isinstance(rankers, str) else rankers)))
    if not specs or not len(topics):
        raise IrgeoError("Name at least one ranker and one number of topics.")
    plan = [
        (str(spec), size, seed, spec.method.spec({**dict(spec.given), "topics": size, "seed": seed}))
        for size, seed, spec in product(sorted(set(topics)), range(check_number("seeds", seeds, (1, 100))), specs)
    ]
    for *_, spec in plan[-len(specs) :]:  # the largest
        if isinstance(built := ranker(collection, spec), FittedRanker):
            built.require_memory()
    rows = []
    for *setting, spec in plan:
        rows.append((*setting, _map(collection, spec)))
        if progress:
            progress(len(rows), len(plan))
    return TopicSweep(pd.DataFrame(rows, columns=["ranker", "topics", "seed", "MAP"]), _map(collection, "bm25"))
