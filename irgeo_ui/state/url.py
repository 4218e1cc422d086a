"""The URL is the app's only memory of settings, so every view is a link.

A control reads its value from the URL on every run and writes it back when it changes. A value
that is absent means the default; one that is bad falls back to it, with a notice.
"""

from collections.abc import Callable, Sequence
from typing import TypeVar

import streamlit as st

from irgeo_core.support.escaping import shorten

T = TypeVar("T")
Written = str | Sequence[str] | None


def notify(notice: str) -> None:
    """Show a sentence once, at the top of the page."""
    st.session_state.setdefault("notices", []).append(notice)


def _refuse(name: str, written: str) -> None:
    notify(f"The link's {name} = “{shorten(written, 60)}” does not work here, so the default is shown.")
    del st.query_params[name]


def take_notices() -> list[str]:
    return list(st.session_state.pop("notices", []))


def read(name: str, default: T, parse: Callable[[str], T]) -> T:
    """`parse` raises ValueError or LookupError for a bad value."""
    if name in st.query_params:
        try:
            return parse(st.query_params[name])
        except (ValueError, LookupError):
            _refuse(name, st.query_params[name])
    return default


def read_all(name: str, default: Sequence[T], parse: Callable[[str], T]) -> list[T]:
    """A repeated parameter. One empty value stands for the empty list."""
    written = st.query_params.get_all(name)
    try:
        return list(dict.fromkeys(parse(each) for each in written if each)) if written else list(default)
    except (ValueError, LookupError):
        _refuse(name, " ".join(written))
        return list(default)


def one_of(options: Sequence[str]) -> Callable[[str], str]:
    return lambda written: options[options.index(written)]


def state(**changes: Written) -> dict[str, list[str]]:
    """The current parameters with `changes`, where None removes one. The collection is always named."""
    current = {name: st.query_params.get_all(name) for name in st.query_params}
    merged = {"collection": st.session_state.get("collection_name"), **current, **changes}
    return {
        name: [value] if isinstance(value, str) else list(value) or [""]
        for name, value in merged.items()
        if value is not None
    }


def write(**changes: Written) -> None:
    st.query_params.from_dict(state(**changes))
