import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.distance import pdist

import irgeo_core as irgeo
from irgeo_core import geometry as g
from irgeo_core.ranking.scoring.named_means import all_means
from tests import dense


@pytest.fixture(scope="module")
def both(teaching):
    """The lumped geometry, and the same points and means over the whole vocabulary."""
    top, weights = dense.feedback_documents(teaching, teaching.query("1"), 200, 10)
    points = dense.models(teaching, 200)[top]
    return irgeo.feedback_geometry(teaching, teaching.query("1")), points, weights, all_means(points, weights, {})


@pytest.mark.parametrize(("metric", "kernel"), [("fisher", g.diffusion_kernel), ("euclidean", g.heat_kernel)])
def test_lumping_changes_no_distance(both, metric, kernel):
    geometry, points, weights, means = both
    assert_allclose(geometry.centrality()[metric], g.frechet_function(list(means.values()), points, weights, metric))
    assert_allclose(geometry.kernel(metric, ["geometric"]), kernel([*points, means["geometric"]]))


@pytest.mark.parametrize(("metric", "distance"), [("fisher", g.fisher_distance), ("euclidean", g.euclidean_distance)])
def test_the_projection_keeps_the_gap_between_the_means(both, metric, distance):
    geometry, _, _, means = both
    view = geometry.projection(metric, ["arithmetic", "geometric"])
    gap = distance(means["arithmetic"], means["geometric"])
    assert_allclose(view.coordinates[-1] - view.coordinates[-2], [gap, 0], atol=1e-3 * gap)
    assert 0 < view.kept < 1


def test_three_groups_are_exact_even_for_words_that_no_feedback_document_has(both, teaching):
    geometry, points, _, means = both
    assert "violin" not in geometry.words
    groups = [teaching.parse(words).terms for words in ("virus violin", "mosquito")]
    drawn = geometry.three_way(geometry.with_means(["geometric"]), ["viruses", "violin"], ["mosquito", "virus"])
    assert_allclose(drawn, g.lump(np.vstack([points, means["geometric"]]), groups))


def test_documents_carry_their_judgments(both, teaching):
    table = both[0].documents
    assert list(table["relevant"]) == [docno in teaching.qrels["1"] for docno in table["docno"]]
    assert_allclose(table["weight"], both[2])


def test_other_rankers_and_empty_queries_are_refused(teaching):
    with pytest.raises(irgeo.IrgeoError, match="no feedback documents"):
        irgeo.feedback_geometry(teaching, "virus", "bm25")
    with pytest.raises(irgeo.IrgeoError, match="only stop words"):
        irgeo.feedback_geometry(teaching, "the")


@pytest.mark.parametrize("zoom", [True, False])
def test_rank_labels_keep_apart_on_the_triangle(teaching, zoom):
    geometry = irgeo.feedback_geometry(teaching, teaching.query("1"), "feedback:docs=30")
    marks = [trace for trace in irgeo.figures.feedback_simplex(geometry, zoom=zoom).data if trace.text]
    places = {text: (x, y) for each in marks for text, x, y in zip(each.text, each.x, each.y, strict=True) if text}
    assert "1" in places
    assert (pdist(list(places.values())) > 0.069).all()  # of a side
