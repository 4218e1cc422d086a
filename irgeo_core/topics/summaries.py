"""Reading a fitted model: its topics' words and documents, their map, and the senses of a word."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from irgeo_core.corpus.collection import Collection
from irgeo_core.corpus.index import gather_rows
from irgeo_core.geometry.layouts import Projection
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Floats, Ints
from irgeo_core.support.errors import IrgeoError
from irgeo_core.topics.dirichlet import SmoothedDirichlet
from irgeo_core.topics.fitting import check_number
from irgeo_core.topics.model import TopicModel

if TYPE_CHECKING:
    import pandas as pd

_SENSE_CANDIDATES, _EARLY = 2000, 200


def _top_terms(model: TopicModel, topic: int, count: int) -> Ints:
    """The terms that add most to the topic's divergence from the average topic; for a lone topic, the likeliest."""
    words = model.words[:, topic].astype(np.float64)
    excess = words * np.log(words / model.average)
    merit = excess if excess.sum() > 1e-4 else words
    best = np.argpartition(-merit, min(count, len(merit) - 1))[:count]
    return best[np.lexsort((best, -merit[best]))]


@checked
def topic_table(collection: Collection, model: TopicModel, words: int = 10) -> pd.DataFrame:
    """List a model's topics by their most telling words.

    Parameters
    ----------
    collection : Collection
        From `load`.
    model : TopicModel
        From `fit_topics`, on that collection.
    words : int
        How many words to give for each topic.

    Returns
    -------
    pandas.DataFrame
        topic (from 1), weight and words, with the heaviest topic first.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> collection = irgeo.load("teaching")
    >>> model = irgeo.topics.fit_topics(collection, 4)
    >>> len(irgeo.topics.topic_table(collection, model))
    4
    """
    import pandas as pd

    topics, words = range(len(model.weights)), check_number("words", words, (1, 10_000))
    told = [" ".join(collection.index.words[term] for term in _top_terms(model, topic, words)) for topic in topics]
    return pd.DataFrame({"topic": np.array(topics) + 1, "weight": model.weights, "words": told})


def topic_names(collection: Collection, model: TopicModel) -> list[str]:
    """Such as `3: star sun orbit`."""
    return [f"{row.topic}: {row.words}" for row in topic_table(collection, model, 3).itertuples()]


def topic_words(collection: Collection, model: TopicModel, topic: int, count: int = 12) -> pd.DataFrame:
    """word, its probability in the topic (numbered from 1), and in the whole collection."""
    import pandas as pd

    terms, index = _top_terms(model, topic - 1, count), collection.index
    words = [index.words[term] for term in terms]
    return pd.DataFrame({"word": words, "topic": model.words[terms, topic - 1], "collection": index.background[terms]})


def topic_documents(collection: Collection, model: TopicModel, topic: int, count: int = 8) -> pd.DataFrame:
    """docno, title and P(z|d) of the documents that most belong to a topic. Very short ones are marked down."""
    import pandas as pd

    lengths = collection.index.lengths
    shares = model.mixtures[: len(lengths), topic - 1]
    best = np.argsort(-shares * lengths / (lengths + 10), kind="stable")[: min(count, np.count_nonzero(lengths))]
    rows = [(collection.docnos[at], collection.documents[at].heading, float(shares[at])) for at in best]
    return pd.DataFrame(rows, columns=["docno", "title", "share"])


def topic_distances(model: TopicModel) -> Floats:
    """The Fisher distance 2 arccos Σ √(P(w|z) P(w|z')) between each two topics."""
    roots = np.sqrt(model.words, dtype=np.float64)
    roots /= np.linalg.norm(roots, axis=0)
    distances = 2 * np.arccos((roots.T @ roots).clip(max=1))
    np.fill_diagonal(distances, 0)
    return distances


def topic_map(model: TopicModel) -> Projection:
    """Metric scaling of the Fisher distances, from the classical solution. `kept` is 1 less the normalised stress."""
    from sklearn.manifold import smacof

    distances = topic_distances(model)
    if distances.max() < 1e-3:
        return Projection(np.zeros((len(distances), 2)), 1.0)
    centring = np.eye(len(distances)) - 1 / len(distances)
    values, vectors = np.linalg.eigh(-centring @ distances**2 @ centring / 2)
    start = vectors[:, :-3:-1] * np.sqrt(values[:-3:-1].clip(min=0))
    places = smacof((distances + distances.T) / 2, init=start, n_init=1, eps=1e-6, normalized_stress=False)[0]
    drawn = np.linalg.norm(places[:, None] - places, axis=-1)
    return Projection(places, float(1 - ((drawn - distances) ** 2).sum() / (distances**2).sum()))


def mixed_document(collection: Collection, model: TopicModel) -> str:
    """The id of an early document that is long enough to read, and divided between topics."""
    lengths = collection.index.lengths
    early = np.flatnonzero(lengths)[:_EARLY]
    second = np.sort(model.mixtures[early], axis=1)[:, -2:][:, 0]
    return collection.docnos[int(early[np.argmax((second + 0.01) * np.minimum(lengths[early], 60))])]


@checked
def word_topics(collection: Collection, model: TopicModel, docno: str) -> pd.DataFrame:
    """Give each term of a document its likeliest topic.

    Parameters
    ----------
    collection : Collection
        From `load`.
    model : TopicModel
        From `fit_topics`, on that collection.
    docno : str
        The document's id.

    Returns
    -------
    pandas.DataFrame
        term, word, count, topic, and that topic's posterior P(z|d, w).
    """
    import pandas as pd

    position, index = collection.position(docno), collection.index
    _, terms, counts = gather_rows(index.counts, np.array([position]))
    posterior = model.posterior(position, terms)
    names = {"term": [index.terms[term] for term in terms], "word": [index.words[term] for term in terms]}
    return pd.DataFrame(names | {"count": counts, "topic": posterior.argmax(1) + 1, "posterior": posterior.max(1)})


def _uses(collection: Collection, model: TopicModel, term: int) -> tuple[Ints, Floats]:
    """The documents with a term, and its expected count under each topic in each."""
    _, documents, counts = gather_rows(collection.index.postings, np.array([term]))
    joint = model.mixtures[documents].astype(np.float64) * model.words[term]
    return documents, counts[:, None] * joint / joint.sum(axis=1, keepdims=True)


def ambiguous_words(collection: Collection, model: TopicModel, count: int = 12) -> list[str]:
    """Words that are prominent in two topics that lie far apart."""
    index, distances = collection.index, topic_distances(model)
    terms = np.flatnonzero(index.document_frequencies > 1)
    if len(model.weights) < 2:
        return [index.words[term] for term in terms[np.argsort(-index.frequencies[terms], kind="stable")[:count]]]
    terms = terms[np.argsort(-index.frequencies[terms], kind="stable")[:_SENSE_CANDIDATES]]
    shares = model.words[terms] * model.weights
    shares /= shares.sum(axis=1, keepdims=True)
    second, first = np.argsort(shares, axis=1)[:, -2:].T
    larger, smaller = (shares[np.arange(len(terms)), topic] for topic in (first, second))
    merit = np.sqrt(smaller * index.frequencies[terms]) * (larger + smaller) ** 2 * distances[first, second] ** 4
    return [index.words[term] for term in terms[np.argsort(-merit, kind="stable")[:count]]]


@checked
def word_senses(collection: Collection, model: TopicModel, word: str) -> pd.DataFrame:
    """Find two documents that use a word under different topics.

    The first is the word's clearest use under its main topic, and the second under its next.

    Parameters
    ----------
    collection : Collection
        From `load`.
    model : TopicModel
        From `fit_topics`, on that collection.
    word : str
        One word, which two documents or more contain.

    Returns
    -------
    pandas.DataFrame
        P(z|d, w): a row for each topic, and a column for each document's id.
    """
    import pandas as pd

    query = collection.parse(word)
    if len(query.terms) != 1:
        raise IrgeoError(query.problem or "Give one word, to see its senses.")
    documents, uses = _uses(collection, model, int(query.terms[0]))
    if len(documents) < 2:
        raise IrgeoError(f"Only one document contains {word[:40]!r}. Choose a commoner word.")
    posterior, ranked = uses / uses.sum(axis=1, keepdims=True), np.argsort(-uses.sum(axis=0), kind="stable")
    merits = (posterior**4 * np.log1p(uses))[:, ranked[:2]]
    first = int(merits[:, 0].argmax())
    merits[first] = -1
    pair = [first, int(merits[:, -1].argmax())]
    topics = pd.RangeIndex(1, len(model.weights) + 1, name="topic")
    return pd.DataFrame(posterior[pair].T, topics, [collection.docnos[at] for at in documents[pair]])


@checked
def separation(collection: Collection, model: TopicModel) -> pd.DataFrame:
    """Trace how the topics of a Latent Smoothed Dirichlet model part as S grows.

    Parameters
    ----------
    collection : Collection
        From `load`.
    model : TopicModel
        From `fit_topics` with `model="lsd"`.

    Returns
    -------
    pandas.DataFrame
        A row for each distinct topic at each S: precision, weight, parent (a row, or -1) and words.
    """
    import pandas as pd

    if not isinstance(model, SmoothedDirichlet):
        raise IrgeoError("Only a Latent Smoothed Dirichlet model records its separation. Fit one with model='lsd'.")
    table = pd.DataFrame(model.stages[:, :3], columns=["precision", "weight", "parent"]).astype({"parent": int})
    return table.assign(words=[" ".join(collection.index.words[int(t)] for t in row) for row in model.stages[:, 3:]])
