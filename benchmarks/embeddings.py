"""Encoding beside sentence-transformers, exact search beside FAISS, and fusion beside ranx, on the same threads.

python -m benchmarks.embeddings [encoding] [search] [fusion]
"""

import os
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

import irgeo_core as irgeo
from benchmarks.rows import Row, best_time, show
from irgeo_core.embeddings.encoders import MINILM
from irgeo_core.embeddings.encoding import BLOCK
from irgeo_core.embeddings.passages import unit_rows
from irgeo_core.embeddings.search import nearest
from irgeo_core.embeddings.transformer import Transformer
from irgeo_core.ranking.rankers.fusion.runs import fuse_runs
from irgeo_core.ranking.registry import parse_spec

THREADS = int(os.environ.get("OMP_NUM_THREADS", "1"))
DIMENSIONS = 384


def encoding() -> Iterator[Row]:
    """Texts of one passage, since the peer cuts longer ones."""
    import torch
    from sentence_transformers import SentenceTransformer

    torch.set_num_threads(THREADS)
    own = Transformer(MINILM.folder, THREADS)
    peer = SentenceTransformer("sentence-transformers/all-MiniLM-L6-v2", device="cpu")

    def in_blocks(texts: list[str]) -> np.ndarray:
        return np.vstack([own.encode(texts[start : start + BLOCK]) for start in range(0, len(texts), BLOCK)])

    for name, count in (("cranfield", 128), ("npl", 256)):
        texts = [document.text for document in irgeo.load(name).documents[: 3 * count]]
        texts = [text for text, tokens in zip(texts, own.tokens(texts), strict=True) if 0 < len(tokens) <= 254][:count]
        least = np.vecdot(in_blocks(texts), peer.encode(texts)).min()
        times = (best_time(partial(encode, texts), 2) for encode in (peer.encode, in_blocks))
        yield Row(f"Encoding {count} of {name}", "sentence-transformers", *times, f"least cosine {least:.6f}")


def search() -> Iterator[Row]:
    """irgeo maps its vectors from disk, and the peer holds them in memory."""
    import faiss

    faiss.omp_set_num_threads(THREADS)
    faiss.cvar.distance_compute_blas_threshold = 2 * DIMENSIONS  # by default it would not use BLAS for 100 queries
    random = np.random.default_rng(0)
    queries, nothing = unit_rows(random.standard_normal((100, DIMENSIONS))), np.empty(0, np.intp)
    for size in (100_000, 1_000_000):
        with tempfile.TemporaryDirectory() as folder, threadpool_limits(THREADS):
            path = Path(folder) / "vectors.npy"
            written = np.lib.format.open_memmap(path, "w+", np.float32, (size, DIMENSIONS))
            for block in np.split(written, size // 10_000):
                block[:] = unit_rows(random.standard_normal(block.shape, np.float32))
            written.flush()
            vectors, peer = np.asarray(np.load(path, "r")), faiss.IndexFlatIP(DIMENSIONS)
            peer.add(vectors)
            for count, depth in ((1, 10), (1, 1000), (100, 10), (100, 1000)):

                def own(vectors: np.ndarray = vectors, count: int = count, depth: int = depth) -> list[np.ndarray]:
                    found = nearest(vectors, queries[:count], depth, nothing)
                    return [rows[np.argsort(-scores)[:depth]] for rows, scores in found]

                theirs = partial(peer.search, queries[:count], depth)
                shared = np.mean([np.isin(*pair) for pair in zip(own(), theirs()[1], strict=True)])
                times = (best_time(work, 9 if count == 1 else 2) for work in (theirs, own))
                yield Row(f"Top {depth} of {size:,}, {count} at once", "FAISS flat", *times, f"{shared:.2%} the same")


def fusion() -> Iterator[Row]:
    """Each side starts from runs as it holds them after reading, and ends with a sorted run."""
    import numba
    import ranx

    numba.set_num_threads(THREADS)
    collection, runs = irgeo.load("cranfield"), {}
    for spec in ("bm25", "rm3"):
        rows = irgeo.ranker(collection, spec).run().groupby("qid")
        runs[spec] = {qid: dict(zip(own["docno"], own["score"], strict=True)) for qid, own in rows}
    theirs = [ranx.Run(run, name) for name, run in runs.items()]
    for mean, norm, method in (("rrf", None, "rrf"), ("geometric", "zmuv", "sum")):
        peer = best_time(partial(ranx.fuse, theirs, norm, method))
        own = best_time(partial(fuse_runs, runs, parse_spec(f"fuse:mean={mean}"), []))
        yield Row(f"Fusing two runs of Cranfield, {mean}", f"ranx, {method}", peer, own)


PARTS = {"encoding": encoding, "search": search, "fusion": fusion}

if __name__ == "__main__":
    show(row for name in sys.argv[1:] or PARTS for row in PARTS[name]())
