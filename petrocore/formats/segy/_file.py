"""Post-stack SEG-Y in two-way time, revisions 0 to 2, read a block at a time."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.formats.segy._grid import place_on_grid
from petrocore.formats.segy._layout import Layout
from petrocore.formats.segy._positions import PositionBytes
from petrocore.formats.segy._standard import Bytes, Integers
from petrocore.formats.segy._time import delays_ms, find_start
from petrocore.formats.segy._traces import RawTraces, Traces, open_traces
from petrocore.settings.segy import SegySettings

LARGEST_AMPLITUDE = 1e29
"""A sample beyond this is a null, such as 1e30."""


@dataclass(frozen=True)
class SegyScan:
    """What one pass over the whole file finds."""

    traces: pd.DataFrame
    """The geometry, and each trace's RMS amplitude."""
    minimum: float
    maximum: float
    decisions: tuple[Decision, ...]


@dataclass(frozen=True)
class _BlockScan:
    line_numbers: Integers
    coordinates: Floats
    delays_ms: Floats
    rms: Floats
    minimum: float
    maximum: float
    unusable_samples: int


@dataclass(frozen=True)
class SegyFile:
    """Holds no open file and no samples, so it can be sent to another process."""

    path: Path
    interval_ms: float
    start_ms: float
    text: str
    """The text header."""
    decisions: tuple[Decision, ...]
    layout: Layout
    positions: PositionBytes
    settings: SegySettings

    @property
    def trace_count(self) -> int:
        return self.layout.trace_count

    @property
    def sample_count(self) -> int:
        return self.layout.sample_count

    @property
    def times_ms(self) -> Floats:
        return self.start_ms + self.interval_ms * np.arange(self.sample_count, dtype=np.float64)

    def read(self, trace_indices: ArrayLike, first: int = 0, last: int | None = None) -> NDArray[np.float32]:
        """Samples ``first:last`` of these traces, a row each. Traces marked dead, NaN and infinity read as zero."""
        indices = np.asarray(trace_indices, dtype=np.int64).ravel()
        values = np.empty((len(indices), len(range(self.sample_count)[first:last])), np.float32)
        for block in self.layout.blocks(len(indices)):
            with open_traces(self.path, self.layout, indices[block]) as traces:
                values[block], _ = _usable_samples(traces, slice(first, last))
        return values

    def raw_blocks(self) -> Iterator[Bytes]:
        """The whole file, in blocks of undecoded traces."""
        for indices in self._every_block():
            yield RawTraces.read(self.path, self.layout, indices).content

    def geometry(self) -> pd.DataFrame:
        """A row per trace: TRACE, INLINE, CROSSLINE, ROW, COLUMN (its place on the grid, from 0), X, Y and DEAD."""
        return self.scan().traces.drop(columns="RMS")

    def scan(self) -> SegyScan:
        """Read every trace once. A trace is dead if its header says so, or if it holds only zeros."""
        blocks = [self._scan_block(indices) for indices in self._every_block()]
        rms = np.concatenate([block.rms for block in blocks])
        if rms.any():
            # Opening saw only a sample of the traces. This refuses the file if any other starts at another time.
            live_delays_ms = np.concatenate([block.delays_ms for block in blocks])[rms > 0]
            find_start(self.path, np.append(live_delays_ms, self.start_ms), self.settings)

        line_numbers = np.concatenate([block.line_numbers for block in blocks])
        coordinates = np.concatenate([block.coordinates for block in blocks])
        table, decisions = place_on_grid(self.path, line_numbers, coordinates, rms == 0, as_line=self.positions.as_line)
        unusable_samples = sum(block.unusable_samples for block in blocks)
        if unusable_samples:
            reason = "they are NaN, infinite or a null such as 1e30, and are read as zero"
            decisions.append(Decision("unusable samples", unusable_samples, reason, "file", warning=True))
        minimum = min(block.minimum for block in blocks)
        maximum = max(block.maximum for block in blocks)
        return SegyScan(table.assign(RMS=rms), minimum, maximum, tuple(decisions))

    def _every_block(self) -> Iterator[Integers]:
        return (np.arange(block.start, block.stop) for block in self.layout.blocks(self.trace_count))

    def _scan_block(self, indices: Integers) -> _BlockScan:
        with open_traces(self.path, self.layout, indices) as traces:
            values, unusable_samples = _usable_samples(traces, slice(None))
            mean_square = np.einsum("ij,ij->i", values, values, dtype=np.float64) / self.sample_count
            return _BlockScan(
                line_numbers=self.positions.line_numbers(traces),
                coordinates=self.positions.map_coordinates(traces),
                delays_ms=delays_ms(traces),
                rms=np.sqrt(mean_square),
                minimum=float(values.min()),
                maximum=float(values.max()),
                unusable_samples=unusable_samples,
            )


def _usable_samples(traces: Traces, window: slice) -> tuple[NDArray[np.float32], int]:
    """The samples with dead traces, NaN and nulls set to zero, and the number of NaN and nulls."""
    values = traces.samples(window)
    values[traces.marked_dead()] = 0
    if not values.size or -LARGEST_AMPLITUDE < values.min() <= values.max() < LARGEST_AMPLITUDE:
        return values, 0
    unusable = ~(np.abs(values) < LARGEST_AMPLITUDE)
    values[unusable] = 0
    return values, int(unusable.sum())
