"""A claim, the evidence that a collection gives on it, and the one rule that turns evidence into a verdict."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from urllib.parse import urlencode

import pandas as pd

from irgeo_core.corpus.collection import Collection
from irgeo_core.evaluation.significance import TIE
from irgeo_core.ranking.spec import Value, show
from irgeo_core.studies.claims.intervals import INTERVALS, Interval
from irgeo_core.support.arrays import Progress

VERDICTS = HOLDS, REVERSED, INCONCLUSIVE = "holds", "reversed", "inconclusive"
DEPENDS = "depends on the reading"
MARGIN = 0.01
"""Of MAP, for claims that two methods are alike: about the least gain that Seo and Croft report for GRM (0.0096)."""
FEWEST = 6
"""With fewer pairs, no randomisation or sign test can reach 0.05."""
RULE = (
    "A claim holds if the whole 95% interval of its difference is above 0, is reversed if the whole is below 0, and "
    f"is otherwise inconclusive. A claim that two methods are alike holds if the interval is within ±{MARGIN:g} of "
    f"MAP, and is reversed if it is wholly outside; for “no worse”, -{MARGIN:g} takes the place of 0. Where a paper's "
    "text allows several readings and their verdicts differ, the claim depends on the reading. Intervals "
    "are not corrected for the number of claims."
)


@dataclass(frozen=True)
class Proviso:
    """What a paper says of some of its own collections, where that is not its general claim."""

    collections: tuple[str, ...]
    statement: str
    turned: bool = True
    """Whether it is the second side that the paper has higher there."""


@dataclass(frozen=True)
class Claim:
    name: str
    statement: str
    sides: tuple[str, str]
    """What is measured, and what it is set against."""
    reported: str
    """The paper's figures, with their collections."""
    measure: str = "MAP"
    test: str = "t"
    margin: float | None = None
    """Given for a claim that the sides are alike. Any other says that the first is higher."""
    provisos: tuple[Proviso, ...] = ()
    one_sided: bool = False
    """With a margin: whether the claim is only that the first side is no worse."""

    def on(self, collection: str | None) -> "Claim":
        """The claim as the paper makes it for a collection of the catalogue."""
        for proviso in self.provisos:
            if collection in proviso.collections:
                sides = (self.sides[1], self.sides[0]) if proviso.turned else self.sides
                return replace(self, statement=proviso.statement, sides=sides, margin=None, one_sided=False)
        return self


@dataclass(frozen=True)
class Reading:
    """One way to run a paper's experiment."""

    label: str
    reason: str = ""
    """What in the paper's text speaks for it, or against it."""
    counts: bool = True
    """Whether the text allows it. The others are run only to show how far a verdict can move."""


AS_WRITTEN = Reading("The paper's protocol")


@dataclass(frozen=True)
class Link:
    """A page of the app, and the parameters of its URL."""

    page: str
    settings: Mapping[str, Value | list[str]] = field(default_factory=dict)

    @property
    def parameters(self) -> dict[str, list[str]]:
        return {key: value if isinstance(value, list) else [show(value)] for key, value in self.settings.items()}

    def __str__(self) -> str:
        return f"/{self.page}?{urlencode(self.parameters, doseq=True, safe=':,')}".rstrip("?")


@dataclass(frozen=True, eq=False)
class Evidence:
    """The two sides' values under one reading, paired by their index: queries, or folds."""

    values: pd.Series
    baseline: pd.Series
    link: Link
    note: str = ""
    """What was chosen along the way."""
    units: str = "queries"
    reading: Reading = AS_WRITTEN
    others: tuple["Evidence", ...] = ()
    """The same under other readings."""
    caveat: str = ""
    """Why the result is no verdict on the paper, if it is not."""

    def turned(self) -> "Evidence":
        others = tuple(other.turned() for other in self.others)
        return replace(self, values=self.baseline, baseline=self.values, others=others)


def together(readings: Sequence[Evidence], caveat: str = "") -> Evidence:
    """One claim's evidence under several readings. The first is one of the paper's."""
    return replace(readings[0], others=tuple(readings[1:]), caveat=caveat)


@dataclass(frozen=True)
class Study:
    """One experiment of a paper, and the claims that share its work."""

    name: str
    paper: str
    protocol: str
    departures: str
    claims: tuple[Claim, ...]
    run: Callable[[Collection, Progress | None], Sequence[Evidence]]
    """Gives evidence for each of `claims`, or raises an IrgeoError that says why the collection cannot."""
    is_quick: bool = False


def verdict(low: float, high: float, margin: float | None = None) -> str:
    """`RULE`, for the interval from `low` to `high`."""
    if margin is None:
        return HOLDS if low > TIE else REVERSED if high < -TIE else INCONCLUSIVE
    return HOLDS if -margin < low and high < margin else REVERSED if low > margin or high < -margin else INCONCLUSIVE


def written(difference: float, low: float, high: float) -> str:
    digits = 4 if min(abs(low), abs(high)) < 0.001 else 3  # so that an end near 0 shows its side
    return "{} [{}, {}]".format(*(f"{round(each, digits) + 0.0:+.{digits}f}" for each in (difference, low, high)))


@dataclass(frozen=True, eq=False)
class Finding:
    """A claim on one collection. Without `evidence` there is no verdict, and `obstacle` says why.

    Its figures are those of the first reading.
    """

    study: Study
    claim: Claim
    evidence: Evidence | None = None
    obstacle: str = ""

    @cached_property
    def differences(self) -> pd.Series:
        return self.evidence.values - self.evidence.baseline if self.evidence else pd.Series(dtype=float)

    @cached_property
    def interval(self) -> Interval:
        return INTERVALS[self.claim.test](self.differences.to_numpy()) if self.evidence else (float("nan"),) * 2

    @property
    def reading(self) -> Reading:
        return self.evidence.reading if self.evidence else AS_WRITTEN

    @cached_property
    def readings(self) -> tuple["Finding", ...]:
        """A finding for each reading alone."""
        if not self.evidence:
            return ()
        every = (self.evidence, *self.evidence.others)
        return tuple(replace(self, evidence=replace(each, others=(), caveat="")) for each in every)

    @cached_property
    def outcome(self) -> str | None:
        """One of VERDICTS, or DEPENDS."""
        if not self.evidence:
            return None
        if not self.evidence.others:
            (low, high), margin = self.interval, self.claim.margin
            return (
                verdict(low + margin, high + margin) if margin and self.claim.one_sided else verdict(low, high, margin)
            )
        outcomes = {each.outcome for each in self.readings if each.reading.counts}
        return outcomes.pop() if len(outcomes) == 1 else DEPENDS

    @property
    def caveat(self) -> str:
        return self.evidence.caveat if self.evidence else ""

    @property
    def verdict(self) -> str | None:
        """The outcome, and with it any reason why it does not count for or against the paper."""
        return f"{self.outcome} ({self.caveat})" if self.caveat else self.outcome

    @property
    def change(self) -> str:
        """The mean difference and its interval."""
        return written(self.differences.mean(), *self.interval)

    @property
    def measured(self) -> str:
        """The two sides' means, or why there are none."""
        if not self.evidence:
            return self.obstacle
        (first, second), evidence = self.claim.sides, self.evidence
        return (
            f"{self.claim.measure}: {evidence.values.mean():.3f} for {first} against {evidence.baseline.mean():.3f} "
            f"for {second}, over {len(evidence.values):,} {evidence.units}. {evidence.note}"
        ).strip()
