"""How a collection was read."""

import pandas as pd
import streamlit as st

from irgeo_core.corpus import describing
from irgeo_core.corpus.collection import Collection
from irgeo_core.corpus.records import Part
from irgeo_core.support.escaping import markdown, shorten

_SAMPLE = 3


def counts(collection: Collection) -> None:
    facts = collection.info()
    labels = {
        "documents": "Documents",
        "terms": "Distinct terms",
        "queries": "Queries",
        "judged_queries": "Judged queries",
        "relevant": "Relevant pairs",
    }
    with st.container(horizontal=True):
        for key, label in labels.items():
            st.metric(label, f"{facts[key]:,}")


def _card(part: Part) -> None:
    with st.container(border=True, gap=None):
        badge = " :orange-badge[:material/help: a guess]" if part.is_guess else ""
        st.markdown(f"**{markdown(part.name)}**: {markdown(describing.summary(part))}{badge}")
        lines = [f"**{label.capitalize()}:** {markdown(line)}" for label, line in describing.details(part).items()]
        st.markdown("  \n".join(f":small[{line}]" for line in lines))


def _files_table(collection: Collection) -> pd.DataFrame:
    rows = (
        {"name": part.name, "role": part.role, "format": part.format, "records": part.records}
        | {"fields": describing.details(part).get("fields", ""), "left_out": ", ".join(part.left_out)}
        | {"evidence": "; ".join(part.evidence), "sample": part.sample}
        for part in (*collection.parts, *collection.unused)
    )
    return pd.DataFrame(rows)


def reading(collection: Collection) -> dict[str, pd.DataFrame]:
    """How each file was read, every warning, and the first records. Returns them as tables."""
    shown, more = describing.first_parts(collection)
    with st.container(gap="xsmall"):
        for part in shown:
            if part.role == "unused":
                st.caption(f":material/block: **{markdown(part.name)}**: {markdown(describing.summary(part))}")
            else:
                _card(part)
    if more:
        st.caption(f"The table of files, to download below, has {more:,} more.")
    for warning in collection.warnings:
        st.caption(f":material/info: {markdown(warning)}")
    if not collection.warnings:
        st.caption("Nothing had to be repaired or left out.")
    first = [
        {"What": "Document", "Id": each.docno, "Title": each.title, "Indexed text": shorten(each.text, 200)}
        for each in collection.documents[:_SAMPLE]
    ] + [
        {"What": "Query", "Id": qid, "Title": "", "Indexed text": shorten(collection.queries[qid], 200)}
        for qid in list(collection.queries)[:_SAMPLE]
    ]
    widths = {"Title": st.column_config.TextColumn(width="medium")}
    st.dataframe(pd.DataFrame(first), hide_index=True, column_config=widths)
    return {"Files": _files_table(collection), "First records": pd.DataFrame(first)}
