import streamlit as st

from irgeo_core import figures, ranker, views
from irgeo_core.experiments.costs import inspection_cost
from irgeo_core.studies.inspection import SIDES
from irgeo_core.views.fields import State
from irgeo_ui.components import view as component
from irgeo_ui.controls import queries, rankers
from irgeo_ui.panels import results
from irgeo_ui.state import library, marks, work

collection = library.current()
shared = rankers.shared_settings()
query = queries.above_view("One query, two rankings", collection)
marked = marks.of(collection, query)
from_marks = bool(marked and st.session_state.get("use-marks"))
with_marks = ""
if from_marks:
    with_marks = f"collection = collection.with_run({marks.RUN!r}, {marks.as_run(collection, query)})\n"
    collection = collection.with_run(marks.RUN, marks.as_run(collection, query))
    shared = {**shared, "first": marks.RUN, "docs": len(marked), "weighting": "equal"}
specs = {}
for side, default, column in zip(SIDES, ("ql", "grm"), st.columns(2), strict=True):
    with column:
        specs[side] = rankers.picker(f"{side.title()} ranker", side, default, shared)
left, right = (work.prepared(ranker(collection, spec)) for spec in specs.values())
task = f"inspect {work.name_of(query)} {specs['left']} {specs['right']}"
cost = inspection_cost(left, query) + inspection_cost(right, query)
view = work.remember(collection, task, "Ranking…", lambda _: views.inspector(collection, query, left, right), cost)


def keep(changes: State) -> None:
    """Marks stay in the visitor's session, and out of links."""
    for docno in set(changes.pop("marked", marked)) ^ set(marked):
        marks.toggle(query, docno)
    component.write(view.fields, changes)


state: State = component.read({name: view.fields[name] for name in ("doc", "top")}) | {"marked": marked}
component.show("inspector", view, state, keep=keep)
with st.container(horizontal=True, vertical_alignment="center"):
    st.toggle(f"Use my marks as feedback ({len(marked)})", key="use-marks", disabled=not marked)
    marks.downloads(collection)
    st.download_button(
        "Save as one HTML file", lambda: view.page(state), "irgeo-inspector.html", "text/html", on_click="ignore"
    )
if from_marks:
    st.caption("Feedback rankers now start from your marks, so measures that count those documents are flattered.")
else:
    st.caption("Click a document to see why it scored, or its star to mark it as relevant.")

st.header("Precision falls as more of the relevant documents are found")
tables = {"Rankings": view.inspection.documents}
tables |= {f"{side.title()} explanation": parts for side, parts in view.explanations(state["doc"]).items()}
if view.inspection.curves is None:
    queries.say_unjudged()
else:
    tables["Curves"] = view.inspection.curves
    curves = view.inspection.curves.rename(columns=lambda side: f"{side.title()}: {specs[side]}")
    results.chart("precision-recall", figures.precision_recall(curves), "Both precision-recall curves")

results.take_away(
    "inspector",
    tables,
    f"""
{with_marks}view = {view.python(state)}
print(view.table(), *view.explanations({state["doc"]!r}).values(), sep="\\n")
view  # in a notebook; elsewhere, view.save("inspector.html")
""",
)
