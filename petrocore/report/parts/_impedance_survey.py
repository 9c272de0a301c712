"""Where an inverted survey's traces, horizons and wells lie, and the paths that its sections take."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from petrocore.common.arrays import Floats
from petrocore.seismic import horizon_grids
from petrocore.seismic.surfaces import SurveyShape, TraceGrid
from petrocore.store.artifact import Artifact

PATH_SMOOTHING = 15
"""Samples. A well's path is known only to the nearest trace, which would draw as a staircase."""
_MOST_TRACES = 1200
"""About the width of a figure, in pixels."""
_MOST_WELLS = 12
_BEYOND_END_WELLS = 4
"""Traces, so that the logs of the end wells have seismic on both sides."""

Cell = tuple[int, int]


@dataclass(frozen=True)
class SectionPath:
    """The cells that a section passes through, and the axis along which they are drawn."""

    rows: NDArray[np.int64]
    columns: NDArray[np.int64]
    ends: tuple[float, float]
    label: str

    @property
    def positions(self) -> Floats:
        return np.linspace(*self.ends, len(self.rows))


@dataclass(frozen=True)
class InvertedSurvey:
    traces: pd.DataFrame
    grid: TraceGrid
    horizons: Mapping[str, Floats]
    wells: Mapping[str, pd.DataFrame]
    """Each with TWT, LOGGED, ROLE, and the ROW, COLUMN, INLINE and CROSSLINE of its path."""
    spacing_m: tuple[float | None, float | None]

    @classmethod
    def of(cls, seismic: Artifact, inversion: Artifact, maps: Artifact | None) -> "InvertedSurvey":
        traces = seismic.table("traces")
        grid = TraceGrid.of(traces)
        horizons = horizon_grids(seismic.optional_table("horizons"), grid)
        if maps and maps.has("picked_horizons"):
            picked = grids_of(maps.table("picked_horizons"), "HORIZON", "TWT", grid)
            horizons |= {f"{name} (picked)": picked[name] for name in sorted(picked)}
        wells = {}
        if inversion.has("at_wells"):
            at_wells = inversion.table("at_wells").merge(traces, on="TRACE")
            wells = {str(name): well for name, well in at_wells.groupby("WELL")}
        shape = seismic.document("survey", SurveyShape)
        return cls(traces, grid, horizons, wells, (shape.row_spacing_m, shape.column_spacing_m))

    def header_numbers(self, axis: int) -> tuple[str, float, float]:
        """The header number that changes along an axis of the grid, and its values at the two ends."""
        along, across = ("COLUMN", "ROW") if axis else ("ROW", "COLUMN")
        fullest_line = self.traces[self.traces[across] == self.traces[across].mode()[0]]
        header = max(("CROSSLINE", "INLINE"), key=lambda name: fullest_line[name].nunique())
        step, first = np.polyfit(self.traces[along], self.traces[header], 1)
        return header.capitalize(), float(first), float(first + step * (self.grid.live.shape[axis] - 1))

    def cell_of_interest(self) -> Cell:
        """The middle of the longest log, or else of the survey."""
        traces = max(self.wells.values(), key=len) if self.wells else self.traces
        return _middle(traces[~traces["DEAD"]])

    def line(self, axis: int, at: int) -> SectionPath:
        """Along an axis of the grid, at this row or column of the other."""
        count = self.grid.live.shape[axis]
        along = np.linspace(0, count - 1, min(count, _MOST_TRACES)).round().astype(int)
        fixed = np.full(len(along), at)
        rows, columns = (fixed, along) if axis else (along, fixed)
        label, first, last = self.header_numbers(axis)
        return SectionPath(rows, columns, (first, last), label)

    def well_to_well(self) -> SectionPath | None:
        longest_logs = sorted(self.wells.values(), key=len, reverse=True)[:_MOST_WELLS]
        wells = {_middle(well) for well in longest_logs}
        if len(wells) < 2:
            return None
        stops = np.array(_nearest_first(wells), float)
        corners = [_beyond(stops[0], stops[1]), *stops, _beyond(stops[-1], stops[-2])]
        cells = np.clip(corners, 0, np.array(self.grid.live.shape) - 1)
        spacing = np.array([step or 1.0 for step in self.spacing_m])
        distance = np.cumsum([0, *(np.linalg.norm((end - start) * spacing) for start, end in pairwise(cells))])
        even = np.linspace(0, distance[-1], min(int(distance[-1] / spacing.min()) + 2, _MOST_TRACES))
        rows, columns = (np.interp(even, distance, axis).round().astype(int) for axis in cells.T)
        return SectionPath(rows, columns, (0, distance[-1]), f"Distance ({'m' if all(self.spacing_m) else 'traces'})")


def grids_of(table: pd.DataFrame, name_column: str, value_column: str, grid: TraceGrid) -> dict[str, Floats]:
    """From a row for each name and TRACE, to values by (row, column) for each name."""
    grids = {}
    for name, rows in table.groupby(name_column, sort=False):
        values = rows.set_index("TRACE")[value_column].reindex(grid.traces.ravel())
        grids[str(name)] = values.to_numpy().reshape(grid.traces.shape)
    return grids


def _middle(traces: pd.DataFrame) -> Cell:
    row, column = traces[["ROW", "COLUMN"]].to_numpy()[len(traces) // 2]
    return int(row), int(column)


def _nearest_first(cells: set[Cell]) -> list[Cell]:
    """From the one in the lowest column, always on to the nearest that is left."""
    unvisited = sorted(cells, key=lambda cell: cell[::-1])
    route = [unvisited.pop(0)]
    while unvisited:
        distances = np.linalg.norm(np.subtract(unvisited, route[-1]), axis=1)
        route.append(unvisited.pop(int(np.argmin(distances))))
    return route


def _beyond(end: Floats, neighbour: Floats) -> Floats:
    return end + _BEYOND_END_WELLS * (end - neighbour) / np.linalg.norm(end - neighbour)
