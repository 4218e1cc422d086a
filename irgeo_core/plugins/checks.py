"""One set of checks for every mean, divergence and ranker, built in or not. Each says whether its rule holds."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.corpus.loading import TEACHING, load
from irgeo_core.geometry.divergences import FORMULAS, Measure, Pairs
from irgeo_core.geometry.simplex import normalise
from irgeo_core.ranking.base import Ranker
from irgeo_core.ranking.plugin import PLUGINS, Kind
from irgeo_core.ranking.registry import METHODS, parse_spec, ranker
from irgeo_core.ranking.scoring.lumping import lumped_models
from irgeo_core.ranking.scoring.named_means import MEANS, centre, centre_of
from irgeo_core.ranking.scoring.order import Ranking
from irgeo_core.ranking.scoring.smoothing import Dirichlet
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Floats
from irgeo_core.support.errors import IrgeoError

if TYPE_CHECKING:
    import pandas as pd

Rules = dict[str, Callable[[], object]]
_QUERIES = 3


def _close(first: Any, second: Any) -> bool:
    return np.allclose(first, second, rtol=1e-6, atol=1e-12)


def _same(first: Ranking, second: Ranking) -> bool:
    return np.array_equal(first.documents, second.documents) and _close(first.scores, second.scores)


def _queries(collection: Collection) -> list[Query]:
    """Its first few that have terms, or else some of its commonest words."""
    own = [query for query in map(collection.query, collection.queries) if len(query.terms)]
    index = collection.index
    return own[:_QUERIES] or [collection.parse(" ".join(index.words[term] for term in index.commonest_first[:3]))]


def _mean_rules(name: str, collection: Collection) -> Rules:
    random, query = np.random.default_rng(0), _queries(collection)[0]
    models = lumped_models(collection.index, ranker(collection, "ql").rank(query, 5).documents, Dirichlet(200))
    points, weights = models.whole().points[:, :-1], random.dirichlet(np.ones(len(models.points)))
    words = random.permutation(points.shape[1])

    def mean(rows: Floats = points, shares: Floats = weights) -> Floats:
        return centre(rows, shares, {"mean": name})

    def ranks_with_the_same_mean() -> bool:
        holder, lumped = centre_of(models, weights, {"mean": name})
        return _close(holder.probabilities(lumped, np.arange(len(words))), mean())

    # The first document twice, with half of its weight each time.
    doubled, halved = np.vstack([points[:1], points]), np.concatenate([weights[:1] / 2, weights[:1] / 2, weights[1:]])
    return {
        "gives a distribution": lambda: mean().min() >= 0 and _close(mean().sum(), 1),
        "gives the same again": lambda: _close(mean(), mean()),
        "of one document is that document": lambda: _close(mean(points[:1], np.ones(1)), points[0]),
        "does not depend on the documents' order": lambda: _close(mean(points[::-1], weights[::-1]), mean()),
        "does not depend on the words' order": lambda: _close(mean(points[:, words]), mean()[words]),
        "counts two halves of a weight as the whole": lambda: _close(mean(doubled, halved), mean()),
        "is the same in a ranker as over the whole vocabulary": ranks_with_the_same_mean,
        "ranks through feedback": lambda: len(ranker(collection, "feedback", mean=name).rank(query).documents),
    }


def _divergence_rules(name: str, collection: Collection) -> Rules:
    random, query = np.random.default_rng(0), _queries(collection)[0]
    q, p = normalise(np.array([3.0, 1, 1, 2])), random.uniform(0.0005, 0.01, (6, 4))

    def nearness(query_model: Floats = q, rows: Floats = p) -> Floats:
        background = np.full(len(query_model), 0.001)
        return Measure(name).scores(Pairs(query_model, rows, rows, background, lambda: np.ones(len(rows))))

    def reranks() -> int:
        return len(ranker(collection, "lm", measure=name).rank(query).documents)

    return {
        "gives each document a finite number": lambda: nearness().shape == (len(p),) and np.isfinite(nearness()).all(),
        "gives the same again": lambda: _close(nearness(), nearness()),
        "judges each document by itself": lambda: _close([nearness(q, row[None])[0] for row in p], nearness()),
        "does not depend on the words' order": lambda: _close(nearness(q[::-1], p[:, ::-1]), nearness()),
        "takes a query of one word": lambda: np.isfinite(nearness(np.ones(1), p[:, :1])).all(),
        "finds more of every query word no farther": lambda: (nearness(q, 2 * p) >= nearness() - 1e-9).all(),
        "ranks through lm": reranks,
    }


def _ranker_rules(spec: str, collection: Collection) -> Rules:
    queries = _queries(collection)
    if spec == "run" and not collection.runs:
        hits = ((query, ranker(collection, "bm25").search(query, 20)) for query in queries)
        run = {query.qid or query.text: dict(zip(top["docno"], top["score"], strict=True)) for query, top in hits}
        collection = collection.with_run("bm25", run | {"": {}})
    first = queries[0]

    def fresh() -> Ranker:
        return ranker(collection, spec)

    def is_in_order() -> bool:
        ranking = fresh().rank(first)
        places = collection.docno_order[ranking.documents]
        keys = list(zip(ranking.scores.astype(np.float32), places, strict=True))
        return bool(np.isfinite(ranking.scores).all()) and keys == sorted(set(keys), reverse=True)

    def top_is_a_prefix() -> bool:
        deep = fresh().rank(first)
        return _same(fresh().rank(first, 3), Ranking(deep.documents[:3], deep.scores[:3]))

    def has_no_memory() -> bool:
        used = fresh()
        for query in reversed(queries):
            used.rank(query)
        return _same(used.rank(first), fresh().rank(first))

    def explains() -> bool:
        built = fresh()
        hits = built.search(first, 2).itertuples()
        sums = [(built.explain(first, hit.docno)["contribution"].sum(), hit.score) for hit in hits]
        return all(np.isclose(total, score, rtol=1e-5, atol=1e-6) for total, score in sums)

    return {
        "retrieves something": lambda: any(len(fresh().rank(query).documents) for query in queries),
        "lists each document once, best first": is_in_order,
        "has the same top at any depth": top_is_a_prefix,
        "gives the same again, whatever came before": has_no_memory,
        "retrieves nothing for an empty query": lambda: not len(fresh().rank("").documents),
        "has explanations that sum to the scores": explains,
        "has a spec that reads back as itself": lambda: parse_spec(str(fresh().spec)) == fresh().spec,
    }


_RULES: dict[Kind, Callable[[str, Collection], Rules]] = {
    "mean": _mean_rules,
    "divergence": _divergence_rules,
    "ranker": _ranker_rules,
}


def registered() -> list[tuple[Kind, str]]:
    """Every mean, divergence and ranker."""
    tables: dict[Kind, dict[str, Any]] = {"mean": MEANS, "divergence": FORMULAS, "ranker": METHODS}
    return [(kind, name) for kind, table in tables.items() for name in table]


def outcomes(kind: Kind, name: str, collection: Collection) -> list[tuple[str, bool, str]]:
    """Each rule, whether it holds, and the error if there was one."""
    found = []
    for rule, holds in _RULES[kind](name, collection).items():
        try:
            found.append((rule, bool(holds()), ""))
        except IrgeoError as error:
            found.append((rule, False, str(error)))
    return found


def _chosen(name: str | None) -> list[tuple[Kind, str]]:
    if name is None:
        if not PLUGINS:
            raise IrgeoError("Nothing of your own is registered. Register it, or give its file with --plugin.")
        return list(PLUGINS)
    if found := [(kind, known) for kind, known in registered() if known == name.lower()]:
        return found
    if ":" in name:
        return [("ranker", str(parse_spec(name)))]
    raise IrgeoError(f"No mean, divergence or ranker is called {name!r:.60}.")


@checked
def check(name: str | None = None, collection: Collection | None = None) -> pd.DataFrame:
    """Put your own methods through the checks that every built-in one passes.

    A failure forbids nothing. A mean that ignores its weights, for one, may be just what you meant.

    Parameters
    ----------
    name : str, optional
        A mean, a divergence or a ranker, whose spec may have keys. By default, all that you have registered.
    collection : Collection, optional
        What to try it on. By default, the teaching collection.

    Returns
    -------
    DataFrame
        A row for each check: `kind`, `name`, `check`, `passed`, and the `error` if it raised one.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> bool(irgeo.plugins.check("frechet")["passed"].all())
    True
    """
    import pandas as pd

    chosen, data = _chosen(name), collection or load(TEACHING)
    rows = [(kind, each, *outcome) for kind, each in chosen for outcome in outcomes(kind, each, data)]
    return pd.DataFrame(rows, columns=["kind", "name", "check", "passed", "error"])
