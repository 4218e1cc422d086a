"""Raiber and Kurland's tables 1 and 2, word by word, for one document."""

from math import log, prod, sqrt


def _kl(first, second):
    return sum(x * log(x / y) for x, y in zip(first, second, strict=True) if x > 0)


def _iterate(first, second, other_mean):
    for _ in range(20):
        first, second = sqrt(first * second), other_mean(first, second)
    return first


def literal(name, q, p, d, b, beta=-0.05, gamma=0.5, eta=0.1, reverse="smoothed"):
    """q, p, d and b are arrays over the whole vocabulary."""
    seen = d > 0
    backwards = _kl(d[seen], 0.9 * q[seen] + 0.1 * b[seen]) if reverse == "smoothed" else _kl(d[q > 0], q[q > 0])
    q, p, d = q[q > 0], p[q > 0], d[q > 0]
    arithmetic, geometric, harmonic = sum(q * p), prod(p**q), 1 / sum(q / p)
    return {
        "kl": lambda: _kl(q, p),
        "arithmetic": lambda: arithmetic,
        "harmonic": lambda: harmonic,
        "geo-ari": lambda: _iterate(geometric, arithmetic, lambda g, a: (g + a) / 2),
        "geo-har": lambda: _iterate(geometric, harmonic, lambda g, h: 2 / (1 / g + 1 / h)),
        "power": lambda: sum(q * p**beta) ** (1 / beta),
        "lehmer": lambda: sum(q * p**gamma) / sum(q * p ** (gamma - 1)),
        "hellinger": lambda: sqrt(sum((q**0.5 - p**0.5) ** 2)),
        "total-variation": lambda: sum(abs(q - p)),
        "jensen-shannon": lambda: _kl(q, (q + p) / 2) + _kl(d, (q + d) / 2),
        "j": lambda: _kl(q, p) + backwards,
        "resistor": lambda: 1 / (1 / _kl(q, p) + 1 / backwards) if backwards else 0.0,
        "neyman": lambda: sum((q - p) ** 2 / p),
        "pearson": lambda: sum((q - p) ** 2 / q),
        "chi2": lambda: sum((q - p) ** 2 / (q + p)),
        "skew": lambda: _kl(q, eta * q + (1 - eta) * p),
        "cosine": lambda: sum(q * p) / sqrt(sum(q * q) * sum(p * p)),
    }[name]()


HIGHER_IS_BETTER = ("arithmetic", "harmonic", "geo-ari", "geo-har", "power", "lehmer", "cosine")
