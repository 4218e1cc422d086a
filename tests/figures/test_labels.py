import numpy as np

from irgeo_core.figures.labels import label_sides


def test_crowded_labels_take_other_sides_and_then_give_way():
    places = np.array([[0, 0]] * 5 + [[1, 1]])
    sides = label_sides(places, np.full(6, 20), [4] * 6, [4, 0, 1, 2, 3, 5])
    assert sides == ["bottom center", "middle right", "middle left", "", "top center", "top center"]
