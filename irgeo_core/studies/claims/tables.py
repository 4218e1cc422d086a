"""The papers' tables that irgeo can make again: their published figures, and how each is measured."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import permutations, product

import pandas as pd

from irgeo_core.corpus.collection import Collection
from irgeo_core.corpus.derived import reanalysed, stopped_in_queries_only
from irgeo_core.corpus.loading import load
from irgeo_core.evaluation.measures import NINE_POINT
from irgeo_core.evaluation.significance import LEVEL, TIE, t_test
from irgeo_core.experiments.running import Bench, part_of
from irgeo_core.studies.claims import eckard, editions, hofmann
from irgeo_core.studies.claims.power_and_j import DIVERGENCES, MU, search
from irgeo_core.studies.claims.raiber_kurland import has_titles
from irgeo_core.studies.claims.reproduction import AS_STATED, Cells, Measured, Place, Published, Reproduction
from irgeo_core.studies.divergences import PAPERS_MEASURES
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Progress
from irgeo_core.support.errors import IrgeoError

Column = dict[str, float | str]
_ALL_LISTED = "Cranfield's pairs of grade -1 count as relevant"
_HOFMANN_COLUMNS = {"medline": "Medline", "cranfield": "Cranfield", "cacm": "CACM", "cisi": "CISI"}
_ECKARD_COLUMNS = {"cacm": "CACM", "cranfield": "CRAN", "time": "TIME", "cisi": "CISI", "medline": "MED"}
_CATEGORIES = {"earn": "earn", "acq": "acq", "money-fx": "money", "grain": "grain", "crude": "crude"}
_SHARES = {1 / 20: "20x sub", 1 / 10: "10x sub", 1 / 5: "5x sub", 1: "all data"}


def _by_column(
    columns: dict[str, str], measure: Callable[[Collection, str, Progress | None], dict[str, Column]]
) -> Callable[[Sequence[Collection], Progress | None], Measured]:
    """For a table with a column for each collection, where `measure` gives a column under each reading."""

    def whole(collections: Sequence[Collection], progress: Progress | None) -> Measured:
        measured: Measured = {}
        for part, collection in enumerate(collections):
            name = str(editions.public_name(collection))
            for reading, column in measure(collection, name, part_of(progress, part, len(collections))).items():
                cells = {(row, columns[name]): cell for row, cell in column.items()}
                measured[reading] = {**measured.get(reading, {}), **cells}
        return measured

    return whole


def _hofmann_1(collection: Collection, name: str, progress: Progress | None) -> dict[str, Column]:
    unstemmed = reanalysed(collection, replace(collection.analyser, stemmer="none"))
    variants = {AS_STATED: collection, "Words are not stemmed": unstemmed}
    if name == "cranfield":
        variants[_ALL_LISTED] = editions.with_all_listed_relevant(collection)
    if name == "cisi":
        variants["CISI has only its first 35 queries"] = editions.with_first_queries(collection, 35)
    specs = {"VSM": hofmann.COUNTS, "VSM++": hofmann.kernel_spec(collection)}
    return {
        reading: {
            row: 100
            * Bench(variant).values(spec, NINE_POINT, part_of(progress, 2 * part + at, 2 * len(variants))).mean()
            for at, (row, spec) in enumerate(specs.items())
        }
        for part, (reading, variant) in enumerate(variants.items())
    }


def _hofmann_2(collections: Sequence[Collection], progress: Progress | None) -> Measured:
    plan = list(product(hofmann.VOCABULARIES, ("SVM", "kNN")))
    errors = {
        (min_df, classifier): hofmann.errors(collections[0], classifier, min_df, part_of(progress, part, len(plan)))
        for part, (min_df, classifier) in enumerate(plan)
    }

    def cells(baseline: str, min_df: int) -> Cells:
        found: dict[Place, float | str] = {}
        for classifier, (share, label) in product(("SVM", "kNN"), _SHARES.items()):
            table = errors[min_df, classifier].pivot_table("error", ["share", "kernel"], "category").loc[share]
            table = table.rename(columns=_CATEGORIES).assign(average=table.mean(axis=1))
            for kernel, row in ((baseline, f"{label}, {classifier}"), ("Fisher", f"{label}, {classifier}++")):
                found |= {(row, str(column)): error for column, error in table.loc[kernel].items()}
            found[row, "improv."] = f"{1 - table['average']['Fisher'] / table['average'][baseline]:+.1%}"
        return found

    return {
        AS_STATED: cells("plain", 1),
        "Words of 5 documents or more": cells("plain", 5),
        "The baseline is a cosine of raw counts": cells("counts", 1),
        "Both of these": cells("counts", 5),
    }


def _eckard_column(bench: Bench, name: str, progress: Progress | None) -> Column:
    best, size = eckard.BEST_KERNELS[name]
    joint = f"fisher:queries=joint,topics={size}"
    specs = [f"{joint},{keys}" for keys in (best, "part=both", "part=words", f"{eckard.DIAGONAL},part=words")]
    kernel, whole, words, diagonal, kl = (
        100 * eckard.seeded(bench, spec, part_of(progress, part, 5)).mean()
        for part, spec in enumerate([*specs, "plsi-kl:topics=128"])
    )
    bm25, best_map = 100 * bench.values("bm25", "AP").mean(), kl if name == "cranfield" else kernel
    figures: Column = {
        "BM25": bm25,
        "Best PLSI": best_map,
        "Word part": words,
        "Diagonal word part": diagonal,
        "KL, 128 topics": kl,
    }
    answers = {"PLSI > BM25?": best_map > bm25, "Topic part helps?": whole > words, "Diagonal helps?": diagonal > words}
    return figures | {row: "Yes" if answer else "No" for row, answer in answers.items()}


def _eckard_7_2(collection: Collection, name: str, progress: Progress | None) -> dict[str, Column]:
    collection = editions.as_in_the_thesis(collection)
    columns = {AS_STATED: _eckard_column(Bench(collection), name, progress)}
    if name == "cranfield":
        columns[_ALL_LISTED] = _eckard_column(Bench(editions.with_all_listed_relevant(collection)), name, None)
    bm25 = 100 * eckard.bm25_readings(collection)[eckard.XAPIAN_BM25][1].mean()
    wins = "Yes" if float(columns[AS_STATED]["Best PLSI"]) > bm25 else "No"
    return columns | {"BM25 is like Xapian's": {"BM25": bm25, "PLSI > BM25?": wins}}


def _held_out(collection: Collection, model: str, progress: Progress | None) -> dict[str, pd.DataFrame]:
    bench = Bench(collection)
    found = {
        name: grid.measured(PAPERS_MEASURES) for name, grid in search(bench, model, list(DIVERGENCES), progress).items()
    }
    if model == "mle" and has_titles(collection):
        found["J"] = bench.table(f"lm:mu={MU},measure=j,reverse=smoothed", PAPERS_MEASURES)
    return found


def _raiber_kurland_7(collections: Sequence[Collection], progress: Progress | None) -> Measured:
    wins: dict[Place, list[bool]] = {}  # for each win, whether it is significant
    for part, collection in enumerate(map(stopped_in_queries_only, collections)):
        for step, (model, column) in enumerate({"mle": "Verbose MLE", "rm3": "RM3", "mixture": "MM"}.items()):
            found = _held_out(collection, model, part_of(progress, 3 * part + step, 3 * len(collections)))
            where = "Short MLE" if model == "mle" and has_titles(collection) else column
            for first, second in permutations(found, 2):
                gains = (gain.to_numpy() for _, gain in (found[first] - found[second]).items())
                won = [bool(t_test(gain) <= LEVEL) for gain in gains if gain.mean() > TIE]
                wins.setdefault((f"{first} over {second}", where), []).extend(won)
    return {AS_STATED: {place: f"{len(won)} ({sum(won)})" for place, won in wins.items()}}


_PUBLISHED = (
    Published(
        "hofmann-1", "Hofmann (2000), table 1: average precision",
        "In per cent, at nine recall levels. VSM is a cosine of raw counts, and VSM++ adds the Fisher kernels of 1, "
        "32, 48, 64, 80 and 128 topics. The paper describes neither its analyser nor its queries and judgments.",
        list(_HOFMANN_COLUMNS.values()),
        {"VSM": (44.3, 29.9, 17.9, 12.7), "VSM++": (67.2, 37.9, 27.5, 20.3)},
        tuple(_HOFMANN_COLUMNS), _by_column(_HOFMANN_COLUMNS, _hofmann_1), tolerance=3,
    ),
    Published(
        "hofmann-2", "Hofmann (2000), table 2: errors of classification on Reuters-21578",
        "In per cent, under ten-fold cross-validation over all the stories. The baseline is the kernel of one topic, "
        "and ++ adds that of 64. The paper tunes its classifiers; here C is 10, and kNN has 5 neighbours.",
        (*_CATEGORIES.values(), "average", "improv."),
        {
            "20x sub, SVM": (5.51, 7.67, 3.25, 2.06, 2.50, 4.20, ""),
            "20x sub, SVM++": (4.56, 5.37, 2.08, 1.71, 1.53, 3.05, "+27.4%"),
            "20x sub, kNN": (5.91, 9.64, 3.24, 2.54, 2.42, 4.75, ""),
            "20x sub, kNN++": (5.05, 7.80, 3.11, 2.35, 1.95, 4.05, "+14.7%"),
            "10x sub, SVM": (4.88, 5.54, 2.38, 1.71, 1.88, 3.27, ""),
            "10x sub, SVM++": (4.11, 4.84, 2.08, 1.42, 1.45, 2.78, "+15.0%"),
            "10x sub, kNN": (5.51, 9.23, 2.64, 2.55, 2.42, 4.47, ""),
            "10x sub, kNN++": (4.94, 7.47, 2.42, 2.28, 1.88, 3.79, "+15.2%"),
            "5x sub, SVM": (4.09, 4.40, 2.10, 1.32, 1.46, 2.67, ""),
            "5x sub, SVM++": (3.64, 4.15, 1.78, 0.98, 1.19, 2.35, "+12.1%"),
            "5x sub, kNN": (5.13, 8.70, 2.27, 2.40, 2.23, 4.14, ""),
            "5x sub, kNN++": (4.74, 6.99, 2.22, 2.18, 1.74, 3.57, "+13.7%"),
            "all data, SVM": (2.92, 3.21, 1.20, 0.77, 0.92, 1.81, ""),
            "all data, SVM++": (2.98, 3.15, 1.21, 0.76, 0.86, 1.79, "+0.6%"),
            "all data, kNN": (4.17, 6.69, 1.78, 1.73, 1.42, 3.16, ""),
            "all data, kNN++": (4.07, 5.34, 1.73, 1.58, 1.18, 2.78, "+12.0%"),
        },
        ("reuters21578",), _hofmann_2, digits=2,
    ),
    Published(
        "eckard-7.2", "Eckard (2010), table 7.2: main results",
        f"MAP in per cent, over {eckard.SEEDS} seeds where the thesis has 6. Each column has the thesis's best "
        "similarity and number of topics; nothing is chosen here. The row printed for Hofmann's kernel is read as its "
        "word part: on MED the whole kernel with 32 topics is already given as 53.8. A BM25 like Xapian's has k1 = 1 "
        "and b = 0.5, and counts a query's word once. AP is licensed.",
        (*_ECKARD_COLUMNS.values(), "AP"),
        {
            "BM25": (31.4, 42.4, 69.2, 12.3, 52.3, 19.7),
            "Best PLSI": (30.7, 39.6, 60.8, 20.3, 53.8, 21.6),
            "which is": ("unnorm. words", "KL", "diag. words", "VS", "Hofmann's", "diag. words"),
            "with topics": ("16", "128", "8", "8", "32", "48"),
            "Word part": (30.0, 33.6, 55.6, 20.2, 49.8, 16.5),
            "Diagonal word part": (23.2, 37.0, 60.8, 15.6, 45.5, 21.6),
            "KL, 128 topics": (22.9, 39.6, 49.1, 19.5, 52.8, 11.4),
            "PLSI > BM25?": ("No", "No", "No", "Yes", "Yes", "Yes"),
            "Topic part helps?": ("No", "No", "No", "No", "A bit", "No"),
            "Diagonal helps?": ("No", "Yes", "Yes", "No", "A bit", "Yes"),
        },
        tuple(_ECKARD_COLUMNS), _by_column(_ECKARD_COLUMNS, _eckard_7_2), tolerance=3,
    ),
    Published(
        "raiber-kurland-7", "Raiber and Kurland (2017), table 7: Power against J",
        "How often one divergence is above another, and in brackets how often significantly, by MAP, P@5 and nDCG@20 "
        "on each collection. The paper's five are TREC's, so irgeo's counts are of other collections. A collection "
        "counts under Short MLE or Verbose MLE by the length of its queries; the paper gave feedback short ones only.",
        ("Short MLE", "RM3", "MM", "Verbose MLE"),
        {
            "Power over J": ("10 (6)", "6 (4)", "3 (3)", "5 (1)"),
            "J over Power": ("5 (1)", "6 (2)", "11 (4)", "8 (3)"),
            "Power over KL": ("12 (5)", "12 (3)", "10 (3)", "2 (1)"),
            "KL over Power": ("1 (0)", "1 (1)", "4 (0)", "12 (3)"),
            "J over KL": ("7 (3)", "8 (5)", "13 (6)", "5 (1)"),
            "KL over J": ("7 (4)", "5 (2)", "1 (0)", "5 (2)"),
        },
        tuple(_ECKARD_COLUMNS), _raiber_kurland_7, takes_any=True,
    ),
)  # fmt: skip
TABLES = {table.name: table for table in _PUBLISHED}


@checked
def reproduce(
    table: str, collections: Sequence[str | Collection] | None = None, *, progress: Progress | None = None
) -> Reproduction:
    """Make a paper's table again, with the published figure beside irgeo's in each cell.

    Parameters
    ----------
    table : str
        `hofmann-1`, `hofmann-2`, `eckard-7.2` or `raiber-kurland-7`.
    collections : list of str or Collection, optional
        Some of the table's collections, by default all. Those named are loaded, and downloaded if need be.
        `raiber-kurland-7` takes any that have judgments.
    progress : callable, optional
        Called with the steps done and their total.

    Returns
    -------
    Reproduction
        It prints in the paper's shape. `table` has every cell under each reading, and `gaps` those that are far off.
    """
    if table not in TABLES:
        raise IrgeoError(f"Unknown table {table!r}. Choose from: {', '.join(TABLES)}.")
    source = TABLES[table]
    wanted = source.collections if collections is None else collections
    loaded = [load(each) if isinstance(each, str) else each for each in dict.fromkeys(wanted)]
    if not loaded:
        raise IrgeoError(f"Name at least one collection. The table {table} has: {', '.join(source.collections)}.")
    for collection in loaded:
        if not source.takes_any and editions.public_name(collection) not in source.collections:
            raise IrgeoError(f"The table {table} has no {collection.name}. It has: {', '.join(source.collections)}.")
    credit = f"Measured on {', '.join(each.name for each in loaded)}. {' '.join(each.credit for each in loaded)}"
    return Reproduction(source, source.measure(loaded, progress), credit.strip())
