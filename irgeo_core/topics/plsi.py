"""Probabilistic latent semantic indexing: P(w|d) = Σ_z P(z|d) P(w|z). Hofmann (2000), section 2."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from scipy import sparse

from irgeo_core.support.arrays import Floats, Ints, Progress
from irgeo_core.topics.model import TopicModel, Watch, hold_out, trace_table

if TYPE_CHECKING:
    from irgeo_core.topics.em import TemperedEM

_START, _LOWER, _HIGHER = 0.8, (0.75, 0.7, 0.65, 0.6, 0.55, 0.5), (0.85, 0.9, 1.0)
_BETTER = 1e-3  # nats a word
_RUNG_STEPS, _FINAL_STEPS, _FIXED_STEPS = 15, 60, 120
_MOST_RUNGS, _TRACE_EVERY = 2 + len(_LOWER), 5


@dataclass(frozen=True, eq=False, repr=False)
class PLSI(TopicModel):
    def fold_in(self, counts: sparse.csr_array) -> Floats:
        from irgeo_core.topics.em import fold_in

        return fold_in(counts, self.weights, self.words, self.beta)

    def posterior(self, document: int, terms: Ints) -> Floats:
        joint = self.words[terms].astype(np.float64) * self.mixtures[document]
        return joint / joint.sum(axis=1, keepdims=True)


def _rung_steps(iterations: int | None) -> int:
    """The steps at each β that is tried. Of a fixed number, the search takes at most two thirds."""
    return _RUNG_STEPS if iterations is None else min(2 * iterations // (3 * _MOST_RUNGS), _RUNG_STEPS)


def _choose_beta(em: "TemperedEM", rung: Callable[[float], float]) -> float:
    """Leave `em` at the best β, where `rung` takes some steps at one and returns the held-out likelihood.

    Plain EM overfits within a few steps and tempering never quite undoes that, so the search starts
    below 1. It goes down while that helps, and up if it does not.
    """
    rung(_START)
    best, chosen, kept = rung(_START), _START, em.state.copy()
    for ladder in (_LOWER, _HIGHER):
        for tried, beta in enumerate(ladder, 1):
            if (likelihood := rung(beta)) > best + _BETTER:
                best, chosen, kept[:] = likelihood, beta, em.state
            elif ladder is _LOWER and tried > 1:
                break
        em.restore(kept)
        if chosen != _START:
            break
    return chosen


def fit_plsi(
    counts: sparse.csr_array,
    topics: int,
    seed: int = 0,
    beta: float | None = None,
    iterations: int | None = None,
    *,
    threads: int | None = None,
    progress: Progress | None = None,
    watch: Watch | None = None,
) -> PLSI:
    """Tempered EM on `counts` (documents, terms).

    Unless `beta` is given, it is chosen on held-out words, and the best model then goes on with
    all the words. `iterations` counts both phases; too few for a search are all taken at 0.8.
    """
    from irgeo_core.topics.em import Nonzeros, TemperedEM

    random = np.random.default_rng(seed)
    rung_steps = _rung_steps(iterations)
    training, held = (
        hold_out(counts, random) if beta is None and topics > 1 and rung_steps > 3 else (counts, counts[:0])
    )
    final_steps = 1 if topics == 1 else _FINAL_STEPS if held.nnz else _FIXED_STEPS
    em, history, done = TemperedEM(training if held.nnz else counts, topics, random, threads), [], 0
    del training  # `em` has its own copy
    search_steps = _MOST_RUNGS * rung_steps if held.nnz else 0
    planned = iterations or search_steps + final_steps

    def run(steps: int, at: float, unseen: Nonzeros | None = None) -> float:
        """Take some steps, and return the held-out likelihood."""
        nonlocal done
        for step in range(1, steps + 1):
            em.step(at)
            done += 1
            if step % _TRACE_EVERY == 0 or step == steps or done == 1:
                history.append((done, at, em.log_likelihood(), em.log_likelihood(unseen) if unseen else np.nan))
                if watch:
                    watch(trace_table(history))
            if progress:
                progress(done, planned)
        return history[-1][3]

    chosen = beta or (_START if topics > 1 else 1.0)
    if held.nnz:
        chosen = _choose_beta(em, partial(run, rung_steps, unseen=Nonzeros.of(held)))
        em.train_on(counts)
    planned = iterations or done + final_steps
    run(planned - done, chosen)
    by_document, by_word = em.finish()

    totals = by_document.sum(axis=0, dtype=np.float64)
    order = np.argsort(-totals, kind="stable")
    weights, mixtures, words = totals[order] / totals.sum(), by_document.take(order, 1), by_word.take(order, 1)
    mixtures[np.diff(counts.indptr) == 0] = weights
    mixtures /= mixtures.sum(axis=1, keepdims=True, dtype=np.float64)
    words /= words.sum(axis=0, dtype=np.float64)
    return PLSI(weights, mixtures, words, float(chosen), np.array(history))
