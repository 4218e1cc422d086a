"""Seventeen ways to compare a query's language model with a document's. Raiber and Kurland (2017), section 3.

q is the query's model, p the document's, d the document's without smoothing, and b the collection's.
Sums run over the words with q > 0.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from irgeo_core.geometry.simplex import as_pair
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Floats
from irgeo_core.support.errors import IrgeoError

QUERY_SMOOTHING = 0.1
"""The collection's share in the query's model, where KL(d ‖ q) needs it smoothed."""
REVERSES = ("smoothed", "common")
_AGM_STEPS = 14  # enough for any two doubles: the digits double with each step
_DECIMALS = 12  # of a score, so that rounding error does not decide between equals


def _relative_entropy(first: Floats, second: Floats) -> Floats:
    """Σ first log(first / second) along the last axis, where 0 log 0 = 0."""
    present = first > 0
    ratios = np.ones(np.broadcast_shapes(first.shape, second.shape))
    np.divide(first, second, out=ratios, where=present)
    return (first * np.log(ratios)).sum(axis=-1)


@dataclass(frozen=True, eq=False)
class Pairs:
    """A query's model and some documents' models, on the query's m words alone."""

    q: Floats
    """(m,), above 0."""
    p: Floats
    """(..., m), above 0."""
    d: Floats
    """(..., m)."""
    b: Floats
    """(m,)."""
    distinctness: Callable[[], Floats]
    """Gives KL(d ‖ b) over all words, (...), which is all that any measure needs of the others. Few need it."""
    borrowed: float = 1
    """b's share in the model of a document of average length."""

    @classmethod
    def of(cls, q: Floats, p: Floats, d: Floats, b: Floats) -> Pairs:
        """From models over all words."""
        return cls(q[q > 0], p[..., q > 0], d[..., q > 0], b[q > 0], lambda: _relative_entropy(d, b))

    @cached_property
    def log_p(self) -> Floats:
        return np.log(self.p)

    @cached_property
    def neutral(self) -> Pairs:
        """The same query, with one document of average length that has none of its words."""
        return Pairs(self.q, self.borrowed * self.b, 0 * self.b, self.b, lambda: np.zeros(()))


def _log_moment(x: Pairs, exponent: float) -> Floats:
    """log Σ q p^exponent, without overflow."""
    powers = exponent * x.log_p
    if abs(exponent) < 0.01:  # the sum is near 1, and only expm1 and log1p keep its digits
        return np.log1p(np.expm1(powers) @ x.q)
    pivot = powers.max(axis=-1, keepdims=True)
    return np.log(np.exp(powers - pivot) @ x.q) + pivot[..., 0]


def _power(x: Pairs, beta: float) -> Floats:
    return np.exp(x.log_p @ x.q if abs(beta) < 1e-100 else _log_moment(x, beta) / beta)


def _arithmetic_geometric(first: Floats, second: Floats) -> Floats:
    for _ in range(_AGM_STEPS):
        first, second = (first + second) / 2, np.sqrt(first) * np.sqrt(second)
    return first


def _harmonic(x: Pairs) -> Floats:
    return 1 / ((1 / x.p) @ x.q)


def _kl(x: Pairs) -> Floats:
    return x.q @ np.log(x.q) - x.log_p @ x.q


def _skew(x: Pairs, eta: float) -> Floats:
    return -np.log(eta + (1 - eta) * x.p / x.q) @ x.q


def _reverse_kl(x: Pairs, reverse: str) -> Floats:
    """KL(d ‖ q): over the words of both, or over all the document's words with a smoothed query."""
    if reverse == "common":
        return _relative_entropy(x.d, x.q)
    matches = x.d @ np.log1p((1 - QUERY_SMOOTHING) * x.q / (QUERY_SMOOTHING * x.b))
    return x.distinctness() - np.log(QUERY_SMOOTHING) - matches


def _resistor(x: Pairs, reverse: str) -> Floats:
    forwards, backwards = _kl(x), _reverse_kl(x, reverse)
    both = forwards + backwards
    return forwards * backwards / np.where(both == 0, np.inf, both)


@dataclass(frozen=True)
class Formula:
    label: str
    kind: Literal["similarity", "divergence", "steep divergence"]
    """A steep divergence spans many orders of magnitude."""
    latex: str
    function: Callable[[Pairs, Measure], Floats]


FORMULAS = {
    "kl": Formula("KL", "divergence", r"\sum q \log \frac{q}{p}", lambda x, _: _kl(x)),
    "arithmetic": Formula("Arithmetic", "similarity", r"\sum q\,p", lambda x, _: x.p @ x.q),
    "harmonic": Formula("Harmonic", "similarity", r"\left(\sum \frac{q}{p}\right)^{-1}", lambda x, _: _harmonic(x)),
    "geo-ari": Formula(
        "GeoAri", "similarity", r"\operatorname{AGM}\left(\prod p^q,\ \sum q\,p\right)",
        lambda x, _: _arithmetic_geometric(_power(x, 0), x.p @ x.q),
    ),
    "geo-har": Formula(
        "GeoHar", "similarity", r"1 \big/ \operatorname{AGM}\left(\prod p^{-q},\ \sum \frac{q}{p}\right)",
        lambda x, _: 1 / _arithmetic_geometric(1 / _power(x, 0), 1 / _harmonic(x)),
    ),
    "power": Formula(
        "Power", "similarity", r"\left(\sum q\,p^\beta\right)^{1/\beta}", lambda x, m: _power(x, m.beta)
    ),
    "lehmer": Formula(
        "Lehmer", "similarity", r"\sum q\,p^\gamma \big/ \sum q\,p^{\gamma - 1}",
        lambda x, m: np.exp(_log_moment(x, m.gamma) - _log_moment(x, m.gamma - 1)),
    ),
    "hellinger": Formula(
        "Hellinger", "divergence", r"\sqrt{\sum \left(\sqrt q - \sqrt p\right)^2}",
        lambda x, _: np.linalg.norm(np.sqrt(x.q) - np.sqrt(x.p), axis=-1),
    ),
    "total-variation": Formula(
        "Total variation", "divergence", r"\sum \lvert q - p \rvert", lambda x, _: np.abs(x.q - x.p).sum(axis=-1)
    ),
    "jensen-shannon": Formula(
        "Jensen-Shannon", "divergence", r"\sum q \log \frac{2q}{q + p} + \sum d \log \frac{2d}{q + d}",
        lambda x, _: _skew(x, 0.5) + _relative_entropy(x.d, (x.q + x.d) / 2),
    ),
    "j": Formula(
        "J", "divergence", r"\mathrm{KL}(q \,\|\, p) + \mathrm{KL}(d \,\|\, q)",
        lambda x, m: _kl(x) + _reverse_kl(x, m.reverse),
    ),
    "resistor": Formula(
        "Resistor average", "divergence",
        r"\left(\mathrm{KL}(q \,\|\, p)^{-1} + \mathrm{KL}(d \,\|\, q)^{-1}\right)^{-1}",
        lambda x, m: _resistor(x, m.reverse),
    ),
    "neyman": Formula(
        "χ² Neyman", "steep divergence", r"\sum \frac{(q - p)^2}{p}",
        lambda x, _: ((x.q - x.p) ** 2 / x.p).sum(axis=-1),
    ),
    "pearson": Formula(
        "χ² Pearson", "steep divergence", r"\sum \frac{(q - p)^2}{q}", lambda x, _: (x.q - x.p) ** 2 @ (1 / x.q)
    ),
    "chi2": Formula(
        "χ² symmetric", "divergence", r"\sum \frac{(q - p)^2}{q + p}",
        lambda x, _: ((x.q - x.p) ** 2 / (x.q + x.p)).sum(axis=-1),
    ),
    "skew": Formula(
        "Skew", "divergence", r"\sum q \log \frac{q}{\eta\,q + (1 - \eta)\,p}", lambda x, m: _skew(x, m.eta)
    ),
    "cosine": Formula(
        "Cosine", "similarity", r"\sum q\,p \Big/ \sqrt{\sum q^2 \sum p^2}",
        lambda x, _: x.p @ x.q / (np.linalg.norm(x.q) * np.linalg.norm(x.p, axis=-1)),
    ),
}  # fmt: skip


@dataclass(frozen=True)
class Measure:
    """One of `FORMULAS`, with its parameter."""

    name: str = "kl"
    beta: float = -0.05
    gamma: float = 0.5
    eta: float = 0.1
    reverse: str = "smoothed"

    def __post_init__(self) -> None:
        if self.name not in FORMULAS:
            raise IrgeoError(f"Unknown measure {self.name!r}. Choose from: {', '.join(FORMULAS)}.")
        if self.reverse not in REVERSES:
            raise IrgeoError(f"reverse must be {' or '.join(REVERSES)}; got {self.reverse!r}.")
        if not np.isfinite([self.beta, self.gamma]).all():
            raise IrgeoError(f"beta and gamma must be finite; got {self.beta} and {self.gamma}.")
        if not 0 <= self.eta < 1:
            raise IrgeoError(f"eta must be at least 0 and below 1; got {self.eta}.")

    @property
    def formula(self) -> Formula:
        return FORMULAS[self.name]

    @property
    def label(self) -> str:
        given = {"power": f", β = {self.beta:g}", "lehmer": f", γ = {self.gamma:g}", "skew": f", η = {self.eta:g}"}
        return self.formula.label + given.get(self.name, "")

    def values(self, pairs: Pairs) -> Floats:
        return self.formula.function(pairs, self)

    def scores(self, pairs: Pairs) -> Floats:
        """How much better each document fits the query than `pairs.neutral` does. Higher is better.

        The order is that of `values`. Those often share their leading digits, and single precision would tie them.
        """
        return np.round(self._closeness(pairs) - self._closeness(pairs.neutral), _DECIMALS)

    def _closeness(self, pairs: Pairs) -> Floats:
        values, kind = self.values(pairs), self.formula.kind
        return np.log(values) if kind == "similarity" else -np.log1p(values) if kind == "steep divergence" else -values


@checked
def compare_models(
    query: ArrayLike,
    documents: ArrayLike,
    measure: str = "kl",
    *,
    beta: float = Measure.beta,
    gamma: float = Measure.gamma,
    eta: float = Measure.eta,
) -> Floats:
    """Compare a query's model with documents' models, by one of Raiber and Kurland's seventeen formulas.

    Sums run over the query's words. Each document stands for its own unsmoothed model too.

    Parameters
    ----------
    query : array_like, shape (n,)
        The query's distribution.
    documents : array_like, shape (..., n)
        The documents' distributions, above 0 at the query's words.
    measure : str, default "kl"
        A similarity: arithmetic, harmonic, geo-ari, geo-har, power, lehmer or cosine. Or a divergence: kl,
        hellinger, total-variation, jensen-shannon, j, resistor, neyman, pearson, chi2 or skew.
    beta : float, default -0.05
        The exponent of `power`.
    gamma : float, default 0.5
        The exponent of `lehmer`.
    eta : float, default 0.1
        The query's share in `skew`, at least 0 and below 1.

    Returns
    -------
    ndarray, shape (...)
        A value for each document. Nearer is higher for a similarity, and lower for a divergence.

    Examples
    --------
    >>> from irgeo_core import geometry
    >>> geometry.compare_models([0.5, 0.5], [[0.5, 0.5], [0.9, 0.1]], "kl").round(3)
    array([0.   , 0.511])
    """
    q, p = as_pair(query, documents)
    if q.ndim != 1:
        raise IrgeoError(f"query must be one distribution; got shape {q.shape}.")
    if not p[..., q > 0].all():
        raise IrgeoError("A document gives a word of the query the probability 0. Smooth the documents.")
    return Measure(measure, beta, gamma, eta, "common").values(plain_pairs(q, p))


def plain_pairs(query: Floats, documents: Floats) -> Pairs:
    """Pairs with no collection behind them: the documents are as given, and b is uniform."""
    return Pairs.of(query, documents, documents, np.full(len(query), 1 / len(query)))
