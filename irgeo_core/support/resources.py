"""Where the app, its pages and its data are: in the checkout, or bundled in the installed package."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
_ROOT = _PACKAGE / "_bundle" if (_PACKAGE / "_bundle").is_dir() else _PACKAGE.parent

APP = _ROOT / "app.py"
PAGES = _ROOT / "pages"
DATA = _ROOT / "data"

LAUNCH_VARIABLE = "IRGEO_APP_COLLECTION"
"""The environment variable in which `irgeo app` hands the server `load`'s arguments, as JSON."""
PLUGINS_VARIABLE = "IRGEO_APP_PLUGINS"
"""The one in which it hands over the files of `--plugin`, as a JSON list. The app loads code from nowhere else."""
