"""What a fusion retrieves at each step of the way from one ranking to another, under each mean."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.evaluation.measures import average_precision, require_judgments
from irgeo_core.experiments.costs import run_cost
from irgeo_core.ranking.costs import Cost
from irgeo_core.ranking.rankers.fusion.fuse import Fuse, Fusion, fusion_of
from irgeo_core.ranking.rankers.fusion.keys import CONSTANT
from irgeo_core.ranking.registry import METHODS
from irgeo_core.ranking.scoring.named_means import TENTHS
from irgeo_core.ranking.scoring.order import DEPTH, best_first
from irgeo_core.ranking.scoring.pooling import RRF
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Floats, Progress
from irgeo_core.support.errors import IrgeoError

COMPARED = ("arithmetic", "frechet", "geometric", RRF)


def fusion_ranker(collection: Collection, of: str | Sequence[str]) -> Fuse:
    built = Fuse(collection, METHODS["fuse"].spec({"of": of}))  # type: ignore[dict-item]
    if len(built.parts) not in (2, 3):
        raise IrgeoError(f"Choose two or three rankings; got {len(built.parts)}.")
    return built


def weights_at(parts: int, alpha: float, third: float) -> Floats:
    """`alpha` moves weight from the first part to the second. A third part has the share `third`."""
    if parts == 2:
        return np.array([1 - alpha, alpha])
    return np.array([(1 - alpha) * (1 - third), alpha * (1 - third), third])


def _precisions(collection: Collection, query: Query, fusion: Fusion | None) -> Floats:
    """The AP under each of the COMPARED means."""
    if fusion is None:
        return np.zeros(len(COMPARED))
    documents = fusion.pool.documents
    scores = [fusion.pool.fused(fusion.shares, {"mean": mean, "k": CONSTANT.default}) for mean in COMPARED]
    order = best_first(np.array(scores), collection.docno_order[documents], DEPTH)
    return average_precision(collection.is_relevant(query, documents)[order], len(collection.relevant(query)))


def curves_of(built: Fuse, third: float, progress: Progress | None) -> pd.DataFrame:
    collection = built.collection
    require_judgments(collection)
    built.prepare(progress)
    total = np.zeros((len(TENTHS), len(COMPARED)))
    for done, query in enumerate(map(collection.query, collection.judged), 1):
        rankings = built.rankings(query)
        for step, alpha in enumerate(TENTHS):
            fusion = fusion_of(built.names, rankings, weights_at(len(rankings), alpha, third))
            total[step] += _precisions(collection, query, fusion)
        if progress:
            progress(done, len(collection.judged))
    return pd.DataFrame(total / len(collection.judged), pd.Index(TENTHS, name="alpha"), list(COMPARED))


def curves_cost(built: Fuse) -> Cost:
    return run_cost(built.collection, built.spec) + Cost(1.2e-3) * len(TENTHS) * len(built.collection.judged)


@checked
def fusion_curves(
    collection: Collection,
    of: str | Sequence[str] = "bm25+dense",
    third: float = 0.3,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """The MAP of `fuse` as the weight moves from its first part to its second.

    Under the Fréchet mean, two parts' fusion walks the geodesic between them.

    Parameters
    ----------
    collection : Collection
        With judgments.
    of : str or list of str, default "bm25+dense"
        Two or three rankers or runs, as for `fuse`.
    third : float, default 0.3
        The share of a third part, from 0 to 1.
    progress : callable, optional
        Called with the steps done and their number.

    Returns
    -------
    pandas.DataFrame
        A row for each `alpha` from 0 to 1, and the columns `arithmetic`, `frechet`, `geometric` and `rrf`.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> irgeo.studies.fusion_curves(irgeo.load("teaching"), "bm25+rm3").shape
    (11, 4)
    """
    if not 0 <= third <= 1:
        raise IrgeoError(f"third must be a number from 0 to 1; got {third}.")
    return curves_of(fusion_ranker(collection, of), third, progress)
