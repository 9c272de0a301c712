"""The kind and the spacing of a survey, from its table of traces. The SEG-Y reader and the science share these."""

from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from petrocore.common.arrays import Floats

SurveyKind = Literal["trace", "line", "cube"]

MOST_FITTED_TRACES = 100_000
"""More traces than this would not fix a regular grid any better."""
LONGEST_USUAL_STEP = 3
"""In median steps along a line. A longer step is a gap."""


def survey_kind(geometry: pd.DataFrame) -> SurveyKind:
    if len(geometry) == 1:
        return "trace"
    return "cube" if geometry["ROW"].max() else "line"


def grid_size(geometry: pd.DataFrame) -> tuple[int, int]:
    """The number of rows and of columns."""
    return int(geometry["ROW"].max()) + 1, int(geometry["COLUMN"].max()) + 1


def grid_spacing(geometry: pd.DataFrame, metres_per_unit: float = 1) -> tuple[float | None, float | None]:
    """The distance between rows and between columns, in metres; None where it is unknown."""
    coordinates = geometry[["X", "Y"]].to_numpy(np.float64) * metres_per_unit
    if survey_kind(geometry) != "cube":
        return None, _line_spacing(coordinates)
    to_map = fit_grid(geometry[["ROW", "COLUMN"]].to_numpy(), coordinates)
    if to_map is None:
        return None, None
    row_spacing = float(np.hypot(*to_map[0]))
    column_spacing = float(np.hypot(*to_map[1]))
    return row_spacing or None, column_spacing or None


def fit_grid(cells: NDArray[Any], coordinates: Floats) -> Floats | None:
    """The matrix that takes (row, column, 1) to (X, Y), if the traces with coordinates span the grid."""
    located = np.flatnonzero(np.isfinite(coordinates).all(axis=1))
    located = located[:: len(located) // MOST_FITTED_TRACES + 1]
    design = np.column_stack([cells[located], np.ones(len(located))])
    to_map, _, rank, _ = np.linalg.lstsq(design, coordinates[located])
    return np.asarray(to_map, dtype=np.float64) if rank == 3 else None


def map_coordinates(cells: NDArray[Any], to_map: Floats) -> Floats:
    """X and Y at each (row, column), by the matrix of ``fit_grid``."""
    return np.asarray(cells @ to_map[:2] + to_map[2])


def step_lengths(coordinates: Floats) -> Floats:
    """The distance from each trace to the next, where both have coordinates."""
    steps = np.hypot(*np.diff(coordinates, axis=0).T)
    return np.asarray(steps[np.isfinite(steps)], dtype=np.float64)


def _line_spacing(coordinates: Floats) -> float | None:
    steps = step_lengths(coordinates)
    if not len(steps):
        return None
    usual_steps = steps[steps <= LONGEST_USUAL_STEP * np.median(steps)]
    # The mean, since coordinates rounded to whole metres bias the median.
    return float(usual_steps.mean()) or None
