"""Pure high-order dependence among words. Hou, He, Zhao and Song (2011)."""

from irgeo_core.dependence.chunks import cut_chunks
from irgeo_core.dependence.coordinates import fisher_matrix, from_coordinates, to_coordinates
from irgeo_core.dependence.mining import Miner
from irgeo_core.dependence.tables import word_table
from irgeo_core.dependence.verdicts import likelihood_ratio_test

__all__ = [
    "Miner",
    "cut_chunks",
    "fisher_matrix",
    "from_coordinates",
    "likelihood_ratio_test",
    "to_coordinates",
    "word_table",
]
