"""The inversion of one tile. It may run in a worker, so nothing here grows with the survey."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.seismic.dips import Scales
from petrocore.seismic.gridded import Block, Traces
from petrocore.seismic.inversion._calibration import Calibrated
from petrocore.seismic.inversion._layers import core_corner
from petrocore.seismic.inversion._survey import SurveyToInvert
from petrocore.seismic.inversion._uncertainty import Spread
from petrocore.seismic.inversion._workers import ImpedanceVolume, InvertedTile
from petrocore.seismic.solvers import Recipe, Solver, invert_block, synthetic
from petrocore.seismic.surfaces import Layering, Tile

ABSOLUTE_VOLUMES: tuple[ImpedanceVolume, ...] = (
    "impedance",
    "background",
    "residual",
    "impedance_low",
    "impedance_high",
)
MARGIN_MS = 100.0
"""About half a wavelet: the solver's end effects reach this far."""
FAR_FROM_LOGS_MS = 100.0
"""A period of the background's highest frequency. Further from the logs, the background is only held level."""
_AT_BOUND = 0.999
"""Of the bound: allows for single precision."""


@dataclass(frozen=True)
class Window:
    """The samples of a survey's traces that are inverted."""

    seismic: Traces
    scales: Scales
    written: slice
    solved: slice
    """Those written, and a margin that takes the solver's end effects."""

    @classmethod
    def of(cls, survey: SurveyToInvert, written: slice) -> "Window":
        solved = survey.volume.widened(written, round(MARGIN_MS / survey.seismic.interval_ms))
        return cls(survey.seismic, survey.scales, written, solved)

    @property
    def solved_count(self) -> int:
        return int(self.solved.stop - self.solved.start)

    @property
    def kept(self) -> slice:
        """The written samples' place among those solved."""
        return slice(self.written.start - self.solved.start, self.written.stop - self.solved.start)

    def read(self, tile: Tile) -> Block:
        return tile.read(self.seismic, self.solved.start, self.solved.stop)

    def tiles(self, survey: SurveyToInvert, recipe: Recipe) -> list[Tile]:
        return survey.volume.tiles(self.solved, self.scales.halo if recipe.lateral_traces else 0)


def absolute_tile(
    window: Window, model: Calibrated, horizons: Callable[[], Floats], levels: Floats, spread: Spread, tile: Tile
) -> InvertedTile:
    """`horizons` and `levels` are those of the `Layering`."""
    layering = Layering(horizons(), levels)
    times = window.seismic.times_ms[window.solved]
    recipe = model.recipe
    seismic = window.read(tile)
    log_background = model.background.block(layering, tile.rows, tile.columns, times)
    departure = invert_block(model.solver, seismic, log_background, tile.live, window.scales, recipe)

    # From here on, only the core's live traces. Each name is reused, so that the tile's larger array is freed.
    departure = tile.core_values(departure)
    log_background = tile.core_values(log_background)
    seismic = tile.core_values(seismic)[:, window.kept]
    residual = seismic - synthetic(log_background + departure, recipe.wavelet_scale * model.wavelet)[:, window.kept]
    departure = departure[:, window.kept]
    background = np.exp(log_background[:, window.kept])
    del log_background
    impedance = background * np.exp(departure)

    beyond_logs_ms = tile.core_values(
        model.background.beyond_logs(layering, tile.rows, tile.columns, times[window.kept])
    )
    isolation = model.background.isolation(*np.mgrid[tile.rows, tile.columns])
    factor = spread.factor(beyond_logs_ms, tile.core_values(isolation[..., None]))
    at_bounds = np.abs(departure) >= _AT_BOUND * (recipe.limit or np.inf)
    statistics = _statistics(tile, impedance) | {
        "MINIMUM": float(impedance.min()),
        "MEAN": float(impedance.mean(dtype=np.float64)),
        "MAXIMUM": float(impedance.max()),
        "BACKGROUND_MINIMUM": float(background.min()),
        "BACKGROUND_MAXIMUM": float(background.max()),
        "DEPARTURE": _rms(departure),
        "RESIDUAL": _rms(residual) / _rms(seismic) if seismic.any() else None,
        "AT_BOUNDS": float(np.count_nonzero(at_bounds) / at_bounds.size),
        "FAR_FROM_LOGS": float(np.count_nonzero(beyond_logs_ms > FAR_FROM_LOGS_MS) / beyond_logs_ms.size),
    }
    volumes = (impedance, background, residual, impedance / factor, impedance * factor)
    return InvertedTile(dict(zip(ABSOLUTE_VOLUMES, volumes, strict=True)), statistics)


def relative_tile(window: Window, solver: Solver, recipe: Recipe, gain: float, tile: Tile) -> InvertedTile:
    seismic = window.read(tile)
    departure = invert_block(solver, seismic, np.zeros_like(seismic), tile.live, window.scales, recipe)
    relative = np.float32(gain) * tile.core_values(departure)[:, window.kept]
    statistics = _statistics(tile, relative) | {"RELATIVE_RMS": _rms(relative)}
    return InvertedTile({"relative_impedance": relative}, statistics)


def _statistics(tile: Tile, traces: Block) -> dict[str, float | None]:
    row, column = core_corner(tile)
    not_finite = int(traces.size - np.count_nonzero(np.isfinite(traces)))
    return {"TILE": tile.number, "ROW": row, "COLUMN": column, "TRACES": len(traces), "NOT_FINITE": not_finite}


def _rms(traces: Block) -> float:
    return float(np.sqrt(np.einsum("ij,ij->", traces, traces, dtype=np.float64) / traces.size))
