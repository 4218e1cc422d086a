"""What a link to a public collection shows until that is downloaded."""

import streamlit as st

from irgeo_core.corpus.sources.catalogue import catalogue
from irgeo_core.corpus.sources.fetching import fetch
from irgeo_ui.state import library, url, work


def offer(name: str) -> None:
    """The URL stays as it is, so the link opens as soon as the collection is there."""
    entry, other = catalogue()[name], library.names()[0]
    st.title(f"This link needs {entry.title}")
    st.markdown(
        f"{entry.about}: {entry.documents:,} documents, {entry.queries or 'no'} queries. "
        "It is downloaded once from its publisher, verified, and kept on the machine that runs irgeo."
    )
    st.caption(f"{entry.credit}. {entry.terms}.")
    with st.container(horizontal=True):
        is_wanted = st.button("Download it and open the link", type="primary", icon=":material/download:")
        st.button("Go on without it", on_click=url.write, kwargs=library.changing_to(other))
    if is_wanted:
        fetch(name, work.throttled(st.empty(), f"Downloading {entry.title}…"))
        st.rerun()
