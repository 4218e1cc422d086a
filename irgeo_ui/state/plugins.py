"""The plugins of the person who started the app. Nothing that a visitor sends can name a file here."""

import json
import os
from pathlib import Path

from irgeo_core.embeddings import models
from irgeo_core.plugins import loading
from irgeo_core.ranking.plugin import PLUGINS
from irgeo_core.support.errors import IrgeoError
from irgeo_core.support.resources import PLUGINS_VARIABLE


def files() -> list[Path]:
    return [Path(file) for file in json.loads(os.environ.get(PLUGINS_VARIABLE, "[]"))]


def keep_loaded() -> None:
    """Each page load looks at the files, so that an edit shows without a restart."""
    models.OFFER.is_closed = True  # a visitor chooses only among the encoders that these files offer
    for file in files():
        try:
            loading.keep_loaded(file)
        except IrgeoError as error:  # visitors read this, and need not learn the server's folders
            raise IrgeoError(str(error).replace(str(file), file.name)) from error


def edition() -> tuple[int, ...]:
    """It changes whenever a plugin is registered anew, and results from another edition must not be shown."""
    return (*(plugin.serial for plugin in list(PLUGINS.values())), *models.edition())


def load_calls() -> str:
    """For a snippet. It names no folder of the server's."""
    return "".join(f"irgeo.plugins.load_plugin({file.name!r})\n" for file in files())
