"""The geodesic and feedback."""

import numpy as np

from irgeo_core import alpha_sweep, feedback_geometry, figures, ranker
from irgeo_core.evaluation.significance import TIE
from irgeo_core.figures.animations import added_words, geodesic_film
from irgeo_core.ranking.spec import show
from irgeo_core.support.errors import IrgeoError
from irgeo_ui.controls import widgets
from irgeo_ui.controls.queries import as_python
from irgeo_ui.lessons import material
from irgeo_ui.lessons.material import knob, quoted
from irgeo_ui.lessons.slide import Lesson, Slide
from irgeo_ui.state import library

ALPHAS = np.arange(21) / 20
ALPHA = knob("alpha", "Position α", 0.5, ALPHAS.tolist())
QUERY, DRIFTING = "4", "19"
_UNJUDGED = "This query has no judgments, so we cannot measure"


def expansion(revealed: bool) -> Slide:
    collection, query = library.current(), material.query(QUERY, control=True)
    sweep, feedback = alpha_sweep(collection, query, alphas=[0]), ranker(collection, "rm3")
    before, after = sweep.baseline_ap, sweep.table["AP"].iloc[0]
    if np.isnan(before):
        question, options, right = "Can borrowing words make a ranking worse?", ["Yes", "No"], 0
        answer = f"{_UNJUDGED} it here."
    else:
        question, options = "Look at the borrowed words. Will the ranking improve?", ["Better", "Worse", "The same"]
        right = 2 if abs(after - before) <= TIE else 1 if after < before else 0
        answer = (
            f"Average precision (AP), which is perfect when all relevant documents come first, goes from "
            f"**{before:.3f}** to **{after:.3f}**."
        )
    another = material.is_teaching() and query.qid != DRIFTING and DRIFTING in collection.queries
    return Slide(
        f"A query like {quoted(query.text)} says little. **Feedback** searches once, trusts up to "
        f"{feedback.spec['docs']} top documents, and takes their centre $c$. The centre's likeliest words join the "
        "query $q$, and we search again. With the arithmetic mean as the centre, this is the method called RM3.",
        figures.term_bars(feedback.query_terms(query)),
        "The words of the expanded query",
        question,
        options,
        right,
        f"{answer} Nobody checked those documents: if they are about the wrong thing, the query drifts after them."
        + (f" Try {quoted(collection.queries[DRIFTING])}, meaning the snakes." if another else ""),
        rf"q' = {feedback.spec['weight']:g}\, q + {1 - feedback.spec['weight']:g}\, c",
        code=f"""
irgeo.figures.term_bars(irgeo.ranker(collection, "rm3").query_terms({as_python(query)}))
""",
    )


def walk(revealed: bool) -> Slide:
    collection, query = library.current(), material.query(QUERY)
    sweep = alpha_sweep(collection, query, alphas=ALPHAS)
    added = added_words(sweep, 3).sort_index(axis=1)
    if added.empty:
        raise IrgeoError(
            "Feedback adds no words to this query. Go back a step and choose another, or another collection."
        )
    start, end = added.iloc[0], added.iloc[-1]
    word = (end - start).idxmin()
    falls = start[word] - end[word] > 1e-9
    return Slide(
        f"The documents for {quoted(query.text)} have two rival centres, and a geodesic joins them. Its position α "
        "runs from the arithmetic mean to the geometric mean. Every point on the way is a possible centre, and each "
        "lends the query different words. Remember the veto.",
        geodesic_film(feedback_geometry(collection, query), sweep),
        "A centre walking along the geodesic, and the words that it adds to the query",
        "Which of these words loses the most weight on the way? Guess, then play.",
        [*(quoted(each, 20) for each in added), "None falls"],
        added.columns.get_loc(word) if falls else len(added.columns),
        (f"It goes from **{start[word]:.1%}** of the query to **{end[word]:.1%}**. " if falls else "")
        + "The arithmetic mean lets one document shout a word. The geometric mean turns it down, unless the other "
        "documents say it too. Smoothing keeps the veto from being total.",
        code=f"""
sweep = irgeo.alpha_sweep(collection, {as_python(query)}, alphas=np.arange(21) / 20)
sweep.term_weights[{word!r}].iloc[[0, -1]]  # at the two means
""",
    )


def usefulness(revealed: bool) -> Slide:
    collection, query, alpha = library.current(), material.query(QUERY), widgets.setting(ALPHA)
    sweep = alpha_sweep(collection, query, alphas=np.union1d(ALPHAS, alpha))
    ap, judged = sweep.table["AP"], not np.isnan(sweep.baseline_ap)
    central = ap[sweep.grid_alpha]
    if judged:
        question = "Does the most central point also give this query its best ranking?"
        answer = (
            f"The curve now shows average precision: **{central:.3f}** at the most central point, {ap[alpha]:.3f} at "
            f"your α, and **{ap.max():.3f}** at best (α = {ap.idxmax():g})."
        )
    else:
        question, answer = "Must the most central point give the best ranking?", f"{_UNJUDGED} its rankings."
    return Slide(
        f"Where on the path should we stop? Seo and Croft's method GRM+ picks the most central point: the one with the "
        f"lowest Fréchet function Φ, the mean squared Fisher distance to the documents. For {quoted(query.text)} that "
        f"is α = {sweep.grid_alpha:g}. At your α, Φ is {sweep.table['phi'][alpha]:.4f}.",
        (figures.sweep_ap if revealed and judged else figures.sweep_frechet)(sweep, alpha),
        "The Fréchet function along the geodesic, and then the average precision",
        question,
        ["Yes", "No"],
        0 if judged and central >= ap.max() - TIE else 1,
        f"{answer} Φ knows where the documents are, but not which are relevant. Whether a central point is a useful "
        "one is a question for an experiment, on many queries.",
        state={**material.query_state(query), "alpha": show(alpha), "walk": "film"},
        code=f"""
sweep = irgeo.alpha_sweep(collection, {as_python(query)}, alphas=np.union1d(np.arange(21) / 20, {alpha}))
print(sweep.table)
sweep.grid_alpha, sweep.table["phi"][{alpha}]
""",
    )


LESSON = Lesson(
    "The geodesic and feedback",
    "geodesic",
    {
        "A query borrows words from its best documents": expansion,
        "Walk from one mean to the other": walk,
        "Is the most central point the most useful?": usefulness,
    },
)
