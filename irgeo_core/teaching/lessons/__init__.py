"""The lessons, by their names in a link. Each is a module of steps, with a script of that name in views/js/lessons."""

from irgeo_core.teaching.lessons import (
    dependence,
    divergences,
    fusion,
    geodesic,
    kernels,
    means,
    metric,
    points,
    topics,
)

LESSONS = {
    "points": points.LESSON,
    "metric": metric.LESSON,
    "means": means.LESSON,
    "geodesic": geodesic.LESSON,
    "divergences": divergences.LESSON,
    "topics": topics.LESSON,
    "kernels": kernels.LESSON,
    "dependence": dependence.LESSON,
    "fusion": fusion.LESSON,
}
TITLES = {name: f"{number}. {lesson.title}" for number, (name, lesson) in enumerate(LESSONS.items(), 1)}

Place = tuple[str, int]
"""A lesson's name, and a step's number from 1."""
PLACES: list[Place] = [(name, step + 1) for name, lesson in LESSONS.items() for step in range(len(lesson.steps))]
