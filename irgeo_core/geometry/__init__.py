"""The geometry of distributions: arrays in, arrays out."""

from irgeo_core.geometry.divergences import compare_models
from irgeo_core.geometry.information import fisher_information
from irgeo_core.geometry.kernels import diffusion_kernel, heat_kernel
from irgeo_core.geometry.layouts import force_layout, tangent_layout
from irgeo_core.geometry.means import (
    arithmetic_mean,
    best_alpha,
    frechet_mean,
    geodesic_mean,
    geometric_mean,
    jeffreys_centroid,
    power_mean,
    selected_mean,
)
from irgeo_core.geometry.metrics import euclidean_distance, fisher_distance, frechet_function
from irgeo_core.geometry.simplex import lump
from irgeo_core.geometry.sphere import exp_map, geodesic, log_map, to_sphere

__all__ = [
    "arithmetic_mean",
    "best_alpha",
    "compare_models",
    "diffusion_kernel",
    "euclidean_distance",
    "exp_map",
    "fisher_distance",
    "fisher_information",
    "force_layout",
    "frechet_function",
    "frechet_mean",
    "geodesic",
    "geodesic_mean",
    "geometric_mean",
    "heat_kernel",
    "jeffreys_centroid",
    "log_map",
    "lump",
    "power_mean",
    "selected_mean",
    "tangent_layout",
    "to_sphere",
]
