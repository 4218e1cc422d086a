"""Results go to standard output or a file; progress and warnings go to standard error."""

import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from irgeo_core.support.notes import IrgeoWarning
from irgeo_core.support.writing import write_whole

if TYPE_CHECKING:
    from irgeo_core.support.arrays import Progress


def warn(notes: Iterable[str]) -> None:
    for note in notes:
        print(f"warning: {note}", file=sys.stderr)


@contextmanager
def plain_warnings() -> Iterator[None]:
    """Show each of irgeo's own warnings once, as a line without Python's file and line number."""
    shown: set[str] = set()
    with warnings.catch_warnings():
        usual = warnings.showwarning

        def show(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
            if not issubclass(category, IrgeoWarning):
                usual(message, category, *place, **more)
            elif str(message) not in shown:
                shown.add(str(message))
                warn([str(message)])

        warnings.showwarning = show
        yield


@contextmanager
def progress_bar(label: str) -> Iterator["Progress | None"]:
    """A bar that shows on a terminal only."""
    if not sys.stderr.isatty():
        yield None
        return
    import rich.console
    import rich.progress

    with rich.progress.Progress(console=rich.console.Console(stderr=True), transient=True) as bar:
        task = bar.add_task(label, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def emit(text: str, output: Path | None) -> None:
    """Print `text`, or replace the file `output` with it, whole or not at all."""
    if output is None:
        sys.stdout.write(text)
        return
    write_whole(output, text, "Give --output a file that can be written.")
