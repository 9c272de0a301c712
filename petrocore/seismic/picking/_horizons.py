"""A horizon picked over a whole survey, from its seeds, a tile at a time."""

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.errors import SettingsError
from petrocore.seismic.gridded import GriddedVolume, Traces
from petrocore.seismic.picking._picker import WIDEST_GAP, Picker
from petrocore.settings.inversion import HorizonPick

MOSTLY_PICKED = 0.5
"""A horizon that reaches a smaller share of the live traces is warned of."""


def pick_horizon(
    name: str, pick: HorizonPick, volume: GriddedVolume, traces: pd.DataFrame
) -> tuple[Floats, list[Decision]]:
    """Its time in ms by (row, column), and NaN where the event could not be followed."""
    impedance = volume.source
    setting = f'inversion.picks."{name}"'
    picker = Picker(impedance.interval_ms, pick.event, pick.max_step_ms, pick.min_correlation)
    picks = np.full(volume.shape, np.nan)
    decisions = []
    for inline, crossline, time_ms in pick.seeds:
        seed = f"[{inline}, {crossline}, {time_ms:g}]"
        at_seed = traces[(traces["INLINE"] == inline) & (traces["CROSSLINE"] == crossline) & ~traces["DEAD"]]
        if at_seed.empty or not impedance.times_ms[0] <= time_ms <= impedance.times_ms[-1]:
            raise SettingsError(
                f"{setting}.seeds: {seed} is not on a live trace of the impedance, which spans "
                f"{_extent(impedance, traces)}. Move the seed."
            )
        trace, row, column = at_seed[["TRACE", "ROW", "COLUMN"]].to_numpy()[0]
        sample = (time_ms - impedance.start_ms) / impedance.interval_ms
        picks[row, column] = picker.snap(impedance.read(np.array([trace]))[0], sample)
        if np.isnan(picks[row, column]):
            reason = f"the impedance has no {pick.event} near {seed}"
            decisions.append(Decision(f"a seed of {name} not used", None, reason, setting=setting, warning=True))

    _grow_across_tiles(picker, volume, picks)
    share = float(np.isfinite(picks[volume.grid.live]).mean())
    reason = (
        f"of the live traces, following the {pick.event}; another seed carries it into a part that it did not reach"
    )
    decisions.append(
        Decision(f"{name} picked on", f"{share:.0%}", reason, setting=setting, warning=share < MOSTLY_PICKED)
    )
    return impedance.start_ms + picks * impedance.interval_ms, decisions


def _grow_across_tiles(picker: Picker, volume: GriddedVolume, picks: Floats) -> None:
    """In place. A pick may leave a tile and come back, so a tile is visited again whenever its halo gains picks."""
    tiles = volume.tiles(volume.all_samples, halo=WIDEST_GAP + 1)
    picks_at_last_visit = [0] * len(tiles)
    while True:
        waiting = [tile for tile in tiles if _count(picks[tile.rows, tile.columns]) > picks_at_last_visit[tile.number]]
        if not waiting:
            return
        for tile in waiting:
            tile_picks = picks[tile.rows, tile.columns]
            if np.isnan(tile_picks[tile.live]).any():
                tile_picks[:] = picker.grow(tile.read(volume.source), tile.live, tile_picks)
            picks_at_last_visit[tile.number] = _count(tile_picks)


def _count(picks: Floats) -> int:
    return int(np.isfinite(picks).sum())


def _extent(impedance: Traces, traces: pd.DataFrame) -> str:
    inlines, crosslines = (f"{traces[name].min()} to {traces[name].max()}" for name in ("INLINE", "CROSSLINE"))
    return f"inlines {inlines}, crosslines {crosslines} and {impedance.times_ms[0]:g} to {impedance.times_ms[-1]:g} ms"
