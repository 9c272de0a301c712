"""A seismic volume and its horizons on the survey's grid, as ties, inversion and maps read them."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from petrocore.common.arrays import Floats
from petrocore.seismic.surfaces import Tile, TraceGrid

Block = NDArray[np.float32]
"""Samples by (row, column, time), or by (trace, time). A line has one row."""

TILE_VALUES = 6_000_000
"""Samples in a tile's core. A worker holds about ten such arrays at once."""
FEWEST_TILE_TRACES = 256
"""A smaller core would be mostly halo."""
_SAME_TIME_MS = 1e-6


class Traces(Protocol):
    """Traces on one time axis, in ms, that are read on demand. An open SEG-Y file is one."""

    @property
    def times_ms(self) -> Floats: ...
    @property
    def start_ms(self) -> float: ...
    @property
    def interval_ms(self) -> float: ...
    @property
    def sample_count(self) -> int: ...

    def read(self, traces: NDArray[np.int64], first: int = 0, last: int | None = None, /) -> Block:
        """These traces, by their place in the volume, from sample `first` up to but not including `last`."""


@dataclass(frozen=True)
class GriddedVolume:
    """Traces, and the row and column at which each lies."""

    source: Traces
    grid: TraceGrid

    @property
    def shape(self) -> tuple[int, int]:
        """Rows and columns."""
        rows, columns = self.grid.live.shape
        return rows, columns

    @property
    def all_samples(self) -> slice:
        return slice(0, self.source.sample_count)

    def samples_between(self, top_ms: float, base_ms: float) -> slice:
        """Both ends included."""
        first = np.searchsorted(self.source.times_ms, top_ms - _SAME_TIME_MS)
        last = np.searchsorted(self.source.times_ms, base_ms + _SAME_TIME_MS)
        return slice(int(first), int(last))

    def widened(self, samples: slice, margin: int) -> slice:
        """With this many samples more at each end, as far as the traces go."""
        return slice(max(samples.start - margin, 0), min(samples.stop + margin, self.source.sample_count))

    def tiles(self, samples: slice, halo: int) -> list[Tile]:
        """Tiles that fit in memory over these samples, each reading `halo` traces beyond its core."""
        traces = max(TILE_VALUES // (samples.stop - samples.start), FEWEST_TILE_TRACES)
        return self.grid.tiles(traces=traces, halo=halo)


def horizon_grids(horizons: pd.DataFrame | None, grid: TraceGrid) -> dict[str, Floats]:
    """A survey's horizons by name, as grids of two-way time in ms, with NaN where they were not picked.

    `horizons` has TRACE and a column of times for each horizon, shallowest first. One with no pick is left out.
    """
    if horizons is None:
        return {}
    on_grid = horizons.set_index("TRACE").reindex(grid.traces.ravel())
    grids = {name: on_grid[name].to_numpy(np.float64).reshape(grid.traces.shape) for name in on_grid.columns}
    return {name: times for name, times in grids.items() if np.isfinite(times).any()}
