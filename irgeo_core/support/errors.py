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
    return ", ".join(shown[:limit] + ["…"] * (len(shown) > limit))


def counted(number: int, singular: str, plural: str = "") -> str:
    """`1 query` or `1,200 queries`, for a message."""
    return f"{number:,} {singular if number == 1 else plural or singular + 's'}"
