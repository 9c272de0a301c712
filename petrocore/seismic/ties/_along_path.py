"""A survey as a tie needs it, and its seismic along a well's path."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from petrocore.common.arrays import Floats
from petrocore.errors import MissingDataError
from petrocore.seismic.gridded import Traces
from petrocore.seismic.ties._well import WellToTie

PATH_STEP_M = 2.0
"""The path is followed in steps of measured depth far shorter than any trace spacing."""
NEIGHBOURS = 5
"""Traces to either side of the well that the report draws."""
_SAME_FIELD_M = 5000.0
"""A well further than this from the survey is more likely in another coordinate system."""


@dataclass(frozen=True)
class SurveyData:
    """A survey's seismic, geometry and horizons."""

    seismic: Traces
    traces: pd.DataFrame
    """TRACE, ROW, COLUMN, X, Y and DEAD."""
    horizons: pd.DataFrame | None = None
    """TRACE, and a column of two-way times in ms for each horizon."""
    metres_per_unit: float = 1.0
    """Of X and Y."""


@dataclass(frozen=True)
class SurveyToTie:
    """A survey, whose data is read only for a well that may lie on it."""

    name: str
    read: Callable[[], SurveyData] | None
    """None if the survey did not pass conditioning."""
    window_ms: tuple[float, float] | None = None
    extracted_along: str | None = None
    """The well, if this is not a survey but the seismic along one well."""

    def belongs_to_another(self, well: WellToTie) -> bool:
        return self.extracted_along not in (None, well.name)


@dataclass(frozen=True)
class AlongPath:
    """The nearest live trace at each vertical depth of a well."""

    data: SurveyData
    nearby: pd.DataFrame
    """The survey's live traces near the well."""
    depths: Floats
    traces: NDArray[np.int64]
    distances_m: Floats
    max_distance_m: float

    @classmethod
    def of(cls, well: WellToTie, survey: SurveyToTie, max_distance_m: float) -> "AlongPath":
        """Raises MissingDataError if the well cannot be placed, or is off the survey."""
        if survey.read is None:
            raise MissingDataError("it did not pass conditioning")
        if survey.belongs_to_another(well):
            raise MissingDataError(f"that seismic was extracted along {survey.extracted_along}")
        depths, positions = _stations(well)
        data = survey.read()
        live = data.traces[~data.traces["DEAD"]]
        if survey.extracted_along and len(live) == 1:
            traces = np.full(len(depths), live["TRACE"].iloc[0])
            return cls(data, live, depths, traces, np.zeros(len(depths)), max_distance_m)

        remedy = f". If this trace was extracted along it, set seismic.{survey.name}.well" if len(live) == 1 else ""
        if np.isnan(positions).any():
            raise MissingDataError(f"it has no position: set its x and y{remedy}")
        placed = live.dropna(subset=["X", "Y"])
        if placed.empty:
            raise MissingDataError(f"the traces have no coordinates{remedy}")
        nearby, nearest, distances = _nearest_traces(placed, positions, 2 * max_distance_m / data.metres_per_unit)
        distances_m = distances * data.metres_per_unit
        if distances_m.min() > max_distance_m:
            raise MissingDataError(_off_the_survey(distances_m.min(), max_distance_m) + remedy)
        return cls(data, nearby, depths, nearby["TRACE"].to_numpy()[nearest], distances_m, max_distance_m)

    def traces_at(self, depths: Floats) -> NDArray[np.int64]:
        return self.traces[self._nearest_stations(depths)]

    def distances_at(self, depths: Floats) -> Floats:
        return self.distances_m[self._nearest_stations(depths)]

    def composite_trace(self, depths: Floats) -> Floats:
        """The seismic along the well, given its depth at each seismic sample. NaN where it is off the survey."""
        amplitudes = self._read(self.traces_at(depths))
        return np.where(self.distances_at(depths) <= self.max_distance_m, amplitudes, np.nan)

    def parallel_traces(self, depths: Floats) -> dict[int, Floats]:
        """Composite traces parallel to the path, by their offset in columns, where the survey has them."""
        trace_by_cell = self.nearby.set_index(["ROW", "COLUMN"])["TRACE"]
        on_path = self.nearby.set_index("TRACE").loc[self.traces_at(depths)]
        composites = {}
        for offset in range(-NEIGHBOURS, NEIGHBOURS + 1):
            traces = trace_by_cell.reindex(pd.MultiIndex.from_arrays([on_path["ROW"], on_path["COLUMN"] + offset]))
            if traces.notna().all():
                composites[offset] = self._read(traces.to_numpy(np.int64))
        return composites

    def _nearest_stations(self, depths: Floats) -> NDArray[np.intp]:
        return np.searchsorted((self.depths[1:] + self.depths[:-1]) / 2, depths)

    def _read(self, traces: NDArray[np.int64]) -> Floats:
        """The first sample of the first of these traces, the second of the second, and so on."""
        distinct, which = np.unique(traces, return_inverse=True)
        return np.asarray(self.data.seismic.read(distinct)[which, np.arange(len(traces))], np.float64)


def _stations(well: WellToTie) -> tuple[Floats, Floats]:
    """The TVD, and the X and Y, of points along the part of the well that has an impedance."""
    samples = np.flatnonzero(well.going_down & well.has_impedance)
    if len(samples) < 2:
        raise MissingDataError("it has no impedance log, measured or predicted")
    _, first_of_step = np.unique(well.curve("MD")[samples] // PATH_STEP_M, return_index=True)
    samples = samples[first_of_step]
    return well.curve("TVD")[samples], np.column_stack([well.curve("X")[samples], well.curve("Y")[samples]])


def _nearest_traces(
    traces: pd.DataFrame, positions: Floats, reach: float
) -> tuple[pd.DataFrame, NDArray[np.intp], Floats]:
    """The traces about the path, and for each position the row of the nearest of them and its distance."""
    from scipy.spatial import KDTree

    points = traces[["X", "Y"]].to_numpy()
    # A tree of the whole survey would be slow to build, so only traces near the path's bounding box go in it.
    outside_box = np.maximum(np.maximum(positions.min(axis=0) - points, points - positions.max(axis=0)), 0)
    from_box = np.hypot(*outside_box.T)
    box_diagonal = np.hypot(*np.ptp(positions, axis=0))
    near = from_box <= from_box.min() + box_diagonal + reach
    distances, rows = KDTree(points[near]).query(positions)
    return traces[near], rows, distances


def _off_the_survey(closest_m: float, max_distance_m: float) -> str:
    if closest_m < _SAME_FIELD_M:
        advice = "Raise that to tie it all the same, if the layers carry over such a distance"
    else:
        advice = "Check that both have the same coordinate system"
    return (
        f"it is {closest_m:,.0f} m from the nearest live trace, and tie.max_distance_m is {max_distance_m:g}. {advice}"
    )
