import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import irgeo_core as irgeo
from irgeo_core.embeddings import embed, models, register_encoder
from irgeo_core.embeddings.encoding import BLOCK
from irgeo_core.embeddings.language import looks_foreign
from irgeo_core.embeddings.passages import split_text
from irgeo_core.experiments.sweeps import sweep
from irgeo_core.support.notes import IrgeoWarning
from tests.encoders import Trigrams
from tests.helpers import write_collection

TEXTS = {f"d{number}": f"river number {number}" for number in range(3 * BLOCK + 5)}


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("IRGEO_HOME", str(tmp_path / "home"))
    return tmp_path / "home" / "vectors"


@pytest.fixture
def folder(tmp_path, home):
    return write_collection(tmp_path / "texts", TEXTS)


def encode(folder, encoder, progress=None, revision="1"):
    register_encoder("own", encoder, revision=revision)
    return embed(irgeo.load(folder), "own", progress).vectors


def interrupt(done, total):
    if done == 2 * BLOCK:
        raise KeyboardInterrupt


@pytest.mark.parametrize(("damage", "kept"), [(bytes, 2), (lambda data: data[:-9], 1), (lambda data: data[::-1], 0)])
def test_an_interrupted_encoding_goes_on_from_its_last_whole_block(folder, home, damage, kept):
    with pytest.raises(KeyboardInterrupt):
        encode(folder, Trigrams(), interrupt)
    (journal,) = home.glob("*.journal")
    journal.write_bytes(damage(journal.read_bytes()))
    vectors = encode(folder, second := Trigrams())
    assert second.seen == list(TEXTS.values())[kept * BLOCK :]
    assert_array_equal(vectors, embed(irgeo.load(TEXTS), Trigrams()).vectors)
    assert not journal.exists()


def test_vectors_are_stored_under_their_model_and_revision(folder, home):
    first = encode(folder, Trigrams())
    (manifest,) = home.glob("*/manifest.json")
    assert json.loads(manifest.read_text())["key"].items() >= {"format": 1, "model": "own", "revision": "1"}.items()
    assert_array_equal(encode(folder, again := Trigrams()), first)
    assert not again.seen
    assert encode(folder, Trigrams(8), revision="2").shape[1] == 8


def test_an_encoder_without_a_revision_is_known_by_its_vectors(folder):
    encode(folder, Trigrams(), revision=None)
    encode(folder, same := Trigrams(), revision=None)
    assert len(same.seen) < 20
    assert encode(folder, Trigrams(8), revision=None).shape[1] == 8


def test_a_private_collection_leaves_nothing_on_disk(home):
    embed(irgeo.load(TEXTS), Trigrams())
    assert not home.exists()


class Faulty(Trigrams):
    def __init__(self, fault):
        super().__init__()
        self.fault = fault

    def encode(self, texts):
        vectors = super().encode(texts)
        return self.fault(vectors) if len(self.seen) > BLOCK else vectors


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (lambda vectors: vectors * np.nan, f"NaN or infinity for 'river number {BLOCK}'"),
        (lambda vectors: vectors[1:], "a row for each text"),
        (lambda vectors: vectors[:, :5], "96 dimensions, and then of 5"),
        (lambda vectors: 1 / 0, "own failed: ZeroDivisionError"),
    ],
)
def test_a_faulty_encoder_is_named_and_its_mended_self_goes_on(folder, fault, cause):
    with pytest.raises(irgeo.IrgeoError, match=cause):
        encode(folder, Faulty(fault))
    assert_allclose(np.linalg.norm(encode(folder, Trigrams()), axis=1), 1, atol=1e-6)


def test_an_empty_document_is_counted_and_never_retrieved():
    built = irgeo.ranker(irgeo.load({"a": "river", "b": "", "c": "money"}), "dense", model=Trigrams())
    with pytest.warns(IrgeoWarning, match="1 document out of dense search: b"):
        assert list(built.search("rivers")["docno"]) == ["a", "c"]


@given(st.text("ab 字", max_size=200), st.integers(1, 40))
def test_passages_fit_and_lose_nothing(text, most):
    passages = split_text(text, len, most)
    assert all(len(passage) <= most for passage in passages)
    assert "".join(passages).replace(" ", "") == text.replace(" ", "")


def test_passages_follow_an_encoders_own_tokenizer():
    encoder = Trigrams()
    encoder.max_seq_length, encoder.tokenizer = 10, lambda text, verbose: {"input_ids": text.split()}
    embed(irgeo.load(["river " * 95 + "zebra"]), encoder)
    assert max(len(passage.split()) for passage in encoder.seen) <= 10
    assert encoder.seen[-1].endswith("zebra")


@pytest.mark.parametrize(
    ("text", "is_foreign"),
    [
        ("Les bibliothèques de la ville sont ouvertes pour les étudiants", True),
        ("一只猫坐在桌子上", True),
        ("Поиск информации", True),
        ("transistor amplifier noise measurement", False),
        ("Flights from Los Angeles to Las Vegas and Rio de Janeiro", False),
    ],
)
def test_foreign_text_is_told_from_english(text, is_foreign):
    assert looks_foreign([text]) == is_foreign


def test_a_host_offers_an_encoder_in_a_plugin(tmp_path, cli):
    (plugin := tmp_path / "house.py").write_text(
        "import irgeo_core as irgeo, tests.encoders\n"
        "irgeo.embeddings.register_encoder('house', tests.encoders.Trigrams())"
    )
    assert cli("search", "teaching", "virus", "--plugin", plugin, "--ranker", "dense:model=house").out


def test_a_sweep_notices_that_a_name_stands_for_another_encoder(tmp_path):
    (plan := tmp_path / "plan.toml").write_text(
        'collections = ["teaching"]\nrankers = ["fuse:of=bm25+dense(model=own),weights=0.2/0.8"]'
    )
    for dimensions in (8, 8, 16):
        register_encoder("own", Trigrams(dimensions))
        sweep(plan, workers=2)
    assert len(list(tmp_path.glob("plan.sweep/cells/*.json"))) == 4


def test_a_server_opens_no_path_and_downloads_no_model_for_a_visitor(teaching, tmp_path, monkeypatch):
    monkeypatch.setattr(models.OFFER, "is_closed", True)
    for name in (tmp_path, f"someone/model@{'0' * 40}"):
        for spec in (f"dense:model={name}", f"fuse:of=bm25+hybrid(model={name})"):
            with pytest.raises(irgeo.IrgeoError, match=r"This server has no model .* It offers: minilm"):
                irgeo.ranker(teaching, spec)
