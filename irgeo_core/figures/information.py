"""The Fisher information, Fisher kernels, and what they do for retrieval and categorisation."""

from __future__ import annotations

from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from irgeo_core.figures import style
from irgeo_core.studies.categorisation import Categorisation
from irgeo_core.studies.information import Block, Diagonal, ScoreParts, Similarities
from irgeo_core.studies.topic_counts import TopicSweep
from irgeo_core.support.arguments import checked
from irgeo_core.support.errors import IrgeoError

_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "triangle-down", "cross", "x")
_DECADES = 8  # how far below its largest value a logarithmic colour scale reaches


def _labels(names: Any, width: int = 30) -> list[str]:
    return [style.text(name, width) for name in names]


def _heat(values: Any, x: Any, y: Any, **more: Any) -> style.Trace:
    bar = {"thickness": 12, "outlinewidth": 0} | more.pop("colorbar", {})
    return {"type": "heatmap", "z": values, "x": x, "y": y, "colorscale": style.RAMP, "colorbar": bar} | more


def _categories(**more: Any) -> dict[str, Any]:
    return style.axis("", type="category", showgrid=False, **more)


def _prominent(words: pd.DataFrame, count: int) -> pd.DataFrame:
    return words.loc[words.sum(axis=1).nlargest(count).index]


@checked
def information_plot(diagonal: Diagonal) -> go.Figure:
    """Draw the diagonal of the Fisher information, topic by topic.

    Parameters
    ----------
    diagonal : Diagonal
        From `irgeo_core.studies.information.fisher_diagonal`.

    Returns
    -------
    plotly.graph_objects.Figure
        The values for P(z) and for up to four words, against the identity's 1.
    """
    topics, names = np.arange(1, len(diagonal.topics) + 1), _labels(diagonal.topics.index, 44)
    series = {"P(z)": diagonal.topics} | {
        f"P({style.text(word, 20)} | z)": row for word, row in _prominent(diagonal.words, 4).iterrows()
    }
    traces = [style.line([0.5, len(topics) + 0.5], [1, 1], "Identity", style.GREY, "dash", hoverinfo="skip")]
    for (name, values), colour, symbol in zip(series.items(), style.SERIES, _SYMBOLS, strict=False):
        hints = (f"{name} = {value:.3g}<br>{topic}" for topic, value in zip(names, values, strict=True))
        traces.append(style.dots(topics, values.to_numpy(), name, style.Look(colour, symbol, 9), **style.hover(hints)))
    upright = style.axis("Fisher information", type="log", exponentformat="power")
    across = style.axis("Topic", dtick=max(1, len(topics) // 16), zeroline=False)
    return style.figure(traces, 420, xaxis=across, yaxis=upright)


@checked
def information_heat(diagonal: Diagonal) -> go.Figure:
    """Show the diagonal of the Fisher information for words and topics.

    Parameters
    ----------
    diagonal : Diagonal
        From `irgeo_core.studies.information.fisher_diagonal`.

    Returns
    -------
    plotly.graph_objects.Figure
        A heat map of up to 20 words, on a logarithmic scale.
    """
    words = _prominent(diagonal.words, 20)
    logs = np.log10(words.to_numpy().clip(min=1e-300))
    top = int(np.ceil(logs.max()))
    powers = list(range(top - _DECADES, top + 1, 2))
    bar = {"tickvals": powers, "ticktext": [f"10<sup>{power}</sup>" for power in powers]}
    trace = _heat(logs, _labels(words.columns, 22), _labels(words.index), zmin=powers[0], zmax=top, colorbar=bar)
    trace |= {"customdata": words.to_numpy(), "hovertemplate": "%{y}, topic %{x}<br>%{customdata:.3g}<extra></extra>"}
    across, rows = _categories(tickangle=-45, tickfont={"size": 12}), _categories(autorange="reversed", dtick=1)
    return style.figure([trace], 240 + 24 * len(words), xaxis=across, yaxis=rows)


@checked
def information_block(block: Block) -> go.Figure:
    """Show a block of the full Fisher information matrix.

    Parameters
    ----------
    block : Block
        From `irgeo_core.studies.information.fisher_block`.

    Returns
    -------
    plotly.graph_objects.Figure
        A heat map, scaled to 1 on its diagonal.
    """
    scaled, names = block.scaled.to_numpy(), _labels(block.matrix.index, 60)
    numbers = [[f"{value:.2f}".removeprefix("0") if value >= 0.1 else "" for value in row] for row in scaled]
    trace = _heat(scaled, names, names, zmin=0, zmax=1, text=numbers, texttemplate="%{text}", xgap=1, ygap=1)
    trace |= {"hovertemplate": "%{y} with %{x}<br>%{z:.3f}<extra></extra>", "textfont": {"size": 11, "color": "#111"}}
    trace["colorscale"] = [[0, "#F4F2FB"], [1, "#9B87E6"]]  # opaque, so that the numbers are legible on any ground
    across, rows = _categories(tickangle=-45, dtick=1), _categories(autorange="reversed", dtick=1)
    return style.figure([trace], 220 + 26 * len(names), xaxis=across, yaxis=rows)


@checked
def kernel_heat(similarities: Similarities) -> go.Figure:
    """Show a Fisher kernel between documents.

    Parameters
    ----------
    similarities : Similarities
        From `irgeo_core.studies.information.similarities`.

    Returns
    -------
    plotly.graph_objects.Figure
        A heat map, whose colours end at the 98th percentile of the values off the diagonal.
    """
    values, groups = similarities.matrix.to_numpy(), pd.Series(similarities.groups)
    places, others = np.arange(len(values)), values[~np.eye(len(values), dtype=bool)]
    top = float(np.quantile(others, 0.98)) if len(others) else 0.0
    titles = _labels(similarities.titles, 44)
    hints = [[f"{one}<br>{other}" for other in titles] for one in titles]
    trace = _heat(values, places, places, zmin=0, zmax=top or values.max(), colorbar={"exponentformat": "power"})
    trace |= {"text": hints, "hovertemplate": "%{text}<br>%{z:.3g}<extra></extra>"}
    middles = pd.Series(places).groupby(groups, sort=False).mean()
    ticks = {"tickvals": middles.tolist(), "ticktext": _labels(middles.index, 14), "showgrid": False, "zeroline": False}
    rows = style.axis("", autorange="reversed", **ticks)
    return style.figure([trace], 400, xaxis=style.axis("", tickangle=-45, **ticks), yaxis=rows)


@checked
def score_split(parts: ScoreParts) -> go.Figure:
    """Draw the largest summands of a Fisher kernel's score.

    Parameters
    ----------
    parts : ScoreParts
        From `irgeo_core.studies.information.score_parts`.

    Returns
    -------
    plotly.graph_objects.Figure
        Bars for up to eight topics and eight words that the query and the document share.
    """
    sides = (
        ("Topic part", parts.topics, style.SERIES[0], ""),
        ("Word part", parts.words.sum(axis=1), style.SERIES[1], "/"),
    )
    traces: list[style.Trace] = []
    for name, values, colour, pattern in sides:
        shown = values[values > 1e-3 * values.sum()].nlargest(8)
        traces.append(
            {
                "type": "bar",
                "orientation": "h",
                "name": name,
                "x": shown.to_numpy(),
                "y": _labels(shown.index, 40),
                **{"texttemplate": "%{x:.3g}", "textposition": "outside", "cliponaxis": False, "hoverinfo": "skip"},
                "marker": {"color": colour, "pattern": {"shape": pattern, "solidity": 0.75, "size": 5}},
            }
        )
    height, margin = 130 + 30 * sum(len(trace["y"]) for trace in traces), {"l": 8, "r": 70, "t": 24, "b": 8}
    axes = {"xaxis": style.axis("Contribution to the score"), "yaxis": _categories(autorange="reversed", dtick=1)}
    return style.figure(traces, height, barmode="overlay", showlegend=True, margin=margin, **axes)


def _curves(summary: pd.DataFrame, by: str, x: str) -> list[style.Trace]:
    """A line of `mean` with bars of one `std` for each value of `by`."""
    looks = zip(summary.groupby(by, sort=False), cycle(style.SERIES), cycle(style.DASHES), cycle(_SYMBOLS))
    return [
        style.line(
            rows[x].to_numpy(), rows["mean"].to_numpy(), style.text(name, 60), colour, dash, mode="lines+markers"
        )
        | {"error_y": {"array": rows["std"].fillna(0).to_numpy(), "thickness": 1.2, "width": 4}}
        | {"marker": {"symbol": symbol, "size": 9}, "hovertemplate": "%{y:.3f}"}
        for (name, rows), colour, dash, symbol in looks
    ]


def _level(values: list[float], level: float, name: str) -> style.Trace:
    return style.line([min(values), max(values)], [level, level], name, style.GREY, "dash", 2, hoverinfo="y+name")


@checked
def map_by_topics(sweep: TopicSweep) -> go.Figure:
    """Draw MAP against the number of topics.

    Parameters
    ----------
    sweep : TopicSweep
        From `irgeo_core.studies.topic_counts.topic_sweep`.

    Returns
    -------
    plotly.graph_objects.Figure
        A line for each ranker, with one standard deviation over the seeds, and a level one for BM25.
    """
    summary, sizes = sweep.summary, sorted(set(sweep.runs["topics"]))
    traces = [*_curves(summary, "ranker", "topics"), _level(sizes, sweep.bm25, "bm25")]
    across = style.axis("Topics", type="log", tickvals=sizes)
    return style.figure(traces, 520, xaxis=across, yaxis=style.axis("MAP"))


@checked
def error_by_labels(result: Categorisation, classifier: str = "SVM") -> go.Figure:
    """Draw a classifier's error against the share of documents that have labels.

    Parameters
    ----------
    result : Categorisation
        From `irgeo_core.studies.categorisation.categorise`.
    classifier : {"SVM", "kNN"}
        Whose errors to draw.

    Returns
    -------
    plotly.graph_objects.Figure
        A line for each kernel, with one standard deviation over the draws of the labels.
    """
    summary, shares = result.summary, sorted(set(result.errors["share"]))
    if classifier not in (known := summary["classifier"].unique().tolist()):
        raise IrgeoError(f"Unknown classifier {classifier!r}. Choose from: {', '.join(known)}.")
    traces = _curves(summary[summary["classifier"] == classifier], "kernel", "share")
    ticks = [f"{share:.0%}<br>({max(1, round(share * result.training)):,})" for share in shares]
    across = style.axis("Labelled share (documents)", type="log", tickvals=shares, ticktext=ticks)
    upright = style.axis("Error (%)", range=[0, 1.08 * (summary["mean"] + summary["std"].fillna(0)).max() + 0.01])
    return style.figure(traces, 400, xaxis=across, yaxis=upright)
