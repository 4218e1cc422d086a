"""Text categorisation with few labels and many unlabelled documents. Hofmann (2000), table 2."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

from irgeo_core.corpus.collection import Collection
from irgeo_core.corpus.derived import with_common_terms
from irgeo_core.experiments.display import as_html
from irgeo_core.support.arrays import Bools, Ints, Progress
from irgeo_core.support.errors import IrgeoError
from irgeo_core.topics import budgets
from irgeo_core.topics.fisher import check_choice
from irgeo_core.topics.fitting import Fit, Recipe, check_number

SHARES = (1 / 20, 1 / 10, 1 / 5, 1)
KERNELS = ("plain", "Fisher", "tf-idf")
_ALL_KERNELS = (*KERNELS, "counts")
CLASSIFIERS = ("SVM", "kNN")
_CATEGORIES, _FEWEST_DOCUMENTS = 5, 6
_PENALTY, _NEIGHBOURS = 10, 5


@dataclass(frozen=True, eq=False)
class Categorisation:
    errors: pd.DataFrame
    """share, draw, classifier, kernel, category, and the `error`: the percentage of test documents that are wrong."""
    training: int
    """How many documents have labels to learn from when the share is 1."""
    test: int
    always_no: float
    """The mean error of saying that no document is in any category."""

    @property
    def summary(self) -> pd.DataFrame:
        """classifier, kernel, share, and the `mean` and `std` over the draws of the categories' average error."""
        keys = ["classifier", "kernel", "share"]
        draws = self.errors.groupby([*keys, "draw"], sort=False)["error"].mean()
        return draws.groupby(keys, sort=False).agg(["mean", "std"]).reset_index()

    @property
    def table(self) -> pd.DataFrame:
        """In the form of Hofmann's: each category's error, their average, and its improvement on the plain kernel."""
        table = self.errors.pivot_table("error", ["share", "classifier", "kernel"], "category", sort=False)
        average = table.mean(axis=1)
        is_plain = average.index.get_level_values("kernel") == "plain"
        plain = average[is_plain].droplevel("kernel").reindex(average.index.droplevel("kernel")).to_numpy()
        gain = 100 * (1 - average / np.where(plain > 0, plain, np.nan))
        summary = pd.DataFrame({"average": average, "improvement": gain})
        return pd.concat([table.index.to_frame(), table, summary], axis=1).reset_index(drop=True)

    def _repr_html_(self) -> str:
        return as_html(self, "table", "always_no")


def labelled_documents(collection: Collection) -> tuple[Ints, Bools | None]:
    """Their positions, and which of them are for testing if the collection says so."""
    present = np.flatnonzero(collection.index.lengths)
    documents = map(collection.documents.__getitem__, present.tolist())
    facts = [(document.split, bool(document.categories)) for document in documents]
    splits, has_labels = np.array([split for split, _ in facts]), np.array([has for _, has in facts], dtype=np.bool_)
    if has_labels.sum() < _FEWEST_DOCUMENTS:
        raise IrgeoError(
            f"{collection.name} has {has_labels.sum()} documents with a category, and categorisation needs at least "
            f"{_FEWEST_DOCUMENTS}. Choose teaching or reuters21578, or give your documents a category column."
        )
    if has_labels[splits == "train"].any() and (splits == "test").any():
        return present[splits != ""], splits[splits != ""] == "test"
    return present[has_labels], None


def _features(collection: Collection, rows: Ints, fits: Sequence[Fit], kernel: str) -> sparse.csr_array:
    """Unit vectors whose inner products are the kernel."""
    from sklearn.preprocessing import normalize

    from irgeo_core.topics.features import THRESHOLD, side_by_side

    index = collection.index
    if kernel == "counts":
        blocks = [index.counts[rows].astype(np.float64)]
    elif kernel == "tf-idf":
        blocks = [sparse.csr_array(index.counts[rows] * np.log(len(index.lengths) / index.document_frequencies))]
    else:
        single = fits[0].kernel()
        blocks = [single.features(single.documents[rows], "words")]
    if kernel == "Fisher":
        many = fits[1].kernel()
        fisher = many.features(many.documents[rows], threshold=THRESHOLD)
        blocks.append(fisher[:, np.unique(fisher.indices)])
    return normalize(side_by_side(blocks))


def _splits(
    count: int, for_test: Bools | None, draws: int, cross_validate: bool, seed: int
) -> Iterator[tuple[Ints, Ints]]:
    """For each draw, the documents that can be labelled, in a random order, and those for testing."""
    random = np.random.default_rng(seed)
    folds = random.permutation(count) % draws if cross_validate else None
    for draw in range(draws):
        order = random.permutation(count)
        if folds is not None:
            testing = folds[order] == draw
        else:
            testing = np.arange(count) < count // 3 if for_test is None else for_test[order]
        yield order[~testing], order[testing]


def _predict(classifier: str, training: sparse.csr_array, labels: Bools, test: sparse.csr_array) -> Bools:
    """Yes or no for each test document and category."""
    from sklearn import config_context
    from sklearn.neighbors import KNeighborsClassifier
    from sklearn.svm import LinearSVC

    if classifier == "kNN":
        model = KNeighborsClassifier(min(_NEIGHBOURS, len(labels)), weights="distance", metric="cosine")
        with config_context(working_memory=64):
            return model.fit(training, labels.squeeze(1) if labels.shape[1] == 1 else labels).predict(test)
    svm = LinearSVC(C=_PENALTY, dual=True, tol=0.01, max_iter=10_000, random_state=0)
    columns = (
        svm.fit(training, column).predict(test) if len(set(column)) > 1 else np.full(test.shape[0], column[0])
        for column in labels.T
    )
    return np.column_stack(list(columns))


def categorise(
    collection: Collection,
    topics: int = 64,
    *,
    shares: Sequence[float] = SHARES,
    draws: int = 5,
    seed: int = 0,
    cross_validate: bool = False,
    min_df: int = 1,
    kernels: Sequence[str] = KERNELS,
    classifiers: Sequence[str] = CLASSIFIERS,
    progress: Progress | None = None,
) -> Categorisation:
    """Measure the errors of an SVM and of kNN on the five commonest categories, each a yes-or-no question.

    PLSI sees every document and no label. The plain kernel is Hofmann's for one topic, and the Fisher kernel adds
    that for `topics`.

    Parameters
    ----------
    collection : Collection
        One whose documents have categories.
    topics : int
        The size of the topic model.
    shares : list of float
        The shares of the training documents that have labels.
    draws : int
        Each takes other labelled documents and, unless the collection has its own split, another third for testing.
    seed : int
        Fixes the model and the draws.
    cross_validate : bool
        Whether the draws are folds, as in the paper. A collection that has a split then gives all its documents.
    min_df : int
        Words in fewer documents are left out.
    kernels : list of str
        Any of `plain`, `Fisher`, `tf-idf`, and `counts`, the cosine of raw counts.
    classifiers : list of str
        `SVM`, `kNN` or both.
    progress : callable, optional
        Called with the steps done and their total.

    Returns
    -------
    Categorisation
        `table` has the shape of Hofmann's table 2, and `errors` every draw.
    """
    if not isinstance(collection, Collection):
        raise IrgeoError(f"Expected a collection from load(...); got {collection!r}.")
    for name, chosen, choices in (("kernel", kernels, _ALL_KERNELS), ("classifier", classifiers, CLASSIFIERS)):
        for each in chosen or [""]:
            check_choice(name, each, choices)
    draws = check_number("draws", draws, (2 if cross_validate else 1, 100))
    labelled_documents(collection)  # without labels, that is the fault to name, whatever the vocabulary
    collection = with_common_terms(collection, check_number("min_df", min_df, (1, 10**9)))
    fits = [Fit(collection, Recipe(topics=size, seed=seed)) for size in (1, topics)]
    shares = sorted({check_number("A share", share, (1e-6, 1), whole=False) for share in shares})
    if not shares:
        raise IrgeoError("Name at least one share of the labels, such as 0.1.")
    rows, for_test = labelled_documents(collection)
    if cross_validate and for_test is not None:
        rows, for_test = np.flatnonzero(collection.index.lengths), None
    if cross_validate and len(rows) < draws:
        raise IrgeoError(f"{collection.name} has {len(rows)} documents to categorise, too few for {draws} folds.")
    given = [collection.documents[at].categories for at in rows]
    categories = [name for name, _ in Counter(name for names in given for name in names).most_common(_CATEGORIES)]
    labels = np.array([[name in names for name in categories] for names in given])
    memory = fits[1].memory + 50 * collection.index.counts[rows].nnz * min(topics, 16)
    budgets.require_memory(memory, work := f"Categorising {collection.name}")

    trials = []
    for draw, (pool, test) in enumerate(_splits(len(rows), for_test, draws, cross_validate, seed)):
        fresh = [share for share in shares if share < 1 or for_test is None or not draw]
        trials += [(share, draw, pool[: max(1, round(share * len(pool)))], test) for share in fresh]

    errors, total = [], len(kernels) * len(trials)
    fits[1].model((lambda done, steps: progress(done, 4 * steps)) if progress else None)
    for place, kernel in enumerate(kernels):
        features = _features(collection, rows, fits, kernel)
        for done, (share, draw, training, test) in enumerate(trials, place * len(trials) + 1):
            for classifier in classifiers:
                with budgets.turn(0, work):
                    said = _predict(classifier, features[training], labels[training], features[test])
                wrong = 100 * (said.reshape(len(test), -1) != labels[test]).mean(axis=0)
                errors += [(share, draw, classifier, kernel, *pair) for pair in zip(categories, wrong, strict=True)]
            if progress:
                progress(total + 3 * done, 4 * total)
    table = pd.DataFrame(errors, columns=["share", "draw", "classifier", "kernel", "category", "error"])
    table = table.sort_values(["share", "classifier"], kind="stable", ignore_index=True)
    always_no = float(np.mean([100 * labels[test].mean() for *_, test in trials]))
    return Categorisation(table, len(pool), len(test), always_no)
