"""Documents as points."""

from irgeo_core.corpus.collection import Query
from irgeo_core.ranking.costs import Cost
from irgeo_core.ranking.registry import parse_spec
from irgeo_core.studies.costs import geometry_cost, retrievals_cost
from irgeo_core.support.errors import counted
from irgeo_core.teaching.material import Material
from irgeo_core.teaching.steps import Case, Knob, Lesson, Step, Study, embedded, query_values
from irgeo_core.views import explorer

COUNTING = Step(
    heading="Count its words, and a document becomes a point",
    text="A search engine must tell which texts are alike. Geometry can help. Imagine a language of three words. "
    "Divide a document's count $n_w$ of each word by its length $n$, and you have three probabilities that sum to "
    "one. That is a point of this triangle, the **simplex**. The more a document uses a word, the nearer it lies to "
    "that word's corner. Drag it, and see.",
    formula=r"$p_w = n_w / n$",
    question="Paste the document after itself, so that every count doubles. Where does the point go?",
    options=["Outwards", "To the middle", "Nowhere"],
    right=2,
    answer="There would be {doubled} words instead of {length}, and the point would still be {point}. It keeps the "
    "proportions, and forgets the length and the order of the words.",
    task=(
        "Drag the document to where it never says “virus”, and says the other two words equally often.",
        "A missing word puts a document on the edge that faces that word's corner.",
    ),
    alt="A triangle whose corners are three words, with the document at {point}.",
    controls=[
        Knob("count", "Times that it says “mosquito”", 3, [*range(21), 30, 50, 100]),
        Knob("virus", "", 6, range(21)),
        Knob("vaccine", "", 3, range(21)),
    ],
    code="""
counts = np.array({counts})
counts / counts.sum()
""",
)

SMOOTHING = Step(
    heading="Smoothing moves a document off the edge",
    text="A document of 4 words and one of 40 have the same proportions. Neither says “mosquito”, so both start on an "
    "edge, where that word is *impossible*. That is a bold claim from so little text. **Smoothing** softens it: "
    r"pretend that each has $\mu$ more words, in the proportions $b$ of the whole collection of documents.",
    formula=r"$\displaystyle p_w = \frac{n_w + \mu\, b_w}{n + \mu}$",
    question="Raise μ. Which document leaves the edge faster?",
    options=["The short one", "The long one", "Both alike"],
    answer="It has less evidence of its own. At μ = {mu}, the short one has gone **{short}** of the way to the "
    "collection and the long one **{long}**. So length counts after all, as confidence.",
    alt="On the line from an edge to the collection, the short document has gone {short} and the long one {long}.",
    controls=[Knob("mu", "Borrowed words μ", 0, [*range(10), *range(10, 50, 2), *range(50, 201, 10)])],
    proof={"mu": 10},
    given=lambda: {"lengths": [4, 40], "own": [0.75, 0.25, 0], "collection": [0.2, 0.3, 0.5]},
    code="""
lengths, mu = np.array([4, 40]), {mu}
mu / (lengths + mu)  # the share of the way to the collection
""",
)


def _top_documents(material: Material, query: Query) -> Case:
    view, size = explorer(material.collection, query, means=[]), len(material.collection.index.terms)
    values = {
        "vocabulary": counted(size, "distinct word"),
        "dimensions": counted(size - 1, "dimension"),
        "documents": counted(len(view.weights), "best match", "best matches"),
    }
    return Case(query_values(query) | values, 1, embedded(view))


def explorer_cost(material: Material, query: Query) -> Cost:
    collection, spec = material.collection, parse_spec("feedback")
    return geometry_cost(collection, query, spec) + retrievals_cost(collection, query, spec, 30)


REAL_TEXT = Step(
    heading="Real documents are points too",
    text="Our collection has {vocabulary}, so its simplex has a corner for each. Nobody can draw that, but we can "
    "gather the most telling words into three themes, and count those. Here are the {documents} of a search for "
    "{query}, numbered by rank. Green ones were judged relevant. Press one to read it.",
    question="Two documents land on the same spot. Must they use the same words?",
    options=["Yes", "No"],
    answer="A theme hides the differences between its words, and most words are in no theme. The true simplex has "
    "{dimensions}, and a triangle shows two. So neighbours here may only look alike.",
    alt="The {documents} for {query}, on a triangle of three themes.",
    study=Study(_top_documents, explorer_cost, query="19"),
    code="""
view = irgeo.views.explorer(collection, {query_code})  # show it in a notebook
len(view.weights), collection.info()["terms"]
""",
)

LESSON = Lesson(
    "Documents as points",
    minutes=9,
    is_core=True,
    steps={"counting": COUNTING, "smoothing": SMOOTHING, "realText": REAL_TEXT},
    page="feedback",
    link=lambda settings, values: {"means": []},
)
