"""Indexing Reuters, and BM25 over 1000 of its headlines, beside bm25s with the same stop list and stemmer."""

from collections.abc import Iterator
from functools import partial

import bm25s
import numpy as np
import Stemmer

import irgeo_core as irgeo
from benchmarks.rows import Row, best_time, show
from irgeo_core.corpus.indexing import build_index


def rows() -> Iterator[Row]:
    collection = irgeo.load("reuters21578")
    texts = [document.text for document in collection.documents]
    queries = [document.title for document in collection.documents if document.title][::20][:1000]
    analysis = {"stopwords": list(collection.analyser.stopwords), "stemmer": Stemmer.Stemmer("english")}
    tokenize = partial(bm25s.tokenize, show_progress=False, **analysis)

    def peer_index(backend: str = "numpy") -> bm25s.BM25:
        model = bm25s.BM25(k1=1.2, b=0.75, backend=backend)
        model.index(tokenize(texts), show_progress=False)
        return model

    own = best_time(lambda: build_index(texts, collection.analyser), 3)
    # bm25s scores every posting as it indexes. irgeo does so later, so that time is added here.
    every_term = np.arange(len(collection.index.terms))
    own += best_time(lambda: irgeo.ranker(collection, "bm25").impacts.gather(every_term), 3)
    yield Row("Analysing and indexing Reuters", "bm25s", best_time(peer_index, 3), own)

    ranker = irgeo.ranker(collection, "bm25")
    own = best_time(lambda: [ranker.rank(query, 1000) for query in queries])
    for backend in ("numpy", "numba"):
        retrieve = partial(peer_index(backend).retrieve, k=1000, show_progress=False)
        peer = best_time(lambda retrieve=retrieve: retrieve(tokenize(queries, return_ids=False)))
        rates = f"{len(queries) / own:,.0f} against {len(queries) / peer:,.0f} queries a second"
        yield Row("BM25, Reuters, 1000 deep", f"bm25s, {backend} back end", peer, own, rates)


if __name__ == "__main__":
    show(rows())
