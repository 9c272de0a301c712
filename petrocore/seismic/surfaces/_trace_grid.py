"""The traces of a survey by row and column, and overlapping tiles over them, so that memory does not grow with it."""

from dataclasses import dataclass
from itertools import pairwise, product
from typing import Any, Protocol

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from petrocore.common.arrays import Mask

MISSING = -1
"""The trace number of a place on the grid that has no trace."""


class Volume(Protocol):
    """Seismic that gives its traces by number, as an open SEG-Y file does."""

    def read(self, traces: NDArray[np.int64], first: int, last: int | None, /) -> NDArray[np.float32]:
        """Samples ``first:last`` of these traces, a row each."""


@dataclass(frozen=True)
class Tile:
    """A block of the grid: the core, which the tile answers for, and a halo, which it only reads."""

    number: int
    rows: slice
    columns: slice
    """The block's place on the survey's grid, halo included."""
    core: tuple[slice, slice]
    """The core's place in the block."""
    traces: NDArray[np.int64]
    """The block's trace numbers, by row and column; ``MISSING`` where the file has none."""
    live: Mask
    """Where a trace exists and is not dead."""

    def read(self, volume: Volume, first: int = 0, last: int | None = None) -> NDArray[np.float32]:
        """The block as (rows, columns, samples), with zeros where no trace is live."""
        live_traces = volume.read(self.traces[self.live], first, last)
        if self.live.all():
            return live_traces.reshape(*self.live.shape, -1)
        block = np.zeros((*self.live.shape, live_traces.shape[1]), np.float32)
        block[self.live] = live_traces
        return block

    @property
    def core_traces(self) -> NDArray[np.int64]:
        """The live traces of the core. Each live trace of the survey is in one tile's core."""
        return self.core_values(self.traces)

    def core_values(self, block: NDArray[Any]) -> NDArray[Any]:
        """What a block holds at ``core_traces``, in their order."""
        return np.asarray(block[self.core][self.live[self.core]])


@dataclass(frozen=True)
class TraceGrid:
    """Which trace lies at each row and column."""

    traces: NDArray[np.int64]
    live: Mask

    @classmethod
    def of(cls, table: pd.DataFrame) -> "TraceGrid":
        """From a survey's table of traces: TRACE, ROW, COLUMN and DEAD."""
        rows = table["ROW"].to_numpy(np.int64)
        columns = table["COLUMN"].to_numpy(np.int64)
        shape = (int(rows.max()) + 1, int(columns.max()) + 1)
        traces = np.full(shape, MISSING, np.int64)
        traces[rows, columns] = table["TRACE"].to_numpy(np.int64)
        live = np.zeros(shape, bool)
        live[rows, columns] = ~table["DEAD"].to_numpy(bool)
        return cls(traces, live)

    def tile(self, rows: slice, columns: slice, halo: int, number: int = 0) -> Tile:
        """The tile with this core."""
        row_count, column_count = self.traces.shape
        block_rows, core_rows = _with_halo(rows, halo, row_count)
        block_columns, core_columns = _with_halo(columns, halo, column_count)
        block = (block_rows, block_columns)
        return Tile(number, block_rows, block_columns, (core_rows, core_columns), self.traces[block], self.live[block])

    def tiles(self, *, traces: int, halo: int = 0) -> list[Tile]:
        """Nearly square tiles with at most ``traces`` in each core, and ``halo`` traces more on every side.

        The layout follows from the grid alone, never from the number of workers. A core with no live trace is left out.
        """
        row_count, column_count = self.traces.shape
        square_side = max(int(traces**0.5), 1)
        height = min(row_count, max(square_side, traces // column_count))
        width = max(traces // height, 1)
        cores = product(_even_slices(row_count, height), _even_slices(column_count, width))
        live_cores = [core for core in cores if self.live[core].any()]
        return [self.tile(rows, columns, halo, number) for number, (rows, columns) in enumerate(live_cores)]


def _with_halo(core: slice, halo: int, length: int) -> tuple[slice, slice]:
    """Along one axis: the block's place on the grid, and the core's place in the block."""
    start = max(core.start - halo, 0)
    stop = min(core.stop + halo, length)
    return slice(start, stop), slice(core.start - start, core.stop - start)


def _even_slices(length: int, longest: int) -> list[slice]:
    count = -(-length // longest)
    edges = [length * part // count for part in range(count + 1)]
    return [slice(start, stop) for start, stop in pairwise(edges)]
