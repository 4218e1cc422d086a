import numpy as np
import pytest

import irgeo_core as irgeo
from irgeo_core.geometry import fisher_distance, frechet_function
from irgeo_core.ranking.scoring import impacts
from irgeo_core.studies.retrievals import ranking_change
from irgeo_core.studies.terrains.all_queries import terrains
from tests.helpers import write_collection

SPEC = "feedback:docs=6,terms=20,mu=100"


def whole_models(collection, mu=100):
    counts = collection.index.counts.toarray()
    return (counts + mu * collection.index.background) / (counts.sum(axis=1, keepdims=True) + mu)


def literal_ap(collection, query, centre):
    """Feedback through a distribution over the whole vocabulary, with dense matrices and no shortcut."""
    kept = np.zeros(len(centre))
    top = np.argsort(-centre.astype(np.float32), kind="stable")[:20]
    kept[top] = 0.5 * centre[top] / centre[top].sum()
    kept[query.terms] += 0.5 * query.counts / query.counts.sum()
    scores = (np.log(whole_models(collection)) @ kept).astype(np.float32)
    ranked = [docno for _, docno in sorted(zip(scores, collection.docnos, strict=True), reverse=True)]
    ranks = np.flatnonzero([docno in collection.relevant(query) for docno in ranked]) + 1
    return (np.arange(1, len(ranks) + 1) / ranks).mean()


@pytest.mark.parametrize("third", ["relevant", "query", "collection", "document:finance-31"])
def test_every_value_is_a_real_retrieval(teaching, third):
    query = teaching.query("4")
    land = irgeo.terrain(teaching, query, SPEC, third=third, size=5)
    geometry = irgeo.feedback_geometry(teaching, query, SPEC)
    documents = whole_models(teaching)[[teaching.position(docno) for docno in geometry.documents["docno"]]]
    assert len(land.table) == 25 and land.third == third
    for row in land.table.itertuples():
        point = land.point(row.x, row.y).to_numpy()
        assert row.ap == pytest.approx(literal_ap(teaching, query, point))
        assert row.phi == pytest.approx(frechet_function(point, documents, geometry.weights))


def test_the_landmarks_are_the_means_and_the_relevant_documents_centre(teaching):
    query = teaching.query("4")
    land, geometry = irgeo.terrain(teaching, query, SPEC), irgeo.feedback_geometry(teaching, query, SPEC)
    models, marks = whole_models(teaching), land.landmarks
    documents = models[[teaching.position(docno) for docno in geometry.documents["docno"]]]
    expected = {
        "arithmetic": geometry.weights @ documents,
        "geometric": irgeo.geometry.geometric_mean(documents, geometry.weights),
        "relevant": models[[teaching.position(docno) for docno in teaching.relevant(query)]].mean(axis=0),
    }
    for name, point in expected.items():
        x, y = marks.loc[name, ["x", "y"]]
        assert land.point(x, y).to_numpy() == pytest.approx(point, abs=1e-10)
        assert np.hypot(x, y) == pytest.approx(fisher_distance(expected["arithmetic"], point), abs=1e-9)
    assert list(land.point(0, 0).index) == list(teaching.index.terms)
    for name in geometry.means:
        run = irgeo.ranker(teaching, f"{SPEC},mean={name}").search(query, 1000).assign(qid="4")
        assert marks.loc[name, "ap"] == pytest.approx(irgeo.evaluate(teaching, run).loc["4", "AP"])
    assert marks["phi"].idxmin() == "frechet"
    assert land.table.query("x == 0 and y == 0")[["ap", "change"]].to_numpy().tolist() == [[marks["ap"].iloc[0], 0]]


def test_a_large_index_gives_the_same_terrain_with_progress(public, monkeypatch):
    collection, told = public("npl"), []
    usual = irgeo.terrain(collection, collection.query("1"), size=7)
    monkeypatch.setattr(impacts, "LARGE", 0)
    large = irgeo.terrain(collection, collection.query("1"), size=7, progress=lambda *now: told.append(now))
    assert large.table["ap"].to_numpy() == pytest.approx(usual.table["ap"].to_numpy(), abs=1e-4)
    assert told == [(25, 49), (49, 49)]


def test_without_judgments_the_map_shows_the_change(teaching):
    land = irgeo.terrain(teaching, "river bank", size=5)
    assert land.third == "collection" and land.table["ap"].isna().all()
    assert land.table["change"].between(0, 1).all() and land.table["change"].max() > 0


def test_the_change_is_one_minus_the_average_overlap():
    random = np.random.default_rng(0)
    reference, *others = (random.permutation(12)[:8] for _ in range(6))
    overlaps = [np.mean([len(set(top[:d]) & set(reference[:d])) / d for d in range(1, 9)]) for top in others]
    assert ranking_change(np.array(others), reference) == pytest.approx(1 - np.array(overlaps))


def test_when_the_means_coincide_another_axis_is_used_and_explained(teaching):
    land = irgeo.terrain(teaching, teaching.query("4"), "rm3:docs=1", size=5)
    assert land.axis == "collection" and "one feedback document" in land.notes[0]
    assert np.isfinite(land.table.to_numpy()).all()


@pytest.mark.parametrize(
    ("options", "message"),
    [({"third": "moon"}, "Unknown third"), ({"third": "document:x"}, "no document"), ({"size": 2}, "from 3")],
)
def test_bad_arguments_are_named(teaching, options, message):
    with pytest.raises(irgeo.IrgeoError, match=message):
        irgeo.terrain(teaching, "river", **options)


def test_one_word_has_no_terrain(tmp_path):
    with pytest.raises(irgeo.IrgeoError, match="no terrain"):
        irgeo.terrain(irgeo.load(write_collection(tmp_path, {"a": "wing"})), "wing")


def test_all_terrains_meet_the_rankers_map(teaching):
    summary = terrains(teaching, SPEC)
    for across, mean in ((0, "arithmetic"), (1, "geometric")):
        expected = irgeo.evaluate(teaching, irgeo.ranker(teaching, f"{SPEC},mean={mean}").run())["AP"]
        assert summary.ap[0, across].to_numpy() == pytest.approx(expected[summary.ap.index].to_numpy())
    oracle = irgeo.terrain(teaching, teaching.query("4"), SPEC, size=3).landmarks.loc["relevant", "ap"]
    assert summary.ap.loc["4", (1, 0)] == pytest.approx(oracle)
