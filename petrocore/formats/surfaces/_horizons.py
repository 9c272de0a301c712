"""Interpreted horizons and faults, as points in two-way time."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats, Mask
from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.surfaces import _horizon_exports as exports
from petrocore.formats.surfaces._horizon_columns import WELL_COLUMN, read_columns
from petrocore.formats.surfaces._horizon_exports import RawPicks
from petrocore.formats.text import file_setting, is_workbook, read_sheets, read_text
from petrocore.formats.text.limits import raise_if_unopened
from petrocore.settings.files import FileSettings
from petrocore.settings.segy import SegySettings

POSITIONS = (("X", "Y"), ("INLINE", "CROSSLINE"))
_NULLS = (-999.25, 999.25, -999.0, 999.0, -999.99, -9999.0, 9999.0, -9999.25, -9999.99, 9999.99)
_LARGEST_VALUE = 32_000
_LARGEST_SECONDS = 20
_HEAD_BYTES = 50_000
_FAULT_FORMATS = (exports.ZMAP_LINES, exports.IESX_FAULTS, exports.CHARISMA_STICKS)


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
    path, settings = Path(path), settings or SegySettings()
    raw = _read(path, options, settings.horizon_columns, faults=False)
    if raw.format in _FAULT_FORMATS:
        raise InputError(path, f"it holds faults ({raw.format}), not horizons", "List it under faults")
    points = raw.points[_placed(raw.points)].drop(columns=["STICK", WELL_COLUMN], errors="ignore")
    if lost := len(raw.points) - len(points):
        note = Decision(f"points of {path.name} without a position", lost, "left out", "file", warning=True)
        raw = replace(raw, decisions=(*raw.decisions, note))
    found = _finish(path, raw, points, settings, options or FileSettings())
    if not any(picks.points["Z"].notna().any() for picks in found.picks):
        raise InputError(path, "it holds no point with a time", "Export it again, or check segy.horizon_columns")
    return found


def read_faults(
    path: Path | str, settings: SegySettings | None = None, options: FileSettings | None = None
) -> PickFile:
    """The faults of a file of sticks or of polylines on the map, whose Z is NaN. Sticks count from 0 in each fault."""
    path = Path(path)
    raw = _read(path, options, None, faults=True)
    if raw.format == exports.ZMAP:
        raise InputError(path, "it holds a grid, not fault sticks or polylines", "Export the fault as sticks")
    points = raw.points.reindex(columns=raw.points.columns.union(["STICK", "Z"], sort=False))
    # A row of nulls, such as 999 999 999, ends a polyline.
    placed, number = _placed(points), points["STICK"].fillna(0)
    points["STICK"] = np.cumsum(~placed | (number != number.shift()))
    if points["Z"][placed].nunique() == 1:
        points["Z"] = np.nan
    found = _finish(path, raw, points[placed], settings or SegySettings(), options or FileSettings())
    if not found.picks:
        raise InputError(path, "it holds no point of a fault", "Export it again")
    for fault in found.picks:
        fault.points["STICK"] = pd.factorize(fault.points["STICK"])[0]
    return found


def looks_like_horizon(path: Path) -> bool:
    """Judged on the start of the file. A well's survey, tops or position is not one, though it has X, Y and Z."""
    return _kind(path) == "horizon"


def looks_like_faults(path: Path) -> bool:
    return _kind(path) == "faults"


def _read(
    path: Path, options: FileSettings | None, columns: Sequence[str] | None, *, faults: bool, head: int | None = None
) -> RawPicks:
    encoding = options.encoding if options else None
    if kind := _export_format(path, encoding):
        decoded = read_text(path, encoding)
        return replace(exports.read_export(path, decoded.text, kind), decisions=decoded.decisions)
    sheets = read_sheets(path, options, head=head)
    sheets = [sheet for sheet in sheets if not options or options.sheet in (None, sheet.name)]
    if len(sheets) != 1:
        raise InputError(path, f"it has {len(sheets)} sheets to read", f"Name one with {file_setting(path, 'sheet')}")
    return read_columns(sheets[0], columns, faults=faults)


def _export_format(path: Path, encoding: str | None = None) -> str | None:
    return None if is_workbook(path) else exports.export_format(read_text(path, encoding, head=_HEAD_BYTES).text)


def _position_columns(points: pd.DataFrame) -> list[str]:
    return next(list(pair) for pair in POSITIONS if set(pair) <= set(points.columns))


def _placed(points: pd.DataFrame) -> Mask:
    pair = _position_columns(points)
    first, second = points[pair].to_numpy(np.float64).T
    marker = (first == second) & np.isin(np.abs(first), (999, 999.25, 9999, 99_999)) & (pair[0] == "X")
    return np.asarray((np.abs(first) < 1e9) & (np.abs(second) < 1e9) & ~marker)


def _nulls(values: Floats) -> Mask:
    null = ~(np.abs(values) <= _LARGEST_VALUE) | (values == 0)
    for marker in _NULLS:
        if count := int((values == marker).sum()):
            # A horizon may truly pass through 999 ms. Then values close by are about as common.
            near = values[(np.abs(values - marker) < 8) & ~np.isin(values, _NULLS)]
            if not len(near) or count > 3 * np.unique(near, return_counts=True)[1].max():
                null |= values == marker
    return np.asarray(null)


def _finish(path: Path, raw: RawPicks, points: pd.DataFrame, settings: SegySettings, options: FileSettings) -> PickFile:
    """Nulls out, positive down, in ms, and split by name."""
    values, decisions = points["Z"].to_numpy(np.float64), list(raw.decisions)
    null = _nulls(values) | np.isin(values, options.nulls or []) | (values == settings.horizon_null)
    if marks := ", ".join(f"{mark:g}" for mark in np.unique(values[null & ~np.isnan(values)])[:5]):
        reason = f"these values mark holes, and {null.sum()} points have one"
        decisions.append(Decision(f"nulls of {path.name}", marks, reason, "guessed", "segy.horizon_null"))
    values, unit = np.where(null, np.nan, values), raw.unit
    if not null.all():
        if np.nanmedian(values) < 0:
            values = -values
            decisions.append(Decision(f"sign of {path.name}", "reversed", "its values are negative downwards"))
        _refuse_cut_value(path, raw, values)
        about_unit = _unit(path, values, raw.unit, settings, options)
        unit, decisions = str(about_unit.value), [*decisions, about_unit]
    points = points.assign(Z=values * (1000 if unit == "s" else 1))
    names = points.pop("NAME").replace("", path.stem) if "NAME" in points else np.full(len(points), path.stem)
    groups = points.groupby(names, sort=False)
    picks = (Picks(str(name), part.reset_index(drop=True), unit not in ("m", "ft")) for name, part in groups)
    return PickFile(raw.format, tuple(picks), tuple(decisions))


def _refuse_cut_value(path: Path, raw: RawPicks, values: Floats) -> None:
    others = values[:-1][np.isfinite(values[:-1])]
    if raw.format in ("columns", exports.CHARISMA) and len(others) >= 10 and 0 < values[-1] < 0.11 * others.min():
        cause = f"it seems cut short: its last value is {values[-1]:g}, and no other is under {others.min():g}"
        raise InputError(path, cause, "Copy the file again, or delete its last line")


def _unit(path: Path, values: Floats, stated: str | None, settings: SegySettings, options: FileSettings) -> Decision:
    name, setting = f"unit of {path.name}", "segy.horizon_unit"
    if options.time_unit:
        return Decision(name, options.time_unit, "as set", "setting", file_setting(path, "time_unit"))
    if settings.horizon_unit:
        return Decision(name, settings.horizon_unit, "as set", "setting", setting)
    if stated in ("m", "ft"):
        reason = "the file says that it is in depth, and only picks in time can be placed on seismic"
        return Decision(name, stated, reason, "file", setting, warning=True)
    likely = "s" if np.nanmedian(np.abs(values)) < _LARGEST_SECONDS else "ms"
    if stated == likely:
        return Decision(name, likely, "as the file says", "file", setting)
    reason = f"taken as two-way time, with values about {np.nanmedian(values):.4g}"
    reason += f", though the file says {stated}" if stated else ""
    return Decision(name, likely, reason, "guessed", setting, warning=bool(stated))


def _kind(path: Path) -> str | None:
    try:
        if export := _export_format(path):
            return "faults" if export in _FAULT_FORMATS else "horizon"
        raw = _read(path, None, None, faults=True, head=_HEAD_BYTES)
    except InputError as error:
        raise_if_unopened(error)
        return None  # Some other kind of file, whose own reader says what is wrong with it.
    points, pair = raw.points[_placed(raw.points)], _position_columns(raw.points)
    if WELL_COLUMN in points or len(points) < 2 or ("NAME" in points and points["NAME"].nunique() > len(points) / 2):
        return None
    places = points[pair].to_numpy()
    on_map = pair[0] == "X" and np.abs(places).min() >= 2e4
    named = re.search("fault|falha|stick", path.stem, re.I) or re.fullmatch("faults?|falhas?", path.parent.name, re.I)
    # A horizon of one fault block has such a name too, but it is one long list of points.
    short = len(points) < 500 or ("STICK" in points and points["STICK"].nunique() > 1)
    if "STICK" in raw.headed or (named and short and (raw.headed or on_map)):
        return "faults"
    if "Z" not in points:
        return None
    if pair[0] == "INLINE":
        return "horizon" if raw.headed or _follow_lines(places) else None
    # A well's path falls farther than it wanders; a horizon does not.
    values = points["Z"][~_nulls(points["Z"].to_numpy())]
    flat = values.empty or np.ptp(values) < 0.7 * np.hypot(*np.ptp(places, axis=0))
    return "horizon" if flat and (raw.headed or (on_map and len(points) >= 10)) else None


def _follow_lines(numbers: Floats) -> bool:
    """Along a line of picks one number stays and the other moves by a fixed step. So do the inclination and the
    depth of a vertical well, but those are few, and a line number is not zero."""
    steps = np.diff(numbers, axis=0)
    usual = np.median(steps, axis=0)
    if len(numbers) < 10 or (usual == 0).sum() != 1 or (steps == usual).all(axis=1).mean() <= 0.5:
        return False
    goes_back = (steps @ usual < 0).any()
    return bool(goes_back or (len(numbers) > 200 and numbers.all()))
