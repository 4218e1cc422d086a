"""A triangle on which documents are moved, added and weighted. Python draws all else."""

import numpy as np
import streamlit as st

from irgeo_core.arrays import Floats
from irgeo_core.figures.playground import names
from irgeo_core.figures.scene import Scene
from irgeo_core.geometry.simplex import normalise
from irgeo_core.geometry.triangle import to_triangle
from irgeo_ui import url
from irgeo_ui.components import component

OPENING = "0.8_0.15_0.05_1~0.25_0.72_0.03_1~0.06_0.04_0.9_1"
LIMITS = {"documents": 12, "probability": 0.005, "lightest": 0.1, "heaviest": 10}
_KEY = "triangle"


def _parse(written: str) -> tuple[Floats, Floats]:
    """`p_p_p_weight~…` as points and weights."""
    rows = np.array([row.split("_") for row in written.split("~")], dtype=np.float64)
    if rows.shape[1] != 4 or len(rows) > LIMITS["documents"] or not ((rows > 1e-4) & (rows <= 1000)).all():
        raise ValueError(written)
    return normalise(rows[:, :3]), rows[:, 3].clip(LIMITS["lightest"], LIMITS["heaviest"])


def _event(name: str) -> str | None:
    return st.session_state.get(_KEY, {}).get(name)


def documents() -> tuple[Floats, Floats]:
    """The points (k, 3) and their weights. A drag in progress shows at once, and enters the URL at its end."""
    draft = st.session_state.pop("triangle_draft", None)
    return _parse(draft) if draft else url.read("points", _parse(OPENING), _parse)


def editor(scene: Scene, points: Floats, weights: Floats) -> None:
    """`scene`'s first marks, the documents, give way to the movable ones."""

    def flat(rows: Floats) -> list[list[float]]:
        return to_triangle(rows).round(4).tolist()

    data = {
        "words": list(scene.words),
        "limits": LIMITS,
        "names": names(int(LIMITS["documents"])),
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
    component(_KEY)(
        key=_KEY,
        data=data,
        on_draft_change=lambda: st.session_state.update(triangle_draft=_event("draft")),
        on_final_change=lambda: url.write(points=_event("final")) if _event("final") else None,
    )
