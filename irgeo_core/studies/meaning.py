"""One query's documents on two spheres: who is near in words, who in meaning, and where the two disagree."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.ranking.rankers.dense import Dense
from irgeo_core.ranking.registry import METHODS, ranker
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Floats, Ints
from irgeo_core.support.errors import IrgeoError

SPHERES = ("words", "meaning")
_REACH = 0.8  # radians from the picture's centre to its farthest point


def _angles(cosines: Floats) -> Floats:
    angles = np.arccos(np.asarray(cosines, np.float64).clip(-1, 1))
    np.fill_diagonal(angles, 0)
    return (angles + angles.T) / 2


def _layout(angles: Floats) -> Floats:
    """Places in a plane. In many dimensions all pairs are about as far apart, so what they all share is taken off."""
    from sklearn.manifold import smacof

    among = angles[np.triu_indices(len(angles), 1)]
    gaps = np.maximum(angles - 0.9 * np.quantile(among, 0.03), 0.05 * angles)
    if not gaps.any():
        return np.zeros((len(angles), 2))
    centring = np.eye(len(gaps)) - 1 / len(gaps)
    values, directions = np.linalg.eigh(-centring @ gaps**2 @ centring / 2)
    start = directions[:, -2:] * np.sqrt(values[-2:].clip(min=1e-12))
    places = smacof(gaps, init=start, n_init=1, eps=1e-6)[0]
    return places - places.mean(axis=0)


def _wrapped(places: Floats) -> Floats:
    """A plane's places around the pole of an ordinary sphere."""
    radii = np.linalg.norm(places, axis=1, keepdims=True)
    angles = _REACH * radii / (radii.max() or 1)
    return np.hstack([np.sin(angles) * places / np.where(radii > 0, radii, 1), np.cos(angles)])


@dataclass(frozen=True, eq=False)
class TwoSpheres:
    """The same documents as distributions of words, and as embeddings."""

    collection: Collection
    documents: Ints
    roots: sparse.csr_array
    """The square roots of the documents' unsmoothed distributions, and in a last row of the query's."""
    vectors: Floats
    """The embeddings, with the query's last."""

    @cached_property
    def angles(self) -> dict[str, Floats]:
        """Between all rows, on each sphere. An angle on the Fisher sphere is half the Fisher distance."""
        words, meaning = (self.roots @ self.roots.T).toarray(), self.vectors @ self.vectors.T
        return {"words": _angles(words), "meaning": _angles(meaning)}

    def shared_words(self, first: int, second: int, count: int = 3) -> list[str]:
        """Those that add most to two rows' cosine."""
        product = self.roots[[first]].multiply(self.roots[[second]]).tocsr()
        best = product.indices[np.argsort(-product.data, kind="stable")[:count]]
        return [self.collection.index.words[term] for term in best]

    @cached_property
    def pairs(self) -> pd.DataFrame:
        """Every pair of documents, from the nearest in meaning alone to the nearest in words alone."""
        first, second = np.triu_indices(len(self.documents), 1)
        docnos = np.array([self.collection.docnos[place] for place in self.documents])
        table = pd.DataFrame({"first": docnos[first], "second": docnos[second]})
        for sphere in SPHERES:
            table[sphere] = np.degrees(self.angles[sphere][first, second])
            table[f"{sphere}_rank"] = table[sphere].round(9).rank(method="min").astype(int)
        table["shared"] = [", ".join(self.shared_words(*pair)) for pair in np.column_stack([first, second])]
        # By roots, so that a step among the nearest pairs counts for more than one among the farthest.
        lean = np.sqrt(table["meaning_rank"]) - np.sqrt(table["words_rank"])
        return table.iloc[np.argsort(lean, kind="stable")].reset_index(drop=True)

    def places(self) -> dict[str, Floats]:
        """Unit vectors of three dimensions that keep the order of the angles as far as they can.

        The second picture is turned to match the first, so that what differs between them is the data.
        """
        from scipy.linalg import orthogonal_procrustes

        words, meaning = (_layout(self.angles[sphere]) for sphere in SPHERES)
        return {"words": _wrapped(words), "meaning": _wrapped(meaning @ orthogonal_procrustes(meaning, words)[0])}


def two_spheres(dense: Dense, query: Query, by_words: Ints, count: int) -> TwoSpheres:
    """The documents `by_words`, and then the other ones among the top `count` by meaning."""
    collection, embedding = dense.collection, dense.embedding
    by_meaning = dense.rank(query, count).documents
    found = np.concatenate([by_words, by_meaning[~np.isin(by_meaning, by_words)]])
    found = found[(collection.index.lengths[found] > 0) & embedding.vectors[found].any(axis=1)]
    if len(found) < 2 or not len(by_meaning) or not len(query.terms):
        raise IrgeoError("This needs a query and two documents that have both words and an embedding.")
    own = sparse.csr_array((query.counts, query.terms, [0, len(query.terms)]), (1, len(collection.index.terms)))
    counts = sparse.vstack([collection.index.counts[found], own], "csr", np.float64)
    roots = (sparse.diags_array(1 / counts.sum(axis=1)) @ counts).sqrt()
    return TwoSpheres(collection, found, roots, np.vstack([embedding.vectors[found], embedding.query(query)]))


def dense_ranker(collection: Collection, model: Any) -> Dense:
    return Dense(collection, METHODS["dense"].spec({"model": model}))


@checked
def words_and_meaning(
    collection: Collection, query: str | Query, model: Any = "minilm", docs: int = 10
) -> pd.DataFrame:
    """How far apart a query's documents are on the Fisher sphere, and on an encoder's.

    Parameters
    ----------
    collection : Collection
        From `load`.
    query : str or Query
        Free text, or ``collection.query(id)``.
    model : str, Path or object, default "minilm"
        As for `embeddings.embed`.
    docs : int, default 10
        How many are taken from the top of `ql`, and of `dense`: 1 to 100.

    Returns
    -------
    pandas.DataFrame
        A row for each pair, `first` and `second`: their angle in degrees in `words` and in `meaning`, each angle's
        rank among the pairs, and their chief `shared` words. The pairs near in meaning alone come first, and those
        near in words alone last.
    """
    if not 1 <= docs <= 100:
        raise IrgeoError(f"docs must be a whole number from 1 to 100; got {docs}.")
    parsed = collection.parse(query)
    by_words = ranker(collection, "ql").rank(parsed, docs).documents
    return two_spheres(dense_ranker(collection, model), parsed, by_words, docs).pairs
