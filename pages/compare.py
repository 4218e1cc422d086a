import streamlit as st

from irgeo_core import figures
from irgeo_core.evaluation.measures import MEASURES, mean_name, meaning
from irgeo_core.evaluation.significance import LEVEL, TESTS
from irgeo_core.ranking.scoring.named_means import MEANS
from irgeo_core.support.errors import IrgeoError
from irgeo_core.support.escaping import markdown
from irgeo_ui import navigation
from irgeo_ui.controls import rankers, widgets
from irgeo_ui.panels import reports, results
from irgeo_ui.state import library

st.title("Rankers over all judged queries")
collection = library.current()
offers = [f"feedback:mean={name}" for name in MEANS]
runs = [f"run:name={name}" for name in list(collection.runs)[:3]]
specs = rankers.several("ranker", ["ql", "bm25", "rm3", "grm", *runs], offers, rankers.shared_settings())
if not specs:
    raise IrgeoError("Choose a ranker above, or two to compare them.")
with st.container(horizontal=True):
    measure = widgets.choice("Measure", "measure", {name: name for name in MEASURES}, width=160)
    test = widgets.choice("Significance test", "test", {name: name for name in TESTS}, width=200)
    corrections = {"holm": "Holm's", "none": "None"}
    correction = widgets.choice("Correction for several rankers", "correction", corrections, width=220)
report = reports.compared(collection, specs, measure, test, correction=correction)

if report:
    baseline, *others = report.rankers
    best = report.means[measure].idxmax()
    verdict = ""
    if best != baseline:
        how = "significantly" if report.p_values[measure][best] < LEVEL else "not significantly"
        verdict = f", {how} above `{baseline}`"
    st.header(f"`{best}` has the highest {mean_name(measure)}{verdict}")
    reports.show(report)
    reports.downloads(report)
    with st.expander("What the rankers and measures are"):
        methods = dict.fromkeys(spec.method for spec in specs)
        st.markdown("\n".join(f"- `{method.name}`: {method.summary}" for method in methods))
        st.markdown("\n".join(f"- **{name}** is {meaning(name)}." for name in MEASURES))
        st.caption("These measures count a document that nobody has judged as not relevant.")

    clicked = other = None
    if others:
        sure = int((report.p_values[measure] < LEVEL).sum())
        st.header(f"{sure} of {len(others)} {'differs' if sure == 1 else 'differ'} significantly from `{baseline}`")
        results.chart("intervals", figures.change_intervals(report), "Each ranker's change, with its interval")
        st.caption("Each bar is a 95% confidence interval over queries. Colour follows the test and its correction.")
        heading = st.empty()
        other = widgets.choice(
            "Ranker to set against the baseline",
            "versus",
            {s: s for s in others},
            others[-1],
            changing=True,
            width=420,
        )
        outcome = report.outcomes().loc[other]
        heading.header(f"`{other}` helps {outcome['wins']:.0f} queries and hurts {outcome['losses']:.0f}")
        clicked = results.clickable_chart("help-hurt", figures.help_hurt(report, other), "Each query's change")
        st.caption("Click a bar to open its query in the inspector. The most hurt often teach the most.")
        change = report.values()[other] - report.values()[baseline]
        with st.container(horizontal=True):
            for label, qid in (("largest", change.idxmax()), ("smallest", change.idxmin())):
                if st.button(f"Inspect query {markdown(qid)} ({change[qid]:+.3f})", key=label):
                    clicked = qid

    each, curves = st.columns([3, 2], gap="medium")
    with each:
        st.header("Each query under each ranker")
        clicked = results.clickable_chart("per-query", figures.per_query(report), "Each query's value") or clicked
    with curves:
        st.header("Precision against recall")
        results.chart("precision-recall", figures.precision_recall(report.curves), "Mean precision-recall curves")
    if clicked:
        navigation.inspect(clicked, baseline, other or baseline)

    results.take_away(
        "compare",
        {
            "Summary": report.summary,
            "Intervals": report.intervals,
            "Per query": report.per_query,
            "Curves": report.curves,
        },
        f"""
rankers, measures = {report.rankers}, {list(report.measures)}
report = irgeo.compare(collection, rankers, measures=measures, test={test!r}, correction={correction!r})
print(report)  # report.save("folder") writes every export
irgeo.figures.help_hurt(report, {other!r})  # also change_intervals(report) and per_query(report)
""",
    )
