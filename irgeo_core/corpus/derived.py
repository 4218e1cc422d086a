"""Collections made from a loaded one, as a paper's protocol may ask. They are indexed in memory."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from irgeo_core.corpus.analyser import Analyser
from irgeo_core.corpus.collection import Collection
from irgeo_core.corpus.index import Index
from irgeo_core.corpus.indexing import build_index
from irgeo_core.corpus.storage.packed import DocumentPacker, Documents
from irgeo_core.support.errors import IrgeoError


def reanalysed(collection: Collection, analyser: Analyser) -> Collection:
    if analyser == collection.analyser:
        return collection
    index = build_index((document.text for document in collection.documents), analyser)
    return replace(collection, index=index, analyser=analyser)


def stopped_in_queries_only(collection: Collection) -> Collection:
    """The documents get their stop words back, and the queries still lose them."""
    analyser = collection.analyser
    words = analyser.stopwords | analyser.query_stopwords
    return reanalysed(collection, replace(analyser, stopwords=frozenset(), query_stopwords=words))


def with_documents(collection: Collection, positions: Sequence[int]) -> Collection:
    """Some of the documents. The judgments stay whole, so a relevant document that is left out counts as missed."""
    packer = DocumentPacker(collection.private)
    index = build_index((packer.add(collection.documents[at]) for at in positions), collection.analyser)
    return replace(collection, documents=Documents(packer.arrays()), index=index, runs={})


def with_common_terms(collection: Collection, min_df: int) -> Collection:
    """Only the terms of `min_df` documents or more. It suits work on the counts, not on the texts."""
    index = collection.index
    kept = np.flatnonzero(index.document_frequencies >= min_df)
    if len(kept) == len(index.terms):
        return collection
    if not len(kept):
        raise IrgeoError(f"No word of {collection.name} is in {min_df} documents or more. Lower min_df.")
    postings = index.postings[kept]
    common = Index(
        counts=postings.T.tocsr(),
        postings=postings,
        terms=[index.terms[term] for term in kept.tolist()],
        words=[index.words[term] for term in kept.tolist()],
        lengths=postings.sum(axis=0, dtype=np.int64),
        frequencies=index.frequencies[kept],
        fingerprint=hashlib.sha256(f"{index.fingerprint} min_df {min_df}".encode()).hexdigest(),
    )
    return replace(collection, index=common)
