import pandas as pd
import streamlit as st

from irgeo_core import feedback_geometry, figures
from irgeo_core.figures.feedback import MAIN_MEANS
from irgeo_core.geometry.metrics import Metric
from irgeo_core.ranking.scoring.named_means import MEANS
from irgeo_core.ranking.spec import Parameter
from irgeo_core.studies.costs import geometry_cost
from irgeo_core.support.errors import counted
from irgeo_ui import navigation
from irgeo_ui.controls import queries, rankers, widgets
from irgeo_ui.panels import results
from irgeo_ui.state import library, work

METRICS: dict[Metric, str] = {"euclidean": "Simplex: Euclidean metric", "fisher": "Sphere: Fisher metric"}
VIEWS = {
    "exact": "Three groups of words",
    "projection": "All words",
    "layout": "Force layout",
    "kernel": "Kernels",
}
SEED = Parameter(
    "seed",
    "Layout's seed",
    0,
    "Where the points start from.",
    bounds=(0, 10**6),
    whole=True,
    steps=tuple(range(10)),
)

st.title("A query's top documents, and their centres")
collection = library.current()
spec = rankers.with_settings("feedback", rankers.shared_settings())
query = queries.pick(collection)
geometry = work.remember(
    collection,
    f"geometry {work.name_of(query)} {spec}",
    "Finding the means…",
    lambda _: feedback_geometry(collection, query, spec),
    geometry_cost(collection, query, spec),
)
documents = geometry.documents
view = widgets.tabs("View", "view", VIEWS)
pair = dict(zip(METRICS, st.columns(2), strict=True))
for metric, column in pair.items():
    column.markdown(f"**{METRICS[metric]}**")
explanation = st.container()
key = "Numbers are ranks, and a larger dot has more weight."
if view in ("exact", "projection"):
    offered = {name: MEANS[name].label for name in geometry.means}
    means = widgets.several("Means", "means", offered, MAIN_MEANS)

if view == "exact":
    usual = geometry.word_groups()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        first = (
            widgets.words("The left corner's words", "left_words", placeholder=" ".join(usual[0])).split() or usual[0]
        )
        second = (
            widgets.words("The right corner's words", "right_words", placeholder=" ".join(usual[1])).split() or usual[1]
        )
        zoom = widgets.switch("Zoom in", "zoom", True)
    for metric, draw in zip(pair, (figures.feedback_simplex, figures.feedback_sphere), strict=True):
        with pair[metric]:
            figure = draw(geometry, (first, second), means=means, zoom=zoom)
            results.chart(f"exact-{metric}", figure, "The feedback documents and their means")
    explanation.caption(
        "Each point is exact: its probability for two groups of words, and for all the rest. What it hides is "
        f"how documents differ within a group. {key} Drag to turn the sphere. "
        "The groups are the words that best set these documents apart, until you type your own below."
    )
    code = f"irgeo.figures.feedback_sphere(geometry, {(first, second)}, means={means}, zoom={zoom})"
elif view == "projection":
    for metric, column in pair.items():
        with column:
            figure = figures.feedback_projection(geometry, metric, means=means)
            results.chart(f"projection-{metric}", figure, "The documents and their means, projected on a plane")
    explanation.caption(
        "A plane through the metric's own centre, laid so that the gap between the arithmetic and geometric "
        f"means has its true length. The spread that it does not keep points out of the page. {key}"
    )
    code = f"irgeo.figures.feedback_projection(geometry, 'fisher', means={means})"
elif view == "layout":
    seed = widgets.setting(SEED)
    for metric, column in pair.items():
        with column:
            figure = figures.feedback_layout(geometry, metric, seed=seed)
            results.chart(f"layout-{metric}", figure, "A force layout of the documents and two means")
    explanation.caption(
        "Seo and Croft's figure 2: every pair of points pulls together as strongly as the kernel says. It ignores "
        f"the weights and keeps no true distance, so trust only what survives a change of seed. {key}"
    )
    code = f"irgeo.figures.feedback_layout(geometry, 'fisher', seed={seed})"
else:
    for metric, column in pair.items():
        with column:
            results.chart(f"kernel-{metric}", figures.feedback_kernel(geometry, metric), "The kernel as a heat map")
    explanation.caption(
        "The heat kernel (left) and the information diffusion kernel (right) are $\\exp(-\\mathrm{dist}^2 / 4t)$, "
        "each with the $t$ that gives its median pair $1/e$. AM and GM are the arithmetic and geometric means, "
        "and a green dot marks a relevant document."
    )
    code = "irgeo.figures.feedback_kernel(geometry, 'fisher')"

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

found = f"{documents['relevant'].sum()} relevant among " if geometry.is_judged else ""
st.header(
    f"{found}{counted(len(documents), 'feedback document')}; the first has {geometry.weights[0]:.0%} of the weight"
)
st.dataframe(
    documents,
    hide_index=True,
    column_order=["rank", "title", "weight", *["relevant"] * geometry.is_judged, "docno"],
    column_config={
        "rank": st.column_config.NumberColumn("Rank", width=50),
        "title": st.column_config.TextColumn("Title", width="large"),
        "weight": st.column_config.ProgressColumn("Weight", format="percent", min_value=0, max_value=1),
        "relevant": "Relevant",
        "docno": "Id",
    },
)
navigation.link("geodesic", "Next: walk from one mean to the other")
results.take_away(
    "feedback",
    {
        "Documents": documents,
        "Means": centrality,
        **{f"{metric.title()} kernel": pd.DataFrame(geometry.kernel(metric)) for metric in METRICS},
    },
    f"""
geometry = irgeo.feedback_geometry(collection, {queries.as_python(query)}, {str(spec)!r})
print(geometry.documents, geometry.centrality(), sep="\\n")
{code}
""",
)
