"""Comparisons in the app. Each ranker's measures are cached apart, so adding one runs only that one."""

from collections.abc import Callable, Sequence
from functools import partial

import pandas as pd
import streamlit as st

from irgeo_core.corpus.collection import Collection
from irgeo_core.evaluation.measures import MEASURES, require_judgments
from irgeo_core.evaluation.splits import Split
from irgeo_core.experiments.comparison import measure_grids, measure_ranker
from irgeo_core.experiments.costs import MEASURING, grid_cost, run_cost
from irgeo_core.experiments.grids import Grid, parse_grid
from irgeo_core.experiments.reports.report import Report
from irgeo_core.experiments.running import Bench
from irgeo_core.experiments.tuning import Known
from irgeo_core.ranking.costs import Cost
from irgeo_core.ranking.spec import Spec
from irgeo_core.support.arrays import Progress
from irgeo_core.support.errors import counted
from irgeo_core.support.escaping import markdown
from irgeo_ui.state import work

_SETTINGS_KEPT = 2000


def compared(
    collection: Collection,
    specs: Sequence[Spec],
    first_measure: str = "AP",
    test: str = "randomisation",
    *,
    measures: Sequence[str] = MEASURES,
    correction: str = "holm",
) -> Report | None:
    """None while long work waits for its button."""
    require_judgments(collection)
    tasks = {spec: f"measures {measures} {spec}" for spec in specs}
    costs = {task: run_cost(collection, spec) for spec, task in tasks.items()}
    if not work.confirmed(collection, costs, "Run all queries"):
        return None
    with st.container(gap=None):
        tables = {
            str(spec): work.remember(
                collection, task, f"Running `{spec}`…", partial(measure_ranker, collection, spec, measures), costs[task]
            )
            for spec, task in tasks.items()
        }
    names = tuple(dict.fromkeys([first_measure, *measures]))
    return Report(collection, tables, names, test, 0, correction, tuple(map(parse_grid, tasks)))


def tuned(collection: Collection, spec: Spec, grid: Grid, split: Split, measure: str) -> Report | None:
    """`grid` against `spec`, or None while long work waits for its button. No setting is tried twice."""
    shelf: dict[str, Known] = work.remember(collection, f"settings tried for {measure}", "", lambda _: {}, Cost())
    if len(shelf.get("known", ())) > _SETTINGS_KEPT:
        shelf["known"] = {}  # a new one, since another visitor's job may be filling the old
    known = shelf.setdefault("known", {})
    missing = [each for each in grid.specs if each not in known]
    task = f"tuning {spec} {grid} {split} {measure}"
    cost = grid_cost(collection, [*missing, spec], measure) + MEASURING * (2 * len(collection.judged))
    if not work.confirmed(collection, {task: cost}, f"Try {counted(len(missing), 'setting')}"):
        return None
    grids, names = (parse_grid(spec), grid), tuple(dict.fromkeys([measure, "AP", "P@10", "nDCG@10"]))

    def compute(progress: Progress) -> Report:
        tables, tunings = measure_grids(Bench(collection), grids, split, names, progress, known)
        return Report(collection, tables, names, "randomisation", 0, "holm", grids, split, tunings)

    return work.remember(collection, task, "Trying each setting…", compute, cost)


def downloads(report: Report) -> None:
    """Each file is made only when it is asked for."""
    offers: dict[str, tuple[Callable[[], str | bytes], str, str]] = {
        "Report (HTML)": (report.to_html, "html", "text/html"),
        "LaTeX": (report.to_latex, "tex", "text/plain"),
        "CSV": (report.to_csv, "csv", "text/csv"),
        "JSON": (report.to_json, "json", "application/json"),
        "All, with TREC runs (ZIP)": (report.to_zip, "zip", "application/zip"),
    }
    with st.container(horizontal=True):
        for label, (make, suffix, mime) in offers.items():
            st.download_button(
                label, make, f"irgeo-report.{suffix}", mime, on_click="ignore", icon=":material/download:"
            )
    st.caption("The HTML and the JSON hold the experiment's record: `irgeo rerun irgeo-report.html` runs it again.")


def show(report: Report) -> None:
    header, *rows = report.cells()
    cells = [[f"`{spec}`", *(f"**{markdown(c)}**" if "*" in c else markdown(c) for c in rest)] for spec, *rest in rows]
    cells = [[cell.replace(" ", "\u00a0") for cell in row] for row in cells]  # so that no interval breaks in two
    st.table(pd.DataFrame(cells, columns=header), hide_index=True, border="horizontal")
    st.caption(markdown(report.caption))
