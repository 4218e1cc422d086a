import subprocess
import sys

import pytest

from irgeo_core.ranking.digests import code_digest
from tests.helpers import ROOT

SOURCE = """
import functools
import numpy as np

SCALE, TABLE, WORDS = 2, np.arange(3000), {"a", "b", "c"}

class Tool:
    __slots__ = ("size",)
    def __init__(self, size): self.size = size
    def use(self): return 5

TOOL = Tool(11)

@functools.cache
def helper(x): return x + 1 if x else helper(1)

def make(shift):
    def f(points, weights, power=3):
        return np.log(points) * SCALE + helper(shift) + TABLE[power] + len(WORDS) + TOOL.use()
    return f

f = make(7)
"""


def digest_of(source):
    names = {"__name__": "cell"}
    exec(source, names)
    return code_digest(names["f"])


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("np.log", "np.exp"),
        ("= 2,", "= 2.0,"),
        ("arange(3000)", "arange(3000) % 2999"),
        ('"c"', '"d"'),
        ("return 5", "return 6"),
        ("Tool(11)", "Tool(12)"),
        ("x + 1", "x - 1"),
        ("power=3", "power=4"),
        ("make(7)", "make(8)"),
    ],
)
def test_a_change_in_anything_that_it_reaches_changes_the_digest(old, new):
    assert digest_of(SOURCE.replace(old, new)) != digest_of(SOURCE)


def test_comments_strangers_and_the_process_do_not():
    assert digest_of(f"# A comment\nOTHER = 1\n{SOURCE}") == digest_of(SOURCE)
    script = "from tests.plugins.test_digests import *; print(digest_of(SOURCE))"
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).strip() == digest_of(SOURCE)
