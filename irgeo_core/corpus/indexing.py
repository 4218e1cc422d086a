"""From a stream of texts to an Index."""

import hashlib
from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import count

import numpy as np
from scipy import sparse

from irgeo_core.corpus.analyser import Analyser, split_forms
from irgeo_core.corpus.index import Index

_BLOCK = 2**21  # tokens that are counted at once


def _count_forms(texts: Iterable[str], form_ids: defaultdict[str, int]) -> Iterator[sparse.csr_array]:
    """Blocks of (documents, the surface forms seen so far)."""

    def block() -> sparse.csr_array:
        columns, starts = np.array(tokens, np.int32), np.array(ends, np.int32)
        by_token = sparse.csr_array((np.ones_like(columns), columns, starts), (len(ends) - 1, len(form_ids)))
        by_form = by_token.tocsc()  # twice transposed is sorted, and sooner than by sorting
        by_form.sum_duplicates()
        return by_form.tocsr()

    tokens, ends = array("i"), [0]
    for text in texts:
        tokens.extend(map(form_ids.__getitem__, split_forms(text)))
        ends.append(len(tokens))
        if len(tokens) >= _BLOCK:
            yield block()
            tokens, ends = array("i"), [0]
    yield block()


def _fingerprint(counts: sparse.csr_array, terms: Sequence[str]) -> str:
    digest = hashlib.sha256("\n".join(terms).encode())
    for part in (counts.indptr, counts.indices, counts.data):
        for start in range(0, len(part), _BLOCK):
            digest.update(part[start : start + _BLOCK].astype("<i8").data)
    return digest.hexdigest()


def build_index(texts: Iterable[str], analyser: Analyser) -> Index:
    """Count surface forms first, so that each distinct form is stopped and stemmed only once."""
    form_ids: defaultdict[str, int] = defaultdict(count().__next__)
    blocks = list(_count_forms(texts, form_ids))
    totals = np.zeros(len(form_ids), np.int64)
    for block in blocks:
        totals[: block.shape[1]] += block.sum(axis=0)
    occurrences = totals.tolist()

    forms = [form for form in form_ids if analyser.keeps(form)]
    forms.sort(key=lambda form: (-occurrences[form_ids[form]], len(form), form), reverse=True)
    stems = analyser.stem(forms)
    commonest_form = dict(zip(stems, forms, strict=True))  # the last one stays
    terms = sorted(commonest_form)
    term_ids = {term: position for position, term in enumerate(terms)}
    pairs = np.array([[form_ids[form] for form in forms], [term_ids[stem] for stem in stems]], dtype=np.int32)
    stemming = sparse.csr_array((np.ones(len(forms), dtype=np.int32), tuple(pairs)), shape=(len(form_ids), len(terms)))
    for at, block in enumerate(blocks):
        blocks[at] = (block @ stemming[: block.shape[1]]).tocsc().tocsr()
    counts = sparse.vstack(blocks, format="csr")
    blocks.clear()
    return Index(
        counts=counts,
        postings=counts.T.tocsr(),
        terms=terms,
        words=[commonest_form[term] for term in terms],
        lengths=(counts @ np.ones(len(terms), np.int32)).astype(np.int64),
        frequencies=totals @ stemming,
        fingerprint=_fingerprint(counts, terms),
    )
