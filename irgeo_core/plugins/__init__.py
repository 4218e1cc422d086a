"""Your own means, divergences and rankers: registering them, loading them from a file, and checking them."""

from irgeo_core.plugins.checks import check
from irgeo_core.plugins.loading import load_plugin
from irgeo_core.plugins.registering import unregister

__all__ = ["check", "load_plugin", "unregister"]
