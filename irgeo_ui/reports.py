"""Comparisons in the app. Each ranker's measures are cached apart, so adding one runs only that one."""

from collections.abc import Sequence
from functools import partial

import pandas as pd
import streamlit as st

from irgeo_core.corpus.collection import Collection
from irgeo_core.escaping import markdown
from irgeo_core.experiments.comparison import measure_ranker
from irgeo_core.experiments.measures import MEASURES, require_judgments
from irgeo_core.experiments.report import Report
from irgeo_core.ranking.spec import Spec
from irgeo_ui import work


def compared(
    collection: Collection,
    specs: Sequence[Spec],
    first_measure: str = "AP",
    test: str = "randomisation",
    *,
    measures: Sequence[str] = MEASURES,
) -> Report | None:
    """None while long work waits for its button."""
    require_judgments(collection)
    tasks = {spec: f"measures {measures} {spec}" for spec in specs}
    with st.container(gap=None):
        if not work.confirmed(collection, list(tasks.values()), "Run all queries"):
            return None
        tables = {
            str(spec): work.remember(
                collection, task, f"Running `{spec}`…", partial(measure_ranker, collection, spec, measures)
            )
            for spec, task in tasks.items()
        }
    return Report(collection, tables, tuple(dict.fromkeys([first_measure, *measures])), test, seed=0)


def show(report: Report) -> None:
    header, *rows = report.cells()
    cells = [[f"`{spec}`", *(f"**{markdown(c)}**" if "*" in c else markdown(c) for c in rest)] for spec, *rest in rows]
    st.table(pd.DataFrame(cells, columns=header), hide_index=True, border="horizontal")
    st.caption(markdown(report.caption))
