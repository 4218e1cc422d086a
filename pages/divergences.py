import pandas as pd
import streamlit as st

from irgeo_core import figures
from irgeo_core.evaluation.measures import require_judgments
from irgeo_core.evaluation.significance import LEVEL, TESTS
from irgeo_core.figures import style
from irgeo_core.figures.divergences import contour_scene
from irgeo_core.geometry.divergences import FORMULAS
from irgeo_core.ranking.rankers.language_models import EXPONENTS, NOISE, QUERY_MODELS, RERANKED, REVERSE, measure_of
from irgeo_core.ranking.spec import Spec
from irgeo_core.studies.costs import parameter_sweep_cost
from irgeo_core.studies.divergences import FOLDS, OWNERS, PAPERS_MEASURES, measure_specs, parameter_curves
from irgeo_core.studies.idf import LENGTH, REFERENCE, idf_probe
from irgeo_core.support.errors import counted
from irgeo_ui import navigation, wide
from irgeo_ui.components import triangle
from irgeo_ui.controls import rankers, settings, widgets
from irgeo_ui.panels import reports, results
from irgeo_ui.state import library, url, work

LABELS = {name: formula.label for name, formula in FORMULAS.items()}
SIDES = {"lm_left": ("One measure", "kl"), "lm_right": ("Another measure", "arithmetic")}


def two_measures(given: rankers.Settings) -> list[Spec]:
    """Any two, and the way into the inspector with them."""
    specs = dict(zip(FORMULAS, measure_specs(given), strict=True))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        pair = [specs[widgets.choice(label, name, LABELS, own, width=230)] for name, (label, own) in SIDES.items()]
        navigation.link("inspector", "Inspect a real query under both", left=str(pair[0]), right=str(pair[1]), doc=None)
    return pair


def own_parameters(*, reverse: bool = True) -> rankers.Settings:
    with st.sidebar:
        return settings.changed([*EXPONENTS, REVERSE] if reverse else EXPONENTS, "lm_")


def query_model() -> rankers.Settings:
    """The chosen query model, with the sidebar's settings for it."""
    model = widgets.choice("Query model", "lm_query", QUERY_MODELS, width=280)
    given = dict(settings.without_feedback() if model == "mle" else rankers.shared_settings())
    with st.sidebar:
        given |= settings.changed([NOISE, RERANKED] if model == "mixture" else [RERANKED], "lm_")
    return given if model == "mle" else given | {"query": model}


def contours() -> None:
    given, query = own_parameters(reverse=False), triangle.query()
    st.header("Each measure has its own idea of what is near the query")
    pair = two_measures(given)
    drawing, formulas = st.columns([3, 2], gap="medium", vertical_alignment="center")
    with drawing:
        triangle.query_editor(contour_scene(query, pair), query)
    with formulas:
        for spec, colour, key in zip(pair, style.SERIES, ("━━ ◆", "╍╍ □"), strict=False):
            measure = measure_of(spec)
            better = "higher" if measure.formula.kind == "similarity" else "lower"
            st.html(f'<b style="color:{colour}">{key}</b> <b>{measure.label}</b>: {better} is better')
            st.latex(measure.formula.latex, width="content")
        st.caption(
            "Sums run over the query's words. $q$ is the query's model, $p$ the document's, and $d$ the document's "
            "before smoothing, which here is $p$. AGM is the arithmetic-geometric mean.\n\n"
            "Drag the query Q, or Tab to it and use the arrows. The documents on a line score alike, and the mark is "
            "the best one. From the inside out, the lines enclose the best 5, 15, 30, 50 and 75% of the triangle."
        )
    st.header("A divergence is best at the query; most means are not")
    specs = measure_specs(given)
    wide.scroll_below(820, "gallery")
    if clicked := results.clickable_chart("gallery", figures.contour_gallery(query, specs), "Every measure's contours"):
        url.write(lm_right=clicked)
        st.rerun()
    st.caption(
        "Click a triangle's dot to see that measure above. Real documents give a query's words small probabilities, "
        "and most of their mass to other words; the IDF effect shows how the measures differ there."
    )
    results.take_away(
        "contours",
        {},
        f"""
from irgeo_core.studies.divergences import measure_specs

query = {query.tolist()}
both = irgeo.figures.measure_contours(query, {list(map(str, pair))})
irgeo.figures.contour_gallery(query, measure_specs({given}))
""",
        loads=False,
    )


def idf_effect() -> None:
    given = {**own_parameters(), **settings.without_feedback(first=False)}
    probe = idf_probe(measure_specs(given))
    table = probe.table
    st.header(f"{(table['effect'] == 'yes').sum()} of the {len(table)} measures prefer a match on a rarer word")
    pair = list(map(str, two_measures(given)))
    results.chart("idf", figures.idf_curves(probe, pair), "Each measure's IDF effect")
    st.caption(
        f"A query has two words, and two documents of {LENGTH} words each contain one of them once. One word makes "
        f"up {REFERENCE:.1%} of the collection, and a match on it adds $g_0$ to the score; a match on the other adds "
        "$g$. The advantage is $(g - g_0) / (|g| + |g_0|)$. A rising curve is an IDF effect. Grey lines are the "
        "other measures."
    )
    differing = table["label"][~table["agrees"].fillna(True)]
    verdict = f"differs from the paper on {'; '.join(differing)}" if len(differing) else "bears out the paper's claims"
    st.header(f"The probe {verdict}")
    headings = {"advantage": "Advantage, 10× rarer", "effect": "IDF effect, measured", "paper": "In the paper"}
    shown = table.set_index("label").rename_axis("Measure")[list(headings)].rename(columns=headings)
    st.table(shown.style.format({headings["advantage"]: "{:.4f}"}), border="horizontal")
    if len(weak := table["label"][(table["effect"] == "yes") & (table["advantage"] < 0.01)]):
        st.caption(f"The paper asks only whether there is an effect. It is below 0.01 for: {'; '.join(weak)}.")
    results.take_away(
        "idf",
        {"Curves": probe.curves, "Effects": table},
        f"""
from irgeo_core.studies.idf import idf_probe
from irgeo_core.studies.divergences import measure_specs

probe = idf_probe(measure_specs({given}))
print(probe.table)
irgeo.figures.idf_curves(probe, {pair})
""",
        loads=False,
    )


def parameters() -> None:
    collection, given = library.current(), query_model()
    require_judgments(collection)
    spec = measure_specs(given)[0]
    curves = work.remember(
        collection,
        f"parameter curves {spec}",
        "Ranking every query…",
        lambda tell: parameter_curves(collection, spec, progress=tell),
        parameter_sweep_cost(collection, spec),
        "Sweep all queries",
    )
    summary, kl = curves.summary, curves.baseline.mean()
    for parameter in EXPONENTS:
        row, name = summary.loc[parameter.key], LABELS[OWNERS[parameter.key]]
        verdict = "not significantly different from" if row["p"] >= LEVEL else "above" if row["MAP"] > kl else "below"
        st.header(f"{name} peaks at {parameter.label[-1]} = {row['best']:g}")
        results.chart(parameter.key, figures.parameter_curve(curves, parameter.key), f"MAP against {parameter.label}")
        if pd.notna(row["MAP"]):
            st.caption(
                f"A peak is chosen with hindsight. Chosen by {FOLDS}-fold cross-validation, as in the paper, {name} is "
                f"**{verdict} KL**: MAP {row['MAP']:.4f} against {kl:.4f} (p = {row['p']:.2g}, t-test; RI "
                f"{row['RI']:+.2f}). {parameter.help}"
            )
    results.take_away(
        "parameters",
        {"MAP": curves.map, "Cross-validation": summary},
        f"""
curves = irgeo.studies.parameter_curves(collection, {str(spec)!r})
print(curves.summary)
irgeo.figures.parameter_curve(curves, "beta")  # also "gamma" and "eta"
""",
    )


def papers_table() -> None:
    collection, own = library.current(), own_parameters()
    with st.container(horizontal=True):
        given = {**query_model(), **own}
        specs = measure_specs(given)
        labels = [measure_of(spec).label for spec in specs]
        baselines = {"kl": "KL with this query model", "initial": "KL with the query's own words"}
        if "query" in given and widgets.choice("Baseline", "lm_baseline", baselines, width=280) == "initial":
            specs, labels = [measure_specs(given | {"query": "mle"})[0], *specs], ["KL without feedback", *labels]
        test = widgets.choice("Significance test", "test", {name: name for name in TESTS}, "t", width=180)
    report = reports.compared(collection, specs, "AP", test, measures=PAPERS_MEASURES)
    if not report:
        return
    means = report.means["AP"]
    better = int(((report.p_values["AP"] < LEVEL) & (means.iloc[1:] > means.iloc[0])).sum())
    beat = counted(better, "measure is", "measures are") if better else "no measure is"
    st.header(f"{labels[means.argmax()]} has the highest MAP; {beat} significantly above {labels[0]}")
    clicked = results.clickable_chart("measures", figures.ranker_bars(report, labels), "Each measure's MAP")
    if clicked:
        navigation.go("inspector", left=report.rankers[0], right=clicked, doc=None)
    lengths = pd.Series([collection.query(qid).counts.sum() for qid in collection.judged])
    st.caption(
        f"Click a bar to inspect that measure. The median query has {lengths.median():g} indexed words. Raiber and "
        "Kurland found Power best on short titles and KL on verbose queries; where topics have both, start the app "
        "with `--query-field title` or `both`. Their feedback uses 50 documents, unsmoothed for RM3, and their J "
        "takes the common words for all but short queries. They cross-validate β, γ and η, as the previous view does."
    )
    reports.show(report)
    two_measures(given)
    results.take_away(
        "table",
        {"Summary": report.summary, "Per query": report.per_query},
        f"""
report = irgeo.compare(collection, {report.rankers}, measures={list(report.measures)}, test={test!r})
print(report)
irgeo.figures.ranker_bars(report, {labels})
""",
    )


VIEWS = {
    "contours": ("Contours", contours),
    "idf": ("The IDF effect", idf_effect),
    "parameters": ("MAP against β, γ and η", parameters),
    "table": ("The paper's table", papers_table),
}
st.title("Seventeen ways to compare a query with a document")
VIEWS[widgets.tabs("View", "lm_view", {name: label for name, (label, _) in VIEWS.items()})][1]()
