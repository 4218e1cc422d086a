"""Mining sets of dependent, or merely frequent, words. Hou et al. (2011), section 5.

All five kinds grow one word at a time along the edges of a graph, so the same limits bound them all.
"""

import html
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from typing import TYPE_CHECKING

import numpy as np
from scipy import sparse

from irgeo_core.dependence.bitsets import BitSets
from irgeo_core.dependence.chunks import Chunks
from irgeo_core.dependence.verdicts import LEVEL, THETA0, Verdict, check_setting, likelihood_ratio_test
from irgeo_core.support.arrays import Bools, Floats, Ints
from irgeo_core.support.errors import IrgeoError, counted

if TYPE_CHECKING:
    import pandas as pd

KINDS = {
    "ppd": "maximal sets in which every pair is dependent",
    "tpd1": "PPD patterns whose top θ is significant",
    "tpd2": "frequent sets whose top θ is significant",
    "apriori": "sets that are merely frequent",
    "all": "all sets of two or three words that occur",
}
CLIQUES = ("maximal", "all")
VOCABULARY, ORDER, SUPPORT = 150, 4, 2
# Limits for each size of set.
MOST_PATTERNS = 50_000
MOST_CANDIDATES = 600_000
MOST_BLOCKS = 2**28
"""Operations on 64 chunks, for counting and again for testing. With many chunks, this lowers the other two."""


@dataclass(frozen=True, eq=False)
class _Level:
    """Sets of one size."""

    sets: Ints
    counts: Ints
    maximal: Bools
    """Whether no other word is linked to all of a set's."""


@dataclass(frozen=True, eq=False)
class _Search:
    levels: list[_Level]
    cuts: tuple[str, ...]
    at_order: bool


@dataclass(frozen=True, eq=False, repr=False)
class Patterns:
    """Make them with `Miner.mine`. The most frequent come first."""

    miner: "Miner"
    kind: str
    sets: Ints
    """(patterns, order): positions in the miner's `terms`, padded with -1."""
    counts: Ints
    """How many chunks hold all of a pattern's words. It can be 0 for a clique."""
    cuts: tuple[str, ...]
    """A sentence for each limit on work that was reached."""
    at_order: bool
    """Whether a greater `order` could have given larger patterns."""

    def __len__(self) -> int:
        return len(self.counts)

    def __repr__(self) -> str:
        return " ".join([f"<{counted(len(self), f'{self.kind} pattern')}.", *self.notes]) + ">"

    @property
    def notes(self) -> tuple[str, ...]:
        """Every way in which the result was cut."""
        stop = f"The search stopped at {self.miner.order} words, so a larger set appears as its parts."
        return (*self.cuts, stop) if self.at_order else self.cuts

    @property
    def sizes(self) -> Ints:
        return (self.sets >= 0).sum(axis=1)

    def at_least(self, size: int) -> "Patterns":
        """Those of `size` or more words."""
        return replace(self, sets=self.sets[self.sizes >= size], counts=self.counts[self.sizes >= size])

    def words(self, top: int | None = None) -> list[list[str]]:
        return [[self.miner.words[word] for word in row if word >= 0] for row in self.sets[:top].tolist()]

    def word_weights(self) -> Floats:
        """D(w|R) = Σ P(c|R) over the patterns c that hold w, for each of the miner's terms."""
        members = self.sets[self.sets >= 0]
        shares = np.repeat(self.counts / max(len(self.miner.chunks), 1), self.sizes)
        return np.bincount(members, shares, len(self.miner.terms)).astype(np.float64)

    def table(self, top: int | None = None) -> "pd.DataFrame":
        """words, size, chunks, dependent_pairs, and the test of the top θ: theta, p_value, significant."""
        import pandas as pd

        sets, sizes = self.sets[:top], self.sizes[:top]
        theta, p_value, significant = np.zeros(len(sets)), np.ones(len(sets)), np.zeros(len(sets), dtype=bool)
        for size in np.unique(sizes):
            rows = sizes == size
            verdict = self.miner.verdicts(sets[rows, :size])
            theta[rows], p_value[rows], significant[rows] = verdict.theta, verdict.p_value, verdict.significant
        columns = {"words": list(map(" ".join, self.words(top))), "size": sizes, "chunks": self.counts[:top]}
        links = np.pad(self.miner.graph != 0, (0, 1))  # the padding, -1, has no links
        columns["dependent_pairs"] = links[sets[:, :, None], sets[:, None, :]].sum(axis=(1, 2)) // 2
        return pd.DataFrame(columns | {"theta": theta, "p_value": p_value, "significant": significant})

    def examples(self, top: int = 10) -> "pd.DataFrame":
        """`table`, with the docno and the passage of the first chunk that holds each pattern, if one does.

        The words are in the passage's order.
        """
        chunks, table = self.miner.chunks, self.table(top).assign(docno="", passage="")
        for row, members in enumerate(self.sets[:top]):
            terms = self.miner.terms[members[members >= 0]]
            if len(found := reduce(np.intersect1d, map(chunks.holding, terms))):
                chunk, collection = found[0], chunks.collection
                in_order = sorted(terms, key=chunks.terms(chunk).tolist().index)
                words = " ".join(collection.index.words[term] for term in in_order)
                docno = collection.docnos[chunks.documents[chunk]]
                table.loc[row, ["words", "docno", "passage"]] = words, docno, chunks.passage(chunk)
        return table

    def _repr_html_(self) -> str:
        return f"<p>{html.escape(repr(self)[1:-1])}</p>{self.table(10).to_html(index=False)}"


@dataclass(frozen=True, eq=False)
class Miner:
    """Find sets of dependent, or merely frequent, words in some chunks.

    Parameters
    ----------
    chunks : Chunks
        From `cut_chunks`.
    vocabulary : int
        How many of the chunks' commonest words can be in a pattern.
    order : int
        The most words in a pattern.
    support : int
        How many chunks must hold a frequent set or a dependent pair.
    theta0 : float
        How far from 0 the top θ must be shown to lie.
    level : float
        The test's significance level.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> chunks = irgeo.dependence.cut_chunks(irgeo.load("teaching"))
    >>> irgeo.dependence.Miner(chunks).mine("ppd").kind
    'ppd'
    """

    chunks: Chunks
    vocabulary: int = VOCABULARY
    order: int = ORDER
    support: int = SUPPORT
    theta0: float = THETA0
    level: float = LEVEL
    _searches: dict[str, _Search] = field(default_factory=dict, init=False, repr=False)

    def __post_init__(self) -> None:
        if not isinstance(self.chunks, Chunks):
            raise IrgeoError(f"Expected chunks from cut_chunks(...); got {self.chunks!r}.")
        for name in ("vocabulary", "order", "support", "theta0", "level"):
            check_setting(name, getattr(self, name), whole=name not in ("theta0", "level"))

    @cached_property
    def _commonest(self) -> tuple[Ints, sparse.csr_array]:
        return self.chunks.commonest(self.vocabulary)

    @property
    def terms(self) -> Ints:
        """The positions in the index of the words that are mined, commonest first."""
        return self._commonest[0]

    @cached_property
    def words(self) -> list[str]:
        return [self.chunks.collection.index.words[term] for term in self.terms]

    @cached_property
    def _bits(self) -> BitSets:
        return BitSets(self._commonest[1])

    @cached_property
    def pair_counts(self) -> Ints:
        """(words, words): how many chunks hold both. The diagonal has each word's own count."""
        incidence = self._commonest[1]
        return (incidence @ incidence.T).toarray()

    def _frequent_pairs(self, support: int) -> Bools:
        return (self.pair_counts >= support) & ~np.eye(len(self.terms), dtype=bool)

    @cached_property
    def graph(self) -> Floats:
        """(words, words): θ for each dependent pair, and 0 for the others.

        Without the `support`, two rare words that never meet would pass on the 0.5 in their empty cell.
        """
        first, second = np.nonzero(np.triu(self._frequent_pairs(self.support)))
        both, each = self.pair_counts[first, second], self.pair_counts.diagonal()
        cells = [len(self.chunks) - each[first] - each[second] + both, each[second] - both, each[first] - both, both]
        verdict = likelihood_ratio_test(np.column_stack(cells), self.theta0, self.level)
        graph = np.zeros(self.pair_counts.shape)
        graph[first, second] = graph[second, first] = np.where(verdict.significant, verdict.theta, 0)
        return graph

    @property
    def dependent_pairs(self) -> int:
        return int(np.count_nonzero(self.graph)) // 2

    def chance_pairs(self, seed: int = 0) -> int:
        """How many pairs pass the same test once the tokens are shuffled."""
        return replace(self, chunks=self.chunks.shuffled(seed)).dependent_pairs

    def verdicts(self, sets: Ints) -> Verdict:
        """The test of the top θ for `sets` (m, k) of positions in `terms`."""
        return likelihood_ratio_test(self._bits.tables(sets), self.theta0, self.level)

    def _grow(self, links: Bools, order: int, support: int) -> _Search:
        """The cliques of `links` that are in `support` chunks or more. At a limit, the most frequent stay."""
        sets = np.argwhere(np.triu(links))
        counts, levels, cuts = self.pair_counts[tuple(sets.T)], [], []
        for size in range(2, order + 1):
            most = min(MOST_PATTERNS, MOST_BLOCKS // (2**size * self._bits.blocks))
            if len(sets) > most:
                cuts.append(f"Kept the {most:,} most frequent of {len(sets):,} sets of {size} words.")
            top = np.argsort(-counts, kind="stable")[:most]
            sets, counts = sets[top], counts[top]
            neighbours = reduce(np.logical_and, (links[words] for words in sets.T))
            levels.append(_Level(sets, counts, neighbours.sum(axis=1) == 0))
            if size == order:
                break
            neighbours &= np.arange(len(links)) > sets[:, -1:]  # so that each set is made once
            candidates = neighbours.sum(axis=1).cumsum()
            most = min(MOST_CANDIDATES, MOST_BLOCKS // ((size + 1) * self._bits.blocks))
            parents, words = np.nonzero(neighbours[: np.searchsorted(candidates, most, side="right")])
            if len(sets) and len(words) < candidates[-1]:
                cuts.append(f"Counted {len(words):,} of {candidates[-1]:,} candidates of {size + 1} words.")
            sets = np.column_stack([sets[parents], words])
            counts = self._bits.together(sets)
            sets, counts = sets[counts >= support], counts[counts >= support]
        return _Search(levels, tuple(cuts), not levels[-1].maximal.all())

    def _search(self, kind: str) -> _Search:
        family = {"tpd1": "ppd", "tpd2": "apriori"}.get(kind, kind)
        if family not in self._searches:
            if family == "ppd":
                search = self._grow(self.graph != 0, self.order, 0)
            elif family == "apriori":
                search = self._grow(self._frequent_pairs(self.support), self.order, self.support)
            else:
                search = self._grow(self._frequent_pairs(1), min(self.order, 3), 1)
                search = replace(search, at_order=search.at_order and self.order < 3)
            self._searches[family] = search
        return self._searches[family]

    def mine(self, kind: str = "ppd", cliques: str = "maximal") -> Patterns:
        """The patterns of one kind: `ppd`, `tpd1`, `tpd2`, `apriori` or `all`.

        With `cliques="all"`, `ppd` and `tpd1` also have the sets that lie inside larger ones.
        """
        if cliques not in CLIQUES:
            raise IrgeoError(f"Unknown cliques {cliques!r}. Choose from: {', '.join(CLIQUES)}.")
        if kind not in KINDS:
            raise IrgeoError(f"Unknown patterns {kind!r}. Choose from: {', '.join(KINDS)}.")
        search, found, found_counts = self._search(kind), [], []
        for size, level in enumerate(search.levels, 2):
            sets, counts = level.sets, level.counts
            if kind in ("ppd", "tpd1") and cliques == "maximal" and size < self.order:
                sets, counts = sets[level.maximal], counts[level.maximal]
            if kind in ("tpd1", "tpd2"):
                passed = self.verdicts(sets).significant
                sets, counts = sets[passed], counts[passed]
            found.append(np.hstack([sets, np.full((len(sets), self.order - size), -1)]))
            found_counts.append(counts)
        sets, counts = np.concatenate(found[::-1]), np.concatenate(found_counts[::-1])  # among equals, larger first
        top = np.argsort(-counts, kind="stable")
        return Patterns(self, kind, sets[top], counts[top], self.chunks.cuts + search.cuts, search.at_order)

    @cached_property
    def suggestion(self) -> list[str]:
        """Words worth a look: the most frequent pure triple, or else the best that there is."""
        for kind, size in (("tpd2", 3), ("ppd", 3), ("ppd", 2)):
            patterns = self.mine(kind)
            if len(rows := np.flatnonzero((patterns.sizes == size) & (patterns.counts > 0))):
                return patterns.words(rows[0] + 1)[-1]
        return self.words[:3]
