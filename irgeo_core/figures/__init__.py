"""A result in, a Plotly figure out."""

from irgeo_core.figures.collection import document_lengths, zipf
from irgeo_core.figures.dependence import (
    dependence_cells,
    dependence_fisher,
    dependence_graph,
    dependence_path,
    dependence_sweep,
)
from irgeo_core.figures.clusters import cluster_graph, cluster_words
from irgeo_core.figures.divergences import contour_gallery, idf_curves, measure_contours, parameter_curve, ranker_bars
from irgeo_core.figures.feedback import (
    centrality,
    feedback_kernel,
    feedback_layout,
    feedback_projection,
    feedback_simplex,
    feedback_sphere,
)
from irgeo_core.figures.geodesic import (
    sweep_ap,
    sweep_frechet,
    sweep_map,
    sweep_positions,
    sweep_queries,
    sweep_terms,
)
from irgeo_core.figures.playground import three_words
from irgeo_core.figures.retrieval import help_hurt, per_query, precision_recall, term_bars

__all__ = [
    "centrality",
    "document_lengths",
    "dependence_cells",
    "dependence_fisher",
    "dependence_graph",
    "dependence_path",
    "dependence_sweep",
    "cluster_graph",
    "cluster_words",
    "contour_gallery",
    "feedback_kernel",
    "feedback_layout",
    "feedback_projection",
    "feedback_simplex",
    "feedback_sphere",
    "help_hurt",
    "idf_curves",
    "measure_contours",
    "parameter_curve",
    "per_query",
    "precision_recall",
    "ranker_bars",
    "sweep_ap",
    "sweep_frechet",
    "sweep_map",
    "sweep_positions",
    "sweep_queries",
    "sweep_terms",
    "term_bars",
    "three_words",
    "zipf",
]
