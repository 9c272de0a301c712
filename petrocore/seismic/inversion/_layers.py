"""The layers along which the wells' logs are spread, and the window that they span."""

import math
from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.decisions import Decision
from petrocore.seismic.background import WellTrack
from petrocore.seismic.dips import DipCells, estimate_structure, follow_dips
from petrocore.seismic.gridded import Traces, horizon_grids
from petrocore.seismic.inversion._summary import Guide
from petrocore.seismic.inversion._survey import SurveyToInvert
from petrocore.seismic.inversion._workers import TileWorkers
from petrocore.seismic.surfaces import Layering, Tile, fill_horizons

NEAR_LOGS_MS = 200.0
"""A horizon this near to the logged layers is brought into the window."""
MOSTLY_HOLES = 0.5

_MOST_DIP_CELLS = 4096
_SMALLEST_CELL_TRACES = 4
_MOST_GUIDES = 8
"""These bound the cost of following the dips. The background is too smooth to gain from more."""
_GUIDE_SPACING_MS = 120.0
"""About a period of the background's highest frequency."""
_SETTING = "inversion.background_follows"


def choose_layering(
    survey: SurveyToInvert, wanted: Guide, tracks: Sequence[WellTrack], workers: TileWorkers
) -> tuple[Layering, Guide, list[Decision]]:
    """The layers, what they follow, and why."""
    flat = Layering.of(np.empty((0, *survey.volume.shape)))
    if survey.volume.shape == (1, 1):
        return flat, "time", []
    if wanted == "time":
        return flat, "time", [Decision("background follows", "time", "as set", "setting", _SETTING)]
    horizons = horizon_grids(survey.horizons, survey.volume.grid) if wanted == "horizons" else {}
    if horizons:
        layering = Layering.of(fill_horizons(np.array(list(horizons.values()))))
        return layering, "horizons", _horizon_decisions(horizons, survey.volume.grid.live)
    reason = "as set" if wanted == "dips" else "the survey has no horizon"
    reason += ". Dips do not give the throw of a fault, so the background is less sure beyond one"
    decision = Decision("background follows", "dips", reason, "setting" if wanted == "dips" else "picked", _SETTING)
    return Layering.of(_surfaces_along_dips(survey, tracks, workers)), "dips", [decision]


def _horizon_decisions(horizons: Mapping[str, Floats], live: Mask) -> list[Decision]:
    reason = f"proportionally between {', '.join(horizons)}, and parallel to the nearest beyond them"
    decisions = [Decision("background follows", "horizons", reason, "default", _SETTING)]
    for name, times in horizons.items():
        unpicked = float(np.isnan(times[live]).mean())
        if unpicked:
            reason = f"it has no pick on {unpicked:.1%} of the live traces, which are interpolated"
            decisions.append(Decision(f"holes in {name}", None, reason, "assumed", warning=unpicked > MOSTLY_HOLES))
    return decisions


def _surfaces_along_dips(survey: SurveyToInvert, tracks: Sequence[WellTrack], workers: TileWorkers) -> Floats:
    """In ms, by (surface, row, column). They are evenly spaced over the logged times, at the longest log."""
    logs = [track.logged() for track in tracks]
    window_top, window_base = survey.window_ms or (-np.inf, np.inf)
    top = max(window_top, min(log.times_ms[0] for log in logs))
    base = min(window_base, max(log.times_ms[-1] for log in logs))
    samples = survey.volume.samples_between(top - 2 * NEAR_LOGS_MS, base + 2 * NEAR_LOGS_MS)
    cells = _dip_cells(survey, samples, workers)

    longest = max(logs, key=lambda log: len(log.times_ms))
    anchor = (int(np.median(longest.rows)), int(np.median(longest.columns)))
    count = int(np.clip((base - top) / _GUIDE_SPACING_MS, 1, _MOST_GUIDES))
    levels_ms = top + (np.arange(count) + 0.5) * (base - top) / count
    start_ms = survey.seismic.times_ms[samples.start]
    interval_ms = survey.seismic.interval_ms
    surfaces = follow_dips(cells, survey.volume.shape, anchor, (levels_ms - start_ms) / interval_ms)
    return fill_horizons(start_ms + interval_ms * surfaces, thinnest_ms=(base - top) / count / 4)


def _dip_cells(survey: SurveyToInvert, samples: slice, workers: TileWorkers) -> DipCells:
    rows, columns = survey.volume.shape
    traces_per_cell = rows * columns / _MOST_DIP_CELLS
    size = max(math.ceil(traces_per_cell ** (1 / survey.scales.dimensions)), _SMALLEST_CELL_TRACES)
    reach = survey.scales.dip_reach
    tiles = survey.volume.tiles(samples, halo=reach + 1)
    work = partial(_sum_dips, survey.seismic, samples, reach, size)
    sums = np.empty(0)
    for tile, tile_sums in zip(tiles, workers.collect("dips", work, tiles), strict=True):
        *_, tile_rows, tile_columns, gates = tile_sums.shape
        if not sums.size:
            sums = np.zeros((2, 2, math.ceil(rows / size), math.ceil(columns / size), gates))
        row, column = (start // size for start in core_corner(tile))
        sums[:, :, row : row + tile_rows, column : column + tile_columns] += tile_sums
    return DipCells(size, sums)


def _sum_dips(seismic: Traces, samples: slice, reach: int, size: int, tile: Tile) -> Floats:
    structure = estimate_structure(tile.read(seismic, samples.start, samples.stop), tile.live, reach)
    return DipCells.of(structure, tile.core, core_corner(tile), size).sums


def core_corner(tile: Tile) -> tuple[int, int]:
    """The first row and column of a tile's core, on the survey's grid."""
    return tile.rows.start + tile.core[0].start, tile.columns.start + tile.core[1].start


def choose_window(
    survey: SurveyToInvert, layering: Layering | None, tracks: Sequence[WellTrack]
) -> tuple[slice, Decision]:
    """The samples to invert: those asked for, else the layers that the wells logged, wherever they lie."""
    if survey.window_ms:
        window = survey.volume.samples_between(*survey.window_ms)
        reason = "as set"
    elif layering is None:
        window = survey.volume.all_samples
        reason = "the whole trace"
    else:
        window = _logged_layers(survey, layering, tracks)
        reason = "it spans the layers that the tied wells logged, and the horizons near them, over the whole survey"
    times = survey.seismic.times_ms[window]
    return window, Decision(
        "window",
        f"{times[0]:g}-{times[-1]:g} ms",
        reason,
        origin="setting" if survey.window_ms else "picked",
        setting=f"seismic.{survey.name}.window_ms",
    )


def _logged_layers(survey: SurveyToInvert, layering: Layering, tracks: Sequence[WellTrack]) -> slice:
    logs = [track.logged() for track in tracks]
    logged_levels = np.concatenate([layering.along(log.rows, log.columns, log.times_ms) for log in logs])
    from_logs_ms = np.abs(layering.levels - np.clip(layering.levels, logged_levels.min(), logged_levels.max()))
    levels = np.append(logged_levels, layering.levels[from_logs_ms <= NEAR_LOGS_MS])
    live = survey.volume.grid.live
    top_ms = layering.time_of(levels.min())[live].min()
    base_ms = layering.time_of(levels.max())[live].max()
    return survey.volume.widened(survey.volume.samples_between(top_ms, base_ms), 1)
