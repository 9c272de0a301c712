"""Overlapping tiles over a survey, so that memory does not grow with it and an interrupted stage resumes."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise, product
from pathlib import Path
from typing import Any, Protocol

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from petrocore.common.arrays import Mask
from petrocore.engine.context import SCRATCH, Context
from petrocore.store.disk import flush, replacing, write_atomically

MISSING = -1


class Volume(Protocol):
    def read(self, traces: NDArray[np.int64], first: int, last: int | None, /) -> NDArray[np.float32]: ...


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
        values = volume.read(self.traces[self.live], first, last)
        if self.live.all():
            return values.reshape(*self.live.shape, -1)
        block = np.zeros((*self.live.shape, values.shape[1]), np.float32)
        block[self.live] = values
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
        """From the seismic stage's ``traces``: TRACE, ROW, COLUMN and DEAD."""
        place = (table["ROW"].to_numpy(np.int64), table["COLUMN"].to_numpy(np.int64))
        shape = (int(place[0].max()) + 1, int(place[1].max()) + 1)
        traces, live = np.full(shape, MISSING, np.int64), np.zeros(shape, bool)
        traces[place] = table["TRACE"].to_numpy(np.int64)
        live[place] = ~table["DEAD"].to_numpy(bool)
        return cls(traces, live)

    def tile(self, rows: slice, columns: slice, halo: int, number: int = 0) -> Tile:
        """The tile with this core."""
        blocks, cores = [], []
        for core, length in zip((rows, columns), self.traces.shape, strict=True):
            start, stop = max(core.start - halo, 0), min(core.stop + halo, length)
            blocks.append(slice(start, stop))
            cores.append(slice(core.start - start, core.stop - start))
        place = (blocks[0], blocks[1])
        return Tile(number, *place, (cores[0], cores[1]), self.traces[place], self.live[place])

    def tiles(self, *, traces: int, halo: int = 0) -> list[Tile]:
        """Nearly square tiles with at most ``traces`` in each core, and ``halo`` traces more on every side.

        The layout follows from the grid alone, never from the number of workers. A core with no live trace is left out.
        """
        rows, columns = self.traces.shape
        side = max(int(traces**0.5), 1)
        height = min(rows, max(side, traces // columns))
        cores = product(_even_slices(rows, height), _even_slices(columns, max(traces // height, 1)))
        occupied = (core for core in cores if self.live[core].any())
        return [self.tile(*core, halo, number) for number, core in enumerate(occupied)]


def _even_slices(length: int, longest: int) -> list[slice]:
    count = -(-length // longest)
    return [slice(start, stop) for start, stop in pairwise(length * part // count for part in range(count + 1))]


def create_once(path: Path, create: Callable[[Path], object]) -> Path:
    """Make a file that tiles will fill, unless an interrupted attempt has made it and filled a part."""
    if not path.exists():
        with replacing(path) as unfinished:
            create(unfinished)
    return path


def run_tiles(
    context: Context,
    name: str,
    work: Callable[[Tile], Mapping[str, Any]],
    tiles: Sequence[Tile],
    *,
    writes: Sequence[Path],
) -> list[dict[str, Any]]:
    """Do the ``work`` of each tile that is not yet done, and return what every tile reported, in order.

    ``work`` must pickle (a module's function, or a ``partial`` of one), fill its core in the files that it ``writes``,
    and return a few statistics that JSON can hold. ``name`` tells the passes of one stage apart.
    """
    folder = context.folder / SCRATCH / name
    waiting: Iterator[Tile] = (tile for tile in tiles if not _marker(folder, tile).exists())
    for _ in context.map(partial(_finish, work, folder, tuple(writes)), waiting):
        pass
    return [json.loads(_marker(folder, tile).read_bytes()) for tile in tiles]


def _marker(folder: Path, tile: Tile) -> Path:
    return folder / f"{tile.number}.json"


def _finish(work: Callable[[Tile], Mapping[str, Any]], folder: Path, writes: tuple[Path, ...], tile: Tile) -> None:
    statistics = work(tile)
    # A marker that reached the disk before its data would leave a hole after a power cut.
    for path in writes:
        flush(path)
    write_atomically(_marker(folder, tile), json.dumps(statistics, default=lambda value: value.tolist()))
