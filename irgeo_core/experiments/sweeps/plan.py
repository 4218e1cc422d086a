"""A sweep's TOML file, checked before any work starts."""

import difflib
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from irgeo_core.corpus.analyser import STOP_LISTS
from irgeo_core.corpus.loading import TEACHING
from irgeo_core.evaluation.measures import MEASURES, canonical_names
from irgeo_core.experiments.grids import Grid, parse_grid
from irgeo_core.ranking.plugin import digests_by_spec
from irgeo_core.support.errors import IrgeoError

VERSION = 1
_KEYS: dict[str, Any] = {
    "version": int, "collections": list, "rankers": list, "grid": dict, "seeds": list, "measures": list,
    "folds": int, "train": float | str | list,
}  # fmt: skip
_COLLECTION_KEYS: dict[str, Any] = {
    **dict.fromkeys(("source", "name", "queries", "qrels", "query_field", "stemmer", "stopwords", "encoding"), str),
    **{"runs": list, "columns": dict, "folds": _KEYS["folds"], "train": _KEYS["train"]},
    **{"roles": dict, "formats": dict, "split": str, "exclude_self": bool},
}
_KINDS = {int: "a whole number", str: "text in quotes", list: "a list in [ ]", dict: "a table", bool: "true or false"}


@dataclass(frozen=True)
class Source:
    name: str | None
    arguments: dict[str, Any]
    """For `load`."""
    split: dict[str, Any]
    """For `split_queries`."""


@dataclass(frozen=True)
class Plan:
    sources: list[Source]
    grids: list[Grid]
    """One for each ranker and seed, so that tuning never chooses among seeds."""
    measures: tuple[str, ...]
    plugins: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """For each spec, the digests of the users' own methods that it needs, from before any of them ran."""


def _check(table: Mapping[str, Any], kinds: Mapping[str, Any]) -> None:
    for key, value in table.items():
        if key not in kinds:
            guess = "".join(f" Did you mean {near}?" for near in difflib.get_close_matches(key, kinds, 1))
            raise IrgeoError(f"Unknown key {key!r}.{guess} Choose from: {', '.join(kinds)}.")
        if not isinstance(value, kinds[key]):
            raise IrgeoError(f"{key} must be {_KINDS.get(kinds[key], 'a share or query ids')}; got {value!r}.")
        if value == []:
            raise IrgeoError(f"{key} is empty. Give it one value or more.")


def _split(table: Mapping[str, Any]) -> dict[str, Any]:
    return {key: table[key] for key in ("folds", "train") if key in table}


def _source(entry: Any, folder: Path, split: dict[str, Any]) -> Source:
    """Paths are relative to the plan's `folder`."""

    def located(value: object) -> str:
        return str(folder / Path(str(value)).expanduser())

    table = entry if isinstance(entry, dict) else {"source": entry}
    _check(table, _COLLECTION_KEYS)
    if not table.get("source"):
        raise IrgeoError('A collection needs a source, as in { source = "cranfield", stemmer = "porter" }.')
    arguments = {key: value for key, value in table.items() if key not in ("name", "folds", "train")}
    is_path = table["source"] != TEACHING and Path(located(table["source"])).exists()
    paths = ["queries", "qrels", "source"] if is_path else ["queries", "qrels"]
    if table.get("stopwords") not in STOP_LISTS:
        paths.append("stopwords")
    arguments |= {key: located(table[key]) for key in paths if key in table}
    if "runs" in table:
        arguments["runs"] = [located(run) for run in table["runs"]]
    return Source(table.get("name"), arguments, _split(table) or split)


def _grids(entry: Any, shared: Mapping[str, Any], seeds: Sequence[Any]) -> list[Grid]:
    """The `shared` grid and the seeds reach the keys that a ranker has, uses and does not set."""
    own = dict(entry) if isinstance(entry, dict) else {"ranker": entry}
    if not isinstance(written := own.pop("ranker", None), str):
        raise IrgeoError(f'A ranker is a spec, or a table like {{ ranker = "rm3", docs = [5, 10] }}; got {entry!r}.')
    seedings = [{"seed": seed} for seed in seeds] or [{}]
    return [parse_grid(written, own, offered={**shared, **seeding}) for seeding in seedings]


def _plan(table: Mapping[str, Any], folder: Path) -> Plan:
    if table.get("version", VERSION) != VERSION:
        raise IrgeoError(f"This irgeo reads sweeps of version {VERSION}; got {table['version']!r}.")
    _check(table, _KEYS)
    if missing := [key for key in ("collections", "rankers") if key not in table]:
        raise IrgeoError(f'It lacks {missing[0]}. Begin with: collections = ["teaching"] and rankers = ["bm25"].')
    shared = table.get("grid", {})
    grids = [grid for entry in table["rankers"] for grid in _grids(entry, shared, table.get("seeds", ()))]
    used = {key for grid in grids for key, _ in grid.given}
    if idle := [key for key in shared if key not in used]:
        raise IrgeoError(f"No ranker uses the grid's key {idle[0]!r}. Remove it, or write it above [grid].")
    sources = [_source(entry, folder, _split(table)) for entry in table["collections"]]
    measures = canonical_names([*map(str, table.get("measures", MEASURES))])
    return Plan(sources, list(dict.fromkeys(grids)), measures, digests_by_spec(s for grid in grids for s in grid.specs))


def read_plan(path: Path) -> Plan:
    try:
        return _plan(tomllib.loads(path.read_text("utf-8-sig")), path.resolve().parent)
    except OSError as error:
        raise IrgeoError(f"{path}: {error.strerror}. Give a sweep's TOML file.") from error
    except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
        raise IrgeoError(f"{path}: {error}. Write it as TOML, in UTF-8.") from error
    except IrgeoError as error:
        raise IrgeoError(f"{path}: {error}") from error
