"""The Latent Smoothed Dirichlet model and its Fisher kernel. Eckard (2010), section 6.3.

A document is its smoothed model t_d = λ n(d, ·) / |d| + (1 - λ) b, and a topic is a distribution
a_z = α_z / S. Then P(z|d) ∝ P(z) exp(-S KL(a_z ‖ t_d)), so S is an inverse temperature, and the
M step is the weighted normalised geometric mean.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.special import log_softmax

from irgeo_core.geometry.groups import with_values
from irgeo_core.support.arrays import Floats, Ints, Progress
from irgeo_core.topics.annealing import RUNG, Refit, arranged, distinct, divide, ladder_to, memberships, settle
from irgeo_core.topics.model import TopicModel, Watch, frequencies, ratio, trace_table

OWN_SHARE = 0.5
"""λ."""
_MOST_RUNGS = 24
_STAGE_WORDS = 5


def log_lifts(counts: sparse.csr_array, background: Floats, own_share: float = OWN_SHARE) -> sparse.csr_array:
    """log t_d - log (1 - λ) b, which is 0 wherever a word is absent."""
    odds = own_share / (1 - own_share)
    return with_values(counts, np.log1p(odds * frequencies(counts) / background[counts.indices]))


def log_gamma_approximation(alpha: Floats) -> Floats:
    """log (α / e)^α: Stirling's formula without the factor that makes Γ diverge at 0."""
    return alpha * (np.log(alpha) - 1)


def log_density(models: Floats, alpha: Floats) -> Floats:
    """Equation 6.3.1 at smoothed `models` (..., terms): Dirichlet's density, with Γ approximated."""
    return log_gamma_approximation(alpha.sum()) - log_gamma_approximation(alpha).sum() + np.log(models) @ (alpha - 1)


def _energies(lifts: sparse.csr_array, background: Floats, words: Floats, log_words: Floats) -> Floats:
    """-KL(a_z ‖ t_d)."""
    return lifts @ words + np.log((1 - OWN_SHARE) * background) @ words - np.einsum("wz,wz->z", words, log_words)


@dataclass(frozen=True, eq=False, repr=False)
class SmoothedDirichlet(TopicModel):
    background: Floats
    transition: float
    """The S below which all topics coincide."""
    stages: Floats
    """A row for each distinct topic at each S tried: S, weight, the row of its parent or -1, and its telling terms."""

    def fold_in(self, counts: sparse.csr_array) -> Floats:
        energies = _energies(log_lifts(counts, self.background), self.background, self.words, np.log(self.words))
        return memberships(self.weights, energies, self.beta)


def geometric_means(lifts: sparse.csr_array, background: Floats) -> Refit:
    by_word, log_background = lifts.T.tocsr(), np.log(background)[:, None]

    def refit(mixtures: Floats) -> tuple[Floats, Floats]:
        log_words = log_softmax(log_background + by_word @ (mixtures / mixtures.sum(axis=0)), axis=0)
        words = np.exp(log_words)
        return words, _energies(lifts, background, words, log_words)

    return refit


def transition(lifts: sparse.csr_array, centre: Floats) -> float:
    """The S at which the single topic `centre` becomes unstable.

    An EM step multiplies a small difference between two copies of it by S times the covariance of
    the log t_d, in the Fisher metric at `centre`. So this is one over its largest eigenvalue.
    """
    direction, variance = np.random.default_rng(0).standard_normal(lifts.shape[0]), 0.0
    for _ in range(200):  # the power method
        shift = (direction - direction.mean()) @ lifts / len(direction)
        direction = lifts @ (centre * (shift - centre @ shift))
        direction -= direction.mean()
        if (variance := float(np.linalg.norm(direction))) < 1e-12:
            return np.inf
        direction /= variance
    return 1 / variance


def fit_smoothed_dirichlet(
    counts: sparse.csr_array,
    topics: int,
    seed: int = 0,
    precision: float | None = None,
    *,
    progress: Progress | None = None,
    watch: Watch | None = None,
) -> SmoothedDirichlet:
    """Raise S from below the transition to `precision`, or else until all the topics are distinct."""
    from irgeo_core.topics.em import predicted

    random, rows = np.random.default_rng(seed), np.flatnonzero(np.diff(counts.indptr))
    present, background = counts[rows], counts.sum(axis=0) / counts.sum()
    lifts = log_lifts(present, background)
    groups: Floats = np.ones((len(rows), 1))
    refit = geometric_means(lifts, background)
    centre = refit(groups)[0][:, 0]
    critical = transition(lifts, centre)
    start = critical / RUNG**1.5 if np.isfinite(critical) else 1.0
    ladder = ladder_to(precision or start * RUNG ** (_MOST_RUNGS - 1), start)
    stages: list[tuple[float, ...]] = []
    history, steps = [], 0
    for rung, at in enumerate(ladder, 1):
        settled = settle(refit, divide(groups, topics, random), at)
        if distinct(settled.mixtures).shape[1] == topics or rung == len(ladder):
            steps += settled.steps
            settled = settle(refit, settled.mixtures, at, 100)
        before, groups, steps = groups, distinct(settled.mixtures), steps + settled.steps
        parents = (before.T @ groups).argmax(axis=0) + len(stages) - before.shape[1]
        telling = _telling(refit(groups)[0], centre, background)
        stages += zip([at] * len(parents), groups.mean(axis=0), parents, *telling, strict=True)
        likelihood = np.average(np.log(predicted(present, settled.mixtures, settled.words)), weights=present.data)
        history.append((steps, at, likelihood, np.nan))
        if watch:
            watch(trace_table(history))
        if progress:
            progress(rung, len(ladder))
        if precision is None and groups.shape[1] >= min(topics, len(rows)):
            break
    parts = arranged(settled, rows, counts.shape[0])
    return SmoothedDirichlet(*parts, at, np.array(history), background, critical, np.array(stages))


def _telling(words: Floats, centre: Floats, background: Floats) -> Ints:
    """The terms (few, topics) in which each topic most exceeds the mean of all documents."""
    excess = words * np.log(words / centre[:, None]) if words.shape[1] > 1 else background[:, None]
    return np.argsort(-excess, axis=0, kind="stable")[:_STAGE_WORDS]


class DirichletKernel:
    """Equation 6.3.11, with the diagonal Fisher information and the query counted in it.

    The score for α(w|z) is P(z|d) (log t_d(w) - log a_z(w)). No word's is 0, but it is a sparse
    part plus one that all documents share, so nothing of size documents × words is made.
    """

    def __init__(self, model: SmoothedDirichlet, counts: sparse.csr_array) -> None:
        self.model, self.lifts = model, log_lifts(counts, model.background)
        self.offsets = np.log((1 - OWN_SHARE) * model.background)[:, None] - np.log(model.words)
        squares = model.mixtures**2
        self._sizes = squares.sum(axis=0)
        crossed = self.lifts.power(2).T @ squares + 2 * self.offsets * (self.lifts.T @ squares)
        self._information = np.maximum(crossed + self.offsets**2 * self._sizes, 0)

    def dual(self, query: sparse.csr_array) -> tuple[Floats, Floats]:
        """The query's scores over the information: for topics (topics,), and for words (terms, topics)."""
        mixture = self.model.fold_in(query)[0]
        scores = mixture * (self.offsets + log_lifts(query, self.model.background).toarray().T)
        return ratio(mixture, self._sizes + mixture**2), ratio(scores, self._information + scores**2 + 1e-15)

    def against(self, query: sparse.csr_array) -> Floats:
        """K(d, q) for every document."""
        topics, words = self.dual(query)
        shared = topics + np.einsum("wz,wz->z", self.offsets, words)
        return np.einsum("dz,dz->d", self.model.mixtures, self.lifts @ words + shared)
