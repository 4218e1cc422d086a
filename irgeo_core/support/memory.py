"""Refusing work that would not fit in memory."""

from contextlib import suppress
from pathlib import Path

from irgeo_core.support.errors import IrgeoError

_UNASKED = 2**26  # bytes that any machine has
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def free_memory() -> int:
    """The bytes that this process can still take, within any container's limit."""
    import psutil

    free = psutil.virtual_memory().available
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            free = min(free, int(Path(path).read_text()) - psutil.Process().memory_info().rss)
    return max(int(free), 0)


def require_memory(needed: float, work: str, cure: str) -> None:
    """`needed` is an estimate, in bytes, of what `work` will take beyond what is in use."""
    if needed > _UNASKED and needed > (free := free_memory()):
        raise IrgeoError(f"{work} would take about {needed / 1e9:,.2f} GB, and {free / 1e9:,.2f} GB are free. {cure}")
