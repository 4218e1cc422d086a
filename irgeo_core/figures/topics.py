"""Topic models: the fit, the map, words and senses, and topics parting as the temperature falls."""

from __future__ import annotations

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from irgeo_core.corpus.collection import Collection
from irgeo_core.figures import style
from irgeo_core.figures.labels import label_sides
from irgeo_core.geometry.layouts import Projection
from irgeo_core.support.arguments import checked
from irgeo_core.topics import summaries
from irgeo_core.topics.dirichlet import SmoothedDirichlet
from irgeo_core.topics.model import TopicModel

_LABELLED = 32


@checked
def likelihood_trace(model: TopicModel) -> go.Figure:
    """Draw a topic model's log-likelihood at each step of its fit.

    Parameters
    ----------
    model : TopicModel
        From `irgeo_core.topics.fit_topics`.

    Returns
    -------
    plotly.graph_objects.Figure
        Lines for the training and the held-out words, with a band for each temperature.
    """
    trace, symbol = model.trace, "S" if isinstance(model, SmoothedDirichlet) else "β"
    traces = [
        style.line(rows["step"].to_numpy(), rows[column].to_numpy(), name, colour, dash, mode="lines+markers")
        | {"marker": {"size": 4}}
        | style.hover(f"Step {r.step}, {symbol} = {r.beta:.3g}<br>{getattr(r, column):.4f}" for r in rows.itertuples())
        for column, name, colour, dash in (
            ("training", "Training words", style.SERIES[0], "solid"),
            ("held_out", "Held-out words", style.SERIES[1], "dot"),
        )
        if len(rows := trace.dropna(subset=column))
    ]
    # A new stage begins when the temperature changes, or when the held-out words rejoin the training words.
    has_held_out = trace["held_out"].notna()
    stage = ((trace["beta"] != trace["beta"].shift()) | (has_held_out != has_held_out.shift())).cumsum()
    ends, shapes, notes = trace.groupby(stage).last(), [], []
    for place, (start, end) in enumerate(zip([0, *ends["step"]], ends.itertuples(), strict=False)):
        band = {"type": "rect", "x0": start, "x1": end.step, "y0": 0, "y1": 1, "yref": "paper", "layer": "below"}
        if place % 2 == 1:
            shapes.append(band | {"fillcolor": "rgba(133,139,148,0.1)", "line": {"width": 0}})
        if (share := (end.step - start) / trace["step"].max()) > 0.06:
            value = f"{end.beta:.3g}" if symbol == "S" else f"{end.beta:.2g}"
            label = f"{symbol} = {value}" if share > 0.15 else value  # a narrow band has room for the value alone
            where = {"x": (start + end.step) / 2, "y": 0, "yref": "paper", "yanchor": "bottom"}
            notes.append(where | {"text": label, "showarrow": False, "font": {"size": 12}})
    low, high = np.nanmin(values := trace[["training", "held_out"]].to_numpy()), np.nanmax(values)
    upright = style.axis("Log-likelihood a word", range=[low - 0.12 * (high - low) - 0.01, high + 0.05])
    across = style.axis("EM steps", rangemode="tozero")
    return style.figure(traces, 340, xaxis=across, yaxis=upright, shapes=shapes, annotations=notes, showlegend=True)


@checked
def topic_map(
    collection: Collection, model: TopicModel, chosen: int | None = None, layout: Projection | None = None
) -> go.Figure:
    """Place a model's topics by their Fisher distances.

    Parameters
    ----------
    collection : Collection
        The collection to which the model was fitted.
    model : TopicModel
        From `irgeo_core.topics.fit_topics`.
    chosen : int, optional
        A topic to highlight, numbered from 1.
    layout : Projection, optional
        The places, if `irgeo_core.topics.summaries.topic_map(model)` has already found them.

    Returns
    -------
    plotly.graph_objects.Figure
        A disc for each topic, which grows with its weight. A point's `customdata` is its topic's number.
    """
    table, places = summaries.topic_table(collection, model, 8), (layout or summaries.topic_map(model)).coordinates
    picked = table["topic"] == chosen
    labels = [
        f"{row.topic} {row.words.split()[0]}" if row.topic <= _LABELLED or row.topic == chosen else ""
        for row in table.itertuples()
    ]
    sizes = np.maximum(6, 90 * np.sqrt(table["weight"].to_numpy()))
    sides = label_sides(places, sizes, [min(len(label), 17) for label in labels], np.argsort(~picked, kind="stable"))
    labels = [style.text(label, 17) if side else "" for label, side in zip(labels, sides, strict=True)]
    marker = {
        "size": sizes,
        "color": np.where(picked, style.SERIES[1], style.SERIES[0]).tolist(),
        "line": {"width": np.where(picked, 3, 0).tolist(), "color": style.GREY},
        "opacity": 0.7,
    }
    hints = (f"<b>Topic {r.topic}</b>, {r.weight:.1%}<br>{style.paragraph(r.words)}" for r in table.itertuples())
    trace = {
        **{"type": "scatter", "mode": "markers+text", "x": places[:, 0], "y": places[:, 1], "marker": marker},
        **{"text": labels, "textposition": [side or "top center" for side in sides]},
        **{"cliponaxis": False, "textfont": {"size": 13}},
        **{"customdata": table["topic"].astype(str).tolist(), **style.hover(hints)},
    }
    return style.flat_figure([trace], 540, showlegend=False, margin={"l": 30, "r": 30, "t": 24, "b": 8})


def _paired_bars(table: pd.DataFrame, labels: list[str], colours: tuple[str, str], title: str) -> go.Figure:
    traces = [
        {
            **{"type": "bar", "orientation": "h", "x": values.to_numpy(), "y": labels, "name": style.text(name, 44)},
            "marker": {"color": colour, "pattern": {"shape": pattern, "solidity": 0.75, "size": 5}},
            "hovertemplate": "%{y}: %{x:.2%}",
        }
        for (name, values), colour, pattern in zip(table.items(), colours, ("", "/"), strict=True)
    ]
    rows = style.axis("", type="category", autorange="reversed", dtick=1)
    return style.figure(traces, 130 + 27 * len(labels), xaxis=style.axis(title, tickformat="~%"), yaxis=rows)


@checked
def topic_words(collection: Collection, model: TopicModel, topic: int) -> go.Figure:
    """Draw a topic's most telling words.

    Parameters
    ----------
    collection : Collection
        The collection to which the model was fitted.
    model : TopicModel
        From `irgeo_core.topics.fit_topics`.
    topic : int
        The topic, numbered from 1.

    Returns
    -------
    plotly.graph_objects.Figure
        Bars of each word's probability in the topic and in the whole collection.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> from irgeo_core.topics import fit_topics
    >>> collection = irgeo.load("teaching")
    >>> figure = irgeo.figures.topic_words(collection, fit_topics(collection, 8), 1)
    """
    table = summaries.topic_words(collection, model, topic).sort_values("topic", ascending=False)
    values = table[["topic", "collection"]].set_axis([f"Topic {topic}", "Whole collection"], axis=1)
    labels = [style.text(word, 24) for word in table["word"]]
    return _paired_bars(values, labels, (style.SERIES[1], style.GREY), "Probability")


@checked
def senses(collection: Collection, model: TopicModel, word: str) -> go.Figure:
    """Draw the topics that explain a word in two documents that use it differently.

    Parameters
    ----------
    collection : Collection
        The collection to which the model was fitted.
    model : TopicModel
        From `irgeo_core.topics.fit_topics`.
    word : str
        A word of the collection.

    Returns
    -------
    plotly.graph_objects.Figure
        Bars of P(z|d, w) for up to five topics.
    """
    table, names = summaries.word_senses(collection, model, word), summaries.topic_names(collection, model)
    largest = table.sum(axis=1).nlargest(5)
    table = table.loc[largest.index[largest >= min(0.01, largest.max())]].add_prefix("Document ")
    labels = [style.text(names[topic - 1], 44) for topic in table.index]
    return _paired_bars(table, labels, (style.SERIES[0], style.SERIES[1]), "P(topic | document, word)")


def _heights(parents: list[int], leaves: list[int]) -> dict[int, float]:
    """Leaves at whole numbers, in the tree's order, and each other node at the mean height of its leaves."""

    def lineage(node: int) -> list[int]:
        return [] if node < 0 else [*lineage(parents[node]), node]

    below: dict[int, list[int]] = {}
    for height, path in enumerate(sorted(map(lineage, leaves))):
        for node in path:
            below.setdefault(node, []).append(height)
    return {node: float(np.mean(heights)) for node, heights in below.items()}


@checked
def topic_separation(collection: Collection, model: TopicModel) -> go.Figure:
    """Draw the tree in which a Latent Smoothed Dirichlet model's topics part as S grows.

    Parameters
    ----------
    collection : Collection
        The collection to which the model was fitted.
    model : TopicModel
        From `irgeo_core.topics.fit_topics`, with `model="lsd"`.

    Returns
    -------
    plotly.graph_objects.Figure
        The tree, with a dashed line where a single topic stops being stable.
    """
    table = summaries.separation(collection, model)
    leaves = table[table["precision"] == table["precision"].max()]
    heights = _heights(table["parent"].tolist(), leaves.index.tolist())
    nodes = table.loc[list(heights)].assign(height=list(heights.values()))
    children = nodes[nodes["parent"] >= 0]
    x, y = (
        np.column_stack([nodes[column][children["parent"]], children[column], np.full(len(children), np.nan)]).ravel()
        for column in ("precision", "height")
    )
    hints = (f"S = {r.precision:.0f}, {r.weight:.1%} of documents<br>{style.text(r.words)}" for r in nodes.itertuples())
    marker = style.Look(style.SERIES[0]).marker(size=6 + 34 * np.sqrt(nodes["weight"].to_numpy()), opacity=0.9)
    points = style.dots(nodes["precision"].to_numpy(), nodes["height"].to_numpy(), "", style.Look(style.SERIES[0]))
    traces = [
        style.line(x, y, "", style.GREY, width=1.5, hoverinfo="skip"),
        points | {"marker": marker} | style.hover(hints),
    ]
    steps = table.groupby("precision").size()
    ticks = {"tickvals": list(steps.index), "ticktext": [f"{s:.3g}<br>({count})" for s, count in steps.items()]}
    names = {
        "tickvals": [heights[row] for row in leaves.index],
        "ticktext": [style.text(w, 48) for w in leaves["words"]],
    }
    figure = style.figure(
        traces,
        max(320, 110 + 20 * len(leaves)),
        xaxis=style.axis("S (distinct topics)", type="log", **ticks),
        yaxis=style.axis("", side="right", showgrid=False, zeroline=False, range=[len(leaves), -1], **names),
        showlegend=False,
    )
    if isinstance(model, SmoothedDirichlet) and model.transition <= model.beta:
        figure.add_vline(model.transition, line={"color": style.SERIES[1], "dash": "dash", "width": 2})
    return figure
