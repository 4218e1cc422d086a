"""Retest the papers' claims on a collection."""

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
from irgeo_core.studies.claims import eckard, hofmann, hou, raiber_kurland, seo_croft
from irgeo_core.studies.claims.verdicts import FEWEST, RULE, VERDICTS, Claim, Evidence, Finding, Study
from irgeo_core.support import escaping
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
    hou.PATTERNS,
)
CLAIMS = {claim.name: claim for study in STUDIES for claim in study.claims}
UNTESTED = "not tested"
_WIDTH = 100


def _finding(study: Study, claim: Claim, evidence: Evidence) -> Finding:
    if (count := len(evidence.values)) < FEWEST:
        obstacle = f"A verdict needs {FEWEST} {evidence.units} to measure on, and the protocol leaves {count} here."
        return Finding(study, claim, obstacle=obstacle)
    return Finding(study, claim, evidence)


def run_study(collection: Collection, study: Study, progress: Progress | None = None) -> list[Finding]:
    """A finding for each of the study's claims. What keeps the collection from testing them is their `obstacle`."""
    try:
        evidence = study.run(collection, progress)
    except IrgeoError as error:
        return [Finding(study, claim, obstacle=str(error)) for claim in study.claims]
    return [_finding(study, *pair) for pair in zip(study.claims, evidence, strict=True)]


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
    }


def _paragraph(label: str, text: str) -> str:
    return textwrap.fill(text, _WIDTH, initial_indent=f"  {label:<7}", subsequent_indent=" " * 9)


def _described(finding: Finding) -> str:
    claim = finding.claim
    lines = [f"{claim.statement} ({claim.name}): {(finding.verdict or UNTESTED).upper()}"]
    lines += [_paragraph("paper", claim.reported), _paragraph("here", finding.measured)]
    if finding.evidence:
        margin = f", against a margin of ±{claim.margin:g}" if claim.margin else ""
        lines += [f"  gap    {finding.change} by the {claim.test} test{margin}", f"  why    {finding.evidence.link}"]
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
    def summary(self) -> str:
        counts = Counter(finding.verdict for finding in self.findings)
        tested, (held, overturned, undecided) = len(self.findings) - counts[None], map(counts.__getitem__, VERDICTS)
        if not tested:
            return "No claim could be tested"
        return (
            f"Of {counted(tested, 'claim')} tested, {counted(held, 'holds', 'hold')}, "
            f"{counted(overturned, 'is', 'are')} reversed and {counted(undecided, 'is', 'are')} inconclusive"
        )

    def to_csv(self) -> str:
        return escaping.to_csv(self.table.reset_index())

    def to_json(self) -> str:
        rows = json_rows(self.table.reset_index())
        for row, finding in zip(rows, self.findings, strict=True):
            row |= {"protocol": finding.study.protocol, "departures": finding.study.departures}
        whole = {"version": 1, "irgeo": __version__, "collection": self._collection.name, "rule": RULE, "claims": rows}
        return json.dumps(whole, indent=2, ensure_ascii=False) + "\n"

    def __repr__(self) -> str:
        blocks = []
        for paper, findings in groupby(self.findings, lambda finding: finding.study.paper):
            blocks += [f"{paper}\n{'=' * len(paper)}", *map(_described, findings)]
        ending = f"{self._collection.name}: {self.summary}. {RULE} Each `why` is a page of `irgeo app`."
        return "\n\n".join([*blocks, textwrap.fill(f"{ending} {self._collection.credit}", _WIDTH)])


def replicate(
    collection: Collection, claims: str | Iterable[str] | None = None, *, progress: Progress | None = None
) -> Replication:
    """Retest the papers' claims, each by its paper's protocol: all of them, or those named, such as ["grm", "idf"].

    A claim that the collection cannot test has no verdict, and its row says why.
    """
    if not isinstance(collection, Collection):
        raise IrgeoError(f"Expected a collection from load(...); got {collection!r}.")
    wanted = CLAIMS if claims is None else claims
    names = list(map(str, [wanted] if isinstance(wanted, str) or not isinstance(wanted, Iterable) else wanted))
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
