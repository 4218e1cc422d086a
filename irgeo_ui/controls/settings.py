"""Controls for some of one ranker's keys."""

from collections.abc import Iterable
from dataclasses import replace

import streamlit as st

from irgeo_core.ranking.rankers.external import FIRST
from irgeo_core.ranking.registry import METHODS
from irgeo_core.ranking.scoring.smoothing import SMOOTHING_PARAMETERS
from irgeo_core.ranking.spec import Parameter, Value
from irgeo_ui.controls import widgets
from irgeo_ui.state import url


def changed(parameters: Iterable[Parameter], prefix: str = "") -> dict[str, Value]:
    """A control for each, in the URL as `prefix` and its key. Returns those that are not at their defaults."""
    values = {each: widgets.setting(replace(each, key=prefix + each.key)) for each in parameters}
    return {each.key: value for each, value in values.items() if value != each.default}


def without_feedback(*, first: bool = True) -> dict[str, Value]:
    """The sidebar's shared settings, for a view that has no feedback: the smoothing, and perhaps the first stage."""
    now = {each.key: url.read(each.key, each.default, each.parse) for each in SMOOTHING_PARAMETERS}
    used = filter(METHODS["ql"].spec(now, strict=False).uses, SMOOTHING_PARAMETERS)
    with st.sidebar:
        return changed([*used, FIRST] if first else used)
