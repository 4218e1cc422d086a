from dataclasses import replace

import streamlit as st

from irgeo_core import figures
from irgeo_core.corpus.collection import Collection
from irgeo_core.evaluation.significance import LEVEL
from irgeo_core.ranking.rankers.clusters import CLUSTER_MEANS, NEIGHBOURS, SIZE, TOP
from irgeo_core.ranking.scoring.named_means import BETA
from irgeo_core.studies.clusters import PAPERS_MEANS, QueryClusters, cluster_spec, query_clusters
from irgeo_core.studies.costs import clusters_cost
from irgeo_core.support.arrays import Progress
from irgeo_core.support.errors import IrgeoError, counted
from irgeo_core.support.escaping import markdown
from irgeo_ui import navigation, wide
from irgeo_ui.controls import queries, rankers, settings, widgets
from irgeo_ui.panels import reports, results
from irgeo_ui.state import library, work

SIDES = {"cluster_left": ("One mean", "arithmetic"), "cluster_right": ("Another mean", "geometric")}
MOST_DRAWN = 300


def one_query(collection: Collection, given: rankers.Settings) -> None:
    query = queries.pick(collection)
    with st.container(horizontal=True):
        pair = [widgets.choice(label, name, CLUSTER_MEANS, mean, width=280) for name, (label, mean) in SIDES.items()]
    # All means take their settings from this spec, and one for any mean but the power mean would drop β.
    base = cluster_spec("power" if "beta" in given else pair[1], given)

    def cluster(_: Progress) -> QueryClusters:
        found = query_clusters(collection, query, base)
        found.winners()  # this finds every mean, which is slow, and `found` keeps them
        return found

    task = f"clusters {work.name_of(query)} {base}"
    clusters = work.remember(collection, task, "Clustering…", cluster, clusters_cost(collection, query, base))
    names = [CLUSTER_MEANS[mean] for mean in pair]
    winners, (count, size) = clusters.winners(list(dict.fromkeys(pair))), clusters.members.shape
    specs = [str(cluster_spec(mean, given)) for mean in pair]
    agree = winners["ranks"].nunique() == 1
    if agree:
        st.header("Both means put the same cluster first")
    elif clusters.is_judged:
        found = winners["relevant"].tolist()
        st.header(f"{names[0]}: {found[0]} of {size} relevant. {names[1]}: {found[1]} of {size}")
    else:
        st.header("The two means put different clusters first")
    clicked = results.clickable_chart(
        "graph", figures.cluster_graph(clusters, pair), "The top documents' neighbour graph"
    )
    st.caption(
        f"Each of the top {counted(count, 'document')} is joined to its {size - 1} nearest, and forms a cluster with "
        "them. Numbers are ranks before clustering. The lines are exact; the distances are only a drawing's. "
        "Click a document to inspect it."
    )
    if clicked:
        navigation.go("inspector", left=specs[0], right=specs[1], doc=clicked)
    if not clusters.is_judged:
        queries.say_unjudged()

    if "arithmetic" in pair and {"geometric", "unnormalised"} & set(pair):
        st.header("One member can carry a word for the arithmetic mean, but not for the geometric")
    else:
        st.header("Each mean makes something else of the members' probabilities")
    wide.scroll_below(820, "words-0", "words-1")
    tables = {}
    for side, mean in enumerate(pair[: 1 if agree else 2]):
        seed = clusters.first(mean)
        likelihoods = (f"{CLUSTER_MEANS[m]} **{clusters.likelihoods(m)[seed]:.2f}**" for m in dict.fromkeys(pair))
        title = "both" if agree else CLUSTER_MEANS[mean]
        st.markdown(f"**First for {title}.** The query's log-likelihood: {', '.join(likelihoods)}.")
        results.chart(f"words-{side}", figures.cluster_words(clusters, seed, pair), "Each member's word probabilities")
        tables[f"Words for {mean}"] = clusters.words(seed, list(dict.fromkeys(pair)))
    st.caption(
        "Probabilities per thousand words, rarest word first, and 20 words at most. In brackets, the document lacks "
        "the word and has it from smoothing alone. The stronger a cell's colour, the further above the "
        "collection's probability. A green dot marks a relevant document, a grey dot one judged not relevant, and "
        "a ring one that nobody has judged."
    )
    navigation.link("inspector", "See both rankings in the inspector", left=specs[0], right=specs[1], doc=None)

    st.header("The cluster that each mean puts first")
    winners = clusters.winners()
    shown = winners.rename(index=CLUSTER_MEANS).assign(docnos=[markdown(ids) for ids in winners["docnos"]])
    if clusters.is_judged:
        unjudged = (clusters.documents["judgment"] == "unjudged").to_numpy()
        shown.insert(3, "Unjudged", [unjudged[clusters.members[clusters.first(mean)]].sum() for mean in winners.index])
    headings = {"ranks": "Members' ranks", "docnos": "Ids", "relevant": "Relevant", "likelihood": "Log-likelihood"}
    st.table(shown.rename(columns=headings).rename_axis("Mean").style.format(precision=2), border="horizontal")
    results.take_away(
        "clusters",
        {"Documents": clusters.documents, "First clusters": winners, **tables},
        f"""
from irgeo_core.studies.clusters import query_clusters

clusters = query_clusters(collection, {queries.as_python(query)}, {str(base)!r})
print(clusters.winners(), clusters.words(clusters.first({pair[1]!r}), [{pair[1]!r}]), sep="\\n")
irgeo.figures.cluster_graph(clusters, {pair})  # also cluster_words(clusters, seed)
""",
    )


def all_queries(collection: Collection, given: rankers.Settings) -> None:
    others = {mean: label for mean, label in CLUSTER_MEANS.items() if mean != "arithmetic"}
    default = [*PAPERS_MEANS[1:], "geometric", "concatenation", "best"]
    means = widgets.several("Set against the arithmetic mean", "cluster_means", others, default)
    if not means:
        raise IrgeoError("Choose a mean above to set against the arithmetic mean.")
    specs = [cluster_spec(mean, given) for mean in ("arithmetic", *means)]
    first = "ql" if given.get("first", "ql") in ("ql", "judged") else f"run:name={given['first']}"
    labels = [*(CLUSTER_MEANS[spec["mean"]] for spec in specs), "No clusters"]
    specs.append(rankers.with_settings(first, given))
    measure = f"P@{specs[0]['size']}"
    report = reports.compared(collection, specs, measure, measures=(measure, "AP"))
    if not report:
        return
    values = report.means[measure]
    best = int(values.iloc[1:-1].argmax()) + 1
    verdict = "is not significantly different from"
    if report.p_values[measure].iloc[best - 1] < LEVEL:
        verdict = f"finds {'better' if values.iloc[best] > values.iloc[0] else 'worse'} clusters than"
    st.header(f"{labels[best]} {verdict} the arithmetic mean")
    st.markdown(
        f"Seo and Croft's table 2. {measure} is the share of relevant documents in the first cluster: "
        f"**{values.iloc[best]:.3f}** against **{values.iloc[0]:.3f}**, and {values.iloc[-1]:.3f} without "
        "clustering. On news and web pages, they found the unnormalised geometric mean (their G-MEAN) and "
        "geometric selection above the arithmetic mean."
    )
    results.chart("cluster-means", figures.ranker_bars(report, labels), "Each mean's precision")
    reports.show(report)
    other = report.rankers[best]
    outcome = report.outcomes().loc[other]
    st.header(f"{labels[best]} helps {outcome['wins']:.0f} queries and hurts {outcome['losses']:.0f}")
    clicked = results.clickable_chart("help-hurt", figures.help_hurt(report, other), "Each query's change")
    st.caption("Click a bar to see that query's clusters.")
    if clicked:
        navigation.go(
            "clusters", scope=None, query=clicked, text=None, cluster_left=None, cluster_right=means[best - 1]
        )
    results.take_away(
        "clusters-all",
        {"Summary": report.summary, "Per query": report.per_query},
        f"""
report = irgeo.compare(collection, {report.rankers}, measures={list(report.measures)})
print(report)
irgeo.figures.ranker_bars(report, {labels})
""",
    )


st.title("The mean decides which cluster comes first")
with st.sidebar:
    own = settings.changed([SIZE, replace(TOP, bounds=(1, MOST_DRAWN)), NEIGHBOURS], "cluster_")
own |= settings.without_feedback()
with st.sidebar:
    own |= settings.changed([replace(BETA, label="Power mean's exponent β")], "cluster_")
scope = widgets.tabs("Queries to cluster", "scope", {"one": "One query", "all": "All judged queries"})
(one_query if scope == "one" else all_queries)(library.current(), own)
