"""The well head's position, the height of the rig floor and the water depth, from whichever source is surest."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from petrocore.catalog import table_key
from petrocore.decisions import Decision, Origin
from petrocore.formats.logs import WellLog
from petrocore.formats.tables import WellTables
from petrocore.formats.text import is_stated
from petrocore.store.entries import WellEntry
from tasks.ingest._ingest_depths import path_of
from tasks.ingest._ingest_tables import SideFile

_TRUST = ("setting", "positions", "survey", "agp", "logs", "tops", "checkshots", "core", "lithology")
"""The surest first. A survey is made for positioning, whereas a log's header is typed at the rig."""
_FACTS = {
    ("x", "y"): ("position", 50.0),
    ("kb_m",): ("rig floor above sea level (m)", 1.0),
    ("water_depth_m",): ("water depth (m)", 5.0),
}
"""With how far, in metres, two sources may differ before a person should look."""
_RANGES = {"kb_m": (-500.0, 6000.0), "water_depth_m": (0.0, 5000.0), "x": (-1e8, 1e8), "y": (-1e8, 1e8)}


@dataclass(frozen=True)
class _Source:
    kind: str
    name: str
    values: dict[str, float]


def settle_head(
    well: WellEntry, log: WellLog, side_files: Sequence[SideFile], survey: pd.DataFrame | None
) -> tuple[dict[str, float | None], dict[str, str], list[Decision]]:
    """The four values, the source of each that is known, and the decisions."""
    sources = sorted(_sources(well, log, side_files, survey), key=lambda source: _TRUST.index(source.kind))
    head: dict[str, float | None] = dict.fromkeys(_RANGES)
    origins: dict[str, str] = {}
    decisions = []
    for keys, (title, tolerance) in _FACTS.items():
        offers = [(s, [s.values[key] for key in keys]) for s in sources if _offers(s, keys)]
        # A height or a position of zero in a file is more often a blank than a measurement.
        offers.sort(key=lambda offer: offer[0].kind != "setting" and "water_depth_m" not in keys and not any(offer[1]))
        if not offers:
            continue
        source, values = offers[0]
        head |= dict(zip(keys, values, strict=True))
        origins |= dict.fromkeys(keys, source.name)
        others = [f"{s.name} gives {_shown(v)}" for s, v in offers[1:] if any(v) and math.dist(v, values) > tolerance]
        reason = f"from {source.name}" + (f", but {', and '.join(others)}" if others else "")
        setting = f"{table_key('wells', well.name)}.{' and '.join(keys)}"
        value = _shown(values) if len(keys) > 1 else values[0]
        origin: Origin = "setting" if source.kind == "setting" else "file"
        decisions.append(Decision(title, value, reason, origin, setting, warning=bool(others)))
    if (well.x is None) != (well.y is None):
        decisions.append(Decision("position not used", None, "petrocore.toml sets only one of x and y", warning=True))
    return head, origins, decisions


def _offers(source: _Source, keys: tuple[str, ...]) -> bool:
    known = all(key in source.values for key in keys)
    return known and (source.kind == "setting" or all(_RANGES[k][0] <= source.values[k] <= _RANGES[k][1] for k in keys))


def _shown(values: list[float]) -> str:
    return ", ".join(f"{round(value, 2):.10g}" for value in values)


def _sources(
    well: WellEntry, log: WellLog, side_files: Sequence[SideFile], survey: pd.DataFrame | None
) -> Iterator[_Source]:
    for kind, name, holder in (("setting", "petrocore.toml", well), ("logs", "the log's header", log.header)):
        yield _Source(kind, name, {key: value for key in _RANGES if (value := getattr(holder, key)) is not None})
    for side in side_files:
        values = dict(side.content.header)
        for table in side.content.tables.values():
            values = _head_above(table, survey, well.map_unit_m) | values
        yield _Source(side.file.kind, side.file.name, values)


def _head_above(table: pd.DataFrame, survey: pd.DataFrame | None, map_unit_m: float) -> dict[str, float]:
    """The well head, from the shallowest point with map coordinates and the path down to it."""
    if not {"MD", "X", "Y"} <= set(table) or (points := table.dropna(subset=["MD", "X", "Y"])).empty:
        return {}
    first = points.iloc[0]
    if survey is None and not first["MD"] - first.get("TVD", np.nan) < 1.0:
        return {}
    _, east, north = path_of(survey, np.array([first["MD"]], dtype=float))
    x, y = first["X"] - east[0] / map_unit_m, first["Y"] - north[0] / map_unit_m
    return {"x": round(float(x), 2), "y": round(float(y), 2)}


def in_map_unit(log: WellLog, side_files: Sequence[SideFile], unit_m: float) -> tuple[WellLog, list[SideFile]]:
    """The readers bring coordinates of a stated unit to metres; beside seismic in feet they go back to feet."""
    if unit_m == 1:
        return log, list(side_files)
    stated = [name for name in ("LOG_X", "LOG_Y") if name in log.curves and is_stated(log.curves[name].source_unit)]
    log = replace(log, table=log.table.assign(**{name: log.table[name] / unit_m for name in stated}))
    return log, [replace(s, content=_rescaled(s.content, unit_m)) if s.content.map_in_metres else s for s in side_files]


def _rescaled(content: WellTables, unit_m: float) -> WellTables:
    header = {key: value / unit_m if key in ("x", "y") else value for key, value in content.header.items()}
    tables = {
        name: table.assign(**{axis: table[axis] / unit_m for axis in ("X", "Y") if axis in table})
        for name, table in content.tables.items()
    }
    return replace(content, header=header, tables=tables)
