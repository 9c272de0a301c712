"""The conditioning of one tile of a survey, and its attributes."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from petrocore.common.arrays import Mask
from petrocore.seismic.conditioning._curvelets import Mute, curvelet_denoise
from petrocore.seismic.conditioning._documents import VolumeName
from petrocore.seismic.conditioning._filters import band_pass, rms_amplitude, tecva
from petrocore.seismic.conditioning._inverse_q import levelled_operator
from petrocore.seismic.conditioning._recipe import ConditioningRecipe
from petrocore.seismic.conditioning._sample import Seismic
from petrocore.seismic.conditioning._spectra import FEWEST_TRACES
from petrocore.seismic.surfaces import Tile
from petrocore.settings.conditioning import ConditioningSettings

Amplitudes = NDArray[Any]
"""Single or double precision, with time as the last axis."""


@dataclass(frozen=True)
class TileResult:
    """What was made of one tile."""

    volumes: dict[VolumeName, Amplitudes]
    """By trace and sample, for the tile's `core_traces`."""
    statistics: dict[str, str | float | None]
    """The tile's row in the table of tiles."""


def condition_tile(recipe: ConditioningRecipe, seismic: Seismic, tile: Tile) -> TileResult:
    """Denoise a tile, undo its attenuation and band-pass it, as far as the recipe of `plan_conditioning` asks.

    Gives "conditioned"; "removed", which is the input less that; and "noise", which is what the curvelets alone
    removed. Mutes stay zero. The tile should have the recipe's `halo`.
    """
    block = tile.read(seismic)
    original = tile.core_values(block)
    unmuted = _unmuted(original)
    if recipe.curvelets:
        block = _denoise_block(block, tile, recipe, seismic.interval_ms)
    denoised = tile.core_values(block) * unmuted

    conditioned = denoised
    if recipe.inverse_q:
        operator = levelled_operator(recipe.inverse_q, seismic.start_ms, seismic.interval_ms, block.shape[-1])
        conditioned = conditioned @ operator
    if recipe.settings.band_pass_hz:
        conditioned = band_pass(conditioned, seismic.interval_ms, recipe.settings.band_pass_hz)
    conditioned = conditioned * unmuted

    noise = original - denoised
    statistics = _statistics("conditioned", tile, original, conditioned)
    statistics["NOISE_SHARE"] = (_rms(noise) / _rms(original)) ** 2 if recipe.curvelets else None
    return TileResult({"conditioned": conditioned, "removed": original - conditioned, "noise": noise}, statistics)


def attribute_tile(
    attribute: Literal["rms", "tecva"], seismic: Seismic, tile: Tile, *, rms_window_ms: float, dominant_hz: float
) -> TileResult:
    """One attribute of a tile: see `rms_amplitude` and `tecva`. Mutes stay zero."""
    traces = tile.core_values(tile.read(seismic))
    if attribute == "rms":
        values = rms_amplitude(traces, seismic.interval_ms, rms_window_ms)
    else:
        values = tecva(traces, seismic.interval_ms, dominant_hz)
    return TileResult({attribute: values * _unmuted(traces)}, _statistics(attribute, tile, traces, values))


def _denoise_block(block: Amplitudes, tile: Tile, recipe: ConditioningRecipe, interval_ms: float) -> Amplitudes:
    """Along the inlines, and in a cube along the crosslines after that."""
    inlines = _fill_dead_traces(block, tile.live)
    inlines = _denoise_sections(inlines, slice(None), recipe, _mutes(recipe.settings, "inline", interval_ms))
    # The second pass reads the first one's halo, but nothing reads its own.
    _, core_columns = tile.core
    crosslines = inlines.swapaxes(0, 1)
    crosslines = _denoise_sections(crosslines, core_columns, recipe, _mutes(recipe.settings, "crossline", interval_ms))
    return crosslines.swapaxes(0, 1)


def _fill_dead_traces(block: Amplitudes, live: Mask) -> Amplitudes:
    """A hole is an edge, and would leak into its neighbours. The nearest live trace stands in for it."""
    if live.all():
        return block
    from scipy.ndimage import distance_transform_edt

    nearest_rows, nearest_columns = distance_transform_edt(~live, return_distances=False, return_indices=True)
    return np.asarray(block[nearest_rows, nearest_columns])


def _denoise_sections(sections: Amplitudes, wanted: slice, recipe: ConditioningRecipe, mutes: list[Mute]) -> Amplitudes:
    if sections.shape[1] < FEWEST_TRACES or (recipe.noise_power is None and not mutes):
        return sections
    denoised = sections.copy()
    denoised[wanted] = curvelet_denoise(
        denoised[wanted],
        recipe.noise_power,
        threshold=recipe.settings.denoise_threshold,
        scales=recipe.settings.curvelet_scales,
        mutes=mutes,
    )
    return denoised


def _mutes(settings: ConditioningSettings, along: Literal["inline", "crossline"], interval_ms: float) -> list[Mute]:
    """The mutes that act in one direction, with their dips in samples per trace."""
    mutes = []
    for mute in settings.curvelet_mutes:
        if mute.along not in (along, "both"):
            continue
        dips = None
        if mute.dips_ms_per_trace:
            lowest, highest = mute.dips_ms_per_trace
            dips = (lowest / interval_ms, highest / interval_ms)
        mutes.append(Mute(tuple(mute.scales) if mute.scales else None, dips))
    return mutes


def _unmuted(traces: Amplitudes) -> Mask:
    """From each trace's first sample that is not zero to its last."""
    not_zero = traces != 0
    below_top_mute = np.logical_or.accumulate(not_zero, axis=1)
    above_bottom_mute = np.logical_or.accumulate(not_zero[:, ::-1], axis=1)[:, ::-1]
    return np.asarray(below_top_mute & above_bottom_mute)


def _rms(values: Amplitudes) -> float:
    return float(np.sqrt(np.mean(np.square(values, dtype=np.float64))))


def _statistics(volume: VolumeName, tile: Tile, before: Amplitudes, after: Amplitudes) -> dict[str, str | float | None]:
    core_rows, core_columns = tile.core
    rms_after = _rms(after)
    return {
        "VOLUME": volume,
        "TILE": tile.number,
        "ROW": tile.rows.start + core_rows.start,
        "COLUMN": tile.columns.start + core_columns.start,
        "TRACES": len(before),
        "NOT_FINITE": int(np.count_nonzero(~np.isfinite(after))),
        "RMS": rms_after,
        "GAIN": rms_after / _rms(before) if before.any() else None,
    }
