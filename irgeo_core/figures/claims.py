"""The papers' claims: each one's difference, its interval and its verdict."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from itertools import groupby
from typing import Any

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from irgeo_core.figures import style
from irgeo_core.studies.claims.verdicts import DEPENDS, HOLDS, INCONCLUSIVE, REVERSED, Finding
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Floats
from irgeo_core.support.errors import IrgeoError

_LOOKS = {
    HOLDS: style.Look(style.HELPED, "circle", 12),
    INCONCLUSIVE: style.Look(style.GREY, "circle-open", 10),
    REVERSED: style.Look(style.HURT, "x", 12),
}
_COLOURS = {name: look.colour for name, look in _LOOKS.items()} | {DEPENDS: style.SERIES[0]}
_TICKS = np.array([-1, -0.5, -0.2, -0.05, -0.01, 0, 0.01, 0.05, 0.2, 0.5, 1])
_BAND = {"type": "rect", "fillcolor": style.FAINT, "line": {"width": 0}, "layer": "below"}
_SPREAD = 0.5  # of a row's height, over which a claim's readings lie
Placed = list[tuple[float, Finding]]


def _root(differences: ArrayLike) -> Floats:
    """A signed square root, so that differences of 0.001 and of 0.5 are both visible on one axis."""
    return np.sign(differences) * np.sqrt(np.abs(differences))


def _traces(placed: Placed, scale: Any, **more: Any) -> list[style.Trace]:
    """A trace for each verdict, from findings of one reading each."""
    traces = []
    for name, look in _LOOKS.items():
        if not (own := [(row, each) for row, each in placed if each.outcome == name]):
            continue
        rows, findings = zip(*own, strict=True)
        ends = [(each.interval[0], each.differences.mean(), each.interval[1]) for each in findings]
        low, middle, high = scale(ends).T
        bars = {"array": high - middle, "arrayminus": middle - low, "color": look.colour, "thickness": 2.5, "width": 0}
        labels = (
            f"<b>{each.change}</b><br>{each.reading.label}<br>{style.paragraph(each.measured)}" for each in findings
        )
        details = {"error_x": bars, "customdata": [each.claim.name for each in findings], **style.hover(labels), **more}
        traces.append(style.dots(middle, rows, name.capitalize(), look, **details))
    return traces


def _axes(rows: int, places: Sequence[float], left: Sequence[str], right: Sequence[str]) -> dict[str, Any]:
    """Labels on both sides of the rows."""
    shared = {"range": [rows - 0.5, -0.5], "zeroline": False, "tickvals": list(places), "fixedrange": True}
    verdicts = style.axis("", ticktext=list(right), overlaying="y", side="right", showgrid=False, **shared)
    return {"yaxis": style.axis("", ticktext=list(left), **shared), "yaxis2": verdicts}


# Plotly draws an axis only if a trace uses it.
_ON_THE_RIGHT = {"type": "scatter", "x": [], "y": [], "yaxis": "y2", "showlegend": False}


def _coloured(finding: Finding) -> str:
    return f'<span style="color:{_COLOURS[str(finding.outcome)]}"><b>{finding.outcome}</b></span>'


def _verdict_label(finding: Finding) -> str:
    if not finding.caveat:
        return _coloured(finding)
    return f"{finding.outcome}, but {'out of scope' if 'scope' in finding.caveat else 'no claim of the paper'}"


@checked
def claim_intervals(findings: Sequence[Finding]) -> go.Figure:
    """Draw each retested claim's difference, with its interval and verdict.

    Parameters
    ----------
    findings : list of Finding
        The `findings` of `irgeo.replicate`. Those with no verdict are left out.

    Returns
    -------
    plotly.graph_objects.Figure
        A row for each claim, with a point for each reading if they disagree. `customdata` is the claim's name.
    """
    tested = [finding for finding in findings if finding.verdict]
    if not tested:
        raise IrgeoError("No claim has a verdict, so there is nothing to draw. Use a collection with judged queries.")
    placed: Placed = []
    aside: Placed = []
    labels, margins = [], []
    for paper, own in groupby(tested, lambda finding: finding.study.paper):
        labels.append((f"<b>{paper}</b>", ""))
        for finding in own:
            row, allowed = len(labels), [each for each in finding.readings if each.reading.counts]
            labels.append((finding.claim.statement, _verdict_label(finding)))
            group = aside if finding.caveat else placed
            if finding.outcome == DEPENDS:
                group += zip(row + _SPREAD * np.linspace(-0.5, 0.5, len(allowed)), allowed, strict=True)
            else:
                group.append((row, allowed[0]))
            if margin := finding.claim.margin:
                margins.append(_BAND | {"x0": -_root(margin), "x1": _root(margin), "y0": row - 0.4, "y1": row + 0.4})
    ticks = {"tickvals": _root(_TICKS), "ticktext": [f"{tick:g}".replace("0.", ".") for tick in _TICKS], "tickangle": 0}
    across = style.axis(
        "Difference, on a square-root scale", rangemode="tozero", zerolinewidth=2, showgrid=True, **ticks
    )
    axes = _axes(len(labels), range(len(labels)), *zip(*labels, strict=True))
    traces = [*_traces(placed, _root), *_traces(aside, _root, opacity=0.35), _ON_THE_RIGHT]
    return style.figure(traces, 100 + 32 * len(labels), xaxis=across, shapes=margins, showlegend=False, **axes)


@checked
def claim_readings(finding: Finding) -> go.Figure:
    """Draw one claim's difference under each reading of its paper.

    Parameters
    ----------
    finding : Finding
        One of the `findings` of `irgeo.replicate`.

    Returns
    -------
    plotly.graph_objects.Figure
        A row for each reading. Those that the paper's text does not allow are shaded.
    """
    if not (readings := finding.readings):
        raise IrgeoError(f"This claim has no verdict, so there is nothing to draw. {finding.obstacle}")
    left, shapes = [], []
    for row, each in enumerate(readings):
        label = "<br>".join(textwrap.wrap(each.reading.label, 36))
        left.append(f"<b>{label}</b>" if each.reading.counts else f"{label}<br><i>(for comparison only)</i>")
        if not each.reading.counts:
            whole_row = {"xref": "paper", "x0": 0, "x1": 1, "y0": row - 0.5, "y1": row + 0.5, "opacity": 0.4}
            shapes.append(_BAND | whole_row)
    if margin := finding.claim.margin:
        shapes.append(_BAND | {"x0": -margin, "x1": margin, "yref": "paper", "y0": 0, "y1": 1})
    right = [f"{_coloured(each)}<br>{each.change}" for each in readings]
    title = f"{finding.claim.measure}: {' − '.join(finding.claim.sides)}"
    across = style.axis(title, rangemode="tozero", zerolinewidth=3, showgrid=True)
    traces = [*_traces(list(enumerate(readings)), np.array), _ON_THE_RIGHT]
    layout = {"xaxis": across, "shapes": shapes, "showlegend": False, "font": {"size": 16}}
    return style.figure(traces, 110 + 75 * len(readings), **layout, **_axes(len(left), range(len(left)), left, right))
