"""Hou, He, Zhao and Song (2011), Pure High-Order Word Dependence Mining via Information Geometry: section 6."""

from irgeo_core.corpus.collection import Collection
from irgeo_core.experiments.running import Bench, part_of
from irgeo_core.ranking.registry import METHODS
from irgeo_core.studies.claims.verdicts import Claim, Evidence, Link, Study
from irgeo_core.support.arrays import Progress

SETTINGS = {"mu": 1000, "docs": 50, "theta0": 2}


def _patterns(collection: Collection, progress: Progress | None) -> list[Evidence]:
    specs = [METHODS["dependence"].spec({**SETTINGS, "patterns": kind}) for kind in ("ppd", "apriori")]
    specs.append(METHODS["rm3"].spec(SETTINGS, strict=False))
    bench, link = Bench(collection), Link("dependence", {**SETTINGS, "dependence": "retrieval"})
    pure, frequent, plain = (bench.values(spec, "AP", part_of(progress, part, 3)) for part, spec in enumerate(specs))
    return [Evidence(pure, plain, link), Evidence(pure, frequent, link)]


PATTERNS = Study(
    "patterns",
    "Hou et al. (2011)",
    "Patterns from the top 50 documents join RM3 at λ = 0.1, with μ = 1000 and θ₀ = 2. Nothing is tuned, and all "
    "queries are measured.",
    "The paper does not name its test; here it is a paired t-test. What else it leaves open has irgeo's defaults: "
    "50 terms at weight 0.5, and chunks of 10 terms. The patterns' weights are normalised.",
    (
        Claim(
            "dependence", "Dependence patterns improve RM", ("RM+PPD", "RM"),
            "MAP .3173 against .3086 on AP (topics 101-150), .2488 against .2060 on WSJ (table 2)",
        ),
        Claim(
            "pure", "Pure patterns beat merely frequent ones", ("RM+PPD", "RM+Apr"),
            "MAP .3173 against .3093 on AP (topics 101-150), .2488 against .2176 on WSJ (table 2)",
        ),
    ),
    _patterns,
)  # fmt: skip
