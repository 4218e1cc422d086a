"""Import the slow modules while the first visitor's browser is still loading the page."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib import import_module
from threading import Lock, Thread

_importing = Lock()  # two threads that import one package can each see it half made


def import_core() -> None:
    with _importing:
        for name in ("irgeo_ui.library", "irgeo_core.figures"):
            import_module(name)


@asynccontextmanager
async def lifespan(_app: object) -> AsyncIterator[None]:
    Thread(target=import_core, daemon=True).start()
    yield
