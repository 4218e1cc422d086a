"""About how much time and memory a ranker needs, from its keys and the collection's size, without running it.

The rates are for one core of a current machine. `benchmarks/costs.py` sets the estimates beside measurements.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from irgeo_core.corpus.collection import Query
from irgeo_core.corpus.index import Index
from irgeo_core.dependence.chunks import MOST_TOKENS, SENTENCE
from irgeo_core.dependence.mining import MOST_BLOCKS, MOST_CANDIDATES, MOST_PATTERNS
from irgeo_core.dependence.verdicts import LEVEL, THETA0
from irgeo_core.ranking.plugin import own_names
from irgeo_core.ranking.scoring.impacts import LARGE
from irgeo_core.ranking.spec import Spec
from irgeo_core.support.memory import require_memory
from irgeo_core.topics.fitting import Recipe, memory_needed

Settings = Mapping[str, Any]


@dataclass(frozen=True)
class Cost:
    """Seconds on one core, and bytes at the peak.

    `a + b` is one piece of work after the other, and `a * n` is the same n times: times add, and peaks do not.
    """

    seconds: float = 0
    memory: float = 0

    def __add__(self, other: "Cost") -> "Cost":
        return Cost(self.seconds + other.seconds, max(self.memory, other.memory))

    def __mul__(self, times: float) -> "Cost":
        return Cost(self.seconds * times, self.memory if times else 0)

    def __str__(self) -> str:
        memory = f"{self.memory / 1e9:,.1f} GB" if self.memory >= 1e9 else f"{_rounded(self.memory / 1e6)} MB"
        return f"about {_duration(self.seconds)} and {memory} of memory"

    def exceeds(self, limit: "Cost") -> bool:
        return self.seconds > limit.seconds or self.memory > limit.memory

    def require_memory(self) -> None:
        require_memory(self.memory, "This work", "Choose fewer documents, terms or topics, or a smaller collection.")


def _rounded(number: float) -> int:
    """To the nearest 5 or 50 where it is large, since more digits would claim too much."""
    step = 50 if number > 200 else 5 if number > 20 else 1
    return max(round(number / step) * step, 1)


def _duration(seconds: float) -> str:
    unit, length = ("hour", 3600) if seconds > 5400 else ("minute", 60) if seconds > 90 else ("second", 1)
    count = _rounded(seconds / length)
    return f"1 {unit}" if count == 1 else f"{count:,} {unit}s"


def each(count: float, nanoseconds: float, size: float = 0) -> Cost:
    """The cost of `count` items that are held at once, each taking some nanoseconds and `size` bytes."""
    return Cost(float(count) * nanoseconds / 1e9, float(count) * size)


# A mean's seconds for a call, and then its nanoseconds and bytes for each word of each document.
_MEAN_RATES = {
    "arithmetic": (1e-4, 8, 16),
    "geometric": (1e-4, 20, 40),
    "select": (2e-4, 20, 40),
    "geodesic": (6e-4, 80, 112),
    "exact": (3e-3, 170, 120),
    "frechet": (4e-4, 35, 32),
    "jeffreys": (5e-4, 25, 48),
    "power": (3e-4, 33, 32),
}
_FIT_RATES = {"plsi": 95, "nb": 220, "lsd": 250}  # nanoseconds for each count and topic


def counts_in(index: Index, documents: int) -> float:
    """The nonzero counts of so many average documents."""
    return float(index.counts.nnz * min(documents / len(index.lengths), 1))


def cells(index: Index, documents: int) -> float:
    """The size of a matrix of so many documents by the words that they have between them, after Heaps's law."""
    documents = min(documents, len(index.lengths))
    words = len(index.terms) * (documents / len(index.lengths)) ** 0.55
    return float(documents * min(words, counts_in(index, documents)))


def mean_cost(index: Index, documents: int, settings: Settings) -> Cost:
    """One mean of so many documents. A user's own is taken to be slow, and to get the whole vocabulary."""
    name = "exact" if settings.get("alpha") == "exact" else settings.get("mean", "arithmetic")
    if name not in _MEAN_RATES:
        return Cost(1e-3) + each(min(documents, len(index.lengths)) * len(index.terms), 30, 48)
    call, nanoseconds, size = _MEAN_RATES[name]
    return Cost(call) + each(cells(index, documents), nanoseconds, size)


def pass_cost(index: Index, query: Query, added: int = 0) -> Cost:
    """Scoring all documents for a query and `added` expansion terms, which tend to be common words."""
    frequencies = index.document_frequencies
    postings = frequencies[query.terms].sum()
    if added:
        postings += frequencies[index.commonest_first[:added]].sum()
    matches = each(postings, 8) if index.postings.nnz > LARGE else each(postings, 15, 65)
    terms = each(len(query.terms) + min(added, len(index.terms)), 1000)
    return Cost(2e-4) + each(len(index.lengths), 20, 40) + terms + matches


def fit_cost(index: Index, recipe: Recipe) -> Cost:
    size = (index.counts.nnz + 4 * sum(index.counts.shape)) * (recipe.topics + 16)
    annealing = 3 if recipe.precision else 1  # a given precision can be far above the one at which auto stops
    seconds = each(size, _FIT_RATES.get(recipe.model, 250) * annealing).seconds
    return Cost(seconds, memory_needed(index.counts, recipe.topics, recipe.model))


def _tokens(index: Index, documents: int) -> float:
    return min(index.total * min(documents / len(index.lengths), 1), MOST_TOKENS)


def chunks_cost(index: Index, documents: int) -> Cost:
    return each(_tokens(index, documents), 1000, 60)


def mining_cost(index: Index, documents: int, settings: Settings, kind: str) -> Cost:
    """Finding one kind of pattern in the chunks of so many documents. The data decide much, so this is rough."""
    tokens = _tokens(index, documents)
    window, words = 12 if settings["window"] == SENTENCE else settings["window"], settings["vocabulary"]
    length = max(min(window, index.total / len(index.lengths)), 1)
    chunks = tokens / length
    mined_in_chunk, blocks = math.ceil(length * min(0.5 * (words / 150) ** 0.3, 1)), 1 + chunks / 64
    cost = each(tokens, 100, 30) + each(words**2, 60, 100)
    for size in range(3, min(settings["order"], 3 if kind == "all" else 6) + 1):
        sets = chunks * math.comb(mined_in_chunk, size)
        if kind in ("ppd", "tpd1"):  # few pairs pass the usual test, but a lenient one lets most through
            is_lenient = settings["theta0"] < THETA0 or settings["level"] > LEVEL
            sets = tokens * (words / 150) * (length / 10) * (2 if is_lenient else 0.05)
        sets = min(sets, math.comb(words, size), MOST_CANDIDATES, MOST_BLOCKS / (size * blocks))
        kept = min(sets, MOST_PATTERNS, MOST_BLOCKS / (2**size * blocks))
        cost += each(sets, 150 + 2 * size * blocks, 250) + each(kept * words, size, 3)
        if kind in ("tpd1", "tpd2"):
            cost += each(kept * 2**size, 40 + 2 * blocks, 40)
    return cost


def query_length(index: Index, query: Query, settings: Settings) -> int:
    """The terms of the query that is run, after any expansion."""
    if settings.get("query") in ("mle", "jm", "topics") or "terms" not in settings:
        return len(query.terms)
    return len(query.terms) + min(int(settings["terms"]), len(index.terms))


def _plain(index: Index, query: Query, _settings: Settings) -> Cost:
    return pass_cost(index, query)


def _feedback(index: Index, query: Query, settings: Settings) -> Cost:
    expanded = pass_cost(index, query, settings["terms"])
    return pass_cost(index, query) + mean_cost(index, settings["docs"], settings) + expanded


def _smoothed_dirichlet(index: Index, _query: Query, _settings: Settings) -> Cost:
    return Cost(5e-4) + each(index.counts.nnz, 4, 32)


def _clusters(index: Index, query: Query, settings: Settings) -> Cost:
    top = min(settings["top"], len(index.lengths))
    size, members = min(settings["size"], top), top * counts_in(index, min(settings["size"], top))
    if settings["mean"] in ("arithmetic", "unnormalised", "best", "concatenation"):
        means = each(top * size * len(query.terms), 10, 16)
    elif settings["mean"] in ("geometric", "frechet"):
        means = each(members, 30, 15)
    elif settings["mean"] in ("select", "geodesic") and settings["alpha"] != "exact":
        means = each(members, 90, 40)
    else:  # these are found one cluster at a time
        means = mean_cost(index, size, settings) * top
    return Cost(2e-3) + pass_cost(index, query) + each(top**2, 100, 42) + means


def _language_models(index: Index, query: Query, settings: Settings) -> Cost:
    size = min(settings["top"], len(index.lengths)) * query_length(index, query, settings)
    rate = 100 if settings["measure"] in own_names("divergence") else 20
    comparing = Cost(each(size, rate).seconds, 48 * min(size, 1e6))  # a million cells are held at a time
    return comparing + (_plain if settings["query"] == "mle" else _feedback)(index, query, settings)


def _topics(settings: Settings) -> int:
    return sum(map(int, str(settings["topics"]).split("+")))


def _latent(index: Index, query: Query, settings: Settings) -> Cost:
    size = len(index.lengths) * (query_length(index, query, settings) + 5)
    scoring = Cost(each(size, 4 + _topics(settings) / 40).seconds, 16 * min(size, 4e6))
    return Cost(5e-4) + pass_cost(index, query) + scoring


def _blend(index: Index, query: Query, settings: Settings) -> Cost:
    topics = _latent(index, query, settings) if settings["topic_weight"] else Cost()
    reranking = Cost(0.05 if settings["proximity"] else 0.008, 5e6)
    return _feedback(index, query, settings) + topics + reranking


def _dependence(index: Index, query: Query, settings: Settings) -> Cost:
    mining = mining_cost(index, settings["docs"], settings, settings["patterns"])
    return _feedback(index, query, settings) + chunks_cost(index, settings["docs"]) + mining


def _unknown(index: Index, query: Query, settings: Settings) -> Cost:
    """Taken to work through every count with NumPy, and to do feedback if it has feedback's keys."""
    cost = pass_cost(index, query) + each(index.counts.nnz, 20, 24)
    if all(isinstance(settings.get(key), int) for key in ("docs", "terms")):
        cost += _feedback(index, query, settings)
    return cost


_FAMILIES: dict[str, Callable[[Index, Query, Settings], Cost]] = {
    **dict.fromkeys(("bm25", "tfidf", "ql", "run"), _plain),
    **dict.fromkeys(("feedback", "rm3", "grm", "grm+"), _feedback),
    **dict.fromkeys(("fisher", "nb", "lsd", "plsi-kl", "plsi-logl", "plsi-cosine"), _latent),
    "sd": _smoothed_dirichlet,
    "cluster": _clusters,
    "lm": _language_models,
    "dependence": _dependence,
    "blend": _blend,
}


def usual_query_cost(index: Index, query: Query, spec: Spec) -> Cost:
    """What `Ranker.query_cost` gives unless a ranker states its own."""
    return _FAMILIES.get(spec.method.name, _unknown)(index, query, spec.settings)
