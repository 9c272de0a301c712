"""A well's logs in intervals, with the settings of each and a record of the value that each one takes."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats, Mask
from petrocore.common.well_header import WellHeader
from petrocore.decisions import Decision
from petrocore.petrophysics.formation.notes import Notes, Pick
from petrocore.petrophysics.formation.rows import Labels, Logs
from petrocore.petrophysics.formation.zones import zone_in_settings, zone_names
from petrocore.settings.layers import Scoped
from petrocore.settings.petrophysics import PetrophysicsSettings

_THICKEST_INTERVAL_M = 300.0
"""Shale compacts and water changes with depth, so no one pick serves a greater vertical thickness than this."""


@dataclass(frozen=True)
class Interval:
    """A zone, or one piece of a thick zone."""

    zone: str
    rows: slice
    depth: float
    """Vertical, at its middle row."""
    settings: PetrophysicsSettings

    @property
    def middle_row(self) -> int:
        return int(self.rows.start + self.rows.stop) // 2


def split_into_intervals(table: pd.DataFrame, settings: Scoped[PetrophysicsSettings]) -> list[Interval]:
    zones = zone_names(table)
    vertical_depth = table["TVD"].to_numpy()
    zone_edges = [0, *(np.flatnonzero(zones[1:] != zones[:-1]) + 1), len(table)]
    intervals = []
    for first, last in pairwise(zone_edges):
        zone = zones[first]
        zone_settings = settings.at(zone=zone_in_settings(zone))
        pieces = min(int(np.ptp(vertical_depth[first:last]) // _THICKEST_INTERVAL_M) + 1, last - first)
        for top, base in pairwise(np.linspace(first, last, pieces + 1).astype(int).tolist()):
            intervals.append(Interval(zone, slice(top, base), float(vertical_depth[(top + base) // 2]), zone_settings))
    return intervals


@dataclass
class Formation:
    name: str
    table: pd.DataFrame
    """The logs after QC."""
    header: WellHeader
    core: pd.DataFrame | None
    settings: Scoped[PetrophysicsSettings]
    intervals: list[Interval]
    facies: Labels
    lithology: Labels
    by_rule: Mask
    """Where the lithology is told from the logs alone."""
    logs: Logs = field(init=False)
    """The readings that the equations take."""
    notes: Notes = field(default_factory=Notes)

    @property
    def size(self) -> int:
        return len(self.table)

    @property
    def gamma_in_api(self) -> bool:
        return not self.header.gamma_in_counts

    def curve(self, name: str) -> Floats:
        """All NaN if the well lacks it."""
        return self.table[name].to_numpy(float) if name in self.table else np.full(self.size, np.nan)

    def setting(self, key: str, interval: Interval | None = None) -> Pick | None:
        """The user's value for this interval, or for the well."""
        zone = zone_in_settings(interval.zone) if interval else None
        table = self.settings.origin(key, zone=zone)
        if table is None:
            return None
        settings = interval.settings if interval else self.settings.at()
        return Pick(getattr(settings, key), "setting", f"set in {table}")

    def note(
        self,
        name: str,
        pick: Pick,
        key: str,
        curves: Sequence[str],
        interval: Interval | None = None,
        *,
        keep_apart: bool = False,
    ) -> None:
        """Record a value in use, the setting ``key`` that settles it, and the ``curves`` that it bears on."""
        self.notes.add(name, pick, key, curves, interval.zone if interval else None, keep_apart)

    def note_setting(self, key: str, why_default: str, curves: Sequence[str], interval: Interval) -> None:
        pick = self.setting(key, interval) or Pick(getattr(interval.settings, key), "default", why_default)
        self.note(key, pick, key, curves, interval)

    def zones(self) -> list[str]:
        """From the top down."""
        return list(dict.fromkeys(interval.zone for interval in self.intervals))

    def decisions(self) -> list[Decision]:
        return self.notes.decisions(self.zones())

    def along_depth(self, picks: Sequence[Pick]) -> Floats:
        """From a pick per interval to a value per row: stepping between zones, and smooth within a thick one."""
        depth = self.curve("MD")
        values = np.empty(self.size)
        for place, interval in enumerate(self.intervals):
            is_trend = isinstance(picks[place].value, list)
            points = picks[place].value if is_trend else self._points_around(place, picks, depth)
            point_depths, point_values = zip(*points, strict=True)
            values[interval.rows] = np.interp(depth[interval.rows], point_depths, point_values)
        return values

    def _points_around(self, place: int, picks: Sequence[Pick], depth: Floats) -> list[tuple[float, Any]]:
        """The depth and the pick of an interval, and of its neighbours within the same zone."""
        around = range(max(place - 1, 0), min(place + 2, len(picks)))
        same_zone = [near for near in around if self.intervals[near].zone == self.intervals[place].zone]
        return [(depth[self.intervals[near].middle_row], picks[near].value) for near in same_zone]

    def groups(self) -> list[tuple[Mask, PetrophysicsSettings]]:
        """The rows that share their settings, which can be evaluated at once."""
        groups: dict[str, tuple[Mask, PetrophysicsSettings]] = {}
        for interval in self.intervals:
            as_written = interval.settings.model_dump_json(exclude_unset=True)
            rows, _ = groups.setdefault(as_written, (np.zeros(self.size, bool), interval.settings))
            rows[interval.rows] = True
        return list(groups.values())
