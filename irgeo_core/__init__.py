"""irgeo: a laboratory for the information geometry of retrieval.

>>> import irgeo_core as irgeo
>>> report = irgeo.compare(irgeo.load("teaching"), ["ql", "rm3", "grm"])
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

# Each name is imported when it is first used, so that a command loads only what it needs.
_HOMES = {
    "Collection": "corpus.collection",
    "IrgeoError": "errors",
    "alpha_sweep": "experiments.alpha_sweep",
    "alpha_sweep_all": "experiments.alpha_sweep",
    "compare": "experiments.comparison",
    "evaluate": "experiments.measures",
    "feedback_geometry": "ranking.feedback_geometry",
    "load": "corpus.loading",
    "ranker": "ranking.registry",
    "replicate": "experiments.claims.replication",
    "rerun": "experiments.rerunning",
    "tune": "experiments.tuning",
}
__all__ = [
    "Collection",
    "IrgeoError",
    "alpha_sweep",
    "alpha_sweep_all",
    "compare",
    "evaluate",
    "feedback_geometry",
    "load",
    "ranker",
    "replicate",
    "rerun",
    "tune",
]

if TYPE_CHECKING:
    from irgeo_core.corpus.collection import Collection
    from irgeo_core.corpus.loading import load
    from irgeo_core.errors import IrgeoError
    from irgeo_core.experiments.alpha_sweep import alpha_sweep, alpha_sweep_all
    from irgeo_core.experiments.claims.replication import replicate
    from irgeo_core.experiments.comparison import compare
    from irgeo_core.experiments.measures import evaluate
    from irgeo_core.experiments.rerunning import rerun
    from irgeo_core.experiments.tuning import tune
    from irgeo_core.ranking.feedback_geometry import feedback_geometry
    from irgeo_core.ranking.registry import ranker
else:

    def __getattr__(name: str) -> object:
        if name in ("figures", "geometry"):
            return import_module(f"{__name__}.{name}")
        if name in _HOMES:
            return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "figures", "geometry"]
