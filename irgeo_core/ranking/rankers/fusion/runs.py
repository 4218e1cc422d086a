"""Fusing other engines' runs where there is no collection: their ids are all that is needed."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import chain
from typing import TYPE_CHECKING

import numpy as np

from irgeo_core.corpus.records import Run
from irgeo_core.ranking.rankers.fusion.fuse import Troubles, fusion_of
from irgeo_core.ranking.rankers.fusion.keys import shares_of
from irgeo_core.ranking.scoring.order import DEPTH, top_among
from irgeo_core.ranking.spec import Spec
from irgeo_core.ranking.wordless import NOTHING
from irgeo_core.support.errors import IrgeoError, sample

if TYPE_CHECKING:
    import pandas as pd


def fuse_runs(runs: Mapping[str, Run], spec: Spec, notes: list[str], depth: int = DEPTH) -> pd.DataFrame:
    """The run that `fuse` makes of these, with the mean and weights of `spec`: qid, docno, score, rank."""
    import pandas as pd

    names, settings, troubles = list(runs), spec.settings, Troubles()
    weights = shares_of(spec["weights"], len(runs))
    qids = list(dict.fromkeys(chain.from_iterable(runs.values())))
    if len(runs) > 1 and len(qids) == sum(map(len, runs.values())):
        own = "; ".join(f"{name} has {sample(run)}" for name, run in runs.items())
        raise IrgeoError(f"The runs have no query in common: {own}. Give them the same ids.")

    lists = [run.get(qid, {}) for qid in qids for run in runs.values()]
    codes, docnos = pd.factorize(np.array([*chain.from_iterable(lists)], dtype=object))
    order = np.argsort(np.argsort(docnos))  # each id's place as text, which breaks ties
    starts = np.cumsum([0, *map(len, lists)])
    listed = [
        top_among(codes[start:end], np.fromiter(scores.values(), np.float64), order, DEPTH) if scores else NOTHING
        for scores, start, end in zip(lists, starts, starts[1:], strict=False)
    ]

    fused = []
    for place, qid in enumerate(qids):
        rankings = listed[place * len(runs) : (place + 1) * len(runs)]
        for name, ranking in zip(names, rankings, strict=True):
            troubles.check(name, ranking, qid, spec["mean"])
        if fusion := fusion_of(names, rankings, weights):
            fused.append(top_among(fusion.pool.documents, fusion.pool.fused(fusion.shares, settings), order, depth))
        else:
            fused.append(NOTHING)
    notes += troubles.notes
    sizes = [len(ranking.documents) for ranking in fused]
    return pd.DataFrame(
        {
            "qid": pd.Series(qids).repeat(sizes).array,
            "docno": pd.Series(docnos).take(np.concatenate([ranking.documents for ranking in fused])).array,
            "score": np.concatenate([ranking.scores for ranking in fused]),
            "rank": np.concatenate([np.arange(1, size + 1) for size in sizes]),
        }
    )
