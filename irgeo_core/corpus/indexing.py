"""From a stream of texts to an Index."""

import hashlib
from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import count

import numpy as np
from scipy import sparse

from irgeo_core.corpus.analyser import Analyser, spaced_forms
from irgeo_core.corpus.index import Index
from irgeo_core.support.arrays import Ints

_BLOCK = 2**24  # characters that are counted at once


def _blocks(texts: Iterable[str]) -> Iterator[list[str]]:
    block, size = [], 0
    for text in texts:
        block.append(text)
        if (size := size + len(text)) >= _BLOCK:
            yield block
            block, size = [], 0
    yield block


def _count_forms(texts: list[str], form_ids: defaultdict[str, int]) -> sparse.csr_array:
    """(documents, the surface forms seen so far). Arrow splits and hashes the tokens; Python sees each form once."""
    import pyarrow.compute

    split = pyarrow.compute.ascii_split_whitespace(pyarrow.array(texts, pyarrow.string()))
    tokens = split.values.dictionary_encode()
    ids = np.fromiter(map(form_ids.__getitem__, tokens.dictionary.to_pylist()), np.int32)
    columns, starts = ids[tokens.indices.to_numpy()], split.offsets.to_numpy()
    by_form = sparse.csr_array((np.ones_like(columns), columns, starts), (len(texts), len(form_ids))).tocsc()
    by_form.sum_duplicates()  # transposing has sorted them, sooner than sorting would
    return by_form.tocsr()


class _Rows:
    """A sparse matrix that grows by blocks of rows, in two buffers, so that it is never in memory twice."""

    def __init__(self) -> None:
        self._columns, self._values = array("i"), array("i")
        self._starts: list[Ints] = []

    def append(self, block: sparse.csr_array) -> None:
        self._columns.frombytes(block.indices.astype(np.int32).tobytes())
        self._values.frombytes(block.data.astype(np.int32).tobytes())
        self._starts.append(block.indptr)

    def times(self, matrix: sparse.csr_array) -> sparse.csr_array:
        """The product, written over the rows themselves. `matrix` has at most one entry a row."""
        columns, values = np.asarray(self._columns), np.asarray(self._values)
        read, written, sizes = 0, 0, []
        for starts in self._starts:
            span = slice(read, read := read + int(starts[-1]))
            block = sparse.csr_array((values[span], columns[span], starts), (len(starts) - 1, matrix.shape[0]))
            product = (block @ matrix).tocsc().tocsr()
            span = slice(written, written := written + product.nnz)
            columns[span], values[span] = product.indices, product.data
            sizes.append(np.diff(product.indptr))
        starts = np.concatenate([[0], *sizes]).cumsum(dtype=np.int32 if written < 2**31 else np.int64)
        return sparse.csr_array((values[:written], columns[:written], starts), (len(starts) - 1, matrix.shape[1]))


def _fingerprint(counts: sparse.csr_array, terms: Sequence[str]) -> str:
    digest = hashlib.sha256("\n".join(terms).encode())
    for part in (counts.indptr, counts.indices, counts.data):
        for start in range(0, len(part), _BLOCK):
            digest.update(part[start : start + _BLOCK].astype("<i8").data)
    return digest.hexdigest()


def build_index(texts: Iterable[str], analyser: Analyser) -> Index:
    """Count surface forms first, so that each distinct form is stopped and stemmed only once."""
    form_ids: defaultdict[str, int] = defaultdict(count().__next__)
    rows, totals = _Rows(), np.zeros(0, np.int64)
    for block in _blocks(map(spaced_forms, texts)):
        rows.append(by_form := _count_forms(block, form_ids))
        totals = np.pad(totals, (0, len(form_ids) - len(totals))) + by_form.sum(axis=0)

    forms = [form for form in form_ids if analyser.keeps(form)]
    forms.sort(reverse=True)
    ids = np.fromiter(map(form_ids.__getitem__, forms), np.int32)
    order = np.lexsort((-np.fromiter(map(len, forms), np.int64), totals[ids]))  # the commonest, then shortest, go last
    forms, ids = [forms[at] for at in order.tolist()], ids[order]
    stems = analyser.stem(forms)
    commonest_form = dict(zip(stems, forms, strict=True))  # the last one stays
    terms = sorted(commonest_form)
    term_ids = {term: position for position, term in enumerate(terms)}
    pairs = ids, np.fromiter(map(term_ids.__getitem__, stems), np.int32)
    stemming = sparse.csr_array((np.ones_like(ids), pairs), shape=(len(form_ids), len(terms)))
    counts = rows.times(stemming)
    return Index(
        counts=counts,
        postings=counts.T.tocsr(),
        terms=terms,
        words=[commonest_form[term] for term in terms],
        lengths=(counts @ np.ones(len(terms), np.int32)).astype(np.int64),
        frequencies=totals @ stemming,
        fingerprint=_fingerprint(counts, terms),
    )
