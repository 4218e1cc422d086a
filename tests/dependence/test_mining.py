from collections import Counter
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import irgeo_core as irgeo
from irgeo_core import IrgeoError
from irgeo_core.dependence import Miner, chunks, cut_chunks, mining, to_coordinates, word_table
from irgeo_core.dependence.mining import KINDS
from tests.helpers import write_collection


def of_sentences(folder, sentences):
    text = ". ".join(" ".join(words) for words in sentences)
    return cut_chunks(irgeo.load(write_collection(folder, {"a": text})), window="sentence")


def as_dict(patterns):
    found = dict(zip(map(frozenset, patterns.words()), patterns.counts.tolist(), strict=True))
    assert len(found) == len(patterns)
    return found


def topical_sentences(seed):
    """Twelve words, of which some go with one of three hidden topics."""
    random = np.random.default_rng(seed)
    rates = np.where(random.random((3, 12)) < 0.35, 0.8, 0.06)
    rows = random.random((300, 12)) < rates[random.integers(3, size=300)]
    return [{f"w{word}" for word in np.flatnonzero(row)} for row in rows if row.any()]


def passes(sentences, words, theta0):
    """The paper's test, literally."""
    seen = Counter(tuple(word in sentence for word in words) for sentence in sentences)
    cells = list(product([False, True], repeat=len(words)))
    p = np.array([seen[cell] + 0.5 for cell in cells]) / (len(sentences) + len(cells) / 2)
    theta = abs(sum((-1) ** cell.count(False) * np.log(each) for cell, each in zip(cells, p, strict=True)))
    return theta > theta0 and stats.chi2.sf(len(sentences) / (1 / p).sum() * (theta - theta0) ** 2, 1) < 0.05


@pytest.mark.parametrize(
    ("seed", "order", "support", "theta0"), [(0, 4, 2, 0), (1, 3, 9, 0.5), (2, 6, 3, 0), (3, 2, 1, 1)]
)
def test_every_kind_equals_brute_force(tmp_path, seed, order, support, theta0):
    sentences = topical_sentences(seed)
    miner = Miner(of_sentences(tmp_path, sentences), order=order, support=support, theta0=theta0)
    counts = Counter(frozenset(s) for each in sentences for n in range(2, order + 1) for s in combinations(each, n))
    frequent = {words for words, count in counts.items() if count >= support}
    graph = nx.Graph(tuple(pair) for pair in frequent if len(pair) == 2 and passes(sentences, pair, theta0))
    cliques = {frozenset(s) for each in nx.find_cliques(graph) for s in combinations(each, min(len(each), order))}
    expected = {
        "ppd": cliques,
        "tpd1": {words for words in cliques if passes(sentences, words, theta0)},
        "tpd2": {words for words in frequent if passes(sentences, words, theta0)},
        "apriori": frequent,
        "all": {words for words in counts if len(words) <= 3},
    }
    assert len(cliques) > 3
    for kind, sets in expected.items():
        patterns = miner.mine(kind)
        assert as_dict(patterns) == {words: counts[words] for words in sets}, kind
        assert (np.diff(patterns.counts) <= 0).all()
        assert not patterns.cuts
        weights = [sum(counts[words] for words in sets if word in words) / len(sentences) for word in miner.words]
        assert_allclose(patterns.word_weights(), weights)
    assert miner.mine("ppd").at_order == (max(map(len, nx.find_cliques(graph))) > order)
    for row in miner.mine("apriori").table(60).itertuples():
        assert row.significant == passes(sentences, row.words.split(), theta0)
        assert row.dependent_pairs == graph.subgraph(row.words.split()).number_of_edges()


def test_a_planted_parity_is_found_by_tpd_and_missed_by_ppd(tmp_path):
    bits = np.random.default_rng(0).integers(2, size=(2000, 6))
    bits[:, 2] = 1 ^ bits[:, 0] ^ bits[:, 1]
    names = np.array(["red", "green", "blue", "cat", "dog", "fox"])
    miner = Miner(of_sentences(tmp_path, [names[row == 1] for row in bits]))
    assert set(as_dict(miner.mine("tpd2"))) == {frozenset(["red", "green", "blue"])}
    assert len(miner.mine("ppd")) == len(miner.mine("tpd1")) == 0
    assert frozenset(["cat", "dog", "fox"]) in as_dict(miner.mine("apriori"))
    table = word_table(miner.chunks, miner.suggestion)
    assert table.verdict.significant
    assert not table.pairs()["significant"].any()


def test_rare_words_that_never_meet_are_no_pattern(tmp_path):
    sample = of_sentences(tmp_path, [["filler"]] * 20_000 + [["yak"], ["gnu"]] * 2)
    assert word_table(sample, "yak gnu").verdict.significant
    assert Miner(sample).dependent_pairs == 0


def test_shuffling_keeps_the_words_and_breaks_their_dependence(tmp_path):
    miner = Miner(of_sentences(tmp_path, topical_sentences(0)))
    assert sorted(miner.chunks.shuffled().tokens) == sorted(miner.chunks.tokens)
    assert miner.chance_pairs() == 0 < miner.dependent_pairs


@pytest.mark.parametrize(("limit", "value"), [("MOST_PATTERNS", 20), ("MOST_CANDIDATES", 30), ("MOST_BLOCKS", 900)])
def test_a_result_that_was_cut_says_so_and_keeps_the_most_frequent(tmp_path, monkeypatch, limit, value):
    sample = of_sentences(tmp_path, topical_sentences(0))
    whole = as_dict(Miner(sample).mine("apriori"))
    monkeypatch.setattr(mining, limit, value)
    patterns = Miner(sample).mine("apriori")
    assert as_dict(patterns).items() < whole.items()
    assert patterns.counts[0] == max(whole.values())
    assert patterns.cuts[0] in repr(patterns)


def test_text_beyond_the_limit_is_reported(teaching, monkeypatch):
    monkeypatch.setattr(chunks, "MOST_TOKENS", 95)
    sample = cut_chunks(teaching)
    assert len(sample.tokens) == 95
    assert Miner(sample).mine().cuts == (f"Only the first 95 of {teaching.index.total:,} terms were read.",)


def test_windows_and_sentences_keep_to_their_documents(tmp_path):
    documents = {"a": "Wings lift the planes. Fuel burns!\n\nMach 2.5 flight", "b": "the", "c": "Ōrgãos  tocam. 東京。"}
    collection = irgeo.load(write_collection(tmp_path, documents))

    def passages(window, docnos=None):
        sample = cut_chunks(collection, docnos, window)
        return [sample.passage(chunk) for chunk in range(len(sample))]

    assert passages("sentence") == ["Wings lift the planes", "Fuel burns", "Mach 2.5 flight", "Ōrgãos tocam", "東京"]
    assert passages(5, ["c", "a"]) == ["Ōrgãos tocam. 東京", "Wings lift the planes. Fuel burns", "Mach 2.5 flight"]
    assert word_table(cut_chunks(collection, window="sentence"), ["東京", "wing"]).counts.tolist() == [3, 1, 1, 0]


@pytest.mark.parametrize("window", [7, "sentence"])
def test_chunks_hold_exactly_the_indexed_terms_and_passages_hold_their_patterns(teaching, window):
    sample = cut_chunks(teaching, window=window)
    assert np.bincount(sample.tokens).tolist() == teaching.index.frequencies.tolist()
    examples = Miner(sample).mine("apriori").at_least(3).examples(10)
    assert len(examples) == 10
    for row in examples.itertuples():
        assert set(teaching.analyser.terms(row.words)) <= set(teaching.analyser.terms(row.passage))
        assert row.passage in " ".join(teaching.documents[teaching.position(row.docno)].text.split())


def test_a_word_table_counts_chunks_and_moves_only_its_top_theta(tmp_path):
    sample = of_sentences(tmp_path, [["cats", "cat"]] * 3 + [["dog", "fox"]] * 2 + [["cat", "dog", "fox"], ["owl"]])
    table = word_table(sample, "Cats dogs fox")
    rows = table.coordinates().set_index("words")
    assert rows["chunks"][rows["chunks"] > 0].to_dict() == {"none": 1, "cat": 3, "dog + fox": 2, "cat + dog + fox": 1}
    assert rows["eta"]["cat"] == pytest.approx((4 + 2) / (7 + 4))
    assert table.pairs()["chunks"].tolist() == [1, 1, 3]
    assert table.symbols("mixed") == ["η₃", "η₂", "η₂₃", "η₁", "η₁₃", "η₁₂", "θ₁₂₃"]
    change = to_coordinates(table.moved(-2.5), "mixed") - to_coordinates(table.verdict.p, "mixed")
    assert_allclose(change, [0] * 6 + [-2.5], atol=1e-12)


@pytest.mark.parametrize("docnos", [[], ["e"], ["w"]])
def test_no_chunks_or_one_word_give_no_patterns(tmp_path, docnos):
    miner = Miner(cut_chunks(irgeo.load(write_collection(tmp_path, {"w": "wing", "e": "the"})), docnos))
    for kind in KINDS:
        assert miner.mine(kind).examples().empty
        assert not miner.mine(kind).word_weights().any()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda sample: cut_chunks(sample.collection, window=1), "window must be"),
        (lambda sample: cut_chunks(sample.collection, ["absent"]), "no document"),
        (lambda sample: Miner(sample, order=7), "from 2 to 6"),
        (lambda sample: Miner(sample, vocabulary=20.5), "whole number"),
        (lambda sample: Miner(sample.collection), "cut_chunks"),
        (lambda sample: Miner(sample).mine("cpd"), "Choose from: ppd"),
        (lambda sample: word_table(sample, "virus viruses"), "different stems"),
        (lambda sample: word_table(sample, "virus the"), "stop word"),
        (lambda sample: word_table(sample, "virus qwertyx"), "No document contains 'qwertyx'"),
    ],
)
def test_bad_input_names_its_cause(teaching, call, message):
    with pytest.raises(IrgeoError, match=message):
        call(cut_chunks(teaching, teaching.docnos[:2]))
