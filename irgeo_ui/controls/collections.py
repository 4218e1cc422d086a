"""The sidebar's choice of collection."""

import streamlit as st

from irgeo_core.corpus.sources.uploads import UPLOAD
from irgeo_core.support.errors import IrgeoError, counted
from irgeo_core.support.escaping import markdown
from irgeo_ui.controls import widgets
from irgeo_ui.state import library, url


def picker() -> None:
    offered = library.names()
    if st.query_params.get("collection") == UPLOAD and UPLOAD not in offered:
        gone = "The uploaded files that this link names have expired, or were another visitor's."
        url.notify(f"{gone} {library.upload_life()}")
        url.write(**library.changing_to(offered[0]))
    missing = library.not_downloaded()
    name = st.session_state["collection_name"] = missing or url.read("collection", offered[0], url.one_of(offered))
    binding = widgets.bound("collection", name, lambda new: url.write(**library.changing_to(new)))
    st.selectbox("Collection", [*offered, missing] if missing else offered, **binding)
    if missing:
        return
    try:
        collection = library.current()
    except IrgeoError as error:
        raise IrgeoError(f"Cannot open {name}; choose another collection. {error}") from error
    st.session_state["run_names"] = list(collection.runs)
    judged = counted(len(collection.judged), "judged query", "judged queries")
    st.caption(f"{counted(len(collection.documents), 'document')}, {judged}. {markdown(collection.credit)}")
