"""Fisher kernels and the Fisher information matrix."""

from typing import Any

import numpy as np

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.ranking.costs import Cost
from irgeo_core.ranking.registry import ranker
from irgeo_core.studies.information import ScoreParts, fisher_diagonal, score_parts
from irgeo_core.teaching import naming
from irgeo_core.teaching.material import Material
from irgeo_core.teaching.steps import Case, Choice, Knob, Lesson, Step, Study, query_values, quoted

TEXTS = [[0.7, 0.2, 0.1], [0.1, 0.2, 0.7], [0.47, 0.06, 0.47]]
QUERY, TOPICS, DEPTH = "16", 8, 200
_IMPORT = "from irgeo_core.studies import information\n\n"

DIRECTIONS = Step(
    heading="A text is a tug on the model",
    text="Fit one model to the whole collection. Every text would be likelier if the model moved its way: that tug, "
    "the gradient of its log-likelihood, is its **Fisher score** $u$. The **Fisher kernel** calls two texts similar "
    "if they tug alike. It compares the tugs by lesson 2's ruler, written as a matrix $G$, the Fisher information.",
    formula=r"$K(d, q) = u(d)^\top G^{-1}\, u(q)$",
    question="The query is equally near A and B. Make “mosquito” rare in the model: which does the kernel prefer?",
    options=["A, about “virus”", "B, about “mosquito”", "Neither"],
    right=1,
    answer="With “mosquito” at {mosquito} and “virus” at {virus}, it gives A **{a}** and B **{b}**. They tie only "
    "while the two words are equally common: agreeing on a rare word is the stronger tug. IDF has appeared again, "
    "this time out of the geometry.",
    task=("Drag the model until A beats B by 2 or more.", "Now “virus” is the rare word, and agreeing on it counts."),
    alt="Lines from the model to documents A and B and the query. The kernel gives A {a} and B {b}.",
    controls=[
        Knob("rarity", "“mosquito” in the model, in %", 30, range(1, 91)),
        Knob("common_virus", "", 30, range(1, 91)),
    ],
    proof={"rarity": 5},
    given=lambda: {"texts": TEXTS, "lead": 2},
    code=f"""
model, texts = np.array({{exact}}), np.array({TEXTS})
texts[:2] @ (texts[2] / model) - 1  # A and B with the query: for one multinomial, the kernel comes to this
""",
)


class _Kernel:
    """The kernel of the topic lesson's model, and what it finds for a query."""

    def __init__(self, collection: Collection, query: Query) -> None:
        fit = naming.clearest_fit(collection, TOPICS)
        self.collection, self.query, self.names = collection, query, [" ".join(words[:2]) for words in fit.words]
        self.spec = f"fisher:topics={TOPICS},seed={fit.recipe.seed},tempering={fit.recipe.tempering}"
        self.hits = ranker(collection, self.spec).search(query, DEPTH)
        recipe = {"seed": str(fit.recipe.seed), "tempering": str(fit.recipe.tempering)}
        self.values = query_values(query) | recipe | {"spec": self.spec}

    def parts(self, place: int, fim: str = "identity") -> ScoreParts:
        return score_parts(self.collection, self.query, self.hits["docno"][place], f"{self.spec},fim={fim}")

    def bars(self, place: int, fim: str = "identity") -> dict[str, Any]:
        """The shares of a hit's score."""
        parts = self.parts(place, fim)
        total, words = sum(parts.totals) or 1, parts.words.sum(axis=1).nlargest(6)
        return {
            "title": f"Rank {place + 1}: {quoted(self.hits['title'][place], 60)}",
            "topics": list(zip(self.names, parts.topics / total, strict=True)),
            "words": list((words / total).items()),
            "share": parts.totals[0] / total,
        }


def _study(run: Any) -> Study:
    def cost(material: Material, query: Query) -> Cost:
        return naming.fitting_cost(material.collection, TOPICS)

    return Study(lambda material, query: run(_Kernel(material.collection, query)), cost, QUERY)


def _two_parts(kernel: _Kernel) -> Case:
    collection = kernel.collection
    rows = collection.index.counts[[collection.position(docno) for docno in kernel.hits["docno"]]]
    strangers = np.flatnonzero(rows[:, kernel.query.terms].sum(axis=1) == 0)
    place = int(strangers[0]) if len(strangers) else 0
    found = "It needs no word in common, though here every top document has one."
    if len(strangers):
        found = (
            f"The bars now show {quoted(kernel.hits['title'][place], 40)}, at rank {place + 1} with none of the "
            f"query's words. Its score of {sum(kernel.parts(place).totals):.3f} is all topics."
        )
    values = {"found": found, "docno_code": repr(kernel.hits["docno"][place])}
    return Case(kernel.values | values, 0, {"before": kernel.bars(0), "after": kernel.bars(place)})


TWO_PARTS = Step(
    heading="With topics, the kernel has two parts",
    text=f"Hofmann took a topic model as the model; ours is lesson 6's, with {TOPICS} topics. A text can tug at the "
    "topics' weights, and at each topic's words, so the kernel has two parts. The word part counts a shared word only "
    "where both texts use it under the same topic. The bars split the score of the top document for {query}.",
    formula=r"$K = K_\text{topics} + K_\text{words}$",
    question="Can a document score without sharing one word with the query?",
    options=["Yes", "No"],
    answer="{found} The topic part can find synonyms, and the word part can tell a word's senses apart.",
    alt="Bars for the shares of a document's score that come from each topic and each word of {query}.",
    study=_study(_two_parts),
    code=f"""
{_IMPORT}sum(information.score_parts(collection, {{query_code}}, {{docno_code}}, "{{spec}}").totals)
""",
)


def _information(kernel: _Kernel) -> Case:
    diagonal = fisher_diagonal(kernel.collection, kernel.query, kernel.spec)
    words = [(word, row.tolist()) for word, row in diagonal.words.iterrows()]
    picture = {"names": kernel.names, "topics": diagonal.topics.tolist(), "words": words}
    right = int(np.searchsorted([10, 1000], diagonal.spread))
    return Case(kernel.values | {"powers": f"{np.log10(diagonal.spread):.1f}"}, right, picture)


INFORMATION = Step(
    heading="Is the Fisher information really the identity?",
    text="$G$ has a row for every word of every topic, far too many to invert. Hofmann left it out, as if it were the "
    "identity matrix. That is fair if all its diagonal entries are alike, and Eckard checked. Each entry is the mean "
    "squared tug on one parameter. Here are those for the eight topics' weights.",
    formula=r"$G_{ii} = \operatorname{E}[u_i^2]$",
    question="Now add the entries for the words of {query}. What is the largest entry over the smallest?",
    options=["Under ten", "Up to a thousand", "Over a thousand"],
    answer="They span **{powers}** powers of ten. Dividing by the true diagonal gives a voice to the parameters that "
    "few documents tug at. The identity leaves them as faint as they are.",
    alt="The diagonal of the Fisher information on a logarithmic scale, a dot for each topic.",
    study=_study(_information),
    code=f"""
{_IMPORT}np.log10(information.fisher_diagonal(collection, {{query_code}}, "{{spec}}").spread)
""",
)


def _balance(kernel: _Kernel) -> Case:
    bars = {fim: kernel.bars(0, fim) for fim in ("identity", "diagonal")}
    before, after = (round(each["share"], 3) for each in bars.values())
    docno = kernel.hits["docno"][0]
    values = {"before": f"{before:.1%}", "after": f"{after:.1%}", "docno": docno, "docno_code": repr(docno)}
    return Case(kernel.values | values, 2 if before == after else int(after < before), bars)


BALANCE = Step(
    heading="The metric decides what a match is worth",
    text="Does the shortcut matter? Take the top document for {query} again. With the identity for $G$, shared topics "
    "give it {before} of its score, and shared words the rest. Every document tugs at the topics' weights, but only a "
    "few at any one word.",
    question="Switch to the true diagonal. What happens to the topics' share?",
    options=["It grows", "It shrinks", "Nothing"],
    answer="It goes from {before} to **{after}**, for the same model and the same two texts. The metric is no "
    "technical detail: it sets the balance between matching topics and matching words.",
    alt="Bars for the shares of the top document's score, with the {fim} as G.",
    controls=[Choice("fim", "The matrix G", {"identity": "The identity", "diagonal": "The true diagonal"})],
    proof={"fim": "diagonal"},
    study=_study(_balance),
    code=f"""
{_IMPORT}spec = "{{spec}},fim={{fim}}"
topics, words = information.score_parts(collection, {{query_code}}, {{docno_code}}, spec).totals
topics / (topics + words)
""",
)

LESSON = Lesson(
    "Fisher kernels",
    minutes=12,
    is_core=False,
    steps={"directions": DIRECTIONS, "twoParts": TWO_PARTS, "information": INFORMATION, "balance": BALANCE},
    page="information",
    link=lambda settings, values: {
        **{"fisher_view": "score", "topics": str(TOPICS), "fim": settings["fim"], "doc": values["docno"]},
        **{"topic_seed": values["seed"], "tempering": values["tempering"]},
    },
)
