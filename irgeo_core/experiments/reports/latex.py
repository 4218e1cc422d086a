"""A LaTeX table that needs no package and fits a page's width."""

import re
from collections.abc import Sequence

from irgeo_core.support import escaping

_COLUMNS = 4
Column = Sequence[str]
"""A heading, then the cells."""


def _tabular(names: Column, columns: Sequence[Column]) -> str:
    def line(name: str, *cells: str) -> str:
        signed = (re.sub(r"-(?=\d)", "$-$", escaping.latex(cell)) for cell in cells)
        return " & ".join([escaping.latex(name), *signed]) + r" \\"

    header, *rows = map(line, names, *columns)
    opening = rf"\begin{{tabular}}{{l{'l' * len(columns)}}}"
    return "\n".join([opening, r"\hline", header, r"\hline", *rows, r"\hline", r"\end{tabular}"])


def latex_table(names: Column, groups: Sequence[Sequence[Column]], caption: str) -> str:
    """Blocks of a few columns, one below another, each led by `names`. No block mixes two groups."""
    blocks = (_tabular(names, group[at : at + _COLUMNS]) for group in groups for at in range(0, len(group), _COLUMNS))
    body = "\n\\par\\medskip\n".join(blocks)
    return f"\\begin{{table}}\n\\centering\\small\n{body}\n\\caption{{{escaping.latex(caption)}}}\n\\end{{table}}\n"
