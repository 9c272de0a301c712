"""Where a survey's traces lie on the map."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.common.units import FOOT
from petrocore.geostats import Fault
from petrocore.seismic.surfaces import TraceGrid

_TANGENT_TRACES = 3
"""A crooked line's direction is taken over this many traces to either side."""


@dataclass(frozen=True)
class Survey:
    """The rows and columns of a cube or a line, and their place on the map."""

    traces: pd.DataFrame
    """By TRACE, with INLINE, CROSSLINE, ROW, COLUMN, X, Y and DEAD."""
    grid: TraceGrid
    to_map: Floats
    """(row, column, 1) times this is (x, y). On a line it holds only on average."""
    steps_m: Floats
    """(east, north) from one row to the next, and from one column. A line is 1 m wide."""

    @classmethod
    def of(cls, traces: pd.DataFrame, row_spacing_m: float | None, column_spacing_m: float | None) -> "Survey":
        """A spacing that is not known counts as 1 m."""
        grid = TraceGrid.of(traces)
        positioned = _positioned(traces)
        places = np.column_stack([positioned["ROW"], positioned["COLUMN"], np.ones(len(positioned))])
        to_map = np.linalg.lstsq(places, positioned[["X", "Y"]].to_numpy())[0] if len(places) else np.zeros((3, 2))
        row_step, column_step, _ = to_map
        along = column_step / np.linalg.norm(column_step) if column_step.any() else np.array([1.0, 0.0])
        is_line = len(grid.live) == 1 or not row_step.any()
        across = _to_the_left(along) if is_line else row_step / np.linalg.norm(row_step)
        steps_m = np.array([across * (row_spacing_m or 1.0), along * (column_spacing_m or 1.0)])
        return cls(traces, grid, to_map, steps_m)

    @property
    def is_line(self) -> bool:
        return len(self.grid.live) == 1

    @property
    def spacing_m(self) -> tuple[float, float]:
        """Between rows, and between columns."""
        return float(np.linalg.norm(self.steps_m[0])), float(np.linalg.norm(self.steps_m[1]))

    @property
    def metres_per_unit(self) -> float:
        """Of the map's coordinates, which may be feet."""
        spacing_on_map = float(np.linalg.norm(self.to_map[1]))
        in_feet = spacing_on_map > 2 * self.spacing_m[1]
        return FOOT if in_feet else 1.0

    def place(self, points: Floats) -> Floats:
        """From (x, y) to a fractional (row, column). Beside a line, the row is the offset in trace spacings."""
        if not self.is_line:
            return np.asarray((points - self.to_map[2]) @ np.linalg.pinv(self.to_map[:2]))
        from scipy.spatial import KDTree

        line, columns = self._line()
        nearest = KDTree(line).query(points)[1]
        before = np.maximum(nearest - _TANGENT_TRACES, 0)
        after = np.minimum(nearest + _TANGENT_TRACES, len(line) - 1)
        # As complex numbers, a division turns an offset on the map into one along and across the line.
        tangent = ((line[after] - line[before]) @ [1, 1j]) / np.maximum(columns[after] - columns[before], 1)
        offset = ((points - line[nearest]) @ [1, 1j]) / np.where(tangent == 0, 1, tangent)
        return np.column_stack([offset.imag, columns[nearest] + offset.real])

    def place_faults(self, faults: pd.DataFrame | None) -> list[Fault]:
        """From a table of FAULT, STICK, X, Y and TWT to sticks of (row, column, time)."""
        if faults is None:
            return []
        faults = faults.reset_index(drop=True)
        points = np.column_stack([self.place(faults[["X", "Y"]].to_numpy()), faults["TWT"].to_numpy(np.float64)])
        placed: list[Fault] = []
        for _, fault in faults.groupby("FAULT", sort=False):
            placed.append([points[stick.index] for _, stick in fault.groupby("STICK")])
        return placed

    def corners(self, rows: Floats, columns: Floats) -> Floats:
        """The (x, y) of all pairs of these fractional rows and columns. A line is a trace wide, and keeps its bends."""
        if not self.is_line:
            return np.asarray(np.stack(np.broadcast_arrays(rows[:, None], columns, 1.0), axis=2) @ self.to_map)
        line, line_columns = self._line()
        column_step = self.to_map[1]
        bends = line - np.outer(line_columns, column_step)
        middle = np.column_stack([np.interp(columns, line_columns, bend) for bend in bends.T])
        middle += np.outer(columns, column_step)
        return np.asarray(middle + rows[:, None, None] * _to_the_left(column_step))

    def _line(self) -> tuple[Floats, Floats]:
        """The (x, y) and the column of a line's traces, in order along it."""
        positioned = _positioned(self.traces).sort_values("COLUMN")
        return positioned[["X", "Y"]].to_numpy(), positioned["COLUMN"].to_numpy()


def _positioned(traces: pd.DataFrame) -> pd.DataFrame:
    return traces[~traces["DEAD"]].dropna(subset=["X", "Y"])


def _to_the_left(direction: Floats) -> Floats:
    return np.array([-direction[1], direction[0]])
