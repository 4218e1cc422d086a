"""The tables of docs/results/clusters.md and divergences.md.

A star is p < 0.05 against a table's first row, by a t-test with no correction.

python -m benchmarks.measure_tables [clusters] [measures] [models] [tuned]
"""

import sys
from collections.abc import Callable, Mapping

import pandas as pd

import irgeo_core as irgeo
from irgeo_core.evaluation.significance import LEVEL
from irgeo_core.ranking.rankers.language_models import QUERY_MODELS
from irgeo_core.ranking.spec import Spec
from irgeo_core.studies.clusters import PAPERS_MEANS
from irgeo_core.studies.divergences import OWNERS, measure_specs, parameter_sweep

MU = {"cranfield": 200, "medline": 300, "cisi": 1000, "cacm": 500, "npl": 100, "time": 1000}
Column = dict[str, str]


def cell(value: float, p: float) -> str:
    return f"{value:.3f}".removeprefix("0") + "\\*" * bool(p < LEVEL)


def compared(collection: irgeo.Collection, specs: Mapping[str, str | Spec], measure: str) -> Column:
    report = irgeo.compare(collection, list(specs.values()), measures=[measure], test="t", correction="none")
    cells = map(cell, report.means[measure], [1, *report.p_values[measure]])
    return dict(zip(specs, cells, strict=True))


def clusters(collection: irgeo.Collection, mu: int) -> Column:
    means = [*PAPERS_MEANS, "geometric", "geodesic", "concatenation", "best", "geometric,neighbours=fisher"]
    specs = {f"`{mean}`": f"cluster:mu={mu},mean={mean}" for mean in means}
    return compared(collection, specs | {"no clusters (`ql`)": f"ql:mu={mu}"}, "P@5")


def measures(collection: irgeo.Collection, mu: int) -> Column:
    return compared(collection, {f"`{spec['measure']}`": spec for spec in measure_specs({"mu": mu})}, "AP")


def models(collection: irgeo.Collection, mu: int) -> Column:
    """Stars are against KL with the same query model."""
    column: Column = {}
    for model in QUERY_MODELS:
        names = ("kl", "power", "j,reverse=common")
        specs = {f"`{model}`, `{name}`": f"lm:mu={mu},query={model},measure={name}" for name in names}
        column |= compared(collection, specs, "AP")
    return column


def tuned(collection: irgeo.Collection, mu: int) -> Column:
    """Cross-validated MAP against KL, and in brackets the best value in hindsight."""
    summary = parameter_sweep(collection, f"lm:mu={mu}").summary
    return {
        f"`{OWNERS[str(key)]}`": f"{cell(row['MAP'], row['p'])} ({row['best']:g})" for key, row in summary.iterrows()
    }


TABLES: dict[str, Callable[[irgeo.Collection, int], Column]] = {
    each.__name__: each for each in (clusters, measures, models, tuned)
}


def main(names: list[str]) -> None:
    collections = {name: irgeo.load(name) for name in MU}
    for name in names or TABLES:
        table = pd.DataFrame({key: TABLES[name](collections[key], mu) for key, mu in MU.items()})
        rows = [[name, *table.columns], ["---"] * (1 + len(MU)), *table.reset_index().to_numpy()]
        print(*(f"| {' | '.join(row)} |" for row in rows), sep="\n", end="\n\n", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
