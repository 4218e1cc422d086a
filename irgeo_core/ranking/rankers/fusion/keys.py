"""The keys of `fuse`: which rankings, with what weights, and by which mean."""

import math
import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from irgeo_core.corpus.records import RUN_NAME
from irgeo_core.ranking.scoring.named_means import ALPHA, BETA, MEAN, TENTHS
from irgeo_core.ranking.scoring.pooling import RRF
from irgeo_core.ranking.spec import Parameter, Spec, Value, show, split_outside_brackets
from irgeo_core.support.arrays import Floats
from irgeo_core.support.errors import IrgeoError

MOST_PARTS = 16
_MOST_NESTED = 3
_FORM = "Write rankers or runs joined by +, each with its keys in brackets, as in bm25(k1=0.9,b=0.4)+dense."


def split_parts(text: str) -> list[str]:
    """A + that is last, or stands before another or before keys, belongs to a name, as in grm++dense."""
    if "+" not in text and "(" not in text:
        text = text.replace(" ", "+")  # in a link, a plus reads as a space
    return [part.strip() for part in split_outside_brackets(text.strip(), r"\+(?!\s*(?:[+(:]|$))")]


def part_spec(part: str) -> Spec:
    """A name that is no ranker's is taken for a run's."""
    from irgeo_core.ranking.registry import METHODS, parse_spec  # which imports this module

    if bracketed := re.fullmatch(r"([^(:]+)\((.*)\)", part, re.DOTALL):
        return parse_spec(":".join(bracketed.groups()))
    if ":" in part or part.lower() in METHODS:
        return parse_spec(part)
    if not re.fullmatch(RUN_NAME, part.lower()) or "+" in part:
        raise IrgeoError(f"Cannot read the part {part[:60]!r}. {_FORM}")
    return METHODS["run"].spec({"name": part})


def models_in(spec: str | Spec) -> list[str]:
    """The embedding models that a spec needs, in its parts too."""
    checked = spec if isinstance(spec, Spec) else part_spec(spec)
    if checked.method.name == "fuse":
        return [name for part in split_parts(checked["of"]) for name in models_in(part)]
    return [checked["model"]] if checked.method.name in ("dense", "hybrid") else []


def as_part(spec: Spec) -> str:
    """A spec as it is written among others."""
    name, _, keys = str(spec).partition(":")
    return f"{name}({keys})" if keys else name


@dataclass(frozen=True)
class Parts(Parameter):
    @property
    def allowed(self) -> str:
        return "rankers or runs joined by +, as in bm25(k1=0.9)+dense"

    def parse(self, written: Any) -> Value:
        listed = isinstance(written, list | tuple)
        parts = [str(part) for part in written] if listed else split_parts(str(written))
        if not 1 <= len(parts) <= MOST_PARTS or sum(part.lower().count("fuse") for part in parts) > _MOST_NESTED:
            raise IrgeoError(f"fuse takes 1 to {MOST_PARTS} parts, and at most {_MOST_NESTED} fusions among them.")
        specs = map(part_spec, parts)
        return "+".join(
            part.lower() if re.fullmatch(r"[\w.-]+", part) else as_part(spec)
            for part, spec in zip(parts, specs, strict=True)
        )


@dataclass(frozen=True)
class Weights(Parameter):
    @property
    def allowed(self) -> str:
        return "equal, a number for each part joined by +, or the first part's share from 0 to 1"

    def parse(self, written: Any) -> Value:
        if isinstance(written, list | tuple | np.ndarray):
            written = "+".join(map(str, written))
        pieces = re.split(r"\s*(?<![eE])\+\s*|\s+", str(written).strip())
        if len(pieces) == 1:
            return Parameter.parse(self, written)
        try:
            numbers = [float(piece) for piece in pieces]
        except ValueError:
            numbers = [math.nan]
        if not (all(number >= 0 for number in numbers) and 0 < sum(numbers) < math.inf):
            raise IrgeoError(f"{self.key} must be {self.allowed}, none negative and not all 0; got {written!r:.40}.")
        return "+".join(show(number).replace("e+", "e") for number in numbers)


def shares_of(weights: Value, parts: int) -> Floats:
    """The value of the key `weights`, as one number for each part. They sum to 1."""
    if weights == "equal":
        return np.full(parts, 1 / parts)
    if isinstance(weights, str):
        numbers = np.array(weights.split("+"), np.float64)
    else:
        numbers = np.append(weights, np.full(parts - 1, (1 - weights) / max(parts - 1, 1)))
    if len(numbers) != parts or not numbers.any():
        raise IrgeoError(f"weights={show(weights)} does not fit the parts. Give a number for each of the {parts}.")
    return numbers / numbers.sum()


OF = Parts("of", "Parts", "bm25+dense", "The rankings to fuse.")
WEIGHTS = Weights(
    "weights", "Weights", "equal", "The parts' weights. With one number, the other parts share the rest.",
    choices=("equal",), bounds=(0, 1), steps=TENTHS,
)  # fmt: skip
FUSING_MEAN = replace(
    MEAN, default="geometric", choices=(*MEAN.choices, RRF),
    help="The mean of the parts' distributions over documents, or reciprocal rank fusion.",
)  # fmt: skip
CONSTANT = Parameter(
    "k", "RRF's constant", 60, "A document gets 1 / (k + rank) from each part.",
    bounds=(0, 100_000), steps=(0, 5, 10, 20, 60, 100), only_with=("mean", RRF),
)  # fmt: skip
HOW = (FUSING_MEAN, ALPHA, BETA, CONSTANT, WEIGHTS)
