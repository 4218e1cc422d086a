"""The lessons' own words as HTML. A collection's text never comes this way: it fills the slots, as plain text."""

import re
from functools import cache
from html import escape

from latex2mathml.converter import convert


def _prose(text: str) -> str:
    marked = re.sub(r"\*\*(.+?)\*\*", r"<b>\1</b>", escape(text))
    marked = re.sub(r"\*(.+?)\*", r"<i>\1</i>", marked)
    return re.sub(r"\{(\w+)\}", r'<span data-slot="\1"></span>', marked)


@cache
def as_html(text: str) -> str:
    """Formulas become MathML, which browsers draw with no script and no font to fetch."""
    pieces = re.split(r"\$([^$]+)\$([.,:]?)", text)
    html = _prose(pieces[0])
    for formula, mark, prose in zip(pieces[1::3], pieces[2::3], pieces[3::3], strict=True):
        html += f'<span class="unbroken">{convert(formula)}{mark}</span>{_prose(prose)}'
    return html
