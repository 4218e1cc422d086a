"""Topics as a subfamily."""

import numpy as np

from irgeo_core import figures
from irgeo_core.figures.animations import em_film
from irgeo_core.figures.playground import DOCUMENT, WORDS
from irgeo_core.figures.scene import Curves, Marks, Scene
from irgeo_core.figures.sketches import named, sketch
from irgeo_core.figures.style import GREY, SERIES, Look
from irgeo_core.geometry import compare_models
from irgeo_core.geometry.simplex import normalise
from irgeo_core.geometry.sphere import straight_line
from irgeo_core.geometry.worked_examples import em_steps
from irgeo_core.support.errors import counted
from irgeo_core.topics import summaries
from irgeo_ui.controls import widgets
from irgeo_ui.lessons import material
from irgeo_ui.lessons.material import knob, quoted, shares
from irgeo_ui.lessons.slide import Lesson, Slide
from irgeo_ui.state import library

MIX = knob("mix", "The share of the tropics, in %", 20, tuple(range(0, 101, 10)))
TOPICS = knob("topics", "Topics", 8, (2, 4, 8, 16, 32))
CLINIC, TROPICS = np.array([0.35, 0.6, 0.05]), np.array([0.2, 0.05, 0.75])
COUNTS = np.array([[14, 4, 2], [12, 7, 1], [11, 3, 6], [8, 6, 6], [6, 3, 11], [3, 7, 10], [2, 3, 15], [1, 5, 14]])
START = np.array([[0.16, 0.7, 0.14], [0.24, 0.52, 0.24]])
STEPS = 20


def mixing(revealed: bool) -> Slide:
    document, mix = np.array([0.62, 0.1, 0.28]), widgets.setting(MIX)
    model = straight_line(CLINIC, TROPICS, mix / 100)
    misses = compare_models(document, straight_line(CLINIC, TROPICS, np.arange(101) / 100))
    mixtures = Curves("", [np.array([CLINIC, TROPICS])], SERIES[0], width=4)
    return Slide(
        "A **topic** $z$ is a distribution over words, so it is a point too. A topic model such as PLSI (probabilistic "
        "latent semantic indexing) says that every document $d$ is a mixture of a few topics. Here are two, the "
        f"clinic and the tropics, and your mixture {shares(model)}.",
        sketch(
            *([mixtures] if revealed else []),
            Curves("", [np.array([document, model])], GREY, "dot"),
            named({"Clinic": CLINIC, "Tropics": TROPICS}, Look(SERIES[1], "diamond", 18)),
            named({"Document": document}),
            named({"Mixture": model}, Look(SERIES[0])),
        ),
        "Two topics, a mixture of them, and a document",
        "What shape do all the possible mixtures fill?",
        ["The whole triangle", "A straight line", "A geodesic"],
        1,
        "They are a thin **subfamily** of the simplex, and it misses our document. Your mixture is off by a KL "
        f"divergence of **{misses[mix]:.3f}**; the best, at {misses.argmin()}%, by {misses.min():.3f}. Fitting is "
        "projecting, and what is lost is, we hope, noise.",
        r"P(w \mid d) = \textstyle\sum_z P(z \mid d)\, P(w \mid z)",
        code=f"""
clinic, tropics, share = np.array({CLINIC.tolist()}), np.array({TROPICS.tolist()}), {mix / 100}
document, mixture = np.array({document.tolist()}), (1 - share) * clinic + share * tropics
document @ np.log(document / mixture)
""",
    )


def fitting(revealed: bool) -> Slide:
    history, documents = em_steps(COUNTS, START, STEPS), normalise(COUNTS)
    likelihoods = np.array([step.log_likelihood for step in history])
    scene = Scene(WORDS, marks=[Marks("Document", documents, DOCUMENT, list(map(shares, documents)))])
    return Slide(
        f"Nobody gives us the topics, only these {len(COUNTS)} documents. Expectation-maximisation (**EM**) starts "
        "from a bad guess and repeats two moves. E: share each word among the topics, by the formula. M: rebuild the "
        "topics and the mixtures from those shares. The log-likelihood measures the fit.",
        em_film(scene, documents, history),
        "Two topics moving as EM fits them to some documents",
        "Can a step make the fit worse? Guess, then play.",
        ["Yes, by overshooting", "Only at first", "Never"],
        2,
        f"The log-likelihood climbs from {likelihoods[0]:.3f} to **{likelihoods[-1]:.3f}**, and rises in "
        f"{(np.diff(likelihoods) > 0).sum()} of {STEPS} steps. Each move is a projection, which can only shorten the "
        "KL divergence. EM may still stop on a lesser peak, so the start matters.",
        r"P(z \mid d, w) \propto P(z \mid d)\, P(w \mid z)",
        code=f"""
counts, topics = np.array({COUNTS.tolist()}), np.array({START.tolist()})
mixtures = np.full((len(counts), 2), 0.5)
for step in range({STEPS}):
    shared = mixtures[:, :, None] * topics * (counts / (mixtures @ topics))[:, None]  # E
    mixtures, topics = (sums / sums.sum(axis=1, keepdims=True) for sums in (shared.sum(2), shared.sum(0)))  # M
np.average(np.log(mixtures @ topics), weights=counts)
""",
    )


def real_topics(revealed: bool) -> Slide:
    collection, count = library.current(), widgets.setting(TOPICS)
    model = material.topic_model(count)
    layout = summaries.topic_map(model)
    main = float(np.median(model.mixtures.max(axis=1)))
    return Slide(
        f"Now real text. Its simplex has {counted(len(collection.index.terms) - 1, 'dimension')}, and the mixtures of "
        f"{count} topics span at most {count - 1}. EM knows nothing of meaning, only which words keep company: its "
        f"heaviest topic is {quoted(summaries.topic_table(collection, model, 4)['words'][0])}. Similar topics lie "
        f"close on this map, which keeps {layout.kept:.0%} of their squared Fisher distances. Point at one to read it.",
        figures.topic_map(collection, model, layout=layout),
        "The collection's topics, placed by their Fisher distances",
        "How much of a typical document comes from its one main topic?",
        ["Under half", "Half to nine tenths", "Over nine tenths"],
        0 if main < 0.5 else 1 if main <= 0.9 else 2,
        f"The median document takes **{main:.0%}** from its main topic. And through a topic, a document gives "
        "probability to words that it never used: that is how a topic model can match a synonym.",
        state={"topics": str(count)},
        code=f"""
from irgeo_core import topics

irgeo.figures.topic_map(collection, topics.fit_topics(collection, {count}))
""",
    )


LESSON = Lesson(
    "Topics as a subfamily",
    "topics",
    {
        "A few topics span a small world": mixing,
        "EM swings the topics into place": fitting,
        "The topics of a real collection": real_topics,
    },
)
