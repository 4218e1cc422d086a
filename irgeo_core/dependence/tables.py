"""A few chosen words: their table of counts, its coordinates and its test."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import TYPE_CHECKING

import numpy as np

from irgeo_core.corpus.collection import Collection
from irgeo_core.dependence.chunks import Chunks
from irgeo_core.dependence.coordinates import MOST_WORDS, to_coordinates, with_top_theta
from irgeo_core.dependence.verdicts import LEVEL, THETA0, Verdict, likelihood_ratio_test
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Floats, Ints
from irgeo_core.support.errors import IrgeoError

if TYPE_CHECKING:
    import pandas as pd

_SUBSCRIPTS = "₁₂₃₄₅₆₇₈₉ₓ"
_FURTHEST_SHIFT = 100


@dataclass(frozen=True, eq=False)
class WordTable:
    """Make one with `word_table`."""

    words: tuple[str, ...]
    counts: Ints
    """(2ⁿ,): the chunks in each cell."""
    verdict: Verdict

    @property
    def cells(self) -> list[str]:
        """Each cell's name, such as 011."""
        return [f"{cell:0{len(self.words)}b}" for cell in range(len(self.counts))]

    def _members(self, names: Sequence[str]) -> list[list[str]]:
        return [[name for name, bit in zip(names, cell, strict=False) if bit == "1"] for cell in self.cells]

    @property
    def by_order(self) -> Ints:
        """The cells in reading order: no word, single words, pairs, and so on."""
        cells = np.arange(len(self.counts))
        return np.lexsort((-cells, np.bitwise_count(cells)))

    @property
    def present(self) -> list[str]:
        """Each cell's words."""
        return [" + ".join(words) or "none" for words in self._members(self.words)]

    def symbols(self, system: str) -> list[str]:
        """The names of a system's coordinates, such as η₁₂."""
        if system == "p":
            return ["p" + cell.replace("0", "₀").replace("1", "₁") for cell in self.cells[1:]]
        letters = ["θ" if system == "theta" else "η"] * (len(self.counts) - 2) + ["η" if system == "eta" else "θ"]
        return [letter + "".join(marks) for letter, marks in zip(letters, self._members(_SUBSCRIPTS)[1:], strict=True)]

    def moved(self, shift: float) -> Floats:
        """The distribution with the same lower η, and `shift` added to the top θ."""
        if not abs(shift) <= _FURTHEST_SHIFT:
            raise IrgeoError(f"shift must be a number from {-_FURTHEST_SHIFT} to {_FURTHEST_SHIFT}; got {shift!r}.")
        return with_top_theta(self.verdict.p, float(self.verdict.theta) + shift)

    def coordinates(self) -> pd.DataFrame:
        """A row for each cell: cell, words, chunks, p, eta, theta. The empty set has η = 1 and θ = -ψ."""
        import pandas as pd

        p = self.verdict.p
        eta, theta = np.append(1, to_coordinates(p, "eta")), np.append(np.log(p[0]), to_coordinates(p, "theta"))
        columns = {"cell": self.cells, "words": self.present, "chunks": self.counts, "p": p, "eta": eta, "theta": theta}
        return pd.DataFrame(columns).iloc[self.by_order].reset_index(drop=True)

    def pairs(self) -> pd.DataFrame:
        """The test of each pair, with the other words summed out: words, chunks, theta, p_value, significant."""
        import pandas as pd

        axes, cube = range(len(self.words)), self.counts.reshape((2,) * len(self.words))
        pairs = list(combinations(axes, 2))
        counts = np.array([cube.sum(axis=tuple(set(axes) - set(pair))).ravel() for pair in pairs])
        verdict = likelihood_ratio_test(counts, self.verdict.theta0, self.verdict.level)
        columns = {"words": [f"{self.words[a]} + {self.words[b]}" for a, b in pairs], "chunks": counts[:, -1]}
        return pd.DataFrame(columns | {name: getattr(verdict, name) for name in ("theta", "p_value", "significant")})

    def _repr_html_(self) -> str:
        test = f"The top θ is {self.verdict.theta:.2f}, with a p-value of {self.verdict.p_value:.2g}."
        return f"{self.coordinates().to_html(index=False)}<p>{test}</p>"


def term_of(collection: Collection, word: str) -> int:
    """One word's position in the index."""
    found = collection.analyser.words(word)
    found = [word] if word in found else found  # a pair of characters also gives each of the two
    if len(found) != 1:
        raise IrgeoError(f"{word[:40]!r} is not one word, or it is a stop word. Choose another.")
    if (term := collection.index.term_ids.get(collection.analyser.stem(found)[0])) is None:
        raise IrgeoError(f"No document contains {word[:40]!r}. Choose another word.")
    return term


@checked
def word_table(chunks: Chunks, words: str | Sequence[str], theta0: float = THETA0, level: float = LEVEL) -> WordTable:
    """Count the chunks by which of some words they hold, and test the top θ.

    Parameters
    ----------
    chunks : Chunks
        From `cut_chunks`.
    words : str or list of str
        From 2 to 10 words with different stems.
    theta0 : float
        How far from 0 the top θ must be shown to lie.
    level : float
        The test's significance level.

    Returns
    -------
    WordTable
        Its `counts`, the test's `verdict`, and the tables `coordinates()` and `pairs()`.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> chunks = irgeo.dependence.cut_chunks(irgeo.load("teaching"))
    >>> irgeo.dependence.word_table(chunks, "river bank").counts.shape
    (4,)
    """
    words = words.split() if isinstance(words, str) else words
    terms = list(dict.fromkeys(term_of(chunks.collection, word) for word in words))
    if not 2 <= len(terms) <= MOST_WORDS:
        raise IrgeoError(f"A table needs 2 to {MOST_WORDS} words with different stems; got {len(terms)}.")
    cells = np.zeros(len(chunks), dtype=np.intp)
    for term in terms:
        cells *= 2
        cells[chunks.holding(term)] += 1
    counts = np.bincount(cells, minlength=2 ** len(terms))
    shown = tuple(chunks.collection.index.words[term] for term in terms)
    return WordTable(shown, counts, likelihood_ratio_test(counts, theta0, level))
