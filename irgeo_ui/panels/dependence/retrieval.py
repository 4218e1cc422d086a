"""What patterns do to retrieval: the paper's table 2 and figure 1, and MAP against λ."""

import pandas as pd
import streamlit as st

from irgeo_core import figures
from irgeo_core.corpus.collection import Collection
from irgeo_core.evaluation.measures import require_judgments
from irgeo_core.evaluation.significance import LEVEL
from irgeo_core.ranking.rankers.dependence import PATTERN_WEIGHT, READINGS
from irgeo_core.ranking.scoring.named_means import MEAN
from irgeo_core.studies.costs import dependence_study_cost
from irgeo_core.studies.dependence import COMBINED, DependenceStudy, dependence_study
from irgeo_core.support.errors import counted
from irgeo_core.support.escaping import markdown
from irgeo_ui import navigation
from irgeo_ui.controls import widgets
from irgeo_ui.panels import results
from irgeo_ui.panels.dependence import sample
from irgeo_ui.panels.dependence.words import p_value
from irgeo_ui.state import work

_MEANINGS = {
    "LM": "no feedback",
    "RM": "feedback without patterns",
    "PPD": "PPD patterns alone",
    "RM+CO": "with all sets of up to three words",
    "RM+Apr": "with frequent sets",
    "RM+PPD": "with cliques of dependent pairs",
    "RM+TPD1": "with cliques that pass the test",
    "RM+TPD2": "with frequent sets that pass it",
}


def _table(study: DependenceStudy) -> pd.DataFrame:
    rows = []
    for row in study.table.itertuples():
        cells = {"Method": f"**{row.Index}**: {_MEANINGS[row.Index]}", "MAP": f"{row.MAP:.4f}"}
        if row.Index != "RM":
            change = f"{row.change:+.2%}" if pd.notna(row.change) else ""
            cells["Against RM"] = f"**{change}\\***" if row.p < LEVEL else change
            cells |= {"p": p_value(row.p), "Helps / hurts": f"{row.wins} / {row.losses}"}
        rows.append(cells | {"Patterns a query": f"{row.patterns:,.0f}" if pd.notna(row.patterns) else ""})
    return pd.DataFrame(rows).fillna("")


def show(collection: Collection) -> None:
    require_judgments(collection)
    spec = sample.settings(MEAN, PATTERN_WEIGHT, folded=READINGS)
    study = work.remember(
        collection,
        f"dependence study {spec}",
        "Mining every query…",
        lambda progress: dependence_study(collection, spec, progress=progress),
        dependence_study_cost(collection, spec),
        "Mine all queries",
    )
    st.header(study.finding)
    st.table(_table(study), hide_index=True, border="horizontal")
    queries = counted(len(collection.judged), "judged query", "judged queries")
    best = study.table.loc[list(COMBINED), "MAP"].idxmax()
    st.caption(
        f"Hou et al.'s table 2 for {markdown(collection.name)}, {queries}, at λ = {study.weight:g}. \\* differs from "
        f"RM at p < {LEVEL} (paired randomisation test, not corrected for the number of rows). On news, with 50 "
        "feedback documents, the paper has PPD and TPD above RM and above the merely frequent sets; here no "
        f"combination has a higher MAP than **{best}**. {markdown(collection.credit)}"
    )
    if cut := int(study.cut.any(axis=1).sum()):
        methods = ", ".join(study.cut.columns[study.cut.any()])
        st.info(f"Mining was cut at a limit for {counted(cut, 'query', 'queries')} ({methods}). Mine fewer words.")

    left, right = st.columns(2, gap="large")
    with left:
        st.header("Precision against recall")
        curves = study.report.curves[["LM", "RM", "RM+PPD", "PPD"]]
        results.chart("precision-recall", figures.precision_recall(curves), "Mean precision-recall curves")
    with right:
        st.header("MAP against λ")
        results.chart("lambda", figures.dependence_sweep(study), "MAP against the patterns' weight")
        st.caption(
            "The query's new words come from $\\lambda D(w|R) + (1 - \\lambda) P(w|R)$, where $D$ favours the words "
            "of frequent patterns. A λ picked from this curve is tuned on these very queries."
        )

    heading = st.empty()
    method = widgets.choice(
        "Method to set against RM", "expansion", {name: name for name in COMBINED}, "RM+PPD", width=240
    )
    heading.header(f"{method} helps {study.table['wins'][method]} queries and hurts {study.table['losses'][method]}")
    if qid := results.clickable_chart("help-hurt", figures.help_hurt(study.report, method), "Each query's change"):
        navigation.inspect(qid, study.specs["RM"], study.specs[method])
    st.caption("Click a bar to see that query's two rankings, and the words that the patterns added.")
    results.take_away(
        "dependence",
        {"Table": study.table, "Curves": study.report.curves, "MAP by weight": study.map_by_weight},
        f"""
from irgeo_core.studies.dependence import dependence_study
study = dependence_study(collection, {str(spec)!r})
print(study)
irgeo.figures.dependence_sweep(study)  # also precision_recall(study.report.curves)
""",
    )
