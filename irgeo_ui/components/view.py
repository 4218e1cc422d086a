"""A view of `irgeo_core.views` on a page. Its state lives in the URL."""

from collections.abc import Callable, Hashable, Mapping
from typing import Any

import streamlit as st

from irgeo_core.support.errors import IrgeoError
from irgeo_core.views.fields import Field, State, checked_state
from irgeo_core.views.scripts import es_module
from irgeo_core.views.view import View, plain
from irgeo_ui.state import url

_PARAMETERS = {"alpha": "position", "weights": "weigh", "order": "sort"}
"""The fields whose own names mean something else on another page, to which every parameter is carried."""


def read(fields: Mapping[str, Field]) -> State:
    """The state that the URL gives."""
    return {
        name: (url.read_all if field.many else url.read)(_PARAMETERS.get(name, name), field.default, field.parse)
        for name, field in fields.items()
    }


def write(fields: Mapping[str, Field], changes: State) -> None:
    written = {
        _PARAMETERS.get(name, name): None if value == fields[name].default else fields[name].written(value)
        for name, value in changes.items()
    }
    if written:
        url.write(**written)


def _mount(name: str, view: View, message: dict[str, Any], hear: Callable[[], None] | None = None) -> Any:
    mount = st.components.v2.component(
        f"irgeo_{view.module.removesuffix('.js').replace('/', '_')}",
        html="<div class='irgeo-view'></div>\n",
        js=es_module(view.module, "inStreamlit"),
    )
    return mount(key=name, data=view.payload | message, on_report_change=hear or (lambda: None))


def show(
    name: str,
    view: View,
    state: State,
    answer: Callable[[Hashable], Any] | None = None,
    keep: Callable[[State], None] | None = None,
) -> State | None:
    """Draws `view` in `state`. Returns the view's state if it has just asked for something to be opened.

    `answer` stands for `view.answer` where that is slow work, and `keep` for writing a change to the URL.
    The view is shared by all visitors, so its own `state` is never used.
    """

    def reported() -> State | None:
        report = st.session_state.get(name, {}).get("report")
        try:
            # A report can come late, from a view of the last query.
            is_current = report and report["key"] == view.payload["key"]
            return checked_state(view.fields, report["state"]) if is_current else None
        except (IrgeoError, LookupError, TypeError, AttributeError):
            return None

    def hear() -> None:
        if (new := reported()) is not None:
            st.session_state[f"{name}-serial"] = st.session_state[name]["report"].get("serial", 0)
            changes = {field: value for field, value in new.items() if plain(value) != plain(state[field])}
            keep(changes) if keep else write(view.fields, changes)

    place = st.container()  # so that a progress bar comes below the picture, and does not push it down
    answers = [(answer or view.answer)(question) for question in view.questions(state)]
    with place:
        message = {"state": plain(state), "answers": answers, "serial": st.session_state.get(f"{name}-serial", 0)}
        report = _mount(name, view, message, hear).get("report")
    return reported() if report and report.get("action") == "open" else None


def show_alone(name: str, view: View) -> None:
    """Draws `view` as a file does. It can be touched, but the server hears nothing and the URL keeps nothing."""
    reply = view.reply(view.state, whole=True)
    _mount(name, view, reply | {"key": f"{view.payload['key']} {reply['state']}", "isAlone": True})
