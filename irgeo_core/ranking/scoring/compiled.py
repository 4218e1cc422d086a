"""Scoring on a large index, compiled. A small one never needs this, and is spared the import of numba."""

import numpy as np

from irgeo_core.support.arrays import Floats, Ints
from irgeo_core.support.compiling import compiled

_DOCUMENTS = 4096  # whose sums stay in the processor's cache while all the terms pass
_COUNTS = 16  # the small counts, for which a term's last logarithm is remembered


@compiled()
def add_matches(
    starts: Ints,
    ends: Ints,
    documents: Ints,
    counts: Ints,
    rarities: Floats,
    weights: Floats,
    odds: Floats,
    sums: Floats,
) -> None:
    """For each term's postings, add its weight × log(1 + count × odds × rarity) to the document's sum."""
    places = starts.copy()
    seen, parts = np.full((len(starts), _COUNTS), -1.0), np.zeros((len(starts), _COUNTS))
    for limit in range(_DOCUMENTS, len(sums) + _DOCUMENTS, _DOCUMENTS):
        for term in range(len(starts)):
            at, end = np.uint64(places[term]), np.uint64(ends[term])  # unsigned, to skip the check for negative indexes
            while at < end and documents[at] < limit:
                document, count = np.uint32(documents[at]), np.uint32(counts[at])
                value, slot = count * odds[document], count & np.uint32(_COUNTS - 1)
                if seen[term, slot] != value:
                    seen[term, slot], parts[term, slot] = value, weights[term] * np.log1p(value * rarities[term])
                sums[document] += parts[term, slot]
                at += np.uint64(1)
            places[term] = at
