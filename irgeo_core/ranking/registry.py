"""The one list of rankers. The help text, the app's controls and the docs' table come from it."""

from __future__ import annotations

from typing import Any

from irgeo_core.corpus.collection import Collection
from irgeo_core.ranking.base import Ranker
from irgeo_core.ranking.rankers import (
    clusters,
    dense,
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
from irgeo_core.ranking.rankers.fusion import fuse, hybrid
from irgeo_core.ranking.spec import Method, Spec, Value, split_spec
from irgeo_core.support.arguments import checked
from irgeo_core.support.errors import IrgeoError

_FAMILIES = (
    lexical, likelihood, feedback, clusters, language_models, kernels, latent, smoothed_dirichlet, dependence,
    blend, dense, fuse, hybrid, external,
)  # fmt: skip
METHODS: dict[str, Method] = {method.name: method for family in _FAMILIES for method in family.METHODS}
"""The built-in rankers, then those that users have registered."""


def parse_spec(spec: str | Spec) -> Spec:
    if isinstance(spec, Spec):
        return spec
    name, settings = split_spec(str(spec))
    if name not in METHODS:
        raise IrgeoError(f"Unknown ranker {name[:40]!r}. Choose from: {', '.join(METHODS)}.")
    return METHODS[name].spec(settings)


@checked
def ranker(collection: Collection, spec: str | Spec = "bm25", **keys: Any) -> Ranker:
    """Make the ranker that a spec describes.

    Parameters
    ----------
    collection : Collection
        What it ranks, from `load`.
    spec : str, default "bm25"
        ``name`` or ``name:key=value,key=value``, such as ``feedback:mean=frechet,docs=20``. The command
        ``irgeo rankers`` lists the names and their keys.
    **keys
        More of the spec's keys, which override its own. Write ``lambda_`` for ``lambda``.

    Returns
    -------
    Ranker
        Its `search` ranks one query, `run` ranks all the collection's, and `explain` splits a score among words.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> irgeo.ranker(irgeo.load("teaching"), "rm3", docs=5)
    <Ranker rm3:docs=5 on teaching>
    """
    full = _with_keys(spec, keys) if keys else parse_spec(spec)
    return full.method.build(collection, full)


def _with_keys(spec: str | Spec, keys: dict[str, Value]) -> Spec:
    """They are checked together, since a keyword can be what gives one of the spec's keys its effect."""
    if isinstance(spec, Spec):
        method, given = spec.method, dict(spec.given)
    else:
        name, written = split_spec(spec)
        method, given = parse_spec(name).method, dict(written)
    return method.spec(given | {key.removesuffix("_"): value for key, value in keys.items()})
