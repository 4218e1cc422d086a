"""The explorer and the terrain of one query, each made once for all visitors, and the file that holds both."""

from collections.abc import Hashable
from typing import Any

import streamlit as st

from irgeo_core import views
from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.ranking.spec import Spec
from irgeo_core.studies.costs import geometry_cost, retrievals_cost
from irgeo_core.studies.meaning import dense_ranker
from irgeo_core.support.errors import IrgeoError
from irgeo_core.views import meaning
from irgeo_core.views.exploring import GROUPS, MOST, Explorer, explorer_fields
from irgeo_core.views.exporting import query_page
from irgeo_core.views.fields import State
from irgeo_core.views.mapping import Geodesic
from irgeo_ui.components import view as component
from irgeo_ui.state import Waiting, work

_RETRIEVALS = {"explorer": 30, "terrain": 635}


def _obstacle_to_encoding(collection: Collection, model: str) -> str:
    """Encodes the documents, unless that waits for a click or cannot be done: then it says why."""
    try:
        work.prepared(dense_ranker(collection, model))
    except Waiting:
        return "The documents have no embeddings yet. The button above makes them."
    except IrgeoError as error:
        return str(error)
    return ""


def explorer(collection: Collection, query: Query, spec: Spec) -> tuple[Explorer, State]:
    fields = explorer_fields(spec["mean"])
    state = component.read(fields)
    if "view" not in st.query_params and any(name in st.query_params for name in ("left_words", "right_words", "zoom")):
        # Such a link was made when the exact picture came first.
        component.write(fields, {"view": "exact"})
        state["view"] = "exact"
    corners = {name: state[name] for name in GROUPS}
    bounded = spec.method.spec(dict(spec.given) | {key: min(spec[key], most) for key, most in MOST.items()})
    task = f"explorer {work.name_of(query)} {spec} {corners}"
    cost = geometry_cost(collection, query, bounded)
    view = work.remember(
        collection, task, "Finding the means…", lambda _: views.explorer(collection, query, spec, **corners), cost
    )

    obstacle = _obstacle_to_encoding(collection, state["model"]) if state["view"] == "meaning" else ""

    def answer(question: Hashable) -> Any:
        if isinstance(question, str):
            if obstacle:
                return meaning.absent(question, obstacle)
            return work.remember(collection, f"{task} {question}", "Encoding…", lambda _: view.answer(question))
        needed = retrievals_cost(collection, query, bounded, _RETRIEVALS["explorer"])
        return work.remember(collection, f"{task} {question}", "Retrieving…", lambda _: view.answer(question), needed)

    component.show("explorer", view, state, answer)
    return view, state


def terrain(collection: Collection, query: Query, spec: Spec) -> tuple[Geodesic, State]:
    task, cost = f"terrain {work.name_of(query)} {spec}", geometry_cost(collection, query, spec)
    view = work.remember(collection, task, "Ranking…", lambda _: views.geodesic(collection, query, spec), cost)
    state = component.read(view.fields)

    def answer(third: Hashable) -> Any:
        needed = cost + retrievals_cost(collection, query, spec, _RETRIEVALS["terrain"])
        label = "Retrieving from every point of the map…"
        return work.remember(
            collection, f"{task} {third}", label, lambda tell: view.answer(third, tell), needed, "Draw the terrain"
        )

    component.show("terrain", view, state, answer)
    if any(name in st.query_params for name in ("out", "weigh", "alike")):
        st.caption("This page weighs the documents as the sidebar says. The explorer's changes wait there for you.")
    return view, state


def save_button(collection: Collection, query: Query, spec: Spec, **states: State) -> None:
    """The file has three terrains. Where they are slow to make, it says so and waits like any slow work."""
    label, cost = "Save this query as one HTML file", geometry_cost(collection, query, spec) * 4
    cost += retrievals_cost(collection, query, spec, _RETRIEVALS["terrain"]) * 3

    def page() -> str:
        return query_page(collection, query, spec, states)

    options: dict[str, Any] = {"file_name": "irgeo-query.html", "mime": "text/html", "icon": ":material/download:"}
    if not cost.exceeds(work.UNASKED):
        st.download_button(label, page, on_click="ignore", **options)
    elif st.toggle(label):
        task = f"file {work.name_of(query)} {spec} {states}"
        html = work.remember(collection, task, "Writing the file…", lambda _: page(), cost, "Write the file")
        st.download_button("Download it", html, on_click="ignore", **options)
