"""The chunks that the page mines, and the controls that decide them."""

from dataclasses import dataclass

import streamlit as st

from irgeo_core.corpus.collection import Collection
from irgeo_core.dependence import Miner, cut_chunks
from irgeo_core.ranking.rankers.dependence import MINER_KEYS, MINING_PARAMETERS, Dependence
from irgeo_core.ranking.registry import METHODS
from irgeo_core.ranking.spec import Parameter, Spec
from irgeo_ui.controls import queries, rankers, widgets
from irgeo_ui.state import work

_SOURCES = {"feedback": "Feedback documents", "collection": "Whole collection"}
_IN_SIGHT = 2


@dataclass(frozen=True)
class Sample:
    miner: Miner
    code: str
    """The Python that defines `miner`."""


def settings(*more: Parameter) -> Spec:
    """The sidebar's settings, and a row of controls for `more` and for mining."""
    given = dict(rankers.shared_settings())
    parameters, in_sight = (*more, *MINING_PARAMETERS), len(more) + _IN_SIGHT
    *columns, last = st.columns([3] * in_sight + [2], vertical_alignment="center", gap="medium")
    places = [*columns, *[last.popover("More", width="stretch")] * (len(parameters) - in_sight)]
    for parameter, place in zip(parameters, places, strict=True):
        with place:
            if (value := widgets.setting(parameter)) != parameter.default:
                given[parameter.key] = value
    return METHODS["dependence"].spec(given)


def pick(collection: Collection) -> Sample:
    source, asking = st.columns([1, 3])
    with source:
        whole = widgets.choice("Chunks from", "chunks", _SOURCES) == "collection"
    ranker = Dependence(collection, settings())
    if not whole:
        with asking:
            query = queries.pick(collection)
        code = f"miner = irgeo.ranker(collection, {str(ranker.spec)!r}).miner({queries.as_python(query)})"
        return Sample(ranker.miner(query), code)
    window, options = ranker.spec["window"], ", ".join(f"{key}={ranker.spec[key]}" for key in MINER_KEYS)
    chunks = work.remember(
        collection,
        f"chunks {window}",
        "Cutting chunks…",
        lambda progress: cut_chunks(collection, None, window, progress),
    )
    miner = work.remember(collection, f"miner {window} {options}", "Mining…", lambda _: ranker.miner_of(chunks))
    code = f"miner = Miner(cut_chunks(collection, window={window!r}), {options})"
    return Sample(miner, f"from irgeo_core.dependence import Miner, cut_chunks\n{code}")
