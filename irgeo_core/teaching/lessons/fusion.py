"""From words to embeddings, and the fusion of both."""

from irgeo_core.corpus.collection import Query
from irgeo_core.evaluation.measures import average_precision
from irgeo_core.evaluation.significance import TIE
from irgeo_core.ranking.costs import Cost
from irgeo_core.ranking.rankers.fusion.fuse import Fuse
from irgeo_core.ranking.rankers.fusion.keys import as_part
from irgeo_core.ranking.registry import METHODS, parse_spec, ranker
from irgeo_core.studies.fusion import fusion_ranker
from irgeo_core.support.errors import counted
from irgeo_core.teaching.material import Material
from irgeo_core.teaching.steps import Case, Knob, Lesson, Step, Study, embedded, query_values
from irgeo_core.views import describing
from irgeo_core.views.fusing import FusionView

LISTED = 8


def _second(material: Material) -> str:
    """The spec of the ranker that meets BM25."""
    return str(METHODS["dense"].spec({"model": material.encoder})) if material.encoder else "rm3"


def _rival(material: Material) -> str:
    return "embeddings (dense)" if material.encoder else "feedback (rm3)"


def _fused(material: Material) -> Fuse:
    return fusion_ranker(material.collection, ["bm25", as_part(parse_spec(_second(material)))])


def _cost(material: Material, query: Query) -> Cost:
    built = _fused(material)
    return built.preparation_cost() + built.query_cost(query)


def _two_lists(material: Material, query: Query) -> Case:
    collection, specs = material.collection, ["bm25", _second(material)]
    lists = []
    for spec in specs:
        top = ranker(collection, spec).rank(query, LISTED).documents
        has_word = collection.index.counts[top][:, query.terms].sum(axis=1) > 0
        documents = [describing.with_text(collection, query, position, 600) for position in top]
        lists.append([each | {"hasWord": bool(has)} for each, has in zip(documents, has_word, strict=True)])
    strangers = [each for each in lists[1] if not each["hasWord"]]
    amount = counted(len(strangers), "such document") if strangers else "no such document"
    found = f"The second list has {amount} among its first {len(lists[1])}"
    if strangers and query.qid in collection.qrels:
        found += f", with {sum(each['judgment'] == 'relevant' for each in strangers)} judged relevant"
    values = {"found": found, "rival": _rival(material), "second_code": repr(specs[1])}
    picture = {
        "names": ["Words (BM25)", _rival(material).capitalize()],
        "lists": lists,
        "hasEncoder": bool(material.encoder),
    }
    return Case(query_values(query) | values, 0 if strangers else 1, picture)


BEYOND_WORDS = Step(
    heading="From matching words to matching meaning",
    text="So far each word had its own axis, so “hurricane” and “typhoon” stood at right angles. An **embedding** is a "
    "point on a sphere whose axes a neural network has learnt, so that texts of like meaning lie close. BM25, the "
    "standard ranker, only counts the query's words. {against}",
    formula=r"$\text{similarity} = \cos(\text{angle between the two points})$",
    question="Will {rival} put a document with none of the words of {query} near the top?",
    options=["Yes", "No"],
    answer="{found}. BM25 can never find one, but it never overlooks an exact word either. Two rankers that err "
    "differently are worth combining. Press a title to read it.",
    alt="The first documents for {query} by BM25 and by {rival}, side by side.",
    wordings={
        "against": [
            "No such network was at hand here, so its rival is lesson 4's feedback, which also looks beyond them.",
            "Let us compare the two.",
        ]
    },
    study=Study(_two_lists, _cost, query="16"),
    code=f"""
query = {{query_code}}
top = irgeo.ranker(collection, {{second_code}}).rank(query, {LISTED}).documents
(collection.index.counts[top][:, query.terms].sum(axis=1) == 0).sum()
""",
)

RANKINGS = Step(
    heading="A ranking is a point too",
    text="Turn a ranker's scores into its bets on which document is best. Those are probabilities, so the ranking is "
    "a point of a simplex whose corners are now *documents*. To **fuse** two rankers, take a mean of their points, "
    "and rank first the document whose corner is nearest. Here one ranker, Words, bets on A. The other, "
    "Meaning, begins by betting on B.",
    question="Which document does the geometric mean rank first? Remember the veto.",
    options=["A", "B", "C"],
    answer="GM gives A, B and C {gm}, so **{gm_first}** is first. AM gives them {am}, so **{am_first}** is. AM keeps "
    "either ranker's favourite high. GM wants a document that neither rejects.",
    task=("Drag Meaning until both means rank B first.", "It takes a very strong bet to overcome the other's veto."),
    alt="A triangle whose corners are three documents, with two rankers as points. GM is {gm} and AM is {am}.",
    controls=[Knob("bet_up", "", 30, range(1, 99)), Knob("bet_across", "", 6, range(1, 100))],
    given=lambda: {"first": [0.72, 0.04, 0.24], "means": describing.means(["arithmetic", "geometric"])},
    code="""
bets = {bets}
[*irgeo.geometry.geometric_mean(bets), *irgeo.geometry.arithmetic_mean(bets)]
""",
)


def _fusing(material: Material, query: Query) -> Case:
    collection, built = material.collection, _fused(material)
    view = FusionView(built, query, {}, measures_all=False)
    values = {"of": str(built.spec["of"]), "of_code": repr(built.spec["of"]), "second": _rival(material)}
    relevant = collection.relevant(query) if query.qid in collection.qrels else ()
    if not relevant:
        asked = "Must a fusion beat both of its parts?"
        found = "Nothing is judged relevant for this query, so we cannot measure it here."
        return Case(query_values(query) | values | {"asked": asked, "found": found}, 1, embedded(view))

    def precision(share: float) -> float:
        hits = view.table(view.state | {"share": share})["judgment"].to_numpy() == "relevant"
        return float(average_precision(hits, len(relevant)))

    first, middle, second = map(precision, (0, 0.5, 1))
    values["asked"] = "Will the halfway point beat both of its parts on this query?"
    values["found"] = f"AP is {first:.3f} for BM25, {second:.3f} for {_rival(material)} and {middle:.3f} halfway."
    return Case(query_values(query) | values, 0 if middle > max(first, second) + TIE else 1, embedded(view))


FUSING = Step(
    heading="Hybrid search walks a geodesic",
    text="Now real rankings for {query}, by BM25 and by {second}. Each is a distribution over documents, so each is "
    "a point on Fisher's sphere, and a geodesic joins them. Every point on it is a fused ranking, a weighted Fréchet "
    "mean. Drag the slider, and watch the list change.",
    question="{asked}",
    options=["Yes", "No"],
    answer="{found} Fusion is a bet that two rankers err differently, and it does not pay on every query. Words, "
    "documents or rankings: each time we made points, chose a ruler and took a centre. Only judgments told us "
    "whether it helped.",
    alt="Two rankings for {query} as points on a sphere, the paths between them, and the fused list.",
    study=Study(_fusing, _cost, query="13"),
    code="""
query = {query_code}
view = irgeo.views.fusion(collection, query, {of_code})  # show it in a notebook
hits = np.flatnonzero(view.table()["judgment"] == "relevant") + 1  # their ranks, halfway
(np.arange(1, len(hits) + 1) / hits).sum() / max(len(collection.relevant(query)), 1)  # AP
""",
)

LESSON = Lesson(
    "Embeddings and fusion",
    minutes=12,
    is_core=True,
    steps={"beyondWords": BEYOND_WORDS, "rankings": RANKINGS, "fusing": FUSING},
    page="fusion",
    link=lambda settings, values: {"of": values["of"]},
)
