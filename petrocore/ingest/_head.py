"""The well head's position, the height of the rig floor and the water depth, from whichever source is surest."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd

from petrocore.catalog import table_key
from petrocore.decisions import Decision, Origin
from petrocore.formats.logs import WellLog
from petrocore.ingest._side_tables import SideFile
from petrocore.ingest._survey import offsets_along
from petrocore.store.entries import WellEntry

_TRUST = ("setting", "positions", "survey", "agp", "logs", "tops", "checkshots", "core", "lithology")
"""The surest first. A survey is made for positioning, whereas a log's header is typed at the rig."""
_POSSIBLE = {"kb_m": (-500.0, 6000.0), "water_depth_m": (0.0, 5000.0), "x": (-1e8, 1e8), "y": (-1e8, 1e8)}
"""A file's value outside these is a null or a slip."""
_NEARLY_VERTICAL_M = 1.0
"""A point whose measured depth passes its vertical depth by less lies under the well head."""


@dataclass(frozen=True)
class _Quantity:
    title: str
    keys: tuple[str, ...]
    tolerance_m: float
    """How far two sources may differ before a person should look."""
    zero_is_blank: bool
    """Whether a zero in a file is more often a blank than a measurement."""


_QUANTITIES = (
    _Quantity("position", ("x", "y"), tolerance_m=50.0, zero_is_blank=True),
    _Quantity("rig floor above sea level (m)", ("kb_m",), tolerance_m=1.0, zero_is_blank=True),
    _Quantity("water depth (m)", ("water_depth_m",), tolerance_m=5.0, zero_is_blank=False),
)


@dataclass(frozen=True)
class _Source:
    kind: str
    name: str
    values: dict[str, float]


class _Offer(NamedTuple):
    source: _Source
    values: list[float]


@dataclass
class Head:
    values: dict[str, float] = field(default_factory=dict)
    """Those of x, y, kb_m and water_depth_m that are known."""
    origins: dict[str, str] = field(default_factory=dict)
    """The source of each."""
    decisions: list[Decision] = field(default_factory=list)


def settle_head(well: WellEntry, log: WellLog, side_files: Sequence[SideFile], survey: pd.DataFrame | None) -> Head:
    """Take each quantity from the surest source that has it, and warn where another disagrees."""
    sources = _sources(well, log, side_files, survey)
    head = Head()
    for quantity in _QUANTITIES:
        offers = _offers(quantity, sources)
        if not offers:
            continue
        surest, *others = offers
        head.values |= dict(zip(quantity.keys, surest.values, strict=True))
        head.origins |= dict.fromkeys(quantity.keys, surest.source.name)
        head.decisions.append(_decision(quantity, surest, others, well.name))
    if (well.x is None) != (well.y is None):
        reason = "petrocore.toml sets only one of x and y"
        head.decisions.append(Decision("position not used", None, reason, warning=True))
    return head


def _sources(
    well: WellEntry, log: WellLog, side_files: Sequence[SideFile], survey: pd.DataFrame | None
) -> list[_Source]:
    """The surest first."""
    sources = [
        _Source("setting", "petrocore.toml", _stated_in(well)),
        _Source("logs", "the log's header", _stated_in(log.header)),
    ]
    for side in side_files:
        values = dict(side.content.header)
        for table in side.content.tables.values():
            values = _position_above(table, survey, well.map_unit_m) | values
        sources.append(_Source(side.file.kind, side.file.name, values))
    return sorted(sources, key=lambda source: _TRUST.index(source.kind))


def _stated_in(holder: object) -> dict[str, float]:
    values = {key: getattr(holder, key) for key in _POSSIBLE}
    return {key: value for key, value in values.items() if value is not None}


def _position_above(table: pd.DataFrame, survey: pd.DataFrame | None, map_unit_m: float) -> dict[str, float]:
    """The well head, from the shallowest point with map coordinates and the path down to it."""
    if not {"MD", "X", "Y"} <= set(table):
        return {}
    points = table.dropna(subset=["MD", "X", "Y"])
    if points.empty:
        return {}
    point = points.iloc[0]
    under_the_head = point["MD"] - point.get("TVD", np.nan) < _NEARLY_VERTICAL_M
    if survey is None and not under_the_head:
        return {}
    offsets = offsets_along(survey, np.array([point["MD"]], dtype=float))
    x = point["X"] - offsets.east[0] / map_unit_m
    y = point["Y"] - offsets.north[0] / map_unit_m
    return {"x": round(float(x), 2), "y": round(float(y), 2)}


def _offers(quantity: _Quantity, sources: list[_Source]) -> list[_Offer]:
    """The surest first, and a file's likely blanks last."""

    def is_likely_blank(offer: _Offer) -> bool:
        return quantity.zero_is_blank and offer.source.kind != "setting" and not any(offer.values)

    offers = [
        _Offer(source, [source.values[key] for key in quantity.keys])
        for source in sources
        if all(_gives(source, key) for key in quantity.keys)
    ]
    return sorted(offers, key=is_likely_blank)


def _gives(source: _Source, key: str) -> bool:
    if key not in source.values:
        return False
    lowest, highest = _POSSIBLE[key]
    return source.kind == "setting" or lowest <= source.values[key] <= highest


def _decision(quantity: _Quantity, surest: _Offer, others: list[_Offer], well: str) -> Decision:
    disagreements = [
        f"{other.source.name} gives {_shown(other.values)}"
        for other in others
        if any(other.values) and math.dist(other.values, surest.values) > quantity.tolerance_m
    ]
    reason = f"from {surest.source.name}"
    if disagreements:
        reason += f", but {', and '.join(disagreements)}"
    value = _shown(surest.values) if len(surest.values) > 1 else surest.values[0]
    origin: Origin = "setting" if surest.source.kind == "setting" else "file"
    setting = f"{table_key('wells', well)}.{' and '.join(quantity.keys)}"
    return Decision(quantity.title, value, reason, origin, setting, warning=bool(disagreements))


def _shown(values: list[float]) -> str:
    return ", ".join(f"{round(value, 2):.10g}" for value in values)
