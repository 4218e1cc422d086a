from collections.abc import Hashable
from typing import Any

import streamlit as st

from irgeo_core import ranker
from irgeo_core.corpus.collection import Collection
from irgeo_core.embeddings.models import usable_models
from irgeo_core.embeddings.transformer import INSTALL
from irgeo_core.ranking.rankers.dense import MODEL
from irgeo_core.ranking.rankers.fusion.keys import OF, as_part, split_parts
from irgeo_core.ranking.registry import METHODS
from irgeo_core.studies.fusion import curves_cost, fusion_ranker
from irgeo_core.support.errors import IrgeoError
from irgeo_core.views.fusing import FusionView
from irgeo_ui import navigation
from irgeo_ui.components import view as component
from irgeo_ui.controls import queries, widgets
from irgeo_ui.panels import results
from irgeo_ui.state import library, url, work

ENCODED = [
    "dense" if model == MODEL.default else as_part(METHODS["dense"].spec({"model": model})) for model in usable_models()
]


def choose_parts(collection: Collection) -> list[str]:
    """Without a choice, BM25 meets an encoder that is ready, so that the page opens on a result."""

    def keep(written: list[str]) -> None:
        try:
            url.write(of=str(OF.parse(written)) if written else None, doc=None)
        except IrgeoError as error:
            url.notify(str(error))

    ready = [part for part in ENCODED[:1] if ranker(collection, f"fuse:of={part}").is_ready]
    chosen = split_parts(
        str(url.read("of", f"bm25+{ready[0] if ready else 'rm3'}", lambda written: str(OF.parse(written))))
    )
    lexical = [name for name in METHODS if name not in ("run", "fuse", "dense", "hybrid")]
    runs = [f"run(name={name})" if name in METHODS or "+" in name else name for name in collection.runs]
    st.sidebar.multiselect(
        "Two or three rankings",
        list(dict.fromkeys([*chosen, *ENCODED, *runs, *lexical])),
        help="You can type one with keys of its own, like bm25(k1=0.9,b=0.4).",
        accept_new_options=True,
        select_all=False,
        **widgets.bound("of", chosen, keep),
    )
    if len(chosen) not in (2, 3):
        raise IrgeoError("Choose two or three rankings in the sidebar.")
    return chosen


collection = library.current()
parts = choose_parts(collection)
query = queries.above_view("Hybrid search is a mean of rankings", collection)
built = fusion_ranker(collection, parts)
work.prepared(built)
task, all_queries = f"fusion {built.spec}", curves_cost(built)
waits = bool(collection.judged) and all_queries.exceeds(work.UNASKED)
measures_all = not waits or st.session_state.get("measure-all") == task
view = work.remember(
    collection,
    f"{task} {work.name_of(query)} {measures_all}",
    "Ranking…",
    lambda _: FusionView(built, query, {}, measures_all=measures_all),
    built.query_cost(query),
)


def answer(third: Hashable) -> Any:
    return work.remember(
        collection, f"{task} map {third}", "Fusing every query…", lambda tell: view.answer(third, tell)
    )


state = component.read(view.fields)
component.show("fusion", view, state, answer)

with st.container(horizontal=True, vertical_alignment="center"):
    if ENCODED and not any("dense" in part or "hybrid" in part for part in parts):
        change = {"of": f"{parts[0]}+{ENCODED[0]}", "doc": None}
        st.button("Fuse with embeddings", type="primary", on_click=url.write, kwargs=change)
    if not measures_all:
        all_queries.require_memory()
        label = f"Measure MAP too ({all_queries})"
        st.button(label, on_click=st.session_state.update, args=({"measure-all": task},))
    navigation.link("inspector", "Inspect this fusion", left=f"fuse:of={parts[0]}", right=view.spec(state), doc=None)
    st.download_button(
        "Save as one HTML file", lambda: view.page(state), "irgeo-fusion.html", "text/html", on_click="ignore"
    )
if not ENCODED:
    st.info(f"Embeddings are not installed, so only rankings by words, and runs, can be fused here. {INSTALL}")

with st.expander("How a ranking becomes a point"):
    st.markdown(
        "The pool is every document in any ranking's top 1000. A ranking's scores $s$ are standardised by the mean $m$ "
        "and the deviation $\\sigma$ of its top 100, and $p(d) \\propto \\exp((s_d - m) / \\sigma)$ is then a "
        "distribution over the pool. So rankings have the same sphere and the same means as documents do. "
        "Choosing a weight by the MAP here flatters it: the Tuning page holds queries out."
    )
results.take_away(
    "fusion",
    {"Fused list": view.table(state)},
    f"""
view = {view.python(state)}
print(view.spec(), view.table(), sep="\\n")
view  # in a notebook; elsewhere, view.save("fusion.html")
""",
)
