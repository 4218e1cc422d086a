"""Notes on work that went on in spite of something, given as warnings."""

import warnings
from collections.abc import Iterable


class IrgeoWarning(UserWarning):
    """Something was left out, or may make a result poor. The message is fit to show to a user."""


def warn(notes: Iterable[str]) -> None:
    for note in notes:
        warnings.warn(note, IrgeoWarning, stacklevel=2)
