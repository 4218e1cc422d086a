"""What `compare` is given, as grids. A run, or a ranker that no spec describes, joins the collection's runs."""

import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from irgeo_core.corpus.collection import Collection
from irgeo_core.corpus.intake.matching import match_run
from irgeo_core.corpus.loading import load_run
from irgeo_core.corpus.records import Run
from irgeo_core.evaluation.measures import scores_by_query
from irgeo_core.experiments.grids import Grid, parse_grid
from irgeo_core.ranking.base import Ranker
from irgeo_core.ranking.registry import METHODS, ranker
from irgeo_core.ranking.spec import Spec
from irgeo_core.support.errors import IrgeoError
from irgeo_core.support.notes import warn

Entrant: TypeAlias = str | Spec | Grid | Ranker | pd.DataFrame | Path | Mapping[str, Mapping[str, float]]
Entrants: TypeAlias = Entrant | Iterable[Entrant] | Mapping[str, Entrant]
_KINDS = "a spec, a Ranker, a DataFrame of qid, docno and score, {qid: {docno: score}}, or the Path of a TREC run"


def is_described_by_its_spec(built: Ranker, collection: Collection) -> bool:
    """Whether making it afresh from its spec gives the same ranker."""
    method = built.spec.method
    if built.collection is not collection or METHODS.get(method.name) is not method:
        return False
    return type(built) is type(ranker(collection, built.spec))


def _as_run(entrant: Any, collection: Collection, notes: list[str]) -> Run:
    if isinstance(entrant, os.PathLike):
        return load_run(Path(entrant), notes)[1]
    if isinstance(entrant, Ranker):
        if set(entrant.collection.docnos) != set(collection.docnos):
            raise IrgeoError(f"{entrant} ranks other documents than those of {collection.name}. Make it on that one.")
        entrant = entrant.run()
    elif isinstance(entrant, Mapping) and all(isinstance(scores, Mapping) for scores in entrant.values()):
        rows = [(qid, docno, score) for qid, scores in entrant.items() for docno, score in scores.items()]
        entrant = pd.DataFrame(rows, columns=["qid", "docno", "score"])
    if not isinstance(entrant, pd.DataFrame):
        raise IrgeoError(f"Each of the rankers must be {_KINDS}; got {entrant!r:.60}.")
    return scores_by_query(entrant)


def _own_name(entrant: object) -> str:
    if isinstance(entrant, Ranker):
        return str(entrant.spec)
    return Path(entrant).stem if isinstance(entrant, os.PathLike) else "run"


def _unused(name: str, taken: Iterable[str]) -> str:
    """`name`, or else `name-2`, `name-3` and so on."""
    found, number, used = name, 1, set(taken)
    while found in used:
        number += 1
        found = f"{name}-{number}"
    return found


def _listed(rankers: Any) -> list[tuple[str | None, Any]]:
    """Each with the name that the user gave it, if any."""
    if isinstance(rankers, Mapping):
        if strange := [name for name in rankers if not isinstance(name, str) or not name.strip()]:
            raise IrgeoError(f"A ranker's name must be text; got {strange[0]!r:.60}.")
        return list(rankers.items())
    if isinstance(rankers, str | pd.DataFrame) or not isinstance(rankers, Iterable):
        return [(None, rankers)]
    return [(None, entrant) for entrant in rankers]


def enter(collection: Collection, rankers: Entrants) -> tuple[Collection, dict[str, Grid]]:
    """The collection with the runs among `rankers`, and each one's grid under its name in the report."""
    listed, grids = _listed(rankers), {}
    for place, (_, entrant) in enumerate(listed):
        if isinstance(entrant, Ranker) and is_described_by_its_spec(entrant, collection):
            grids[place] = parse_grid(entrant.spec)
        elif isinstance(entrant, str | Spec | Grid):
            grids[place] = parse_grid(entrant)
    if twice := [grid for grid in grids.values() if [*grids.values()].count(grid) > 1]:
        raise IrgeoError(f"The ranker {twice[0]} is named twice. Name each once.")
    names = {place: listed[place][0] or str(grid) for place, grid in grids.items()}
    notes: list[str] = []
    for place, (given, entrant) in enumerate(listed):
        if place not in grids:
            names[place] = given or _unused(_own_name(entrant), names.values())
            run_name = _unused(re.sub(r"[^a-z0-9_.+-]", "-", names[place].lower())[:50], [*collection.runs, "judged"])
            run = match_run(
                run_name, _as_run(entrant, collection, notes), collection.queries, collection.positions, notes
            )
            collection, grids[place] = collection.with_run(run_name, run), parse_grid(f"run:name={run_name}")
    warn(notes)
    return collection, {names[place]: grids[place] for place in range(len(listed))}
