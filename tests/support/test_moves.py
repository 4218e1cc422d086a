import pkgutil
from importlib import import_module

import pytest

from irgeo_core.support.moves import MOVES


@pytest.mark.parametrize(("old", "new"), MOVES.items())
def test_an_old_path_gives_the_very_module_at_the_new_one(old, new):
    moved = import_module(f"irgeo_core.{new}")
    assert import_module(f"irgeo_core.{old}") is moved
    assert moved.__name__ == moved.__spec__.name == f"irgeo_core.{new}"
    for inner in pkgutil.iter_modules(getattr(moved, "__path__", [])):
        assert import_module(f"irgeo_core.{old}.{inner.name}") is import_module(f"irgeo_core.{new}.{inner.name}")


@pytest.mark.parametrize("old", MOVES)
def test_no_row_hides_a_module_that_exists(old):
    package, _, name = f"irgeo_core.{old}".rpartition(".")
    assert name not in {each.name for each in pkgutil.iter_modules(import_module(package).__path__)}
