"""Your own means, divergences and rankers: registering them, loading them from a file, and checking them."""

from irgeo_core.plugins.loading import load_plugin
from irgeo_core.plugins.registering import register_divergence, register_mean, register_ranker, unregister

__all__ = ["load_plugin", "register_divergence", "register_mean", "register_ranker", "unregister"]
