"""Released modules that have moved. Importing an old path gives the module at the new one."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

_PACKAGE = "irgeo_core."

# Old path to new path. A package's row covers the modules inside it.
MOVES = {
    "arrays": "support.arrays",
    "compiling": "support.compiling",
    "corpus.assembly": "corpus.intake.assembly",
    "corpus.catalogue": "corpus.sources.catalogue",
    "corpus.discovery": "corpus.intake.discovery",
    "corpus.fetching": "corpus.sources.fetching",
    "corpus.importing": "corpus.intake.importing",
    "corpus.irds": "corpus.sources.irds",
    "corpus.matching": "corpus.intake.matching",
    "corpus.packed": "corpus.storage.packed",
    "corpus.store": "corpus.storage.store",
    "corpus.uploads": "corpus.sources.uploads",
    "errors": "support.errors",
    "escaping": "support.escaping",
    "experiments.alpha_sweep": "studies.alpha_sweep",
    "experiments.categorisation": "studies.categorisation",
    "experiments.claims": "studies.claims",
    "experiments.cluster_study": "studies.clusters",
    "experiments.dependence": "studies.dependence",
    "experiments.idf": "studies.idf",
    "experiments.information": "studies.information",
    "experiments.inspection": "studies.inspection",
    "experiments.latex": "experiments.reports.latex",
    "experiments.measure_study": "studies.divergences",
    "experiments.measures": "evaluation.measures",
    "experiments.records": "experiments.reports.records",
    "experiments.report": "experiments.reports.report",
    "experiments.rerunning": "experiments.reports.rerunning",
    "experiments.significance": "evaluation.significance",
    "experiments.splits": "evaluation.splits",
    "experiments.topic_sweep": "studies.topic_counts",
    "experiments.trec_eval": "evaluation.trec_eval",
    "experiments.webpage": "experiments.reports.html",
    "figures.films": "figures.animations",
    "geometry.small": "geometry.worked_examples",
    "memory": "support.memory",
    "ranking.blend": "ranking.rankers.blend.ranker",
    "ranking.blended_models": "ranking.rankers.blend.models",
    "ranking.centres": "ranking.scoring.named_means",
    "ranking.clusters": "ranking.rankers.clusters",
    "ranking.compiled": "ranking.scoring.compiled",
    "ranking.dependence": "ranking.rankers.dependence",
    "ranking.external": "ranking.rankers.external",
    "ranking.feedback": "ranking.rankers.feedback",
    "ranking.feedback_geometry": "studies.feedback_geometry",
    "ranking.fitted": "ranking.rankers.fitted",
    "ranking.impacts": "ranking.scoring.impacts",
    "ranking.kernels": "ranking.rankers.kernels",
    "ranking.language_models": "ranking.rankers.language_models",
    "ranking.latent": "ranking.rankers.latent",
    "ranking.lexical": "ranking.rankers.lexical",
    "ranking.likelihood": "ranking.rankers.likelihood",
    "ranking.lumping": "ranking.scoring.lumping",
    "ranking.manual": "cli.ranker_tables",
    "ranking.mixture": "ranking.scoring.mixture",
    "ranking.neighbours": "ranking.rankers.blend.neighbours",
    "ranking.order": "ranking.scoring.order",
    "ranking.proximity": "ranking.rankers.blend.proximity",
    "ranking.smoothed_dirichlet": "ranking.rankers.smoothed_dirichlet",
    "ranking.smoothing": "ranking.scoring.smoothing",
    "resources": "support.resources",
    "topics.keeping": "topics.budgets",
    "topics.lanes": "topics.simd",
    "topics.reading": "topics.summaries",
    "writing": "support.writing",
}


def new_path(name: str) -> str | None:
    """Where the module with this full name is now, if it has moved."""
    if not name.startswith(_PACKAGE):
        return None
    path = name.removeprefix(_PACKAGE)
    for old, new in MOVES.items():
        if path == old or path.startswith(f"{old}."):
            return _PACKAGE + new + path.removeprefix(old)
    return None


class _Forwarder:
    """An import finder and loader, as `importlib` defines them."""

    def find_spec(
        self, name: str, path: Sequence[str] | None = None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        moved_to = new_path(name)
        if moved_to is None:
            return None
        return ModuleSpec(name, self, loader_state=moved_to)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        # An import returns whatever stands in `sys.modules` when this ends, so both paths name one module.
        assert module.__spec__ is not None
        sys.modules[module.__name__] = import_module(module.__spec__.loader_state)


_FORWARDER = _Forwarder()


def install() -> None:
    # It goes first, or the modules of a moved package would be found on disk and loaded a second time.
    if _FORWARDER not in sys.meta_path:
        sys.meta_path.insert(0, _FORWARDER)
