"""The result of a comparison, which prints and exports itself."""

from __future__ import annotations

import html
import io
import json
import math
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from irgeo_core.corpus.collection import Collection
from irgeo_core.corpus.readers.runs import format_run
from irgeo_core.evaluation.measures import CURVE, RECALL_LEVELS, mean_name
from irgeo_core.evaluation.significance import CORRECTIONS, LEVEL, TESTS, TIE, interval
from irgeo_core.evaluation.splits import Split
from irgeo_core.experiments.grids import Grid
from irgeo_core.experiments.reports import html as webpage
from irgeo_core.experiments.reports import plugin_records, records
from irgeo_core.experiments.reports.latex import latex_table
from irgeo_core.experiments.running import Bench
from irgeo_core.experiments.saving import json_rows, make_folder
from irgeo_core.experiments.tuning import Tuning
from irgeo_core.ranking.scoring.order import DEPTH
from irgeo_core.support import escaping
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Floats
from irgeo_core.support.errors import IrgeoError, counted
from irgeo_core.support.version import __version__
from irgeo_core.support.writing import write_whole

_CHANGE = ("change", "change low", "change high")


def _bracket(ends: pd.Series, form: str) -> str:
    low, high = ends
    return "" if math.isnan(low) else f"[{low:{form}}, {high:{form}}]"


@dataclass(frozen=True, eq=False, repr=False)
class Report:
    """The result of `compare`, which makes it. It prints as a table, and exports itself.

    Attributes
    ----------
    means, p_values, intervals, per_query, summary, curves : DataFrame
        The figures. `values` and `outcomes` give one measure query by query, and its wins, ties and losses.
    record : dict
        All that `rerun` needs. It is in `to_json` and `to_html`; `save` writes those, CSV, LaTeX and TREC runs.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> irgeo.compare(irgeo.load("teaching"), ["ql", "rm3"], measures=["AP"]).means.shape
    (2, 1)
    """

    _collection: Collection
    _tables: Mapping[str, pd.DataFrame]
    measures: tuple[str, ...]
    test: str
    seed: int
    correction: str = "none"
    _grids: tuple[Grid, ...] = ()
    _split: Split | None = None
    tunings: Mapping[str, Tuning] = field(default_factory=dict)
    """For each ranker that is a grid, how its settings were chosen."""
    _load: Mapping[str, Any] = field(default_factory=dict)
    """Those of `load`'s arguments that the collection's name and analyser do not tell, where they are known."""
    _plugins: Sequence[plugin_records.PluginRecord] = ()
    """The users' own methods, as they were when it was made."""

    def __post_init__(self) -> None:
        if not self._plugins:
            object.__setattr__(self, "_plugins", plugin_records.describe_plugins(*self._specs))

    @property
    def _specs(self) -> list[str]:
        return [str(grid) for grid in self._grids] or self.rankers

    @property
    def rankers(self) -> list[str]:
        """Their specs, or the names that they were given. The first is the baseline."""
        return list(self._tables)

    @property
    def queries(self) -> dict[str, str]:
        """The measured queries' texts."""
        return {qid: self._collection.queries[qid] for qid in self._tables[self.rankers[0]].index}

    def values(self, measure: str | None = None) -> pd.DataFrame:
        """One measure, by default the first: a row for each query and a column for each ranker."""
        if measure and measure not in list(self._tables[self.rankers[0]]):
            raise IrgeoError(f"The report has no measure {measure!r:.40}. Choose from: {', '.join(self.measures)}.")
        return pd.DataFrame({spec: table[measure or self.measures[0]] for spec, table in self._tables.items()})

    @cached_property
    def per_query(self) -> pd.DataFrame:
        """ranker, qid and the measures."""
        return pd.concat(self._tables, names=["ranker"])[list(self.measures)].reset_index()

    @cached_property
    def means(self) -> pd.DataFrame:
        """A row for each ranker and a column for each measure."""
        return self.per_query.groupby("ranker", sort=False)[list(self.measures)].mean()

    @cached_property
    def curves(self) -> pd.DataFrame:
        """Mean interpolated precision: a row for each recall level and a column for each ranker."""
        precision = {spec: table[list(CURVE)].mean().to_numpy() for spec, table in self._tables.items()}
        return pd.DataFrame(precision, index=pd.Index(RECALL_LEVELS, name="recall"))

    @cached_property
    def _arrays(self) -> list[Floats]:
        """(queries, measures) for each ranker."""
        return [table[list(self.measures)].to_numpy() for table in self._tables.values()]

    @cached_property
    def raw_p_values(self) -> pd.DataFrame:
        """Like `means`, for the rankers after the baseline. Two-sided, and not corrected for their number."""
        rows = [TESTS[self.test](values - self._arrays[0], self.seed) for values in self._arrays[1:]]
        return pd.DataFrame(rows, index=self.means.index[1:], columns=list(self.measures), dtype=float)

    @cached_property
    def p_values(self) -> pd.DataFrame:
        """After the `correction`, for which one measure's tests are one family."""
        raw = self.raw_p_values
        return pd.DataFrame(CORRECTIONS[self.correction](raw.to_numpy()), raw.index, raw.columns)

    @cached_property
    def intervals(self) -> pd.DataFrame:
        """A row for each ranker and measure: the mean and the change from the baseline, with 95% intervals and p."""
        tables = {}
        for spec, values in zip(self.rankers, self._arrays, strict=True):
            columns = dict(zip(("mean", "low", "high"), (values.mean(axis=0), *interval(values)), strict=True))
            if spec in self.p_values.index:
                change = values - self._arrays[0]
                columns |= zip(_CHANGE, (change.mean(axis=0), *interval(change)), strict=True)
                columns |= {"p": self.p_values.loc[spec], "raw p": self.raw_p_values.loc[spec]}
            tables[spec] = pd.DataFrame(columns, pd.Index(self.measures, name="measure"))
        whole = pd.concat(tables, names=["ranker"])
        return whole.reindex(columns=["mean", "low", "high", *_CHANGE, "p", "raw p"]).reset_index()

    @property
    def _first_intervals(self) -> pd.DataFrame:
        return self.intervals[self.intervals["measure"] == self.measures[0]].set_index("ranker")

    def outcomes(self, measure: str | None = None) -> pd.DataFrame:
        """Against the baseline: wins, ties, losses, and RI = (wins - losses) / queries."""
        values = self.values(measure)
        change = values.iloc[:, 1:].sub(values.iloc[:, 0], axis=0)
        wins, losses = (change > TIE).sum(), (change < -TIE).sum()
        ties, reliability = len(values) - wins - losses, (wins - losses) / len(values)
        return pd.DataFrame({"wins": wins, "ties": ties, "losses": losses, "RI": reliability})

    @property
    def summary(self) -> pd.DataFrame:
        """A row for each ranker: the means, their p-values, and the first measure's outcomes and intervals."""
        means, p_values = (table.rename(columns=mean_name) for table in (self.means, self.p_values))
        outcomes = self.outcomes().astype({"wins": "Int64", "ties": "Int64", "losses": "Int64"})
        bounds = self._first_intervals[["low", "high", *_CHANGE]].add_prefix(f"{means.columns[0]} ")
        return means.join(p_values.add_prefix("p ")).join(outcomes).join(bounds).reset_index()

    @property
    def caption(self) -> str:
        queries = counted(len(self.queries), "judged query", "judged queries")
        sentences = [f"{self._collection.name}, {queries}."]
        if self.tunings:
            sentences.append(f"Settings joined by / were chosen for {self.measures[0]} {self._split}.")
        if len(self.rankers) > 1:
            test = f"paired, two-sided {self.test.replace('wilcoxon', 'Wilcoxon')} test"
            if self.correction == "holm" and len(self.rankers) > 2:
                test += ", with Holm's correction"
            sentences += [
                f"* differs from {self.rankers[0]} at p < {LEVEL} ({test}).",
                f"The change, p, wins/ties/losses and RI = (wins - losses) / queries are for {self.measures[0]}.",
            ]
        if any(re.search(r"first=([^,]*/)?judged\b", spec) for spec in self._specs):
            sentences.append("With first=judged, a ranker is measured on the very documents that it was given.")
        if self._plugins:
            sentences.append(f"Not part of irgeo: the {plugin_records.in_words(self._plugins)}.")
        return " ".join([*sentences, self._collection.credit]).strip()

    def cells(self) -> list[list[str]]:
        """The table as people read it, header first, with * on the significant differences."""
        names, first = [mean_name(name) for name in self.measures], self._first_intervals
        baseline = [self.rankers[0], *(f"{mean:.4f}" for mean in self.means.iloc[0])]
        if len(self.rankers) == 1:
            bounds = _bracket(first[["low", "high"]].iloc[0], ".4f")
            return [["ranker", *names, f"95% CI of {names[0]}"], [*baseline, bounds]]
        rows = [["ranker", *names, "95% CI of change", "p", "W/T/L", "RI"], [*baseline, "", "", "", ""]]
        for spec, (*counts, reliability) in self.outcomes().iterrows():
            p, means = self.p_values.loc[spec], self.means.loc[spec]
            marked = [f"{means[name]:.4f}" + ("*" if p[name] < LEVEL else "") for name in self.measures]
            bounds = _bracket(first.loc[spec, ["change low", "change high"]], "+.4f")
            chance = f"{p.iloc[0]:.4f}" if p.iloc[0] >= 0.0001 else "<0.0001"
            rows.append([spec, *marked, bounds, chance, "/".join(f"{n:.0f}" for n in counts), f"{reliability:+.2f}"])
        return rows

    def __repr__(self) -> str:
        rows = self.cells()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
        return "\n".join([*lines, "", self.caption])

    def _repr_html_(self) -> str:
        header, *rows = self.cells()
        return f"{webpage.table(pd.DataFrame(rows, columns=header))}\n<p>{html.escape(self.caption)}</p>"

    @cached_property
    def record(self) -> records.Record | None:
        """All that `rerun` needs, and the means to check against. None for a table that `compare` cannot make."""
        if not self._grids:
            return None
        record: records.Record = {
            "version": records.VERSION,
            "irgeo": __version__,
            "collection": records.describe_collection(self._collection),
            "load": dict(self._load),
            "analyser": records.describe_analyser(self._collection.analyser),
            "rankers": self._specs,
            "settings": {str(grid): grid.settings for grid in self._grids},
            "split": self._split.arguments if self._split else {},
            "measures": list(self.measures),
            "depth": DEPTH,
            "test": self.test,
            "correction": self.correction,
            "seed": self.seed,
            "means": self.means.to_dict("index"),
        }
        if self.rankers != self._specs:
            record["names"] = self.rankers
        if self._plugins:
            record["plugins"] = list(self._plugins)
        return record

    def to_html(self) -> str:
        """A whole page that needs no network."""
        values, texts, measure = self.values(), self.queries, self.measures[0]
        parts = [self._repr_html_()]
        for spec, outcome in self.outcomes().iterrows():
            title = f"{spec} raises {measure} on {outcome['wins']:.0f} queries and lowers it on {outcome['losses']:.0f}"
            parts.append(webpage.section(title, webpage.change_bars(values[spec] - values.iloc[:, 0], texts)))
        parts.append(webpage.section("Precision against recall", webpage.precision_curves(self.curves)))
        by_query = values.assign(query=[escaping.shorten(texts[qid], 90) for qid in values.index]).reset_index()
        tables = {
            "Intervals and tests, for every measure": self.intervals,
            f"{measure} on each query": by_query,
            **{f"The settings chosen for {name}": each.choices.reset_index() for name, each in self.tunings.items()},
        }
        parts += [webpage.folded(title, webpage.table(rows)) for title, rows in tables.items()]
        parts += [webpage.record_section(self.record)] if self.record else []
        return webpage.page(self._collection.name, parts)

    def to_csv(self) -> str:
        return escaping.to_csv(self.summary)

    def to_latex(self) -> str:
        names, *columns = zip(*self.cells(), strict=True)
        count = len(self.measures)
        return latex_table(names, [columns[:count], columns[count:]], self.caption)

    def to_json(self) -> str:
        whole = {
            "version": 1,
            "collection": self._collection.name,
            "baseline": self.rankers[0],
            "test": self.test,
            "seed": self.seed,
            "record": self.record,
            "summary": json_rows(self.summary),
            "intervals": json_rows(self.intervals),
            "choices": {name: json_rows(tuning.choices.reset_index()) for name, tuning in self.tunings.items()},
            "per_query": self.per_query.to_dict("records"),
        }
        return json.dumps(whole, indent=2, ensure_ascii=False) + "\n"

    @checked
    def to_trec(self, ranker: str) -> str:
        """One of `rankers` as a TREC run of the measured queries. They are ranked again: a report holds no run."""
        grids = dict(zip(self.rankers, self._grids, strict=False))
        if ranker not in grids:
            raise IrgeoError(f"The report has no run of {ranker!r}. Choose from: {', '.join(grids)}.")
        chosen = self.tunings[ranker].chosen if ranker in self.tunings else {}
        specs = {qid: chosen.get(qid, grids[ranker].specs[0]) for qid in self.queries}
        bench = Bench(self._collection)
        if self._plugins:
            plugin_records.require_plugins(self._plugins)
            if not np.allclose(bench.assigned(specs, self.measures), self._tables[ranker][[*self.measures, *CURVE]]):
                raise IrgeoError(f"{ranker} no longer ranks as it did for this report. Compare again.")
        return format_run(bench.run(specs), "_".join(ranker.split()))

    def files(self) -> Iterator[tuple[str, str]]:
        """(name, text) of every export."""
        yield from (("report.json", self.to_json()), ("report.html", self.to_html()), ("report.tex", self.to_latex()))
        for name, table in (("summary", self.summary), ("intervals", self.intervals), ("per-query", self.per_query)):
            yield f"{name}.csv", escaping.to_csv(table)
        for number, name in enumerate(self.rankers if self._grids else (), 1):
            yield f"{number}-{re.sub(r'[^a-z0-9.=+]+', '-', name.lower())[:100]}.run", self.to_trec(name)

    def to_zip(self) -> bytes:
        """Every export in one archive. Where ids rule out TREC runs, a note says so."""
        with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            try:
                for name, text in self.files():
                    archive.writestr(name, text)
            except IrgeoError as error:
                archive.writestr("why-runs-are-missing.txt", f"{error}\n")
        return packed.getvalue()

    @checked
    def save(self, folder: str | Path) -> None:
        """Write every export into `folder`, replacing files of the same names."""
        make_folder(Path(folder))
        for name, text in self.files():
            write_whole(Path(folder) / name, text)
