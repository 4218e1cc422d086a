"""A table from a paper, with irgeo's figure beside the published one in each cell."""

import html
import json
import re
import textwrap
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from irgeo_core.corpus.collection import Collection
from irgeo_core.experiments.saving import json_rows
from irgeo_core.support import escaping
from irgeo_core.support.arrays import Progress
from irgeo_core.support.errors import IrgeoError
from irgeo_core.support.version import __version__

Place = tuple[str, str]
"""A cell's row and column."""
Cells = Mapping[Place, float | str]
Measured = dict[str, Cells]
"""For each reading, the cells that it changes. The first is the text's own, and has all of them."""
AS_STATED = "As the text has it"
_RULE = "border-bottom:1px solid rgba(133,139,148,.35);padding:.3em .4em;white-space:nowrap"
_FAR = "background:rgba(213,94,0,.2);border-radius:.25em;padding:0 .2em"


@dataclass(frozen=True, eq=False)
class Published:
    """A paper's table, and how to measure its like."""

    name: str
    title: str
    about: str
    columns: Sequence[str]
    rows: Mapping[str, Sequence[float | str]]
    collections: tuple[str, ...]
    """The catalogue's collections on which it is measured, unless others are given."""
    measure: Callable[[Sequence[Collection], Progress | None], Measured]
    digits: int = 1
    tolerance: float | None = None
    """The gap beyond which a cell needs an explanation, where the table's columns are collections."""
    takes_any: bool = False
    """Whether other collections than `collections` can stand in."""

    @property
    def label(self) -> str:
        """The authors and the table's number."""
        return re.sub(r" \(\d+\)|:.*", "", self.title)

    @property
    def cells(self) -> Cells:
        return {
            (row, name): cell
            for row, cells in self.rows.items()
            for name, cell in zip(self.columns, cells, strict=True)
        }


@dataclass(frozen=True, eq=False, repr=False)
class Reproduction:
    """Make one with `reproduce`."""

    source: Published
    measured: Measured
    credit: str = ""

    @property
    def readings(self) -> list[str]:
        return list(self.measured)

    def _under(self, reading: str) -> Cells:
        if reading not in self.measured:
            raise IrgeoError(f"Unknown reading {reading!r}. Choose from: {'; '.join(self.measured)}.")
        return {**self.measured[AS_STATED], **self.measured[reading]}

    def _gaps(self, reading: str) -> dict[Place, float]:
        published = self.source.cells
        pairs = ((place, own, published[place]) for place, own in self._under(reading).items())
        return {
            place: own - other for place, own, other in pairs if not isinstance(own, str) and not isinstance(other, str)
        }

    def _far(self, reading: str) -> list[Place]:
        tolerance = self.source.tolerance or np.inf
        return [place for place, gap in self._gaps(reading).items() if abs(round(gap, self.source.digits)) > tolerance]

    def _nearest(self, column: str) -> str:
        """The reading that brings a whole column nearest to the paper's."""
        return min(
            self.measured, key=lambda each: sum(abs(gap) for at, gap in self._gaps(each).items() if at[1] == column)
        )

    @cached_property
    def gaps(self) -> pd.DataFrame:
        """The cells that are far off, and whether the reading that suits their column best closes or halves the gap."""
        rows = []
        for place in self._far(AS_STATED):
            reading = self._nearest(place[1])
            if place not in self._far(reading):
                effect = "closed"
            elif abs(self._gaps(reading)[place]) < abs(self._gaps(AS_STATED)[place]) / 2:
                effect = "narrowed"
            else:
                reading, effect = AS_STATED, "unexplained"
            figures = self.source.cells[place], self._under(AS_STATED)[place], self._under(reading)[place]
            rows.append((*place, *figures, effect, reading))
        return pd.DataFrame(rows, columns=["row", "column", "published", "irgeo", "then", "effect", "reading"])

    @property
    def table(self) -> pd.DataFrame:
        """reading, row, column, published, irgeo. A cell that was not measured has no figure of irgeo's."""
        rows = [
            (reading, *place, published, own.get(place))
            for reading, own in ((reading, self._under(reading)) for reading in self.measured)
            for place, published in self.source.cells.items()
        ]
        return pd.DataFrame(rows, columns=["reading", "row", "column", "published", "irgeo"], dtype=object)

    @property
    def summary(self) -> str:
        if self.source.tolerance is None:
            return self.source.title
        total, closed = len(self._gaps(AS_STATED)), int((self.gaps["effect"] == "closed").sum())
        near = f"{total - len(self.gaps)} of {total} figures are within {self.source.tolerance:g} points of the paper's"
        return f"{near}, and {closed} more under another reading" if closed else near

    def _listed(self, places: Iterable[Place], reading: str) -> str:
        own, published = self._under(reading), self.source.cells
        return "; ".join(
            f"{' on '.join(place)}, {self._shown(own[place])} against {self._shown(published[place])}"
            for place in places
        )

    @property
    def notes(self) -> list[str]:
        """A sentence for each group of `gaps`, and for any gap that its reading opens in the same columns."""
        notes = []
        for (effect, reading), cells in self.gaps.groupby(["effect", "reading"]):
            opening = "Unexplained" if effect == "unexplained" else f"The gap is {effect} by the reading “{reading}”"
            note = f"{opening}: {self._listed(zip(cells['row'], cells['column'], strict=True), str(reading))}."
            new = (place for place in self._far(str(reading)) if place not in self._far(AS_STATED))
            if opened := [place for place in new if place[1] in set(cells["column"])]:
                note += f" But it opens another: {self._listed(opened, str(reading))}."
            notes.append(note)
        return notes

    def _shown(self, cell: float | str) -> str:
        return cell if isinstance(cell, str) else f"{cell:.{self.source.digits}f}"

    def _grid(self, reading: str, write: Callable[[str, str | None, bool], str]) -> pd.DataFrame:
        own, far = self._under(reading), self._far(reading)
        cells = [
            write(self._shown(published), self._shown(own[place]) if place in own else None, place in far)
            for place, published in self.source.cells.items()
        ]
        return pd.DataFrame(np.reshape(cells, (len(self.source.rows), -1)), list(self.source.rows), self.source.columns)

    def to_html(self, reading: str = AS_STATED) -> str:
        """The table in the paper's shape, under one of `readings`."""

        def write(published: str, own: str | None, is_far: bool) -> str:
            first = f'<span style="opacity:.7">{html.escape(published)}</span>'
            if own is None:
                return first
            return (
                f'{first} / <b style="{_FAR}">{html.escape(own)}*</b>'
                if is_far
                else f"{first} / <b>{html.escape(own)}</b>"
            )

        grid = self._grid(reading, write)
        head = "".join(f'<th style="{_RULE}">{html.escape(name)}</th>' for name in ["published / irgeo", *grid])
        body = "".join(
            f'<tr><th scope="row" style="{_RULE};text-align:left">{html.escape(str(row))}</th>'
            + "".join(f'<td style="{_RULE}">{cell}</td>' for cell in cells)
            + "</tr>"
            for row, cells in grid.iterrows()
        )
        look = "width:100%;border-collapse:collapse;text-align:center;font-variant-numeric:tabular-nums"
        return f'<div style="overflow-x:auto"><table style="{look}"><tr>{head}</tr>{body}</table></div>'

    def to_csv(self) -> str:
        return escaping.to_csv(self.table)

    def to_json(self) -> str:
        whole = {"version": 1, "irgeo": __version__, "table": self.source.name, "title": self.source.title}
        whole |= {"about": self.source.about, "cells": json_rows(self.table), "gaps": json_rows(self.gaps)}
        return json.dumps(whole, indent=2, ensure_ascii=False) + "\n"

    def _repr_html_(self) -> str:
        paragraphs = "".join(f"<p>{html.escape(each)}</p>" for each in (*self.notes, self.credit))
        return f"<p><b>{html.escape(self.source.title)}</b></p>{self.to_html()}{paragraphs}"

    def __repr__(self) -> str:
        def write(published: str, own: str | None, is_far: bool) -> str:
            return published if own is None else f"{published} / {own}{'*' if is_far else ''}"

        # Where gaps are explained, the notes give the other readings' figures.
        shown = self.readings if self.source.tolerance is None else [AS_STATED]
        grids = [f"{each} (published / irgeo)\n{self._grid(each, write).to_string()}" for each in shown]
        ending = [self.source.about, self.credit]
        if self.source.tolerance is not None:
            ending = [f"{self.summary}. A * marks those further off.", *self.notes, *ending]
        return "\n\n".join([self.source.title, *grids, *(textwrap.fill(each, 100) for each in ending if each)])
