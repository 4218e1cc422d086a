"""Word dependence: a table of words, the graph of dependent pairs, and the effect on retrieval."""

from __future__ import annotations

from itertools import cycle

import numpy as np
import plotly.graph_objects as go

from irgeo_core.dependence.coordinates import fisher_matrix, to_coordinates
from irgeo_core.dependence.mining import Miner, Patterns
from irgeo_core.dependence.tables import WordTable
from irgeo_core.figures import style
from irgeo_core.figures.style import GREY, SERIES, Look, Trace
from irgeo_core.studies.dependence import DependenceStudy
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Bools, Floats, Ints

SHIFTS = np.arange(-12, 13) / 2
GRAPH_WORDS = 40
_MOST_CLIQUES = 30
_SIGNED = [[0, style.HURT], [0.5, "rgba(133,139,148,0.06)"], [1, style.HELPED]]
_LOG = {"type": "log", "exponentformat": "none"}


@checked
def dependence_cells(table: WordTable, shift: float = 0) -> go.Figure:
    """Draw the cells of a table of words as their dependence changes.

    Parameters
    ----------
    table : WordTable
        From `irgeo_core.dependence.word_table`.
    shift : float
        How much to add to the top θ. Every lower η stays as it was observed.

    Returns
    -------
    plotly.graph_objects.Figure
        A bar for each cell's probability, with the observed one marked.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> from irgeo_core.dependence import cut_chunks, word_table
    >>> table = word_table(cut_chunks(irgeo.load("teaching")), "river bank")
    >>> figure = irgeo.figures.dependence_cells(table, shift=-2)
    """
    order = table.by_order
    cells, labels = [table.cells[cell] for cell in order], [style.text(table.present[cell]) for cell in order]
    moved, observed = table.moved(shift)[order], table.verdict.p[order]
    hover = style.hover(f"{label}<br>{a:.3g} → {b:.3g}" for label, a, b in zip(labels, observed, moved, strict=True))
    traces = [
        {"type": "bar", "x": cells, "y": moved, "name": "At this θ", "marker": {"color": SERIES[0]}, **hover},
        style.dots(cells, observed, "Observed", Look(SERIES[1], "diamond", 11), **hover),
    ]
    floor = min(table.moved(end).min() for end in (SHIFTS[0], SHIFTS[-1], shift))
    upright = style.axis("Probability p", range=[np.log10(floor) - 0.3, 0.2], dtick=1, **_LOG)
    return style.figure(traces, xaxis=style.axis("Cell: 1 where a word occurs", type="category"), yaxis=upright)


@checked
def dependence_path(table: WordTable, shift: float = 0) -> go.Figure:
    """Draw every η of a table of words against its top θ.

    Parameters
    ----------
    table : WordTable
        From `irgeo_core.dependence.word_table`.
    shift : float
        The place to mark, as a distance from the observed θ.

    Returns
    -------
    plotly.graph_objects.Figure
        A line for each η. Only that of all the words together moves.
    """
    shifts, theta = np.union1d(SHIFTS, shift), float(table.verdict.theta)
    eta = np.array([to_coordinates(table.moved(each), "eta") for each in shifts]).T
    names, here, across = table.symbols("eta"), np.searchsorted(shifts, shift), theta + shifts
    traces = [
        style.line(across, values, "Lower η", GREY, width=1.5, showlegend=row == 0, **style.hover([name] * len(shifts)))
        for row, (name, values) in enumerate(zip(names[:-1], eta[:-1], strict=True))
    ]
    traces += [
        style.line(across, eta[-1], names[-1], SERIES[0], width=4),
        style.dots([theta + shift] * len(eta), eta[:, here], "Here", Look(SERIES[0], size=9)),
        style.dots([theta], [table.verdict.p[-1]], "Observed", Look(SERIES[1], "diamond", 11)),
    ]
    upright = style.axis("η", dtick="D2" if eta.max() < 1000 * eta.min() else 1, minorloglabels="complete", **_LOG)
    return style.figure(traces, xaxis=style.axis(table.symbols("theta")[-1], zeroline=False), yaxis=upright)


@checked
def dependence_fisher(table: WordTable, system: str = "mixed", shift: float = 0) -> go.Figure:
    """Show the Fisher matrix of a table of words.

    Parameters
    ----------
    table : WordTable
        From `irgeo_core.dependence.word_table`.
    system : {"mixed", "p", "eta", "theta"}
        The coordinates.
    shift : float
        How much to add to the top θ. Every lower η stays as it was observed.

    Returns
    -------
    plotly.graph_objects.Figure
        A heat map of gᵢⱼ / √(gᵢᵢ gⱼⱼ), the cosine between two coordinates' directions.
    """
    order = table.by_order[1:] - 1
    matrix = fisher_matrix(table.moved(shift), system)[np.ix_(order, order)]
    names = [table.symbols(system)[coordinate] for coordinate in order]
    cosines = (matrix / np.sqrt(np.outer(matrix.diagonal(), matrix.diagonal()))).round(9)
    cells = {
        **{"type": "heatmap", "x": names, "y": names, "z": cosines, "customdata": matrix, "xgap": 2, "ygap": 2},
        **{"colorscale": _SIGNED, "zmin": -1, "zmax": 1, "showscale": False},
        "hovertemplate": "%{y}, %{x}<br>g = %{customdata:.4g}<br>cosine %{z:.3f}<extra></extra>",
    }
    written = [f"{cosine:z.{2 if len(names) < 8 else 1}f}" if cosine else "<b>0</b>" for cosine in cosines.ravel()]
    numbers = {  # a heat map's own text would not take the theme's colour
        **{"type": "scatter", "mode": "text", "x": names * len(names), "y": np.repeat(names, len(names))},
        **{"text": written, "textfont": {"size": 14 if len(names) < 8 else 10}, "hoverinfo": "skip"},
    }
    ends = [-0.5, len(names) - 0.5]
    sides = {"type": "category", "showgrid": False, "dtick": 1, "tickfont": {"size": 16 if len(names) < 8 else 13}}
    axes = {"xaxis": style.axis("", range=ends, **sides), "yaxis": style.axis("", range=ends[::-1], **sides)}
    return style.figure([cells, numbers], 380 if len(names) < 8 else 460, **axes)


def graph_words(patterns: Patterns, most: int = GRAPH_WORDS) -> Ints:
    """The words of the most frequent cliques, and then of any patterns, as positions in the miner's `terms`."""
    chosen: set[int] = set()
    for sets, room in ((patterns.at_least(3).sets, 0.6 * most), (patterns.sets, most)):
        for members in sets:
            if len(grown := chosen | set(members[members >= 0].tolist())) > room:
                break
            chosen = grown
    return np.array(sorted(chosen), dtype=np.intp)


def _places(links: Bools) -> Floats:
    """Positions (k, 2) that keep path lengths. Lengths are capped, or unconnected words would drift far away."""
    import networkx as nx
    from scipy.sparse.csgraph import shortest_path

    steps = np.minimum(shortest_path(links, unweighted=True), max(np.sqrt(len(links)) * 0.6, 2))
    start = nx.spring_layout(graph := nx.from_numpy_array(links), seed=0)
    found = nx.kamada_kawai_layout(graph, {i: dict(enumerate(row)) for i, row in enumerate(steps)}, start)
    return np.array([found[word] for word in range(len(links))])


def _outline(corners: Floats) -> Floats:
    """A closed, rounded curve around some points."""
    from scipy.spatial import ConvexHull

    turn = np.linspace(0, 2 * np.pi, 16, endpoint=False)
    cloud = (corners[:, None] + 0.05 * np.column_stack([np.cos(turn), np.sin(turn)])).reshape(-1, 2)
    return cloud[ConvexHull(cloud).vertices]


@checked
def dependence_graph(miner: Miner, words: int = GRAPH_WORDS) -> go.Figure:
    """Draw the dependent pairs among the words of the most frequent PPD patterns.

    Parameters
    ----------
    miner : Miner
        From `irgeo_core.dependence.Miner`, or from a `dependence` ranker's `miner(query)`.
    words : int
        The most words to draw.

    Returns
    -------
    plotly.graph_objects.Figure
        A graph with its cliques shaded, or a sentence if no pair is dependent.
    """
    patterns = miner.mine("ppd")
    shown = graph_words(patterns, words)
    if not len(shown):
        return style.flat_figure([], 120, annotations=[{"text": "No pair of words is dependent.", "showarrow": False}])
    theta = miner.graph[np.ix_(shown, shown)]
    places, names = _places(theta != 0), [style.text(miner.words[word], 24) for word in shown]
    cliques = patterns.at_least(3).sets
    cliques = cliques[(np.isin(cliques, shown) | (cliques < 0)).all(axis=1)][:_MOST_CLIQUES]
    traces: list[Trace] = []
    for clique, colour in zip(cliques, cycle(SERIES[:-1])):
        members = np.searchsorted(shown, clique[clique >= 0])
        x, y = _outline(places[members]).T
        shading = {"fill": "toself", "fillcolor": colour, "opacity": 0.25, "showlegend": not traces}
        label = {"text": " + ".join(names[member] for member in members), "hoverinfo": "text", "hoveron": "fills"}
        traces.append(style.line(x, y, "A clique", colour, width=0) | shading | label)
    edges = (("Attract: θ > 0", theta > 0, GREY, "solid"), ("Avoid: θ < 0", theta < 0, style.HURT, "dot"))
    for name, pairs, colour, dash in edges:
        if len(ends := places[np.argwhere(np.triu(pairs))]):
            x, y = np.concatenate([ends, np.full((len(ends), 1, 2), np.nan)], axis=1).reshape(-1, 2).T
            traces.append(style.line(x, y, name, colour, dash, 1.5, hoverinfo="skip"))
    counts = miner.pair_counts.diagonal()[shown]
    partners = (", ".join(f"{miner.words[shown[j]]} ({row[j]:+.1f})" for j in np.flatnonzero(row)) for row in theta)
    labels = (
        f"<b>{name}</b>, in {count:,} chunks<br>θ with {style.paragraph(others)}"
        for name, count, others in zip(names, counts, partners, strict=True)
    )
    marker = Look(SERIES[0]).marker(size=7 + 13 * np.sqrt(counts / counts.max()), opacity=1)
    nodes = style.dots(places[:, 0], places[:, 1], "Words", Look(SERIES[0]), marker=marker, showlegend=False)
    text = {"mode": "markers+text", "text": names, "textposition": "top center", "cliponaxis": False}
    traces.append(nodes | text | style.hover(labels))
    return style.flat_figure(traces, 640 if len(shown) > 12 else 400, yaxis=style.HIDDEN_AXIS, showlegend=True)


@checked
def dependence_sweep(study: DependenceStudy) -> go.Figure:
    """Draw MAP against the weight of the patterns in feedback.

    Parameters
    ----------
    study : DependenceStudy
        From `irgeo_core.studies.dependence.dependence_study`.

    Returns
    -------
    plotly.graph_objects.Figure
        A line for each kind of pattern, and a level one for plain feedback.
    """
    curves = study.map_by_weight
    traces = [
        style.line(curves.index, values.to_numpy(), str(name), colour, dash, mode="lines+markers")
        for (name, values), colour, dash in zip(curves.items(), cycle(SERIES), cycle(style.DASHES))
    ]
    traces.append(style.line([0, 1], [study.report.means["AP"]["RM"]] * 2, "RM", GREY, width=1.5))
    across = style.axis("λ, from RM (0) to patterns alone (1)", range=[-0.02, 1.02])
    return style.figure(traces, xaxis=across, yaxis=style.axis("MAP"))
