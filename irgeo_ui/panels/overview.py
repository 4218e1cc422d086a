"""How a collection was read."""

import pandas as pd
import streamlit as st

from irgeo_core.corpus.collection import Collection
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


def reading(collection: Collection) -> dict[str, pd.DataFrame]:
    """Each file's role and format, the first records, and every warning. Returns the tables that it shows."""
    parts = pd.DataFrame([dict(list(vars(part).items())[:4]) for part in collection.parts])
    st.dataframe(parts.rename(columns={"name": "file"}).rename(columns=str.title), hide_index=True, height=_fit(parts))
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
    return {"Files": parts, "First records": pd.DataFrame(first)}


def _fit(table: pd.DataFrame) -> int:
    return 3 + 35 * (1 + min(len(table), 5))
