"""A document's text, with the words that a query matches marked."""

import html
from collections.abc import Mapping

import streamlit as st

from irgeo_core.corpus.collection import Collection

_LONGEST = 20_000


def highlighted(collection: Collection, text: str, terms: Mapping[str, bool]) -> str:
    """HTML. `terms` maps each term to mark to whether it is in the original query."""
    parts, done = [], 0
    for start, end, term in collection.analyser.spans(text):
        if term in terms and end > done:
            start = max(start, done)  # Chinese is indexed by pairs of characters, whose spans overlap
            mark = "<mark>" if terms[term] else '<mark class="added">'
            parts += [html.escape(text[done:start]), mark, html.escape(text[start:end]), "</mark>"]
            done = end
    return "".join([*parts, html.escape(text[done:])])


def show(collection: Collection, docno: str, terms: Mapping[str, bool]) -> None:
    text = collection.documents[collection.position(docno)].text
    st.html(f'<div class="irgeo-document" tabindex="0">{highlighted(collection, text[:_LONGEST], terms)}</div>')
    if len(text) > _LONGEST:
        st.caption(f"These are the first {_LONGEST:,} of {len(text):,} characters.")
