"""Feedback, from the globe to the terrain."""

import numpy as np

from irgeo_core.corpus.collection import Query
from irgeo_core.evaluation.significance import TIE
from irgeo_core.figures.animations import added_words
from irgeo_core.ranking.costs import Cost
from irgeo_core.ranking.registry import parse_spec
from irgeo_core.ranking.spec import show
from irgeo_core.studies.alpha_sweep import alpha_sweep
from irgeo_core.studies.costs import retrievals_cost
from irgeo_core.support.errors import IrgeoError
from irgeo_core.teaching.lessons.points import explorer_cost
from irgeo_core.teaching.material import Material
from irgeo_core.teaching.steps import Case, Knob, Lesson, Step, Study, embedded, query_values, quoted
from irgeo_core.views import describing, explorer, geodesic

ALPHAS = np.arange(21) / 20
QUERY, SPEC = "4", parse_spec("feedback")
_ENDS = ["arithmetic", "geometric"]
_UNJUDGED = "This query has no judgments, so we cannot measure"
_VISIBLE = 0.005  # the least gain in AP that the terrain marks


def _expansion(material: Material, query: Query) -> Case:
    sweep = alpha_sweep(material.collection, query, alphas=[0])
    before, after = sweep.baseline_ap, sweep.table["AP"].iloc[0]
    if np.isnan(before):
        right, asked, options = 0, "Can borrowing words make a ranking worse?", ["Yes", "No", ""]
        found = f"{_UNJUDGED} it here."
    else:
        asked, options = "Look at the borrowed words. Will the ranking improve?", ["Better", "Worse", "The same"]
        right = 2 if abs(after - before) <= TIE else int(after < before)
        found = (
            f"Average precision (AP), which is 1 when all relevant documents come first, goes from {before:.3f} to "
            f"{after:.3f}."
        )
    values = {"asked": asked, "found": found, **dict(zip("abc", options, strict=True))}
    return Case(query_values(query) | values, right, embedded(explorer(material.collection, query, means=_ENDS[:1])))


EXPANSION = Step(
    heading="A query borrows words from its best documents",
    text=f"A query like {{query}} says little. **Feedback** searches once, trusts up to {SPEC['docs']} top documents, "
    "and takes their centre $c$: here AM, on the sphere of lesson 2. The centre's likeliest words join the query "
    "$q$, and we search again.",
    formula=rf"$q_\text{{new}} = {SPEC['weight']:g}\, q + {1 - SPEC['weight']:g}\, c$",
    question="{asked}",
    options=["{a}", "{b}", "{c}"],
    answer="{found} Nobody checked those top documents: if they are about the wrong thing, the query drifts after "
    "them. Try other queries, and look for one that feedback hurts.",
    alt="The top documents for {query} on the sphere, and the words that their arithmetic mean adds.",
    study=Study(_expansion, explorer_cost, QUERY),
    code="""
print(irgeo.ranker(collection, "rm3").query_terms({query_code}))  # the method is called RM3
sweep = irgeo.alpha_sweep(collection, {query_code}, alphas=[0])
sweep.baseline_ap, sweep.table["AP"][0]
""",
)


def _walk(material: Material, query: Query) -> Case:
    added = added_words(alpha_sweep(material.collection, query, alphas=[0, 1]), 3).sort_index(axis=1)
    if added.empty:
        raise IrgeoError("Feedback adds no words to this query. Choose another, or another collection.")
    start, end = added.iloc[0], added.iloc[-1]
    word = (end - start).idxmin()
    falls = start[word] - end[word] > 1e-9
    options = [*(quoted(each, 20) for each in added), "", ""]
    values = {
        "found": f"It goes from {start[word]:.1%} of the query to {end[word]:.1%}." if falls else "",
        "word_code": repr(word),
        **dict(zip("abc", options, strict=False)),
    }
    right = added.columns.get_loc(word) if falls else 3
    return Case(query_values(query) | values, right, embedded(explorer(material.collection, query, means=_ENDS)))


WALK = Step(
    heading="Walk from one mean to the other",
    text="The documents for {query} have two rival centres, and a geodesic joins them. Its position α runs from AM "
    "(0) to GM (1). Every point on the way is a possible centre, and each lends the query different words. Remember "
    "the veto.",
    question="Which of these words loses the most weight on the way to GM?",
    options=["{a}", "{b}", "{c}", "None falls"],
    answer="{found} AM lets one document shout a word. GM turns it down, unless the other documents say it too. "
    "Smoothing keeps the veto from being total.",
    alt="A centre at α = {walk} on the way from AM to GM among the top documents, and the words that it adds.",
    controls=[Knob("walk", "Position α, from AM to GM", 0, ALPHAS.tolist(), plays=True)],
    proof={"walk": 1},
    study=Study(_walk, explorer_cost, QUERY),
    code="""
sweep = irgeo.alpha_sweep(collection, {query_code}, alphas=[0, 1])
sweep.term_weights[{word_code}]  # at the two means
""",
)


def _terrain(material: Material, query: Query) -> Case:
    view = geodesic(material.collection, query)
    land, sweep = view.terrain(), alpha_sweep(material.collection, query, alphas=ALPHAS)
    ap = land.landmarks["ap"]
    central, best = ap["frechet"], max(land.table["ap"].max(), ap[_ENDS].max())
    if land.third == "relevant":
        asked, right = "Will the most central point give this query its best ranking?", int(best - central >= _VISIBLE)
        found = (
            f"Each point of this map is a real search, coloured by its AP; up is towards the relevant documents. "
            f"The most central has {central:.2f}, AM "
            f"{ap['arithmetic']:.2f} and GM {ap['geometric']:.2f}. The best has {best:.2f}, but it took the judgments "
            "to find it."
        )
    else:
        asked, right = "Must the most central point give the best ranking?", 1
        found = "Nothing is judged relevant for this query, so the map shows only how much the ranking changes."
    picture = embedded(view) | {"phi": sweep.table["phi"].to_numpy(), "means": describing.means(_ENDS)}
    values = {"asked": asked, "found": found, "central": f"{sweep.exact_alpha:.2f}"}
    return Case(query_values(query) | values, right, picture)


def _terrain_cost(material: Material, query: Query) -> Cost:
    return explorer_cost(material, query) + retrievals_cost(material.collection, query, SPEC, 635)


TERRAIN = Step(
    heading="Is the most central point the most useful?",
    text="Where should we stop? Seo and Croft suggest the most central point, where the Fréchet function Φ is lowest. "
    "On the path for {query} that is α = {central}. But we can search from *every* point, on the path and around it, "
    "and measure.",
    question="{asked}",
    options=["Yes", "No"],
    answer="{found} Φ knows where the documents are, not which are relevant: **the most central point need not "
    "retrieve best.**",
    task=(
        "Drag the white ring from the centre to the highest ground on the map.",
        "Compare its words with the centre's. A real search engine has no judgments to show it the way.",
    ),
    alt="For {query}, Φ along the path from AM to GM; after the answer, a contour map of the rankings around it.",
    controls=[Knob("alpha", "", 0.2, ALPHAS.tolist())],
    study=Study(_terrain, _terrain_cost, QUERY),
    code="""
view = irgeo.views.geodesic(collection, {query_code})  # show it in a notebook
view.terrain().landmarks["ap"][["frechet", "arithmetic", "geometric"]]
""",
)

LESSON = Lesson(
    "Feedback, from the globe to the terrain",
    minutes=14,
    is_core=True,
    steps={"expansion": EXPANSION, "walk": WALK, "terrain": TERRAIN},
    page="geodesic",
    link=lambda settings, values: {"alpha": show(settings["alpha"])},
)
