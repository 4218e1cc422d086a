"""The one list of rankers. The help text, the app's controls and the docs' table come from it."""

from irgeo_core.corpus.collection import Collection
from irgeo_core.ranking.base import Ranker
from irgeo_core.ranking.rankers import (
    clusters,
    dependence,
    external,
    feedback,
    kernels,
    language_models,
    latent,
    lexical,
    likelihood,
    smoothed_dirichlet,
)
from irgeo_core.ranking.rankers.blend import ranker as blend
from irgeo_core.ranking.spec import Method, Spec, split_spec
from irgeo_core.support.errors import IrgeoError

_FAMILIES = (
    lexical, likelihood, feedback, clusters, language_models, kernels, latent, smoothed_dirichlet, dependence,
    blend, external,
)  # fmt: skip
METHODS: dict[str, Method] = {method.name: method for family in _FAMILIES for method in family.METHODS}


def parse_spec(spec: str | Spec) -> Spec:
    if isinstance(spec, Spec):
        return spec
    name, settings = split_spec(str(spec))
    if name not in METHODS:
        raise IrgeoError(f"Unknown ranker {name[:40]!r}. Choose from: {', '.join(METHODS)}.")
    return METHODS[name].spec(settings)


def ranker(collection: Collection, spec: str | Spec = "bm25") -> Ranker:
    """The ranker that `spec` describes, such as `bm25` or `feedback:mean=frechet,docs=20`."""
    if not isinstance(collection, Collection):
        raise IrgeoError(f"Expected a collection from load(...); got {collection!r}.")
    checked = parse_spec(spec)
    return checked.method.build(collection, checked)
