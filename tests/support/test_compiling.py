import sys
from importlib import import_module

import numba
import pytest

LOOPS = """
from irgeo_core.support.compiling import compiled

@compiled("int64(int64)")
def eager(number):
    return 2 * number

@compiled()
def lazy(number):
    return 3 * number
"""


@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"])
@pytest.mark.parametrize("harm", [lambda data: b"", lambda data: data[: len(data) // 2]], ids=["emptied", "cut"])
def test_a_damaged_cache_is_rebuilt(tmp_path, monkeypatch, pattern, harm):
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "loops.py").write_text(LOOPS)

    def hits():
        """Import the loops afresh, run them, and count those of `eager` that came from the cache."""
        monkeypatch.delitem(sys.modules, "loops", raising=False)
        loops = import_module("loops")
        assert (loops.eager(5), loops.lazy(5)) == (10, 15)
        return loops.eager.stats.cache_hits.total()

    assert hits() == 0
    damaged = {path: harm(path.read_bytes()) for path in tmp_path.rglob(pattern)}
    assert len(damaged) == 2
    for path, data in damaged.items():
        path.write_bytes(data)
    assert (hits(), hits()) == (0, 1)
    assert all(path.read_bytes() != data for path, data in damaged.items())
