"""Zhai and Lafferty's mixture model of feedback documents, solved exactly."""

import numpy as np

from irgeo_core.geometry.simplex import normalise
from irgeo_core.support.arrays import Floats


def topic_model(counts: Floats, background: Floats, noise: float) -> Floats:
    """The θ that maximises Σ counts log((1 - noise) θ + noise b): the point that EM converges to.

    θ = max(0, s counts - b noise / (1 - noise)), with the scale s at which it sums to 1. Words
    enter in the order of counts / b, and s falls with each that enters, so it is the least of all.
    """
    offsets = background * noise / (1 - noise)
    order = np.argsort(-counts / background)
    scale = ((1 + offsets[order].cumsum()) / counts[order].cumsum()).min()
    return normalise((scale * counts - offsets).clip(min=0))
