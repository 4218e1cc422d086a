"""Retested claims: all of them in one picture, and one under each reading of its paper."""

from itertools import groupby

import streamlit as st

from irgeo_core import figures
from irgeo_core.corpus.collection import Collection
from irgeo_core.ranking.costs import Cost
from irgeo_core.studies.claims.costs import study_cost
from irgeo_core.studies.claims.replication import CLAIMS, STUDIES, UNTESTED, Replication, run_study
from irgeo_core.studies.claims.verdicts import DEPENDS, HOLDS, INCONCLUSIVE, REVERSED, RULE, Finding, Link, Study
from irgeo_core.support.errors import counted
from irgeo_core.support.escaping import markdown
from irgeo_ui import navigation, wide
from irgeo_ui.panels import results
from irgeo_ui.state import url, work

_BADGES = {
    HOLDS: ":blue-badge[:material/check: holds]",
    REVERSED: ":orange-badge[:material/close: reversed]",
    INCONCLUSIVE: ":gray-badge[inconclusive]",
    DEPENDS: f":violet-badge[{DEPENDS}]",
    None: f"*{UNTESTED}*",
}
_WIDTHS = [3, 4, 4, 3]


def _task(study: Study) -> str:
    return f"claims {study.name}"


def _findings(collection: Collection, study: Study, cost: Cost | None = None) -> list[Finding]:
    label = f"Retesting {study.paper}: {study.claims[0].statement}…"
    return work.remember(
        collection, _task(study), label, lambda tell: run_study(collection, study, tell), cost, "Retest this claim"
    )


def _state_of(link: Link) -> dict[str, url.Written]:
    """The link's settings and no others, so that its page shows what was measured."""
    return {**{name: None for name in st.query_params if name not in ("collection", "present")}, **link.parameters}


def _badge(finding: Finding) -> str:
    return f":gray-badge[{finding.outcome}] *{finding.caveat}*" if finding.caveat else _BADGES[finding.outcome]


def _protocol(studies: list[Study]) -> None:
    with st.expander("The protocol, and where this departs from it", type="compact"):
        for study in studies:
            st.markdown(f"{markdown(study.protocol)} **Departures.** {markdown(study.departures)}")


def _row(finding: Finding) -> None:
    claim, (statement, paper, here, verdict) = finding.claim, st.columns(_WIDTHS)
    statement.markdown(f"**{claim.statement}**")
    paper.caption(f"**The paper.** {claim.reported}.")
    here.caption(f"**Here.** {markdown(finding.measured)}")
    with verdict.container(gap="xxsmall"):
        st.markdown(_badge(finding))
        if finding.evidence:
            st.caption(finding.change.replace(", ", ",\u00a0"))
            if (count := len(finding.readings)) > 1:
                changes = {"claim": claim.name}
                st.button(f"Compare {count} readings", f"readings-{claim.name}", on_click=url.write, kwargs=changes)
            navigation.link(finding.evidence.link.page, "See why", **_state_of(finding.evidence.link))


def _one(collection: Collection, name: str) -> None:
    st.button(
        "All the claims", icon=":material/arrow_back:", type="tertiary", on_click=url.write, kwargs={"claim": None}
    )
    study = next(study for study in STUDIES if CLAIMS[name] in study.claims)
    found = _findings(collection, study, study_cost(collection, study))
    finding = next(each for each in found if each.claim.name == name)
    st.header(f"{finding.claim.statement}: {finding.verdict or UNTESTED}")
    if not finding.evidence:
        st.info(markdown(finding.obstacle))
        return
    wide.scroll_below(760, "readings")
    results.chart("readings", figures.claim_readings(finding), "The claim's difference under each reading")
    st.markdown(f"**{study.paper}.** {finding.claim.reported}.")
    for each in finding.readings:
        why, figure, link = st.columns([5, 5, 2])
        why.markdown(f"**{each.reading.label}.** {markdown(each.reading.reason)}")
        figure.caption(markdown(each.measured))
        if each.evidence:
            with link:
                navigation.link(each.evidence.link.page, "See why", **_state_of(each.evidence.link))
    _protocol([study])
    st.caption(f"{RULE} {markdown(collection.credit)}")
    code = f"result = irgeo.replicate(collection, {name!r})\nprint(result)"
    code += "\nirgeo.figures.claim_readings(result.findings[0])"
    results.take_away("replication", {"Readings": Replication(collection, (finding,)).readings}, code)


def _overview(collection: Collection, result: Replication) -> None:
    st.header(result.summary)
    if any(each.verdict for each in result.findings):
        wide.scroll_below(900, "claims")
        figure = figures.claim_intervals(result.findings)
        if clicked := results.clickable_chart("claims", figure, "Each claim's difference, with its interval"):
            url.write(claim=clicked)
            st.rerun()
        st.caption(
            f"**Click a point to see how its verdict moves with the reading.** {RULE} {markdown(collection.credit)}"
        )


def show(collection: Collection) -> None:
    if name := url.read("claim", "", url.one_of(list(CLAIMS))):
        _one(collection, name)
        return
    asked, owner = st.session_state.setdefault("replicated", set()), (collection.name, collection.index.fingerprint)
    costs = {study: study_cost(collection, study) for study in STUDIES}
    studies = [study for study in STUDIES if study.is_quick or owner in asked]
    if owner not in asked and not work.confirmed(
        collection, {_task(each): costs[each] for each in studies}, "Retest the claims"
    ):
        return
    with st.container():
        findings = tuple(finding for study in studies for finding in _findings(collection, study))
    result = Replication(collection, findings)
    _overview(collection, result)
    if waiting := [study for study in STUDIES if study not in studies]:
        with st.container(horizontal=True, vertical_alignment="center"):
            label = f"Retest the other {counted(sum(len(study.claims) for study in waiting), 'claim')}"
            st.button(label, type="primary", on_click=asked.add, args=(owner,))
            st.caption(f"They tune feedback and fit topic models: {sum(map(costs.__getitem__, waiting), Cost())}.")
    for paper, own in groupby(findings, lambda finding: finding.study.paper):
        st.subheader(paper, divider="gray")
        for finding in own:
            _row(finding)
        _protocol([study for study in studies if study.paper == paper])
    names = f", {[finding.claim.name for finding in findings]}" if waiting else ""
    code = f"result = irgeo.replicate(collection{names})\nprint(result)  # result.table is a DataFrame"
    if any(finding.verdict for finding in findings):
        code += "\nirgeo.figures.claim_intervals(result.findings)"
    results.take_away("replication", {"Claims": result.table, "Readings": result.readings}, code)
