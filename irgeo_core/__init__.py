"""irgeo: a laboratory for the information geometry of retrieval.

>>> import irgeo_core as irgeo
>>> report = irgeo.compare(irgeo.load("teaching"), ["ql", "rm3", "grm"])
"""

from importlib import import_module
from typing import TYPE_CHECKING

from irgeo_core.support import moves
from irgeo_core.support.version import __version__ as __version__

moves.install()

# Each name is imported when it is first used, so that a command loads only what it needs.
_HOMES = {
    "Collection": "corpus.collection",
    "IrgeoError": "support.errors",
    "Ranker": "ranking.base",
    "Report": "experiments.reports.report",
    "alpha_sweep": "studies.alpha_sweep",
    "alpha_sweep_all": "studies.alpha_sweep",
    "compare": "experiments.comparison",
    "evaluate": "evaluation.measures",
    "feedback_geometry": "studies.feedback_geometry",
    "load": "corpus.loading",
    "ranker": "ranking.registry",
    "register_divergence": "plugins.registering",
    "register_mean": "plugins.registering",
    "register_ranker": "plugins.registering",
    "replicate": "studies.claims.replication",
    "rerun": "experiments.reports.rerunning",
    "terrain": "studies.terrains.one_query",
    "tune": "experiments.tuning",
}
_PACKAGES = ("dependence", "embeddings", "figures", "geometry", "plugins", "studies", "topics", "views")
__all__ = [
    "Collection",
    "IrgeoError",
    "Ranker",
    "Report",
    "alpha_sweep",
    "alpha_sweep_all",
    "compare",
    "evaluate",
    "feedback_geometry",
    "load",
    "ranker",
    "register_divergence",
    "register_mean",
    "register_ranker",
    "replicate",
    "rerun",
    "terrain",
    "tune",
]

if TYPE_CHECKING:
    from irgeo_core.corpus.collection import Collection
    from irgeo_core.corpus.loading import load
    from irgeo_core.evaluation.measures import evaluate
    from irgeo_core.experiments.comparison import compare
    from irgeo_core.experiments.reports.report import Report
    from irgeo_core.experiments.reports.rerunning import rerun
    from irgeo_core.experiments.tuning import tune
    from irgeo_core.plugins.registering import register_divergence, register_mean, register_ranker
    from irgeo_core.ranking.base import Ranker
    from irgeo_core.ranking.registry import ranker
    from irgeo_core.studies.alpha_sweep import alpha_sweep, alpha_sweep_all
    from irgeo_core.studies.claims.replication import replicate
    from irgeo_core.studies.feedback_geometry import feedback_geometry
    from irgeo_core.studies.terrains.one_query import terrain
    from irgeo_core.support.errors import IrgeoError
else:

    def __getattr__(name: str) -> object:
        if name in _PACKAGES:
            return import_module(f"{__name__}.{name}")
        if name in _HOMES:
            return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, *_PACKAGES]
