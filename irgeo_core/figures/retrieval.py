"""Rankers side by side: over all queries, for one query, and for one document."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import cycle

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from irgeo_core.evaluation.measures import CURVE, canonical, mean_name
from irgeo_core.evaluation.significance import LEVEL, TIE
from irgeo_core.experiments.reports.report import Report
from irgeo_core.figures import style
from irgeo_core.support.arguments import checked
from irgeo_core.support.errors import IrgeoError


def _measure(report: Report, name: str | None, others: Sequence[str] = ()) -> str:
    """The report's spelling of a measure, which is one of its own or of `others`."""
    measure = canonical(name) if name else report.measures[0]
    if measure not in (*report.measures, *others):
        raise IrgeoError(f"The report has no measure {name!r}. Choose from: {', '.join(report.measures)}.")
    return measure


def _series(table: pd.DataFrame) -> list[tuple[str, pd.Series, str, str]]:
    """(label, values, colour, dash) for each column."""
    looks = zip(table.items(), cycle(style.SERIES), cycle(style.DASHES))
    return [(style.text(name, 60), values, colour, dash) for (name, values), colour, dash in looks]


@checked
def precision_recall(curves: pd.DataFrame) -> go.Figure:
    """Draw interpolated precision against recall.

    Parameters
    ----------
    curves : DataFrame
        A row for each recall level and a column for each ranker, as in `Report.curves`.

    Returns
    -------
    plotly.graph_objects.Figure
        A line for each ranker.
    """
    traces = [
        style.line(curves.index, values.to_numpy(), name, colour, dash, mode="lines+markers")
        for name, values, colour, dash in _series(curves)
    ]
    across = style.axis("Recall", range=[-0.02, 1.02])
    return style.figure(traces, xaxis=across, yaxis=style.axis("Interpolated precision", range=[0, 1.03]))


@checked
def per_query(report: Report, measure: str | None = None) -> go.Figure:
    """Draw each ranker's value on each query.

    Parameters
    ----------
    report : Report
        From `irgeo.compare`. Its first ranker is the baseline.
    measure : str, optional
        One of the report's measures; by default the first.

    Returns
    -------
    plotly.graph_objects.Figure
        The queries, from the baseline's best to its worst. A point's `customdata` is its query's id.
    """
    measure = _measure(report, measure, CURVE)
    values, texts = report.values(measure), report.queries
    values = values.sort_values(report.rankers[0], ascending=False, kind="stable")
    places, symbols = np.arange(1, len(values) + 1), cycle(("circle", "triangle-up", "triangle-down", "star"))
    traces: list[style.Trace] = []
    for name, column, colour, _ in _series(values):
        labels = (f"{style.query_label(qid, texts[qid])}<br>{name}: {v:.3f}" for qid, v in column.items())
        look = style.Look(colour, next(symbols), 6 if len(values) > 100 else 9)
        trace = style.dots(places, column.to_numpy(), name, look, customdata=list(values.index), **style.hover(labels))
        traces.append(trace)
    traces[0]["mode"] = "lines+markers"  # the baseline
    across = style.axis(f"Queries, from the best for {style.text(report.rankers[0], 30)} to the worst")
    return style.figure(traces, xaxis=across, yaxis=style.axis(measure))


@checked
def help_hurt(report: Report, ranker: str | None = None, measure: str | None = None) -> go.Figure:
    """Draw how much a ranker helps or hurts each query, against the baseline.

    Parameters
    ----------
    report : Report
        From `irgeo.compare`. Its first ranker is the baseline.
    ranker : str, optional
        One of `report.rankers`; by default the last.
    measure : str, optional
        One of the report's measures; by default the first.

    Returns
    -------
    plotly.graph_objects.Figure
        Bars, from the most helped query to the most hurt. A bar's `customdata` is its query's id.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> report = irgeo.compare(irgeo.load("teaching"), ["ql", "rm3"])
    >>> figure = irgeo.figures.help_hurt(report, "rm3", "P@10")
    """
    measure = _measure(report, measure, CURVE)
    values, texts = report.values(measure), report.queries
    if ranker and ranker not in report.rankers:
        raise IrgeoError(f"The report has no ranker {ranker!r}. Choose from: {', '.join(report.rankers)}.")
    before, after = values.iloc[:, 0], values[ranker or report.rankers[-1]]
    change = (after - before).sort_values(ascending=False, kind="stable")
    traces = []
    for name, members, colour in (
        ("Helped", change > TIE, style.HELPED),
        ("Hurt", change < -TIE, style.HURT),
    ):
        part = change[members]
        labels = (f"{style.query_label(q, texts[q])}<br>{before[q]:.3f} → {after[q]:.3f}" for q in part.index)
        traces.append(
            {
                **{"type": "bar", "x": np.flatnonzero(members) + 1, "y": part.to_numpy(), "width": 0.85},
                **{"name": f"{name} ({len(part)})", "marker": {"color": colour}},
                **{"customdata": list(part.index), **style.hover(labels)},
            }
        )
    across = style.axis("Queries, from the most helped to the most hurt", range=[0, len(change) + 1])
    upright = style.axis(f"Change in {measure}")
    return style.figure(traces, xaxis=across, yaxis=upright, barmode="overlay", hovermode="x", showlegend=True)


@checked
def change_intervals(report: Report, measure: str | None = None) -> go.Figure:
    """Draw each ranker's mean change from the baseline.

    Parameters
    ----------
    report : Report
        From `irgeo.compare`. Its first ranker is the baseline.
    measure : str, optional
        One of the report's measures; by default the first.

    Returns
    -------
    plotly.graph_objects.Figure
        A row for each ranker, with its 95% interval, coloured by its significance.
    """
    measure = _measure(report, measure)
    rows = report.intervals[report.intervals["measure"] == measure].iloc[1:]
    rows = rows.assign(place=range(len(rows)), reach=rows["change high"] - rows["change"])
    differs, traces = rows["p"] < LEVEL, []
    for name, part, look in (
        ("Significantly better", rows[differs & (rows["change"] > 0)], style.Look(style.HELPED, "triangle-right")),
        ("No significant difference", rows[~differs], style.Look(style.GREY, size=11)),
        ("Significantly worse", rows[differs & (rows["change"] < 0)], style.Look(style.HURT, "triangle-left")),
    ):
        labels = (f"{row.change:+.4f} ± {row.reach:.4f}, p = {row.p:.2g}" for row in part.itertuples())
        bars = {"array": part["reach"].to_numpy(), "color": look.colour, "thickness": 2.5, "width": 6}
        if len(part):
            x, y = part["change"].to_numpy(), part["place"].to_numpy()
            traces.append(style.dots(x, y, name, look, error_x=bars, **style.hover(labels)))
    ticks = {"tickvals": list(rows["place"]), "ticktext": [style.text(spec, 50) for spec in rows["ranker"]]}
    upright = style.axis("", range=[len(rows) - 0.5, -0.5], zeroline=False, **ticks)
    title = f"Change in {mean_name(measure)} from {style.text(report.rankers[0], 40)}"
    across = style.axis(title, rangemode="tozero", zerolinewidth=2)
    return style.figure(traces, 130 + 36 * len(rows), xaxis=across, yaxis=upright, showlegend=True)


@checked
def term_bars(terms: pd.DataFrame, column: str = "weight", count: int = 12) -> go.Figure:
    """Draw the heaviest words of a query, or of a document's score.

    Parameters
    ----------
    terms : DataFrame
        From a ranker's `query_terms` or `explain`.
    column : str
        The numbers to draw, such as `weight`, `gain` or `share`.
    count : int
        The most words to draw.

    Returns
    -------
    plotly.graph_objects.Figure
        A bar for each word. Those that feedback added are hatched.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> terms = irgeo.ranker(irgeo.load("teaching"), "rm3").query_terms("river bank")
    >>> figure = irgeo.figures.term_bars(terms, count=8)
    """
    if missing := [name for name in ("term", "word", "original") if name not in terms]:
        raise IrgeoError(f"The table lacks the column {missing[0]}. Take it from a ranker's query_terms or explain.")
    numbers = list(terms.select_dtypes(["number", "bool"]))
    if column not in numbers:
        raise IrgeoError(f"The table has no numbers named {column!r}. Choose from: {', '.join(numbers)}.")
    shown = terms[terms[column] != 0].nlargest(count, column)
    is_share = column == "share" or bool(np.isclose(terms[column].sum(), 1))
    traces = [
        {
            **{"type": "bar", "orientation": "h", "name": name, "hoverinfo": "skip", "cliponaxis": False},
            **{"x": rows[column].to_numpy(), "y": [style.text(word, 24) for word in rows["word"]]},
            **{"texttemplate": "%{x:.1%}" if is_share else "%{x:.3g}", "textposition": "outside"},
            "marker": {"color": colour, "pattern": {"shape": pattern, "solidity": 0.75, "size": 5}},
        }
        for name, rows, colour, pattern in (
            ("In the query", shown[shown["original"]], style.SERIES[0], ""),
            ("Added by feedback", shown[~shown["original"] & (shown["term"] != "")], style.SERIES[2], "/"),
            ("Owed to no word", shown[shown["term"] == ""], style.GREY, ""),
        )
        if len(rows)
    ]
    order = [style.text(word, 24) for word in shown["word"]][::-1]
    rows = style.axis("", type="category", categoryarray=order, dtick=1)
    low, high = shown[column].to_numpy().min(initial=0), shown[column].to_numpy().max(initial=0)
    room = 0.25 * (high - low)  # for the numbers beside the bars
    across = {"visible": False, "range": [low - room if low < 0 else 0, high + room] if order else None}
    return style.figure(traces, 70 + 25 * len(order), xaxis=across, yaxis=rows, showlegend=True, barmode="overlay")
