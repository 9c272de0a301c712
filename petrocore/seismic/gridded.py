"""Horizons on a survey's grid."""

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.seismic.surfaces import TraceGrid


def horizon_grids(horizons: pd.DataFrame | None, grid: TraceGrid) -> dict[str, Floats]:
    """A survey's horizons by name, as grids of two-way time in ms, with NaN where they were not picked.

    `horizons` has TRACE and a column of times for each horizon, shallowest first. One with no pick is left out.
    """
    if horizons is None:
        return {}
    on_grid = horizons.set_index("TRACE").reindex(grid.traces.ravel())
    grids = {name: on_grid[name].to_numpy(np.float64).reshape(grid.traces.shape) for name in on_grid.columns}
    return {name: times for name, times in grids.items() if np.isfinite(times).any()}
