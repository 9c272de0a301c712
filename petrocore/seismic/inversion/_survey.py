"""What an inversion is given: a survey, and the ties of wells to it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from petrocore.common.arrays import Floats
from petrocore.seismic.background import WellTrack
from petrocore.seismic.dips import Scales
from petrocore.seismic.gridded import Block, GriddedVolume, Traces
from petrocore.seismic.surfaces import Tile, TraceGrid

_STRETCH_TRACES = 32
"""A deviated well is followed in stretches that cross at most this many traces, so that no tile about it is large."""


@dataclass(frozen=True)
class WellTie:
    """A well's attempted tie to the survey."""

    accepted: bool
    correlation: float
    at_well: pd.DataFrame
    """TWT, TRACE and the logged impedance AI, on the seismic's samples."""
    wavelet: Floats
    blind: bool = False
    """Whether the well is only to be scored, and never fitted to."""


@dataclass(frozen=True)
class SurveyToInvert:
    """A survey's seismic, geometry and horizons."""

    name: str
    seismic: Traces
    traces: pd.DataFrame
    """TRACE, ROW, COLUMN and DEAD, in order of TRACE."""
    horizons: pd.DataFrame | None = None
    """TRACE, and a column of two-way times in ms for each horizon, shallowest first."""
    row_spacing_m: float | None = None
    column_spacing_m: float | None = None
    window_ms: tuple[float, float] | None = None
    """The times to invert. Without it, the layers that the wells logged."""

    @cached_property
    def volume(self) -> GriddedVolume:
        return GriddedVolume(self.seismic, TraceGrid.of(self.traces))

    @cached_property
    def scales(self) -> Scales:
        return Scales.of(*self.volume.shape)

    @property
    def spacing_m(self) -> tuple[float, float]:
        """Only the ratio matters to the background, so a spacing that is not known is taken to equal the other."""
        either_m = self.row_spacing_m or self.column_spacing_m or 1.0
        return either_m, self.column_spacing_m or either_m

    def along_path(self, track: WellTrack, compute: Callable[[Tile], Sequence[Block]]) -> Block:
        """What some volumes hold along a well, by (volume, sample). They are computed only around the path."""
        pieces = []
        for samples in _short_stretches(track):
            rows = track.rows[samples]
            columns = track.columns[samples]
            tile = self.volume.grid.tile(_spanning(rows), _spanning(columns), self.scales.halo)
            in_tile = (rows - tile.rows.start, columns - tile.columns.start, samples)
            pieces.append([block[in_tile] for block in compute(tile)])
        return np.concatenate(pieces, axis=1)


def _spanning(indices: NDArray[np.int64]) -> slice:
    return slice(indices.min(), indices.max() + 1)


def _short_stretches(track: WellTrack) -> Iterator[NDArray[np.int64]]:
    traces_crossed = np.maximum(np.abs(np.diff(track.rows)), np.abs(np.diff(track.columns)))
    stretch = np.append(0, np.cumsum(traces_crossed)) // _STRETCH_TRACES
    yield from np.split(np.arange(len(stretch)), np.flatnonzero(np.diff(stretch)) + 1)
