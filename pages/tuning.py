from typing import Any

import streamlit as st

from irgeo_core import figures
from irgeo_core.evaluation.measures import MEASURES, mean_name, require_judgments
from irgeo_core.evaluation.significance import LEVEL
from irgeo_core.evaluation.splits import split_queries
from irgeo_core.experiments.grids import parse_grid
from irgeo_core.ranking.spec import Parameter, Spec, show
from irgeo_core.support.errors import IrgeoError
from irgeo_ui import navigation
from irgeo_ui.controls import rankers, widgets
from irgeo_ui.panels import reports, results
from irgeo_ui.state import library

PROTOCOLS: dict[str, tuple[str, dict[str, Any]]] = {
    "folds": ("Ten-fold cross-validation", {}),
    "half": ("Train on the first half", {"train": 0.5}),
    "thirds": ("Train on the first two thirds", {"train": 0.667}),
}
FAVOURITES = ("weight", "docs", "k1", "b", "size", "mu")
NOT_TUNED = ("seed", "first", "name")


def values_of(spec: Spec, parameter: Parameter) -> list[str]:
    """At first, every other step of a long scale."""
    steps = list(map(show, parameter.steps))
    options = {value: value for value in (*parameter.words, *steps)}
    usual = (steps[::2] if len(steps) > 8 else steps) or list(options)
    values = widgets.several(parameter.label, f"{spec.method.name}.{parameter.key}", options, usual)
    if len(values) < 2:
        raise IrgeoError(f"Choose two or more values of “{parameter.label}”, under “Values to try”.")
    return values


st.title("Tuning on some queries, measuring on others")
collection = library.current()
require_judgments(collection)
spec = rankers.picker("Ranker", "tuned", "rm3", rankers.shared_settings())
tunable = {each.key: each for each in spec.method.parameters if spec.uses(each) and each.key not in NOT_TUNED}
if not tunable:
    raise IrgeoError(f"{spec.method.label} has nothing to tune. Choose another ranker.")
labels = {key: tunable[key].label for key in (*FAVOURITES, *tunable) if key in tunable}
with st.container(horizontal=True):
    across = widgets.choice("Parameter", "across", labels, changing=True)
    others = {key: label for key, label in labels.items() if key != across} | {"none": "None"}
    upright = widgets.choice("Second parameter", "upright", others, changing=True)
    whose = "Raiber and Kurland cross-validate in ten folds; Seo and Croft train on the earlier topics."
    protocol = widgets.choice("Protocol", "protocol", {key: name for key, (name, _) in PROTOCOLS.items()}, help=whose)
    measure = widgets.choice("Measure", "measure", {name: name for name in MEASURES}, width=120)
keys, arguments = [key for key in (across, upright) if key in tunable], PROTOCOLS[protocol][1]
with st.expander("Values to try"):
    grid = parse_grid(spec, {key: values_of(spec, tunable[key]) for key in keys})
report = reports.tuned(collection, spec, grid, split_queries(collection.judged, **arguments), measure)

if report:
    tuning, name = report.tunings[str(grid)], mean_name(measure)
    means, (before, after) = tuning.surface[name], report.means[measure]
    st.header(f"{name} runs from {means.min():.3f} to {means.max():.3f}, and is highest at `{tuning.best}`")
    results.chart("surface", figures.tuning_surface(tuning, keys), f"{name} against the parameters")
    st.caption(
        f"Means over {'the training' if arguments else 'all judged'} queries. The highest was chosen by looking at "
        "them, so it flatters the ranker. The figure to report is the held-out one, below."
    )

    verdict = "a significant change" if report.p_values[measure].iloc[0] < LEVEL else "no significant change"
    st.header(f"On held-out queries, {name} is {after:.3f} tuned and {before:.3f} untuned: {verdict}")
    reports.show(report)
    reports.downloads(report)
    if qid := results.clickable_chart("help-hurt", figures.help_hurt(report), "Each test query's change"):
        navigation.inspect(qid, spec, tuning.chosen[qid])
    st.caption("Click a bar to inspect its query, untuned beside the setting that the other queries chose for it.")

    if len(tuning.choices) > 1:
        votes = tuning.choices["ranker"].value_counts()
        st.header(f"{votes.iloc[0]} of {len(tuning.choices)} folds choose `{votes.index[0]}`")
        rows = tuning.choices.assign(ranker="`" + tuning.choices["ranker"] + "`").reset_index()
        rows.columns = ["Fold", "Test queries", "Chosen on all the others", f"Training {name}", f"Test {name}"]
        st.table(rows.style.format(precision=4), hide_index=True, border="horizontal")

    options = "".join(f", {key}={value}" for key, value in arguments.items())
    results.take_away(
        "tuning",
        {"Surface": tuning.surface, "Choices": tuning.choices, "Per query": report.per_query},
        f"""
rankers = {report.rankers}
report = irgeo.compare(collection, rankers, measures={list(report.measures)}{options})
print(report)
tuning = report.tunings[rankers[1]]  # irgeo.tune gives this alone
irgeo.figures.tuning_surface(tuning, {keys})
""",
    )
