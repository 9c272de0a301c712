"""The background model: the wells' low frequencies, spread along the layers and kriged between the wells."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from petrocore.common.arrays import Floats
from petrocore.seismic.inversion._modelling import Block, bridge_gaps, low_pass
from petrocore.seismic.surfaces import Layering

_FADE_MS = 100.0
"""Beyond the end of a log, what is peculiar to its last reading dies away over this time."""
_SHORT_GAP_MS = 40.0
_NUGGET = 1e-4


@dataclass(frozen=True)
class WellTrack:
    """A well on a survey's sample times."""

    name: str
    times_ms: Floats
    rows: NDArray[np.int64]
    columns: NDArray[np.int64]
    """The trace that the well passes through at each time."""
    log_impedance: Floats
    """ln(impedance); NaN where there is no log."""

    def part(self, samples: slice) -> "WellTrack":
        arrays = (self.times_ms, self.rows, self.columns, self.log_impedance)
        return WellTrack(self.name, *(array[samples] for array in arrays))  # type: ignore[arg-type]

    def logged(self) -> "WellTrack":
        """From the first impedance to the last."""
        known = np.flatnonzero(np.isfinite(self.log_impedance))
        return self.part(slice(known[0], known[-1] + 1))


@dataclass(frozen=True)
class Background:
    """ln(impedance) at any trace, by ordinary kriging of the wells at each stratigraphic time.

    The variogram is h / (h + range): the model is exact at the wells, deviated ones too, has no bull's eyes, and tends
    to the wells' declustered mean far from them.
    """

    levels_ms: Floats
    """The stratigraphic times, evenly spaced, at which the rest is given."""
    logged_ms: tuple[float, float]
    """The stratigraphic times of the shallowest and the deepest log sample."""
    spacing_m: tuple[float, float]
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
        wells = [well.logged() for well in wells]
        own_levels = [layering.along(well.rows, well.columns, well.times_ms) for well in wells]
        # A path that climbs through the layers keeps its first crossing.
        own_levels = [np.maximum.accumulate(levels) for levels in own_levels]
        top, base = min(levels[0] for levels in own_levels), max(levels[-1] for levels in own_levels)
        levels = np.arange(top - 3 * _FADE_MS, base + 3 * _FADE_MS, interval_ms)
        logs, places = np.empty((len(wells), len(levels))), np.empty((len(wells), len(levels), 2))
        beyond = np.empty_like(logs)
        for index, (well, own) in enumerate(zip(wells, own_levels, strict=True)):
            logs[index] = np.interp(levels, own, low_pass(bridge_gaps(well.log_impedance), cutoff_hz, interval_ms))
            places[index, :, 0] = np.interp(levels, own, well.rows) * spacing_m[0]
            places[index, :, 1] = np.interp(levels, own, well.columns) * spacing_m[1]
            beyond[index] = _unlogged_ms(levels, own[np.isfinite(well.log_impedance)])
        spans = np.array([(own[0], own[-1]) for own in own_levels])
        middles = places[:, len(levels) // 2]
        apart = np.linalg.norm(middles[:, None] - middles, axis=-1)
        range_m = max(float(np.median(apart[apart > 0])) if apart.any() else 0.0, 10 * max(spacing_m))
        logs = _borrowing(_levelled(logs, levels, spans), beyond, 1 / (apart + 0.1 * range_m) ** 2)
        return cls(levels, (float(top), float(base)), spacing_m, range_m, places, _krige(logs, places, range_m))

    def block(self, layering: Layering, rows: slice, columns: slice, times_ms: Floats) -> Block:
        """ln(impedance) by (row, column, time), for a part of the grid that ``layering`` covers."""
        row, column = (np.mgrid[rows, columns].reshape(2, -1).T * self.spacing_m).T.astype(np.float32)
        still = ~np.ptp(self.places, axis=1).any(axis=1)
        coefficients, places = self.coefficients.astype(np.float32), self.places.astype(np.float32)
        distance = np.hypot(row[:, None] - places[still, 0, 0], column[:, None] - places[still, 0, 1])
        profiles = _variogram(distance, self.range_m) @ coefficients[:-1][still] + coefficients[-1]
        for place, coefficient in zip(places[~still], coefficients[:-1][~still], strict=True):
            distance = np.sqrt((row[:, None] - place[:, 0]) ** 2 + (column[:, None] - place[:, 1]) ** 2)
            profiles += _variogram(distance, self.range_m) * coefficient
        return self._in_time(profiles, layering.within(rows, columns), times_ms)

    def along(self, layering: Layering, well: WellTrack) -> Floats:
        """ln(impedance) on a well's path."""
        levels = layering.along(well.rows, well.columns, well.times_ms)
        place = np.interp(levels, self.levels_ms, np.arange(len(self.levels_ms)))
        upper = np.minimum(place.astype(int), len(self.levels_ms) - 2)
        here = np.column_stack([well.rows, well.columns]) * self.spacing_m
        above, below = (
            (
                _variogram(np.linalg.norm(self.places[:, level] - here, axis=-1), self.range_m)
                * self.coefficients[:-1, level]
            ).sum(axis=0)
            + self.coefficients[-1, level]
            for level in (upper, upper + 1)
        )
        return np.asarray(above + (place - upper) * (below - above))

    def remoteness(self, shape: tuple[int, ...]) -> float:
        """The error to expect at a usual trace of a grid, as a share (0.5 to 1) of that at a well which is left out."""
        wells = self.places[:, len(self.levels_ms) // 2]
        apart = np.linalg.norm(wells[:, None] - wells, axis=-1) + np.diag(np.full(len(wells), np.inf))
        if len(wells) == 1 or not apart.min(axis=1).any():
            return 1.0
        axes = [np.linspace(0, (count - 1) * step, 32) for count, step in zip(shape, self.spacing_m, strict=True)]
        traces = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 1, 2)
        usual, left_out = (
            _variogram(distances.min(axis=1), self.range_m).mean()
            for distances in (np.linalg.norm(traces - wells, axis=-1), apart)
        )
        return float(np.clip(np.sqrt(usual / left_out), 0.5, 1))

    def isolation(self, rows: NDArray[np.int64], columns: NDArray[np.int64]) -> Floats:
        """The variogram from each of these traces to the nearest well: 0 at a vertical well, towards 1 far from all.

        It is a mean over the logged layers, so no trace is fully near to a deviated well.
        """
        from scipy.spatial import KDTree

        here = np.stack([rows, columns], axis=-1) * self.spacing_m
        levels = np.searchsorted(self.levels_ms, np.linspace(*self.logged_ms, 5))
        distances = np.array([KDTree(self.places[:, level]).query(here)[0] for level in levels])
        return np.asarray(_variogram(distances, self.range_m).mean(axis=0))

    def beyond_logs(self, layering: Layering, rows: slice, columns: slice, times_ms: Floats) -> Block:
        """How far, in ms, each sample lies above or below the layers that any well logged; 0 within them."""
        top, base = (layering.within(rows, columns).time_of(level).astype(np.float32) for level in self.logged_ms)
        times = times_ms.astype(np.float32)
        beyond: Block = times - ((top + base) / 2)[..., None]
        np.abs(beyond, out=beyond)
        beyond -= ((base - top) / 2)[..., None]
        return np.clip(beyond, 0, None, out=beyond)

    def _in_time(self, profiles: Block, layering: Layering, times_ms: Floats) -> Block:
        from petrocore.seismic.inversion._background_kernel import unflatten

        count, rows, columns = layering.horizons.shape
        horizons = np.array(layering.horizons, np.float64).reshape(count, rows * columns)
        step = self.levels_ms[1] - self.levels_ms[0]
        values = unflatten(profiles, self.levels_ms[0], step, horizons, layering.levels, times_ms.astype(np.float64))
        return np.asarray(values.reshape(rows, columns, -1))


def _variogram(distance: np.ndarray, range_m: float) -> np.ndarray:
    return np.asarray(distance / (distance + range_m))


def _unlogged_ms(levels: Floats, logged: Floats) -> Floats:
    """How far each level lies from the log. A gap too short to matter at these frequencies counts as logged."""
    after = np.searchsorted(logged, levels)
    nearest = np.minimum(*(np.abs(levels - logged[np.clip(at, 0, len(logged) - 1)]) for at in (after - 1, after)))
    inside = (levels > logged[0]) & (levels < logged[-1])
    return np.asarray(np.maximum(nearest - _SHORT_GAP_MS / 2 * inside, 0))


def _levelled(logs: Floats, levels: Floats, spans: Floats) -> Floats:
    """Beyond its ends each log tends to the mean of its last stretch: no trend is invented."""
    held = logs.copy()
    for log, (top, base) in zip(held, spans, strict=True):
        for end, outside in ((top, levels < top), (base, levels > base)):
            fade = np.exp(-np.abs(levels - end) / _FADE_MS)
            mean = np.average(log, weights=np.where(outside, 0, fade))
            log[outside] = mean + fade[outside] * (log[outside] - mean)
    return held


def _borrowing(logs: Floats, unlogged_ms: Floats, nearness: Floats) -> Floats:
    """Where a well has no log it takes on those of its neighbours, gradually, so that the model has no step."""
    # Whichever wells come nearest to logging a level speak for it.
    presence = np.exp(-np.minimum(10 * (unlogged_ms - unlogged_ms.min(axis=0)) / _FADE_MS, 100))
    borrowed = nearness @ (presence * logs) / (nearness @ presence)
    return np.asarray(borrowed + np.exp(-2 * unlogged_ms / _FADE_MS) * (logs - borrowed))


def _krige(logs: Floats, places: Floats, range_m: float) -> Floats:
    count, levels = logs.shape
    coefficients = np.empty((count + 1, levels))
    moved = np.flatnonzero(np.diff(places, axis=1).any(axis=(0, 2))) + 1
    system = np.ones((count + 1, count + 1))
    system[-1, -1] = 0
    for run in np.split(np.arange(levels), moved):
        place = places[:, run[0]]
        # The nugget averages wells that share a trace, such as a sidetrack and its parent.
        system[:-1, :-1] = _variogram(np.linalg.norm(place[:, None] - place, axis=-1), range_m) - _NUGGET * np.eye(
            count
        )
        coefficients[:, run] = np.linalg.solve(system, np.vstack([logs[:, run], np.zeros(len(run))]))
    return coefficients
