import numpy as np
import streamlit as st

from irgeo_core import figures, ranker
from irgeo_core.corpus.collection import Collection
from irgeo_core.corpus.profile import length_counts, rank_frequencies
from irgeo_core.corpus.sources.catalogue import catalogue
from irgeo_core.corpus.sources.fetching import fetch
from irgeo_core.corpus.sources.uploads import UPLOAD
from irgeo_core.support.errors import IrgeoError, counted
from irgeo_core.support.escaping import markdown, shorten
from irgeo_ui import navigation
from irgeo_ui.controls import widgets
from irgeo_ui.panels import documents, overview, results, uploading
from irgeo_ui.state import library, url, work

PER_SHEET = 10


def browse(collection: Collection) -> None:
    """The documents in their own order, or those that match some words."""
    wanted = widgets.words("Find documents by words or by id", "find", ["sheet", "doc"], placeholder="All documents")
    searcher = ranker(collection, "bm25")
    found = range(len(collection.documents)) if not wanted else searcher.rank(wanted).documents.tolist()
    if wanted in collection.positions:
        found = [collection.position(wanted)]
    if not found:
        st.info("No document matches. Try other words, or clear the box.")
        return
    sheets = -(-len(found) // PER_SHEET)
    sheet = min(max(url.read("sheet", 1, int), 1), sheets)
    listed = [collection.documents[position] for position in found[(sheet - 1) * PER_SHEET : sheet * PER_SHEET]]
    shown = next((each for each in listed if each.docno == st.query_params.get("doc")), listed[0])
    titles, text = st.columns([2, 3], gap="medium")
    with titles, st.container(gap=None):
        for each in listed:
            label = markdown(shorten(each.heading, 48))
            label = f"**{label}**" if each is shown else label
            st.button(label, f"open-{each.docno}", type="tertiary", on_click=url.write, kwargs={"doc": each.docno})
        binding = widgets.bound("sheet", sheet, lambda new: url.write(sheet=str(new)))
        st.number_input(f"Page, of {sheets:,}", 1, sheets, width=170, **binding)
    with text:
        facts = [f"Document {shown.docno}", *shown.categories]
        st.caption(markdown(" · ".join(facts)))
        documents.show(collection, shown.docno, dict.fromkeys(collection.analyser.terms(wanted), True))


def describe(collection: Collection) -> None:
    st.header(markdown(collection.name))
    overview.counts(collection)
    lengths, zipf = st.columns(2, gap="medium")
    with lengths:
        st.subheader(f"Half the documents have at most {np.median(collection.index.lengths):.0f} terms")
        results.chart("lengths", figures.document_lengths(collection), "A histogram of document lengths")
        st.caption("A term is a stemmed word that is not a stop word. The last bar also holds all longer documents.")
    with zipf:
        st.subheader(f"{(collection.index.frequencies == 1).mean():.0%} of the terms occur only once")
        results.chart("zipf", figures.zipf(collection), "Word frequency against rank")
        st.caption("The head falls below the line where stop words have been taken out.")
    st.header("The documents")
    browse(collection)
    st.header(f"How the files were read: {counted(len(collection.warnings), 'warning')}")
    tables = overview.reading(collection)
    tables |= {"Lengths": length_counts(collection), "Frequencies": rank_frequencies(collection)}
    code = "print(collection.info())\nirgeo.figures.zipf(collection)  # also document_lengths"
    results.take_away("collections", tables, code)


def offer() -> None:
    st.caption("Each is downloaded once from its publisher, verified, and kept on the machine that runs irgeo.")
    for name, entry in catalogue().items():
        with st.container(border=True, gap="xsmall"):
            about, action = st.columns([5, 1], vertical_alignment="center")
            about.markdown(
                f"**{entry.title}.** {entry.about}: {entry.documents:,} documents, {entry.queries or 'no'} queries.  \n"
                f":small[{entry.credit}. {entry.terms}.]"
            )
            is_here = name in library.names()
            if action.button("Open" if is_here else "Download", f"get-{name}", width="stretch"):
                try:
                    if not is_here:
                        fetch(name, work.throttled(st.empty(), f"Downloading {entry.title}…"))
                    navigation.go("collections", **library.changing_to(name), shelf=None)
                except IrgeoError as error:
                    st.error(markdown(str(error)))


def receive() -> None:
    if collection := uploading.form():
        st.header("This is how your files were read")
        overview.counts(collection)
        with st.container(horizontal=True):
            for page, label in (("inspector", "Search it"), ("feedback", "See its geometry")):
                if st.button(label, type="primary"):
                    navigation.go(page, **library.changing_to(UPLOAD), shelf=None)
            if st.button("Browse it"):
                navigation.go("collections", **library.changing_to(UPLOAD), shelf=None)
        code = f"collection = {library.load_call(UPLOAD)}\ncollection.info()"
        results.take_away("upload", overview.reading(collection), code, loads=False)


st.title("Collections")
shelf = widgets.tabs("Shelf", "shelf", {"current": "This collection", "public": "Public ones", "own": "Your own files"})
if shelf == "current":
    describe(library.current())
elif shelf == "public":
    offer()
else:
    receive()
