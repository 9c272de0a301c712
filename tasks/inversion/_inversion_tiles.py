"""The work of one tile of an inversion. It runs in a worker, and writes its own traces."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.formats.segy import SegyFile, write_traces
from petrocore.seismic.inversion import Block, Calibrated, Recipe, Scales, Solver, Spread, invert_block, synthetic
from petrocore.seismic.surfaces import Layering
from petrocore.volumes import Tile

FAR_FROM_LOGS_MS = 100.0


@dataclass(frozen=True)
class Frame:
    """What a tile reads and writes."""

    source: SegyFile
    window: slice
    solved: slice
    """The window, and a margin that takes the solver's end effects."""
    scales: Scales
    volumes: Mapping[str, Path]

    @property
    def kept(self) -> slice:
        return slice(self.window.start - self.solved.start, self.window.stop - self.solved.start)


def invert_tile(
    frame: Frame, model: Calibrated, horizons: Path, levels: Floats, spread: Spread, tile: Tile
) -> dict[str, Any]:
    layering = Layering(np.load(horizons, mmap_mode="r"), levels)
    times, recipe, kept = frame.source.times_ms[frame.solved], model.recipe, frame.kept
    seismic = tile.read(frame.source, frame.solved.start, frame.solved.stop)
    background = model.background.block(layering, tile.rows, tile.columns, times)
    departure = tile.core_values(invert_block(model.solver, seismic, background, tile.live, frame.scales, recipe))
    seismic, background = tile.core_values(seismic)[:, kept], tile.core_values(background)

    residual = seismic - synthetic(background + departure, recipe.wavelet_scale * model.wavelet)[:, kept]
    departure, background = departure[:, kept], np.exp(background[:, kept])
    impedance = background * np.exp(departure)
    beyond = tile.core_values(model.background.beyond_logs(layering, tile.rows, tile.columns, times[kept]))
    isolation = model.background.isolation(*np.mgrid[tile.rows, tile.columns])
    factor = spread.factor(beyond, tile.core_values(isolation[..., None]))
    traces = tile.core_traces
    for name, values in (("impedance", impedance), ("background", background), ("residual", residual)):
        write_traces(frame.volumes[name], traces, values)
    write_traces(frame.volumes["impedance_low"], traces, impedance / factor)
    write_traces(frame.volumes["impedance_high"], traces, impedance * factor)
    return _statistics(tile, impedance) | {
        "MINIMUM": impedance.min(),
        "MEAN": impedance.mean(dtype=np.float64),
        "MAXIMUM": impedance.max(),
        "BACKGROUND_MINIMUM": background.min(),
        "BACKGROUND_MAXIMUM": background.max(),
        "DEPARTURE": _rms(departure),
        "RESIDUAL": _rms(residual) / _rms(seismic) if seismic.any() else None,
        "AT_BOUNDS": np.count_nonzero(np.abs(departure) >= 0.999 * (recipe.limit or np.inf)) / departure.size,
        "FAR_FROM_LOGS": np.count_nonzero(beyond > FAR_FROM_LOGS_MS) / beyond.size,
    }


def relative_tile(frame: Frame, solver: Solver, recipe: Recipe, gain: float, tile: Tile) -> dict[str, Any]:
    seismic = tile.read(frame.source, frame.solved.start, frame.solved.stop)
    departure = invert_block(solver, seismic, np.zeros_like(seismic), tile.live, frame.scales, recipe)
    relative = np.float32(gain) * tile.core_values(departure)[:, frame.kept]
    write_traces(frame.volumes["relative_impedance"], tile.core_traces, relative)
    return _statistics(tile, relative) | {"RELATIVE_RMS": _rms(relative)}


def _statistics(tile: Tile, values: Block) -> dict[str, Any]:
    return {
        "TILE": tile.number,
        "ROW": tile.rows.start + tile.core[0].start,
        "COLUMN": tile.columns.start + tile.core[1].start,
        "TRACES": len(values),
        "NOT_FINITE": values.size - np.count_nonzero(np.isfinite(values)),
    }


def _rms(values: Block) -> float:
    return float(np.sqrt(np.einsum("ij,ij->", values, values, dtype=np.float64) / values.size))
