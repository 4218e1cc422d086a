"""The collections on offer. A visitor chooses among names, and never gives a path."""

import json
import os
from pathlib import Path
from typing import Any

import streamlit as st

from irgeo_core.corpus.collection import Collection
from irgeo_core.corpus.loading import TEACHING, load
from irgeo_core.corpus.sources.catalogue import catalogue
from irgeo_core.corpus.sources.fetching import fetch, is_fetched
from irgeo_core.corpus.sources.irds import PREFIX
from irgeo_core.corpus.sources.uploads import UPLOAD
from irgeo_core.support.errors import counted
from irgeo_core.support.resources import LAUNCH_VARIABLE
from irgeo_ui.state import url

# These URL parameters name a collection's own queries, documents or words, so they go when it changes.
OF_QUERY = ("doc", "pick", "out", "weigh", "alike", "probe", "third", "left_theme", "right_theme", "top_theme")
"""The URL's parameters that mean nothing for another query."""
_OWN_PARAMETERS = (
    *OF_QUERY,
    "query",
    "text",
    "chosen",
    "left_words",
    "right_words",
    "first",
    "find",
    "sheet",
    "words",
    "tested",
)
_SPECS = ("left", "right", "ranker", "tuned")


def _launched() -> dict[str, dict[str, Any]]:
    """`load`'s arguments for the collection that the server was started with, by its name."""
    arguments = json.loads(os.environ.get(LAUNCH_VARIABLE, "null")) or {"source": TEACHING}
    source = arguments["source"]
    name = source if source.startswith(PREFIX) else Path(source).expanduser().resolve().name
    if name == UPLOAD:  # that name is kept for a visitor's own files
        name += "s"
    return {name: arguments}


def names() -> list[str]:
    uploaded = [UPLOAD] if UPLOAD in st.session_state else []
    return list(dict.fromkeys([*_launched(), *uploaded, TEACHING, *filter(is_fetched, catalogue())]))


@st.cache_resource(max_entries=10, show_spinner="Reading the collection…")
def _load(name: str) -> Collection:
    if name in _launched():
        return load(**_launched()[name])
    return load(name if name == TEACHING else fetch(name))


def current() -> Collection:
    """An upload lives in its visitor's session; all others are shared."""
    name = st.session_state["collection_name"]
    collection: Collection = st.session_state[UPLOAD] if name == UPLOAD else _load(name)
    return collection


def changing_to(name: str) -> dict[str, url.Written]:
    """The changes to the URL that open another collection."""
    kept = {key: [spec for spec in st.query_params.get_all(key) if not _names_a_run(spec)] for key in _SPECS}
    return {"collection": name, **dict.fromkeys(_OWN_PARAMETERS), **{key: v or None for key, v in kept.items()}}


def _names_a_run(spec: str) -> bool:
    return spec.partition(":")[0] == "run" or "first=" in spec


def load_call(name: str = "") -> str:
    """The Python that loads a collection, by default the current. Paths on the server are cut to their last part."""
    name = name or st.session_state["collection_name"]
    if name == UPLOAD:
        return f'irgeo.load("the folder of your files"{st.session_state.get("upload_options", "")})'

    def brief(value: object) -> object:
        if isinstance(value, list):
            return [brief(each) for each in value]
        return Path(value).name if isinstance(value, str) else value

    given = _launched().get(name, {})
    options = "".join(f", {key}={brief(value)!r}" for key, value in given.items() if key != "source")
    return f"irgeo.load({name!r}{options})"


def upload_life() -> str:
    """How long an upload is kept, in a sentence. It lives as long as its session."""
    minutes = counted(st.get_option("server.disconnectedSessionTTL") // 60, "minute")
    return (
        f"An upload belongs to one tab: it is lost when that is closed or reloaded, or after {minutes} "
        "without a connection, as when a laptop sleeps."
    )


def not_downloaded() -> str | None:
    """The public collection that the URL names, if it is still to be downloaded."""
    wanted = st.query_params.get("collection")
    return wanted if wanted in catalogue() and wanted not in names() else None
