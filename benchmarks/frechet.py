"""The Fréchet mean of 20 Reuters documents, beside geomstats.

Both get the lumped points: geomstats builds a matrix of words × words, which the whole vocabulary makes too large.
Its time varies severalfold from call to call, so each side takes the best of equally many.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

import irgeo_core as irgeo
from benchmarks.rows import Row, best_time, show
from irgeo_core.geometry import fisher_distance, frechet_mean

ACCURACY, CALLS, BATCH = 1e-7, 200, 1000


def rows() -> Iterator[Row]:
    vars(np).setdefault("trapz", np.trapezoid)  # geomstats 2.8 imports it by its old name
    from geomstats.geometry.hypersphere import Hypersphere
    from geomstats.learning.frechet_mean import FrechetMean

    collection = irgeo.load("reuters21578")
    points = irgeo.feedback_geometry(collection, "crude oil prices", "feedback:docs=20").points

    estimator = FrechetMean(Hypersphere(points.shape[1] - 1))

    def peer(epsilon: float) -> np.ndarray:
        return estimator.set(epsilon=epsilon, max_iter=100).fit(np.sqrt(points)).estimate_ ** 2

    # Each gets the loosest tolerance at which it is accurate enough.
    exact, tolerances = frechet_mean(points), 10.0 ** -np.arange(4, 24)
    epsilon = next(each for each in tolerances if fisher_distance(peer(each), exact) < ACCURACY)
    tolerance = next(t for t in tolerances if fisher_distance(frechet_mean(points, tolerance=t), exact) < ACCURACY)
    own = partial(frechet_mean, points, tolerance=tolerance)
    turns = [(best_time(lambda: peer(epsilon), CALLS // 10), best_time(own, CALLS // 10)) for _ in range(10)]
    peer_time, own_time = np.min(turns, axis=0)
    weights = np.random.default_rng(0).dirichlet(np.ones(len(points)), BATCH)
    batched = best_time(partial(own, weights)) / BATCH
    note = f"{points.shape[1]} coordinates after lumping; {batched * 1000:.3f} ms each for {BATCH} weightings at once"
    yield Row("Fréchet mean of 20 Reuters documents, to 1e-7", "geomstats", peer_time, own_time, note)


if __name__ == "__main__":
    show(rows())
