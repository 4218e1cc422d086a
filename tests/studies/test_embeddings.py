import numpy as np
import pytest
from numpy.testing import assert_allclose

import irgeo_core as irgeo
from irgeo_core import geometry
from irgeo_core.experiments.running import Bench
from tests.encoders import Trigrams, trigrams


@pytest.mark.parametrize(
    ("of", "alpha", "weights"), [("bm25+ql", 0.3, "7+3"), ("bm25+ql", 0, "1+0"), ("bm25+ql+tfidf", 0.5, "1+1+2")]
)
def test_a_point_of_the_curves_is_the_map_of_that_fusion(teaching, of, alpha, weights):
    few = irgeo.load("teaching", queries={qid: teaching.queries[qid] for qid in teaching.judged[:4]})
    for mean, value in irgeo.studies.fusion_curves(few, of, third=0.5).loc[alpha].items():
        assert value == pytest.approx(Bench(few).values(f"fuse:of={of},mean={mean},weights={weights}", "AP").mean())


def test_the_angles_are_half_the_fisher_distance_and_that_between_the_embeddings(teaching):
    model = trigrams()
    pairs, vectors = (
        irgeo.studies.words_and_meaning(teaching, "virus", model, 4),
        irgeo.embeddings.embed(teaching, model).vectors,
    )
    for pair in pairs.itertuples():
        places = [teaching.position(pair.first), teaching.position(pair.second)]
        p, q = (row / row.sum() for row in teaching.index.counts[places].toarray())
        expected = geometry.fisher_distance(p, q) / 2, np.arccos(vectors[places[0]] @ vectors[places[1]])
        assert_allclose(np.radians([pair.words, pair.meaning]), expected, atol=1e-5)


def test_the_pairs_that_disagree_most_come_first_and_last():
    texts = {"a": "riverbanks cat", "b": "upriverbanksides", "c": "cat international", "d": "cat photosynthesis"}
    pairs = irgeo.studies.words_and_meaning(irgeo.load(texts), "cat", Trigrams(4096))
    assert ({*pairs.iloc[0][["first", "second"]]}, pairs["shared"].iloc[0]) == ({"a", "b"}, "")
    assert pairs["shared"].iloc[-1] == "cat"
