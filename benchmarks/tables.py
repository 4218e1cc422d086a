"""What the studies of the six judged collections share: their names, a pooled test, and Markdown tables."""

from collections.abc import Iterable, Sequence

import numpy as np

from irgeo_core.evaluation.significance import LEVEL, randomisation_test
from irgeo_core.support.arrays import Floats

COLLECTIONS = ("cranfield", "medline", "cisi", "cacm", "npl", "time")


def pooled(differences: Sequence[Floats]) -> tuple[float, float]:
    """The mean of the collections' mean differences, and its p-value. Each collection counts alike."""
    shares = np.concatenate([each / len(each) for each in differences]) / len(differences)
    return float(shares.sum()), float(randomisation_test(shares))


def change(differences: Floats) -> str:
    """A mean difference in AP, with * if it is significant."""
    return f"{differences.mean():+.4f}" + "*" * bool(randomisation_test(differences) < LEVEL)


def changes(differences: Sequence[Floats]) -> list[str]:
    """A cell for each collection, then their mean and its p-value."""
    mean, p = pooled(differences)
    return [*map(change, differences), f"{mean:+.4f}", show_p(p)]


def show_p(p: float) -> str:
    return f"{p:.3f}" if p >= 0.001 else "<0.001"


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print(f"\n{title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
