"""Import the slow modules before the first visitor comes, or while that visitor's browser is reading Plotly."""

import gc
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib import import_module
from threading import Lock, Timer

_DELAY = 1.0  # seconds. Importing holds Python's lock, and would slow the first files that a browser waits for.
_importing = Lock()  # two threads that import one package can each see it half made


def import_core() -> None:
    with _importing:
        for name in ("irgeo_ui.state.library", "irgeo_ui.state.work", "irgeo_core.figures"):
            import_module(name)


@asynccontextmanager
async def lifespan(_app: object) -> AsyncIterator[None]:
    # What is loaded by now lives as long as the server, so the garbage collector can stop searching it.
    gc.freeze()
    timer = Timer(_DELAY, import_core)
    timer.daemon = True
    timer.start()
    yield
    timer.cancel()
