"""Interpreted horizons and faults, as points in two-way time."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.surfaces._horizon_exports import CHARISMA, COLUMNS, FAULT_FORMATS, ZMAP, RawPicks
from petrocore.formats.surfaces._horizon_headers import WELL_COLUMN, is_length
from petrocore.formats.surfaces._points import have_position, holes, read_points
from petrocore.formats.text import file_setting
from petrocore.settings.files import FileSettings
from petrocore.settings.segy import SegySettings

_LARGEST_SECONDS = 20
"""No reflection is picked this late, so times that pass it are in ms."""
_CUT_SHARE = 0.11
"""A number that has lost a digit is at most a tenth of what it was."""


@dataclass(frozen=True)
class Picks:
    """One horizon or one fault."""

    name: str
    points: pd.DataFrame
    """X and Y, or INLINE and CROSSLINE, or all four; Z, positive down and NaN where null; and for a fault, STICK."""
    in_time: bool
    """Z is two-way time in ms. If not, the file says that it is depth, and Z is in the file's own unit."""


@dataclass(frozen=True)
class PickFile:
    format: str
    picks: tuple[Picks, ...]
    decisions: tuple[Decision, ...]


def read_horizons(
    path: Path | str, settings: SegySettings | None = None, options: FileSettings | None = None
) -> PickFile:
    """The horizons of a table, or of an IESX, Charisma or ZMAP export. Unnamed, they take the file's name."""
    path = Path(path)
    settings = settings or SegySettings()
    options = options or FileSettings()
    raw = read_points(path, options, settings.horizon_columns, faults=False)
    if raw.format in FAULT_FORMATS:
        raise InputError(path, f"it holds faults ({raw.format}), not horizons", "List it under faults")
    points = raw.points[have_position(raw.points)].drop(columns=["STICK", WELL_COLUMN], errors="ignore")
    unplaced = len(raw.points) - len(points)
    if unplaced:
        note = Decision(f"points of {path.name} without a position", unplaced, "left out", "file", warning=True)
        raw = replace(raw, decisions=(*raw.decisions, note))
    horizons = _standardised(path, replace(raw, points=points), settings, options)
    if not any(horizon.points["Z"].notna().any() for horizon in horizons.picks):
        raise InputError(path, "it holds no point with a time", "Export it again, or check segy.horizon_columns")
    return horizons


def read_faults(
    path: Path | str, settings: SegySettings | None = None, options: FileSettings | None = None
) -> PickFile:
    """The faults of a file of sticks or of polylines on the map, whose Z is NaN. Sticks count from 0 in each fault."""
    path = Path(path)
    options = options or FileSettings()
    raw = read_points(path, options, faults=True)
    if raw.format == ZMAP:
        raise InputError(path, "it holds a grid, not fault sticks or polylines", "Export the fault as sticks")
    points = raw.points.reindex(columns=raw.points.columns.union(["STICK", "Z"], sort=False))
    placed = have_position(points)
    number = points["STICK"].fillna(0)
    points["STICK"] = np.cumsum(~placed | (number != number.shift()))  # A row without a position ends a stick too.
    if points["Z"][placed].nunique() == 1:  # Polylines on the map have a Z that only fills its column.
        points["Z"] = np.nan
    faults = _standardised(path, replace(raw, points=points[placed]), settings or SegySettings(), options)
    if not faults.picks:
        raise InputError(path, "it holds no point of a fault", "Export it again")
    for fault in faults.picks:
        fault.points["STICK"] = pd.factorize(fault.points["STICK"])[0]
    return faults


def _standardised(path: Path, raw: RawPicks, settings: SegySettings, options: FileSettings) -> PickFile:
    """Nulls out, positive down, in ms, and split by name."""
    z, about_nulls = _without_nulls(path, raw.points["Z"].to_numpy(np.float64), settings, options)
    decisions = [*raw.decisions, *about_nulls]
    unit = raw.unit
    if not np.isnan(z).all():
        if np.nanmedian(z) < 0:
            z = -z
            decisions.append(Decision(f"sign of {path.name}", "reversed", "its values are negative downwards"))
        if raw.format in (COLUMNS, CHARISMA):  # The others show by themselves when they are cut short.
            _refuse_cut_value(path, z)
        about_unit = _unit(path, z, raw.unit, settings, options)
        decisions.append(about_unit)
        unit = str(about_unit.value)

    points = raw.points.assign(Z=z * 1000 if unit == "s" else z)
    names = points.pop("NAME").replace("", path.stem) if "NAME" in points else np.full(len(points), path.stem)
    picks = tuple(
        Picks(str(name), part.reset_index(drop=True), in_time=not is_length(unit))
        for name, part in points.groupby(names, sort=False)
    )
    return PickFile(raw.format, picks, tuple(decisions))


def _without_nulls(
    path: Path, z: Floats, settings: SegySettings, options: FileSettings
) -> tuple[Floats, list[Decision]]:
    null = holes(z) | np.isin(z, options.nulls or []) | (z == settings.horizon_null)
    markers = ", ".join(f"{marker:g}" for marker in np.unique(z[null & ~np.isnan(z)])[:5])
    reason = f"these values mark holes, and {null.sum()} points have one"
    decisions = [Decision(f"nulls of {path.name}", markers, reason, "guessed", "segy.horizon_null")] if markers else []
    return np.where(null, np.nan, z), decisions


def _refuse_cut_value(path: Path, z: Floats) -> None:
    last = z[-1]
    others = z[:-1][np.isfinite(z[:-1])]
    if len(others) >= 10 and 0 < last < _CUT_SHARE * others.min():
        cause = f"it seems cut short: its last value is {last:g}, and no other is under {others.min():g}"
        raise InputError(path, cause, "Copy the file again, or delete its last line")


def _unit(path: Path, values: Floats, stated: str | None, settings: SegySettings, options: FileSettings) -> Decision:
    name = f"unit of {path.name}"
    setting = "segy.horizon_unit"
    if options.time_unit:
        return Decision(name, options.time_unit, "as set", "setting", file_setting(path, "time_unit"))
    if settings.horizon_unit:
        return Decision(name, settings.horizon_unit, "as set", "setting", setting)
    if is_length(stated):
        reason = "the file says that it is in depth, and only picks in time can be placed on seismic"
        return Decision(name, stated, reason, "file", setting, warning=True)
    likely = "s" if np.nanmedian(np.abs(values)) < _LARGEST_SECONDS else "ms"
    if stated == likely:
        return Decision(name, likely, "as the file says", "file", setting)
    reason = f"taken as two-way time, with values about {np.nanmedian(values):.4g}"
    if stated:
        reason += f", though the file says {stated}"
    return Decision(name, likely, reason, "guessed", setting, warning=bool(stated))
