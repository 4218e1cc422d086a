import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import irgeo_core as irgeo
from irgeo_core import geometry
from irgeo_core.corpus.readers.runs import format_run
from irgeo_core.ranking.rankers.fusion.runs import fuse_runs
from irgeo_core.ranking.registry import parse_spec
from irgeo_core.ranking.scoring.named_means import MEANS
from irgeo_core.support.notes import IrgeoWarning
from tests.encoders import trigrams

BUILT_IN = [*list(MEANS)[:7], "rrf"]


def scores_of(collection, spec, query):
    return irgeo.ranker(collection, spec).search(query, 1000).set_index("docno")["score"]


def literal_points(lists):
    """A column for each part: its distribution over the pool."""
    table = pd.concat(
        [(each - each[:100].mean()) / each[:100].std(ddof=0) for each in lists], axis=1, ignore_index=True
    )
    chances = np.exp(table.fillna(table.min()))
    return chances / chances.sum()


@pytest.mark.parametrize("mean", BUILT_IN)
def test_a_fusion_is_the_mean_of_its_parts_distributions(teaching, mean):
    query, weights = teaching.query("3"), np.array([0.5, 0.2, 0.3])
    lists = [scores_of(teaching, spec, query) for spec in ("bm25:k1=0.5,b=0.2", "grm+", "tfidf")]
    if mean == "rrf":
        terms = [
            3 * w / (60 + each.rank(ascending=False, method="first")) for w, each in zip(weights, lists, strict=True)
        ]
        expected = pd.concat(terms, axis=1).sum(axis=1)
    else:
        points = literal_points(lists)
        expected = pd.Series(np.log(MEANS[mean].function(points.T.to_numpy(), weights)), points.index)
    spec = f"fuse:of=bm25(k1=0.5,b=0.2)+grm++tfidf,weights=5+2+3,mean={mean}"
    fused = scores_of(teaching, spec, query)
    assert_allclose(fused, expected[fused.index], atol=1e-7)
    assert len(fused) == len(expected)
    explained = irgeo.ranker(teaching, spec).explain(query, fused.index[2])
    assert explained["contribution"].sum() == pytest.approx(fused.iloc[2])
    assert explained["share"].sum() == pytest.approx(1)
    assert set(explained["word"]) >= {"(bm25(k1=0.5,b=0.2))", "(grm+)", "(tfidf)"}


def test_gm_demands_agreement_where_am_takes_eithers_word(teaching):
    rest = dict(zip(teaching.docnos[3:40], np.linspace(0, 1, 37), strict=True))
    agreed, left, right = teaching.docnos[:3]
    both = teaching.with_run("a", {"1": {left: 9, agreed: 6, **rest}}).with_run(
        "b", {"1": {right: 9, agreed: 6, **rest}}
    )
    assert scores_of(both, "fuse:of=a+b", both.query("1")).index[0] == agreed
    assert scores_of(both, "fuse:of=a+b,mean=arithmetic", both.query("1")).index[2] == agreed
    for mean in ("geometric", "arithmetic", "rrf"):
        shares = irgeo.ranker(both, "fuse:of=a+b", mean=mean).explain(both.query("1"), left).set_index("word")["share"]
        assert (shares["(a)"], shares["(b)"]) == (1, 0)


def test_the_frechet_mean_of_two_walks_their_geodesic(teaching):
    query = teaching.query("3")
    points = literal_points([scores_of(teaching, spec, query) for spec in ("bm25", "ql")])
    fused = scores_of(teaching, "fuse:of=bm25+ql,mean=frechet,weights=0.8", query)
    assert_allclose(np.exp(fused[points.index]), geometry.geodesic(*points.T.to_numpy(), 0.2), rtol=1e-6)


@pytest.mark.parametrize(
    ("written", "canonical"),
    [
        ("grm+", "grm+"),
        ("BM25 + grm+", "bm25+grm+"),
        ("grm+dense", "grm+dense"),
        ("grm  dense", "grm++dense"),
        ("grm+(terms=5, docs=3)+bm25:k1=2", "grm+(docs=3,terms=5)+bm25(k1=2)"),
        ("fuse(of=ql+tfidf,mean=rrf)+run(name=a+b)", "fuse(of=ql+tfidf,mean=rrf)+run(name=a+b)"),
    ],
)
def test_parts_are_read_and_written_back(written, canonical):
    spec = parse_spec(f"fuse:of={written},mean=arithmetic")
    assert spec["of"] == canonical
    assert parse_spec(str(spec)) == spec


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ("of=bm25+dnese", "'dnese' is no ranker, and no run"),
        ("of=bm25(k=1)+ql", "has no key 'k'"),
        ("of=bm25(k1=1+ql", "Cannot read the part"),
        ("of=bm25++ql", "Cannot read the part"),
        ("of=", "Cannot read the part"),
        ("of=" + "fuse(of=" * 500 + "ql" + ")" * 500, "at most 3 fusions"),
        ("of=bm25+ql,weights=1+2+3", "a number for each of the 2"),
        ("weights=0+0", "not all 0"),
        ("weights=1+-1", "none negative"),
        ("weights=1+nan", "none negative"),
        ("k=10", "only with mean=rrf"),
    ],
    ids=lambda text: text[:20],
)
def test_bad_keys_are_refused(teaching, keys, cause):
    with pytest.raises(irgeo.IrgeoError, match=cause):
        irgeo.ranker(teaching, f"fuse:{keys}")


def test_a_silent_or_constant_part_is_counted_and_changes_nothing(teaching):
    odd = teaching.with_run("odd", {"1": dict.fromkeys(teaching.docnos[:5], 1.0)})
    with pytest.warns(IrgeoWarning) as caught:
        run = irgeo.ranker(odd, "fuse:of=ql+odd").run(10)
    constant, silent = sorted(str(each.message) for each in caught)
    assert "odd gives one score to all" in constant
    assert f"odd has no results, and is left out, for {len(odd.queries) - 1} queries" in silent
    assert list(run["docno"]) == list(irgeo.ranker(odd, "ql").run(10)["docno"])


_RUN = st.dictionaries(st.sampled_from("abcdefg"), st.floats(-1e30, 1e30), max_size=7)


@given(_RUN, _RUN, st.sampled_from(BUILT_IN))
def test_any_scores_give_a_finite_ranking_of_the_pool(first, second, mean):
    table = fuse_runs({"a": {"1": first}, "b": {"1": second}}, parse_spec(f"fuse:mean={mean}"), [])
    assert set(table["docno"]) == first.keys() | second.keys()
    assert np.isfinite(table["score"]).all()


def test_tune_chooses_the_weights(teaching):
    perfect = {qid: dict.fromkeys(teaching.docnos, 0.0) | grades for qid, grades in teaching.qrels.items()}
    tuned = irgeo.tune(teaching.with_run("oracle", perfect), "fuse:of=ql+oracle,weights=0.1/0.9/1+1")
    assert str(tuned.best) == "fuse:of=ql+oracle,weights=0.1"


def test_two_runs_fuse_alike_with_and_without_their_collection(teaching, tmp_path, cli):
    files = [tmp_path / "left.run", tmp_path / "right.run"]
    for path, spec in zip(files, ("bm25", "rm3"), strict=True):
        path.write_text(format_run(irgeo.ranker(teaching, spec).run(50), spec))
    alone = cli("fuse", *files, "--with", "weights=2+1").out
    within = cli("run", "teaching", "--run", files[0], "--run", files[1], "--ranker", "fuse:of=left+right,weights=2+1")
    assert [line.split()[:5] for line in alone.splitlines()] == [line.split()[:5] for line in within.out.splitlines()]
    files[1].write_text("other Q0 d 1 1 x\n")
    assert "no query in common" in cli("fuse", *files, status=2).err


def test_hybrid_without_its_additions_is_a_plain_fusion(teaching):
    model, query = trigrams(), teaching.parse(" ".join(teaching.queries.values()))
    plain = scores_of(teaching, f"fuse:of=bm25+blend+dense(model={model}),weights=1+2+3,mean=geometric", query)
    bare = scores_of(teaching, f"hybrid:model={model},weights=1+2+3,mean=geometric,evidence=0,docs=0", query)
    assert_allclose(bare, plain[bare.index])


def test_hybrid_keeps_the_one_document_with_a_rare_word_first_and_answers_unknown_words(teaching):
    built = irgeo.ranker(teaching, "hybrid", model=trigrams())
    rare = np.flatnonzero(teaching.index.document_frequencies == 1)[::40]
    for word in (teaching.index.words[term] for term in rare):
        assert built.search(word)["docno"][0] == scores_of(teaching, "bm25", word).index[0]
    assert len(built.search("qwertyplanet")) == 10
