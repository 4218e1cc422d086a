import numpy as np
import pytest
from sklearn.base import clone
from sklearn.feature_extraction.text import CountVectorizer
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import Normalizer
from sklearn.svm import LinearSVC

import irgeo_core as irgeo
from irgeo_core.studies.categorisation import _splits, categorise
from irgeo_core.topics import FisherFeatures
from tests.helpers import write_hostile
from tests.topics.planted import planted


def test_fisher_features_work_in_a_pipeline(teaching):
    texts, labels = zip(*((each.text, each.categories[0]) for each in teaching.documents), strict=True)
    steps = CountVectorizer(stop_words="english"), FisherFeatures((1, 8)), Normalizer(), LinearSVC()
    pipeline = clone(make_pipeline(*steps)).fit(texts[::2], labels[::2])
    assert pipeline.score(texts[1::2], labels[1::2]) > 0.7
    assert len(pipeline.predict(["", "qwertyx"])) == 2


def test_the_features_of_one_topic_give_the_plain_kernel():
    counts = planted()[0].toarray()
    features, shares = FisherFeatures(1, part="words").fit_transform(counts), counts / counts.sum(axis=1)[:, None]
    plain = shares / (counts.sum(axis=0) / counts.sum()) @ shares.T
    np.testing.assert_allclose((features @ features.T).toarray(), plain, rtol=1e-5)


def test_the_threshold_drops_little_of_the_kernel():
    counts = planted()[0]
    exact, thin = (FisherFeatures(8, **keys).fit_transform(counts) for keys in ({"threshold": 0}, {}))
    assert thin.nnz < 0.6 * exact.nnz
    assert (exact - thin).power(2).sum() < 0.02 * exact.power(2).sum()


@pytest.mark.parametrize("keys", [{"topics": 0}, {"topics": []}, {"kernel": "rbf"}, {"threshold": 2}])
def test_bad_settings_are_named(keys):
    with pytest.raises(irgeo.IrgeoError, match=next(iter(keys))):
        FisherFeatures(**keys).fit(np.eye(3))


def test_errors_fall_with_more_labels(teaching):
    result = categorise(teaching, 8, shares=(0.1, 1), draws=1)
    errors = result.summary.pivot_table("mean", ["classifier", "kernel"], "share")
    assert errors.shape == (6, 2)
    assert (errors[1] < errors[0.1]).all() and (errors[1] < result.always_no).all()
    assert result.training + result.test == len(teaching.documents)
    plain, fisher = result.table["average"][:2]
    assert result.table["improvement"][1] == pytest.approx(100 * (plain - fisher) / plain)


def test_a_collection_without_labels_is_refused(tmp_path):
    with pytest.raises(irgeo.IrgeoError, match="0 documents with a category"):
        categorise(irgeo.load(write_hostile(tmp_path)))


def test_folds_test_every_document_once_and_never_train_on_it():
    splits = list(_splits(23, None, 5, True, 0))
    assert sorted(np.concatenate([test for _, test in splits])) == list(range(23))
    assert all(sorted([*pool, *test]) == list(range(23)) for pool, test in splits)


@pytest.mark.parametrize("keys", [{"min_df": 0}, {"kernels": ["rbf"]}, {"classifiers": []}, {"draws": 1}])
def test_bad_options_are_named(teaching, keys):
    with pytest.raises(irgeo.IrgeoError, match=next(iter(keys)).removesuffix("s")):
        categorise(teaching, 2, cross_validate=True, **keys)
