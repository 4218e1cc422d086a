"""Feedback from each point of the geodesic between the arithmetic mean (α = 0) and the geometric mean (1).

Seo and Croft (2010), section 5.2.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.evaluation.measures import average_precision, require_judgments
from irgeo_core.evaluation.significance import randomisation_test
from irgeo_core.experiments.display import as_html
from irgeo_core.geometry import best_alpha, frechet_function, frechet_mean
from irgeo_core.geometry.means import ALPHA_GRID, mean_path, selects_geometric
from irgeo_core.ranking.base import WeightedTerms
from irgeo_core.ranking.rankers.feedback import Feedback, FeedbackSet
from irgeo_core.ranking.scoring.order import DEPTH, best_first
from irgeo_core.ranking.spec import Spec
from irgeo_core.studies.feedback_geometry import feedback_ranker
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Floats, Progress
from irgeo_core.support.errors import IrgeoError


@dataclass(frozen=True, eq=False)
class QuerySweep:
    """One query along the geodesic. Without judgments, every AP is NaN."""

    table: pd.DataFrame
    """A row for each α: `phi`, the Fréchet function, and `AP`."""
    term_weights: pd.DataFrame
    """A row for each α and a column for each word: its weight in the expanded query."""
    query_words: tuple[str, ...]
    grid_alpha: float
    """The α of least Φ on the paper's grid: GRM+."""
    exact_alpha: float
    frechet_phi: float
    """Φ at the exact Fréchet mean, which need not lie on the geodesic."""
    frechet_ap: float
    baseline_ap: float
    """AP without feedback."""

    def _repr_html_(self) -> str:
        return as_html(self, "table", "grid_alpha", "exact_alpha", "frechet_phi", "frechet_ap", "baseline_ap")


@dataclass(frozen=True, eq=False)
class CollectionSweep:
    """Every judged query along the geodesic."""

    ap: pd.DataFrame
    """A row for each query and a column for each α."""
    queries: pd.DataFrame
    """A row for each query: `text`, `grid_alpha`, `selects_geometric`, and AP as `baseline` and `frechet`."""

    @property
    def map(self) -> pd.Series:
        return self.ap.mean().rename("MAP")

    @property
    def p_value(self) -> float:
        """The randomisation test between the last α and the first."""
        return float(randomisation_test(self.ap.iloc[:, -1] - self.ap.iloc[:, 0]))

    def _repr_html_(self) -> str:
        return as_html(self, "map", "p_value")


def _as_alphas(alphas: ArrayLike) -> Floats:
    values = np.atleast_1d(np.asarray(alphas, dtype=np.float64))
    if values.ndim != 1 or not values.size or not ((values >= 0) & (values <= 1)).all():
        raise IrgeoError(f"alphas must be a list of numbers from 0 to 1; got {alphas!r}.")
    return values


def _average_precisions(ranker: Feedback, query: Query, model: WeightedTerms) -> Floats:
    collection = ranker.collection
    if query.qid not in collection.qrels:
        return np.full(model.weights.shape[:-1], np.nan)
    documents, scores = ranker.models.contenders(model.terms, model.weights, DEPTH)
    top = documents[best_first(scores, collection.docno_order[documents], DEPTH)]
    return average_precision(collection.is_relevant(query, top), len(collection.relevant(query)))


def _walk(ranker: Feedback, feedback: FeedbackSet, alphas: Floats) -> tuple[Floats, WeightedTerms, Floats]:
    """The centres and expanded queries for each α and then the Fréchet mean; their APs, then the baseline's."""
    points, weights, query = feedback.models.points, feedback.weights, feedback.query
    centres = np.vstack([mean_path(points, weights, alphas), frechet_mean(points, weights)])
    expanded = ranker.expand(feedback, centres)
    baseline = _average_precisions(ranker, query, WeightedTerms(query.terms, query.counts))
    return centres, expanded, np.append(_average_precisions(ranker, query, expanded), baseline)


@checked
def alpha_sweep(
    collection: Collection, query: str | Query, spec: str | Spec = "feedback", alphas: ArrayLike = ALPHA_GRID
) -> QuerySweep:
    """One query's geodesic curve: feedback through each point from the arithmetic mean (0) to the geometric (1).

    Parameters
    ----------
    collection : Collection
        From `load`.
    query : str or Query
        ``collection.query(id)``, or free text, which has no AP.
    spec : str, default "feedback"
        A feedback ranker. Its keys count, but for the mean.
    alphas : array_like, optional
        Places on the geodesic, from 0 to 1. By default, every tenth.

    Returns
    -------
    QuerySweep
        Its `table` has the Fréchet function and AP at each α, and `term_weights` the expanded queries.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> teaching = irgeo.load("teaching")
    >>> irgeo.alpha_sweep(teaching, teaching.query("1"), alphas=[0, 0.5, 1]).table.shape
    (3, 2)
    """
    ranker, steps = feedback_ranker(collection, spec), _as_alphas(alphas)
    feedback = ranker.feedback_set(collection.parse(query))
    points, weights, words = feedback.models.points, feedback.weights, collection.index.words
    centres, expanded, ap = _walk(ranker, feedback, steps)
    phi = frechet_function(centres, points, weights)
    rows = pd.Index(steps, name="alpha")
    term_weights = pd.DataFrame(expanded.weights[:-1], rows, [words[term] for term in expanded.terms])
    return QuerySweep(
        table=pd.DataFrame({"phi": phi[:-1], "AP": ap[:-2]}, rows),
        term_weights=term_weights.loc[:, term_weights.any()],
        query_words=tuple(words[term] for term in feedback.query.terms),
        grid_alpha=best_alpha(points, weights),
        exact_alpha=best_alpha(points, weights, continuous=True),
        frechet_phi=float(phi[-1]),
        frechet_ap=float(ap[-2]),
        baseline_ap=float(ap[-1]),
    )


@checked
def alpha_sweep_all(
    collection: Collection,
    spec: str | Spec = "feedback",
    alphas: ArrayLike = ALPHA_GRID,
    *,
    progress: Progress | None = None,
) -> CollectionSweep:
    """`alpha_sweep` for every judged query. One that retrieves nothing scores 0, and has no `grid_alpha`.

    Parameters
    ----------
    collection : Collection
        From `load`, with judgments.
    spec : str, default "feedback"
        A feedback ranker. Its keys count, but for the mean.
    alphas : array_like, optional
        Places on the geodesic, from 0 to 1. By default, every tenth.
    progress : callable, optional
        Called with the queries done and their total.

    Returns
    -------
    CollectionSweep
        `ap` has each query's AP at each α, `map` their means, and `p_value` the test between the two ends.
    """
    require_judgments(collection)
    ranker, steps = feedback_ranker(collection, spec), _as_alphas(alphas)
    qids = pd.Index(collection.judged, name="qid")
    ap = np.zeros((len(qids), len(steps) + 2))
    chosen, selected = np.full(len(qids), np.nan), np.zeros(len(qids), dtype=bool)
    for row, query in enumerate(map(collection.query, qids)):
        if len(query.terms):
            feedback = ranker.feedback_set(query)
            ap[row] = _walk(ranker, feedback, steps)[2]
            chosen[row] = best_alpha(feedback.models.points, feedback.weights)
            selected[row] = selects_geometric(feedback.models.points, feedback.weights)
        if progress:
            progress(row + 1, len(qids))
    queries = {
        "text": [collection.queries[qid] for qid in qids],
        "grid_alpha": chosen,
        "selects_geometric": selected,
        "baseline": ap[:, -1],
        "frechet": ap[:, -2],
    }
    return CollectionSweep(pd.DataFrame(ap[:, :-2], qids, pd.Index(steps, name="alpha")), pd.DataFrame(queries, qids))
