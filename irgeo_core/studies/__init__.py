"""One question a file, answered on a collection. The commonest are at irgeo's top level, and these are the others."""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

# Each name is imported when it is first used, so that one study does not load all the others' libraries.
_HOMES = {
    "fusion_curves": "fusion",
    "idf_probe": "idf",
    "parameter_curves": "divergences",
    "query_clusters": "clusters",
    "words_and_meaning": "meaning",
}
__all__ = ["fusion_curves", "idf_probe", "parameter_curves", "query_clusters", "words_and_meaning"]

if TYPE_CHECKING:
    from irgeo_core.studies.clusters import query_clusters
    from irgeo_core.studies.divergences import parameter_curves
    from irgeo_core.studies.fusion import fusion_curves
    from irgeo_core.studies.idf import idf_probe
    from irgeo_core.studies.meaning import words_and_meaning
else:

    def __getattr__(name: str) -> object:
        if name in _HOMES:
            return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
        if name.isidentifier() and find_spec(f"{__name__}.{name}"):
            return import_module(f"{__name__}.{name}")
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return list(__all__)
