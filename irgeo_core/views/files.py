"""Views as HTML that stands alone."""

import base64
import gzip
import uuid
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any

import orjson

from irgeo_core.support.escaping import to_csv
from irgeo_core.views.scripts import hosted

if TYPE_CHECKING:
    import pandas as pd

# The page may run its own scripts and show its own pictures, and fetch nothing.
POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:"
CURE = "Name a file in a folder that exists and has room."
_LARGE = 400_000  # bytes


@dataclass(frozen=True, eq=False)
class Section:
    heading: str
    fragment: str
    table: "pd.DataFrame"
    python: str


def script_value(value: object) -> str:
    """A JavaScript expression for plain data. No text in it can end the script or begin a comment."""
    return orjson.dumps(value).decode().replace("<", "\\u003c")


def _carried(message: Mapping[str, Any]) -> str:
    """A large message is packed, which keeps the file small however long the documents are."""
    if len((written := script_value(message)).encode()) <= _LARGE:
        return written
    packed = base64.b64encode(gzip.compress(written.encode(), mtime=0)).decode()
    stream = f'new Blob([Uint8Array.from(atob("{packed}"), (letter) => letter.charCodeAt(0))]).stream()'
    return f'await new Response({stream}.pipeThrough(new DecompressionStream("gzip"))).json()'


def fragment(module: str, message: Mapping[str, Any]) -> str:
    script, mount = hosted(module, "inFile")
    name = f"irgeo-{uuid.uuid4().hex[:12]}"
    start = f'{mount}(document.getElementById("{name}"), {_carried(message)});'
    return f'<div id="{name}" class="irgeo-view"></div>\n<script type="module">\n{script}{start}\n</script>\n'


def _section(section: Section) -> str:
    table = section.table.reset_index() if section.table.index.name else section.table
    csv = base64.b64encode(to_csv(table).encode()).decode()
    heading = f"<h2>{escape(section.heading)}</h2>" if section.heading else ""
    return (
        f"<section>{heading}{section.fragment}<details><summary>Its table, and the Python that makes it</summary>"
        f'<p><a download="irgeo.csv" href="data:text/csv;base64,{csv}">The table, as the view opens (CSV)</a></p>'
        f"<pre>{escape(section.python)}</pre></details></section>\n"
    )


def page(title: str, sections: Sequence[Section], credit: str = "") -> str:
    style = Path(__file__).with_name("page.css").read_text("utf-8")
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">\n'
        f"<title>{escape(title)}</title><style>{style}</style></head>\n"
        f"<body><main><h1>{escape(title)}</h1>\n{''.join(map(_section, sections))}</main>\n"
        f"<footer>Made with irgeo. {escape(credit)}</footer></body></html>\n"
    )
