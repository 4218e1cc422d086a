from collections.abc import Callable
from typing import TypeVar

import pandas as pd
import streamlit as st

from irgeo_core import figures, ranker
from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.evaluation.measures import require_judgments
from irgeo_core.ranking.rankers.kernels import FIM, PART
from irgeo_core.ranking.registry import METHODS
from irgeo_core.ranking.spec import Parameter, Value
from irgeo_core.studies import information
from irgeo_core.studies.costs import kernel_cost, topic_sweep_cost
from irgeo_core.studies.topic_counts import TOPIC_COUNTS, topic_sweep
from irgeo_core.support.escaping import markdown
from irgeo_core.topics.fisher import KERNELS
from irgeo_ui import navigation
from irgeo_ui.controls import queries, widgets
from irgeo_ui.panels import results, topic_models
from irgeo_ui.state import library, url, work

VIEWS = {
    "diagonal": "The diagonal",
    "block": "The full matrix",
    "documents": "Documents",
    "score": "One score",
    "sweep": "MAP against topics",
}
SWEEPS = {
    "Identity or diagonal": ["fisher", "fisher:fim=diagonal", "fisher:kernel=iid", "fisher:kernel=iid,fim=diagonal"],
    "Kernels": [f"fisher:kernel={kernel}" for kernel in KERNELS],
    "Kernels, diagonal": [f"fisher:kernel={kernel},fim=diagonal" for kernel in KERNELS],
    "Parts": [f"fisher:fim={fim},part={part}" for fim in FIM.choices for part in PART.choices],
    "Parts, unnormalised": [f"fisher:kernel=unnormalised,fim={f},part={p}" for f in FIM.choices for p in PART.choices],
    "Language models": ["plsi-kl", "plsi-logl", "fisher", "fisher:part=topics", "fisher:fim=diagonal,part=words"],
    "Query models": [f"{name}:query={q}" for name in ("plsi-kl", "plsi-logl") for q in ("mle", "jm", "feedback")],
    "As in the thesis": [
        "fisher:part=words",
        "fisher:fim=diagonal,bound=cap,part=words",
        "fisher:fim=diagonal,bound=cap",
        "fisher:posterior=tempered",
        "fisher:kernel=iid,posterior=tempered",
    ],
}
PARTS = {"both": "Topics and words", "topics": "Topics", "words": "Words"}
SEEDS = Parameter("topic_seeds", "Seeds", 3, "Fits for each point.", bounds=(1, 6), whole=True, steps=(1, 2, 3, 4, 6))
IMPORT = "from irgeo_core.studies import information\n"
Settings = dict[str, Value]
T = TypeVar("T")


def spec_of(settings: Settings, **more: Value) -> str:
    method = METHODS["fisher"]
    defaults = method.spec({}).settings
    return str(method.spec({key: value for key, value in (settings | more).items() if value != defaults[key]}))


def kernel_menu() -> str:
    with st.sidebar:
        return widgets.choice("Kernel", "fisher_kernel", KERNELS)


def under_kernel(study: Callable[[Collection, Query, str], T], collection: Collection, query: Query, spec: str) -> T:
    """A study of one query. Its cost is that of building the kernel, which grows with the collection."""
    task, built = f"{study.__name__} {work.name_of(query)} {spec}", ranker(collection, spec)
    cost = kernel_cost(collection, built.spec["topics"]) + built.query_cost(query)
    return work.remember(collection, task, "Building the kernel…", lambda _: study(collection, query, spec), cost)


def top_twenty(collection: Collection, query: Query, spec: str) -> pd.DataFrame:
    return ranker(collection, spec).search(query, 20)


def diagonal(collection: Collection, settings: Settings) -> None:
    query, spec = queries.pick(collection), spec_of(settings, kernel=kernel_menu())
    result = under_kernel(information.fisher_diagonal, collection, query, spec)
    if result.spread < 10:
        st.header(f"These values of the diagonal lie within a factor of {result.spread:.2g}")
    else:
        st.header("The Fisher information is far from the identity")
    st.latex(r"K(d, q) = u(d)^\top G^{-1} u(q), \qquad G_{ii} = \mathrm{E}\left[u_i^2\right]")
    results.chart("diagonal", figures.information_plot(result), "The diagonal's values for each topic")
    st.caption(
        "u is the gradient of the log-likelihood in the coordinates 2√P. Hofmann takes G to be the identity, and any "
        f"level line would rank alike. Here the values for topics run from {result.topics.min():.2g} to "
        f"{result.topics.max():.2g}, and those for the query's words from {result.words.min(axis=None):.2g} to "
        f"{result.words.max(axis=None):.2g}. Compare figure 5.1 of Eckard's thesis."
    )
    st.header("Where each word carries information")
    results.chart("diagonal-heat", figures.information_heat(result), "The diagonal's values for words and topics")
    with st.expander("The values as a table"):
        numbers = dict.fromkeys(result.table, st.column_config.NumberColumn(format="%.2e"))
        st.dataframe(result.table, column_config=numbers)
    results.take_away(
        "information",
        {"Diagonal": result.table},
        f"""{IMPORT}
diagonal = information.fisher_diagonal(collection, {queries.as_python(query)}, {spec!r})
print(diagonal.table)
irgeo.figures.information_plot(diagonal)  # also information_heat""",
    )


def block(collection: Collection, settings: Settings) -> None:
    query, spec = queries.pick(collection), spec_of(settings, kernel=kernel_menu())
    result = under_kernel(information.fisher_block, collection, query, spec)
    st.header(f"The diagonal leaves out {result.left_out:.0%} of this block")
    results.chart("block", figures.information_block(result), "A block of the full Fisher information matrix")
    st.caption(
        "The query's three likeliest topics, and its commonest words under each. A cell is Gᵢⱼ / √(Gᵢᵢ Gⱼⱼ), so a "
        "diagonal matrix would be blank off the diagonal; the heading gives the share of the squares that lies there. "
        f"The whole matrix has {int(settings['topics']) * (len(collection.index.terms) + 1):,} rows."
    )
    results.take_away(
        "information",
        {"Block": result.matrix},
        f"""{IMPORT}
block = information.fisher_block(collection, {queries.as_python(query)}, {spec!r})
print(block.matrix)
irgeo.figures.information_block(block)""",
    )


def documents(collection: Collection, settings: Settings) -> None:
    with st.sidebar:
        settings = settings | {"fim": widgets.setting(FIM), "part": widgets.choice("Part", "fisher_part", PARTS)}
    specs = {kernel: spec_of(settings, kernel=kernel) for kernel in KERNELS}
    kernels = work.remember(
        collection,
        f"similarities {specs}",
        "Comparing the documents…",
        lambda _: {kernel: information.similarities(collection, spec) for kernel, spec in specs.items()},
        kernel_cost(collection, int(settings["topics"])) * len(specs),
    )
    st.header("A good kernel shows blocks along the diagonal")
    st.caption(
        f"The documents are grouped by {kernels['hofmann'].grouped_by}. Each map has its own scale. "
        "A stripe is a document that is similar to all others, often through its length alone."
    )
    for column, (kernel, result) in zip([*st.columns(2), *st.columns(2)], kernels.items(), strict=True):
        with column:
            st.markdown(f"**{KERNELS[kernel]}**: {result.agreement:.0%} are most similar to one of their own group")
            results.chart(f"gram-{kernel}", figures.kernel_heat(result), f"{KERNELS[kernel]} kernel between documents")
    results.take_away(
        "information",
        {KERNELS[kernel]: result.matrix for kernel, result in kernels.items()},
        f"""{IMPORT}
kernels = [information.similarities(collection, spec) for spec in {list(specs.values())}]
irgeo.figures.kernel_heat(kernels[0])""",
    )


def score(collection: Collection, settings: Settings) -> None:
    query, kernel = queries.pick(collection), kernel_menu()
    with st.sidebar:
        spec = spec_of(settings, kernel=kernel, fim=widgets.setting(FIM))
    hits = under_kernel(top_twenty, collection, query, spec)
    docno = url.read("doc", hits["docno"][0], lambda written: collection.docnos[collection.position(written)])
    titles = {hit.docno: f"Rank {hit.rank}: {hit.title}" for hit in hits.itertuples()}
    titles.setdefault(docno, collection.documents[collection.position(docno)].heading)
    binding = widgets.bound("doc", docno, lambda new: url.write(doc=new))
    st.selectbox("Document", list(titles), format_func=titles.__getitem__, **binding)
    parts = information.score_parts(collection, query, docno, spec)
    topics, words = parts.totals
    if not topics + words:
        st.info(f"Document {markdown(docno)} shares no topic and no word with the query. Choose another.")
        return
    st.header(f"Shared topics give {topics / (topics + words):.0%} of this score, and shared words the rest")
    st.latex(rf"K(d, q) = K_z + K_w = \text{{{topics:.3g}}} + \text{{{words:.3g}}}")
    results.chart("score-split", figures.score_split(parts), "The largest summands of the score")
    st.caption(
        "The topic part needs no word in common, so it finds synonyms. The word part counts a shared word only where "
        "the same topics explain it in both, so it tells senses apart. The Fisher information sets their balance."
    )
    navigation.link("inspector", "Set this ranking beside BM25's", left="bm25", right=spec, doc=docno)
    results.take_away(
        "information",
        {"Topic part": parts.topics.rename_axis("topic").to_frame("contribution"), "Word part": parts.words},
        f"""{IMPORT}
parts = information.score_parts(collection, {queries.as_python(query)}, {docno!r}, {spec!r})
print(parts.totals)
irgeo.figures.score_split(parts)""",
    )


def sweep(collection: Collection) -> None:
    require_judgments(collection)
    slugs = {name.lower().replace(",", "").replace(" ", "-"): name for name in SWEEPS}
    specs = SWEEPS[slugs[widgets.choice("What to compare", "fisher_curves", slugs, width=320)]]
    with st.sidebar:
        seeds = widgets.setting(SEEDS)
    sizes = [size for size in TOPIC_COUNTS if size <= max(2, len(collection.documents) // 8)]
    result = work.remember(
        collection,
        f"topic sweep {specs} {seeds}",
        "Fitting and ranking…",
        lambda tell: topic_sweep(collection, specs, sizes, seeds, tell),
        topic_sweep_cost(collection, specs, sizes, seeds),
        "Fit the models and run all queries",
    )
    best = result.summary.loc[result.summary["mean"].idxmax()]
    side = "above" if best["mean"] > result.bm25 else "below" if best["mean"] < result.bm25 else "equal to"
    st.header(f"The best MAP here is {best['mean']:.3f}, {side} BM25's {result.bm25:.3f}")
    results.chart("map-by-topics", figures.map_by_topics(result), "Mean average precision against the number of topics")
    st.caption(
        f"That is `{best['ranker']}` with K = {best['topics']}. It was picked on these very queries, which flatters "
        "it. Bars are one standard deviation over the seeds. Compare figures 7.1 to 7.13 of Eckard's thesis."
    )
    results.take_away(
        "information",
        {"Summary": result.summary, "Runs": result.runs},
        f"""from irgeo_core.studies.topic_counts import topic_sweep

sweep = topic_sweep(collection, {specs}, {sizes}, seeds={seeds})
print(sweep.summary)
irgeo.figures.map_by_topics(sweep)""",
    )


st.title("Fisher information and the Fisher kernel")
current = library.current()
view = widgets.tabs("View", "fisher_view", VIEWS)
if view == "sweep":
    sweep(current)
else:
    with st.sidebar:
        recipe = topic_models.with_temperature(topic_models.settings(current))
    topic_models.model(current, recipe)
    shared: Settings = {"topics": recipe.topics, "seed": recipe.seed, "tempering": recipe.tempering or "auto"}
    {"diagonal": diagonal, "block": block, "documents": documents, "score": score}[view](current, shared)
