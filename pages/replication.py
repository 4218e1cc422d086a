from itertools import groupby

import streamlit as st

from irgeo_core import figures
from irgeo_core.corpus.collection import Collection
from irgeo_core.experiments.costs import run_cost
from irgeo_core.studies.claims.replication import STUDIES, UNTESTED, Replication, run_study
from irgeo_core.studies.claims.verdicts import HOLDS, INCONCLUSIVE, REVERSED, RULE, Finding, Link, Study
from irgeo_core.support.errors import counted
from irgeo_core.support.escaping import markdown
from irgeo_ui import navigation, wide
from irgeo_ui.panels import results
from irgeo_ui.state import library, url, work

BADGES = {
    HOLDS: ":blue-badge[:material/check: holds]",
    REVERSED: ":orange-badge[:material/close: reversed]",
    INCONCLUSIVE: ":gray-badge[inconclusive]",
    None: f"*{UNTESTED}*",
}
WIDTHS = [3, 4, 4, 2]
RUNS_A_STUDY = 12  # a quick study takes about as long as so many runs of RM3


def findings_of(collection: Collection, study: Study) -> list[Finding]:
    label = f"Retesting {study.paper}: {study.claims[-1].statement}…"
    return work.remember(collection, f"claims {study.name}", label, lambda tell: run_study(collection, study, tell))


def state_of(link: Link) -> dict[str, url.Written]:
    """The link's settings and no others, so that its page shows what was measured."""
    return {**{name: None for name in st.query_params if name not in ("collection", "present")}, **link.parameters}


def row(finding: Finding) -> None:
    claim, (statement, paper, here, verdict) = finding.claim, st.columns(WIDTHS)
    statement.markdown(f"**{claim.statement}**")
    paper.caption(f"**The paper.** {claim.reported}.")
    here.caption(f"**Here.** {markdown(finding.measured)}")
    with verdict.container(gap="xxsmall"):
        st.markdown(BADGES[finding.verdict])
        if finding.evidence:
            st.caption(finding.change.replace(", ", ",\u00a0"))
            navigation.link(finding.evidence.link.page, "See why", **state_of(finding.evidence.link))


def overview(collection: Collection, result: Replication) -> None:
    st.header(result.summary)
    links = {each.claim.name: each.evidence.link for each in result.findings if each.evidence}
    if links:
        wide.scroll_below(820, "claims")
        figure = figures.claim_intervals(result.findings)
        if clicked := results.clickable_chart("claims", figure, "Each claim's difference, with its interval"):
            navigation.go(links[clicked].page, **state_of(links[clicked]))
        band = " A grey band is that margin." * any(each.verdict and each.claim.margin for each in result.findings)
        st.caption(f"{RULE}{band} Click a point to see why. {markdown(collection.credit)}")


st.title("The papers' claims, retested")
collection = library.current()
asked = st.session_state.setdefault("replicated", set())
owner = collection.name, collection.index.fingerprint
studies = [study for study in STUDIES if study.is_quick or owner in asked]
cost = run_cost(collection, "rm3") * RUNS_A_STUDY

if owner in asked or work.confirmed(collection, {f"claims {each.name}": cost for each in studies}, "Retest the claims"):
    with st.container():
        findings = tuple(finding for study in studies for finding in findings_of(collection, study))
    result = Replication(collection, findings)
    overview(collection, result)
    if waiting := sum(len(study.claims) for study in STUDIES if study not in studies):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button(
                f"Retest the other {counted(waiting, 'claim')}", type="primary", on_click=asked.add, args=(owner,)
            )
            st.caption("They tune feedback and fit topic models: a minute or two for a thousand documents.")
    for paper, own in groupby(findings, lambda finding: finding.study.paper):
        st.subheader(paper, divider="gray")
        for finding in own:
            row(finding)
        with st.expander("The protocol, and where this departs from it", type="compact"):
            for study in (study for study in studies if study.paper == paper):
                st.markdown(f"{markdown(study.protocol)} **Departures.** {markdown(study.departures)}")
    names = f", {[finding.claim.name for finding in findings]}" if waiting else ""
    drawing = "irgeo.figures.claim_intervals(result.findings)" * any(finding.verdict for finding in findings)
    results.take_away(
        "replication",
        {"Claims": result.table},
        f"result = irgeo.replicate(collection{names})\nprint(result)  # result.table is a DataFrame\n{drawing}",
    )
