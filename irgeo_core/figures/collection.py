"""A collection's statistics."""

from __future__ import annotations

import numpy as np
import plotly.graph_objects as go

from irgeo_core.corpus.collection import Collection
from irgeo_core.corpus.profile import length_counts, rank_frequencies
from irgeo_core.figures import style
from irgeo_core.support.arguments import checked


@checked
def document_lengths(collection: Collection) -> go.Figure:
    """Draw how long a collection's documents are.

    Parameters
    ----------
    collection : Collection
        From `irgeo.load`.

    Returns
    -------
    plotly.graph_objects.Figure
        A histogram of the lengths, in terms.
    """
    table = length_counts(collection)
    labels = (f"{low} to {high} terms: {count:,} documents" for low, high, count in table.to_numpy())
    bars = {"type": "bar", "x": table["from"], "y": table["documents"], "offset": 0, **style.hover(labels)}
    return style.figure(
        [bars], 340, xaxis=style.axis("Terms in a document"), yaxis=style.axis("Documents"), bargap=0.08
    )


@checked
def zipf(collection: Collection) -> go.Figure:
    """Draw each word's frequency against its rank.

    Parameters
    ----------
    collection : Collection
        From `irgeo.load`.

    Returns
    -------
    plotly.graph_objects.Figure
        The words on logarithmic axes, beside the line of Zipf's law.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> figure = irgeo.figures.zipf(irgeo.load("teaching"))
    """
    table = rank_frequencies(collection)
    labels = (f"{style.text(row.word)}: {row.frequency:,} times" for row in table.itertuples())
    ends = table["rank"].iloc[[0, -1]].to_numpy()
    level = np.median(table["rank"] * table["frequency"])
    traces = [
        style.dots(
            table["rank"], table["frequency"], "Words", style.Look(style.SERIES[0], size=6), **style.hover(labels)
        ),
        style.line(ends, level / ends, "Zipf's law: 1 / rank", style.GREY, "dash", 1.5, hoverinfo="skip"),
    ]
    named = table.iloc[np.unique(np.searchsorted(table["rank"], [1, 10, 100, 1000]).clip(max=len(table) - 1))]
    notes = [
        {"x": np.log10(row.rank), "y": np.log10(row.frequency), "text": style.text(row.word, 20)}
        | {"ax": 10, "ay": 32, "arrowcolor": style.GREY, "arrowwidth": 1}
        for row in named.itertuples()
    ]
    across, upright = (style.axis(title, type="log", dtick=1) for title in ("Rank", "Frequency"))
    return style.figure(traces, 340, annotations=notes, xaxis=across, yaxis=upright)
