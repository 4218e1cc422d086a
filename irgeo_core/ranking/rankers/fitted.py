"""What the rankers that rest on a topic model share: their keys, and fitting before the first ranking."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

from scipy import sparse

from irgeo_core.corpus.collection import Query
from irgeo_core.ranking.base import Ranker
from irgeo_core.ranking.costs import Cost, each, fit_cost
from irgeo_core.ranking.spec import Parameter, Value
from irgeo_core.support.arrays import Floats, Progress
from irgeo_core.support.errors import IrgeoError
from irgeo_core.topics import budgets, fitting
from irgeo_core.topics.model import TopicModel, query_rows

_MOST_SUMMANDS = 8


@dataclass(frozen=True)
class Sum(Parameter):
    """A number, or several joined by +. In a link a plus reads as a space, which does as well."""

    @property
    def allowed(self) -> str:
        return f"{super().allowed}, or up to {_MOST_SUMMANDS} of them joined by +"

    def parse(self, written: Value) -> Value:
        summands = re.split(r"\s*\+\s*|\s+", str(written).strip())
        if len(summands) > _MOST_SUMMANDS:
            raise IrgeoError(f"{self.key} must be {self.allowed}; got {len(summands)} of them.")
        numbers = sorted({int(Parameter.parse(self, summand)) for summand in summands})
        return numbers[0] if len(numbers) == 1 else "+".join(map(str, numbers))


TOPICS = Parameter(
    "topics", "Topics", 32, "How many topics the model has.",
    bounds=fitting.TOPICS, whole=True, steps=(1, 2, 4, 8, 16, 32, 64, 128),
)  # fmt: skip
TOPIC_SUM = Sum(**vars(replace(TOPICS, help="How many topics the model has. 1+16+64 adds three models' kernels.")))
SEED = Parameter(
    "seed", "Seed", 0, "Fixes the model's random start.", bounds=fitting.SEEDS, whole=True, steps=(0, 1, 2, 3, 4, 5)
)
TEMPERING = Parameter(
    "tempering", "Tempering β", "auto", "The exponent in EM's E step: 1 is plain EM; auto chooses on held-out words.",
    choices=("auto",), bounds=fitting.TEMPERINGS, steps=(0.1, 0.25, 0.5, 0.6, 0.65, 0.7, 0.75, 0.8, 0.9, 1),
)  # fmt: skip
PRECISION = Parameter(
    "precision", "Precision S", "auto", "The inverse temperature; auto is the least at which all topics are distinct.",
    choices=("auto",), bounds=fitting.PRECISIONS, steps=(1, 10, 30, 100, 300, 1000, 3000),
)  # fmt: skip
QUERIES = Parameter(
    "queries", "Queries' topics", "fold",
    "Fold each query into the fitted model, or train the collection's queries jointly with its documents.",
    choices=("fold", "joint"),
)  # fmt: skip


def unless_auto(value: Value | None) -> float | None:
    return None if value is None or value == "auto" else float(value)


class FittedRanker(Ranker):
    """A subclass names its model in `_model_name`."""

    _model_name = "plsi"

    @cached_property
    def fits(self) -> list[fitting.Fit]:
        """One for each number of topics."""
        settings = self.spec.settings
        tempering, precision = (unless_auto(settings.get(key)) for key in ("tempering", "precision"))
        joint = settings.get("queries") == "joint"
        recipe = fitting.Recipe(self._model_name, 1, settings["seed"], tempering, precision, joint=joint)
        sizes = map(int, str(settings["topics"]).split("+"))
        return [fitting.Fit(self.collection, replace(recipe, topics=size)) for size in sizes]

    @cached_property
    def _topic_model(self) -> TopicModel:
        return self.fits[0].model()

    @property
    def is_ready(self) -> bool:
        return all(fit.is_ready for fit in self.fits)

    def preparation_cost(self) -> Cost:
        cost = sum((fit_cost(self._index, fit.recipe) for fit in self.fits if not fit.is_ready), Cost())
        if self.spec.settings.get("query") == "jm":  # a smoothed query meets every word of every document, once
            cost += each(len(self._index.lengths) * len(self._index.terms), 8)
        return cost

    def require_memory(self) -> None:
        if not self.is_ready:
            budgets.require_memory(sum(fit.memory for fit in self.fits), f"{self.spec} on {self.collection.name}")

    def prepare(self, progress: Progress | None = None) -> None:
        self.require_memory()
        for part, fit in enumerate(self.fits):

            def report(done: int, total: int, part: int = part) -> None:
                if progress:
                    progress(part * total + done, len(self.fits) * total)

            fit.model(report)

    def _row(self, query: Query) -> sparse.csr_array:
        return query_rows([query], len(self._index.terms))

    def _retrievable(self, scores: Floats) -> Floats:
        scores[self._index.empty_documents] = float("-inf")
        return scores
