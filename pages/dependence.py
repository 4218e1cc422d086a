import streamlit as st

from irgeo_ui.controls import widgets
from irgeo_ui.panels.dependence import patterns, retrieval, sample, words
from irgeo_ui.state import library

VIEWS = {
    "words": "A few words",
    "graph": "Graph and cliques",
    "patterns": "Pure or merely frequent",
    "retrieval": "Effect on retrieval",
}

st.title("Words that belong together, and words that merely meet")
collection = library.current()
view = widgets.tabs("View", "dependence", VIEWS)
if view == "retrieval":
    retrieval.show(collection)
else:
    show = {"words": words.show, "graph": patterns.show_graph, "patterns": patterns.show_lists}[view]
    show(sample.pick(collection))
