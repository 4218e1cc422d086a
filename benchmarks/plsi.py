"""An EM step of PLSI on Reuters beside scikit-learn's KL-NMF, and a fit's peak memory beside enstop's.

python -m benchmarks.plsi

enstop is measured if it is installed: `pip install --no-deps enstop` is enough. Memory is read from Linux's /proc.
"""

import statistics
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from scipy import sparse
from threadpoolctl import threadpool_limits

import irgeo_core as irgeo
from benchmarks.rows import Row, show
from irgeo_core.support.errors import counted

_ROUNDS, _OWN_STEPS, _PEER_STEPS = 3, 20, 3
_LOAD = "import sys, numpy, scipy.sparse\ncounts, topics = scipy.sparse.load_npz(sys.argv[1]), int(sys.argv[2])\n"
_OWN_FIT = "from irgeo_core.topics.plsi import fit_plsi\nfit_plsi(counts, topics)\n"
_ENSTOP_FIT = """from importlib.util import find_spec, module_from_spec
sys.modules["enstop"] = module_from_spec(find_spec("enstop"))  # its __init__ would add dask, umap and CUDA
from enstop.plsa import plsa_fit
counts.indices, counts.indptr = scipy.sparse.safely_cast_index_arrays(counts, "int32")
plsa_fit(counts, topics, numpy.ones(counts.shape[0], "float32"), n_iter=3, random_state=0)
"""
# Not ru_maxrss, which a child inherits from its parent.
_PEAK = "print(open('/proc/self/status').read().partition('VmHWM:')[2].split()[0])"


def _seconds(work: Callable[..., object], *arguments: object) -> float:
    start = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - start


def step_seconds(counts: sparse.csr_array, topics: int, threads: int) -> tuple[float, float]:
    """(scikit-learn's, irgeo's): medians of rounds taken in turn. Setting up counts for neither.

    Both work in float32, and may use as many threads. scikit-learn's sparse steps gain little from a second.
    """
    from sklearn.decomposition import NMF
    from sklearn.exceptions import ConvergenceWarning

    from irgeo_core.topics.em import TemperedEM

    em, matrix = TemperedEM(counts, topics, np.random.default_rng(0), threads), counts.astype(np.float32)

    def own(steps: int) -> None:
        for _ in range(steps):
            em.step(0.75)

    def peer(steps: int) -> None:
        model = NMF(topics, init="random", solver="mu", beta_loss=1, tol=0, max_iter=steps, random_state=0)
        with warnings.catch_warnings(action="ignore", category=ConvergenceWarning), threadpool_limits(threads):
            assert model.fit(matrix).components_.dtype == np.float32

    own(_OWN_STEPS)
    peer(1)
    rounds = [
        ((_seconds(peer, 1 + _PEER_STEPS) - _seconds(peer, 1)) / _PEER_STEPS, _seconds(own, _OWN_STEPS) / _OWN_STEPS)
        for _ in range(_ROUNDS)
    ]
    return statistics.median(each[0] for each in rounds), statistics.median(each[1] for each in rounds)


def peak_megabytes(fit: str, counts: Path, topics: int) -> float:
    """Of a whole new process that reads the counts and runs `fit`."""
    command = [sys.executable, "-c", _LOAD + fit + _PEAK, str(counts), str(topics)]
    return int(subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout) * 1024 / 1e6


def memory_note(counts: Path, topics: int) -> str:
    if not Path("/proc/self/status").exists():
        return "peak memory is measured on Linux only"
    own = peak_megabytes(_OWN_FIT, counts, topics)
    if not find_spec("enstop"):
        return f"a whole fit peaks at {own:.0f} MB; enstop is not installed"
    peer = peak_megabytes(_ENSTOP_FIT, counts, topics)
    return f"a whole fit peaks at {own:.0f} MB, {own / peer:.2f} of enstop's {peer:.0f} MB"


def rows() -> Iterator[Row]:
    counts = irgeo.load("reuters21578").index.counts
    with tempfile.TemporaryDirectory() as folder:
        sparse.save_npz(path := Path(folder, "counts.npz"), counts, compressed=False)
        for topics in (32, 128):
            for threads in (1, 2):
                work = f"PLSI EM step, Reuters, {topics} topics, {counted(threads, 'thread')}"
                note = memory_note(path, topics) if threads == 2 else ""
                yield Row(work, "scikit-learn KL-NMF", *step_seconds(counts, topics, threads), note)


if __name__ == "__main__":
    show(rows())
