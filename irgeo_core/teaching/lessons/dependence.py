"""Pure dependence."""

import numpy as np

from irgeo_core.corpus.collection import Query
from irgeo_core.figures.dependence import graph_words
from irgeo_core.ranking.costs import Cost, usual_query_cost
from irgeo_core.ranking.rankers.dependence import Dependence
from irgeo_core.ranking.registry import parse_spec
from irgeo_core.support.errors import counted
from irgeo_core.teaching.material import Material
from irgeo_core.teaching.steps import Case, Knob, Lesson, Step, Study, query_values

GRAPH_WORDS, SPEC = 14, parse_spec("dependence")

MEETING = Step(
    heading="Meeting often is not belonging together",
    text="Cut a text into short chunks, and sort them by two words: the square's areas are the four probabilities "
    r"$p$. How often both words occur is called $\eta$. Another coordinate, $\theta$, asks whether one word changes "
    "the odds of the other. We begin with “new” and “time” sprinkled at random.",
    formula=r"$\displaystyle \theta = \log\, \frac{p_\text{both}\; p_\text{neither}}"
    r"{p_\text{new only}\; p_\text{time only}}$",
    question="Make both words very common, so that they meet all the time. What does θ do?",
    options=["Rises", "Falls", "Stays at zero"],
    right=2,
    answer="At random the two columns stay level: seeing “new” tells you nothing about “time”. Now η is {eta} and θ "
    "is **{theta}**. Counting meetings rewards common words; θ measures dependence alone.",
    task=(
        "Drag the corner of “both” until the words belong together (θ over 3) and yet seldom meet (η under 0.15).",
        "Such a pair is like “event horizon”: rare, but hardly ever apart.",
    ),
    alt="A square divided by whether each of two words occurs. Both occur with probability {eta}, and θ is {theta}.",
    controls=[
        Knob("common", "Chunks that hold each word, in %", 30, range(10, 91)),
        Knob("pull", "", 0, (np.arange(-20, 31) / 5).tolist()),
    ],
    proof={"common": 90},
    code="""
neither, second, first, both = {cells}
both, np.log(both * neither / (first * second))  # η and θ
""",
)

TRIPLE = Step(
    heading="Three words can hide what no pair shows",
    text="Perhaps “red” and “blood” attract each other when “cell” is near, and avoid each other when it is not. The "
    r"three-word $\theta$ is that difference. The slider changes it, and leaves alone how often each word occurs and "
    "how often each pair meets.",
    formula=r"$\theta_\text{all three} = \theta_\text{with cell} - \theta_\text{without cell}$",
    question="Push θ to the end. Would a test of “red” and “blood” alone notice?",
    options=["Yes", "No"],
    right=1,
    answer="The pair's θ is {having} with “cell”, {without} without, and **{together}** in all chunks together. This "
    "is **pure** dependence: it belongs to the triple, and to no pair. In the Fisher metric its direction is at right "
    "angles to all those rates, so it can be tested alone.",
    alt="Squares for “red” and “blood”. Their θ is {having} in chunks with “cell”, and {without} in the others.",
    controls=[Knob("theta", "θ of all three words", 0, range(-8, 9))],
    proof={"theta": 8},
    code="""
from irgeo_core.dependence import from_coordinates

without, having = from_coordinates([0.5, 0.5, 0.25, 0.5, 0.25, 0.25, {theta}], "mixed").reshape(2, 4)  # six η, then θ
[np.log(p[0] * p[3] / (p[1] * p[2])) for p in (having, without, having + without)]
""",
)


def _mining(material: Material, query: Query) -> Case:
    miner = Dependence(material.collection, SPEC).miner(query)
    real, chance = miner.dependent_pairs, miner.chance_pairs()
    shown = graph_words(miner.mine("ppd"), GRAPH_WORDS)
    values = {"chunks": counted(len(miner.chunks), "chunk"), "pairs": counted(real, "pair")}
    values |= {"real": str(real), "chance": str(chance)}
    picture = {"words": [miner.words[word] for word in shown], "thetas": miner.graph[np.ix_(shown, shown)]}
    right = 0 if not chance else 1 if chance < real else 2
    return Case(query_values(query) | values, right, picture)


def _mining_cost(material: Material, query: Query) -> Cost:
    return usual_query_cost(material.collection.index, query, SPEC) * 2


MINING = Step(
    heading="Mining real text, and checking against luck",
    text="The top documents for {query} give {chunks}. A pair of words counts as dependent if its θ is convincingly "
    r"beyond a threshold $\theta_0$. The evidence grows with the number of chunks $N$ and with θ's Fisher information "
    "$g$, and must beat a cut-off. The test finds {pairs}; lines join the commonest. Choose a word to see its "
    "partners.",
    formula=r"$N\, g\, (|\theta| - \theta_0)^2 > \text{cut-off}$",
    question="Shuffle all the words among the chunks. How many pairs pass now?",
    options=["None", "Some, but fewer", "As many, or more"],
    answer="In one shuffle, **{chance}** against {real}. Shuffling destroys every real tie, so that is the level of "
    "false alarms. Test enough pairs and luck can pass too: compare with chance before you trust a pattern.",
    alt="A graph that joins the dependent words in the top documents for {query}. {links}",
    study=Study(_mining, _mining_cost, query="8"),
    code="""
miner = irgeo.ranker(collection, "dependence").miner({query_code})
miner.dependent_pairs, miner.chance_pairs()
""",
)

LESSON = Lesson(
    "Pure dependence",
    minutes=9,
    is_core=False,
    steps={"meeting": MEETING, "triple": TRIPLE, "mining": MINING},
    page="dependence",
    link=lambda settings, values: {"dependence": "graph"},
)
