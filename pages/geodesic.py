import numpy as np
import pandas as pd
import streamlit as st

from irgeo_core import alpha_sweep, alpha_sweep_all, feedback_geometry, figures, views
from irgeo_core.corpus.collection import Collection
from irgeo_core.evaluation.measures import require_judgments
from irgeo_core.evaluation.significance import LEVEL
from irgeo_core.experiments.costs import typical_query
from irgeo_core.figures.animations import geodesic_film
from irgeo_core.ranking.costs import Cost
from irgeo_core.ranking.spec import Parameter, Spec, show
from irgeo_core.studies.costs import alpha_sweep_all_cost, alpha_sweep_cost, retrievals_cost
from irgeo_core.studies.terrains.all_queries import ACROSS, UP
from irgeo_core.studies.terrains.ground import THIRDS
from irgeo_core.views.fields import State
from irgeo_core.views.mapping import Geodesic, Terrains
from irgeo_ui import navigation
from irgeo_ui.components import view as component
from irgeo_ui.controls import queries, rankers, widgets
from irgeo_ui.panels import query_views, results
from irgeo_ui.state import library, url, work

ALPHAS = np.arange(21) / 20
POSITION = Parameter(
    "alpha", "Position α, from the arithmetic mean (0) to the geometric mean (1)", 0.5,
    "The share of the way along the geodesic, the shortest path on the sphere.",
    bounds=(0, 1), steps=tuple(ALPHAS.tolist()),
)  # fmt: skip


def at(alpha: float, spec: Spec) -> str:
    return str(rankers.with_settings(f"grm+:alpha={show(alpha)}", dict(spec.given)))


def terrain_tables(view: Geodesic, state: State) -> dict[str, pd.DataFrame]:
    table = view.table(state)
    return {} if table.empty else {"Terrain": table, "Landmarks": view.terrain(state["third"]).landmarks}


def all_terrains(collection: Collection, spec: Spec) -> Terrains:
    with top:
        third = widgets.tabs("The third point", "towards", {name: f"Towards {words}" for name, words in THIRDS.items()})
    cost = retrievals_cost(collection, typical_query(collection), spec, len(ACROSS) * len(UP)) + Cost(2e-3)
    view = work.remember(
        collection,
        f"terrains {spec} {third}",
        "Mapping every query…",
        lambda tell: views.terrains(collection, spec, third=third, progress=tell),
        cost * len(collection.judged),
        "Map all queries",
    )
    if opened := component.show("terrains", view, component.read(view.fields) | {"chosen": ""}):
        url.write(**queries.changing_to(opened["chosen"]), scope=None, chosen=None)
        st.rerun()
    return view


def one_query(collection: Collection, spec: Spec) -> None:
    with top:
        query = queries.pick(collection, "collapsed")
    view, state = query_views.terrain(collection, query, spec)
    query_views.save_button(collection, query, spec, geodesic=state)

    st.header("The geodesic from AM to GM is one line across the terrain")
    alpha = widgets.setting(POSITION)
    alphas = np.union1d(ALPHAS, alpha)
    sweep = work.remember(
        collection,
        f"alpha sweep {work.name_of(query)} {spec} {alphas.tolist()}",
        "Walking along the geodesic…",
        lambda _: alpha_sweep(collection, query, spec, alphas),
        alpha_sweep_cost(collection, query, spec, len(alphas)),
    )
    here = sweep.table.loc[alpha]
    central, useful = st.columns(2, gap="medium")
    with central:
        st.header(f"The most central point is α = {sweep.exact_alpha:.2f}")
        results.chart("phi", figures.sweep_frechet(sweep, alpha), "The Fréchet function along the geodesic")
        st.caption(
            f"Φ is the mean squared Fisher distance to the feedback documents: **{here['phi']:.4f}** at α = {alpha:g}. "
            f"The exact Fréchet mean, which may lie off the path, has {sweep.frechet_phi:.4f}."
        )
    with useful:
        if query.qid in collection.qrels:
            change = here["AP"] - sweep.baseline_ap
            effect = "changes little" if abs(change) < 0.005 else "helps" if change > 0 else "hurts"
            st.header(f"Feedback {effect} at α = {alpha:g}")
            results.chart("ap", figures.sweep_ap(sweep, alpha), "Average precision along the geodesic")
            st.caption(
                f"Average precision (AP) is 1 when all relevant documents come first. It is **{here['AP']:.3f}** "
                f"here, and {sweep.baseline_ap:.3f} without feedback."
            )
        else:
            queries.say_unjudged()

    st.header("The geometric mean turns down words that few documents share")
    if not set(sweep.term_weights) - set(sweep.query_words):
        st.info("Feedback adds no words. Lower the original query's weight, or allow more expansion terms.")
    elif widgets.tabs("How to show it", "walk", {"curves": "Each word's weight", "film": "Play the walk"}) == "curves":
        results.chart("terms", figures.sweep_terms(sweep, alpha), "The added words' weights along the geodesic")
    else:
        film = geodesic_film(feedback_geometry(collection, query, spec), sweep, alpha)
        results.chart("walk", film, "The centre walking among the feedback documents, and the words that it adds")
        st.caption(
            "The large dot is the centre, among the feedback documents; numbers are their ranks. The bars are the "
            "heaviest words that it adds to the query, and the small squares mark where they began."
        )
    navigation.link("inspector", f"See the ranking at α = {alpha:g}", left="ql", right=at(alpha, spec), doc=None)
    results.take_away(
        "geodesic",
        {**terrain_tables(view, state), "Sweep": sweep.table, "Term weights": sweep.term_weights},
        f"""
view = {view.python(state)}  # show it in a notebook, or view.save("terrain.html")
alphas = {sweep.table.index.tolist()}
sweep = irgeo.alpha_sweep(collection, {queries.as_python(query)}, {str(spec)!r}, alphas)
print(sweep.table)
irgeo.figures.sweep_frechet(sweep, {alpha})  # also sweep_ap and sweep_terms
""",
    )


def all_queries(collection: Collection, spec: Spec) -> None:
    require_judgments(collection)
    view = all_terrains(collection, spec)
    sweep = work.remember(
        collection,
        f"alpha sweep {spec}",
        "Sweeping every query…",
        lambda tell: alpha_sweep_all(collection, spec, progress=tell),
        alpha_sweep_all_cost(collection, spec),
        "Sweep all queries",
    )
    start, end, p = sweep.map.iloc[0], sweep.map.iloc[-1], sweep.p_value
    if p >= LEVEL:
        st.header("Neither mean retrieves significantly better on this collection")
    else:
        st.header(f"The {'geometric' if end > start else 'arithmetic'} mean retrieves better on this collection")
    st.markdown(
        f"Mean average precision (MAP) is **{start:.4f}** at the arithmetic mean and **{end:.4f}** at the geometric "
        f"mean (p = {p:.2g}, randomisation test), and {sweep.queries['baseline'].mean():.4f} without feedback. "
        "Seo and Croft found the geometric end better, on news and web pages."
    )
    results.chart("map", figures.sweep_map(sweep), "Mean average precision along the geodesic")

    curves, positions = st.columns(2, gap="medium")
    with curves:
        st.header("What each query gains or loses")
        clicked = results.clickable_chart("curves", figures.sweep_queries(sweep), "Each query along the geodesic")
        st.caption("Each line is one query's average precision. Click a line's end to inspect the query.")
    with positions:
        st.header("Where the centre lies")
        figure = figures.sweep_positions(sweep)
        clicked = results.clickable_chart("positions", figure, "Each query's most central α") or clicked
        st.caption(
            "Seo and Croft's figure 4: each query's most central α. Theirs were 0.5 or more for all but three "
            f"queries; here {(sweep.queries['grid_alpha'] >= 0.5).sum()} of {len(sweep.queries)} are. "
            f"The geometric mean is nearer than the arithmetic for {sweep.queries['selects_geometric'].mean():.0%}."
        )
    if clicked:
        navigation.inspect(clicked, at(0, spec), at(1, spec))
    results.take_away(
        "geodesic-all",
        {"Terrains": view.table(), "MAP": sweep.map.to_frame(), "AP": sweep.ap, "Queries": sweep.queries},
        f"""
view = {view.python()}  # show it in a notebook, or view.save("terrains.html")
sweep = irgeo.alpha_sweep_all(collection, {str(spec)!r})
print(sweep.map)
irgeo.figures.sweep_map(sweep)  # also sweep_queries and sweep_positions
""",
    )


top = st.container(key="above-view", gap="xsmall")
feedback = rankers.with_settings("feedback", rankers.shared_settings())
with top, st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"):
    st.title("From the arithmetic to the geometric mean", width="content")
    scope = widgets.tabs("Queries to map", "scope", {"one": "One query", "all": "All judged queries"})
(one_query if scope == "one" else all_queries)(library.current(), feedback)
