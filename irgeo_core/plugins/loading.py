"""Run a file of plugins. Only `--plugin` and the user's own Python call this: never a link, a plan or a report."""

from __future__ import annotations

import hashlib
import os
import sys
import threading
import traceback
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType

from irgeo_core.embeddings import models
from irgeo_core.plugins.registering import install, remove
from irgeo_core.ranking.plugin import PLUGINS, Plugin
from irgeo_core.support.arguments import checked
from irgeo_core.support.errors import IrgeoError


@dataclass(frozen=True)
class _Loaded:
    source: bytes
    plugins: list[Plugin]


_LOADED: dict[Path, _Loaded] = {}
_LOADING = threading.RLock()  # the app's visitors each have a thread


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise IrgeoError(f"{path}: {error.strerror}. Give a plugin's Python file.") from error


def _execute(path: Path, source: bytes) -> None:
    """Like a script, it can import the files beside it. An import could run stale bytecode, so this is not one."""
    module = ModuleType(f"irgeo_plugin_{hashlib.sha256(os.fsencode(path)).hexdigest()[:12]}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    if str(path.parent) not in sys.path:
        sys.path.append(str(path.parent))
    try:
        exec(compile(source, str(path), "exec"), vars(module))
    except (Exception, SystemExit) as error:
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(path)]
        place = f"{path}, line {lines[-1]}" if lines else str(path)
        cause = str(error) if isinstance(error, IrgeoError) else f"{type(error).__name__}: {error}"
        raise IrgeoError(f"{place}: {cause}") from error


def _refuse_taken(path: Path, replaced: list[Plugin]) -> None:
    for other, loaded in _LOADED.items():
        if other != path and (taken := [plugin for plugin in replaced if plugin in loaded.plugins]):
            raise IrgeoError(f"{path}: the name {taken[0].name} is taken by a {taken[0].kind} of {other}. Rename one.")


def _load(path: Path, source: bytes) -> list[Plugin]:
    """A file that fails leaves the registry as it was."""
    before, models_before = list(PLUGINS.values()), models.edition()
    try:
        _execute(path, source)
        _refuse_taken(path, [plugin for plugin in before if plugin not in PLUGINS.values()])
        added = [plugin for plugin in PLUGINS.values() if plugin not in before]
        if not added and models.edition() == models_before:
            calls = "register_mean, register_divergence, register_ranker or embeddings.register_encoder"
            raise IrgeoError(f"{path} registers nothing. Call {calls}.")
    except IrgeoError:
        for plugin in before:
            install(plugin)
        for plugin in [plugin for plugin in PLUGINS.values() if plugin not in before]:
            remove(plugin)
        raise
    for plugin in _LOADED[path].plugins if path in _LOADED else ():
        if plugin in PLUGINS.values():  # the file no longer registers this one
            remove(plugin)
    _LOADED[path] = _Loaded(source, added)
    return added


@checked
def load_plugin(file: str | Path) -> list[str]:
    """Run a Python file that registers means, divergences or rankers, as ``--plugin FILE`` does.

    Parameters
    ----------
    file : str or Path
        The file. It runs with all your rights, so load only what you trust. Loading it again replaces its methods.

    Returns
    -------
    list of str
        The names that it registered.
    """
    path = Path(file).expanduser().resolve()
    with _LOADING:
        return [plugin.name for plugin in _load(path, _read(path))]


def keep_loaded(path: Path) -> None:
    """Load a file unless it is loaded as it now stands."""
    with _LOADING:
        source = _read(path)
        if path not in _LOADED or _LOADED[path].source != source:
            _load(path, source)
