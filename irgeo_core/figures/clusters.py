"""A query's clusters: the neighbour graph, and why a mean puts one cluster first."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from irgeo_core.figures import style
from irgeo_core.geometry import force_layout
from irgeo_core.ranking.rankers.clusters import CLUSTER_MEANS
from irgeo_core.studies.clusters import QueryClusters
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Floats
from irgeo_core.support.errors import IrgeoError

CLUSTER_LOOKS = style.Looks(style.MEAN_LOOKS | {
    "unnormalised": style.Look("#2AA7B8", "diamond-wide"),
    "concatenation": style.Look("#A9714B", "hexagon"),
    "best": style.Look("#D6608F", "star"),
})  # fmt: skip
PAIR = ("arithmetic", "geometric")
_MOST_WORDS = 20
_FAINT_PULL = 0.002  # between any two documents, or unconnected clusters would drift out of the picture


def _edges(clusters: QueryClusters) -> Floats:
    """(n, n): 1 where either document is in the other's cluster."""
    linked = np.zeros(clusters.similarities.shape)
    np.put_along_axis(linked, clusters.members, 1, axis=1)
    return np.maximum(linked, linked.T) - np.eye(len(linked))


def _layout(edges: Floats) -> Floats:
    """Each document's place, rotated so that the layout's widest direction is horizontal."""
    places = force_layout(edges + _FAINT_PULL)
    return places @ np.linalg.svd(places)[2].T


def _segments(places: Floats, starts: Sequence[int], ends: Sequence[int]) -> Floats:
    """x and y of many lines, with gaps between them."""
    return np.stack([places[starts], places[ends], np.full((len(starts), 2), np.nan)], axis=1).reshape(-1, 2).T


@checked
def cluster_graph(clusters: QueryClusters, means: Sequence[str] = PAIR) -> go.Figure:
    """Draw a query's top documents joined to their neighbours, and the cluster that each mean puts first.

    Parameters
    ----------
    clusters : QueryClusters
        From `irgeo_core.studies.clusters.query_clusters`.
    means : list of str
        Values of the ranker `cluster`'s key `mean`.

    Returns
    -------
    plotly.graph_objects.Figure
        A graph whose distances mean nothing. A point's `customdata` is its document's id.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> from irgeo_core.studies.clusters import query_clusters
    >>> clusters = query_clusters(irgeo.load("teaching"), "river bank", "cluster:top=20")
    >>> figure = irgeo.figures.cluster_graph(clusters, ["arithmetic", "unnormalised"])
    """
    edges, table = _edges(clusters), clusters.documents
    places = _layout(edges)
    ends = places[np.argwhere(np.triu(edges))].tolist()
    # All the edges are one SVG path. As a trace, each would be its own element, which is much slower to draw.
    path = "".join(f"M{a:.5f},{b:.5f}L{c:.5f},{d:.5f}" for (a, b), (c, d) in ends)
    web = {"type": "path", "path": path, "layer": "below", "line": {"color": style.FAINT, "width": 1}}
    traces: list[style.Trace] = []
    chosen: set[int] = set()
    for layer, mean in enumerate(dict.fromkeys(means)):
        seed, look = clusters.first(mean), CLUSTER_LOOKS[mean]
        members = clusters.members[seed].tolist()
        chosen.update(members)
        x, y = _segments(places, [seed] * len(members), members)
        ring = style.Look(look.colour, look.symbol.removesuffix("-open") + "-open", 21 + 5 * layer)
        traces += [
            style.line(x, y, "", look.colour, style.DASHES[layer % 5], showlegend=False, hoverinfo="skip"),
            style.dots(
                places[members, 0], places[members, 1], f"First for: {CLUSTER_MEANS[mean]}", ring, hoverinfo="skip"
            ),
        ]
    # The ranks are the labels of transparent markers, which draw much faster than annotations.
    ranked = sorted(chosen)
    numbers = {"mode": "markers+text", "text": [f"<b>{row + 1}</b>" for row in ranked], "textposition": "top right"}
    unseen = style.Look("rgba(0,0,0,0)", size=17)
    x, y = places[ranked].T
    traces.append(style.dots(x, y, "", unseen, showlegend=False, hoverinfo="skip", cliponaxis=False) | numbers)
    for judgment, look in style.JUDGMENT_LOOKS.items():
        rows = table[table["judgment"] == judgment]
        if rows.empty:
            continue
        name = judgment.capitalize() if clusters.is_judged else "Document"
        labels = (f"<b>{row.rank}.</b> {style.paragraph(row.title)}<br>{name}" for row in rows.itertuples())
        marker = look.marker(size=8, line={"width": 1.5}) if judgment == "unjudged" else look.marker(size=12)
        x, y = places[rows.index].T
        traces.append(
            style.dots(x, y, name, look, marker=marker, customdata=list(rows["docno"]), **style.hover(labels))
        )
    return style.flat_figure(traces, 520, shapes=[web] if path else [], yaxis=style.HIDDEN_AXIS)


@checked
def cluster_words(clusters: QueryClusters, seed: int, means: Sequence[str] = PAIR) -> go.Figure:
    """Show each query word's probability under a cluster's members and under their means.

    Parameters
    ----------
    clusters : QueryClusters
        From `irgeo_core.studies.clusters.query_clusters`.
    seed : int
        The row in `clusters.documents` of the cluster's seed, as from `clusters.first(mean)`.
    means : list of str
        Values of the ranker `cluster`'s key `mean`.

    Returns
    -------
    plotly.graph_objects.Figure
        A heat map of the 20 rarest query words, per thousand. The shade is the ratio to the probability in the
        collection, and brackets mark a word that the member lacks.
    """
    count = len(clusters.members)
    if not -count <= seed < count:
        raise IrgeoError(f"seed must be a row of the clusters' documents, from 0 to {count - 1}; got {seed}.")
    means = list(dict.fromkeys(means))
    shown = np.argsort(clusters.background, kind="stable")[:_MOST_WORDS]
    table, members = clusters.words(seed, means).iloc[:, shown], clusters.documents.iloc[clusters.members[seed]]
    contains = np.vstack([clusters.counts(seed)[:, shown] > 0, np.ones((len(means), len(shown)), dtype=bool)])
    rows = [f"{row.rank}. {style.text(row.title, 34)} " for row in members.itertuples()]
    if clusters.is_judged:
        rows = [
            f"{row}{style.judgment_dot(judgment)} " for row, judgment in zip(rows, members["judgment"], strict=True)
        ]
    rows += [f"<b>{CLUSTER_MEANS[mean]}</b>" for mean in means]
    ratios = table.to_numpy() / clusters.background[shown]
    cells = [[f"{value:.2g}" if value < 10 else f"{value:.0f}" for value in row] for row in 1000 * table.to_numpy()]
    heat = {
        **{"type": "heatmap", "z": np.log10(ratios.clip(min=1)), "zmin": 0, "zmax": 3, "colorscale": style.RAMP},
        **{"x": [style.text(word, 20) for word in table.columns], "y": rows, "xgap": 2, "ygap": 2},
        "customdata": ratios,
        "hovertemplate": "%{y}<br>%{x}: %{customdata:.3g} times its probability in the collection<extra></extra>",
        "showscale": False,
    }
    across, down = np.meshgrid(heat["x"], rows)
    numbers = {
        **{"type": "scatter", "mode": "text", "x": across.ravel(), "y": down.ravel(), "hoverinfo": "skip"},
        "text": np.where(contains, cells, np.char.add(np.char.add("(", cells), ")")).ravel(),
        "textfont": {"size": 13 if len(shown) <= 12 else 10},
    }
    words = style.axis("", type="category", side="top", ticks="", dtick=1, range=[-0.5, len(shown) - 0.5])
    models = style.axis("", type="category", showgrid=False, ticks="", dtick=1, range=[len(rows) - 0.5, -0.5])
    return style.figure([heat, numbers], 100 + 30 * len(rows), xaxis=words, yaxis=models, showlegend=False)
