"""The chunks that the page mines, and the controls that decide them."""

from dataclasses import dataclass

import streamlit as st

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.dependence import Miner, cut_chunks
from irgeo_core.dependence.mining import KINDS, Patterns
from irgeo_core.ranking.costs import chunks_cost
from irgeo_core.ranking.rankers.dependence import MINER_KEYS, MINING_PARAMETERS, Dependence
from irgeo_core.ranking.registry import METHODS
from irgeo_core.ranking.spec import Parameter, Spec
from irgeo_core.studies.costs import patterns_cost
from irgeo_core.support.arrays import Progress
from irgeo_ui.controls import queries, rankers, widgets
from irgeo_ui.state import Waiting, work

_SOURCES = {"feedback": "Feedback documents", "collection": "Whole collection"}
_IN_SIGHT = 2


@dataclass(frozen=True)
class Sample:
    patterns: dict[str, Patterns]
    """Of every kind."""
    code: str
    """The Python that defines `miner`."""

    @property
    def miner(self) -> Miner:
        return self.patterns["ppd"].miner


def settings(*more: Parameter, folded: tuple[Parameter, ...] = ()) -> Spec:
    """The sidebar's settings, and a row of controls for `more` and for mining, with `folded` under More."""
    given = dict(rankers.shared_settings())
    parameters, in_sight = (*more, *MINING_PARAMETERS, *folded), len(more) + _IN_SIGHT
    *columns, last = st.columns([3] * in_sight + [2], vertical_alignment="center", gap="medium")
    places = [*columns, *[last.popover("More", width="stretch")] * (len(parameters) - in_sight)]
    for parameter, place in zip(parameters, places, strict=True):
        with place:
            if (value := widgets.setting(parameter)) != parameter.default:
                given[parameter.key] = value
    return METHODS["dependence"].spec(given)


def _mined(miner: Miner, progress: Progress) -> dict[str, Patterns]:
    found = {}
    for kind in KINDS:
        found[kind] = miner.mine(kind)
        progress(len(found), len(KINDS))
    return found


def _of_query(ranker: Dependence, query: Query) -> Sample:
    collection, spec = ranker.collection, ranker.spec
    patterns = work.remember(
        collection,
        f"miner {work.name_of(query)} {spec}",
        "Mining…",
        lambda progress: _mined(ranker.miner(query), progress),
        ranker.query_cost(query) + patterns_cost(collection, spec["docs"], spec),
        "Mine the feedback documents",
    )
    return Sample(patterns, f"miner = irgeo.ranker(collection, {str(spec)!r}).miner({queries.as_python(query)})")


def _of_collection(ranker: Dependence) -> Sample:
    collection, spec = ranker.collection, ranker.spec
    window, options = spec["window"], ", ".join(f"{key}={spec[key]}" for key in MINER_KEYS)
    cutting, mining = f"chunks {window}", f"miner {window} {options}"
    everything = len(collection.documents)
    costs = {cutting: chunks_cost(collection.index, everything), mining: patterns_cost(collection, everything, spec)}
    if not work.confirmed(collection, costs, "Mine the whole collection"):
        raise Waiting
    chunks = work.remember(
        collection, cutting, "Cutting chunks…", lambda tell: cut_chunks(collection, None, window, tell), costs[cutting]
    )
    patterns = work.remember(
        collection, mining, "Mining…", lambda tell: _mined(ranker.miner_of(chunks), tell), costs[mining]
    )
    code = f"miner = Miner(cut_chunks(collection, window={window!r}), {options})"
    return Sample(patterns, f"from irgeo_core.dependence import Miner, cut_chunks\n{code}")


def pick(collection: Collection) -> Sample:
    source, asking = st.columns([1, 3])
    with source:
        whole = widgets.choice("Chunks from", "chunks", _SOURCES) == "collection"
    ranker = Dependence(collection, settings())
    if whole:
        return _of_collection(ranker)
    with asking:
        query = queries.pick(collection)
    return _of_query(ranker, query)
