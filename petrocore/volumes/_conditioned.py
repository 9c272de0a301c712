"""A survey's conditioned volumes and attributes, written a tile at a time."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from petrocore.formats.segy import SegyFile, create_segy_like, open_segy, write_traces
from petrocore.seismic.conditioning import (
    ConditioningPlan,
    ConditioningRecipe,
    Spectra,
    TileResult,
    VolumeName,
    attribute_tile,
    condition_tile,
)
from petrocore.seismic.surfaces import Tile, TraceGrid
from petrocore.volumes._tiles import Workspace, create_once, run_tiles

TILE_VALUES = 12_000_000
"""Samples in the core of a tile: 48 MB in single precision, of which a worker holds several copies."""
ATTRIBUTE_TILES_PER_TILE = 4
"""Attributes need no halo, so smaller tiles cost them nothing."""

DESCRIPTIONS: Mapping[VolumeName, str] = {
    "conditioned": "Conditioned seismic",
    "removed": "The input less the conditioned seismic",
    "noise": "What the curvelet step alone removed",
    "rms": "RMS amplitude",
    "tecva": "TecVA: RMS amplitude over half a dominant period, rotated by -90 degrees",
}


@dataclass(frozen=True)
class ConditionedVolumes:
    volumes: dict[VolumeName, SegyFile]
    """In order of name. Empty if nothing was asked for."""
    spectra: Spectra
    """Of the plan's sample, after conditioning."""
    tile_statistics: list[dict[str, Any]]


def volume_path(folder: Path, name: str) -> Path:
    return folder / f"{name}.sgy"


def write_conditioned(
    workspace: Workspace, folder: Path, source: SegyFile, grid: TraceGrid, plan: ConditioningPlan
) -> ConditionedVolumes:
    """Write into ``folder`` the volumes that the plan asks for, and then the attributes of the conditioned seismic."""
    recipe = plan.recipe
    tile_traces = max(TILE_VALUES // source.sample_count, ATTRIBUTE_TILES_PER_TILE)
    paths = {name: _create_volume(folder, name, source, recipe) for name in recipe.volumes}
    statistics = []
    conditioned = source
    spectra = plan.input_spectra
    if recipe.steps:
        work = partial(_write_tile, partial(condition_tile, recipe, source), dict(paths))
        tiles = grid.tiles(traces=tile_traces, halo=recipe.halo)
        statistics += run_tiles(workspace, "conditioned", work, tiles, writes=list(paths.values()))
        conditioned = open_segy(paths["conditioned"])
        spectra = plan.sample.spectra(conditioned)

    for attribute in dict.fromkeys(recipe.settings.attributes):
        paths[attribute] = _create_volume(folder, attribute, source, recipe)
        compute = partial(
            attribute_tile,
            attribute,
            conditioned,
            rms_window_ms=recipe.settings.rms_window_ms,
            dominant_hz=spectra.dominant_hz,
        )
        work = partial(_write_tile, compute, {attribute: paths[attribute]})
        tiles = grid.tiles(traces=tile_traces // ATTRIBUTE_TILES_PER_TILE)
        statistics += run_tiles(workspace, attribute, work, tiles, writes=[paths[attribute]])
    return ConditionedVolumes({name: open_segy(paths[name]) for name in sorted(paths)}, spectra, statistics)


def _create_volume(folder: Path, name: VolumeName, source: SegyFile, recipe: ConditioningRecipe) -> Path:
    description = f"{DESCRIPTIONS[name]}. Conditioning: {', '.join(recipe.steps) or 'none'}."
    return create_once(volume_path(folder, name), partial(create_segy_like, like=source, description=description))


def _write_tile(
    compute: Callable[[Tile], TileResult], paths: Mapping[VolumeName, Path], tile: Tile
) -> Mapping[str, Any]:
    result = compute(tile)
    for name, path in paths.items():
        write_traces(path, tile.core_traces, result.volumes[name])
    return result.statistics
