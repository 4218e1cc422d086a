"""Means and divergences of language models: their contours, their IDF effect, and their MAP."""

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
from irgeo_core.studies.divergences import ParameterSweep, lm_spec, measure_specs
from irgeo_core.studies.idf import IdfProbe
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
    measure = Measure(given.name, given.beta, given.gamma, given.eta, "common")  # no word here needs smoothing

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
    """The query is the first of its marks."""
    point, curves = _three_words(query), []
    marks = [Marks("Query", point[None], QUERY, ["Query"])]
    for place, spec in enumerate(specs):
        measure, lines, best = _level_lines(point, spec)
        colour, name = style.SERIES[place % len(style.SERIES)], f"Best document for {measure.label}"
        curves.append(Curves(measure.label, lines, colour, style.DASHES[place % 2]))
        marks.append(Marks(name, best[None], style.Look(colour, _BEST[place % 2]), [name]))
    return Scene(WORDS, curves, marks)


def measure_contours(query: ArrayLike, specs: Sequence[str | Spec] = ("lm",)) -> go.Figure:
    """Around a `query` of three words, the documents that each `lm` spec's measure scores alike."""
    return triangle(contour_scene(query, specs))


def contour_gallery(query: ArrayLike, specs: Sequence[str | Spec] | None = None) -> go.Figure:
    """`measure_contours` in small, for each of `specs`; by default, all 17. `customdata` is the measure's name."""
    point, checked = _three_words(query), specs or measure_specs()
    offsets = np.array([(1.12 * (at % _ACROSS), -1.2 * (at // _ACROSS)) for at in range(len(checked))])
    measures, lines, best = zip(*(_level_lines(point, spec, 40) for spec in checked), strict=True)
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
    return style.flat_figure(traces, 40 + 175 * (1 + (len(checked) - 1) // _ACROSS), annotations=titles)


def idf_curves(probe: IdfProbe, marked: Sequence[str] = ()) -> go.Figure:
    """Each measure's IDF effect. The `marked` specs stand out; by default, the first."""
    marked = list(dict.fromkeys(marked)) or list(probe.curves)[:1]
    traces = []
    for spec in [*(spec for spec in probe.curves if spec not in marked), *marked]:
        label, place = probe.table["label"][spec], marked.index(spec) if spec in marked else None
        look = (style.FAINT, "solid", 1.5) if place is None else (style.SERIES[place % 8], style.DASHES[place % 5], 3.5)
        more = {"showlegend": place is not None, "hovertemplate": f"{label}: %{{y:+.3f}}<extra></extra>"}
        traces.append(style.line(probe.curves.index, probe.curves[spec].to_numpy(), label, *look) | more)
    ticks = {"tickvals": list(_RARITIES), "ticktext": list(_RARITIES.values())}
    across = style.axis("Matched word, beside the other", type="log", range=[-2.25, 2.25], tickangle=0, **ticks)
    return style.figure(traces, 420, xaxis=across, yaxis=style.axis("Advantage of the match", range=[-1.05, 1.05]))


def parameter_curve(sweep: ParameterSweep, key: str = "beta") -> go.Figure:
    """MAP against `beta`, `gamma` or `eta`, with the paper's values evenly spaced."""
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


def ranker_bars(report: Report, labels: Sequence[str]) -> go.Figure:
    """Each ranker's mean on the report's first measure, best first. `customdata` is its spec."""
    measure, baseline = report.measures[0], report.rankers[0]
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
            **{"text": [f"{means[spec]:.3f}{'*' * int(differs[spec])}" for spec in means.index[rows]]},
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
