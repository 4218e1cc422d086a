"""Two rankings side by side, joined by lines. A click chooses a document, and a star marks it as relevant."""

import pandas as pd
import streamlit as st

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.figures.style import RELEVANT
from irgeo_core.studies.inspection import SIDES, Inspection
from irgeo_ui.components import component
from irgeo_ui.state import marks, url

_KEY = "rankings"


def _choose() -> None:
    if docno := st.session_state[_KEY].get("chosen"):
        url.write(doc=docno)


def _mark(query: Query) -> None:
    if docno := st.session_state[_KEY].get("marked"):
        marks.toggle(query, docno)


def show(collection: Collection, query: Query, inspection: Inspection, count: int, chosen: str) -> None:
    marked = marks.of(collection, query)

    def rows(side: str, other: str) -> list[dict[str, object]]:
        return [
            {
                "docno": row["docno"],
                "title": collection.documents[collection.position(row["docno"])].heading,
                "rank": row[f"{side}_rank"],
                "other": None if pd.isna(row[f"{other}_rank"]) else row[f"{other}_rank"],
                "relevant": not pd.isna(row["grade"]) and row["grade"] > 0,
                "marked": row["docno"] in marked,
            }
            for row in inspection.top(side, count).to_dict("records")
        ]

    data = {"left": rows(*SIDES), "right": rows(*SIDES[::-1]), "chosen": chosen, "colour": RELEVANT.colour}
    component(_KEY)(key=_KEY, data=data, on_chosen_change=_choose, on_marked_change=lambda: _mark(query))
