"""Fisher kernels and the Fisher information matrix."""

import numpy as np

from irgeo_core import figures, ranker
from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.figures.scene import Curves
from irgeo_core.figures.sketches import named, sketch
from irgeo_core.figures.style import GREY, SERIES, Look
from irgeo_core.geometry.worked_examples import multinomial_kernel
from irgeo_core.studies.information import fisher_diagonal, score_parts
from irgeo_ui.controls import widgets
from irgeo_ui.controls.queries import as_python
from irgeo_ui.lessons import material
from irgeo_ui.lessons.material import PREFIX, knob, quoted
from irgeo_ui.lessons.slide import Lesson, Slide
from irgeo_ui.state import library

RARITY = knob("rarity", "“mosquito” in the collection, in %", 30, (1, 2, 5, 10, 20, 30))
TEXTS = {"A": np.array([0.7, 0.2, 0.1]), "B": np.array([0.1, 0.2, 0.7]), "Query": np.array([0.47, 0.06, 0.47])}
QUERY, TOPICS, DEPTH = "3", 8, 200
SPEC = f"fisher:topics={TOPICS}"
_IMPORT = "from irgeo_core.experiments import information\n\n"


def _fitted() -> Collection:
    material.topic_model(TOPICS)
    return library.current()


def directions(revealed: bool) -> Slide:
    percent = widgets.setting(RARITY)
    model = np.array([30, 70 - percent, percent]) / 100
    a, b = (multinomial_kernel(model, TEXTS[name], TEXTS["Query"]) for name in "AB")
    pulls = [
        Curves("", [np.array([model, p])], colour, width=3) for p, colour in zip(TEXTS.values(), SERIES, strict=False)
    ]
    return Slide(
        "Fit one model to the whole collection. Every text would like to tug it somewhere: that direction, the "
        "gradient of its log-likelihood, is its **Fisher score** $u$. The **Fisher kernel** calls two texts similar if "
        "they tug alike, as measured by the Fisher information matrix $G$.",
        sketch(*pulls, named(TEXTS), named({"Model": model}, Look(GREY, "square", 16))),
        "The directions from the collection's model to two documents and a query",
        "The query is equally near A and B. Make “mosquito” rare: which does the kernel prefer?",
        ["A, about “virus”", "B, about “mosquito”", "Neither"],
        1,
        f"With “mosquito” at {percent}% and “virus” at {model[0]:.0%}, it gives A **{a:.2f}** and B **{b:.2f}**. They "
        "tie only while the two words are equally common: agreeing on a rare word is the stronger tug. IDF has "
        "appeared again, this time out of the geometry.",
        r"K(d, q) = u(d)^\top G^{-1}\, u(q)",
        proof={RARITY.key: "5"},
        code=f"""
model, texts = np.array({model.tolist()}), np.array({[p.tolist() for p in TEXTS.values()]})
texts[:2] @ (texts[2] / model) - 1  # A and B with the query: for one multinomial, the kernel comes to this
""",
    )


def _hits(collection: Collection, query: Query) -> tuple[list[str], list[int]]:
    """The top documents' ids, and the places among them of those that have none of the query's words."""
    docnos = ranker(collection, SPEC).search(query, DEPTH)["docno"].tolist()
    matches = collection.index.counts[[collection.position(docno) for docno in docnos]][:, query.terms].sum(axis=1)
    return docnos, np.flatnonzero(matches == 0).tolist()


def two_parts(revealed: bool) -> Slide:
    query, collection = material.query(QUERY, control=True), _fitted()
    docnos, strangers = _hits(collection, query)
    shown = docnos[strangers[0] if revealed and strangers else 0]
    parts, title = score_parts(collection, query, shown, SPEC), collection.documents[collection.position(shown)].heading
    found = (
        f"The bars now show {quoted(title, 40)}, at rank **{strangers[0] + 1}** with none of the query's words. Its "
        f"score of {sum(parts.totals):.3g} is all topics."
        if strangers
        else "The topic part needs no word in common, though here every top document has one."
    )
    return Slide(
        f"Hofmann took a topic model as the model; ours has {TOPICS} topics. A text can tug at the topics' weights, "
        "and at each topic's words, so the kernel has two parts. The word part counts a shared word only where both "
        "texts use it under the same topic. We begin with the top document.",
        figures.score_split(parts),
        "The summands of one document's score",
        "Can a document score without sharing one word with the query?",
        ["Yes", "No"],
        0,
        f"{found} The topic part can find synonyms, and the word part can tell a word's senses apart.",
        r"K = K_\text{topics} + K_\text{words}",
        code=f"""
{_IMPORT}irgeo.figures.score_split(information.score_parts(collection, {as_python(query)}, {shown!r}, {SPEC!r}))
""",
    )


def information(revealed: bool) -> Slide:
    query, collection = material.query(QUERY, control=True), _fitted()
    diagonal = fisher_diagonal(collection, query, SPEC)
    figure = figures.information_plot(diagonal).update_yaxes(dtick=1 if revealed else None)
    figure.data = figure.data if revealed else figure.data[:2]
    return Slide(
        "$G$ has a row for every word of every topic, far too many to invert. Hofmann replaced it by the identity, "
        "which is fair if all its diagonal entries are alike. Eckard checked. Each entry is a mean squared score; "
        "here are those for the topics' weights $P(z)$.",
        figure,
        "The diagonal of the Fisher information matrix",
        "Now add the entries for the query's words. What is the largest entry over the smallest?",
        ["Under ten", "Up to a thousand", "Over a thousand"],
        0 if diagonal.spread < 10 else 1 if diagonal.spread <= 1000 else 2,
        f"They span **{np.log10(diagonal.spread):.1f}** powers of ten. Dividing by the true diagonal gives a voice to "
        "the parameters that few documents tug at. The identity leaves them as faint as they are.",
        r"G_{ii} = \mathrm{E}\left[u_i^2\right]",
        code=f"""
{_IMPORT}np.log10(information.fisher_diagonal(collection, {as_python(query)}, {SPEC!r}).spread)
""",
    )


def balance(revealed: bool) -> Slide:
    specs = {"identity": SPEC, "diagonal": f"{SPEC},fim=diagonal"}
    fim = widgets.choice("The matrix G", PREFIX + "fim", {"identity": "The identity", "diagonal": "The true diagonal"})
    query, collection = material.query(QUERY), _fitted()
    docno = ranker(collection, SPEC).search(query, 1)["docno"][0]
    parts = {name: score_parts(collection, query, docno, spec) for name, spec in specs.items()}
    before, after = (round(each.totals[0] / (sum(each.totals) or 1), 3) for each in parts.values())
    return Slide(
        f"Does the shortcut matter? Take {quoted(collection.documents[collection.position(docno)].heading, 40)}, the "
        f"top document for {quoted(query.text, 40)}. With the identity for $G$, shared topics give it {before:.1%} of "
        "its score, and shared words the rest. Every document tugs at the topics' weights, but only a few at any one "
        "word.",
        figures.score_split(parts[fim]),
        "The summands of the top document's score",
        "Switch to the true diagonal. What happens to the topics' share?",
        ["It grows", "It shrinks", "Nothing"],
        2 if before == after else 1 if after < before else 0,
        f"It goes from {before:.1%} to **{after:.1%}**, for the same model and the same two texts. The metric is no "
        "technical detail: it sets the balance between matching topics and matching words.",
        state={**material.query_state(query), "fisher_view": "score", "topics": str(TOPICS), "fim": fim, "doc": docno},
        proof={PREFIX + "fim": "diagonal"},
        code=f"""
{_IMPORT}parts = information.score_parts(collection, {as_python(query)}, {docno!r}, {specs[fim]!r})
irgeo.figures.score_split(parts)
""",
    )


LESSON = Lesson(
    "Fisher kernels and the information matrix",
    "information",
    {
        "A text is a tug on the model": directions,
        "With topics, the kernel has two parts": two_parts,
        "Is the Fisher information really the identity?": information,
        "The metric decides what a match is worth": balance,
    },
)
