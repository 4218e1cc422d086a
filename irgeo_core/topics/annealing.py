"""Deterministic annealing for mixtures in which a document has one topic: P(z|d) ∝ P(z) exp(β energy(d, z)).

While β is low all topics coincide, and they part one after another as it grows. Topics that
coincide are merged, and the places so freed go to copies of the heaviest, which may part next.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import softmax

from irgeo_core.support.arrays import Floats, Ints

RUNG = 2**0.5
"""The factor between one inverse temperature and the next."""
_ALIKE = 0.95  # the cosine between two topics' memberships above which they are one
_LEAST_MEMBERS = 0.5
_SETTLED = 1e-3

Refit = Callable[[Floats], tuple[Floats, Floats]]
"""The M step: from P(z|d) to P(w|z), and each document's energy under each topic."""


@dataclass(frozen=True, eq=False)
class Settled:
    weights: Floats
    words: Floats
    mixtures: Floats
    """The E step's result for these `weights` and `words`."""
    steps: int


def memberships(weights: Floats, energies: Floats, beta: float) -> Floats:
    """The E step, in log space."""
    return softmax(np.log(weights) + beta * energies, axis=1)


def settle(refit: Refit, mixtures: Floats, beta: float, most_steps: int = 25) -> Settled:
    """EM at one temperature, until P(z|d) stands still."""
    steps, change = 0, np.inf
    while steps < most_steps and (change > _SETTLED or steps < 3):
        alive = mixtures + 1e-12
        weights, (words, energies) = alive.sum(axis=0) / alive.sum(), refit(alive)
        before, mixtures = mixtures, memberships(weights, energies, beta)
        steps, change = steps + 1, np.abs(mixtures - before).max()
    return Settled(weights, words, mixtures, steps)


def distinct(mixtures: Floats) -> Floats:
    """P(z|d) without the empty topics, and with those that coincide merged."""
    sizes = mixtures.sum(axis=0)
    alive = mixtures[:, sizes >= min(_LEAST_MEMBERS, sizes.max())]
    unit = alive / np.linalg.norm(alive, axis=0)
    first_alike = (unit.T @ unit > _ALIKE).argmax(axis=1)
    return alive @ (first_alike[:, None] == np.unique(first_alike))


def divide(mixtures: Floats, topics: int, random: np.random.Generator) -> Floats:
    """`topics` columns: the given ones, with the heaviest shared at random among copies."""
    sizes, copies = mixtures.sum(axis=0), np.ones(mixtures.shape[1], dtype=np.intp)
    for _ in range(topics - len(copies)):
        copies[np.argmax(sizes / copies)] += 1
    parents = np.repeat(np.arange(len(copies)), copies)
    shares = random.random((len(mixtures), topics)) + 0.01
    return mixtures[:, parents] * shares / np.add.reduceat(shares, np.cumsum(copies) - copies, axis=1)[:, parents]


def ladder_to(top: float, start: float) -> list[float]:
    """The rungs from `start` that lie below `top`, and then `top`."""
    below = int(np.ceil(np.log(top / start) / np.log(RUNG) - 1e-6))
    return [*(start * RUNG**rung for rung in range(below)), top]


def arranged(settled: Settled, rows: Ints, documents: int) -> tuple[Floats, Floats, Floats]:
    """(weights, mixtures, words), heaviest topic first. Documents that are not among the `rows` get P(z)."""
    order = np.argsort(-settled.weights, kind="stable")
    mixtures = np.tile(settled.weights[order], (documents, 1))
    mixtures[rows] = settled.mixtures[:, order]
    return settled.weights[order], mixtures, settled.words.take(order, 1)
