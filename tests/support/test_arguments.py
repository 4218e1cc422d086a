from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import pandas
import pytest
from numpy.typing import ArrayLike

from irgeo_core import IrgeoError
from irgeo_core.support.arguments import checked

if TYPE_CHECKING:
    import pandas as pd

    from irgeo_core.support.arrays import Progress


@checked
def example(
    count: int = 1,
    *,
    share: float = 0.5,
    points: ArrayLike | None = None,
    names: str | Sequence[str] = (),
    table: pd.DataFrame | None = None,
    keys: Mapping[str, int] | None = None,
    metric: Literal["fisher", "euclidean"] = "fisher",
    path: Path | None = None,
    progress: Progress | None = None,
    **others: Any,
):
    return count


@pytest.mark.parametrize(
    "given",
    [
        {"count": np.int32(3), "share": 1, "points": [[1, 0]], "names": "a", "path": "file", "free": object()},
        {"share": np.float32(1), "points": pandas.Series([1]), "names": pandas.Index(["a"]), "progress": print},
        {"table": pandas.DataFrame(), "keys": {}, "names": iter("ab"), "points": range(3)},
    ],
)
def test_the_usual_stand_ins_pass(given):
    assert example(**given) == given.get("count", 1)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"count": 1.5}, "example: count must be a whole number; got 1.5."),
        ({"share": "1"}, "share must be a number; got '1'."),
        ({"points": "abc"}, "points must be an array of numbers or None; got 'abc'."),
        ({"names": ["a", 1]}, "names must be a string or a list (each a string); got a list of str and int."),
        ({"table": {}}, "table must be a DataFrame or None; got a value of type dict."),
        ({"keys": []}, "keys must be a dictionary or None"),
        ({"metric": None}, "metric must be a string; got None."),
        ({"path": 3}, "path must be a path or None"),
        ({"progress": True}, "progress must be a function or None"),
    ],
)
def test_a_wrong_type_is_named_with_what_was_expected(given, message):
    with pytest.raises(IrgeoError) as raised:
        example(**given)
    assert message in str(raised.value)


def test_positional_arguments_are_checked_too():
    with pytest.raises(IrgeoError, match="count"):
        example("3")
