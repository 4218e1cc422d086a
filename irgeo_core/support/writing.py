"""Writing a file whole or not at all."""

import os
from pathlib import Path

from irgeo_core.support.errors import IrgeoError, reason


def write_whole(path: Path, text: str, cure: str = "Make room, or give another folder.") -> None:
    try:
        if path.exists() and not path.is_file():  # a device or a pipe cannot be replaced
            path.write_text(text, encoding="utf-8")
            return
        target = path.resolve()
        draft = target.with_name(f".{target.name}.{os.getpid()}")
        try:
            draft.write_text(text, encoding="utf-8", newline="\n")
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise IrgeoError(f"{path}: {reason(error)}. {cure}") from error
