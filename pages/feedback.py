import pandas as pd
import streamlit as st

from irgeo_core import figures
from irgeo_core.geometry.metrics import Metric
from irgeo_core.ranking.scoring.named_means import MEANS
from irgeo_ui import navigation
from irgeo_ui.controls import queries, rankers
from irgeo_ui.panels import query_views, results
from irgeo_ui.state import library

METRICS: tuple[Metric, ...] = ("euclidean", "fisher")

collection = library.current()
spec = rankers.with_settings("feedback", rankers.shared_settings())
query = queries.above_view("A query's top documents, and their centres", collection)
view, state = query_views.explorer(collection, query, spec)
with st.container(horizontal=True, vertical_alignment="center"):
    navigation.link("geodesic", "Next: which point retrieves best?")
    query_views.save_button(collection, query, spec, explorer=state)

geometry = view.geometry(state)
centrality = geometry.centrality()
phi = centrality.set_index("mean")["fisher"]
st.header(f"Geometric selection picks the {geometry.selected} mean")
st.markdown(
    "The Fréchet function $\\Phi(c) = \\sum_i w_i \\, \\mathrm{dist}(c, p_i)^2$ says how far a mean $c$ is from the "
    f"documents $p_i$ with weights $w_i$. On the sphere it is **{phi['arithmetic']:.4f}** for the arithmetic mean and "
    f"**{phi['geometric']:.4f}** for the geometric mean, and selection takes the smaller."
)
for metric, column in zip(METRICS, st.columns(2), strict=True):
    with column:
        results.chart(f"centrality-{metric}", figures.centrality(geometry, metric), "Each mean's Fréchet function")
with st.expander("What each mean is"):
    st.markdown("\n".join(f"- **{mean.label}** {mean.meaning}." for mean in MEANS.values()))

results.take_away(
    "feedback",
    {
        "Documents": view.table(state),
        "Means": centrality,
        **{f"{metric.title()} kernel": pd.DataFrame(geometry.kernel(metric)) for metric in METRICS},
    },
    f"""
view = {view.python(state)}
print(view.table(), view.geometry().centrality(), sep="\\n")
view  # in a notebook; elsewhere, view.save("query.html")
""",
)
