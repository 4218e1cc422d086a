"""Users' functions, dressed as the built-in ones are. Each gets copies, and what it returns is checked."""

import inspect
import re
from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any

import numpy as np

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.geometry.divergences import Formula, Measure, Pairs
from irgeo_core.geometry.simplex import as_sample
from irgeo_core.ranking.base import Ranker
from irgeo_core.ranking.plugin import NAME, Plugin
from irgeo_core.ranking.registry import METHODS
from irgeo_core.ranking.scoring.named_means import Mean
from irgeo_core.ranking.spec import Method, Parameter, Spec
from irgeo_core.support.arrays import Floats
from irgeo_core.support.errors import IrgeoError

_LARGEST = float(np.finfo(np.float32).max)  # rankings compare scores in single precision, as trec_eval does
_NUMBERS = (-1e9, 1e9)


def _first_line(plugin: Plugin) -> str:
    """Of the function's own docstring: not one that it inherits, nor that of `functools.partial`."""
    is_plain = inspect.isfunction(plugin.function) or inspect.isclass(plugin.function)
    return (plugin.function.__doc__ or "").strip().partition("\n")[0] if is_plain else ""


def as_mean(plugin: Plugin) -> Mean:
    def mean(points: Floats, weights: Floats | None = None) -> Floats:
        rows, shares = as_sample(points, weights)
        with plugin.running():
            result = plugin.function(rows.copy(), shares.copy())
        values = plugin.numbers(result, rows.shape[1], "word")
        if values.min() < 0 or not 0 < values.sum() < np.inf:
            raise plugin.error(
                f"returned values from {values.min():.3g} to {values.max():.3g}. "
                "A distribution's are finite, none is negative, and not all are 0."
            )
        return values / values.sum()

    meaning = f"is your own: {_first_line(plugin).removesuffix('.')}" if _first_line(plugin) else "is your own"
    return Mean(plugin.label, plugin.label, meaning, mean, lumpable=plugin.options["lumpable"])


def as_formula(plugin: Plugin) -> Formula:
    def divergence(pairs: Pairs, _: Measure) -> Floats:
        rows = pairs.p.reshape(-1, len(pairs.q))
        with plugin.running():
            result = plugin.function(pairs.q.copy(), rows.copy())
        values = plugin.numbers(result, len(rows), "document")
        if np.abs(values).max(initial=0) > _LARGEST / 2:
            raise plugin.error("returned an infinite value, or one too large to rank by. Take its logarithm.")
        return values.reshape(pairs.p.shape[:-1])

    name = plugin.name.replace("_", r"\_")
    return Formula(plugin.label, "divergence", rf"\text{{{name}}}(q, p)", divergence)


def _checked_scores(plugin: Plugin, collection: Collection, result: Any) -> Floats:
    """From a score for each document, or from a dict or Series of some documents' scores by their ids."""
    import pandas as pd

    count = len(collection.documents)
    if isinstance(result, pd.Series) and not result.index.equals(pd.RangeIndex(count)):
        result = result.to_dict()
    if isinstance(result, Mapping):
        if strange := [docno for docno in result if not isinstance(docno, str) or docno not in collection.positions]:
            raise plugin.error(f"scored {strange[0]!r}, which is not a document's id. Ids are text.")
        scores = np.full(count, -np.inf)
        scores[[collection.positions[docno] for docno in result]] = plugin.numbers(
            [*result.values()], len(result), "id"
        )
    else:
        scores = plugin.numbers(result, count, "document")
    if np.abs(scores[scores > -np.inf]).max(initial=0) > _LARGEST:
        raise plugin.error("returned an infinite score, or one too large to rank by. Only -inf is allowed.")
    scores[collection.index.empty_documents] = -np.inf
    return scores


def _function_ranker(plugin: Plugin) -> type[Ranker]:
    class FunctionRanker(Ranker):
        def _scores(self, query: Query) -> Floats:
            with plugin.running():
                result = plugin.function(self.collection, query, **self.spec.settings)
            return _checked_scores(plugin, self.collection, result)

    return FunctionRanker


def _checked_subclass(plugin: Plugin) -> type[Ranker]:
    parent: Any = plugin.function

    class Checked(parent):
        def __init__(self, collection: Collection, spec: Spec) -> None:
            with plugin.running():
                super().__init__(collection, spec)

        def _weigh(self, query: Query) -> Any:
            with plugin.running():
                return super()._weigh(query)

        def _scores(self, query: Query) -> Floats:
            with plugin.running():
                result = super()._scores(query)
            return _checked_scores(plugin, self.collection, result)

    Checked.__name__, Checked.__doc__ = parent.__name__, parent.__doc__
    return Checked


def _parameter(plugin: Plugin, key: str, default: Any) -> Parameter:
    """The default's type says what the key takes. A list of words is a choice, and the first is the default."""
    about = f"A key of your ranker {plugin.name}."
    if not isinstance(key, str) or not (key.isidentifier() and key == key.lower()):
        raise IrgeoError(f"The {plugin} has the key {key!r}. A spec's keys are words in lower case.")
    if isinstance(default, Integral) and not isinstance(default, bool):
        whole = int(default)
        steps = sorted({whole // 2, whole, 2 * whole, 5 * whole, whole + 1})
        return Parameter(key, key, whole, about, bounds=_NUMBERS, whole=True, steps=tuple(steps))
    if isinstance(default, Real) and not isinstance(default, bool):
        number = float(default)
        near = sorted({float(f"{factor * (number or 1):.3g}") for factor in (0, 0.25, 0.5, 1, 1.5, 2, 4)} | {number})
        return Parameter(key, key, number, about, bounds=_NUMBERS, steps=tuple(near))
    words = default if isinstance(default, list | tuple) else ()
    if words and all(isinstance(word, str) and re.fullmatch(NAME, word) for word in words):
        return Parameter(key, key, default[0], about, choices=tuple(default))
    raise IrgeoError(f"The key {key} of the {plugin} must be a number or a list of lower-case words; got {default!r}.")


def _numeric_defaults(function: Any) -> dict[str, Any]:
    """A function's arguments, after the collection and the query, whose defaults are numbers."""
    later = list(inspect.signature(function).parameters.values())[2:]
    numbers = (each for each in later if isinstance(each.default, Real) and not isinstance(each.default, bool))
    return {each.name: each.default for each in numbers if each.name == each.name.lower()}


def _inherited(kind: type) -> Method | None:
    """The built-in ranker that a class extends, if any."""
    return next((method for base in kind.__mro__ for method in METHODS.values() if method.build is base), None)


def as_method(plugin: Plugin) -> Method:
    keys, summary = plugin.options["keys"], _first_line(plugin) or "Your own ranker."
    if not inspect.isclass(plugin.function):
        defaults = _numeric_defaults(plugin.function) | keys
        parameters = tuple(_parameter(plugin, key, default) for key, default in defaults.items())
        return Method(plugin.name, plugin.label, summary, _function_ranker(plugin), parameters)
    parent = _inherited(plugin.function)
    known = {parameter.key: parameter for parameter in parent.parameters} if parent else {}
    known |= {key: _parameter(plugin, key, default) for key, default in keys.items()}
    fixed = parent.fixed if parent else ()
    return Method(plugin.name, plugin.label, summary, _checked_subclass(plugin), tuple(known.values()), fixed)
