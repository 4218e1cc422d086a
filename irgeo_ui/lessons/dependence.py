"""Pure dependence."""

import numpy as np

from irgeo_core import figures
from irgeo_core.dependence import from_coordinates, to_coordinates
from irgeo_core.figures.sketches import mosaics
from irgeo_core.geometry.simplex import normalise
from irgeo_core.ranking.rankers.dependence import Dependence
from irgeo_core.ranking.registry import parse_spec
from irgeo_core.support.errors import counted
from irgeo_ui.controls import widgets
from irgeo_ui.controls.queries import as_python
from irgeo_ui.lessons import material
from irgeo_ui.lessons.material import knob, quoted
from irgeo_ui.lessons.slide import Lesson, Slide
from irgeo_ui.state import library

COMMON = knob("common", "Chunks that hold each word, in %", 30, tuple(range(10, 91, 10)))
THETA = knob("theta", "θ of all three words", 0, tuple(range(-8, 9)))
GRAPH_WORDS = 16


def _pair_theta(table: np.ndarray) -> float:
    return float(to_coordinates(normalise(table), "theta")[-1])


def meeting(revealed: bool) -> Slide:
    share = widgets.setting(COMMON) / 100
    table = np.outer([1 - share, share], [1 - share, share]).ravel()
    return Slide(
        "Cut a text into short chunks, and sort them by two words: the square's areas are the four probabilities $p$. "
        f"Here “new” and “time” are sprinkled at random, and meet in {table[3]:.0%} of the chunks. That rate is called "
        "$\\eta$. Another coordinate, $\\theta$, asks whether one word changes the odds of the other.",
        mosaics({"All chunks": table}, ["new", "time"]),
        "A square divided by whether each of two words occurs",
        "Make both words very common, so that they meet all the time. What does θ do?",
        ["Rises", "Falls", "Stays at zero"],
        2,
        f"Now η is {table[3]:.2f} and θ is **{_pair_theta(table):z.2f}**. The two columns stay level: seeing “new” "
        "tells you nothing about “time”. Counting meetings rewards common words; θ measures dependence alone.",
        r"\theta = \log \frac{p_\text{both}\; p_\text{neither}}{p_\text{first only}\; p_\text{second only}}",
        proof={COMMON.key: "90"},
        code=f"""
neither, second, first, both = np.outer([1 - {share}, {share}], [1 - {share}, {share}]).ravel()
both, np.log(both * neither / (first * second))  # η and θ
""",
    )


def triple(revealed: bool) -> Slide:
    even, theta = to_coordinates(np.full(8, 1 / 8), "mixed"), widgets.setting(THETA)
    without, having = from_coordinates([*even[:-1], theta], "mixed").reshape(2, 4)
    tables = {"With “cell”": having, "Without “cell”": without} | ({"Together": having + without} if revealed else {})
    return Slide(
        "Perhaps “red” and “blood” attract each other when “cell” is near, and avoid each other when it is not. The "
        "three-word $\\theta$ is that difference. The slider changes it, and leaves alone how often each word occurs "
        "and how often each pair meets. Try it.",
        mosaics(tables, ["red", "blood"]),
        "Two words in the chunks with a third word, and in those without it",
        "Push θ to the end. Would a test of “red” and “blood” alone notice?",
        ["Yes", "No"],
        1,
        f"The pair's θ is {_pair_theta(having):z.1f} with “cell”, {_pair_theta(without):z.1f} without, and "
        f"**{_pair_theta(having + without):z.1f}** together. This is **pure** dependence: it belongs to the triple, "
        "and to no pair. In the Fisher metric its direction is at right angles to all those rates, so it can be tested "
        "alone.",
        r"\theta_\text{red, blood, cell} = \theta_\text{with cell} - \theta_\text{without cell}",
        proof={THETA.key: "8"},
        code=f"""
from irgeo_core.dependence import from_coordinates

without, having = from_coordinates({[*even[:-1].tolist(), theta]}, "mixed").reshape(2, 4)  # six η, then θ
[np.log(p[0] * p[3] / (p[1] * p[2])) for p in (having, without, having + without)]
""",
    )


def mining(revealed: bool) -> Slide:
    query = material.query("8", control=True)
    miner = Dependence(library.current(), parse_spec("dependence")).miner(query)
    real, chance = miner.dependent_pairs, miner.chance_pairs()
    return Slide(
        f"The top documents for {quoted(query.text, 40)} give {counted(len(miner.chunks), 'chunk')}. A pair of words "
        "counts as dependent if its θ is convincingly beyond a threshold $\\theta_0$: the evidence grows with the "
        "number of chunks $N$ and θ's Fisher information $g$, and must beat a chi-square cut-off. The test finds "
        f"{counted(real, 'pair')}; lines join the commonest.",
        figures.dependence_graph(miner, GRAPH_WORDS),
        "The graph of dependent words in a query's top documents",
        "Shuffle all the words among the chunks. How many pairs pass now?",
        ["None", "Some, but fewer", "As many, or more"],
        0 if not chance else 1 if chance < real else 2,
        f"In one shuffle, **{chance}** against {real}. Shuffling destroys every real tie, so that is the level of "
        "false alarms. Test enough pairs and luck can pass too: compare with chance before you trust a pattern.",
        r"N\, g\, (|\theta| - \theta_0)^2 > \chi^2_\text{cut-off}",
        state={**material.query_state(query), "dependence": "graph"},
        code=f"""
miner = irgeo.ranker(collection, "dependence").miner({as_python(query)})
miner.dependent_pairs, miner.chance_pairs()
""",
    )


LESSON = Lesson(
    "Pure dependence",
    "dependence",
    {
        "Meeting often is not belonging together": meeting,
        "Three words can hide what no pair shows": triple,
        "Mining real text, and checking against luck": mining,
    },
)
