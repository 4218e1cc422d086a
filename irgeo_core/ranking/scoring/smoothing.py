"""Documents' language models: p_d = own × tf + borrowed × b, where b is the collection's model."""

from dataclasses import dataclass

import numpy as np

from irgeo_core.ranking.spec import Parameter, Spec
from irgeo_core.support.arrays import Floats, Ints


@dataclass(frozen=True)
class Dirichlet:
    """p_d = (tf + mu b) / (len + mu)."""

    mu: float

    def shares(self, lengths: Ints) -> tuple[Floats, Floats]:
        """(own, borrowed) for documents of these lengths."""
        own = 1 / (np.maximum(lengths, 1) + self.mu)
        return own, self.mu * own


@dataclass(frozen=True)
class JelinekMercer:
    """p_d = (1 - share) tf / len + share b."""

    share: float

    def shares(self, lengths: Ints) -> tuple[Floats, Floats]:
        return (1 - self.share) / np.maximum(lengths, 1), np.full(len(lengths), self.share)


Smoothing = Dirichlet | JelinekMercer

MU_STEPS = (10, 20, 50, 100, 200, 300, 500, 1000, 1500, 2000, 2500, 5000)
SMOOTHING_PARAMETERS = (
    Parameter(
        "mu", "Smoothing μ", 200,
        "How many words of the whole collection are mixed into each document. "
        "200 suits abstracts; 1000 or more suits news and web pages.",
        bounds=(0.001, 1e9), steps=MU_STEPS, only_with=("smoothing", "dirichlet"),
    ),
    Parameter(
        "smoothing", "Kind of smoothing", "dirichlet",
        "Dirichlet smooths short documents more; Jelinek-Mercer (jm) smooths all alike.",
        choices=("dirichlet", "jm"),
    ),
    Parameter(
        "lambda", "Collection's share λ", 0.5, "The collection's share in each document's model.",
        bounds=(0.000001, 1), steps=(0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9),
        only_with=("smoothing", "jm"),
    ),
)  # fmt: skip


def smoothing_of(spec: Spec) -> Smoothing:
    return JelinekMercer(spec["lambda"]) if spec["smoothing"] == "jm" else Dirichlet(spec["mu"])
