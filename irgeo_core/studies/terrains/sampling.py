"""Retrieving from every point of a grid."""

from dataclasses import dataclass

import numpy as np

from irgeo_core.geometry.surface import Surface
from irgeo_core.ranking.rankers.feedback import Feedback, FeedbackSet
from irgeo_core.studies.retrievals import retrieve
from irgeo_core.studies.terrains.ground import Ground
from irgeo_core.support.arrays import Floats, Ints, Progress

WORDS = 8
"""How many of each point's heaviest words are kept."""
_BATCH = 2**18  # numbers in a batch's largest array: about what the processor's cache holds


@dataclass(frozen=True, eq=False)
class Samples:
    """A row for each point."""

    ap: Floats
    phi: Floats
    top: Ints
    """The positions of its first documents."""
    terms: Ints
    """Its heaviest terms that the query lacks."""
    weights: Floats
    """Their weights in the expanded query."""


def joined(parts: list[Samples]) -> Samples:
    return Samples(*map(np.concatenate, zip(*(vars(part).values() for part in parts), strict=True)))


def sample(ranker: Feedback, feedback: FeedbackSet, centres: Floats) -> Samples:
    """Feedback from each of the lumped `centres` (points, coordinates)."""
    model = ranker.expand(feedback, centres)
    found = retrieve(ranker, feedback.query, model)
    added = np.where(np.isin(model.terms, feedback.query.terms), 0, model.weights)
    heaviest = np.argsort(-added, axis=1, kind="stable")[:, :WORDS]
    padding = ((0, 0), (0, WORDS - heaviest.shape[1]))
    angles = np.arccos((np.sqrt(centres) @ np.sqrt(feedback.models.points).T).clip(max=1))
    return Samples(
        found.ap,
        (2 * angles) ** 2 @ feedback.weights,
        found.top,
        np.pad(model.terms[heaviest], padding),
        np.pad(np.take_along_axis(added, heaviest, axis=1), padding),
    )


def sample_places(ground: Ground, surface: Surface, places: Floats, progress: Progress | None = None) -> Samples:
    """`sample` for `places` (points, 2) of the surface, a batch at a time, so that memory stays small."""
    longest = max(len(ground.ranker.collection.documents), surface.basis.shape[1])
    size, batches = max(_BATCH // longest, 25), []
    for start in range(0, len(places), size):
        batches.append(sample(ground.ranker, ground.feedback, surface.points(*places[start : start + size].T)))
        if progress:
            progress(min(start + size, len(places)), len(places))
    return joined(batches)
