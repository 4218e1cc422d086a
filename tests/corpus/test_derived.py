"""The papers' ways of analysing a collection."""

import numpy as np
import pytest

import irgeo_core as irgeo
from irgeo_core.corpus.derived import stopped_in_queries_only, with_common_terms, with_documents

TEXTS = {"a": "the wing of the wing", "b": "a wing and a flap", "c": "the rudder"}


def test_stop_words_can_leave_the_queries_alone():
    for collection in (irgeo.load(TEXTS, stopwords="queries-only"), stopped_in_queries_only(irgeo.load(TEXTS))):
        assert list(collection.index.lengths) == [5, 3, 2]
        query = collection.parse("the wing")
        assert ([collection.index.terms[term] for term in query.terms], query.unknown) == (["wing"], ())


def test_a_report_on_such_a_collection_runs_again():
    report = irgeo.compare(irgeo.load("teaching", stopwords="queries-only"), ["ql"], measures=["AP"])
    assert report.record["analyser"]["stopwords"] == "queries-only"
    assert irgeo.rerun(report.record).means.equals(report.means)


def test_a_floor_drops_the_rare_terms():
    collection = irgeo.load(TEXTS)
    index = with_common_terms(collection, 2).index
    assert (index.terms, list(index.lengths), index.counts.toarray().tolist()) == (["wing"], [2, 1, 0], [[2], [1], [0]])
    assert index.fingerprint != collection.index.fingerprint
    with pytest.raises(irgeo.IrgeoError, match="Lower min_df"):
        with_common_terms(collection, 3)


def test_some_documents_are_indexed_as_if_loaded_alone():
    part = with_documents(irgeo.load(TEXTS), [0, 2])
    assert part.docnos == ["a", "c"]
    assert part.index.fingerprint == irgeo.load({key: TEXTS[key] for key in "ac"}).index.fingerprint


def test_the_cosine_of_raw_counts():
    found = irgeo.ranker(irgeo.load(TEXTS), "tfidf:idf=none").search("wing flap")
    assert dict(zip(found["docno"], found["score"], strict=True)) == pytest.approx({"b": 1, "a": np.sqrt(0.5)})
