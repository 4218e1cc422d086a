"""A visitor's own files. They stay in that visitor's session, and irgeo stores nothing made from them."""

from typing import Any

import streamlit as st

from irgeo_core.corpus import limits
from irgeo_core.corpus.analyser import STOP_LISTS, Analyser, stemmers
from irgeo_core.corpus.collection import Collection
from irgeo_core.corpus.files import File
from irgeo_core.corpus.intake.assembly import QUERY_FIELDS
from irgeo_core.corpus.intake.discovery import ROLES
from irgeo_core.corpus.readers.detection import FORMATS
from irgeo_core.corpus.sources.uploads import UPLOAD, load_upload, open_upload
from irgeo_core.support.escaping import markdown
from irgeo_ui.state import library, marks, url

_COLUMNS = (
    {"id": "Document id", "title": "Title", "text": "Text", "category": "Category", "record": "XML record tag"},
    {
        "query_id": "Query id",
        "query": "Query text",
        "judged_query": "Judged query",
        "judged_document": "Judged document",
    },
    {"grade": "Grade", "run_query": "Run's query", "run_document": "Run's document", "score": "Score", "rank": "Rank"},
)
_DEFAULTS = {"stemmer": "english", "stopwords": "auto", "query_field": "auto"}
_MOST_MENUS = 12


def _forget() -> None:
    for key in (UPLOAD, "upload_contents", "upload_files", "upload_made_from", "work_owner", "work_slots"):
        st.session_state.pop(key, None)
    marks.forget(UPLOAD)
    if st.query_params.get("collection") == UPLOAD:
        url.write(**library.changing_to(library.names()[0]))


def _receive(key: str) -> None:
    """Streamlit empties its uploader on leaving the page, so the files are kept apart."""
    _forget()
    contents: dict[str, bytes] = {}
    for number, file in enumerate(st.session_state[key]):
        contents[f"{number}/{file.name}" if file.name in contents else file.name] = file.getvalue()
    st.session_state["upload_contents"] = contents


def _start_over() -> None:
    _forget()
    st.session_state["upload_round"] = st.session_state.get("upload_round", 0) + 1


def _kept(name: str) -> dict[str, Any]:
    return {"key": f"upload-{st.session_state.get('upload_round', 0)}-{name}", "persist_state": "session"}


def _hidden(name: str) -> dict[str, Any]:
    """For a control whose label only screen readers need."""
    return _kept(name) | {"label_visibility": "collapsed"}


def _options() -> dict[str, Any]:
    with st.container(horizontal=True):
        languages = ["english", *(name for name in stemmers() if name != "english")]
        options: dict[str, Any] = {
            "stemmer": st.selectbox("Stemmer", languages, **_kept("stemmer")),
            "stopwords": st.selectbox("Stop words", STOP_LISTS, **_kept("stopwords")),
            "query_field": st.selectbox("Topics' field", QUERY_FIELDS, **_kept("field")),
            "encoding": st.text_input("Encoding", placeholder="Guess", **_kept("encoding")).strip() or None,
            "split": st.text_input("Split", placeholder="test", **_kept("split")).strip() or None,
        }
    own = st.text_input("Your own stop words instead", placeholder="Paste a list", **_kept("own-stopwords"))
    options["exclude_self"] = st.checkbox("A query that is itself a document never ranks itself", **_kept("self"))
    st.caption("Columns or tags, by name or by number from 1. Join several with +, as in abstract+keywords:")
    typed: dict[str, str] = {}
    for row in _COLUMNS:
        with st.container(horizontal=True):
            typed |= {role: st.text_input(label, placeholder="Guess", **_kept(role)) for role, label in row.items()}
    options["columns"] = {role: name.strip() for role, name in typed.items() if name.strip()}
    return options | ({"stopwords": own.split()} if own.strip() else {})


def _files(encoding: str | None) -> list[File]:
    if st.session_state.get("upload_files", [0])[0] != encoding:
        st.session_state["upload_files"] = [encoding, open_upload(st.session_state["upload_contents"], encoding)]
    files: list[File] = st.session_state["upload_files"][1]
    return files


def _file_choices(files: list[File]) -> dict[str, dict[str, str]]:
    """The roles and formats that the visitor chose. A few files get menus of their own, and many get patterns."""
    st.caption("What each file holds, and its format:")
    chosen: dict[str, dict[str, str]] = {"roles": {}, "formats": {}}
    is_few = len(files) <= _MOST_MENUS
    for number in range(len(files) if is_few else 3):
        name, role, kind = st.columns([2, 1, 1], vertical_alignment="center")
        label = f"file {number + 1}"
        if is_few:
            name.markdown(markdown(pattern := files[number].name))
        else:
            example = "A file's name, or a pattern like notes/*.md"
            pattern = name.text_input(f"Name of {label}", placeholder=example, **_hidden(f"name-{number}")).strip()
        menus = {
            "roles": role.selectbox(
                f"Role of {label}", ROLES, None, placeholder="Guess the role", **_hidden(f"role-{number}")
            ),
            "formats": kind.selectbox(
                f"Format of {label}", FORMATS, None, placeholder="Guess the format", **_hidden(f"format-{number}")
            ),
        }
        for key, choice in menus.items():
            if pattern and choice:
                chosen[key][pattern] = choice
    return chosen


def _read(files: list[File], options: dict[str, Any]) -> Collection:
    notes: list[str] = []
    analyser = Analyser.named(options["stemmer"], options["stopwords"], notes)
    more = {key: options[key] for key in ("formats", "split", "exclude_self")}
    return load_upload(
        files, options["roles"], analyser, options["query_field"], options["columns"], notes=notes, **more
    )


def form() -> Collection | None:
    """The uploader and its options, and the collection that they give."""
    key = _kept("files")["key"]
    st.file_uploader(
        "Documents, and any queries, judgments and runs",
        accept_multiple_files=True,
        key=key,
        on_change=_receive,
        args=(key,),
    )
    st.caption(
        "Tables, JSON, XML, exports of references (RIS, BibTeX, PubMed, Scopus, Web of Science), TREC or SMART files, "
        "or text, HTML, PDF and Word files, loose or in a zip or tar.gz, up to "
        f"{limits.UPLOAD_BYTES // limits.MEGABYTE} MB in all. One file of documents is enough. Only you can see "
        f"them. {library.upload_life()} The server holds it in memory, and may do so after the tab is closed, unless "
        "you have it forgotten. A large file passes through a temporary file on the server's disk as it arrives."
    )
    if not st.session_state.get("upload_contents"):
        return None
    st.button("Forget these files", on_click=_start_over)
    with st.expander("How to read them: language, columns, encoding, roles and formats"):
        options = _options()
        role_menus = st.container()
    files = _files(options["encoding"])
    with role_menus:
        options |= _file_choices(files)
    if st.session_state.get("upload_made_from") != options or UPLOAD not in st.session_state:
        with st.spinner("Reading your files…"):
            read = _read(files, options)
        changed = "".join(
            f", {key}={value!r}" for key, value in options.items() if value and value != _DEFAULTS.get(key)
        )
        st.session_state.update({UPLOAD: read, "upload_made_from": options, "upload_options": changed})
    collection: Collection = st.session_state[UPLOAD]
    return collection
