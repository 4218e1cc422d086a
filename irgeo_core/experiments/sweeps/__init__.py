"""Collections × rankers × grids × seeds, from a TOML file, on local cores or a Dask cluster."""

from irgeo_core.experiments.sweeps.driver import sweep

__all__ = ["sweep"]
