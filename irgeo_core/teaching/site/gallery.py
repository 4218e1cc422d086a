"""The site's gallery: a few queries, each picked by a stated rule."""

from dataclasses import dataclass

import pandas as pd

from irgeo_core.corpus.collection import Collection
from irgeo_core.evaluation.significance import TIE
from irgeo_core.geometry import fisher_distance
from irgeo_core.studies.alpha_sweep import alpha_sweep_all
from irgeo_core.studies.feedback_geometry import feedback_geometry

SIZE = 10
_MOST_READ = 200  # queries without judgments


@dataclass(frozen=True)
class Shelf:
    title: str
    rule: str
    picks: dict[str, str]
    """The figures that earned each query its place, by its id."""


def _by_precision(collection: Collection) -> list[Shelf]:
    sweep = alpha_sweep_all(collection, alphas=[0, 1])
    plain, am, gm = sweep.queries["baseline"], sweep.ap[0], sweep.ap[1]
    by_feedback = {qid: f"AP {plain[qid]:.2f} without feedback, {am[qid]:.2f} with it" for qid in am.index}
    by_mean = {qid: f"AP {am[qid]:.2f} through AM, {gm[qid]:.2f} through GM" for qid in am.index}
    rules = [
        ("Feedback helps most", "The largest gains in AP from feedback through AM.", am - plain, 3, by_feedback),
        ("Feedback hurts most", "The largest losses in AP from feedback through AM.", plain - am, 3, by_feedback),
        ("AM and GM differ most", "Of the other queries, the widest gaps in AP.", (am - gm).abs(), 4, by_mean),
    ]
    shelves: list[Shelf] = []
    for title, rule, merit, count, figures in rules:
        taken = [qid for shelf in shelves for qid in shelf.picks]
        best = merit[merit > TIE].drop(taken, errors="ignore").nlargest(count)
        shelves.append(Shelf(title, rule, {qid: figures[qid] for qid in best.index}))
    return shelves


def _by_distance(collection: Collection) -> list[Shelf]:
    queries = [query for query in map(collection.query, list(collection.queries)[:_MOST_READ]) if len(query.terms)]
    means = {query.qid: feedback_geometry(collection, query).means for query in queries}
    apart = pd.Series({qid: fisher_distance(m["arithmetic"], m["geometric"]) for qid, m in means.items()}, dtype=float)
    picks = {qid: f"Fisher distance {value:.2f} from AM to GM" for qid, value in apart.nlargest(SIZE).items()}
    rule = f"With no change in AP to go by, the means that lie furthest apart, among the first {len(queries)} queries."
    return [Shelf("AM and GM differ most", rule, picks)]


def gallery(collection: Collection) -> list[Shelf]:
    """No shelf is empty, and a collection without queries has none."""
    shelves = [shelf for shelf in _by_precision(collection) if shelf.picks] if collection.judged else []
    return shelves or [shelf for shelf in _by_distance(collection) if shelf.picks]
