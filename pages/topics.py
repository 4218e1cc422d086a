import streamlit as st

from irgeo_core import figures
from irgeo_core.corpus.collection import Collection
from irgeo_core.studies.costs import topic_map_cost
from irgeo_core.support.errors import IrgeoError, counted
from irgeo_core.support.escaping import markdown, shorten
from irgeo_core.topics import summaries
from irgeo_core.topics.dirichlet import SmoothedDirichlet
from irgeo_core.topics.fitting import MODELS, Fit, Recipe
from irgeo_core.topics.model import TopicModel
from irgeo_ui import navigation, wide
from irgeo_ui.controls import widgets
from irgeo_ui.panels import results, smoothed_dirichlet, topic_models, topic_text
from irgeo_ui.state import library, url, work

VIEWS = {
    "map": "Fit and map",
    "document": "A document",
    "senses": "A word's senses",
    "separation": "Topics separating",
    "dirichlet": "Smoothed Dirichlet",
}
ONLY = {"senses": "plsi", "separation": "lsd"}


def fit_summary(model: TopicModel, recipe: Recipe) -> None:
    trace = model.trace
    if recipe.model == "lsd":
        st.header(f"The fit ends at S = {model.beta:.3g}")
    elif trace["held_out"].notna().any():
        st.header(f"Held-out words choose β = {model.beta:.2g}")
    else:
        st.header(f"The fit at β = {model.beta:.2g}")
    results.chart("likelihood", figures.likelihood_trace(model), "The log-likelihood at each step of EM")
    if recipe.model != "lsd":
        st.caption(
            "Tempered EM raises the likelihood to the power β in its E step. A lower β fits the training words less "
            "closely, and may predict the held-out tenth better; the last steps use all the words. "
            "Set β to 1 in the sidebar for plain EM."
        )


def overview(collection: Collection, model: TopicModel, recipe: Recipe) -> None:
    cost = topic_map_cost(collection, recipe.topics)
    layout = work.remember(
        collection, f"map {recipe}", "Placing the topics…", lambda _: summaries.topic_map(model), cost, "Draw the map"
    )
    names = dict(enumerate(summaries.topic_names(collection, model), 1))
    atlas, detail = st.columns([3, 2], gap="medium")
    with detail:
        heading = st.empty()
        topic = int(widgets.choice("Topic", "topic", {str(n): name for n, name in names.items()}, changing=True))
        share = "words" if recipe.model == "plsi" else "documents"
        heading.header(f"Topic {topic} has {model.weights[topic - 1]:.0%} of the {share}")
        results.chart("topic-words", figures.topic_words(collection, model, topic), "The topic's most telling words")
    with atlas:
        st.header("Topics that use the same words lie close")
        figure = figures.topic_map(collection, model, topic, layout)
        wide.scroll_below(16 * min(len(model.weights), 32), "topic-map")
        if clicked := results.clickable_chart("topic-map", figure, "Topics placed by their Fisher distances"):
            url.write(topic=clicked, doc=None)
            st.rerun()
        st.caption(
            f"Click a topic. Area is weight. The plane keeps {layout.kept:.0%} of the squared Fisher distances "
            "(1 less the stress), so some neighbours here are not neighbours in the model."
        )
    curve, listing = st.columns([3, 2], gap="medium")
    documents = summaries.topic_documents(collection, model, topic)
    with listing:
        st.header("Its documents")
        with st.container(gap=None):
            for row in documents.itertuples():
                label = markdown(f"{row.share:.0%} · {shorten(row.title, 48)}")
                changes = {"doc": row.docno, "topic_view": "document"}
                st.button(label, key=f"open-{row.docno}", type="tertiary", on_click=url.write, kwargs=changes)
    with curve:
        fit_summary(model, recipe)
    table = summaries.topic_table(collection, model)
    with st.expander("All the topics"):
        st.dataframe(table, hide_index=True, column_config={"weight": st.column_config.NumberColumn(format="percent")})
    results.take_away(
        "topics",
        {"Topics": table, "Likelihood": model.trace, "Documents": documents},
        f"""{topic_models.as_python(recipe)}
print(topics.topic_table(collection, model))
irgeo.figures.topic_map(collection, model, {topic})  # also topic_words, and likelihood_trace(model)""",
    )


def one_document(collection: Collection, model: TopicModel, recipe: Recipe) -> None:
    first = summaries.mixed_document(collection, model)
    docno = url.read("doc", first, lambda written: collection.docnos[collection.position(written)])
    position = collection.position(docno)
    nearby = [
        collection.docnos[at] for at in range(max(0, position - 200), min(position + 200, len(collection.docnos)))
    ]
    st.selectbox(
        "Document: choose one, or type any id",
        nearby,
        format_func=lambda each: f"{each}: {collection.documents[collection.position(each)].heading}",
        accept_new_options=True,
        **widgets.bound("doc", docno, lambda new: url.write(doc=new)),
    )
    words, table = summaries.word_topics(collection, model, docno), summaries.topic_table(collection, model, 5)
    if words.empty:
        raise IrgeoError(f"Document {docno} has no terms, so it has no topics. Choose another.")
    shares = words.groupby("topic")["count"].sum().sort_values(ascending=False) / words["count"].sum()
    colours = dict(zip(shares.index, topic_text.COLOURS, strict=False))
    st.header(f"Document {markdown(shorten(docno, 40))} draws on {counted(len(shares), 'topic')}")
    text, key = st.columns([3, 2], gap="large")
    with text:
        topic_text.show(collection, docno, dict(zip(words["term"], words["topic"], strict=True)), colours)
    with key:
        topic_text.legend({topic: f"{shares[topic]:.0%}: {table['words'][topic - 1]}" for topic in colours}, colours)
    if recipe.model == "plsi":
        st.latex(r"P(z \mid d, w) \propto P(z \mid d) \, P(w \mid z)")
        st.caption("Each word has the colour and the number of its likeliest topic. Stop words have none.")
    else:
        st.caption("In this model all of a document's words share one topic. Choose PLSI to let them differ.")
    results.take_away(
        "topics",
        {"Words": words},
        f"""{topic_models.as_python(recipe)}
topics.word_topics(collection, model, {docno!r})""",
    )


def senses(collection: Collection, model: TopicModel, recipe: Recipe) -> None:
    offers = Fit(collection, recipe).derived("ambiguous", lambda m: summaries.ambiguous_words(collection, m))
    if not offers:
        raise IrgeoError("No word is in two documents, so there are no senses to compare. Choose a larger collection.")
    word = url.read("sense", offers[0], str)
    binding = widgets.bound("sense", word, lambda new: url.write(sense=new))
    options = list(dict.fromkeys([*offers, word]))
    st.selectbox("Word: choose one, or type your own", options, accept_new_options=True, width=420, **binding)
    table, term = summaries.word_senses(collection, model, word), collection.analyser.terms(word)[0]
    likeliest, names = table.idxmax(), summaries.topic_names(collection, model)
    verdict = "one topic in both documents" if likeliest.nunique() == 1 else "a different topic in each document"
    st.header(f"“{markdown(word)}” belongs to {verdict}")
    for column, (docno, topic), colour in zip(
        st.columns(2, gap="large"), likeliest.items(), topic_text.COLOURS, strict=False
    ):
        with column:
            st.markdown(f"**Document {markdown(docno)}**, topic {markdown(names[topic - 1])}")
            topic_text.show(collection, docno, {term: topic}, {topic: colour})
    results.chart("senses", figures.senses(collection, model, word), "The word's topics in each document")
    st.caption(
        "The Fisher kernel counts a shared word only as far as the same topics explain it in both documents: "
        f"the overlap Σ P(z | d, w) P(z | d′, w) is **{table.prod(axis=1).sum():.2f}** here, where plain word matching "
        "has 1. These are the word's clearest uses under its two main topics, which need not be two meanings."
    )
    results.take_away(
        "topics",
        {"Senses": table},
        f"""{topic_models.as_python(recipe)}
print(topics.word_senses(collection, model, {word!r}))
irgeo.figures.senses(collection, model, {word!r})""",
    )


def separation(collection: Collection, model: TopicModel, recipe: Recipe) -> None:
    assert isinstance(model, SmoothedDirichlet)
    table = summaries.separation(collection, model)
    reached = counted((table["precision"] == model.beta).sum(), "distinct topic")
    if model.transition == float("inf"):
        st.header("These documents are all alike, so no S separates them")
    else:
        st.header(f"Topics can part above S = {model.transition:.3g}, and S = {model.beta:.3g} gives {reached}")
    st.latex(r"P(z \mid d) \propto P(z) \, \exp\left(-S \cdot \mathrm{KL}(\alpha_z / S \,\|\, t_d)\right)")
    results.chart("separation", figures.topic_separation(collection, model), "The tree of topics as S grows")
    st.caption(
        "In the Latent Smoothed Dirichlet model, S is an inverse temperature. The dashed line is where a single topic "
        "becomes unstable, worked out from the documents before any fitting. Eckard's thesis never saw the topics "
        "part, and suspected the customary S = 1: try it in the sidebar. Area is the share of the documents."
    )
    results.take_away(
        "topics",
        {"Separation": table},
        f"""{topic_models.as_python(recipe)}
print(topics.separation(collection, model))
irgeo.figures.topic_separation(collection, model)""",
    )


st.title("The topics of a collection")
current = library.current()
view = widgets.tabs("View", "topic_view", VIEWS)
if view == "dirichlet":
    smoothed_dirichlet.show()
else:
    with st.sidebar:
        kind = ONLY.get(view) or widgets.choice("Model", "topic_model", MODELS)
        if view in ONLY:
            st.caption(f"This view uses {MODELS[kind]}.")
        chosen = topic_models.with_temperature(topic_models.settings(current, kind))
    show = {"map": overview, "document": one_document, "senses": senses, "separation": separation}[view]
    show(current, topic_models.model(current, chosen), chosen)
navigation.link("information", "See the Fisher kernel that PLSI's topics give")
