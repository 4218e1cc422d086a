"""The errors that irgeo raises on purpose."""

from collections.abc import Iterable
from itertools import islice


class IrgeoError(ValueError):
    """Bad input. The message names the cause and the cure, and is fit to show to a user."""


class ConvergenceError(IrgeoError):
    """An iteration ran out of steps before it reached its tolerance."""


def sample(items: Iterable[object], limit: int = 5) -> str:
    """The first few items, for a message: `1, 2, 3, …`."""
    shown = [str(item) for item in islice(items, limit + 1)]
    if len(shown) > limit:
        shown[limit] = "…"
    return ", ".join(shown)


def reason(error: OSError) -> str:
    """Why a file could not be read or written, for a message. Not every OSError has the system's own words."""
    return error.strerror or str(error) or type(error).__name__


def counted(number: int, singular: str, plural: str = "") -> str:
    """`1 query` or `1,200 queries`, for a message."""
    return f"{number:,} {singular if number == 1 else plural or singular + 's'}"
