"""The real model."""

import json
import os
import socket
import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose

import irgeo_core as irgeo
from irgeo_core.embeddings import transformer
from irgeo_core.embeddings.encoders import MINILM
from irgeo_core.support.notes import IrgeoWarning
from tests.encoders import minilm_folder
from tests.helpers import ROOT


@pytest.fixture(scope="module")
def model():
    minilm_folder()
    return MINILM.model


@pytest.fixture
def copy(tmp_path):
    """The model's files in a folder of the user's."""
    for name, source in {"model.onnx": "onnx/model.onnx", "tokenizer.json": "tokenizer.json"}.items():
        (tmp_path / name).symlink_to(minilm_folder() / source)
    return tmp_path


def test_vectors_are_those_of_sentence_transformers(model):
    # The first coordinates from sentence-transformers with torch. benchmarks/encoding.py compares whole vectors.
    vectors = model.encode(["A ranking is a distribution over documents.", "heat"])
    assert_allclose(
        vectors[:, :4], [[-0.02431, -0.02007, 0.00718, 0.01471], [-0.06502, 0.03355, 0.00027, 0.11503]], atol=1e-4
    )
    assert_allclose(np.linalg.norm(vectors, axis=1), 1, atol=1e-6)


def test_a_long_text_is_the_weighted_mean_of_its_passages(model):
    head, tail = "river " * 254, "money " * 100
    whole, first, last, empty = model.encode([head + tail, head, tail, " "])
    mean = 254 * first + 100 * last
    assert_allclose(whole, mean / np.linalg.norm(mean), atol=1e-5)
    assert whole @ first < 0.97
    assert not empty.any()


def test_on_cranfield_meaning_adds_to_words(model, public):
    """The first thirty queries, among the titles of their judged documents: seconds of encoding, not minutes."""
    cranfield = public("cranfield")
    qids = cranfield.judged[:30]
    docnos = sorted({docno for qid in qids for docno in cranfield.qrels[qid]})
    some = irgeo.load(
        {docno: cranfield.documents[cranfield.position(docno)].heading for docno in docnos},
        queries={qid: cranfield.queries[qid] for qid in qids},
        qrels={qid: cranfield.qrels[qid] for qid in qids},
    )
    means = irgeo.compare(some, ["bm25", "dense", "fuse", "hybrid"], measures=["AP"]).means["AP"]
    assert means["dense"] > 0.35  # a random order gives 0.06
    assert min(means["fuse"], means["hybrid"]) > means["bm25"]


def test_a_folder_gives_the_same_model_and_finds_unknown_words(model, copy, cli):
    (copy / "texts.tsv").write_text("a\tThe cat sat on the mat\nb\tShares fell on the stock exchange\n")
    by_name, by_folder = (
        cli("search", copy / "texts.tsv", "kitten", "--ranker", spec) for spec in ("dense", f"dense:model={copy}")
    )
    assert by_name == by_folder
    assert by_name.out.split()[1] == "a"
    assert "Nothing is left" not in by_name.err


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("model.onnx", "not a model", "cannot run this model"),
        ("tokenizer.json", "{", "cannot run this model"),
        ("modules.json", json.dumps([{"type": "sentence_transformers.models.Dense"}]), "does more than"),
    ],
)
def test_a_broken_folder_is_named(copy, name, text, cause):
    (copy / name).unlink(missing_ok=True)
    (copy / name).write_text(text)
    with pytest.raises(irgeo.IrgeoError, match=cause):
        irgeo.embeddings.embed(irgeo.load(["river"]), copy)


def test_another_language_is_noticed(model):
    german = irgeo.load(["Der Hund und die Katze sind nicht im Haus", "Das ist ein Buch von der Stadt"])
    with pytest.warns(IrgeoWarning, match="does not look like English"):
        irgeo.ranker(german, "dense").search("Hund")


def test_without_the_extra_the_cure_is_named(monkeypatch, copy):
    monkeypatch.setattr(transformer, "find_spec", lambda name: None)
    with pytest.raises(irgeo.IrgeoError, match="make embeddings"):
        irgeo.ranker(irgeo.load(["river"]), "dense", model=copy).search("river")


def test_without_a_network_the_download_fails_clearly(tmp_path):
    minilm_folder()
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))  # ours, and not listening
        hub = {"HF_HUB_CACHE": str(tmp_path), "HF_ENDPOINT": f"http://127.0.0.1:{closed.getsockname()[1]}"}
        command = [sys.executable, "-m", "irgeo_core.cli", "search", "teaching", "virus", "--ranker", "dense"]
        settings = {**os.environ, **hub, "IRGEO_HOME": str(tmp_path), "no_proxy": "127.0.0.1"}
        done = subprocess.run(command, env=settings, cwd=ROOT, capture_output=True, text=True, check=False)
    assert done.returncode == 2
    assert done.stderr.startswith("irgeo: Could not download the model")
