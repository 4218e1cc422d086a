"""Controls whose values live in the URL."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import streamlit as st

from irgeo_core.ranking.spec import Parameter, Value, show
from irgeo_ui.state import url


def bound(name: str, value: Any, on_change: Callable[[Any], None]) -> dict[str, Any]:
    """A widget's arguments, so that it shows `value` and hands a new one to `on_change`."""
    key = f"control-{name}"
    st.session_state[key] = value
    return {"key": key, "on_change": lambda: on_change(st.session_state[key])}


def _in_url(name: str, value: Any, default: Any, spell: Callable[[Any], url.Written] = str) -> dict[str, Any]:
    return bound(name, value, lambda new: url.write(**{name: None if new == default else spell(new)}))


def _one(widget: Any, label: str, name: str, options: Mapping[str, str], default: str, **more: Any) -> str:
    values = list(options)
    default = default or values[0]
    value = url.read(name, default, url.one_of(values))
    widget(label, values, format_func=options.get, **_in_url(name, value, default), **more)
    return value


def choice(
    label: str,
    name: str,
    options: Mapping[str, str],
    default: str = "",
    *,
    changing: bool = False,
    **more: Any,
) -> str:
    """A menu of `options`, which map values to labels.

    Where other controls decide the options, `changing` lets a lost choice go without a notice.
    """
    if changing and st.query_params.get(name) not in (None, *options):
        del st.query_params[name]
    return _one(st.selectbox, label, name, options, default, **more)


def tabs(label: str, name: str, options: Mapping[str, str]) -> str:
    """A row of buttons that speak for themselves, so the label is for screen readers."""
    return _one(st.segmented_control, label, name, options, "", required=True, label_visibility="collapsed")


def several(label: str, name: str, options: Mapping[str, str], default: Sequence[str]) -> list[str]:
    """Any of `options`, in their order."""
    chosen = url.read_all(name, default, url.one_of(list(options)))
    binding = _in_url(name, chosen, list(default), list)
    st.pills(label, list(options), selection_mode="multi", format_func=options.__getitem__, **binding)
    return [value for value in options if value in chosen]


def switch(label: str, name: str, default: bool) -> bool:
    value = url.read(name, default, {"true": True, "false": False}.__getitem__)
    st.toggle(label, **_in_url(name, value, default, lambda new: str(new).lower()))
    return value


def words(label: str, name: str, clears: Sequence[str] = (), **more: Any) -> str:
    """Free text. `clears` names the parameters that other words make pointless."""
    value = url.read(name, "", str)
    st.text_input(
        label, **bound(name, value, lambda new: url.write(**dict.fromkeys(clears), **{name: new or None})), **more
    )
    return value.strip()


def parameter_widget(parameter: Parameter, value: Value, name: str, on_change: Callable[[Value], None]) -> None:
    """The control that a registry entry describes. A number from a link joins the steps on offer."""
    numbers = sorted({*parameter.steps, *([] if isinstance(value, str) else [value])})
    runs = st.session_state.get("run_names", []) if parameter.takes_run else []
    options = list(dict.fromkeys([*parameter.words, *runs, *map(show, numbers), show(value)]))
    binding = bound(name, show(value), lambda new: on_change(parameter.parse(new)))
    if numbers:
        st.select_slider(parameter.label, options, help=parameter.help, **binding)
    elif len(options) <= 2 and not parameter.takes_run:
        st.segmented_control(parameter.label, options, required=True, help=parameter.help, **binding)
    else:
        st.selectbox(parameter.label, options, help=parameter.help, **binding)


def setting(parameter: Parameter) -> Any:
    """A control for `parameter`, kept in the URL under its key."""
    name, default = parameter.key, parameter.default
    value = url.read(name, default, parameter.parse)
    parameter_widget(parameter, value, name, lambda new: url.write(**{name: None if new == default else show(new)}))
    return value
