"""Compiled twins of NumPy code, for large indexes and long runs. Importing numba takes longer than a short run does."""

import heapq
import math

import numpy as np

from irgeo_core.geometry.means import ROUNDING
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


@compiled()
def impact_sums(terms: Ints, weights: Floats, starts: Ints, documents: Ints, impacts: Floats, size: int) -> Floats:
    """`Impacts.sums`, adding in the same order."""
    sums = np.zeros(size)
    for place, term in enumerate(terms):
        weight = weights[place]
        for at in range(np.uint64(starts[term]), np.uint64(starts[term + 1])):
            sums[np.uint64(documents[at])] += weight * impacts[at]
    return sums


@compiled()
def leaders(scores: Floats, ties: Ints, depth: int) -> Ints:
    """`top_ranking`'s documents, by a heap: quicker than sorting where `depth` is small. Greater `ties` go first."""
    heap, least = [(np.float32(0), np.int64(0), 0)][:0], np.float32(-np.inf)  # numba learns the type from the example
    for at, score in enumerate(scores):
        if np.float32(score) >= least and score > -np.inf:
            entry = np.float32(score), np.int64(ties[at]), at
            if len(heap) < depth:
                heapq.heappush(heap, entry)
            else:
                least = heapq.heappushpop(heap, entry)[0]
    best = np.empty(len(heap), np.intp)
    for place in range(len(best) - 1, -1, -1):
        best[place] = heapq.heappop(heap)[2]
    return best


@compiled()
def _spread(centre: Floats, roots: Floats, weights: Floats) -> float:
    """The Fréchet function in the Fisher metric, for points given by their square roots."""
    squares, total = np.zeros(len(weights)), 0.0
    for column, chance in enumerate(centre):
        for row in range(len(weights)):
            squares[row] += (math.sqrt(chance) - roots[column, row]) ** 2
    for row, weight in enumerate(weights):
        total += weight * (4 * math.asin(math.sqrt(squares[row]) / 2)) ** 2
    return total


@compiled()
def _lump(starts: Ints, terms: Ints, documents: Ints, frequencies: Ints, columns: Ints) -> Floats:
    """Number the `columns`, and return the collection's model on them. Column 0 is all the other words."""
    for document in documents:
        for at in range(starts[document], starts[document + 1]):
            columns[terms[at]] = 1
    size = total = 0
    for term, frequency in enumerate(frequencies):
        size, total = size + columns[term], total + frequency
    background, column, rest = np.zeros(size + 1), 0, total
    for term, frequency in enumerate(frequencies):
        if columns[term]:
            column, rest = column + 1, rest - frequency
            columns[term], background[column] = column, frequency / total
    background[0] = rest / total
    return background


@compiled()
def feedback_mean(
    rows: tuple[Ints, Ints, Ints],
    documents: Ints,
    weights: Floats,
    smoothing: tuple[Floats, Floats],
    frequencies: Ints,
    columns: Ints,
    selects: bool,
) -> Floats:
    """The lumped arithmetic mean of the `documents`' models or, if it `selects`, the nearer of that and the geometric.

    `rows` are the index's counts, as a sparse matrix keeps them. `columns` has 1 for the terms that need a column
    though no document may have them, and 0 for the rest; it is left with each term's column, counted from 1, or 0.
    Loops stand where NumPy's functions could, because those take many seconds to compile.
    """
    (starts, terms, counts), (own, borrowed) = rows, smoothing
    background = _lump(starts, terms, documents, frequencies, columns)
    arithmetic, geometric = np.zeros(len(background)), np.zeros(len(background))  # the latter as log(GM / b), at first
    roots = np.zeros((len(background), len(documents)))
    for row, document in enumerate(documents):
        for column, chance in enumerate(background):
            arithmetic[column] += weights[row] * borrowed[row] * chance
            if selects:
                roots[column, row] = math.sqrt(borrowed[row] * chance)
        for at in range(starts[document], starts[document + 1]):
            column, part = columns[terms[at]], own[row] * counts[at]
            arithmetic[column] += weights[row] * part
            if selects:
                floor = borrowed[row] * background[column]
                geometric[column] += weights[row] * math.log1p(part / floor)
                roots[column, row] = math.sqrt(floor + part)
    if not selects:
        return arithmetic
    total = 0.0
    for column, chance in enumerate(background):
        geometric[column] = chance * math.exp(geometric[column])
        total += geometric[column]
    for column in range(len(background)):
        geometric[column] /= total
    is_geometric = _spread(arithmetic, roots, weights) > _spread(geometric, roots, weights) + ROUNDING
    return geometric if is_geometric else arithmetic


@compiled()
def expansion(
    mean: Floats, columns: Ints, count: int, query: tuple[Ints, Floats], weight: float
) -> tuple[Ints, Floats]:
    """`Feedback.expand`, for the `mean` and `columns` that `feedback_mean` leaves."""
    weights, kept, length = np.zeros(len(mean)), 0.0, 0.0
    top = leaders(mean[1:], np.arange(0, -len(mean), -1), count)
    for place in top:
        kept += mean[place + 1]
    for place in top:
        weights[place + 1] = (1 - weight) * (mean[place + 1] / kept)
    for occurrences in query[1]:
        length += occurrences
    for place, term in enumerate(query[0]):
        weights[columns[term]] += weight * (query[1][place] / length)
    terms, mixed, used = np.empty(len(mean), np.intp), np.empty(len(mean)), 0
    for term, column in enumerate(columns):
        if weights[column]:
            terms[used], mixed[used] = term, weights[column]
            used += 1
    return terms[:used], mixed[:used]
