"""A triangle on which documents are moved, added and weighted, or one query is moved. Python draws all else."""

import numpy as np
import streamlit as st

from irgeo_core.figures.playground import names
from irgeo_core.figures.scene import Scene
from irgeo_core.geometry.simplex import normalise
from irgeo_core.geometry.triangle import to_triangle
from irgeo_core.support.arrays import Floats
from irgeo_ui.components import component
from irgeo_ui.state import url

OPENING = "0.8_0.15_0.05_1~0.25_0.72_0.03_1~0.06_0.04_0.9_1"
LIMITS = {"documents": 12, "probability": 0.005, "lightest": 0.1, "heaviest": 10}
_QUERY_OPENING = "0.6_0.3_0.1_1"


def _parse(written: str) -> tuple[Floats, Floats]:
    """`p_p_p_weight~…` as points and weights."""
    rows = np.array([row.split("_") for row in written.split("~")], dtype=np.float64)
    if rows.shape[1] != 4 or len(rows) > LIMITS["documents"] or not ((rows > 1e-4) & (rows <= 1000)).all():
        raise ValueError(written)
    return normalise(rows[:, :3]), rows[:, 3].clip(LIMITS["lightest"], LIMITS["heaviest"])


def _current(name: str, opening: str) -> tuple[Floats, Floats]:
    """A drag in progress shows at once, and enters the URL at its end."""
    draft = st.session_state.pop(f"{name}_draft", None)
    return _parse(draft) if draft else url.read(name, _parse(opening), _parse)


def documents() -> tuple[Floats, Floats]:
    """The points (k, 3) and their weights."""
    return _current("points", OPENING)


def query() -> Floats:
    return _current("query_point", _QUERY_OPENING)[0][0]


def editor(scene: Scene, points: Floats, weights: Floats) -> None:
    """`scene`'s first marks, the documents, give way to the movable ones."""
    _mount("points", scene, points, weights, names(int(LIMITS["documents"])))


def query_editor(scene: Scene, point: Floats) -> None:
    """Like `editor`, for one point that can only be moved."""
    _mount("query_point", scene, point[None], np.full(1, 0.5), ["Q"])


def _mount(name: str, scene: Scene, points: Floats, weights: Floats, labels: list[str]) -> None:
    """`name` is the URL's parameter. One label alone makes the point a query."""
    key = f"triangle-{name}"

    def event(kind: str) -> str | None:
        return st.session_state.get(key, {}).get(kind)

    def flat(rows: Floats) -> list[list[float]]:
        return to_triangle(rows).round(4).tolist()

    data = {
        "words": list(scene.words),
        "limits": LIMITS,
        "names": labels,
        "documents": [{"p": p, "weight": w} for p, w in zip(points.tolist(), weights.tolist(), strict=True)],
        "curves": [
            {
                "lines": [flat(line) for line in each.lines],
                "colour": each.colour,
                "width": each.width,
                "dash": each.dash,
            }
            for each in (*scene.frame(), *scene.curves)
        ],
        "marks": [{"name": each.name, "at": flat(each.points)[0], **vars(each.look)} for each in scene.marks[1:]],
    }
    component("triangle")(
        key=key,
        data=data,
        on_draft_change=lambda: st.session_state.update({f"{name}_draft": event("draft")}),
        on_final_change=lambda: url.write(**{name: event("final")}) if event("final") else None,
    )
