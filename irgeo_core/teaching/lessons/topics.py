"""Topics as a subfamily."""

import numpy as np

from irgeo_core.support.errors import counted
from irgeo_core.teaching import naming
from irgeo_core.teaching.material import Material
from irgeo_core.teaching.steps import Case, Knob, Lesson, Step, Study, quoted
from irgeo_core.topics import summaries

CLINIC, TROPICS, DOCUMENT = [0.35, 0.6, 0.05], [0.2, 0.05, 0.75], [0.55, 0.08, 0.37]
COUNTS = [[14, 4, 2], [12, 7, 1], [11, 3, 6], [8, 6, 6], [6, 3, 11], [3, 7, 10], [2, 3, 15], [1, 5, 14]]
TOPICS = Knob("topics", "Topics", 8, (2, 4, 8, 16, 32))

MIXING = Step(
    heading="A few topics span a small world",
    text="A **topic** $z$ is a distribution over words, so it is a point too. A topic model says that every document "
    "$d$ is a mixture of a few topics: to write a word $w$, first draw a topic, then draw the word from it. Here are "
    "two topics, the clinic and the tropics, and a document to explain.",
    formula=r"$P(w \mid d) = \sum_z P(z \mid d)\, P(w \mid z)$",
    question="What shape do all the possible mixtures fill?",
    options=["The whole triangle", "A straight line", "A geodesic"],
    right=1,
    answer="They are a thin **subfamily** of the simplex, and it misses our document. Your mixture is off by a KL "
    "divergence (lesson 5) of **{miss}**. To fit the model is to make that small, and what is left is, we hope, noise.",
    task=(
        "Drag the mixture to where it fits the document best.",
        "The least KL is {least}, at {best}% of the tropics.",
    ),
    alt="Two topics, a mixture with {mix}% of the tropics, and a document whose divergence from it is {miss}.",
    controls=[Knob("mix", "The share of the tropics, in %", 20, range(101))],
    given=lambda: {"clinic": CLINIC, "tropics": TROPICS, "document": DOCUMENT},
    code=f"""
clinic, tropics, share = np.array({CLINIC}), np.array({TROPICS}), {{mix}} / 100
document, mixture = np.array({DOCUMENT}), (1 - share) * clinic + share * tropics
document @ np.log(document / mixture)
""",
)

FITTING = Step(
    heading="EM swings the topics into place",
    text=f"Nobody gives us the topics, only these {len(COUNTS)} grey documents. Expectation-maximisation (**EM**) "
    "starts from a bad guess and repeats two moves. E: share each word among the topics, by Bayes' rule. M: rebuild "
    "the topics and the mixtures from those shares. The log-likelihood measures the fit, and dotted lines join each "
    "document to its mixture.",
    formula=r"$P(z \mid d, w) \propto P(z \mid d)\, P(w \mid z)$",
    question="Can a step make the fit worse?",
    options=["Yes, by overshooting", "Only at first", "Never"],
    right=2,
    answer="The log-likelihood climbs from {first} to **{last}**, and falls in {falls} of 20 steps. Each move can only "
    "shorten the KL divergence. EM may still stop on a lesser peak, so the start matters: drag it.",
    alt="Two topics and the line between them after {em} steps of EM, among eight documents.",
    controls=[
        Knob("em", "Steps of EM", 0, range(21), plays=True),
        Knob("topic_up", "", 24, range(1, 99)),
        Knob("topic_across", "", 32, range(1, 100)),
    ],
    proof={"em": 20},
    given=lambda: {"counts": COUNTS, "start": [0.16, 0.7, 0.14], "steps": 20},
    code=f"""
counts, topics = np.array({COUNTS}), np.array({{start}})
mixtures = np.full((len(counts), 2), 0.5)
for step in range(20):
    shared = mixtures[:, :, None] * topics * (counts / (mixtures @ topics))[:, None]  # E
    mixtures, topics = (sums / sums.sum(axis=1, keepdims=True) for sums in (shared.sum(2), shared.sum(0)))  # M
np.average(np.log(mixtures @ topics), weights=counts)
""",
)


def _real_topics(material: Material, count: int) -> Case:
    collection, fit = material.collection, naming.clearest_fit(material.collection, count)
    layout, main = summaries.topic_map(fit.model), float(np.median(fit.model.mixtures.max(axis=1)))
    values = {
        "dimensions": counted(len(collection.index.terms) - 1, "dimension"),
        "spanned": str(count - 1),
        "fits": str(len(naming.recipes(collection, count))),
        "kept": f"{layout.kept:.0%}",
        "main": f"{main:.0%}",
        "heaviest": quoted(", ".join(fit.words[0][:3])),
        "seed": str(fit.recipe.seed),
        "tempering": str(fit.recipe.tempering),
    }
    titles = [
        summaries.topic_documents(collection, fit.model, topic + 1, 2)["title"].tolist() for topic in range(count)
    ]
    picture = {"places": layout.coordinates, "weights": fit.model.weights, "words": fit.words, "titles": titles}
    return Case(values, int(np.searchsorted([0.5, 0.9], main)), picture)


REAL_TOPICS = Step(
    heading="The topics of a real collection",
    text="Now real text. Its simplex has {dimensions}, and mixtures of {topics} topics span at most {spanned}. EM "
    "knows nothing of meaning, only which words keep company. Can you name its topics? The start matters, so we made "
    "{fits} fits, and kept the one whose topics' words meet in documents most and repeat least. Each is named by "
    "words that its documents share. The map keeps {kept} of the squared Fisher distances.",
    question="How much of a typical document comes from its one main topic?",
    options=["Under half", "Half to nine tenths", "Over nine tenths"],
    answer="The median document takes **{main}** from its main topic. And through a topic, a document gives "
    "probability to words that it never used: that is how a topic model can match a synonym.",
    alt="A map of {topics} topics, with similar ones close together. The heaviest is {heaviest}.",
    controls=[TOPICS],
    study=Study(_real_topics, lambda material, count: naming.fitting_cost(material.collection, count), setting=TOPICS),
    code="""
model = irgeo.topics.fit_topics(collection, {topics}, seed={seed}, tempering={tempering})
np.median(model.mixtures.max(axis=1))
""",
)

LESSON = Lesson(
    "Topics as a subfamily",
    minutes=10,
    is_core=False,
    steps={"mixing": MIXING, "fitting": FITTING, "realTopics": REAL_TOPICS},
    page="topics",
    link=lambda settings, values: {
        "topics": str(settings["topics"]),
        "topic_seed": values["seed"],
        "tempering": values["tempering"],
    },
)
