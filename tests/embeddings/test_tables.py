import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import irgeo_core as irgeo
from irgeo_core.embeddings import embed, register_vectors
from irgeo_core.support.notes import IrgeoWarning
from tests.encoders import Trigrams
from tests.helpers import write_collection

DOCUMENTS = {"NA": [0.0, 2.0], "007": [3.0, 4.0], "1e5": [-1.0, 0.0]}
QUERIES = {"q": [1.0, 0.0]}


@pytest.fixture
def folder(tmp_path):
    texts = {"007": "river", "1e5": "money", "NA": "bank"}
    return write_collection(tmp_path / "texts", texts, {"q": "money"}, [("q", "007", 1)])


def write(path, vectors):
    ids, rows = list(vectors), list(vectors.values())
    if path.suffix == ".npz":
        np.savez(path, ids=ids, vectors=rows)
    elif path.suffix == ".npy":
        np.save(path, np.array(rows, np.float16))
        path.with_suffix(".ids").write_text("\ufeff" + "\r\n".join(ids) + "\r\n", "utf-8")
    elif path.suffix == ".parquet":
        pd.DataFrame({"ID": ids, "embedding": rows}).to_parquet(path)
    else:
        path.write_text("\n\n".join(json.dumps({"_id": key, "vector": vectors[key]}) for key in ids), "utf-16")


@pytest.mark.parametrize("suffix", [".npz", ".npy", ".parquet", ".jsonl"])
def test_every_format_gives_the_cosines(folder, tmp_path, cli, suffix):
    write(tmp_path / f"documents{suffix}", DOCUMENTS)
    write(tmp_path / f"queries{suffix}", QUERIES)
    out, err = cli("run", folder, "--ranker", f"dense:model={tmp_path}")
    rows = [line.split() for line in out.splitlines()]
    assert [row[2] for row in rows] == ["007", "NA", "1e5"]
    assert_allclose([float(row[4]) for row in rows], [0.6, 0, -1], atol=1e-6)
    assert not err


def test_a_changed_file_is_read_again(folder, tmp_path):
    write(tmp_path / "queries.npz", QUERIES)
    for documents, expected in ((DOCUMENTS, 1), (DOCUMENTS | {"NA": [1.0, 0.0]}, 0.5)):
        write(tmp_path / "documents.jsonl", documents)
        assert irgeo.compare(irgeo.load(folder), [f"dense:model={tmp_path}"]).means["AP"].item() == expected


@pytest.mark.parametrize(
    ("documents", "cause"),
    [
        (DOCUMENTS | {"007": [1.0]}, "'007' has 1 dimension, and that of 'NA' has 2"),
        (DOCUMENTS | {"007": [1.0, np.nan]}, "'007' holds NaN"),
        (DOCUMENTS | {"007": ["a", "b"]}, "a row of numbers"),
        ({key: [1, 2, 3] for key in DOCUMENTS}, "gives a query 2 dimensions, and the documents have 3"),
        ({key: [0, 0] for key in DOCUMENTS}, "Every document .* zeros"),
        ((["007", "NA", "007"], np.eye(3)), "rows 1 and 3 give '007' two vectors"),
        ((["007"], np.eye(2)), "1 id for 2 vectors"),
        ((["007", None], np.eye(2)), "row 2 has 'None' for an id"),
        ({"x": [1, 0]}, "It has x; the collection has 007"),
        ({}, "a row of numbers"),
        (np.eye(3), "Expected vectors as a file"),
        ("absent.npz", "No such file"),
    ],
)
def test_bad_vectors_are_refused_with_the_cause(folder, documents, cause):
    register_vectors("given", documents, QUERIES)
    with pytest.raises(irgeo.IrgeoError, match=cause):
        irgeo.ranker(irgeo.load(folder), "dense:model=given").run()


@pytest.mark.parametrize("suffix", [".npz", ".npy", ".parquet", ".jsonl"])
def test_a_damaged_file_is_named(folder, tmp_path, suffix):
    write(path := tmp_path / f"documents{suffix}", DOCUMENTS)
    path.write_bytes(path.read_bytes()[:-4])
    with pytest.raises(irgeo.IrgeoError, match=f"documents{suffix}"):
        embed(irgeo.load(folder), tmp_path)


def test_what_is_left_out_is_counted(folder):
    register_vectors("given", ([7, "NA", "other", 7], np.array([[1, 0], [0, 0], [1, 1], [1, 0]])), QUERIES)
    built = irgeo.ranker(irgeo.load(folder), "dense:model=given")
    with pytest.warns(IrgeoWarning):
        assert list(built.run()["docno"]) == ["007"]
    for note in ("merged 1 row", "matched 1 id", "left out 1 vector", "2 documents out of dense search: 1e5, NA"):
        assert note in " ".join(built.notes)


def test_an_id_in_another_unicode_form_is_matched():
    register_vectors("given", {"e\u0301": [0, 1], "x": [1, 0]}, encoder=Trigrams(2))
    with pytest.warns(IrgeoWarning, match="matched 1 id"):
        assert embed(irgeo.load({"\u00e9": "river", "x": "bank"}), "given").vectors.tolist() == [[0, 1], [1, 0]]


def test_free_text_needs_an_encoder(folder):
    register_vectors("given", DOCUMENTS, QUERIES)
    with pytest.raises(irgeo.IrgeoError, match="without an encoder"):
        irgeo.ranker(irgeo.load(folder), "dense:model=given").search("river")
    words = ["river", "money", "bank"]
    register_vectors("given", (["007", "1e5", "NA"], Trigrams().encode(words)), encoder=Trigrams())
    assert irgeo.ranker(irgeo.load(folder), "dense:model=given").search("banks")["docno"][0] == "NA"
