"""The sparse index: how often each term occurs in each document."""

import hashlib
from array import array
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count

import numpy as np
from scipy import sparse

from irgeo_core.arrays import Floats, Ints
from irgeo_core.corpus.analyser import Analyser, split_words
from irgeo_core.corpus.store import Arrays, stored


@dataclass(frozen=True, eq=False, repr=False)
class Index:
    """Documents and terms are known by their positions. Terms are in alphabetical order."""

    counts: sparse.csr_array
    """(documents, terms)."""
    terms: Sequence[str]
    words: Sequence[str]
    """Each term's commonest surface form, which is what people are shown."""

    @cached_property
    def fingerprint(self) -> str:
        """The same for equal indexes: the key of what is computed from one."""
        digest = hashlib.sha256("\n".join(self.terms).encode())
        for part in (self.counts.indptr, self.counts.indices, self.counts.data):
            digest.update(part.astype("<i8").tobytes())
        return digest.hexdigest()

    @cached_property
    def term_ids(self) -> dict[str, int]:
        return {term: position for position, term in enumerate(self.terms)}

    @cached_property
    def postings(self) -> sparse.csr_array:
        """(terms, documents)."""
        return self.counts.T.tocsr()

    @cached_property
    def lengths(self) -> Ints:
        return self.counts.sum(axis=1, dtype=np.int64)

    @cached_property
    def empty_documents(self) -> Ints:
        return np.flatnonzero(self.lengths == 0)

    @cached_property
    def total(self) -> int:
        """The number of tokens."""
        return int(self.lengths.sum())

    @cached_property
    def frequencies(self) -> Ints:
        """How often each term occurs in the collection."""
        return self.counts.sum(axis=0, dtype=np.int64)

    @cached_property
    def document_frequencies(self) -> Ints:
        return np.diff(self.postings.indptr)

    @cached_property
    def background(self) -> Floats:
        """b: the collection's language model."""
        return self.frequencies / self.total

    @cached_property
    def background_square_sum(self) -> float:
        return float(self.background @ self.background)

    @cached_property
    def commonest_first(self) -> Ints:
        return np.argsort(-self.frequencies, kind="stable")


def gather_rows(matrix: sparse.csr_array, rows: Ints) -> tuple[Ints, Ints, Ints]:
    """The nonzeros of some rows: (position in `rows`, column, value). Costs only their number."""
    starts = matrix.indptr[rows]
    sizes = matrix.indptr[rows + 1] - starts
    owners = np.repeat(np.arange(len(rows)), sizes)
    entries = np.arange(len(owners)) + np.repeat(starts - (np.cumsum(sizes) - sizes), sizes)
    return owners, matrix.indices[entries], matrix.data[entries]


def build_index(texts: Iterable[str], analyser: Analyser) -> Index:
    """Count surface forms first, so that each distinct form is stopped and stemmed only once."""
    form_ids: defaultdict[str, int] = defaultdict(count().__next__)
    tokens, ends = array("i"), array("q", [0])
    for text in texts:
        tokens.extend(map(form_ids.__getitem__, split_words(text)))
        ends.append(len(tokens))
    columns = np.asarray(tokens)
    occurrences = np.bincount(columns, minlength=len(form_ids)).tolist()
    by_form = sparse.csr_array(
        (np.ones(len(columns), dtype=np.int32), columns, np.asarray(ends)),
        shape=(len(ends) - 1, len(form_ids)),
    )

    forms = [form for form in form_ids if form not in analyser.stopwords]
    forms.sort(key=lambda form: (-occurrences[form_ids[form]], len(form), form), reverse=True)
    stems = analyser.stem(forms)
    commonest_form = dict(zip(stems, forms, strict=True))  # the last one stays
    terms = sorted(commonest_form)
    term_ids = {term: position for position, term in enumerate(terms)}
    pairs = np.array([[form_ids[form] for form in forms], [term_ids[stem] for stem in stems]], dtype=np.int32)
    stemming = sparse.csr_array((np.ones(len(forms), dtype=np.int32), tuple(pairs)), shape=(len(form_ids), len(terms)))
    counts = by_form @ stemming
    counts.sort_indices()
    return Index(counts, terms, [commonest_form[term] for term in terms])


def stored_index(texts: Sequence[str], analyser: Analyser, notes: list[str]) -> Index:
    """`build_index`, kept in the store under the texts' digest and the analyser."""
    digest = hashlib.sha256()
    for text in texts:
        digest.update(text.encode() + b"\0")

    def build() -> Arrays:
        index = build_index(texts, analyser)
        names = {"terms": index.terms, "words": index.words}
        lists = {
            name: np.frombuffer("".join(f"{w}\n" for w in words).encode(), np.uint8) for name, words in names.items()
        }
        return {"starts": index.counts.indptr, "columns": index.counts.indices, "counts": index.counts.data, **lists}

    arrays = stored("indexes", {"texts": digest.hexdigest(), "analyser": analyser.key}, build, notes)
    terms, words = (arrays[name].tobytes().decode().splitlines() for name in ("terms", "words"))
    counts = sparse.csr_array((arrays["counts"], arrays["columns"], arrays["starts"]), (len(texts), len(terms)))
    return Index(counts, terms, words)
