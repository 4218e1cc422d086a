"""The seminar's lessons, by their names in the URL. Each is a module of steps; see `slide.py`."""

from irgeo_ui.lessons import dependence, divergences, geodesic, kernels, means, metric, points, topics

LESSONS = {
    "points": points.LESSON,
    "metric": metric.LESSON,
    "means": means.LESSON,
    "geodesic": geodesic.LESSON,
    "divergences": divergences.LESSON,
    "topics": topics.LESSON,
    "kernels": kernels.LESSON,
    "dependence": dependence.LESSON,
}
