import numpy as np
import pytest
from scipy.special import softmax

import irgeo_core as irgeo
from irgeo_core.studies import information
from irgeo_core.studies.topic_counts import topic_sweep
from irgeo_core.topics import fit_topics
from irgeo_core.topics.model import query_rows
from tests.helpers import write_hostile

SPECS = [
    *(f"fisher:topics=4,{keys}" for keys in ("", "kernel=iid,fim=diagonal", "part=topics", "queries=joint")),
    *(f"{name}:topics=4,query={q}" for name in ("plsi-kl", "plsi-logl") for q in ("mle", "jm", "feedback", "topics")),
    *("fisher:topics=1+4,part=words", "plsi-cosine:topics=4", "plsi-cosine:topics=4,space=words"),
    *("nb:topics=4", "lsd:topics=4", "sd", "sd:docs=0"),
]


def scores(collection, spec, query):
    ranking = irgeo.ranker(collection, spec).rank(query)
    return ranking.scores[np.argsort(ranking.documents)]


def cosines(rows, vector):
    return rows @ vector / np.linalg.norm(rows, axis=1) / np.linalg.norm(vector)


@pytest.fixture
def query(teaching):
    return teaching.query(teaching.judged[0])


@pytest.fixture
def asked(teaching, query):
    return np.bincount(query.terms, query.counts, len(teaching.index.terms))


@pytest.mark.parametrize("spec", SPECS)
def test_explanations_add_up_and_empty_documents_stay_out(teaching, query, tmp_path, spec):
    built = irgeo.ranker(teaching, spec)
    hit = built.search(query).iloc[2]
    assert built.explain(query, hit["docno"])["contribution"].sum() == pytest.approx(hit["score"], rel=1e-5)
    assert built.search("qwertyx").empty
    hits = irgeo.ranker(irgeo.load(write_hostile(tmp_path)), spec).search("river")
    assert set(hits["docno"]) == {"<i>1</i>", "=2+2", "$3$"}
    assert np.isfinite(hits["score"]).all()


@pytest.mark.parametrize(
    "estimate", ["mle", "jm,lambda=0.3", "feedback,docs=3,terms=1000,weight=0.7", "topics,docs=3,weight=0.7"]
)
@pytest.mark.parametrize("name", ["plsi-kl", "plsi-logl"])
def test_language_model_similarities_are_section_7_5(teaching, query, asked, name, estimate):
    model, counts = fit_topics(teaching, 4), teaching.index.counts.toarray()
    documents, lengths = model.mixtures.astype(float) @ model.words.T, counts.sum(axis=1, keepdims=True)

    def literal(q):
        if name == "plsi-logl":
            return asked.sum() * np.log(documents * lengths / counts.sum()) @ q
        return np.log(documents[:, q > 0] / q[q > 0]) @ q[q > 0]

    own = asked / asked.sum()
    top = np.argsort(-literal(own))[:3]
    feedback, joint = (counts / lengths)[top].mean(axis=0), (documents * lengths)[top].sum(axis=0)
    other = {"m": own, "j": counts.sum(axis=0) / counts.sum(), "f": feedback, "t": joint / joint.sum()}[estimate[0]]
    found = scores(teaching, f"{name}:topics=4,query={estimate}", query)
    np.testing.assert_allclose(found, literal(0.7 * own + 0.3 * other), rtol=1e-5)


def test_the_cosines(teaching, query, asked):
    model, index = fit_topics(teaching, 4), teaching.index
    folded = model.fold_in(query_rows([query], len(asked)))[0]
    latent = scores(teaching, "plsi-cosine:topics=4,mix=0", query)
    np.testing.assert_allclose(latent, cosines(model.mixtures, folded), rtol=1e-5)
    idf = np.log(len(index.lengths) / index.document_frequencies)
    found = scores(teaching, "plsi-cosine:topics=4,mix=0,space=words", query)
    np.testing.assert_allclose(found, cosines(idf * (model.mixtures @ model.words.T), idf * asked), rtol=1e-5)
    plain = irgeo.ranker(teaching, "tfidf").rank(query)
    mixed = 0.75 * latent + 0.25 * np.bincount(plain.documents, plain.scores, len(latent))
    np.testing.assert_allclose(scores(teaching, "plsi-cosine:topics=4,mix=0.25", query), mixed)


def test_smoothed_dirichlet_in_one_pass_and_two(teaching, query, asked):
    counts = teaching.index.counts.toarray()
    background = counts.sum(axis=0) / counts.sum()
    logs = np.log(0.3 * counts / counts.sum(axis=1, keepdims=True) + 0.7 * background)
    own = 0.3 * asked / asked.sum() + 0.7 * background
    first = logs @ (own - background)
    second = logs @ (softmax(np.vstack([np.log(own), logs[np.argsort(-first)[:3]]]).mean(axis=0)) - background)
    np.testing.assert_allclose(scores(teaching, "sd:lambda=0.3,docs=0", query), first)
    np.testing.assert_allclose(scores(teaching, "sd:lambda=0.3,docs=3", query), second)


def test_kernels_add_over_parts_and_numbers_of_topics(teaching, query):
    parts = [scores(teaching, f"fisher:topics={k},part={part}", query) for k in (1, 4) for part in ("topics", "words")]
    np.testing.assert_allclose(scores(teaching, "fisher:topics=4+1", query), np.sum(parts, axis=0))
    totals = information.score_parts(teaching, query, teaching.docnos[0], "fisher:topics=4").totals
    assert totals == pytest.approx((parts[2][0], parts[3][0]))


def test_a_jointly_trained_query_uses_its_own_row(teaching):
    model, query = fit_topics(teaching, 4, joint=True), teaching.query(list(teaching.queries)[3])
    documents, queries = np.split(model.mixtures, [len(teaching.documents)])
    found = scores(teaching, "fisher:topics=4,part=topics,queries=joint", query)
    np.testing.assert_allclose(found, documents @ (queries[3] / model.weights), rtol=1e-6)


def test_medline_reaches_the_thesis(public):
    medline = public("medline")
    assert topic_sweep(medline, "fisher", [32], 1).runs["MAP"][0] >= 0.47
    assert topic_sweep(medline, "plsi-kl", [128], 1).runs["MAP"][0] >= 0.50


def test_the_sweep_agrees_with_a_comparison(teaching):
    sweep = topic_sweep(teaching, ["plsi-kl"], [4, 1], seeds=2)
    specs = ["bm25", *(f"plsi-kl:topics={size},seed={seed}" for size in (1, 4) for seed in (0, 1))]
    compared = irgeo.compare(teaching, specs, measures=["MAP"]).means.iloc[:, 0].to_numpy()
    np.testing.assert_allclose([sweep.bm25, *sweep.runs["MAP"]], compared, atol=1e-4)
    assert sweep.summary["std"][1] == pytest.approx(compared[3:].std(ddof=1), abs=1e-4)
