"""The collections on offer. A visitor chooses among names, and never gives a path."""

import json
import os
from pathlib import Path
from typing import Any

import streamlit as st

from irgeo_core.corpus.collection import Collection
from irgeo_core.corpus.loading import TEACHING, load
from irgeo_core.errors import counted
from irgeo_core.escaping import markdown
from irgeo_core.resources import LAUNCH_VARIABLE
from irgeo_ui import controls, url

# These mean nothing in another collection.
_OWN_PARAMETERS = dict.fromkeys(("query", "text", "doc", "left_words", "right_words"))
_DEFAULTS = {"query_field": "both", "stemmer": "english", "stopwords": "english"}


def _offers() -> dict[str, dict[str, Any]]:
    """`load`'s arguments by name. The one that the server was started with comes first."""
    launched = json.loads(os.environ.get(LAUNCH_VARIABLE, "null")) or {"source": TEACHING}
    offers = {Path(launched["source"]).expanduser().resolve().name: launched}
    offers.setdefault(TEACHING, {"source": TEACHING})
    return offers


@st.cache_resource(max_entries=8, show_spinner="Reading the collection…")
def _load(name: str) -> Collection:
    return load(**_offers()[name])


def current() -> Collection:
    return _load(st.session_state["collection_name"])


def load_call() -> str:
    """The Python that loads the current collection. Paths on the server are cut to their last part."""
    name = st.session_state["collection_name"]
    given = {key: value for key, value in _offers()[name].items() if value and value != _DEFAULTS.get(key)}
    options = "".join(f", {key}={Path(value).name!r}" for key, value in given.items() if key != "source")
    return f"irgeo.load({name!r}{options})"


def picker() -> None:
    names = list(_offers())
    name = st.session_state["collection_name"] = url.read("collection", names[0], url.one_of(names))
    binding = controls.bound("collection", name, lambda new: url.write(collection=new, **_OWN_PARAMETERS))
    st.selectbox("Collection", names, **binding)
    collection = current()
    st.session_state["run_names"] = list(collection.runs)
    judged = counted(len(collection.judged), "judged query", "judged queries")
    st.caption(f"{counted(len(collection.documents), 'document')}, {judged}. {markdown(collection.credit)}")
    if collection.warnings:
        with st.expander(f"How it was read ({len(collection.warnings)})", type="compact"):
            for warning in collection.warnings:
                st.caption(markdown(warning))
