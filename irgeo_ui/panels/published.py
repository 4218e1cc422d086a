"""A paper's table, with irgeo's figure beside the published one in each cell."""

import streamlit as st

from irgeo_core.corpus.collection import Collection
from irgeo_core.corpus.loading import load
from irgeo_core.corpus.sources.fetching import fetch, is_fetched
from irgeo_core.studies.claims.costs import table_cost
from irgeo_core.studies.claims.reproduction import AS_STATED, Reproduction
from irgeo_core.studies.claims.tables import TABLES, reproduce
from irgeo_core.support.escaping import markdown
from irgeo_ui import navigation
from irgeo_ui.controls import widgets
from irgeo_ui.panels import results
from irgeo_ui.state import work

NAMES = {name: table.label for name, table in TABLES.items()}


@st.cache_resource(show_spinner="Reading the paper's collections…")
def _load(name: str) -> Collection:
    """With irgeo's default analyser, whatever the server was started with."""
    return load(fetch(name))


def _offer_downloads(missing: list[str]) -> None:
    if missing:
        navigation.link("collections", f"Download {', '.join(missing)} to fill in the rest", claims_view=None)


def show(name: str) -> None:
    source = TABLES[name]
    present = [each for each in source.collections if is_fetched(each)]
    missing = [each for each in source.collections if each not in present]
    collections, task = [_load(each) for each in present], f"table {name} {present}"
    if not present or not work.confirmed(collections[0], {task: table_cost(name, collections)}, "Measure the table"):
        st.header(source.title)
        _offer_downloads(missing)
        st.html(Reproduction(source, {AS_STATED: {}}).to_html())
        st.caption("These are the published figures.")
        return
    result = work.remember(collections[0], task, "Measuring…", lambda tell: reproduce(name, collections, progress=tell))
    st.header(result.summary)
    reading = AS_STATED
    if len(result.readings) > 1:
        options = {str(place): label for place, label in enumerate(result.readings)}
        reading = options[widgets.tabs("Reading", f"{name}_reading", options)]
    st.html(result.to_html(reading))
    if result.notes:
        st.markdown("\n".join(f"- {markdown(note)}" for note in result.notes))
    _offer_downloads(missing)
    marks = f" A * marks a gap of more than {source.tolerance:g}." if source.tolerance else ""
    st.caption(markdown(f"{source.title}. {source.about}{marks} {result.credit}"))
    code = f"from irgeo_core.studies.claims.tables import reproduce\n\nreproduce({name!r}, {present})"
    results.take_away("table", {"Table": result.table}, code, loads=False)
