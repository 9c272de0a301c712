"""Kriging of the wells along the layers."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from petrocore.common.arrays import Floats
from petrocore.seismic.background._well_logs import (
    FADE_MS,
    WellTrack,
    distance_from_log,
    filled_from_neighbours,
    levelled_off,
)
from petrocore.seismic.gridded import Block
from petrocore.seismic.log_filters import bridge_gaps, low_pass
from petrocore.seismic.surfaces import Layering

_NUGGET = 1e-4
"""It averages wells that share a trace, such as a sidetrack and its parent."""
_SHORTEST_RANGE_TRACES = 10
_NEIGHBOUR_OFFSET = 0.1
"""As a share of the range: added to the distance between two wells, so that no neighbour's weight is infinite."""
_LEAST_REMOTENESS = 0.5
_TRACES_SAMPLED = 32
"""Along each side of the grid, to find the usual distance from a well."""
_LEVELS_SAMPLED = 5


@dataclass(frozen=True)
class Background:
    """ln(impedance) at any trace, by ordinary kriging of the wells at each stratigraphic time.

        ln Z(x) = mean + sum(c_i gamma(|x - x_i|)),  gamma(h) = h / (h + range)

    This is kriging's dual form: Chilès and Delfiner (2012). It is exact at the wells, deviated ones too, has no bull's
    eyes, and tends to the wells' declustered mean far from them. It holds where impedance follows the layers, and
    knows nothing of compaction between the wells.
    """

    levels_ms: Floats
    """The stratigraphic times, evenly spaced, at which the rest is given."""
    logged_ms: tuple[float, float]
    """The stratigraphic times of the shallowest and the deepest log sample."""
    spacing_m: tuple[float, float]
    """Between rows, and between columns."""
    range_m: float
    places: Floats
    """By (well, level, axis), in metres along the rows and the columns."""
    coefficients: Floats
    """Of the kriging's dual form, by (well, level), and a last row for the mean."""

    @classmethod
    def fit(
        cls,
        wells: Sequence[WellTrack],
        layering: Layering,
        spacing_m: tuple[float, float],
        interval_ms: float,
        cutoff_hz: float,
    ) -> "Background":
        """From the wells' frequencies below `cutoff_hz`. The range is the median distance between two wells."""
        wells = [well.logged() for well in wells]
        # A path that climbs through the layers keeps its first crossing.
        well_levels = [np.maximum.accumulate(layering.along(well.rows, well.columns, well.times_ms)) for well in wells]
        top = min(own_levels[0] for own_levels in well_levels)
        base = max(own_levels[-1] for own_levels in well_levels)
        levels = np.arange(top - 3 * FADE_MS, base + 3 * FADE_MS, interval_ms)
        logs = np.empty((len(wells), len(levels)))
        unlogged_ms = np.empty_like(logs)
        places = np.empty((len(wells), len(levels), 2))
        for index, (well, own_levels) in enumerate(zip(wells, well_levels, strict=True)):
            smooth_log = low_pass(bridge_gaps(well.log_impedance), cutoff_hz, interval_ms)
            logs[index] = levelled_off(np.interp(levels, own_levels, smooth_log), levels, own_levels[0], own_levels[-1])
            unlogged_ms[index] = distance_from_log(levels, own_levels[np.isfinite(well.log_impedance)])
            places[index, :, 0] = np.interp(levels, own_levels, well.rows) * spacing_m[0]
            places[index, :, 1] = np.interp(levels, own_levels, well.columns) * spacing_m[1]
        apart_m = _distances_between(places[:, len(levels) // 2])
        usual_apart_m = float(np.median(apart_m[apart_m > 0])) if apart_m.any() else 0.0
        range_m = max(usual_apart_m, _SHORTEST_RANGE_TRACES * max(spacing_m))
        logs = filled_from_neighbours(logs, unlogged_ms, 1 / (apart_m + _NEIGHBOUR_OFFSET * range_m) ** 2)
        return cls(levels, (float(top), float(base)), spacing_m, range_m, places, _krige(logs, places, range_m))

    def block(self, layering: Layering, rows: slice, columns: slice, times_ms: Floats) -> Block:
        """ln(impedance) by (row, column, time), for a part of the grid that `layering` covers."""
        row_m, column_m = (np.mgrid[rows, columns].reshape(2, -1).T * self.spacing_m).T.astype(np.float32)
        coefficients = self.coefficients.astype(np.float32)
        places = self.places.astype(np.float32)
        # A vertical well is equally far at every level, so all such wells take one matrix product.
        vertical = ~np.ptp(self.places, axis=1).any(axis=1)
        distance = np.hypot(row_m[:, None] - places[vertical, 0, 0], column_m[:, None] - places[vertical, 0, 1])
        profiles = _variogram(distance, self.range_m) @ coefficients[:-1][vertical] + coefficients[-1]
        for path, coefficient in zip(places[~vertical], coefficients[:-1][~vertical], strict=True):
            distance = np.sqrt((row_m[:, None] - path[:, 0]) ** 2 + (column_m[:, None] - path[:, 1]) ** 2)
            profiles += _variogram(distance, self.range_m) * coefficient
        return self._in_time(profiles, layering.within(rows, columns), times_ms)

    def along(self, layering: Layering, well: WellTrack) -> Floats:
        """ln(impedance) on a well's path."""
        path_m = np.column_stack([well.rows, well.columns]) * self.spacing_m

        def kriged(level: NDArray[np.int64]) -> Floats:
            variogram = _variogram(np.linalg.norm(self.places[:, level] - path_m, axis=-1), self.range_m)
            return np.asarray((variogram * self.coefficients[:-1, level]).sum(axis=0) + self.coefficients[-1, level])

        levels = layering.along(well.rows, well.columns, well.times_ms)
        position = np.interp(levels, self.levels_ms, np.arange(len(self.levels_ms)))
        upper = np.minimum(position.astype(int), len(self.levels_ms) - 2)
        above = kriged(upper)
        return np.asarray(above + (position - upper) * (kriged(upper + 1) - above))

    def remoteness(self, shape: tuple[int, ...]) -> float:
        """The error to expect at a usual trace of a grid, as a share (0.5 to 1) of that at a well which is left out."""
        wells = self.places[:, len(self.levels_ms) // 2]
        well_to_other_m = (_distances_between(wells) + np.diag(np.full(len(wells), np.inf))).min(axis=1)
        if len(wells) == 1 or not well_to_other_m.any():
            return 1.0
        extents_m = [(count - 1) * step for count, step in zip(shape, self.spacing_m, strict=True)]
        axes = [np.linspace(0, extent, _TRACES_SAMPLED) for extent in extents_m]
        traces = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 1, 2)
        trace_to_well_m = np.linalg.norm(traces - wells, axis=-1).min(axis=1)
        usual_variance = _variogram(trace_to_well_m, self.range_m).mean()
        left_out_variance = _variogram(well_to_other_m, self.range_m).mean()
        return float(np.clip(np.sqrt(usual_variance / left_out_variance), _LEAST_REMOTENESS, 1))

    def isolation(self, rows: NDArray[np.int64], columns: NDArray[np.int64]) -> Floats:
        """The variogram from each of these traces to the nearest well: 0 at a vertical well, towards 1 far from all.

        It is a mean over the logged layers, so no trace is fully near to a deviated well.
        """
        from scipy.spatial import KDTree

        traces_m = np.stack([rows, columns], axis=-1) * self.spacing_m
        levels = np.searchsorted(self.levels_ms, np.linspace(*self.logged_ms, _LEVELS_SAMPLED))
        distances = np.array([KDTree(self.places[:, level]).query(traces_m)[0] for level in levels])
        return np.asarray(_variogram(distances, self.range_m).mean(axis=0))

    def beyond_logs(self, layering: Layering, rows: slice, columns: slice, times_ms: Floats) -> Block:
        """How far, in ms, each sample lies above or below the layers that any well logged; 0 within them."""
        top, base = (layering.within(rows, columns).time_of(level).astype(np.float32) for level in self.logged_ms)
        times = times_ms.astype(np.float32)
        # |time - middle| - half the thickness, in place: this is as large as a tile.
        beyond: Block = times - ((top + base) / 2)[..., None]
        np.abs(beyond, out=beyond)
        beyond -= ((base - top) / 2)[..., None]
        return np.clip(beyond, 0, None, out=beyond)

    def _in_time(self, profiles: Block, layering: Layering, times_ms: Floats) -> Block:
        from petrocore.seismic.background._kernel import unflatten

        count, rows, columns = layering.horizons.shape
        horizons = np.array(layering.horizons, np.float64).reshape(count, rows * columns)
        step = self.levels_ms[1] - self.levels_ms[0]
        values = unflatten(profiles, self.levels_ms[0], step, horizons, layering.levels, times_ms.astype(np.float64))
        return np.asarray(values.reshape(rows, columns, -1))


def _variogram(distance: np.ndarray, range_m: float) -> np.ndarray:
    return np.asarray(distance / (distance + range_m))


def _distances_between(points: Floats) -> Floats:
    return np.asarray(np.linalg.norm(points[:, None] - points, axis=-1))


def _krige(logs: Floats, places: Floats, range_m: float) -> Floats:
    """The dual form's coefficients. One system serves each run of levels over which no well moves."""
    well_count, level_count = logs.shape
    coefficients = np.empty((well_count + 1, level_count))
    a_well_moves = np.flatnonzero(np.diff(places, axis=1).any(axis=(0, 2))) + 1
    system = np.ones((well_count + 1, well_count + 1))
    system[-1, -1] = 0
    for run in np.split(np.arange(level_count), a_well_moves):
        system[:-1, :-1] = _variogram(_distances_between(places[:, run[0]]), range_m) - _NUGGET * np.eye(well_count)
        coefficients[:, run] = np.linalg.solve(system, np.vstack([logs[:, run], np.zeros(len(run))]))
    return coefficients
