import sys

import pytest

from irgeo_core.plugins import loading
from irgeo_core.plugins.registering import remove
from irgeo_core.ranking.plugin import PLUGINS

FILE = """
import numpy as np
import irgeo_core as irgeo

POWER = {power}

def rooted(points, weights):
    return (weights @ points**POWER) ** (1 / POWER)

def overlap(collection, query, cap=1):
    return collection.index.counts[:, query.terms].minimum(cap).sum(axis=1)

print("loaded")
irgeo.register_mean("rooted", rooted, label="Rooted mean")
irgeo.register_divergence("surprise", lambda q, p: -np.log(p) @ q)
irgeo.register_ranker("overlap", overlap)
"""


@pytest.fixture(autouse=True)
def _no_plugin_outlives_its_test(monkeypatch):
    monkeypatch.setattr(loading, "_LOADED", {})
    monkeypatch.setattr(sys, "path", list(sys.path))
    yield
    for plugin in list(PLUGINS.values()):
        remove(plugin)


@pytest.fixture
def write_plugin(tmp_path):
    """Writes a file with a mean that equals the power mean, a divergence that ranks as KL, and a ranker."""

    def write(power=0.5):
        (tmp_path / "mine.py").write_text(FILE.format(power=power))
        return tmp_path / "mine.py"

    return write
