"""A result in, a Plotly figure out."""

from irgeo_core.figures.claims import claim_intervals, claim_readings
from irgeo_core.figures.clusters import cluster_graph, cluster_words
from irgeo_core.figures.collection import document_lengths, zipf
from irgeo_core.figures.dependence import (
    dependence_cells,
    dependence_fisher,
    dependence_graph,
    dependence_path,
    dependence_sweep,
)
from irgeo_core.figures.dirichlet import gamma_approximation, smoothed_dirichlet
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
from irgeo_core.figures.information import (
    error_by_labels,
    information_block,
    information_heat,
    information_plot,
    kernel_heat,
    map_by_topics,
    score_split,
)
from irgeo_core.figures.playground import three_words
from irgeo_core.figures.retrieval import change_intervals, help_hurt, per_query, precision_recall, term_bars
from irgeo_core.figures.topics import likelihood_trace, senses, topic_map, topic_separation, topic_words
from irgeo_core.figures.tuning import tuning_surface

__all__ = [
    "centrality",
    "change_intervals",
    "claim_intervals",
    "claim_readings",
    "cluster_graph",
    "cluster_words",
    "contour_gallery",
    "dependence_cells",
    "dependence_fisher",
    "dependence_graph",
    "dependence_path",
    "dependence_sweep",
    "document_lengths",
    "error_by_labels",
    "feedback_kernel",
    "feedback_layout",
    "feedback_projection",
    "feedback_simplex",
    "feedback_sphere",
    "gamma_approximation",
    "help_hurt",
    "idf_curves",
    "information_block",
    "information_heat",
    "information_plot",
    "kernel_heat",
    "likelihood_trace",
    "map_by_topics",
    "measure_contours",
    "parameter_curve",
    "per_query",
    "precision_recall",
    "ranker_bars",
    "score_split",
    "senses",
    "smoothed_dirichlet",
    "sweep_ap",
    "sweep_frechet",
    "sweep_map",
    "sweep_positions",
    "sweep_queries",
    "sweep_terms",
    "term_bars",
    "three_words",
    "topic_map",
    "topic_separation",
    "topic_words",
    "tuning_surface",
    "zipf",
]
