"""Controls for rankers, made from the registry."""

from collections.abc import Mapping, Sequence
from functools import partial

import streamlit as st

from irgeo_core.embeddings.models import find_model
from irgeo_core.ranking.rankers.feedback import FEEDBACK_PARAMETERS
from irgeo_core.ranking.rankers.fusion.keys import models_in
from irgeo_core.ranking.registry import METHODS, parse_spec
from irgeo_core.ranking.spec import Spec, Value, show
from irgeo_core.support.errors import IrgeoError
from irgeo_core.support.escaping import markdown
from irgeo_ui.controls import widgets
from irgeo_ui.state import library, url

Settings = Mapping[str, Value]
_IN_SIGHT = ("mu", "docs", "terms", "weight", "weighting")


def shared_settings() -> Settings:
    """The sidebar's settings, where they are not the defaults. They reach every ranker that has their keys."""
    known = {parameter.key: parameter for parameter in FEEDBACK_PARAMETERS}
    now = {key: url.read(key, parameter.default, parameter.parse) for key, parameter in known.items()}
    spec = METHODS["feedback"].spec(now, strict=False)
    main, more = st.sidebar.container(), st.sidebar.expander("More settings", type="compact")
    for key, parameter in known.items():
        if spec.uses(parameter):
            with main if key in _IN_SIGHT else more:
                widgets.setting(parameter)
    return {key: value for key, value in spec.given if value != known[key].default}


def with_settings(spec: str | Spec, shared: Settings) -> Spec:
    """`spec`, with the shared settings where it has none of its own."""
    own = parse_spec(spec)
    return own.method.spec({**shared, **dict(own.given)}, strict=False)


def _offers() -> dict[str, str]:
    """Specs and their labels: the registry's rankers, and each of the collection's runs."""
    runs = {f"run:name={run}": f"The run {run}" for run in st.session_state.get("run_names", [])}
    return {name: method.label for name, method in METHODS.items() if name != "run"} | runs


def _change(name: str, own: Spec, key: str, value: Value) -> None:
    url.write(**{name: str(own.method.spec({**dict(own.given), key: value}, strict=False))})


def _own_defaults(spec: Spec) -> str:
    """Says where a ranker does not use what the untouched sidebar shows."""
    sidebar = {parameter.key: parameter.default for parameter in FEEDBACK_PARAMETERS if parameter.key in _IN_SIGHT}
    own = [
        f"`{each.key}={show(each.default)}`"
        for each in filter(spec.uses, spec.method.parameters)
        if each.key not in dict(spec.given) and each.default != sidebar.get(each.key, each.default)
    ]
    return f" Its own defaults hold until you change them: {', '.join(own)}." if own else ""


def _warn_of_embeddings(specs: Sequence[Spec]) -> None:
    """Such as that the text is not in the encoder's language."""
    for name in dict.fromkeys(name for spec in specs for name in models_in(spec)):
        for note in find_model(name).on(library.current()).notes:
            st.warning(markdown(note))


def picker(label: str, name: str, default: str, shared: Settings) -> Spec:
    """A menu of rankers, and each one's own settings."""
    own = url.read(name, parse_spec(default), parse_spec)
    spec = with_settings(own, shared)
    chosen = str(spec) if spec.method.name == "run" else spec.method.name
    offers = _offers()
    offers.setdefault(chosen, spec.method.label)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.selectbox(
            label,
            list(offers),
            format_func=offers.__getitem__,
            **widgets.bound(name, chosen, lambda new: url.write(**{name: new})),
        )
        box = st.popover("Settings", disabled=not spec.method.parameters, key=f"settings-{name}", on_change="rerun")
    if box.open:
        with box:
            st.caption("For this side alone. What you set here overrides the sidebar.")
            for parameter in filter(spec.uses, spec.method.parameters):
                key = parameter.key
                widgets.parameter_widget(parameter, spec[key], f"{name}-{key}", partial(_change, name, own, key))
            st.button("Follow the sidebar", key=f"reset-{name}", on_click=url.write, kwargs={name: spec.method.name})
    st.caption(f"`{spec}` {markdown(spec.method.summary)}{_own_defaults(spec)}")
    _warn_of_embeddings([spec])
    return spec


def several(name: str, default: Sequence[str], offers: Sequence[str], shared: Settings) -> list[Spec]:
    """Any number of specs, chosen or typed."""

    def keep(written: list[str]) -> None:
        try:
            url.write(**{name: [str(parse_spec(each)) for each in written]})
        except IrgeoError as error:
            url.notify(str(error))

    chosen = url.read_all(name, default, lambda written: str(parse_spec(written)))
    st.multiselect(
        "Rankers. The first is the baseline; you can type one, like rm3:docs=20",
        list(dict.fromkeys([*_offers(), *offers, *chosen])),
        accept_new_options=True,
        select_all=False,
        **widgets.bound(name, chosen, keep),
    )
    specs = list(dict.fromkeys(with_settings(spec, shared) for spec in chosen))
    _warn_of_embeddings(specs)
    return specs
