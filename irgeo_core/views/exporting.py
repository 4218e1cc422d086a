"""One query in one file: its explorer, its terrain and its rankings before and after feedback."""

from collections.abc import Mapping
from typing import Any

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.ranking.registry import METHODS
from irgeo_core.ranking.spec import Spec
from irgeo_core.views import files
from irgeo_core.views.exploring import explorer
from irgeo_core.views.inspecting import inspector
from irgeo_core.views.mapping import geodesic


def query_page(
    collection: Collection, query: Query, spec: str | Spec = "feedback", states: Mapping[str, Any] | None = None
) -> str:
    """The HTML. `states` may say how the `explorer` and the `geodesic` open."""
    states = states or {}
    first = explorer(collection, query, spec, **states.get("explorer", {}))
    without_feedback = METHODS["ql"].spec(dict(first.spec.given), strict=False)
    views = {
        "": first,
        "Every point around the means, as feedback": geodesic(collection, query, spec, **states.get("geodesic", {})),
        "The ranking without feedback, and with it": inspector(collection, query, without_feedback, first.spec),
    }
    if any(first.state[name] for name in ("out", "weights", "alike", "alpha")):
        views = {heading and f"{heading} (without the changes made above)": view for heading, view in views.items()}
    return files.page(first.title, [view.section(view.state, heading) for heading, view in views.items()], first.credit)
