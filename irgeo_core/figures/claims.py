"""The papers' claims: each one's difference, its interval and its verdict."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from irgeo_core.figures import style
from irgeo_core.studies.claims.verdicts import HOLDS, INCONCLUSIVE, REVERSED, Finding
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Floats
from irgeo_core.support.errors import IrgeoError

_LOOKS = {
    HOLDS: style.Look(style.HELPED, "circle", 12),
    INCONCLUSIVE: style.Look(style.GREY, "circle-open", 10),
    REVERSED: style.Look(style.HURT, "x", 12),
}
_TICKS = np.array([-1, -0.5, -0.2, -0.05, -0.01, 0, 0.01, 0.05, 0.2, 0.5, 1])
_MARGIN = {"type": "rect", "fillcolor": style.FAINT, "line": {"width": 0}, "layer": "below"}


def _root(differences: ArrayLike) -> Floats:
    """A signed square root, so that differences of 0.001 and of 0.5 are both visible on one axis."""
    return np.sign(differences) * np.sqrt(np.abs(differences))


def _trace(name: str, rows: dict[int, Finding]) -> style.Trace:
    look, findings = _LOOKS[name], rows.values()
    low, middle, high = _root([(each.interval[0], each.differences.mean(), each.interval[1]) for each in findings]).T
    bars = {"array": high - middle, "arrayminus": middle - low, "color": look.colour, "thickness": 2.5, "width": 5}
    labels = (f"<b>{each.change}</b><br>{style.paragraph(each.measured)}" for each in findings)
    more = {"error_x": bars, "customdata": [each.claim.name for each in findings], **style.hover(labels)}
    return style.dots(middle, list(rows), name.capitalize(), look, **more)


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
        A row for each claim. A point's `customdata` is its claim's name.
    """
    tested = [finding for finding in findings if finding.verdict]
    if not tested:
        raise IrgeoError("No claim has a verdict, so there is nothing to draw. Use a collection with judged queries.")
    groups = {name: {row: each for row, each in enumerate(tested) if each.verdict == name} for name in _LOOKS}
    margins = [
        _MARGIN | {"x0": -_root(margin), "x1": _root(margin), "y0": row - 0.4, "y1": row + 0.4}
        for row, each in enumerate(tested)
        if (margin := each.claim.margin)
    ]
    ticks = {"tickvals": _root(_TICKS), "ticktext": [f"{tick:g}".replace("0.", ".") for tick in _TICKS], "tickangle": 0}
    across = style.axis("Difference, on a square-root scale", rangemode="tozero", zerolinewidth=2, **ticks)
    names = {"tickvals": list(range(len(tested))), "ticktext": [each.claim.statement for each in tested]}
    upright = style.axis("", range=[len(tested) - 0.5, -0.5], zeroline=False, **names)
    traces = [_trace(name, rows) for name, rows in groups.items() if rows]
    return style.figure(traces, 130 + 30 * len(tested), xaxis=across, yaxis=upright, shapes=margins, showlegend=True)
