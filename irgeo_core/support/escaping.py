"""Keep users' text as text in Markdown, LaTeX and spreadsheets."""

import re
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

_LATEX = {
    **{sign: "\\" + sign for sign in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
}


def latex(text: str) -> str:
    return text.translate(str.maketrans(_LATEX))


def markdown(text: str) -> str:
    """Escape every ASCII sign, on one line.

    Links, emoji and icon names are found after escapes are resolved, so an invisible word
    joiner also breaks up `://`, `www.`, `@` and `:name:`.
    """
    text = re.sub(r"(:|@|\bwww)(?=\S)", "\\1\u2060", " ".join(text.split()), flags=re.IGNORECASE)
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", text)


def spreadsheet(cell: object) -> object:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + cell
    return cell


def to_csv(table: "pd.DataFrame") -> str:
    """A table as CSV, without its index, that is safe to open in a spreadsheet."""
    safe = table.astype(object).map(spreadsheet).rename(columns=spreadsheet)
    return str(safe.to_csv(index=False, lineterminator="\n"))


def shorten(text: str, width: int) -> str:
    """One line of at most `width` characters, cut between words where there are any."""
    line = " ".join(text[: 4 * width].split())
    if len(line) <= width:
        return line
    return (line[:width].rpartition(" ")[0] or line[: width - 1]) + "…"
