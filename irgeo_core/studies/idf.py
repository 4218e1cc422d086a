"""The IDF effect, measured: with all else equal, does a match on a rarer word score higher?

The query has two words of equal weight. Two documents of equal length each contain one of them
once, and a third contains neither. One word's frequency in the collection is fixed and the other's varies.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from irgeo_core.experiments.display import as_html
from irgeo_core.geometry.divergences import Measure, Pairs
from irgeo_core.ranking.plugin import own_names
from irgeo_core.ranking.rankers.language_models import measure_of
from irgeo_core.ranking.scoring.smoothing import smoothing_of
from irgeo_core.ranking.spec import Spec
from irgeo_core.studies.divergences import lm_spec, measure_specs
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Floats

LENGTH = 100
REFERENCE = 1e-3
"""The fixed word's share of the collection."""
RARITIES = 10 ** (np.arange(-8, 9) / 4)
"""How many times rarer than it the other word is."""
_EQUAL = 1e-11  # scores that differ by less differ by rounding


@dataclass(frozen=True, eq=False)
class IdfProbe:
    curves: pd.DataFrame
    """A row for each rarity and a column for each spec: (g - g₀) / (|g| + |g₀|), from -1 to 1.

    g is what a match on the varied word adds to the score, and g₀ a match on the fixed one.
    """
    table: pd.DataFrame
    """A row for each spec: `label`; `advantage`, the curve at a rarity of 10; `effect`, which is yes,
    none, reversed or mixed; `paper`, which is yes, no or silent; and `agrees`, missing where it is silent."""

    def _repr_html_(self) -> str:
        return as_html(self, "table")


def _advantage(spec: Spec, rarity: float) -> float:
    background = np.array([REFERENCE / rarity, REFERENCE, 1 - REFERENCE / rarity - REFERENCE])
    counts = np.array([[1, 0, LENGTH - 1], [0, 1, LENGTH - 1], [0, 0, LENGTH]])
    own, borrowed = smoothing_of(spec).shares(np.array([LENGTH]))
    pairs = Pairs.of(np.array([0.5, 0.5, 0]), own * counts + borrowed * background, counts / LENGTH, background)
    varied, fixed, neither = measure_of(spec).scores(pairs)
    return (varied - fixed) / (abs(varied - neither) + abs(fixed - neither)) if abs(varied - fixed) > _EQUAL else 0.0


def _effect(curve: Floats) -> str:
    signs = set(np.sign(curve * np.log(RARITIES))) - {0}
    return "none" if not signs else "mixed" if len(signs) > 1 else "yes" if signs == {1} else "reversed"


def papers_claim(measure: Measure) -> str:
    """Whether Raiber and Kurland (2017, tables 1 and 2 and section 3) give the measure an IDF effect."""
    if measure.name in own_names("divergence"):
        return "silent"
    if measure.name == "cosine" or (measure.name == "lehmer" and not 0 <= measure.gamma <= 2):
        return "silent"
    lacks = {"arithmetic": True, "total-variation": True, "power": measure.beta >= 1, "lehmer": measure.gamma >= 1}
    return "no" if lacks.get(measure.name) else "yes"


@checked
def idf_probe(specs: Sequence[str | Spec] | str | None = None) -> IdfProbe:
    """Whether a divergence has the IDF effect: all else equal, a match on a rarer word scores higher.

    Parameters
    ----------
    specs : str or list of str, optional
        ``lm`` specs, of which the `measure` key and the smoothing count. By default, one for each divergence.

    Returns
    -------
    IdfProbe
        `curves` has a match's advantage at each rarity, and `table` each effect beside the paper's claim.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> irgeo.studies.idf_probe(["lm", "lm:measure=arithmetic"]).table["effect"].tolist()
    ['yes', 'none']
    """
    probed = [lm_spec(spec) for spec in ([specs] if isinstance(specs, str) else specs or measure_specs())]
    curves = pd.DataFrame(
        {str(spec): [_advantage(spec, rarity) for rarity in RARITIES] for spec in probed},
        pd.Index(RARITIES, name="rarity"),
    )
    measures = {str(spec): measure_of(spec) for spec in probed}
    rows = [
        (measure.label, _advantage(lm_spec(spec), 10), _effect(curves[spec].to_numpy()), papers_claim(measure))
        for spec, measure in measures.items()
    ]
    table = pd.DataFrame(rows, pd.Index(list(measures), name="ranker"), ["label", "advantage", "effect", "paper"])
    agrees = ((table["effect"] == "yes") == (table["paper"] == "yes")).astype("boolean")
    return IdfProbe(curves, table.assign(agrees=agrees.mask(table["paper"] == "silent")))
