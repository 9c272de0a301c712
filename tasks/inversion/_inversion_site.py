"""The ground that an inversion stands on: the survey's grid, its layers and the window."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.engine.context import SCRATCH, Context
from petrocore.formats.segy import SegyFile
from petrocore.seismic.inversion import Block, DipCells, Scales, WellTrack, estimate_structure, follow_dips
from petrocore.seismic.surfaces import Layering, fill_horizons
from petrocore.settings.inversion import InversionSettings
from petrocore.store.artifact import Artifact
from petrocore.store.disk import replacing
from petrocore.volumes import Tile, TraceGrid, run_tiles

TILE_VALUES = 6_000_000
"""Samples in a tile's core. A worker holds about ten such arrays at once."""
NEAR_LOGS_MS = 200.0

_PATH_TRACES = 32
_MOST_DIP_CELLS = 4096
_MOST_GUIDES = 8
_GUIDE_SPACING_MS = 120.0


@dataclass(frozen=True)
class Site:
    source: SegyFile
    grid: TraceGrid

    @property
    def scales(self) -> Scales:
        return Scales.of(*self.grid.live.shape)

    def tiles(self, samples: slice, halo: int) -> list[Tile]:
        return self.grid.tiles(traces=max(TILE_VALUES // (samples.stop - samples.start), 256), halo=halo)

    def samples(self, top_ms: float, base_ms: float) -> slice:
        times = self.source.times_ms
        return slice(int(np.searchsorted(times, top_ms - 1e-6)), int(np.searchsorted(times, base_ms + 1e-6)))

    def widened(self, samples: slice, margin: int) -> slice:
        return slice(max(samples.start - margin, 0), min(samples.stop + margin, self.source.sample_count))

    def along_path(self, track: WellTrack, blocks: Callable[[Tile], Sequence[Block]]) -> Block:
        """What some volumes hold along a well, by (volume, sample). They are computed only around the path."""
        pieces = []
        for samples in _short_stretches(track):
            rows, columns = track.rows[samples], track.columns[samples]
            core = (slice(rows.min(), rows.max() + 1), slice(columns.min(), columns.max() + 1))
            tile = self.grid.tile(*core, self.scales.halo)
            place = (rows - tile.rows.start, columns - tile.columns.start, samples)
            pieces.append([block[place] for block in blocks(tile)])
        return np.concatenate(pieces, axis=1)


def _short_stretches(track: WellTrack) -> Iterator[np.ndarray]:
    steps = np.maximum(np.abs(np.diff(track.rows)), np.abs(np.diff(track.columns)))
    stretch = np.append(0, np.cumsum(steps)) // _PATH_TRACES
    yield from np.split(np.arange(len(stretch)), np.flatnonzero(np.diff(stretch)) + 1)


def horizon_grids(seismic: Artifact, grid: TraceGrid) -> dict[str, Floats]:
    """The survey's horizons by name, shallowest first, as grids of time with NaN where they were not picked."""
    if not seismic.has("horizons"):
        return {}
    table: pd.DataFrame = seismic.table("horizons").set_index("TRACE")
    on_grid = table.reindex(grid.traces.ravel())
    grids = {name: on_grid[name].to_numpy(np.float64) for name in seismic.document("survey")["horizons"]}
    return {name: times.reshape(grid.traces.shape) for name, times in grids.items() if np.isfinite(times).any()}


def choose_layering(
    context: Context, site: Site, settings: InversionSettings, tracks: Sequence[WellTrack]
) -> tuple[Layering, str, list[Decision]]:
    """The layers, what they follow ("horizons", "dips" or "time"), and why."""
    shape, setting = site.grid.live.shape, "inversion.background_follows"
    flat = Layering.of(np.empty((0, *shape)))
    if shape == (1, 1):
        return flat, "time", []
    if settings.background_follows == "time":
        return flat, "time", [Decision("background follows", "time", "as set", "setting", setting)]
    horizons = horizon_grids(context.input("seismic"), site.grid) if settings.background_follows == "horizons" else {}
    if horizons:
        picked = np.array(list(horizons.values()))
        reason = f"proportionally between {', '.join(horizons)}, and parallel to the nearest beyond them"
        decisions = [Decision("background follows", "horizons", reason, "default", setting)]
        for name, holes in zip(horizons, np.isnan(picked[:, site.grid.live]).mean(axis=1), strict=True):
            if holes:
                reason = f"it has no pick on {holes:.1%} of the live traces, which are interpolated"
                decisions.append(Decision(f"holes in {name}", None, reason, "assumed", warning=bool(holes > 0.5)))
        return Layering.of(fill_horizons(picked)), "horizons", decisions
    asked = settings.background_follows == "dips"
    reason = "as set" if asked else "the survey has no horizon"
    reason += ". Dips do not give the throw of a fault, so the background is less sure beyond one"
    decision = Decision("background follows", "dips", reason, "setting" if asked else "picked", setting)
    return Layering.of(_guides(context, site, tracks)), "dips", [decision]


def _guides(context: Context, site: Site, tracks: Sequence[WellTrack]) -> Floats:
    logs = [track.logged() for track in tracks]
    top, base = context.survey().window_ms or (-np.inf, np.inf)
    top, base = max(top, min(log.times_ms[0] for log in logs)), min(base, max(log.times_ms[-1] for log in logs))
    samples, shape = site.samples(top - 2 * NEAR_LOGS_MS, base + 2 * NEAR_LOGS_MS), site.grid.live.shape
    size = max(int(np.ceil((site.grid.live.size / _MOST_DIP_CELLS) ** (1 / site.scales.dimensions))), 4)
    folder = context.folder / SCRATCH / "dips"
    folder.mkdir(parents=True, exist_ok=True)
    tiles = site.tiles(samples, site.scales.dip_reach + 1)
    work = partial(_sum_dips, site.source, samples, site.scales.dip_reach, size, folder)
    sums = np.empty(0)
    for tile, cell in zip(tiles, run_tiles(context, "dips", work, tiles, writes=[]), strict=True):
        part = np.load(folder / f"{tile.number}.npy")
        if not sums.size:
            sums = np.zeros((2, 2, -(-shape[0] // size), -(-shape[1] // size), part.shape[-1]))
        sums[:, :, cell["row"] :, cell["column"] :][:, :, : part.shape[2], : part.shape[3]] += part

    longest = max(logs, key=lambda log: len(log.times_ms))
    anchor = (int(np.median(longest.rows)), int(np.median(longest.columns)))
    count = int(np.clip((base - top) / _GUIDE_SPACING_MS, 1, _MOST_GUIDES))
    levels_ms = top + (np.arange(count) + 0.5) * (base - top) / count
    start_ms, interval_ms = site.source.times_ms[samples.start], site.source.interval_ms
    surfaces = follow_dips(DipCells(size, sums), (shape[0], shape[1]), anchor, (levels_ms - start_ms) / interval_ms)
    return fill_horizons(start_ms + interval_ms * surfaces, thinnest_ms=(base - top) / count / 4)


def _sum_dips(source: SegyFile, samples: slice, reach: int, size: int, folder: Path, tile: Tile) -> dict[str, Any]:
    structure = estimate_structure(tile.read(source, samples.start, samples.stop), tile.live, reach)
    corner = (tile.rows.start + tile.core[0].start, tile.columns.start + tile.core[1].start)
    with replacing(folder / f"{tile.number}.npy") as path, path.open("wb") as file:
        np.save(file, DipCells.of(structure, tile.core, corner, size).sums)
    return {"row": corner[0] // size, "column": corner[1] // size}


def choose_window(
    context: Context, site: Site, layering: Layering | None, tracks: Sequence[WellTrack]
) -> tuple[slice, Decision]:
    """The samples to invert: those asked for, else the layers that the wells logged, wherever they lie."""
    if asked := context.survey().window_ms:
        window, reason = site.samples(*asked), "as set"
    elif layering is None:
        window, reason = slice(0, site.source.sample_count), "the whole trace"
    else:
        logs = [track.logged() for track in tracks]
        levels = np.concatenate([layering.along(log.rows, log.columns, log.times_ms) for log in logs])
        near = np.abs(layering.levels - np.clip(layering.levels, levels.min(), levels.max())) <= NEAR_LOGS_MS
        levels = np.append(levels, layering.levels[near])
        top, base = (layering.time_of(level)[site.grid.live] for level in (levels.min(), levels.max()))
        window = site.widened(site.samples(top.min(), base.max()), 1)
        reason = "it spans the layers that the tied wells logged, and the horizons near them, over the whole survey"
    times = site.source.times_ms[window]
    setting = f"seismic.{context.subject}.window_ms"
    return window, Decision(
        "window", f"{times[0]:g}-{times[-1]:g} ms", reason, "setting" if asked else "picked", setting
    )
