"""Keeping the labels of a Plotly map off each other. Plotly itself puts each where it is told."""

from collections.abc import Iterable, Sequence

import numpy as np

from irgeo_core.support.arrays import Floats

_MAP, _LETTER, _LINE = 400, 7.5, 16  # pixels: a map's least width, a letter's width and a label's height
_SIDES = {"top center": (0, 1), "bottom center": (0, -1), "middle right": (1, 0), "middle left": (-1, 0)}


def label_sides(places: Floats, sizes: Floats, lengths: Sequence[int], order: Iterable[int]) -> list[str]:
    """A `textposition` for each disc's label of so many letters, or "" where no side is free.

    The labels choose in `order`. The first may cover a disc, so that it is always shown.
    """
    centres = places * _MAP / max(np.ptp(places, axis=0).max(), 1e-9)
    taken = [np.array([*centre, size, size]) for centre, size in zip(centres, sizes, strict=True)]
    sides = [""] * len(places)
    for turn, at in enumerate(at for at in order if lengths[at]):
        extent = np.array([_LETTER * lengths[at], _LINE])
        boxes = {
            side: np.append(centres[at] + way * (sizes[at] + extent + 1) / 2, extent) for side, way in _SIDES.items()
        }
        others = np.array(taken)
        free = [
            side
            for side, box in boxes.items()
            if (2 * np.abs(others[:, :2] - box[:2]) >= others[:, 2:] + box[2:]).any(axis=1).all()
        ]
        if free or turn == 0:
            sides[at] = free[0] if free else "top center"
            taken.append(boxes[sides[at]])
    return sides
