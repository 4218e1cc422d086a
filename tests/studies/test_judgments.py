"""Relevant, not relevant and unjudged documents are three things, in tables and in figures."""

from dataclasses import replace

import pytest

from irgeo_core import feedback_geometry, figures, ranker
from irgeo_core.figures import style
from irgeo_core.studies.clusters import query_clusters

EXPECTED = ["relevant", "not relevant", "unjudged", "unjudged"]


@pytest.fixture(scope="module")
def partly_judged(teaching):
    first, second = ranker(teaching, "ql").search(teaching.query("1"), 2)["docno"]
    return replace(teaching, qrels={"1": {first: 2, second: 0}})


def looks(figure):
    names = ("Relevant", "Not relevant", "Unjudged")
    return {t.name: (len(t.x), t.marker.color, t.marker.symbol) for t in figure.data if t.name in names}


def test_tables_and_figures_tell_the_three_apart(partly_judged):
    query = partly_judged.query("1")
    geometry = feedback_geometry(partly_judged, query, "feedback:docs=4")
    clusters = query_clusters(partly_judged, query, "cluster:top=4,size=4")
    assert geometry.documents["judgment"].tolist() == clusters.documents["judgment"].tolist() == EXPECTED
    for figure in (
        figures.feedback_simplex(geometry),
        figures.feedback_layout(geometry),
        figures.cluster_graph(clusters),
    ):
        assert looks(figure) == {
            "Relevant": (1, style.RELEVANT.colour, "circle"),
            "Not relevant": (1, style.GREY, "circle"),
            "Unjudged": (2, style.GREY, "circle-open"),
        }
    for figure in (figures.feedback_kernel(geometry), figures.cluster_words(clusters, 0)):
        labels = figure.data[0].y[:4]
        assert ["○" in label for label in labels] == [False, False, True, True]
        assert [style.RELEVANT.colour in label for label in labels] == [True, False, False, False]


def test_free_text_has_no_judgments_to_show(partly_judged):
    assert looks(figures.feedback_simplex(feedback_geometry(partly_judged, "virus"))) == {}
