"""The Plotly drawings of the seminar's small examples, which notebooks may use."""

import numpy as np
import pytest

from irgeo_core.figures import animations, sketches
from irgeo_core.figures.playground import WORDS
from irgeo_core.figures.scene import Scene
from irgeo_core.geometry.worked_examples import em_steps, frechet_steps


def test_sketches_draw_their_numbers():
    assert [sum(trace.y) for trace in sketches.tell_apart(0.1, 0.2, 50).data] == pytest.approx([1, 1])
    rings = sketches.bending(0.5).data[-1]
    assert np.nanmax(np.abs(np.linalg.norm([rings.x, rings.y, rings.z], axis=0) - 2)) < 1e-3
    both = sketches.mosaics({"All": np.array([0.4, 0.1, 0.2, 0.3])}, ["a", "b"]).data[0]
    assert both.y[2] == pytest.approx(0.3 / 0.5)
    assert sketches.sketch(sketches.named({"A": np.array([0.5, 0.3, 0.2])})).data[-1].text == ("A",)


def test_a_film_has_a_frame_for_each_step():
    counts = np.array([[5, 2, 1], [1, 2, 6], [2, 5, 1]])
    points, weights = counts / counts.sum(axis=1, keepdims=True), np.ones(3)
    assert len(animations.frechet_film(points, weights, frechet_steps(points, weights, points[0], 4)[None]).frames) == 5
    assert len(animations.em_film(Scene(WORDS), points, em_steps(counts, points[:2], 3)).frames) == 4
