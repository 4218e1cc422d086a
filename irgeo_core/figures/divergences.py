"""Means and divergences of language models: their contours, their IDF effect, and their MAP."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from irgeo_core.evaluation.measures import mean_name
from irgeo_core.evaluation.significance import LEVEL
from irgeo_core.experiments.reports.report import Report
from irgeo_core.figures import style
from irgeo_core.figures.playground import WORDS
from irgeo_core.figures.scene import Curves, Marks, Scene, joined, triangle
from irgeo_core.geometry.divergences import Measure, plain_pairs
from irgeo_core.geometry.simplex import as_distributions
from irgeo_core.geometry.triangle import CORNERS, contours, lattice, to_triangle
from irgeo_core.ranking.rankers.language_models import EXPONENTS, measure_of
from irgeo_core.ranking.spec import Spec
from irgeo_core.studies.divergences import ParameterCurves, lm_spec, measure_specs
from irgeo_core.studies.idf import IdfProbe
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Floats
from irgeo_core.support.errors import IrgeoError

QUERY = style.Look(style.GREY, size=16)
_BEST = ("diamond", "square-open")
_SHARES = np.array([0.25, 0.5, 0.7, 0.85, 0.95])  # of the triangle's area that lies outside each contour
_DOCUMENTS = lattice(100)
_ACROSS = 6
_RARITIES = {0.01: "100×<br>commoner", 0.1: "10×", 1: "equal", 10: "10×", 100: "100×<br>rarer"}


def _level_lines(query: Floats, spec: str | Spec, size: int = 64) -> tuple[Measure, list[Floats], Floats]:
    """The measure, its contours, and the document that it ranks first."""
    given = measure_of(lm_spec(spec))
    # There is no collection to smooth the query with, so the reverse KL runs over the common words.
    measure = Measure(given.name, given.beta, given.gamma, given.eta, "common")

    def scores(documents: Floats) -> Floats:
        return measure.scores(plain_pairs(query, documents))

    documents = np.vstack([query, _DOCUMENTS])
    values = scores(documents)
    levels = np.unique(np.quantile(values, _SHARES)) if np.ptp(values) > 1e-9 else np.empty(0)
    return measure, contours(scores, levels, size), documents[values.argmax()]


def _three_words(query: ArrayLike) -> Floats:
    point = as_distributions(query, "query")
    if point.shape != (3,):
        raise IrgeoError(f"This figure needs a query of three words; got shape {point.shape}.")
    return point


def contour_scene(query: ArrayLike, specs: Sequence[str | Spec]) -> Scene:
    """The contours of each spec around `query`. The scene's first mark is the query, which an editor can move."""
    point, curves = _three_words(query), []
    marks = [Marks("Query", point[None], QUERY, ["Query"])]
    for place, spec in enumerate(specs):
        measure, lines, best = _level_lines(point, spec)
        colour, name = style.SERIES[place % len(style.SERIES)], f"Best document for {measure.label}"
        curves.append(Curves(measure.label, lines, colour, style.DASHES[place % 2]))
        marks.append(Marks(name, best[None], style.Look(colour, _BEST[place % 2]), [name]))
    return Scene(WORDS, curves, marks)


@checked
def measure_contours(query: ArrayLike, specs: Sequence[str | Spec] = ("lm",)) -> go.Figure:
    """Draw the documents that a divergence scores alike, around a query of three words.

    Parameters
    ----------
    query : array, shape (3,)
        A distribution over three words.
    specs : list of str or Spec
        Specs of the ranker `lm`, one for each divergence.

    Returns
    -------
    plotly.graph_objects.Figure
        The triangle, with each divergence's contours and the document that it ranks first.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> specs = ["lm:measure=kl", "lm:measure=hellinger"]
    >>> figure = irgeo.figures.measure_contours([0.5, 0.3, 0.2], specs)
    """
    return triangle(contour_scene(query, specs))


@checked
def contour_gallery(query: ArrayLike, specs: Sequence[str | Spec] | None = None) -> go.Figure:
    """Draw `measure_contours` in small for many divergences.

    Parameters
    ----------
    query : array, shape (3,)
        A distribution over three words.
    specs : list of str or Spec, optional
        Specs of the ranker `lm`; by default, one for every divergence.

    Returns
    -------
    plotly.graph_objects.Figure
        A triangle for each spec. A point's `customdata` is its divergence's name.
    """
    point, specs = _three_words(query), list(specs or measure_specs())
    offsets = np.array([(1.12 * (at % _ACROSS), -1.2 * (at // _ACROSS)) for at in range(len(specs))])
    measures, lines, best = zip(*(_level_lines(point, spec, 40) for spec in specs), strict=True)
    curves = np.vstack([to_triangle(joined(each)) + offset for each, offset in zip(lines, offsets, strict=True)])
    borders = (np.vstack([CORNERS, CORNERS[:1], [np.nan, np.nan]]) + offsets[:, None]).reshape(-1, 2)
    labels = [measure.label for measure in measures]
    targets = {"customdata": [measure.name for measure in measures], **style.hover(labels)}
    traces = [
        style.line(x, y, "", colour, width=width, showlegend=False, hoverinfo="skip")
        for (x, y), colour, width in ((borders.T, style.GREY, 1), (curves.astype(np.float32).T, style.SERIES[0], 1.5))
    ]
    for name, places, look in (
        ("Query", point, style.Look(style.GREY, size=11)),
        ("Best document", np.array(best), style.Look(style.HURT, "diamond", 7)),
    ):
        x, y = (to_triangle(places) + offsets).T
        traces.append(style.dots(x, y, name, look, **targets))
    titles = [
        {"x": x + 0.5, "y": y, "text": label, "yanchor": "top", "showarrow": False}
        for (x, y), label in zip(offsets, labels, strict=True)
    ]
    return style.flat_figure(traces, 40 + 175 * (1 + (len(specs) - 1) // _ACROSS), annotations=titles)


@checked
def idf_curves(probe: IdfProbe, marked: Sequence[str] = ()) -> go.Figure:
    """Draw how much each divergence prefers a match on a rarer word.

    Parameters
    ----------
    probe : IdfProbe
        From `irgeo_core.studies.idf.idf_probe`.
    marked : list of str
        The columns of `probe.curves` that stand out; by default the first.

    Returns
    -------
    plotly.graph_objects.Figure
        A line for each divergence, of the match's advantage against the word's rarity.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> from irgeo_core.studies.idf import idf_probe
    >>> probe = idf_probe(["lm", "lm:measure=arithmetic"])
    >>> figure = irgeo.figures.idf_curves(probe, list(probe.curves))
    """
    marked = list(dict.fromkeys(marked)) or list(probe.curves)[:1]
    if unknown := [spec for spec in marked if spec not in probe.curves]:
        raise IrgeoError(f"The probe has no curve for {unknown[0]!r}. Choose from: {', '.join(probe.curves)}.")
    traces = []
    for spec in [*(spec for spec in probe.curves if spec not in marked), *marked]:
        label, place = probe.table["label"][spec], marked.index(spec) if spec in marked else None
        look = (style.FAINT, "solid", 1.5) if place is None else (style.SERIES[place % 8], style.DASHES[place % 5], 3.5)
        more = {"showlegend": place is not None, "hovertemplate": f"{label}: %{{y:+.3f}}<extra></extra>"}
        traces.append(style.line(probe.curves.index, probe.curves[spec].to_numpy(), label, *look) | more)
    ticks = {"tickvals": list(_RARITIES), "ticktext": list(_RARITIES.values())}
    across = style.axis("Matched word, beside the other", type="log", range=[-2.25, 2.25], tickangle=0, **ticks)
    return style.figure(traces, 420, xaxis=across, yaxis=style.axis("Advantage of the match", range=[-1.05, 1.05]))


@checked
def parameter_curve(sweep: ParameterCurves, key: str = "beta") -> go.Figure:
    """Draw MAP against a divergence's parameter.

    Parameters
    ----------
    sweep : ParameterCurves
        From `irgeo_core.studies.divergences.parameter_curves`.
    key : {"beta", "gamma", "eta"}
        The parameter of the Power mean, the Lehmer mean or the skew divergence.

    Returns
    -------
    plotly.graph_objects.Figure
        A curve over the paper's values, evenly spaced, and a level line for KL.
    """
    if key not in sweep.ap:
        raise IrgeoError(f"Unknown parameter {key!r}. Choose from: {', '.join(sweep.ap)}.")
    means, label = sweep.ap[key].mean(), next(each.label for each in EXPONENTS if each.key == key)
    values, kl = [f"{value:g}" for value in means.index], sweep.baseline.mean()
    dotted = {"mode": "lines+markers", "hovertemplate": "%{x}: MAP %{y:.4f}<extra></extra>"}
    traces = [
        style.line(values, [kl] * len(values), f"KL, {kl:.4f}", style.GREY, "dash", 1.5, hoverinfo="skip"),
        style.line(values, means.to_numpy(), label.partition("'")[0], style.SERIES[0]) | dotted,
    ]
    highest = max(table.mean().max() for table in sweep.ap.values())
    upright = style.axis("MAP", range=[0, 1.08 * max(highest, kl, 0.01)])
    return style.figure(traces, 340, xaxis=style.axis(label, type="category", dtick=1), yaxis=upright)


@checked
def ranker_bars(report: Report, labels: Sequence[str | float]) -> go.Figure:
    """Draw each ranker's mean on a report's first measure, best first.

    Parameters
    ----------
    report : Report
        From `irgeo.compare`. Its first ranker is the baseline.
    labels : list of str
        A name for each ranker, in the report's order.

    Returns
    -------
    plotly.graph_objects.Figure
        Bars coloured by their significance against the baseline. A bar's `customdata` is its spec.
    """
    measure, baseline, labels = report.measures[0], report.rankers[0], list(labels)
    if len(labels) != len(report.rankers):
        raise IrgeoError(f"Give one label for each of the report's {len(report.rankers)} rankers; got {len(labels)}.")
    means, names = report.means[measure], dict(zip(report.rankers, labels, strict=True))
    differs = (report.p_values[measure] < LEVEL).reindex(means.index, fill_value=False)
    groups = (
        ("Significantly better", differs & (means > means[baseline]), style.HELPED),
        ("Baseline, or no significant difference", ~differs, style.GREY),
        ("Significantly worse", differs & (means < means[baseline]), style.HURT),
    )
    traces = [
        {
            **{"type": "bar", "orientation": "h", "name": name, "marker": {"color": colour}, "cliponaxis": False},
            **{"x": means[rows].to_numpy(), "y": [names[spec] for spec in means.index[rows]]},
            **{"text": [f"{means[spec]:.3f}{'*' if differs[spec] else ''}" for spec in means.index[rows]]},
            **{"textposition": "outside", "customdata": list(means.index[rows]), **style.hover(means.index[rows])},
        }
        for name, rows, colour in groups
        if rows.any()
    ]
    order = [names[spec] for spec in means.sort_values(ascending=False, kind="stable").index][::-1]
    upright = style.axis("", type="category", categoryarray=order, dtick=1, showgrid=False)
    across = style.axis(mean_name(measure), range=[0, 1.12 * max(means.max(), 0.01)])
    layout = {"barmode": "overlay", "showlegend": True, "margin": {"l": 8, "r": 40, "t": 24, "b": 8}}
    return style.figure(traces, 110 + 24 * len(order), xaxis=across, yaxis=upright, **layout)
