import numpy as np
import pytest
from numpy.testing import assert_allclose

import irgeo_core as irgeo
from irgeo_core import IrgeoError, figures
from irgeo_core.figures import style
from irgeo_core.geometry import frechet_function, geometric_mean
from irgeo_core.ranking.rankers.feedback import Feedback
from irgeo_core.ranking.registry import METHODS
from irgeo_core.studies.terrains.one_query import terrain
from tests import dense

WITH_A_MEAN = ["feedback", "cluster:top=10", "dependence", "blend:topic_weight=0", "fuse:of=bm25+ql"]


def rare_first(points, weights):
    """Far from lumpable: its likeliest words are ones that none of the documents contains."""
    return 1 / (weights @ points)


def scores(ranker, query):
    ranking = ranker.rank(query)
    return dict(zip(ranking.documents.tolist(), ranking.scores, strict=True))


@pytest.mark.parametrize("lumpable", [False, True])
@pytest.mark.parametrize("spec", WITH_A_MEAN)
def test_a_copy_of_a_built_in_mean_ranks_alike_wherever_a_mean_goes(teaching, spec, lumpable):
    widths = []

    def copy(points, weights):
        widths.append(points.shape[1])
        return np.exp(weights @ np.log(points))

    irgeo.register_mean("copy", copy, lumpable=lumpable)
    widths.clear()
    own, built_in = (irgeo.ranker(teaching, spec, mean=name) for name in ("copy", "geometric"))
    assert scores(own, "virus") == pytest.approx(scores(built_in, "virus"))
    if not spec.startswith("fuse"):  # whose points are distributions over documents
        assert {width == len(teaching.index.terms) for width in widths} == {not lumpable}


def test_a_mean_that_is_not_lumpable_equals_literal_feedback(teaching):
    irgeo.register_mean("rare", rare_first)
    query = teaching.query("1")
    top, weights = dense.feedback_documents(teaching, query, 200, 10)
    mean = rare_first(dense.models(teaching, 200)[top], weights)
    expected = np.log(dense.models(teaching, 200)) @ dense.expanded_query(teaching, query, mean / mean.sum(), 50, 0.5)
    assert scores(irgeo.ranker(teaching, "feedback:mean=rare"), query) == pytest.approx(dict(enumerate(expected)))

    geometry = irgeo.feedback_geometry(teaching, query)
    exact = frechet_function(mean / mean.sum(), dense.models(teaching, 200)[top], weights)
    assert_allclose(geometry.centrality().set_index("mean")["fisher"]["rare"], exact)


def test_a_terrain_retrieves_through_the_exact_mean(teaching):
    irgeo.register_mean("rare", rare_first)
    landmarks = terrain(teaching, teaching.query("1"), size=3).landmarks
    assert_allclose(landmarks["ap"]["rare"], irgeo.compare(teaching, "feedback:mean=rare").values().loc["1"])


def test_a_mean_that_gives_words_nothing_still_ranks(teaching):
    irgeo.register_mean("top", lambda p, w: np.where(w @ p >= np.sort(w @ p)[-5], w @ p, 0))
    for spec in WITH_A_MEAN:
        assert np.isfinite(irgeo.ranker(teaching, spec, mean="top").search("virus immune", 50)["score"]).all()


@pytest.mark.parametrize("mean", [rare_first, lambda p, w: w @ p + 1e-4, lambda p, w: np.sqrt(w @ p)])
def test_a_false_declaration_of_lumpability_is_refused(teaching, mean):
    with pytest.raises(IrgeoError, match=r"mean bold .*is not lumpable"):
        irgeo.register_mean("bold", mean, lumpable=True)
    with pytest.raises(IrgeoError, match="mean must be"):
        irgeo.ranker(teaching, "feedback:mean=bold")


@pytest.mark.parametrize(
    ("function", "problem"),
    [
        (lambda *_: np.ones((2, 2)), r"the shape \(2, 2\)"),
        (lambda *_: None, "returned None"),
        (lambda *_: 1 / 0, "raised ZeroDivisionError"),
        ("nan", "NaN"),
        ("inf", "finite"),
    ],
)
@pytest.mark.parametrize("spec", ["feedback:mean=bad", "cluster:mean=bad", "lm:measure=bad", "bad"])
def test_a_failure_names_the_function_and_the_query(teaching, spec, function, problem):
    filled = isinstance(function, str)
    irgeo.register_mean("bad", (lambda p, w: p[0] + float(function)) if filled else function)
    irgeo.register_divergence("bad", (lambda q, p: p @ q + float(function)) if filled else function)
    irgeo.register_ranker("bad", (lambda c, q: c.index.lengths + float(function)) if filled else function)
    with pytest.raises(IrgeoError, match=rf"^On query 1 \('.+'\): The \w+ bad .*{problem}"):
        irgeo.compare(teaching, [spec])


def test_a_broken_mean_spoils_no_other(teaching):
    irgeo.register_mean("broken", lambda p, w: p)
    geometry = irgeo.feedback_geometry(teaching, "virus")
    with pytest.warns(UserWarning, match="The mean broken returned the shape"):
        assert "broken" not in geometry.means
    with pytest.raises(IrgeoError, match="On query 'virus': The mean broken"):
        figures.feedback_sphere(geometry, means=["broken"])


def test_a_function_cannot_spoil_the_points(teaching):
    def greedy(points, weights):
        points *= weights[:, None]
        return points.sum(axis=0)

    irgeo.register_mean("greedy", greedy, lumpable=True)
    geometry = irgeo.feedback_geometry(teaching, "virus")
    assert_allclose(geometry.means["greedy"], geometry.weights @ geometry.points)


def test_a_built_in_name_is_refused_and_an_own_one_replaced(teaching):
    for register, name in (
        (irgeo.register_mean, "Frechet"),
        (irgeo.register_mean, "best"),
        (irgeo.register_divergence, "kl"),
        (irgeo.register_ranker, "bm25"),
    ):
        with pytest.raises(IrgeoError, match="taken by a built-in"):
            register(name, rare_first)
    irgeo.register_mean("mine", rare_first)
    ranker, query = irgeo.ranker(teaching, "feedback:mean=mine"), teaching.query("1")
    ranker.rank(query)
    irgeo.register_mean("mine", lambda p, w: w @ p)
    assert scores(ranker, query) == pytest.approx(scores(irgeo.ranker(teaching, "rm3"), query))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(("a,b", rare_first), "name must be"), (("ok", lambda points: points), r"function of \(points, weights\)")],
)
def test_bad_registrations_name_the_cause(arguments, message):
    with pytest.raises(IrgeoError, match=message):
        irgeo.register_mean(*arguments)


def test_each_own_mean_is_drawn_in_a_colour_of_its_own(teaching):
    irgeo.register_mean("one", geometric_mean, label="First try")
    irgeo.register_mean("two", rare_first)
    names = [*style.MEAN_LOOKS, "one", "two"]
    assert len({style.MEAN_LOOKS[name].colour for name in names}) == len(names)
    geometry = irgeo.feedback_geometry(teaching, "virus")
    for draw in (figures.feedback_sphere, figures.feedback_simplex, figures.feedback_projection):
        (trace,) = (trace for trace in draw(geometry).data if trace.name == "First try")
        assert trace.marker.color == style.MEAN_LOOKS["one"].colour
    assert "First try" in figures.centrality(geometry).to_json()


def test_a_divergence_gets_the_querys_support_and_lower_is_nearer(teaching):
    shapes = set()
    irgeo.register_divergence("cross", lambda q, p: shapes.add((q.shape, p.shape[1:])) or -np.log(p) @ q)
    own, kl = (irgeo.ranker(teaching, "lm", measure=name) for name in ("cross", "kl"))
    assert scores(own, "virus immune") == pytest.approx(scores(kl, "virus immune"))
    assert shapes == {((2,), (2,))}
    assert irgeo.studies.idf_probe().table.loc["lm:measure=cross", ["effect", "paper"]].tolist() == ["yes", "silent"]


def test_a_functions_defaults_are_keys_that_can_be_tuned(teaching):
    def likelihood(collection, query, mu=200.0, kind="ql"):
        return np.log(dense.models(collection, mu)[:, query.terms]) @ query.counts

    irgeo.register_ranker("own", likelihood, keys={"kind": ["ql", "other"]})
    own, built_in = (irgeo.tune(teaching, f"{name}:mu=20/500.5") for name in ("own", "ql"))
    assert_allclose(own.values, built_in.values)
    assert [parameter.key for parameter in METHODS["own"].parameters] == ["mu", "kind"]


def test_a_ranker_may_score_some_documents_by_id(teaching):
    first, second = teaching.docnos[:2]
    irgeo.register_ranker("two", lambda collection, query: {first: 1, second: 2})
    irgeo.register_ranker("lost", lambda collection, query: {"nowhere": 1})
    assert list(irgeo.ranker(teaching, "two").search("virus")["docno"]) == [second, first]
    with pytest.raises(IrgeoError, match="'nowhere', which is not a document's id"):
        irgeo.ranker(teaching, "lost").search("virus")


def test_a_subclass_inherits_its_parents_keys(teaching):
    class Scaled(Feedback):
        def _scores(self, query):
            return self.spec["factor"] * super()._scores(query)

    irgeo.register_ranker("scaled", Scaled, keys={"factor": 2.0})
    values = irgeo.compare(teaching, ["rm3:docs=3", "scaled:docs=3", "scaled:docs=3,factor=-1"]).values()
    assert_allclose(values.iloc[:, 0], values.iloc[:, 1])
    assert values.iloc[:, 2].mean() < values.iloc[:, 0].mean() / 2
