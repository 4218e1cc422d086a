"""How results look in a notebook."""

import html

import pandas as pd

_ROWS, _COLUMNS = 20, 12


def as_html(result: object, *names: str) -> str:
    """Some of a result's attributes, each under its name. A long table loses its middle."""
    parts = []
    for name in names:
        value = getattr(result, name)
        if isinstance(value, pd.DataFrame | pd.Series):
            table = pd.DataFrame(value).to_html(max_rows=_ROWS, max_cols=_COLUMNS, float_format="{:.4g}".format)
            parts.append(f"<div><code>{name}</code></div>{table}")
        else:
            shown = f"{value:.4g}" if isinstance(value, float) else str(value)
            parts.append(f"<div><code>{name}</code> {html.escape(shown)}</div>")
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
