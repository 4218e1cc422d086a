"""The result of a comparison, which prints and exports itself."""

import html
import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from irgeo_core import escaping
from irgeo_core.corpus.collection import Collection
from irgeo_core.errors import counted
from irgeo_core.experiments.measures import CURVE, RECALL_LEVELS, mean_name
from irgeo_core.experiments.significance import LEVEL, TESTS, TIE


@dataclass(frozen=True, eq=False, repr=False)
class Report:
    """Make one with `compare`."""

    _collection: Collection
    _tables: Mapping[str, pd.DataFrame]
    measures: tuple[str, ...]
    test: str
    seed: int

    @property
    def rankers(self) -> list[str]:
        """Their specs. The first is the baseline."""
        return list(self._tables)

    @property
    def queries(self) -> dict[str, str]:
        """The judged queries' texts."""
        return {qid: self._collection.queries[qid] for qid in self._collection.judged}

    def values(self, measure: str | None = None) -> pd.DataFrame:
        """One measure, by default the first: a row for each query and a column for each ranker."""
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
    def p_values(self) -> pd.DataFrame:
        """Like `means`, for the rankers after the baseline. Two-sided, and not corrected for their number."""
        baseline, *others = (table[list(self.measures)].to_numpy() for table in self._tables.values())
        rows = [TESTS[self.test](values - baseline, self.seed) for values in others]
        return pd.DataFrame(rows, index=self.means.index[1:], columns=list(self.measures), dtype=float)

    def outcomes(self, measure: str | None = None) -> pd.DataFrame:
        """Against the baseline: wins, ties, losses, and RI = (wins - losses) / queries."""
        values = self.values(measure)
        change = values.iloc[:, 1:].sub(values.iloc[:, 0], axis=0)
        wins, losses = (change > TIE).sum(), (change < -TIE).sum()
        ties, reliability = len(values) - wins - losses, (wins - losses) / len(values)
        return pd.DataFrame({"wins": wins, "ties": ties, "losses": losses, "RI": reliability})

    @property
    def summary(self) -> pd.DataFrame:
        """A row for each ranker: the means, their p-values and the outcomes."""
        means, p_values = (table.rename(columns=mean_name) for table in (self.means, self.p_values))
        outcomes = self.outcomes().astype({"wins": "Int64", "ties": "Int64", "losses": "Int64"})
        return means.join(p_values.add_prefix("p ")).join(outcomes).reset_index()

    @property
    def caption(self) -> str:
        queries = counted(len(self._collection.judged), "judged query", "judged queries")
        sentences = [f"{self._collection.name}, {queries}."]
        if len(self.rankers) > 1:
            sentences += [
                f"* differs from {self.rankers[0]} at p < {LEVEL} (paired, two-sided {self.test} test).",
                f"p, wins/ties/losses and RI = (wins - losses) / queries are for {self.measures[0]}.",
            ]
        if any("first=judged" in spec for spec in self.rankers):
            sentences.append("With first=judged, a ranker is measured on the very documents that it was given.")
        return " ".join([*sentences, self._collection.credit]).strip()

    def cells(self) -> list[list[str]]:
        """The table as people read it, header first, with * on the significant differences."""
        rows = [["ranker", *map(mean_name, self.measures), "p", "W/T/L", "RI"]]
        outcomes = self.outcomes()
        for spec, means in self.means.iterrows():
            if spec not in outcomes.index:
                rows.append([spec, *(f"{mean:.4f}" for mean in means), "", "", ""])
                continue
            p, (*counts, reliability) = self.p_values.loc[spec], outcomes.loc[spec]
            marked = [f"{means[name]:.4f}" + "*" * bool(p[name] < LEVEL) for name in self.measures]
            first = f"{p.iloc[0]:.4f}" if p.iloc[0] >= 0.0001 else "<0.0001"
            rows.append([spec, *marked, first, "/".join(f"{n:.0f}" for n in counts), f"{reliability:+.2f}"])
        return rows if len(outcomes) else [row[:-3] for row in rows]

    def __repr__(self) -> str:
        rows = self.cells()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
        return "\n".join([*lines, "", self.caption])

    def _repr_html_(self) -> str:
        header, *rows = self.cells()
        return f"{pd.DataFrame(rows, columns=header).to_html(index=False)}\n<p>{html.escape(self.caption)}</p>"

    def to_html(self) -> str:
        """A whole page that needs no network."""
        style = "body{font-family:sans-serif}table{border-collapse:collapse}td,th{padding:.3em .8em;text-align:left}"
        return (
            f'<!DOCTYPE html>\n<html lang="en">\n<head><meta charset="utf-8"><style>{style}</style>\n'
            f"<title>irgeo: {html.escape(self._collection.name)}</title></head>\n"
            f"<body>\n{self._repr_html_()}\n</body>\n</html>\n"
        )

    def to_csv(self) -> str:
        return escaping.to_csv(self.summary)

    def to_latex(self) -> str:
        header, *rows = (" & ".join(map(escaping.latex, row)) + r" \\" for row in self.cells())
        columns = "l" * (header.count(" & ") + 1)
        tabular = [rf"\begin{{tabular}}{{{columns}}}", r"\hline", header, r"\hline", *rows, r"\hline"]
        caption = rf"\caption{{{escaping.latex(self.caption)}}}"
        return "\n".join([r"\begin{table}", r"\centering", *tabular, r"\end{tabular}", caption, "\\end{table}\n"])

    def to_json(self) -> str:
        record = {
            "version": 1,
            "collection": self._collection.name,
            "baseline": self.rankers[0],
            "test": self.test,
            "seed": self.seed,
            "summary": json.loads(self.summary.to_json(orient="records", double_precision=15)),
            "per_query": self.per_query.to_dict("records"),
        }
        return json.dumps(record, indent=2, ensure_ascii=False) + "\n"
