import numpy as np
import pytest
from hypothesis import given

import irgeo_core as irgeo
from irgeo_core.geometry.simplex import normalise
from irgeo_core.ranking.registry import ranker
from irgeo_core.studies.themes import WORDS, find_themes
from tests.helpers import samples


def test_planted_themes_are_found():
    random, own = np.random.default_rng(0), np.repeat(np.eye(3), 12, axis=1)
    words = own[np.arange(9) % 3] * random.uniform(0.5, 1, (9, 36)) + 0.01
    points = np.column_stack([0.3 * normalise(words), np.full(9, 0.7)])
    themes = find_themes(points, np.append(np.full(36, 0.001), 0.964))
    assert sorted(sorted(theme) for theme in themes) == np.arange(36).reshape(3, 12).tolist()


@given(samples())
def test_there_are_always_three_themes_with_no_word_in_common(sample):
    points, _ = sample
    background = np.full(points.shape[1], 1 / points.shape[1])
    if points.shape[1] < 4:
        with pytest.raises(irgeo.IrgeoError, match="fewer than three words"):
            find_themes(points, background)
        return
    themes = find_themes(points, background)
    assert len(themes) == 3 and all(map(len, themes))
    assert sorted(np.concatenate(themes)) == list(range(points.shape[1] - 1))


def test_real_documents_reach_every_corner(public):
    collection = public("cranfield")
    for qid in ("1", "23", "55", "106"):
        models = ranker(collection, "rm3:docs=20").feedback_set(collection.query(qid)).models
        themes = find_themes(models.points, models.background)
        places = normalise(np.column_stack([models.points[:, theme].sum(axis=1) for theme in themes]))
        assert sum(map(len, themes)) == WORDS
        assert places.max(axis=0).min() > 0.55 and places.mean(axis=0).max() < 0.5, qid
