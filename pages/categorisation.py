import streamlit as st

from irgeo_core import figures
from irgeo_core.ranking.costs import Cost
from irgeo_core.studies.categorisation import CLASSIFIERS, SHARES, categorise, labelled_documents
from irgeo_core.studies.costs import categorisation_cost
from irgeo_ui.panels import results, topic_models
from irgeo_ui.state import library, work

st.title("Categorising with few labels")
collection = library.current()
work.remember(collection, "labels", "Reading the labels…", lambda _: labelled_documents(collection), Cost())
with st.sidebar:
    recipe = topic_models.settings(collection, topics=64)
result = work.remember(
    collection,
    f"categorise {recipe}",
    "Fitting the topics and training the classifiers…",
    lambda tell: categorise(collection, recipe.topics, seed=recipe.seed, progress=tell),
    categorisation_cost(collection, recipe),
    "Fit the topics and train the classifiers",
)
st.markdown(
    "PLSI learns its topics from every document, with no labels. Does its Fisher kernel then help a classifier "
    "that has only a few? Hofmann found that it helps most when labels are scarce."
)
errors = result.summary.set_index(["classifier", "share", "kernel"])["mean"].sort_index()
for column, classifier in zip(st.columns(2, gap="medium"), CLASSIFIERS, strict=True):
    scarce = errors[classifier, SHARES[0]]
    change = scarce["Fisher"] - scarce["plain"]
    effect = "lowers the error" if change < 0 else "raises the error"
    if abs(change) <= 0.02 * scarce["plain"]:
        effect = "changes little"
    with column:
        st.header(f"{classifier}, few labels: the Fisher kernel {effect}")
        results.chart(f"errors-{classifier}", figures.error_by_labels(result, classifier), f"{classifier}'s errors")
        st.caption(
            f"With {SHARES[0]:.0%} of the labels, the error is **{scarce['Fisher']:.2f}%** with the Fisher kernel, "
            f"{scarce['plain']:.2f}% with the plain one and {scarce['tf-idf']:.2f}% with tf-idf."
        )
st.header("Each category's error, in per cent")
st.caption(
    f"As in Hofmann's table 2. Each of the commonest categories is a yes-or-no question about {result.test:,} test "
    f"documents; always saying no has an error of {result.always_no:.1f}%. The plain kernel is the Fisher kernel "
    f"of one topic, and the Fisher kernel adds that of {recipe.topics}. Hofmann has no tf-idf rows. The "
    "improvement is on the plain kernel. The bars above are one standard deviation over five draws of the labels."
)
table = result.table
numbers = {name: st.column_config.NumberColumn(format="%.2f") for name in table.select_dtypes("number")}
numbers["improvement"] = st.column_config.NumberColumn(format="%+.1f%%")
st.dataframe(table, hide_index=True, column_config=numbers, height="content")
results.take_away(
    "categorisation",
    {"Table": table, "Errors": result.errors},
    f"""from irgeo_core.studies.categorisation import categorise

result = categorise(collection, {recipe.topics}, seed={recipe.seed})
print(result.table)
irgeo.figures.error_by_labels(result, "SVM")""",
)
