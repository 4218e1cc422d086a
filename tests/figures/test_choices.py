"""A figure names the choices when it is asked for something that its result lacks."""

import pandas as pd
import pytest

import irgeo_core as irgeo
from irgeo_core import IrgeoError, figures
from irgeo_core.studies.clusters import query_clusters
from irgeo_core.studies.idf import idf_probe


@pytest.fixture(scope="module")
def report(teaching):
    return irgeo.compare(teaching, ["bm25", "ql"], measures=["AP", "P@10"])


@pytest.mark.parametrize("draw", [figures.per_query, figures.help_hurt, figures.change_intervals])
def test_a_measure_can_have_any_spelling_but_must_be_in_the_report(report, draw):
    assert draw(report, measure="P_10") == draw(report, measure="P@10") != draw(report)
    with pytest.raises(IrgeoError, match="Choose from: AP, P@10"):
        draw(report, measure="RR")


def test_rankers_and_labels_must_match_the_report(report):
    with pytest.raises(IrgeoError, match="Choose from: bm25, ql"):
        figures.help_hurt(report, "rm3")
    with pytest.raises(IrgeoError, match="2 rankers; got 1"):
        figures.ranker_bars(report, ["one"])


def test_term_bars_names_its_columns(teaching):
    ranker = irgeo.ranker(teaching, "bm25")
    assert not figures.term_bars(ranker.query_terms("zzzz")).data
    with pytest.raises(IrgeoError, match="Choose from: weight"):
        figures.term_bars(ranker.query_terms("river"), "share")
    with pytest.raises(IrgeoError, match="lacks the column term"):
        figures.term_bars(pd.DataFrame({"weight": [1.0]}))


def test_a_marked_curve_must_be_in_the_probe():
    with pytest.raises(IrgeoError, match="Choose from: lm"):
        figures.idf_curves(idf_probe("lm"), ["lm:measure=j"])


def test_groups_of_words_can_be_text_and_must_be_two(teaching):
    geometry = irgeo.feedback_geometry(teaching, "river bank")
    as_lists = figures.feedback_simplex(geometry, [["river", "flood"], ["money"]])
    assert figures.feedback_simplex(geometry, ["river flood", "money"]).to_json() == as_lists.to_json()
    with pytest.raises(IrgeoError, match="two groups"):
        figures.feedback_sphere(geometry, [["river"]])


def test_a_clusters_seed_must_be_one_of_its_documents(teaching):
    with pytest.raises(IrgeoError, match="from 0 to 9"):
        figures.cluster_words(query_clusters(teaching, "river bank", "cluster:top=10"), 10)
