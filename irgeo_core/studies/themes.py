"""Three themes of words that spread a few documents over a triangle.

A document's place is its mass on each theme, renormalised. That is a true distribution, so it has an exact place on
the triangle and on the sphere's octant.
"""

import numpy as np

from irgeo_core.geometry.simplex import normalise
from irgeo_core.support.arrays import Floats, Ints
from irgeo_core.support.errors import IrgeoError

WORDS = 60
"""How many words the three themes share."""
_CANDIDATES = 90
_FEWEST = 8  # words in a theme
_DOCUMENTS = 30  # the first few choose the themes, so that the cost stays the same with more
_NAMED = 2  # a theme's most telling words always stay, since they name it
_STARTS, _STEPS = 48, 12
_ROOM = 0.35  # the Fisher distance at which two documents are well apart in a picture


def _telling(points: Floats, background: Floats) -> Floats:
    """How much more each document says each word than the collection does: max(0, p log(p / b))."""
    return points * np.log(np.maximum(points / background, 1))


def _splits(profiles: Floats) -> Ints:
    """Many seeded runs of spherical k-means on the words' `profiles` (words, documents): (runs, words) of 0, 1 or 2."""
    random = np.random.default_rng(0)
    units = profiles / np.linalg.norm(profiles, axis=1, keepdims=True).clip(min=1e-300)
    centres = units[random.random((_STARTS, len(units))).argsort(axis=1)[:, :3]]
    for _ in range(_STEPS):
        split = (centres @ units.T).argmax(axis=1)
        centres = _members(split) @ units
        centres /= np.linalg.norm(centres, axis=2, keepdims=True).clip(min=1e-300)
    return split


def _members(splits: Ints) -> Floats:
    """(runs, 3, words): 1 where the word is in the theme."""
    return np.eye(3)[splits].swapaxes(1, 2)


def _distances(points: Floats) -> Floats:
    """The Fisher distances (..., k, k) among points (..., k, n)."""
    roots = np.sqrt(points)
    return 2 * np.arccos((roots @ roots.swapaxes(-1, -2)).clip(max=1))


def _merit(places: Floats, true: Floats) -> Floats:
    """For each run's `places` (runs, documents, 3): whether they fill the triangle, keep apart, and tell the truth."""
    count = len(true)
    if count < 3:
        return np.log(places.mean(axis=1).prod(axis=1) + 1e-9)
    drawn, (rows, columns) = _distances(places), np.triu_indices(count, 1)
    nearest = (drawn + 9 * np.eye(count)).min(axis=2)
    apart = nearest.clip(max=_ROOM).mean(axis=1) / _ROOM
    reach = places.max(axis=1).mean(axis=1) * 3 * places.mean(axis=1).prod(axis=1) ** (1 / 3)
    ours, theirs = (each - each.mean(axis=-1, keepdims=True) for each in (drawn[:, rows, columns], true[rows, columns]))
    agreement = ours @ theirs / (np.linalg.norm(ours, axis=1) * np.linalg.norm(theirs) + 1e-12)
    return apart + 3 * reach + agreement


def _pruned(split: Ints, chances: Floats, true: Floats) -> Ints:
    """`split`, with -1 for the words whose going helps most. A word that all documents use pulls them together."""
    split, sides = split.copy(), np.eye(3)[split]
    names = (sides.cumsum(axis=0) * sides).sum(axis=1) <= _NAMED
    shares = chances.T[:, :, None] * sides[:, None]  # (words, documents, 3)
    while (kept := split >= 0).sum() > WORDS:
        spare = np.flatnonzero(kept & ~names & (sides[kept].sum(axis=0)[split] > _FEWEST))
        without = (shares[kept].sum(axis=0) - shares[spare]).clip(min=0)
        order = np.argsort(-_merit(normalise(without + 1e-12), true).round(9), kind="stable")
        split[spare[order[: min(3, kept.sum() - WORDS)]]] = -1
    return split


def find_themes(points: Floats, background: Floats) -> list[Ints]:
    """Three groups of coordinates, each with its most telling word first.

    `points` (documents, words + 1) and `background` (words + 1,) are lumped, and their last coordinate joins no theme.
    """
    points, background = points[:_DOCUMENTS], background[:-1]
    if len(background) < 3:
        raise IrgeoError("These documents have fewer than three words between them, and a triangle needs three.")
    telling = _telling(points[:, :-1], background)
    words = np.argsort(-telling.sum(axis=0).round(12), kind="stable")[:_CANDIDATES]
    splits = _splits(telling[:, words].T)
    # Words that the documents do not tell apart are dealt out in turn, so that no theme is ever empty.
    splits = np.vstack([splits[_members(splits).sum(axis=2).min(axis=1) > 0], np.arange(len(words)) % 3])
    places = normalise(points[:, words] @ _members(splits).swapaxes(1, 2) + 1e-12)
    true = _distances(points)
    best = _pruned(splits[_merit(places, true).round(9).argmax()], points[:, words], true)
    return sorted((words[best == theme] for theme in range(3)), key=lambda group: words.tolist().index(group[0]))
