"""Pick horizons on the impedance from seed points, and extract maps along and between horizons."""

from collections.abc import Mapping
from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.engine.context import RESULTS, Context
from petrocore.engine.stage import Output, Stage
from petrocore.errors import MissingDataError, SettingsError
from petrocore.formats.segy import SegyFile, open_segy
from petrocore.seismic.picking import WIDEST_GAP, Picker, map_along, map_between
from petrocore.settings.inversion import HorizonMap, HorizonPick, InversionSettings
from petrocore.store.disk import file_stem
from petrocore.store.schema import Column, Coverage, Table
from petrocore.volumes import TraceGrid
from tasks.inversion._inversion_site import Site, horizon_grids
from tasks.inversion._inversion_tables import IMPEDANCE_UNIT

WHOLE_WINDOW = "whole window"

_PLACE = (
    Column("TRACE", "", "place in the file, from 0", "int", physical=(0, None)),
    Column("INLINE", "", "inline number", "int"),
    Column("CROSSLINE", "", "crossline number, or CDP number on a line", "int"),
    Column("X", "m", "easting"),
    Column("Y", "m", "northing"),
)
MAPS = Table(
    "maps",
    (
        Column("MAP", "", "the map's name", "text"),
        *_PLACE,
        Column("AI", IMPEDANCE_UNIT, "inverted impedance", physical=(1, None), usual=(1000, 25_000), required=False),
        Column("RELATIVE_AI", "", "relative impedance, where no well is tied", required=False),
    ),
    coverage=(Coverage(("AI", "RELATIVE_AI"), 1.0),),
    required=False,
    result="maps",
)
PICKED = Table(
    "picked_horizons",
    (
        Column("HORIZON", "", "the horizon's name", "text"),
        *_PLACE,
        Column("TWT", "ms", "two-way time", physical=(-5000, 30_000)),
    ),
    coverage=(Coverage(("TWT",), 1.0),),
    required=False,
    result="picked_horizons",
)


def make_maps(context: Context) -> Output:
    settings, seismic, inversion = (
        context.settings(InversionSettings),
        context.input("seismic"),
        context.input("inversion"),
    )
    absolute, traces = inversion.document("inversion")["absolute"], seismic.table("traces")
    if len(traces) == 1:
        raise MissingDataError("a single trace has no map")
    volume = open_segy(inversion.folder / RESULTS / ("impedance.sgy" if absolute else "relative_impedance.sgy"))
    site = Site(volume, TraceGrid.of(traces))
    horizons, decisions, picked = horizon_grids(seismic, site.grid), [], {}
    for name, pick in settings.picks.items():
        if name in horizons:
            raise SettingsError(f'inversion.picks."{name}": {context.subject} has a horizon of that name. Rename it.')
        picked[name], notes = _pick(name, pick, site, traces)
        decisions += notes
    picked = {name: times for name, times in picked.items() if np.isfinite(times).any()}
    unpicked = {name: np.full(site.grid.live.shape, np.nan) for name in settings.picks}

    wanted = _usual_maps(horizons | picked, absolute=absolute) | settings.maps
    maps = _extract(wanted, horizons | unpicked | picked | _window_edges(site), site)
    for name in [name for name, values in maps.items() if np.isnan(values).all()]:
        reason = "it lies outside the inverted window, its base is above its top, or its horizon has no pick"
        decisions.append(Decision(f"no map {name}", None, reason, warning=name in settings.maps))
        del maps[name]
    if not (maps or picked):
        raise MissingDataError(" ".join(["Nothing could be mapped or picked.", *map(str, decisions)]))
    tables = {
        "maps": _long(maps, traces, "MAP", "AI" if absolute else "RELATIVE_AI"),
        "picked_horizons": _long(picked, traces, "HORIZON", "TWT"),
    }
    for name, times in picked.items():
        _write_points(
            context.folder / RESULTS / f"{file_stem(name)}.xyz", _long({name: times}, traces, "HORIZON", "TWT")
        )
    document = {
        "absolute": absolute,
        "maps": {name: wanted[name].model_dump() for name in maps},
        "picked": list(picked),
    }
    summary = f"maps: {len(maps)}; horizons picked: {len(picked)}"
    return Output({name: table for name, table in tables.items() if len(table)}, {"maps": document}, decisions, summary)


def _pick(name: str, pick: HorizonPick, site: Site, traces: pd.DataFrame) -> tuple[Floats, list[Decision]]:
    volume, setting = site.source, f'inversion.picks."{name}"'
    picker = Picker(volume.interval_ms, pick.event, pick.max_step_ms, pick.min_correlation)
    picks, decisions = np.full(site.grid.live.shape, np.nan), []
    for inline, crossline, time_ms in pick.seeds:
        seed = f"[{inline}, {crossline}, {time_ms:g}]"
        found = traces[(traces["INLINE"] == inline) & (traces["CROSSLINE"] == crossline) & ~traces["DEAD"]]
        if found.empty or not volume.times_ms[0] <= time_ms <= volume.times_ms[-1]:
            spans = [f"{traces[column].min()} to {traces[column].max()}" for column in ("INLINE", "CROSSLINE")]
            raise SettingsError(
                f"{setting}.seeds: {seed} is not on a live trace of the impedance, which spans inlines {spans[0]}, "
                f"crosslines {spans[1]} and {volume.times_ms[0]:g} to {volume.times_ms[-1]:g} ms. Move the seed."
            )
        trace, row, column = found[["TRACE", "ROW", "COLUMN"]].to_numpy()[0]
        picks[row, column] = picker.snap(volume.read([trace])[0], (time_ms - volume.start_ms) / volume.interval_ms)
        if np.isnan(picks[row, column]):
            reason = f"the impedance has no {pick.event} near {seed}"
            decisions.append(Decision(f"a seed of {name} not used", None, reason, setting=setting, warning=True))

    # A pick may leave a tile and come back, so a tile is visited again whenever its halo has gained picks.
    tiles = site.tiles(slice(0, volume.sample_count), WIDEST_GAP + 1)
    seen = dict.fromkeys(range(len(tiles)), 0)
    while waiting := [tile for tile in tiles if np.isfinite(picks[tile.rows, tile.columns]).sum() > seen[tile.number]]:
        for tile in waiting:
            block = picks[tile.rows, tile.columns]
            if np.isnan(block[tile.live]).any():
                block[:] = picker.grow(tile.read(volume), tile.live, block)
            seen[tile.number] = int(np.isfinite(block).sum())
    share = float(np.isfinite(picks[site.grid.live]).mean())
    reason = (
        f"of the live traces, following the {pick.event}; another seed carries it into a part that it did not reach"
    )
    decisions.append(Decision(f"{name} picked on", f"{share:.0%}", reason, setting=setting, warning=share < 0.5))
    return volume.start_ms + picks * volume.interval_ms, decisions


def _window_edges(site: Site) -> dict[str, Floats]:
    edges = {"window top": site.source.times_ms[0], "window base": site.source.times_ms[-1]}
    return {name: np.full(site.grid.live.shape, time_ms) for name, time_ms in edges.items()}


def _usual_maps(horizons: Mapping[str, Floats], *, absolute: bool) -> dict[str, HorizonMap]:
    names = sorted(horizons, key=lambda name: float(np.nanmedian(horizons[name])))
    # Relative impedance averages to nothing over a thick interval.
    between = partial(HorizonMap, statistic="mean" if absolute else "rms")
    maps = {f"along {name}": HorizonMap(top=name) for name in names}
    maps |= {f"{top} to {base}": between(top=top, base=base) for top, base in pairwise(names)}
    return maps or {WHOLE_WINDOW: between(top="window top", base="window base")}


def _extract(wanted: Mapping[str, HorizonMap], horizons: Mapping[str, Floats], site: Site) -> dict[str, Floats]:
    for name, request in wanted.items():
        for horizon in filter(None, (request.top, request.base)):
            if horizon not in horizons:
                known = ", ".join(f'"{known}"' for known in horizons)
                raise SettingsError(f'inversion.maps."{name}": there is no horizon "{horizon}". Name one of {known}.')
    volume: SegyFile = site.source
    maps = {name: np.full(site.grid.live.shape, np.nan) for name in wanted}
    for tile in site.tiles(slice(0, volume.sample_count), 0):
        block, place = tile.read(volume), (tile.rows, tile.columns)
        for name, request in wanted.items():
            top = (horizons[request.top][place] + request.top_offset_ms - volume.start_ms) / volume.interval_ms
            if request.base is None and request.base_offset_ms is None:
                values = map_along(block, top)
            else:
                base_ms = horizons[request.base or request.top][place] + (request.base_offset_ms or 0)
                values = map_between(block, top, (base_ms - volume.start_ms) / volume.interval_ms, request.statistic)
            maps[name][place] = np.where(tile.live, values, np.nan)
    return maps


def _long(grids: Mapping[str, Floats], traces: pd.DataFrame, key: str, value: str) -> pd.DataFrame:
    """A row for each trace of each grid that has a value there."""
    places = traces[[column.name for column in _PLACE]]
    frames = [
        places.join(pd.DataFrame({key: name, value: grid[traces["ROW"], traces["COLUMN"]]})).dropna(subset=value)
        for name, grid in grids.items()
    ]
    columns = [key, *places.columns, value]
    return pd.concat(frames, ignore_index=True)[columns] if frames else pd.DataFrame(columns=columns)


def _write_points(path: Path, points: pd.DataFrame) -> None:
    """In the form that the survey's own horizons may take, so that a picked one can guide the next run."""
    path.parent.mkdir(exist_ok=True)
    columns = points[["INLINE", "CROSSLINE", "X", "Y", "TWT"]].dropna(axis="columns")
    columns.to_csv(path, sep=" ", index=False, float_format="%.2f", lineterminator="\n")


STAGE = Stage(
    "maps",
    "survey",
    "Picks horizons on the impedance from seed points, and extracts maps along and between horizons.",
    make_maps,
    (MAPS, PICKED),
    needs=("inversion", "seismic"),
    settings=("inversion.picks", "inversion.maps"),
)
