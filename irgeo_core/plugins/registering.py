"""Put a user's function among the built-in means, divergences or rankers."""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable, Mapping
from typing import Any

from irgeo_core.geometry.divergences import FORMULAS
from irgeo_core.plugins import adapters
from irgeo_core.plugins.lumpability import require_lumpable
from irgeo_core.ranking.base import Ranker
from irgeo_core.ranking.plugin import NAME, PLUGINS, Kind, Plugin
from irgeo_core.ranking.rankers.clusters import CLUSTER_MEANS
from irgeo_core.ranking.registry import METHODS
from irgeo_core.ranking.scoring.named_means import MEANS
from irgeo_core.support.arguments import checked
from irgeo_core.support.errors import IrgeoError

_ARGUMENTS = {"mean": "points, weights", "divergence": "q, p", "ranker": "collection, query"}
_TABLES: dict[Kind, list[dict[str, Any]]] = {
    "mean": [MEANS, CLUSTER_MEANS],
    "divergence": [FORMULAS],
    "ranker": [METHODS],
}
_LONGEST_NAME = 40


def _is_built_in(kind: Kind, name: str) -> bool:
    if (kind, name) in PLUGINS:
        return False
    parameters = (parameter for method in METHODS.values() for parameter in method.parameters)
    return name in _TABLES[kind][0] or any(each.takes_own == kind and name in each.choices for each in parameters)


def _check_arguments(kind: Kind, name: str, function: Any, keys: Mapping[str, Any]) -> None:
    wanted = f"a function of ({_ARGUMENTS[kind]})"
    if kind == "ranker" and inspect.isclass(function):
        if not issubclass(function, Ranker) or inspect.isabstract(function):
            raise IrgeoError(f"The ranker {name} must be {wanted}, or a subclass of Ranker that defines _scores.")
        return
    try:
        inspect.signature(function).bind(None, None, **keys)
    except TypeError as error:
        raise IrgeoError(f"The {kind} {name} must be {wanted}: {error}.") from None
    except ValueError:
        pass  # a compiled function does not tell its arguments


def _plugin(kind: Kind, name: str, function: Any, label: str | None, **options: Any) -> Plugin:
    if not re.fullmatch(NAME, name.lower()) or len(name) > _LONGEST_NAME:
        raise IrgeoError(
            f"A {kind}'s name must be text of up to {_LONGEST_NAME} letters, digits, - and _ that begins with a "
            f"letter; got {name!r:.60}."
        )
    if _is_built_in(kind, name.lower()):
        raise IrgeoError(f"The name {name} is taken by a built-in {kind}. Choose another.")
    # A label is shown in Markdown, HTML and figures, and these characters mean nothing in any of them.
    if label is not None and not re.fullmatch(r"\w[\w .,'()=+/-]{0,59}", label):
        raise IrgeoError(f"label must be text of up to 60 letters, digits, spaces and .,'()=+/-; got {label!r:.60}.")
    _check_arguments(kind, name, function, options.get("keys", {}))
    return Plugin(kind, name.lower(), function, label or name, options)


def install(plugin: Plugin) -> None:
    """Enter a plugin in every table of its kind, in place of any of its name."""
    if plugin.kind == "mean":
        MEANS[plugin.name], CLUSTER_MEANS[plugin.name] = adapters.as_mean(plugin), plugin.label
    elif plugin.kind == "divergence":
        FORMULAS[plugin.name] = adapters.as_formula(plugin)
    else:
        METHODS[plugin.name] = adapters.as_method(plugin)
    PLUGINS[plugin.kind, plugin.name] = plugin


def remove(plugin: Plugin) -> None:
    del PLUGINS[plugin.kind, plugin.name]
    for table in _TABLES[plugin.kind]:
        del table[plugin.name]


@checked
def register_mean(name: str, f: Callable[..., Any], *, lumpable: bool = False, label: str | None = None) -> None:
    """Add your own mean of documents. Then ``mean=NAME`` works wherever a mean does.

    Parameters
    ----------
    name : str
        Its name in specs, where case does not count. A built-in name is refused, and one of your own is replaced.
    f : callable
        ``f(points, weights)`` returns a distribution of shape (words,), which irgeo scales to sum to 1. `points` is
        (documents, words), over the whole vocabulary. `weights` is (documents,), above 0, and sums to 1.
    lumpable : bool, default False
        Declare that merging the words which none of the documents contains changes nothing, as for any power mean.
        `f` then gets fewer columns, and its cost does not grow with the vocabulary. The declaration is checked.
    label : str, optional
        What figures and menus call it. By default, `name`.

    Examples
    --------
    >>> import numpy as np
    >>> import irgeo_core as irgeo
    >>> irgeo.register_mean("median", lambda points, weights: np.median(points, axis=0))
    >>> len(irgeo.ranker(irgeo.load("teaching"), "feedback:mean=median").search("virus", 3))
    3
    >>> irgeo.plugins.unregister("median")
    """
    plugin = _plugin("mean", name, f, label, lumpable=bool(lumpable))
    if lumpable:
        require_lumpable(str(plugin), adapters.as_mean(plugin).function)
    install(plugin)


@checked
def register_divergence(name: str, f: Callable[..., Any], *, label: str | None = None) -> None:
    """Add your own divergence of a document from a query. Then ``lm:measure=NAME`` ranks by it.

    Parameters
    ----------
    name : str
        Its name in specs, where case does not count. A built-in name is refused, and one of your own is replaced.
    f : callable
        ``f(q, p)`` returns a number for each document, and lower is nearer. `q` is the query's model, (terms,), and
        `p` the documents' smoothed models, (documents, terms). Both hold the query's terms alone, so a row of `p`
        sums to less than 1. A document's number may not depend on the other rows.
    label : str, optional
        What figures and menus call it. By default, `name`.

    Examples
    --------
    >>> import numpy as np
    >>> import irgeo_core as irgeo
    >>> irgeo.register_divergence("bhattacharyya", lambda q, p: -np.log(np.sqrt(q * p).sum(axis=1)))
    >>> len(irgeo.ranker(irgeo.load("teaching"), "lm:measure=bhattacharyya").search("virus", 3))
    3
    >>> irgeo.plugins.unregister("bhattacharyya")
    """
    install(_plugin("divergence", name, f, label))


@checked
def register_ranker(
    name: str, f: Callable[..., Any], *, keys: Mapping[str, Any] | None = None, label: str | None = None
) -> None:
    """Add your own ranker. Then its name is a spec, which can be compared, tuned and swept.

    Parameters
    ----------
    name : str
        Its name in specs, where case does not count. A built-in name is refused, and one of your own is replaced.
    f : callable or subclass of Ranker
        ``f(collection, query)`` returns a score for each document, in the collection's order, or a dict of some
        documents' scores by their ids. Higher is better, and -inf leaves a document out. `query` has `text`,
        `terms` (columns of ``collection.index.counts``) and their `counts`. Each further argument whose default is
        a number is a key of the spec; an int takes whole numbers only.
        A subclass defines ``_scores(self, query)``, and reads its keys as ``self.spec[key]``.
    keys : dict, optional
        More keys, each with its default number or a list of words, of which the first is the default. A subclass of
        a built-in ranker has that one's keys too.
    label : str, optional
        What menus call it. By default, `name`.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> def overlap(collection, query, cap=1):
    ...     return collection.index.counts[:, query.terms].minimum(cap).sum(axis=1)
    >>> irgeo.register_ranker("overlap", overlap)
    >>> irgeo.compare(irgeo.load("teaching"), ["bm25", "overlap:cap=3"]).rankers
    ['bm25', 'overlap:cap=3']
    >>> irgeo.plugins.unregister("overlap")
    """
    install(_plugin("ranker", name, f, label, keys=dict(keys or {})))


@checked
def unregister(name: str) -> None:
    """Take away your own mean, divergence or ranker.

    Parameters
    ----------
    name : str
        The name under which it was registered. Where several kinds share it, all go.
    """
    found = [plugin for plugin in PLUGINS.values() if plugin.name == name.lower()]
    if not found:
        raise IrgeoError(f"You have registered nothing as {name!r:.60}.")
    for plugin in found:
        remove(plugin)
