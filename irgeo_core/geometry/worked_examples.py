"""Small cases of the large methods, written out so that every step can be watched."""

from dataclasses import dataclass

import numpy as np

from irgeo_core.geometry.information import fisher_ellipse, fisher_information
from irgeo_core.geometry.metrics import fisher_distance
from irgeo_core.geometry.simplex import normalise
from irgeo_core.geometry.sphere import exp_map, log_map
from irgeo_core.support.arrays import Floats


def frechet_steps(points: Floats, weights: Floats, start: Floats, steps: int, rate: float = 0.5) -> Floats:
    """Gradient descent on Φ: c ← exp_c(rate Σ wᵢ log_c pᵢ). Returns `start` and each later c: (steps + 1, n)."""
    walk = [start]
    for _ in range(steps):
        walk.append(exp_map(walk[-1], rate * normalise(weights) @ log_map(walk[-1], points)))
    return np.array(walk)


@dataclass(frozen=True, eq=False)
class EmStep:
    topics: Floats
    """P(w|z): (topics, words)."""
    models: Floats
    """P(w|d): (documents, words)."""
    log_likelihood: float
    """The mean of log P(w|d) over all the words of the documents."""


def em_steps(counts: Floats, topics: Floats, steps: int) -> list[EmStep]:
    """Plain EM for PLSI on dense `counts`, from `topics` and even mixtures. The start comes first."""
    mixtures, history = np.full((len(counts), len(topics)), 1 / len(topics)), []
    for _ in range(steps + 1):
        models = mixtures @ topics
        history.append(EmStep(topics, models, float(np.average(np.log(models), weights=counts))))
        expected = mixtures[:, :, None] * topics * (counts / models)[:, None]  # n(d, w) P(z|d, w)
        mixtures, topics = normalise(expected.sum(axis=2)), normalise(expected.sum(axis=0))
    return history


def count_chances(probability: float, length: int) -> Floats:
    """The chance that a word occurs 0, 1, … `length` times in a text of that length."""
    chances = np.ones(1)
    for _ in range(length):
        chances = np.convolve(chances, [1 - probability, probability])
    return chances


def mistake_rate(first: float, second: float, length: int) -> float:
    """How often the best guess is wrong about which of two probabilities of a word wrote a text."""
    return float(np.minimum(count_chances(first, length), count_chances(second, length)).sum() / 2)


def path_length(path: Floats) -> float:
    """The Fisher length of a path through the rows of `path`."""
    return float(fisher_distance(path[:-1], path[1:]).sum())


def ring_distortion(centres: Floats, exponent: float) -> float:
    """Draw p as p^exponent: the longest radius of any tiny Fisher ring around `centres`, over the shortest."""
    radii = [np.linalg.norm(fisher_ellipse(p, 1e-6) ** exponent - p**exponent, axis=1) for p in centres]
    return float(np.max(radii) / np.min(radii))


def multinomial_kernel(model: Floats, first: Floats, second: Floats) -> float:
    """u(first)ᵀ G⁻¹ u(second), where u is the gradient of a text's mean log-likelihood at a single `model`."""
    one, other = ((text / model)[:-1] - text[-1] / model[-1] for text in (first, second))
    return float(one @ np.linalg.solve(fisher_information(model), other))
