"""A few words: their table, its coordinates and test, and the orthogonality of mixed coordinates."""

import pandas as pd
import streamlit as st

from irgeo_core import figures
from irgeo_core.dependence import Miner, fisher_matrix, word_table
from irgeo_core.dependence.tables import WordTable, term_of
from irgeo_core.figures.dependence import SHIFTS
from irgeo_core.ranking.spec import Parameter
from irgeo_core.support.errors import IrgeoError, counted
from irgeo_core.support.escaping import markdown
from irgeo_ui.controls import widgets
from irgeo_ui.panels import results
from irgeo_ui.panels.dependence.sample import Sample
from irgeo_ui.state import url

MOST_TESTED = 4
_RIVALS = {"eta": "Fisher matrix in η", "theta": "in θ", "p": "in p"}
_SHIFT = Parameter(
    "theta_shift", "Add to the top θ", 0, "0 is the observed table. Every lower η keeps its observed value.",
    bounds=(SHIFTS[0], SHIFTS[-1]), steps=tuple(SHIFTS.tolist()),
)  # fmt: skip


def _chosen_words(miner: Miner) -> list[str]:
    collection = miner.chunks.collection

    def usual_form(word: str) -> str:
        return collection.index.words[term_of(collection, word)]

    def keep(written: list[str]) -> None:
        try:
            url.write(tested=[usual_form(word) for entry in written for word in entry.split()])
        except IrgeoError as error:
            url.notify(str(error))

    words = url.read_all("tested", [], usual_form)
    if "tested" not in st.query_params:  # the link had none, or `read_all` has just removed bad ones
        words = miner.suggestion
    if len(words) > MOST_TESTED:
        url.notify(f"Only the first {MOST_TESTED} of the tested words are shown.")
    words = words[:MOST_TESTED]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.multiselect(
            "Two to four words: choose among the commonest, or type any",
            list(dict.fromkeys([*miner.words, *words])),
            accept_new_options=True,
            max_selections=MOST_TESTED,
            select_all=False,
            **widgets.bound("tested", words, keep),
        )
        st.button(
            "Suggest words", on_click=url.write, kwargs={"tested": None}, disabled="tested" not in st.query_params
        )
    return words


def p_value(value: float) -> str:
    return f"{value:.2g}" if value >= 0.0001 else "<0.0001"


def _heading(table: WordTable, pairs: pd.DataFrame) -> str:
    whole, each = bool(table.verdict.significant), bool(pairs["significant"].all())
    if len(table.words) == 2:
        finding = "are dependent" if whole else "show no significant dependence"
    elif whole:
        finding = "are dependent as a whole, " + ("and in every pair" if each else "though not in every pair")
    else:
        finding = "are dependent in every pair, but no more as a whole" if each else "pass neither test of dependence"
    return ", ".join(f"“{markdown(word)}”" for word in table.words) + f" {finding}"


def _verdict(table: WordTable, pairs: pd.DataFrame) -> None:
    verdict, top = table.verdict, table.symbols("theta")[-1]
    st.latex(r"N\,g\,(|\theta| - \theta_0)^2 \sim \chi^2_1, \qquad g = 1 \big/ \textstyle\sum_x 1/p_x")
    outcome = (
        f"The statistic, **{verdict.statistic:.2f}**, is {'above' if verdict.significant else 'below'} "
        f"{verdict.critical:.2f} (p-value {p_value(float(verdict.p_value))})"
        if verdict.statistic
        else "That is within θ₀ of 0"
    )
    st.markdown(
        f"**As a whole**, {top} is **{verdict.theta:.2f}**, with θ₀&nbsp;=&nbsp;{verdict.theta0:g}, "
        f"N&nbsp;=&nbsp;{verdict.samples:,.0f} and g&nbsp;=&nbsp;{verdict.information:.2g}. {outcome}, so the set "
        f"{'has' if verdict.significant else 'lacks'} theta pure dependence (TPD)."
    )
    if verdict.statistic:
        exact, side = verdict.exact_statistic, "more" if verdict.theta > 0 else "less"
        agrees = (exact > verdict.critical) == verdict.significant
        other = "" if agrees else ", which would reverse the verdict"
        st.caption(
            f"The sign of θ says that all the words meet {side} often than their subsets predict. "
            f"The statistic approximates a likelihood ratio that is exactly {exact:.2f}{other}."
        )
    if thin := int((table.counts < 5).sum()):
        st.caption(
            f"{thin} of the {len(table.counts)} cells hold fewer than 5 chunks, so the verdict is rough and leans on "
            "the 0.5 added to each. More feedback documents, or the whole collection, give more chunks."
        )
    if len(table.words) > 2:
        passed = pairs["significant"]
        st.markdown(
            f"**Pair by pair**, {passed.sum()} of {len(pairs)} pass the test, so the set "
            f"{'has' if passed.all() else 'lacks'} pairwise pure dependence (PPD)."
        )
        shown = {"Pair": pairs["words"].map(markdown), "θ": pairs["theta"].map("{:+.2f}".format)}
        shown |= {
            "p-value": pairs["p_value"].map(p_value),
            "Dependent": passed.map({True: "**yes**", False: "no"}),
        }
        st.table(pd.DataFrame(shown), hide_index=True, border="horizontal")


def _coordinates(table: WordTable) -> None:
    rows = table.coordinates()
    shown = {"Cell": "`" + rows["cell"] + "`", "Words": rows["words"].map(markdown)}
    shown |= {"Chunks": rows["chunks"].map("{:,}".format), "p": rows["p"].map("{:.3g}".format)}
    shown |= {"η": rows["eta"].map("{:.3g}".format), "θ": rows["theta"].map("{:+.2f}".format)}
    cells = pd.DataFrame(shown)
    cells.loc[0, ["η", "θ"]] = ""
    cells.loc[len(cells) - 1, "θ"] = f"**{cells['θ'].iloc[-1]}**"
    st.table(cells, hide_index=True, border="horizontal")
    st.caption(
        "**p** is the probability of just these words, after adding 0.5 to each count. **η** is the probability of at "
        "least these words. **θ** is their coefficient in $\\log p$: what they add beyond all their subsets."
    )


def _orthogonality(table: WordTable) -> float:
    """Returns the slider's shift."""
    top = table.symbols("theta")[-1]
    st.header(f"Move {top}: the lower η stay fixed, and orthogonal to it")
    shift: float = widgets.setting(_SHIFT)
    left, right = st.columns(2, gap="large")
    with left:
        st.markdown("**Only the top η moves**")
        results.chart("path", figures.dependence_path(table, shift), "Every η against the top θ")
    with right:
        st.markdown("**The Fisher matrix in mixed coordinates**")
        results.chart("fisher-mixed", figures.dependence_fisher(table, "mixed", shift), "The mixed Fisher matrix")
    st.caption(
        "The matrix shows $g_{ij} / \\sqrt{g_{ii} g_{jj}}$; point at a cell for $g_{ij}$ itself. The zeros in its last "
        "row mean that errors in how often the words and their subsets occur do not disturb the estimate of the "
        "top θ, so it can be tested alone."
    )
    st.header("Every cell moves, and the plain coordinates are entangled")
    left, right = st.columns(2, gap="large", vertical_alignment="bottom")
    with left:
        results.chart("cells", figures.dependence_cells(table, shift), "The cells' probabilities at the moved θ")
    with right:
        system = widgets.tabs("Coordinates of the Fisher matrix", "fisher_in", _RIVALS)
        results.chart("fisher-plain", figures.dependence_fisher(table, system, shift), "The plain Fisher matrix")
    return shift


@st.fragment
def _exploration(sample: Sample, table: WordTable, pairs: pd.DataFrame, words: list[str]) -> None:
    """Its controls change nothing above it, so it runs again alone."""
    miner = sample.miner
    shift = _orthogonality(table)
    symbols = table.symbols("mixed")
    matrix = pd.DataFrame(fisher_matrix(table.moved(shift), "mixed"), pd.Index(symbols, name="coordinate"), symbols)
    results.take_away(
        "dependence",
        {"Coordinates": table.coordinates(), "Pairs": pairs, "Fisher matrix": matrix},
        f"""
from irgeo_core.dependence import word_table
{sample.code}
table = word_table(miner.chunks, {words}, theta0={miner.theta0}, level={miner.level})
print(table.coordinates(), table.verdict.statistic, table.verdict.p_value, sep="\\n")
irgeo.figures.dependence_fisher(table, "mixed", {shift})  # also dependence_cells and dependence_path
""",
    )


def show(sample: Sample) -> None:
    miner = sample.miner
    words = _chosen_words(miner)
    if len(words) < 2:
        st.info("Dependence is between words: choose at least two.")
        return
    table = word_table(miner.chunks, words, miner.theta0, miner.level)
    pairs = table.pairs()
    st.header(_heading(table, pairs))
    if not table.counts[-1]:
        st.info(
            f"None of the {counted(len(miner.chunks), 'chunk')} holds all these words, so a positive θ is only "
            "the effect of smoothing. Try other words, longer chunks or the whole collection."
        )
    for cut in miner.chunks.cuts:
        st.info(cut)
    left, right = st.columns([5, 4], gap="large")
    with left:
        _coordinates(table)
    with right:
        _verdict(table, pairs)

    _exploration(sample, table, pairs, words)
