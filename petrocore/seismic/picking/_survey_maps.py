"""The whole job for one survey: pick horizons on its impedance, and extract maps along and between horizons."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.errors import MissingDataError, SettingsError
from petrocore.seismic.gridded import GriddedVolume, Traces, horizon_grids
from petrocore.seismic.picking._extraction import Statistic, map_along, map_between
from petrocore.seismic.picking._horizons import pick_horizon
from petrocore.seismic.picking._summary import MapsSummary
from petrocore.seismic.surfaces import TraceGrid
from petrocore.settings.inversion import HorizonMap, InversionSettings

WINDOW_TOP = "window top"
WINDOW_BASE = "window base"
"""Flat horizons at the ends of the impedance, which any map may name."""
_POSITION = ["TRACE", "INLINE", "CROSSLINE", "X", "Y"]


@dataclass(frozen=True)
class ImpedanceMaps:
    """Each table has a row for each map, or horizon, and each trace at which that has a value. None if it is empty."""

    maps: pd.DataFrame | None
    picked_horizons: pd.DataFrame | None
    summary: MapsSummary
    decisions: list[Decision]


def map_impedance(
    survey: str,
    impedance: Traces,
    traces: pd.DataFrame,
    horizons: pd.DataFrame | None,
    settings: InversionSettings,
    *,
    absolute: bool = True,
) -> ImpedanceMaps:
    """Pick the horizons in `settings.picks`; map along each horizon, between each two, and as `settings.maps` asks.

    `traces` has TRACE, ROW, COLUMN, INLINE, CROSSLINE, X, Y and DEAD. `horizons` has TRACE, and a column of two-way
    times in ms for each of the survey's own. The maps are in the impedance's unit. `Picker`, `map_along` and
    `map_between` give the methods.

    Raises SettingsError for a wrong seed or name, and MissingDataError if nothing can be mapped or picked.
    """
    if len(traces) == 1:
        raise MissingDataError("a single trace has no map")
    volume = GriddedVolume(impedance, TraceGrid.of(traces))
    survey_horizons = horizon_grids(horizons, volume.grid)
    attempted = {}
    decisions = []
    for name, pick in settings.picks.items():
        if name in survey_horizons:
            raise SettingsError(f'inversion.picks."{name}": {survey} has a horizon of that name. Rename it.')
        attempted[name], pick_decisions = pick_horizon(name, pick, volume, traces)
        decisions += pick_decisions
    picked = {name: times for name, times in attempted.items() if np.isfinite(times).any()}

    # Relative impedance averages to nothing over a thick interval.
    requests = _usual_maps(survey_horizons | picked, "mean" if absolute else "rms") | settings.maps
    maps = {}
    for name, values in _extract(requests, survey_horizons | attempted | _window_edges(volume), volume).items():
        if np.isnan(values).all():
            reason = "it lies outside the inverted window, its base is above its top, or its horizon has no pick"
            decisions.append(Decision(f"no map {name}", None, reason, warning=name in settings.maps))
        else:
            maps[name] = values
    if not (maps or picked):
        raise MissingDataError(" ".join(["Nothing could be mapped or picked.", *map(str, decisions)]))
    return ImpedanceMaps(
        maps=_as_table(maps, traces, "MAP", "AI" if absolute else "RELATIVE_AI"),
        picked_horizons=_as_table(picked, traces, "HORIZON", "TWT"),
        summary=MapsSummary(absolute=absolute, maps={name: requests[name] for name in maps}, picked=list(picked)),
        decisions=decisions,
    )


def _window_edges(volume: GriddedVolume) -> dict[str, Floats]:
    times = volume.source.times_ms
    return {WINDOW_TOP: np.full(volume.shape, times[0]), WINDOW_BASE: np.full(volume.shape, times[-1])}


def _usual_maps(horizons: Mapping[str, Floats], statistic: Statistic) -> dict[str, HorizonMap]:
    if not horizons:
        return {"whole window": HorizonMap(top=WINDOW_TOP, base=WINDOW_BASE, statistic=statistic)}
    names = sorted(horizons, key=lambda name: float(np.nanmedian(horizons[name])))
    along = {f"along {name}": HorizonMap(top=name) for name in names}
    between = {f"{top} to {base}": HorizonMap(top=top, base=base, statistic=statistic) for top, base in pairwise(names)}
    return along | between


def _extract(
    requests: Mapping[str, HorizonMap], horizons: Mapping[str, Floats], volume: GriddedVolume
) -> dict[str, Floats]:
    """Every map, by (row, column), in one pass over the volume."""
    _refuse_unknown_horizons(requests, horizons)

    def in_samples(times_ms: Floats) -> Floats:
        return (times_ms - volume.source.start_ms) / volume.source.interval_ms

    maps = {name: np.full(volume.shape, np.nan) for name in requests}
    for tile in volume.tiles(volume.all_samples, halo=0):
        block = tile.read(volume.source)
        cells = (tile.rows, tile.columns)
        for name, request in requests.items():
            top = in_samples(horizons[request.top][cells] + request.top_offset_ms)
            if request.is_interval:
                base = in_samples(horizons[request.base or request.top][cells] + (request.base_offset_ms or 0))
                values = map_between(block, top, base, request.statistic)
            else:
                values = map_along(block, top)
            maps[name][cells] = np.where(tile.live, values, np.nan)
    return maps


def _refuse_unknown_horizons(requests: Mapping[str, HorizonMap], horizons: Mapping[str, Floats]) -> None:
    known = ", ".join(f'"{horizon}"' for horizon in horizons)
    for name, request in requests.items():
        for horizon in (request.top, request.base):
            if horizon and horizon not in horizons:
                raise SettingsError(f'inversion.maps."{name}": there is no horizon "{horizon}". Name one of {known}.')


def _as_table(
    grids: Mapping[str, Floats], traces: pd.DataFrame, name_column: str, value_column: str
) -> pd.DataFrame | None:
    tables = []
    for name, grid in grids.items():
        values = pd.DataFrame({name_column: name, value_column: grid[traces["ROW"], traces["COLUMN"]]}, traces.index)
        table = traces[_POSITION].join(values)
        tables.append(table.dropna(subset=value_column))
    return pd.concat(tables, ignore_index=True)[[name_column, *_POSITION, value_column]] if tables else None
