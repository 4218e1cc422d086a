"""What trec_eval's `-m` takes: a family of measures, a family with parameters, or a group of families."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from irgeo_core.evaluation.measures import NINE_POINT, canonical
from irgeo_core.support.errors import IrgeoError

_CUTOFFS = (5, 10, 15, 20, 30, 100, 200, 500, 1000)
_DEFAULT_PARAMETERS: dict[str, Sequence[float]] = {
    **dict.fromkeys(["P", "recall", "ndcg_cut", "map_cut", "relative_P"], _CUTOFFS),
    "success": (1, 5, 10),
    "iprec_at_recall": [tenth / 10 for tenth in range(11)],
    "Rprec_mult": [fifth / 5 for fifth in range(1, 11)],
}
_LARGEST_FRACTION = {"iprec_at_recall": 1, "Rprec_mult": 1000}
_COUNTED = ("runid", "num_q", "num_ret", "num_rel", "num_rel_ret")
_OFFICIAL = (*_COUNTED, "map", "gm_map", "Rprec", "bpref", "recip_rank", "iprec_at_recall", "P")
_OF_THE_SET = ("set_P", "set_relative_P", "set_recall", "set_map", "set_F")
_GROUPS = {
    "official": _OFFICIAL,
    "set": (*_COUNTED, "utility", *_OF_THE_SET),
    "all_trec": (
        *_OFFICIAL, "relstring", "recall", "infAP", "gm_bpref", "Rprec_mult", "utility", "11pt_avg", "binG", "G",
        "ndcg", "ndcg_rel", "Rndcg", "ndcg_cut", "map_cut", "relative_P", "success", *_OF_THE_SET,
        "num_nonrel_judged_ret",
    ),
}  # fmt: skip
_FAMILIES = {family.lower(): family for family in (*_GROUPS["all_trec"], NINE_POINT)}
# The families of the names that `canonical` gives, without a cutoff and with one.
_PLAIN = {"AP": "map", "RR": "recip_rank", "nDCG": "ndcg", "NumRet": "num_ret", "NumRelRet": "num_rel_ret"}
_WITH_CUTOFF = {
    "P": "P", "nDCG": "ndcg_cut", "R": "recall", "AP": "map_cut", "Success": "success", "IPrec": "iprec_at_recall",
    "RR": "RR",
}  # fmt: skip


class Column(NamedTuple):
    """One measure that is printed, such as the family `P` at the cutoff 10."""

    family: str
    parameter: str = ""

    @property
    def name(self) -> str:
        if not self.parameter:
            return self.family
        # trec_eval has no reciprocal rank with a cutoff, so that keeps its usual name.
        return f"RR@{self.parameter}" if self.family == "RR" else f"{self.family}_{self.parameter}"


def _column(family: str, parameter: str) -> Column:
    if family in _LARGEST_FRACTION:
        largest = _LARGEST_FRACTION[family]
        if not re.fullmatch(r"[0-9]{1,4}(\.[0-9]{1,2})?|\.[0-9]{1,2}", parameter) or float(parameter) > largest:
            raise IrgeoError(f"{family} takes numbers from 0 to {largest} with up to two decimals, not {parameter!r}.")
        return Column(family, f"{float(parameter):.2f}")
    if family not in (*_DEFAULT_PARAMETERS, "relstring", "RR"):
        raise IrgeoError(f"irgeo takes no parameters for {family}. Ask for plain -m {family}.")
    if not re.fullmatch(r"[1-9][0-9]{0,6}", parameter):
        raise IrgeoError(f"{family} takes cutoffs from 1 to 9999999, as in {family}.5,10, not {parameter!r}.")
    return Column(family, parameter)


def _by_default(family: str) -> list[Column]:
    return [_column(family, str(value)) for value in _DEFAULT_PARAMETERS.get(family, ())] or [Column(family)]


def _parse(name: str) -> list[Column]:
    if name in _FAMILIES:
        return _by_default(_FAMILIES[name])
    if (parts := re.fullmatch(r"([a-z0-9_]+?)[._@]([0-9.].*)", name)) and parts[1] in _FAMILIES:
        family = "RR" if parts[1] == "recip_rank" else _FAMILIES[parts[1]]
        if "=" in parts[2]:
            raise IrgeoError(f"irgeo takes no gains for {family}: a document's gain is its grade.")
        if family not in ("ndcg", "map"):  # with a cutoff, these two mean ndcg_cut and map_cut
            return [_column(family, parameter) for parameter in parts[2].split(",")]
    try:
        family, _, cutoff = canonical(name).partition("@")
    except IrgeoError:
        raise IrgeoError(
            f"Unknown measure {name!r}. Choose from: {', '.join([*_GROUPS, *_FAMILIES.values()])}, RR@10."
        ) from None
    return [_column(_WITH_CUTOFF[family], cutoff) if cutoff else Column(_PLAIN.get(family, family))]


def columns(measures: Sequence[str]) -> list[Column]:
    """The columns that `measures` name, each once and in the order asked. With none, trec_eval's default set."""
    names = [measure.strip().lower() for measure in measures] or ["official"]
    named = {name: _parse(name) for name in names if name not in _GROUPS}
    # As in trec_eval, `-m official -m P.7` puts P_7 in the place of the group's own cutoffs.
    replacements = {each[0].family: each for name, each in named.items() if name.partition(".")[0] in _FAMILIES}
    found: list[Column] = []
    for name in names:
        if name in named:
            found += named[name]
            continue
        for family in _GROUPS[name]:
            found += replacements.get(family) or _by_default(family)
    return list(dict.fromkeys(found))
