"""The conditioning of one tile, and the samples of a survey from which its parameters are picked."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from petrocore.common.arrays import Floats, Mask
from petrocore.formats.segy import SegyFile, write_traces
from petrocore.seismic.conditioning import (
    FEWEST_TRACES,
    Mute,
    band_pass,
    curvelet_denoise,
    inverse_q_operator,
    rms_amplitude,
    tecva,
)
from petrocore.settings.conditioning import ConditioningSettings
from petrocore.volumes import Tile, TraceGrid

SAMPLE_SECTIONS = 12
SAMPLE_TRACES = 96


@dataclass(frozen=True)
class InverseQ:
    q: float
    reference_hz: float
    start_ms: float
    gain_limit_db: float
    levels: tuple[tuple[float, float], ...]
    """Times, and the factors by which the result is divided there."""


@dataclass(frozen=True)
class Recipe:
    """Picked once for the whole survey, so that every tile is treated alike."""

    settings: ConditioningSettings
    curvelets: bool = False
    noise_power: Floats | None = None
    inverse_q: InverseQ | None = None

    @property
    def steps(self) -> list[str]:
        done = {"curvelets": self.curvelets, "inverse Q": self.inverse_q, "band-pass": self.settings.band_pass_hz}
        return [name for name, step in done.items() if step]


def sample_sections(grid: TraceGrid) -> list[NDArray[np.int64]]:
    """The trace numbers of a few runs of live neighbours along the grid's longer side, spread over the survey."""
    traces, live = (
        (grid.traces, grid.live) if grid.live.shape[1] >= grid.live.shape[0] else (grid.traces.T, grid.live.T)
    )
    rows = np.flatnonzero(live.sum(axis=1) >= live.sum(axis=1).max() / 2)
    sections = {}
    for turn in range(SAMPLE_SECTIONS):
        row = rows[(2 * turn + 1) * len(rows) // (2 * SAMPLE_SECTIONS)]
        runs = np.array_split(traces[row, live[row]], max(live[row].sum() // SAMPLE_TRACES, 1))
        run = (5 * turn % SAMPLE_SECTIONS) * len(runs) // SAMPLE_SECTIONS
        sections[row, run] = runs[run]
    return [sections[place] for place in sorted(sections)]


def condition_tile(recipe: Recipe, source: SegyFile, volumes: Mapping[str, Path], tile: Tile) -> dict[str, Any]:
    block = tile.read(source)
    before = tile.core_values(block)
    unmuted = _unmuted(before)
    after = denoised = tile.core_values(_curvelets(recipe, block, tile, source.interval_ms)) * unmuted
    if recipe.inverse_q:
        after = after @ _operator(recipe.inverse_q, source.start_ms, source.interval_ms, source.sample_count)
    if recipe.settings.band_pass_hz:
        after = band_pass(after, source.interval_ms, recipe.settings.band_pass_hz)
    after = after * unmuted
    results = {"conditioned": after, "removed": before - after, "noise": before - denoised}
    for name, path in volumes.items():
        write_traces(path, tile.core_traces, results[name])
    return _statistics("conditioned", tile, before, after) | {
        "NOISE_SHARE": (_rms(results["noise"]) / _rms(before)) ** 2 if recipe.curvelets else None
    }


def attribute_tile(
    name: str, window_ms: float, dominant_hz: float, source: SegyFile, path: Path, tile: Tile
) -> dict[str, Any]:
    traces = tile.core_values(tile.read(source))
    if name == "rms":
        values = rms_amplitude(traces, source.interval_ms, window_ms)
    else:
        values = tecva(traces, source.interval_ms, dominant_hz)
    write_traces(path, tile.core_traces, values * _unmuted(traces))
    return _statistics(name, tile, traces, values)


def _curvelets(recipe: Recipe, block: NDArray[Any], tile: Tile, interval_ms: float) -> NDArray[Any]:
    """Along the inlines, and in a cube along the crosslines after that."""
    if not recipe.curvelets:
        return block
    if not tile.live.all():
        from scipy.ndimage import distance_transform_edt

        # A hole is an edge, and would leak into its neighbours. The nearest live trace stands in for it.
        block = block[tuple(distance_transform_edt(~tile.live, return_distances=False, return_indices=True))]
    for along, wanted in (("inline", tile.core[0]), ("crossline", tile.core[1])):
        sections = block if along == "inline" else block.swapaxes(0, 1)
        mutes = [
            Mute(tuple(mute.scales) if mute.scales else None, dips and (dips[0] / interval_ms, dips[1] / interval_ms))
            for mute in recipe.settings.curvelet_mutes
            for dips in [mute.dips_ms_per_trace]
            if mute.along in (along, "both")
        ]
        if sections.shape[1] >= FEWEST_TRACES and (mutes or recipe.noise_power is not None):
            # The second pass reads the first one's halo; nothing reads its own.
            part = slice(None) if along == "inline" else wanted
            sections = sections.copy()
            sections[part] = curvelet_denoise(
                sections[part],
                recipe.noise_power,
                threshold=recipe.settings.denoise_threshold,
                scales=recipe.settings.curvelet_scales,
                mutes=mutes,
            )
        block = sections if along == "inline" else sections.swapaxes(0, 1)
    return block


@lru_cache(maxsize=1)
def _operator(step: InverseQ, start_ms: float, interval_ms: float, count: int) -> NDArray[np.float32]:
    times = start_ms + interval_ms * np.arange(count, dtype=np.float64)
    operator = inverse_q_operator(
        times, step.q, reference_hz=step.reference_hz, start_ms=step.start_ms, gain_limit_db=step.gain_limit_db
    )
    operator /= np.interp(times, *np.transpose(step.levels))
    return operator


def _unmuted(traces: NDArray[Any]) -> Mask:
    """From each trace's first sample that is not zero to its last."""
    alive = traces != 0
    return np.asarray(
        np.logical_or.accumulate(alive, axis=1) & np.logical_or.accumulate(alive[:, ::-1], axis=1)[:, ::-1]
    )


def _rms(values: NDArray[Any]) -> float:
    return float(np.sqrt(np.mean(np.square(values, dtype=np.float64))))


def _statistics(volume: str, tile: Tile, before: NDArray[Any], after: NDArray[Any]) -> dict[str, Any]:
    return {
        "VOLUME": volume,
        "TILE": tile.number,
        "ROW": tile.rows.start + tile.core[0].start,
        "COLUMN": tile.columns.start + tile.core[1].start,
        "TRACES": len(before),
        "NOT_FINITE": int(np.count_nonzero(~np.isfinite(after))),
        "RMS": _rms(after),
        "GAIN": _rms(after) / _rms(before) if before.any() else None,
    }
