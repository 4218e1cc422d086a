"""A report as one HTML file. Its figures are inline SVG, so it needs no network and runs no script."""

import json
from collections.abc import Iterable, Mapping
from html import escape
from itertools import cycle

import pandas as pd

from irgeo_core.experiments.reports.records import HTML_OPENING, Record
from irgeo_core.support.escaping import shorten

_STYLE = """
:root{color-scheme:light dark}
body{font:15px/1.5 system-ui,sans-serif;max-width:72em;margin:2em auto;padding:0 1em}
table{border-collapse:collapse;font-variant-numeric:tabular-nums;display:block;overflow-x:auto;border:0}
td,th{padding:.3em .6em;text-align:left;border:0;border-bottom:1px solid #8884;white-space:nowrap}
svg{width:100%;max-width:760px;display:block;overflow:visible}
text{fill:currentColor;font-size:13px}
summary{cursor:pointer;font-weight:600;margin:.8em 0}
pre{white-space:pre-wrap}
"""
_HELPED, _HURT, _GREY = "#3D9BD9", "#D55E00", "#858B94"
_SERIES = ("#7E6BC4", "#B8860B", "#2AA7B8", "#D6608F", "#6C8E23", "#A9714B", "#5B7FDE", _GREY)
_DASHES = ("none", "8 4", "2 3", "8 3 2 3", "14 4")
_WIDTH, _MARGIN = 760, 50


def _svg(height: int, alt: str, shapes: Iterable[str]) -> str:
    return f'<svg viewBox="0 0 {_WIDTH} {height}" role="img" aria-label="{escape(alt)}">{"".join(shapes)}</svg>'


def _text(x: float, y: float, words: str, anchor: str = "end") -> str:
    return f'<text x="{x:.1f}" y="{y + 4:.1f}" text-anchor="{anchor}">{escape(words)}</text>'


def _line(points: Iterable[tuple[float, float]], colour: str = "#8886", width: float = 1, dash: str = "none") -> str:
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="{width}" stroke-dasharray="{dash}"/>'


def change_bars(change: pd.Series, texts: Mapping[str, str]) -> str:
    """Each query's change, from the most helped to the most hurt."""
    reach, step = change.abs().max() or 1, (_WIDTH - _MARGIN) / len(change)
    shapes = [_line([(_MARGIN, 90), (_WIDTH, 90)])]
    shapes += [_text(_MARGIN - 6, 90 - 80 * side, f"{side * reach:+.2f}" if side else "0") for side in (-1, 0, 1)]
    for place, (qid, value) in enumerate(change.sort_values(ascending=False, kind="stable").items()):
        size, label = 80 * value / reach, escape(f"{qid} ({value:+.3f}): {shorten(texts[qid], 120)}")
        box = f'x="{_MARGIN + place * step:.2f}" y="{90 - max(size, 0):.1f}" width="{0.85 * step:.2f}"'
        colour = _HELPED if value > 0 else _HURT
        shapes.append(f'<rect {box} height="{abs(size):.1f}" fill="{colour}"><title>{label}</title></rect>')
    return _svg(180, "Each query's change", shapes)


def precision_curves(curves: pd.DataFrame) -> str:
    def place(recall: float, precision: float) -> tuple[float, float]:
        return _MARGIN + 380 * recall, 270 - 260 * precision

    shapes = [_text(place(0.5, 0)[0], 305, "Recall", "middle")]
    for tick in (0, 0.25, 0.5, 0.75, 1):
        shapes += [_line([place(0, tick), place(1, tick)]), _text(*place(-0.02, tick), f"{tick:g}")]
        shapes.append(_text(*place(tick, -0.06), f"{tick:g}", "middle"))
    for row, ((name, values), colour, dash) in enumerate(zip(curves.items(), cycle(_SERIES), cycle(_DASHES))):
        y = 14 + 20 * row
        shapes.append(_line(map(place, values.index, values), colour, 2.5, dash))
        shapes += [_line([(450, y), (480, y)], colour, 2.5, dash), _text(488, y, shorten(name, 42), "start")]
    return _svg(max(315, 20 * curves.shape[1] + 10), "Interpolated precision against recall", shapes)


def table(rows: pd.DataFrame) -> str:
    with pd.option_context("display.max_colwidth", None):
        return str(rows.to_html(index=False, float_format="{:.4f}".format, na_rep="", border=0))


def section(title: str, body: str) -> str:
    return f"<h2>{escape(title)}</h2>\n{body}"


def folded(title: str, body: str) -> str:
    return f"<details><summary>{escape(title)}</summary>\n{body}\n</details>"


def record_section(record: Record) -> str:
    """Once for people, and once for `irgeo rerun`."""
    text = json.dumps(record, indent=2, ensure_ascii=False)
    shown = f"<p>To run it again: <code>irgeo rerun</code> and this file's name.</p><pre>{escape(text)}</pre>"
    return folded("The record", shown) + HTML_OPENING + text.replace("<", r"\u003c") + "</script>"


def page(title: str, parts: Iterable[str]) -> str:
    head = '<meta charset="utf-8"><meta name="viewport" content="width=device-width"><link rel="icon" href="data:,">'
    return "\n".join(
        [
            f'<!DOCTYPE html>\n<html lang="en">\n<head>{head}<style>{_STYLE}</style>',
            f"<title>irgeo: {escape(title)}</title></head>\n<body>\n<h1>Rankers on {escape(title)}</h1>",
            *parts,
            "</body>\n</html>\n",
        ]
    )
