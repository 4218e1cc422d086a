import pandas as pd
import streamlit as st

from irgeo_core import figures, ranker
from irgeo_core.experiments.costs import inspection_cost
from irgeo_core.studies.inspection import SIDES, side_by_side
from irgeo_core.support.errors import IrgeoError, counted
from irgeo_core.support.escaping import markdown
from irgeo_ui.components import rankings
from irgeo_ui.controls import queries, rankers, widgets
from irgeo_ui.panels import documents, results
from irgeo_ui.state import library, marks, url, work

st.title("One query, two rankings")
collection = library.current()
shared = rankers.shared_settings()
query = queries.pick(collection)
marked = marks.of(collection, query)
from_marks = bool(marked and st.session_state.get("use-marks"))
if from_marks:
    collection = collection.with_run(marks.RUN, marks.as_run(collection, query))
    shared = {**shared, "first": marks.RUN, "docs": len(marked), "weighting": "equal"}
specs, columns = {}, dict(zip(SIDES, st.columns(2, gap="large"), strict=True))
for side, default in zip(SIDES, ("ql", "grm"), strict=True):
    with columns[side]:
        specs[side] = rankers.picker(f"{side.title()} ranker", side, default, shared)
built = {side: work.prepared(ranker(collection, spec)) for side, spec in specs.items()}
task = f"inspect {work.name_of(query)} {specs['left']} {specs['right']}"
cost = inspection_cost(built["left"], query) + inspection_cost(built["right"], query)
inspection = work.remember(collection, task, "Ranking…", lambda _: side_by_side(query, *built.values()), cost)
table = inspection.documents.set_index("docno")
if inspection.measures is not None:
    for side, values in inspection.measures.iterrows():
        columns[side].markdown(
            f"Average precision **{values['AP']:.3f}** · {values['P@10'] * 10:.0f} relevant in the top 10"
        )

listing = st.container()
with st.container(horizontal=True, vertical_alignment="center"):
    count = int(widgets.tabs("Documents listed", "top", {n: f"Top {n}" for n in ("10", "20", "50")}))
    st.toggle(f"Use my marks as feedback ({len(marked)})", key="use-marks", disabled=not marked)
    marks.downloads(collection)
st.caption(
    "Click a document to see why it scored, or its star to mark it as relevant. "
    + "A filled green dot is a document that the collection's judgments call relevant. "
    * (query.qid in collection.qrels)
    + "Feedback rankers now start from your marks, so measures that count those documents are flattered." * from_marks
)
if table.empty:
    raise IrgeoError("Neither ranker retrieves anything for this query. Choose another query or ranker.")
leading = table.sort_values(["right_rank", "left_rank"]).index[0]
docno = url.read("doc", leading, lambda written: collection.docnos[collection.position(written)])
with listing:
    rankings.show(collection, query, inspection, count, docno)
missed = table[(table["grade"] > 0) & (table[["left_rank", "right_rank"]].fillna(count + 1) > count).all(axis=1)]
if len(missed):
    box = st.expander(f"{counted(len(missed), 'relevant document')} in neither list", key="missed", on_change="rerun")
    for other, row in missed.sort_values("right_rank").head(30 * bool(box.open)).iterrows():
        ranks = " → ".join("not retrieved" if pd.isna(r) else f"{r:.0f}" for r in row[["left_rank", "right_rank"]])
        label = markdown(f"{collection.documents[collection.position(other)].heading} ({ranks})")
        box.button(label, key=f"missed-{other}", type="tertiary", on_click=url.write, kwargs={"doc": other})

st.header(f"Why “{markdown(collection.documents[collection.position(docno)].heading)}” scores as it does")
terms = {side: each.query_terms(query) for side, each in built.items()}
documents.show(collection, docno, dict(pd.concat(terms.values())[["term", "original"]].to_numpy()))
st.caption(f"Document {markdown(docno)}. The query's own words are bold, and words added by feedback are dotted.")
explained = {}
if collection.index.lengths[collection.position(docno)]:
    for side, column in zip(SIDES, st.columns(2, gap="large"), strict=True):
        parts = explained[f"{side.title()} explanation"] = built[side].explain(query, docno)
        rank = table[f"{side}_rank"].get(docno)
        with column:
            place = "not retrieved" if pd.isna(rank) else f"rank {rank}"
            st.markdown(f"**{specs[side].method.label}**: {place}, score {parts['contribution'].sum():.3f}")
            if parts["gain"].any():
                results.chart(f"shares-{side}", figures.term_bars(parts, "share", 10), "Each word's share of the score")
            else:
                st.caption("No word of this ranker's query adds to the document's score.")
    st.caption("Each bar is a word's share of all that the document gains by containing the query's words.")

st.header("The words that each ranker searches for")
for side, column in zip(SIDES, st.columns(2, gap="large"), strict=True):
    with column:
        st.markdown(f"**{specs[side].method.label}**: the heaviest of {counted(len(terms[side]), 'word')}")
        results.chart(f"weights-{side}", figures.term_bars(terms[side]), "The weights of the query's words")

st.header("Precision falls as more of the relevant documents are found")
if inspection.curves is None:
    queries.say_unjudged()
else:
    curves = inspection.curves.rename(columns=lambda side: f"{side.title()}: {specs[side]}")
    results.chart("precision-recall", figures.precision_recall(curves), "Both precision-recall curves")

with_marks = f"collection = collection.with_run({marks.RUN!r}, {marks.as_run(collection, query)})\n" * from_marks
results.take_away(
    "inspector",
    {"Rankings": table, **explained, **({} if inspection.curves is None else {"Curves": inspection.curves})},
    f"""
{with_marks}query = {queries.as_python(query)}
left, right = irgeo.ranker(collection, {str(specs["left"])!r}), irgeo.ranker(collection, {str(specs["right"])!r})
print(left.search(query, {count}), right.search(query, {count}), sep="\\n")
irgeo.figures.term_bars(right.explain(query, {docno!r}), "share", 10)
""",
)
