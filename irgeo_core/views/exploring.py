"""The explorer: a query's feedback documents on the simplex and the sphere, linked to what they retrieve."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.corpus.index import gather_rows
from irgeo_core.embeddings.models import DEFAULT, OFFER, usable_models
from irgeo_core.figures.feedback import MAIN_MEANS
from irgeo_core.geometry.means import mean_path
from irgeo_core.geometry.simplex import normalise
from irgeo_core.ranking.base import WeightedTerms
from irgeo_core.ranking.plugin import own_names
from irgeo_core.ranking.rankers.feedback import Feedback
from irgeo_core.ranking.scoring.named_means import MEANS, all_means
from irgeo_core.ranking.spec import Spec
from irgeo_core.studies.feedback_geometry import FeedbackGeometry, feedback_ranker
from irgeo_core.studies.meaning import dense_ranker
from irgeo_core.studies.retrievals import Retrievals, retrieve
from irgeo_core.studies.themes import find_themes
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Floats, Ints, Progress
from irgeo_core.support.errors import IrgeoError, counted
from irgeo_core.views import describing, fields, meaning
from irgeo_core.views.fields import State
from irgeo_core.views.view import View, plain

PICTURES = ("themes", "exact", "projection", "layout", "kernel", "meaning")
THEMES = ("left_theme", "right_theme", "top_theme")
GROUPS = ("left_words", "right_words")
"""The settings that hold the exact picture's corners. Unlike a theme, they may open with words that no document has."""
MOST = {"docs": 100, "terms": 2000}  # more would not move at once in a browser
_COUNTS = 50_000  # the most word counts in a payload
_TEXT = 200_000  # bytes of text for the feedback documents together
_RETRIEVED_TEXT = 1500  # and for each other document
_ALPHAS = np.arange(21) / 20


def explorer_fields(mean: str = "arithmetic") -> dict[str, fields.Field]:
    """Feedback goes through the `centre`: a mean by name or, if that is empty, the point `alpha` from AM to GM."""
    alpha = {"arithmetic": 0.0, "geometric": 1.0}.get(mean)
    return {
        "view": fields.choice(PICTURES, "themes"),
        "means": fields.choices(MEANS, list(dict.fromkeys([*MAIN_MEANS, *own_names("mean"), mean]))),
        "alpha": fields.number(alpha or 0.0, 0, 1),
        "centre": fields.choice(["", *MEANS], mean if alpha is None else ""),
        "pick": fields.picks(),
        "alike": fields.flag(False),
        "out": fields.texts(),
        "weights": fields.weights(),
        **dict.fromkeys(THEMES + GROUPS, fields.text()),
        "model": fields.choice(OFFER.models, next(iter(usable_models()), DEFAULT)),
        "zoom": fields.flag(True),
        "seed": fields.number(0, 0, 10**6, whole=True),
    }


def _within_bounds(ranker: Feedback, query: Query) -> tuple[Feedback, list[str]]:
    """The ranker with no more documents or terms than a browser can take, and a sentence for each that is cut."""
    spec, index = ranker.spec, ranker.collection.index
    documents = ranker.first_stage(query, spec["docs"]).documents
    sizes = np.diff(index.counts.indptr)[documents[: MOST["docs"]]].cumsum()
    wanted = {"docs": len(documents), "terms": min(spec["terms"], len(index.terms))}
    room = {"docs": max(int((sizes <= _COUNTS).sum()), 1), "terms": MOST["terms"]}
    cut = {key: room[key] for key in room if room[key] < wanted[key]}
    names = {"docs": "feedback document", "terms": "expansion term"}
    notes = [
        f"This view takes the first {counted(cut[key], names[key])} of {wanted[key]:,}, for its rankings too."
        for key in cut
    ]
    return feedback_ranker(ranker.collection, spec.method.spec(dict(spec.given) | cut)) if cut else ranker, notes


class Explorer(View):
    module = "explorer/main.js"

    def __init__(self, collection: Collection, query: Query, spec: str | Spec, state: Mapping[str, Any]) -> None:
        asked = feedback_ranker(collection, spec)
        super().__init__(explorer_fields(asked.spec["mean"]), state)
        if not len(query.terms):
            raise IrgeoError(str(query.problem))
        self.collection, self.query, self.spec = collection, query, asked.spec
        self.title, self.credit = describing.query_title(collection, query), collection.credit
        self._ranker, self._notes = _within_bounds(asked, query)
        self._set = self._ranker.feedback_set(query)
        self._docnos = [collection.documents[position].docno for position in self._set.documents]
        # The browser expands the query itself, so every word that could join it has a coordinate.
        self._chosen = " ".join(self.state[name] for name in GROUPS)
        wanted = np.concatenate([query.terms, collection.parse(self._chosen).terms])
        self._models = self._set.models.widened(self._set.models.candidates(self._ranker.spec["terms"], wanted))
        self._require_weight(self.state)

    def _require_weight(self, state: State) -> None:
        if not self._sizes(state).any():
            raise IrgeoError("At least one feedback document must stay in, with a weight above 0.")

    def update(self, **changes: Any) -> None:
        self._require_weight(self._state(changes))
        super().update(**changes)

    @property
    def selection(self) -> list[str]:
        """The picked documents' ids and means' names, in the order of picking."""
        return [each.partition(":")[2] for each in self.state["pick"]]

    @selection.setter
    @checked
    def selection(self, names: list[str]) -> None:
        if strange := [name for name in names if name not in self._docnos and name not in MEANS]:
            raise IrgeoError(f"{strange[0]!r} is neither the id of a feedback document nor the name of a mean.")
        self.update(pick=[f"doc:{name}" if name in self._docnos else f"mean:{name}" for name in names][-2:])

    @property
    def weights(self) -> pd.Series:
        """Each feedback document's share, by id, with the changes made in the picture. One left out has 0."""
        return pd.Series(self._shares(self.state), pd.Index(self._docnos, name="docno"), name="weight")

    @weights.setter
    @checked
    def weights(self, weights: Mapping[str, float]) -> None:
        if strange := [docno for docno in dict(weights) if docno not in self._docnos]:
            raise IrgeoError(f"{strange[0]!r} is not the id of a feedback document.")
        self.update(weights=weights, out=[], alike=False)

    def _sizes(self, state: State) -> Floats:
        changed = dict(state["weights"]) | dict.fromkeys(state["out"], 0.0)
        usual = np.full(len(self._docnos), 1 / len(self._docnos)) if state["alike"] else self._set.weights
        return np.array([changed.get(*pair) for pair in zip(self._docnos, usual, strict=True)])

    def _shares(self, state: State) -> Floats:
        """A link may leave every document out, and then all are used."""
        sizes = self._sizes(state)
        return normalise(sizes) if sizes.any() else self._set.weights

    def geometry(self, state: State | None = None) -> FeedbackGeometry:
        """The documents and their means, with the weights as they are now."""
        return FeedbackGeometry(self._ranker, replace(self._set, weights=self._shares(self._state(state))))

    def table(self, state: State | None = None) -> pd.DataFrame:
        documents = self.geometry(state).documents[["rank", "docno", "title", "weight"]]
        return documents.assign(judgment=[describing.judgment(self.collection, self.query, d) for d in self._docnos])

    def _call(self) -> str:
        return f"irgeo.views.explorer(collection, {describing.query_in_python(self.query)}, {str(self.spec)!r}"

    def _document(self, position: int, size: int) -> dict[str, Any]:
        """With its model, as the counts of those of its words that have coordinates."""
        index, support = self.collection.index, self._models.support
        _, terms, counts = gather_rows(index.counts, np.array([position]))
        (own,), (borrowed,) = self._ranker.feedback_smoothing.shares(index.lengths[[position]])
        known = np.isin(terms, support)
        model = {"terms": support.searchsorted(terms[known]), "counts": counts[known], "own": own, "borrowed": borrowed}
        return describing.with_text(self.collection, self.query, position, size) | model

    def _forms(self, texts: list[str]) -> list[tuple[str, int]]:
        """The coordinate of each spelling that a user may type for a corner, such as `heated` for `heat`."""
        index, analyser = self.collection.index, self.collection.analyser
        places = {index.terms[term]: place for place, term in enumerate(self._models.support)}
        words = sorted({word for text in texts for word in analyser.words(text)})
        stems = zip(words, analyser.stem(words), strict=True)
        return [(word, places[stem]) for word, stem in stems if stem in places and word != self._word(places[stem])]

    def _word(self, place: int) -> str:
        return self.collection.index.words[self._models.support[place]]

    def _corners(self) -> dict[str, list[Ints]]:
        """The coordinates of the three themes, and of the exact picture's two groups."""
        narrow, geometry = self._set.models, self.geometry()
        if len(narrow.support) < 3:
            return {"themes": [], "groups": []}
        places = self._models.support.searchsorted(narrow.support)
        by_word = dict(zip(geometry.words, places, strict=True))
        return {
            "themes": [places[theme] for theme in find_themes(narrow.points, narrow.background)],
            "groups": [np.array([by_word[word] for word in group], int) for group in geometry.word_groups()],
        }

    def _data(self) -> dict[str, Any]:
        collection, models, query, settings = self.collection, self._models, self.query, self._ranker.spec.settings
        size = _TEXT // len(self._docnos)
        texts = [describing.start_of(collection.documents[position].text, size) for position in self._set.documents]
        baseline = retrieve(self._ranker, query, WeightedTerms(query.terms, query.counts))
        return {
            "notes": self._notes,
            "words": [self._word(place) for place in range(len(models.support))],
            "forms": self._forms([*texts, self._chosen]),
            "frequencies": collection.index.frequencies[models.support],
            "total": collection.index.total,
            "restLength": models.euclidean(np.ones(len(models.support) + 1))[-1],
            "documents": [self._document(position, size) for position in self._set.documents],
            "weights": self._set.weights,
            "query": {"terms": models.support.searchsorted(query.terms), "counts": query.counts},
            "settings": {key: settings[key] for key in ("terms", "weight", "alpha", "beta") if key in settings},
            "means": describing.means(MEANS),
            "models": usable_models(),
            "baseline": self._rankings(baseline)[0],
            "relevant": len(collection.relevant(query)) if query.qid in collection.qrels else None,
            **self._corners(),
        }

    def _rankings(self, found: Retrievals) -> list[dict[str, Any]]:
        rows = zip(np.atleast_2d(found.top), np.atleast_1d(found.ap), strict=True)
        return [{"top": [self.collection.docnos[position] for position in top], "ap": ap} for top, ap in rows]

    def questions(self, state: State) -> list[Hashable]:
        retrievals = tuple(self._shares(state).tolist()), tuple(np.union1d(_ALPHAS, state["alpha"]).tolist())
        return [retrievals, state["model"]] if state["view"] == "meaning" else [retrievals]

    def likely_questions(self) -> list[Hashable]:
        """A file has the embeddings only if they are there already: saving encodes nothing."""
        model = self.state["model"]
        is_ready = model in usable_models() and dense_ranker(self.collection, model).is_ready
        untouched: State = self.state | {"weights": [], "out": [], "view": "meaning" if is_ready else "themes"}
        return [*self.questions(untouched | {"alike": False}), *self.questions(untouched | {"alike": True})]

    def _meaning(self, model: str, progress: Progress | None) -> dict[str, Any]:
        """Whatever goes wrong with an encoder is said in its picture, and leaves the others working."""
        try:
            dense = dense_ranker(self.collection, model)
            dense.prepare(progress)
            drawn, found = meaning.spheres(dense, self.query, self._set.documents)
        except IrgeoError as error:
            return meaning.absent(model, str(error))
        documents = [self._document(place, _RETRIEVED_TEXT) for place in np.setdiff1d(drawn, self._set.documents)]
        return plain({"model": model, "meaning": found, "documents": documents})

    def answer(self, question: Any, progress: Progress | None = None) -> Any:
        """For some weights, what each step from AM to GM retrieves, and what each mean does; or a model's sphere."""
        if isinstance(question, str):
            return self._meaning(question, progress)
        weights, alphas = map(np.array, question)
        ranker, feedback = self._ranker, replace(self._set, weights=weights, models=self._models)
        means = all_means(self._models, weights, ranker.spec.settings)
        lumped = [name for name in means if MEANS[name].lumpable]
        centres = np.vstack([mean_path(self._models.points, weights, alphas), *(means[name] for name in lumped)])
        others = [name for name in means if name not in lumped]
        models = [ranker.expand(feedback, centres), *(ranker.expand(*ranker.centred(feedback, n)) for n in others)]
        found = [retrieve(ranker, self.query, model) for model in models]
        rankings = [ranking for each in found for ranking in self._rankings(each)]
        listed = np.setdiff1d(np.concatenate([each.top.ravel() for each in found]), self._set.documents)
        return plain(
            {
                "weights": weights,
                "alphas": alphas,
                "path": rankings[: len(alphas)],
                "means": list(zip([*lumped, *others], rankings[len(alphas) :], strict=True)),
                "points": [(name, means[name].astype(np.float32)) for name in means if name in own_names("mean")],
                "documents": [self._document(position, _RETRIEVED_TEXT) for position in listed],
            }
        )


@checked
def explorer(collection: Collection, query: str | Query, spec: str | Spec = "feedback", **state: Any) -> Explorer:
    """A query's feedback documents and their means, on the simplex and the sphere, with the ranking that they give.

    Parameters
    ----------
    collection : Collection
        From `load`.
    query : str or Query
        Free text, or ``collection.query(id)``.
    spec : str, default "feedback"
        A feedback ranker, whose keys choose, smooth and weigh the documents.
    **state
        How it opens: `view` (themes, exact, projection, layout, kernel or meaning), the `means` to draw, `alpha` from
        AM to GM, the embeddings' `model`, the documents left `out`, their `weights` or all `alike`,
        and the corners' words as `left_theme`,
        `right_theme` and `top_theme`.

    Returns
    -------
    View
        Its `selection` and `weights` can be read and set, and `geometry()` gives the means as they are now.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> view = irgeo.views.explorer(irgeo.load("teaching"), "river bank", "feedback:docs=4,weighting=equal")
    >>> view.update(out=[view.weights.index[0]])
    >>> view.weights.round(2).tolist()
    [0.0, 0.33, 0.33, 0.33]
    """
    return Explorer(collection, describing.parsed(collection, query), spec, state)
