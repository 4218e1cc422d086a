"""Retest the papers' claims on a collection."""

from __future__ import annotations

import json
import textwrap
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

import pandas as pd

from irgeo_core.corpus.collection import Collection
from irgeo_core.experiments.running import part_of
from irgeo_core.experiments.saving import json_rows
from irgeo_core.studies.claims import eckard, eckard_models, hofmann, hou, raiber_kurland, seo_croft
from irgeo_core.studies.claims.editions import public_name
from irgeo_core.studies.claims.verdicts import (
    DEPENDS,
    FEWEST,
    HOLDS,
    INCONCLUSIVE,
    REVERSED,
    RULE,
    Claim,
    Evidence,
    Finding,
    Study,
)
from irgeo_core.support import escaping
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Progress
from irgeo_core.support.errors import IrgeoError, counted
from irgeo_core.support.version import __version__

STUDIES = (
    seo_croft.CLUSTERS,
    seo_croft.FEEDBACK_MEANS,
    raiber_kurland.MEASURES,
    raiber_kurland.MIXTURE_MODEL,
    hofmann.RETRIEVAL,
    hofmann.CATEGORISATION,
    eckard.KERNELS,
    eckard_models.SIMILARITIES,
    eckard_models.DIRICHLET,
    hou.PATTERNS,
)
CLAIMS = {claim.name: claim for study in STUDIES for claim in study.claims}
UNTESTED = "not tested"
_WIDTH = 100
_WORDS = {
    HOLDS: (("holds", "hold"), ""),
    REVERSED: (("is", "are"), " reversed"),
    INCONCLUSIVE: (("is", "are"), " inconclusive"),
    DEPENDS: (("depends", "depend"), " on the reading"),
}


def _finding(study: Study, general: Claim, evidence: Evidence, collection: str | None) -> Finding:
    claim = general.on(collection)
    if (count := len(evidence.values)) < FEWEST:
        obstacle = f"A verdict needs {FEWEST} {evidence.units} to measure on, and the protocol leaves {count} here."
        return Finding(study, claim, obstacle=obstacle)
    return Finding(study, claim, evidence if claim.sides == general.sides else evidence.turned())


def run_study(collection: Collection, study: Study, progress: Progress | None = None) -> list[Finding]:
    """A finding for each of the study's claims. What keeps the collection from testing them is their `obstacle`."""
    try:
        evidence = study.run(collection, progress)
    except IrgeoError as error:
        return [Finding(study, claim, obstacle=str(error)) for claim in study.claims]
    return [_finding(study, *pair, public_name(collection)) for pair in zip(study.claims, evidence, strict=True)]


def _row(finding: Finding) -> dict[str, object]:
    claim, evidence, (low, high) = finding.claim, finding.evidence, finding.interval
    return {
        "name": claim.name,
        "paper": finding.study.paper,
        "claim": claim.statement,
        "reported": claim.reported,
        "measure": claim.measure,
        "value": evidence.values.mean() if evidence else float("nan"),
        "baseline": evidence.baseline.mean() if evidence else float("nan"),
        "difference": finding.differences.mean(),
        "low": low,
        "high": high,
        "pairs": len(finding.differences),
        "test": claim.test,
        "margin": claim.margin,
        "verdict": finding.verdict,
        "measured": finding.measured,
        "link": str(evidence.link) if evidence else None,
        "reading": finding.reading.label if evidence else None,
        "outcome": finding.outcome,
        "caveat": finding.caveat,
    }


def _reading_rows(finding: Finding) -> list[dict[str, object]]:
    kept = ("name", "reading", "value", "baseline", "difference", "low", "high", "verdict", "link")
    rows = ((_row(each), each.reading) for each in finding.readings)
    return [{key: row[key] for key in kept} | {"counts": own.counts, "reason": own.reason} for row, own in rows]


def _paragraph(label: str, text: str) -> str:
    return textwrap.fill(text, _WIDTH, initial_indent=f"  {label:<7}", subsequent_indent=" " * 9)


def _described(finding: Finding) -> str:
    claim = finding.claim
    lines = [f"{claim.statement} ({claim.name}): {(finding.outcome or UNTESTED).upper()}"]
    if finding.caveat:
        lines[0] += f" ({finding.caveat})"
    lines += [_paragraph("paper", claim.reported), _paragraph("here", finding.measured)]
    if finding.evidence:
        margin = f", against a margin of {'-' if claim.one_sided else '±'}{claim.margin:g}" if claim.margin else ""
        lines += [f"  gap    {finding.change} by the {claim.test} test{margin}", f"  why    {finding.evidence.link}"]
    if len(finding.readings) > 1:
        for each in finding.readings:
            label = "paper" if each.reading.counts else "other"
            lines.append(f"    {label}  {each.change:<29}{each.outcome:<14}{each.reading.label}")
    return "\n".join(lines)


@dataclass(frozen=True, eq=False, repr=False)
class Replication:
    """Make one with `replicate`."""

    _collection: Collection
    findings: tuple[Finding, ...]

    @property
    def table(self) -> pd.DataFrame:
        """A row for each claim. `difference` is `value` - `baseline`, and its 95% interval is `low` to `high`."""
        return pd.DataFrame(map(_row, self.findings)).set_index("name")

    @property
    def readings(self) -> pd.DataFrame:
        """A row for each reading of each claim. Those that the paper's text allows have `counts`."""
        return pd.DataFrame([row for finding in self.findings for row in _reading_rows(finding)])

    @property
    def summary(self) -> str:
        """The verdicts, without those that a caveat sets aside."""
        counts = Counter(each.outcome for each in self.findings if each.outcome and not each.caveat)
        aside = sum(bool(each.caveat) for each in self.findings)
        if not counts:
            return "No claim could be tested within its scope" if aside else "No claim could be tested"
        parts = [
            f"{counted(counts[outcome], *verbs)}{rest}" for outcome, (verbs, rest) in _WORDS.items() if counts[outcome]
        ]
        listed = " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))
        return f"Of {counted(counts.total(), 'claim')} tested{' in scope' if aside else ''}, {listed}"

    def to_csv(self) -> str:
        return escaping.to_csv(self.table.reset_index())

    def to_json(self) -> str:
        rows = json_rows(self.table.reset_index())
        for row, finding in zip(rows, self.findings, strict=True):
            row |= {"protocol": finding.study.protocol, "departures": finding.study.departures}
            row["readings"] = json_rows(pd.DataFrame(_reading_rows(finding)))
        whole = {"version": 1, "irgeo": __version__, "collection": self._collection.name, "rule": RULE, "claims": rows}
        return json.dumps(whole, indent=2, ensure_ascii=False) + "\n"

    def __repr__(self) -> str:
        blocks = []
        for paper, findings in groupby(self.findings, lambda finding: finding.study.paper):
            blocks += [f"{paper}\n{'=' * len(paper)}", *map(_described, findings)]
        ending = (
            f"{self._collection.name}: {self.summary}. {RULE} Each `why` is a page of `irgeo app`. Below it, `paper` "
            "marks a reading that the text allows, and `other` one that is only for comparison."
        )
        return "\n\n".join([*blocks, textwrap.fill(f"{ending} {self._collection.credit}", _WIDTH)])


@checked
def replicate(
    collection: Collection, claims: str | Iterable[str] | None = None, *, progress: Progress | None = None
) -> Replication:
    """Retest the papers' claims, each under its paper's own protocol.

    Where a paper's text allows several readings, all are run. A claim that the collection cannot test has no
    verdict, and its row says why.

    Parameters
    ----------
    collection : Collection
        From `load`.
    claims : str or list of str, optional
        The names of some claims, by default all.
    progress : callable, optional
        Called with the steps done and their total.

    Returns
    -------
    Replication
        It prints itself. `table` has a row for each claim, and `readings` one for each reading of each.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> irgeo.replicate(irgeo.load("teaching"), "sd-lambda").readings["counts"].tolist()
    [True, False]
    """
    wanted = CLAIMS if claims is None else claims
    names = list(map(str, [wanted] if isinstance(wanted, str) else wanted))
    if strange := [name for name in names if name not in CLAIMS]:
        raise IrgeoError(f"Unknown claim {strange[0]!r}. Choose from: {', '.join(CLAIMS)}.")
    if not names:
        raise IrgeoError(f"Name at least one claim. Choose from: {', '.join(CLAIMS)}.")
    studies = [study for study in STUDIES if any(claim.name in names for claim in study.claims)]
    findings = (
        finding
        for part, study in enumerate(studies)
        for finding in run_study(collection, study, part_of(progress, part, len(studies)))
    )
    return Replication(collection, tuple(finding for finding in findings if finding.claim.name in names))
