"""A triangle on which one query is moved. Python draws all else."""

import numpy as np
import streamlit as st

from irgeo_core.figures.scene import Scene
from irgeo_core.geometry.simplex import normalise
from irgeo_core.geometry.triangle import to_triangle
from irgeo_core.support.arrays import Floats
from irgeo_ui.components import component
from irgeo_ui.state import url

_NAME, _KEY = "query_point", "triangle-query_point"
_OPENING = "0.6_0.3_0.1_1"
_LEAST = 0.005  # probability of a word


def _parse(written: str) -> Floats:
    """`p_p_p_1`, as the playground writes a document and its weight."""
    row = np.array(written.split("~")[0].split("_"), dtype=np.float64)
    if len(row) != 4 or not ((row > 1e-4) & (row <= 1000)).all():
        raise ValueError(written)
    return normalise(row[:3])


def query() -> Floats:
    """A drag in progress shows at once, and enters the URL at its end."""
    draft = st.session_state.pop(f"{_NAME}_draft", None)
    return _parse(draft) if draft else url.read(_NAME, _parse(_OPENING), _parse)


def query_editor(scene: Scene, point: Floats) -> None:
    """`scene`'s first mark, the query, gives way to the movable one."""

    def event(kind: str) -> str | None:
        return st.session_state.get(_KEY, {}).get(kind)

    def flat(rows: Floats) -> list[list[float]]:
        return to_triangle(rows).round(4).tolist()

    data = {
        "words": list(scene.words),
        "least": _LEAST,
        "point": point.tolist(),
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
        key=_KEY,
        data=data,
        on_draft_change=lambda: st.session_state.update({f"{_NAME}_draft": event("draft")}),
        on_final_change=lambda: url.write(**{_NAME: event("final")}) if event("final") else None,
    )
