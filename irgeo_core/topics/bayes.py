"""The Naive Bayes mixture: P(d) = Σ_z P(z) Π_w P(w|z)^n(d, w). Eckard (2010), section 3.2."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from irgeo_core.support.arrays import Floats, Progress
from irgeo_core.topics.annealing import Refit, Settled, arranged, distinct, divide, ladder_to, memberships, settle
from irgeo_core.topics.model import TopicModel, Watch, hold_out, trace_table

_FIRST_BETA = 2**-7
_PRIOR = 0.1  # each topic starts with this many words for each term, drawn from the whole collection


@dataclass(frozen=True, eq=False, repr=False)
class NaiveBayes(TopicModel):
    def fold_in(self, counts: sparse.csr_array) -> Floats:
        used = np.unique(counts.indices)
        return memberships(self.weights, counts[:, used] @ np.log(self.words[used]), self.beta)


def multinomials(counts: sparse.csr_array) -> Refit:
    totals = counts.sum(axis=0) + 1e-9
    prior, by_word = _PRIOR * len(totals) * totals / totals.sum(), counts.T.tocsr()

    def refit(mixtures: Floats) -> tuple[Floats, Floats]:
        words = by_word @ mixtures + prior[:, None]
        words /= words.sum(axis=0)
        return words, counts @ np.log(words)

    return refit


def fit_naive_bayes(
    counts: sparse.csr_array,
    topics: int,
    seed: int = 0,
    beta: float | None = None,
    *,
    progress: Progress | None = None,
    watch: Watch | None = None,
) -> NaiveBayes:
    """Annealed EM. Unless `beta` is given, it rises until the topics are distinct and held-out words suffer."""
    from irgeo_core.topics.em import predicted

    random, rows = np.random.default_rng(seed), np.flatnonzero(np.diff(counts.indptr))
    whole = counts[rows].astype(np.float64)
    training, held = hold_out(whole, random) if beta is None else (whole, whole[:0])
    history: list[tuple[float, ...]] = []

    def record(settled: Settled, at: float, *parts: sparse.csr_array) -> float:
        means = [
            np.average(np.log(predicted(part, settled.mixtures, settled.words)), weights=part.data)
            if part.nnz
            else np.nan
            for part in parts
        ]
        history.append(((history[-1][0] if history else 0) + settled.steps, at, *means))
        if watch:
            watch(trace_table(history))
        return means[1]

    refit, ladder = multinomials(training), ladder_to(beta or 1.0, _FIRST_BETA)
    groups: Floats = np.ones((len(rows), 1))
    best = -np.inf
    for rung, at in enumerate(ladder, 1):
        settled = settle(refit, divide(groups, topics, random), at)
        likelihood, groups = record(settled, at, training, held), distinct(settled.mixtures)
        if progress:
            progress(rung, len(ladder) + 1)
        if likelihood < best:
            break
        kept, chosen = settled, at
        if groups.shape[1] == topics:
            best = likelihood
    final = settle(multinomials(whole), kept.mixtures, chosen, 60)
    record(final, chosen, whole, whole[:0])
    return NaiveBayes(*arranged(final, rows, counts.shape[0]), chosen, np.array(history))
