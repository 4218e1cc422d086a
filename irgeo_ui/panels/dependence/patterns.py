"""The graph of dependent words, and its patterns beside merely frequent sets."""

import html
import math
from typing import Literal

import pandas as pd
import streamlit as st

from irgeo_core import figures
from irgeo_core.dependence.mining import KINDS, Patterns
from irgeo_core.figures.dependence import graph_words
from irgeo_core.support.errors import counted
from irgeo_core.support.escaping import markdown, shorten
from irgeo_ui.controls import widgets
from irgeo_ui.panels import documents, results
from irgeo_ui.panels.dependence.sample import Sample
from irgeo_ui.panels.dependence.words import MOST_TESTED
from irgeo_ui.state import url

_PURE = {"ppd": "PPD", "tpd1": "TPD1", "tpd2": "TPD2"}
_FREQUENT = {"apriori": "Apriori", "all": "All sets"}
_SIZES = {"3": "Three words or more", "2": "Pairs too"}
_LISTED, _LONGEST = 8, 1500
_CURE = "Lower θ₀, or take more chunks: more feedback documents, or the whole collection."


def _say_cuts(patterns: Patterns) -> None:
    if patterns.cuts:
        st.info(f"This result was cut. {' '.join(patterns.cuts)} Raise the least chunks, or mine fewer words.")
    for note in patterns.notes[len(patterns.cuts) :]:
        st.caption(note)


def _test_button(key: str, words: str, kind: Literal["secondary", "tertiary"]) -> None:
    changes = {"dependence": None, "tested": words.split(), "theta_shift": None}
    too_many = len(words.split()) > MOST_TESTED
    st.button(f"**{markdown(words)}**", key, on_click=url.write, kwargs=changes, type=kind, disabled=too_many)


def _listing(patterns: Patterns, examples: pd.DataFrame) -> None:
    collection = patterns.miner.chunks.collection
    for row in examples.itertuples():
        with st.container(border=True, gap="xxsmall"):
            _test_button(f"{patterns.kind}-{row.Index}", row.words, "tertiary")
            pairs = f"{row.dependent_pairs} of {math.comb(row.size, 2)} pairs dependent · top " if row.size > 2 else ""
            verdict = "passes" if row.significant else "fails"
            st.caption(f"{counted(row.chunks, 'chunk')} · {pairs}θ = {row.theta:+.1f} {verdict} the test")
            if not row.chunks:
                st.caption("Every pair is dependent, but no chunk holds them all.")
                continue
            terms = dict.fromkeys(collection.analyser.stem(row.words.split()), True)
            passage = documents.highlighted(collection, shorten(row.passage, _LONGEST), terms)
            title = shorten(collection.documents[collection.position(row.docno)].heading, 70)
            source = f"<small>{html.escape(title)} ({html.escape(row.docno)})</small>"
            st.html(f'<div class="irgeo-document">… {passage} …<br>{source}</div>')


def show_graph(sample: Sample) -> None:
    miner = sample.miner
    patterns = sample.patterns["ppd"]
    if not len(patterns):
        st.info(f"No pair of words is dependent in {counted(len(miner.chunks), 'chunk')}. {_CURE}")
        return
    cliques, drawn = patterns.at_least(3), len(graph_words(patterns))
    pairs = counted(miner.dependent_pairs, "dependent pair")
    st.header(f"{pairs}, and {counted(len(cliques), 'clique')} of three words or more")
    results.chart("graph", figures.dependence_graph(miner), "The graph of dependent words, with its cliques shaded")
    st.caption(
        f"A line joins two words whose θ passes the test in {counted(len(miner.chunks), 'chunk')}, and a maximal "
        f"clique is a PPD pattern. Of the {miner.graph.any(axis=0).sum()} words that have a partner, the {drawn} in "
        "the most frequent cliques and pairs are drawn; distances mean nothing. Among so many tests, pairs can pass "
        f"by chance: with the words shuffled, the count is **{miner.chance_pairs():,}**."
    )
    _say_cuts(patterns)
    if len(cliques):
        st.markdown("**The most frequent cliques.** Click one to test it as a whole.")
        with st.container(horizontal=True):
            for row, words in enumerate(cliques.examples(12)["words"]):
                _test_button(f"clique-{row}", words, "secondary")
    code = f"{sample.code}\nprint(miner.mine('ppd').table(20))\nirgeo.figures.dependence_graph(miner)"
    results.take_away("dependence", {"Most frequent patterns": patterns.table(1000)}, code)


def show_lists(sample: Sample) -> None:
    heading = st.empty()
    least = int(widgets.tabs("Sizes listed", "pattern_size", _SIZES))
    sides = (("pure", "Pure patterns", _PURE), ("frequent", "Frequent sets", _FREQUENT))
    found, tables = [], {}
    for (name, label, kinds), column in zip(sides, st.columns(2, gap="large"), strict=True):
        with column:
            kind = widgets.choice(label, name, {key: f"{title}: {KINDS[key]}" for key, title in kinds.items()})
            found.append(patterns := sample.patterns[kind].at_least(least))
            tables[label] = patterns.examples(_LISTED)
            if not len(patterns):
                st.info(f"There is none of {least} words or more. {_CURE if name == 'pure' else 'Take more chunks.'}")
            _listing(patterns, tables[label])
            if len(patterns) > _LISTED:
                st.caption(f"The {_LISTED} most frequent of {len(patterns):,}. Click one to open its table.")
            _say_cuts(patterns)
    pure, frequent = found
    heading.header(
        f"{counted(len(pure), 'pure pattern')}, beside {counted(len(frequent), 'set')} found by counting alone"
    )
    results.take_away(
        "dependence",
        tables,
        f"""
{sample.code}
pure, frequent = (miner.mine(kind).at_least({least}) for kind in {(pure.kind, frequent.kind)})
print(pure, frequent, frequent.table(), sep="\\n")
pure.examples({_LISTED})
""",
    )
