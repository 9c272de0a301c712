"""The tables of one file beside the logs, read again where the logs settle a doubt about them."""

from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.logs import WellLog
from petrocore.formats.tables import MD_BELOW_SEA, SideTable, WellTables, open_tables, read_agp
from petrocore.formats.text import FOOT, file_setting
from petrocore.settings.files import FileSettings
from petrocore.store.entries import SourceFile

Rulings = dict[str, Decision]
"""What was decided for a file in place of its settings, by the key of `FileSettings`."""

_DEPTH_COLUMNS = ("MD", MD_BELOW_SEA, "TVD", "TVDSS", "BASE", "BASE_TVD")
_SHALLOWEST_END = 0.5
_DEEPEST_END = 1.15
"""A table that goes with a log usually ends between these fractions of the log's depth."""


@dataclass(frozen=True)
class SideFile:
    file: SourceFile
    content: WellTables


def read_tables(file: SourceFile, log: WellLog) -> list[WellTables]:
    """What a file says of this well."""
    contents = read_as_ruled(file, {})
    rulings = rule_on_depth_unit(file, contents, log)
    return read_as_ruled(file, rulings) if rulings else contents


def read_as_ruled(file: SourceFile, rulings: Rulings) -> list[WellTables]:
    options = file.options.model_copy(update={key: ruling.value for key, ruling in rulings.items()})
    return [with_decisions(content, *rulings.values()) for content in _read(file, options)]


def with_decisions(content: WellTables, *decisions: Decision) -> WellTables:
    return replace(content, decisions=(*content.decisions, *decisions))


def rule_on_depth_unit(file: SourceFile, contents: list[WellTables], log: WellLog) -> Rulings:
    """Depths without a unit are in metres, and need no ruling, unless the logs give reason to doubt it."""
    tables = [table for content in contents for table in content.tables.values()]
    ends = [table[name].max() for table in tables for name in _DEPTH_COLUMNS if name in table]
    if not ends or not any(content.metres_assumed for content in contents):
        return {}
    deepest = float(max(ends))
    log_base = float(log.table["MD"].iloc[-1])
    fits_as_feet = _SHALLOWEST_END * log_base < FOOT * deepest < _DEEPEST_END * log_base
    # DLIS counts tenths of an inch in metric fields too.
    logs_in_feet = log.depth_unit == "ft" or (log.depth_unit == "0.1 in" and fits_as_feet)
    if not logs_in_feet and not fits_as_feet:
        return {}
    fits_as_metres = _SHALLOWEST_END * log_base <= deepest <= _DEEPEST_END * log_base
    unit = "ft" if logs_in_feet and not fits_as_metres else "m"
    reason = f"it states none and reaches {deepest:.0f}, while the logs end at {log_base:.0f} m"
    reason += " and are in feet" if logs_in_feet else ", so it may be in feet"
    setting = file_setting(file.path, "depth_unit")
    return {"depth_unit": Decision(f"{file.path.name}: depth unit", unit, reason, "guessed", setting, warning=True)}


def _read(file: SourceFile, options: FileSettings) -> list[WellTables]:
    if file.kind == "agp":
        return [read_agp(file.path, options)]
    opened = _opened(file.path, file.sha256, file.options.model_dump_json(exclude_unset=True))
    tables = [table for table in opened if table.kind == file.kind and file.well in table.rows]
    if not tables:
        remedy = f"Check the well's name there, or set {file_setting(file.path, 'kind')}"
        raise InputError(file.name, f"it has no {file.kind} of {file.well or 'this well'}", remedy)
    return [table.read(file.well, options) for table in tables]


@lru_cache(maxsize=8)
def _opened(path: Path, sha256: str, options: str) -> list[SideTable]:
    """Kept by its content, so that a file of a thousand wells is not cut up a thousand times."""
    return open_tables(path, FileSettings.model_validate_json(options))
