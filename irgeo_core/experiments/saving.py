"""What saved results share: their folder, and their rows as JSON."""

import json
import os
from pathlib import Path
from typing import Any

import pandas as pd

from irgeo_core.support.errors import IrgeoError


def json_rows(table: pd.DataFrame) -> Any:
    """Plain values, with None for what is missing."""
    return json.loads(table.to_json(orient="records", double_precision=15))


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise IrgeoError(f"{folder}: {error.strerror}. Give a folder that can be written.") from error
    if not os.access(folder, os.W_OK):
        raise IrgeoError(f"{folder}: Permission denied. Give a folder that can be written.")
