"""Pictures that can be touched. Each shows itself in a notebook and in the app, and saves itself as one HTML file."""

from irgeo_core.views.exploring import explorer
from irgeo_core.views.fusing import fusion
from irgeo_core.views.inspecting import inspector
from irgeo_core.views.mapping import geodesic, terrains
from irgeo_core.views.playing import playground
from irgeo_core.views.view import View

__all__ = ["View", "explorer", "fusion", "geodesic", "inspector", "playground", "terrains"]
