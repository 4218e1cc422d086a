"""A document's text, with each word in the colour of its topic."""

import html
from collections.abc import Mapping

import streamlit as st

from irgeo_core.corpus.collection import Collection
from irgeo_core.figures.style import GREY, SERIES

COLOURS = tuple(colour for colour in SERIES if colour != GREY)
_LONGEST = 20_000


def _mark(text: str, topic: int, colour: str) -> str:
    look = f"background:{colour}44;border-bottom:2px solid {colour};font-weight:inherit"
    return f'<mark style="{look}">{html.escape(text)}<sub style="font-size:0.65em">{topic}</sub></mark>'


def coloured(collection: Collection, text: str, topics: Mapping[str, int], colours: Mapping[int, str]) -> str:
    """HTML. `topics` maps each term to mark to its topic; a topic with no colour is grey."""
    parts, done = [], 0
    for start, end, term in collection.analyser.spans(text):
        if term in topics and end > done:
            start = max(start, done)  # Chinese is indexed by pairs of characters, whose spans overlap
            parts += [
                html.escape(text[done:start]),
                _mark(text[start:end], topics[term], colours.get(topics[term], GREY)),
            ]
            done = end
    return "".join([*parts, html.escape(text[done:])])


def show(collection: Collection, docno: str, topics: Mapping[str, int], colours: Mapping[int, str]) -> None:
    text = collection.documents[collection.position(docno)].text
    body = coloured(collection, text[:_LONGEST], topics, colours)
    st.html(f'<div class="irgeo-document" style="white-space:normal;line-height:2" tabindex="0">{body}</div>')
    if len(text) > _LONGEST:
        st.caption(f"These are the first {_LONGEST:,} of {len(text):,} characters.")


def legend(rows: Mapping[int, str], colours: Mapping[int, str]) -> None:
    lines = (f"<p>{_mark('topic', topic, colours[topic])} {html.escape(words)}</p>" for topic, words in rows.items())
    st.html(f'<div class="irgeo-document" style="white-space:normal">{"".join(lines)}</div>')
