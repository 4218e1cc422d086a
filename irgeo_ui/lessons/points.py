"""Documents as points."""

import numpy as np

from irgeo_core import feedback_geometry
from irgeo_core.figures.scene import Curves
from irgeo_core.figures.sketches import named, sketch, top_documents
from irgeo_core.figures.style import GREY, SERIES, Look
from irgeo_core.geometry.simplex import normalise
from irgeo_core.geometry.sphere import straight_line
from irgeo_core.ranking.scoring.smoothing import Dirichlet
from irgeo_core.support.errors import counted
from irgeo_ui.controls import widgets
from irgeo_ui.controls.queries import as_python
from irgeo_ui.lessons import material
from irgeo_ui.lessons.material import knob, quoted, shares
from irgeo_ui.lessons.slide import Lesson, Slide
from irgeo_ui.state import library

COUNT = knob("count", "Times that it says “mosquito”", 3, (0, 1, 2, 3, 5, 8, 12, 20, 40, 100))
MU = knob("mu", "Borrowed words μ", 0, (0, 1, 2, 5, 10, 20, 50, 100, 200))
MARKED = Look(SERIES[0], size=18)


def counting(revealed: bool) -> Slide:
    counts = np.array([6, 3, widgets.setting(COUNT)])
    point = normalise(counts)
    track = Curves("", [np.array([normalise(counts * [1, 1, 0]), [0, 0, 1]])], GREY, "dot")
    return Slide(
        f"Imagine a language of three words. Our document says “virus” {counts[0]} times, “vaccine” {counts[1]} "
        f"times and “mosquito” {counted(counts[2], 'time')}. Divide each count $n_w$ by the length $n$, and you have "
        "three probabilities that sum to one. Every such triple is a point of this triangle, the **simplex**. The more "
        "a document uses a word, the nearer it lies to that word's corner.",
        sketch(track, named({shares(point): point}, MARKED)),
        "A document as a point of a triangle whose corners are three words",
        "Paste the document after itself, so that every count doubles. Where does the point go?",
        ["Outwards", "To the middle", "Nowhere"],
        2,
        f"Now there are {2 * counts.sum()} words instead of {counts.sum()}, and the point is still "
        f"{shares(normalise(2 * counts))}. It keeps the proportions, and forgets the length and the order of the "
        "words.",
        r"p_w = n_w \,/\, n",
        code=f"""
counts = np.array({counts.tolist()})
counts / counts.sum()
""",
    )


def smoothing(revealed: bool) -> Slide:
    mu, background = widgets.setting(MU), np.array([0.2, 0.3, 0.5])
    lengths, own = np.array([4, 40]), np.array([0.75, 0.25, 0])
    borrowed = Dirichlet(mu).shares(lengths)[1]
    short, long = straight_line(own, background, borrowed)
    documents = {"Short": short, "Long": long} if mu else {"Short and long": own}
    track = Curves("", [np.array([own, background])], GREY, "dot")
    return Slide(
        f"A document of {lengths[0]} words and one of {lengths[1]} have the same proportions. Neither says “mosquito”, "
        "so both start on an edge, where that word is *impossible*. That is a bold claim from so little text. "
        "**Smoothing** softens it: pretend that each has $\\mu$ more words, drawn from the whole collection $b$.",
        sketch(track, named({"Collection": background}, Look(GREY, "square")), named(documents, MARKED)),
        "Two documents on their way from an edge to the collection's model",
        "Raise μ. Which document leaves the edge faster?",
        ["The short one", "The long one", "Both alike"],
        0,
        f"It has less evidence of its own. At μ = {mu}, the short one has gone **{borrowed[0]:.0%}** of the way to the "
        f"collection and the long one **{borrowed[1]:.0%}**.{'' if mu else ' Move the slider, and they part.'} "
        "So length counts after all, as confidence.",
        r"p_w = \frac{n_w + \mu\, b_w}{n + \mu}",
        proof={MU.key: "10"},
        code=f"""
lengths, mu = np.array({lengths.tolist()}), {mu}
mu / (lengths + mu)  # the share of the way to the collection
""",
    )


def real_text(revealed: bool) -> Slide:
    collection, query = library.current(), material.query("19", control=True)
    geometry, size = feedback_geometry(collection, query), len(collection.index.terms)
    return Slide(
        f"This collection has {counted(size, 'distinct word')}, so its simplex has a corner for each. Nobody can draw "
        "that, but we can merge words: two groups, and all the rest. Here is a close-up of the "
        f"{counted(len(geometry.points), 'top document')} for {quoted(query.text)}, numbered by rank. The groups are "
        "the words that best set them apart. Point at a document to read its title.",
        top_documents(geometry),
        "A query's top documents on a triangle of three groups of words",
        "Two documents land on the same spot. Must they use the same words?",
        ["Yes", "No"],
        1,
        "Merging hides every difference inside a group. The true simplex has "
        f"{counted(size - 1, 'dimension')}, and a triangle shows two at most. So trust the gaps: documents that "
        "are apart here really differ, while neighbours may only look alike.",
        state={**material.query_state(query), "means": []},
        code=f"""
geometry = irgeo.feedback_geometry(collection, {as_python(query)})
print(geometry.documents)
len(geometry.points), collection.info()["terms"]
""",
    )


LESSON = Lesson(
    "Documents as points",
    "feedback",
    {
        "Count its words, and a document becomes a point": counting,
        "Smoothing moves a document off the edge": smoothing,
        "Real documents are points too": real_text,
    },
)
