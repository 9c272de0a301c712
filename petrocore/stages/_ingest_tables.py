"""A well's tables beside its logs: read, chosen among, and brought to measured depth."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

import pandas as pd

from petrocore.catalog._identify import identify
from petrocore.catalog._wells import TABLE_KINDS
from petrocore.catalog.entries import SourceFile
from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats._agp import read_agp
from petrocore.formats._columns import WellTables
from petrocore.formats._logs import WellLog
from petrocore.formats._table_depths import MD_BELOW_SEA
from petrocore.formats._tables import SideTable, open_tables
from petrocore.formats._text import file_setting, known_as
from petrocore.settings.files import FileSettings

Tables = dict[str, pd.DataFrame]

_PLANNED = re.compile(r"plan|proposed|prognos|previst|projeto", re.IGNORECASE)
_WITHOUT = {
    "survey": "Unless its logs give vertical depths, the well is taken as vertical",
    "checkshots": "Its tie goes without them",
    "tops": "The well goes without them",
}


@dataclass(frozen=True)
class SideFile:
    file: SourceFile
    content: WellTables


def read_side_files(files: Sequence[SourceFile], log: WellLog) -> tuple[list[SideFile], dict[str, str], list[Decision]]:
    """What could be read; the message for each file that could not, which costs the well only that table; notes."""
    read, unread, decisions = [], {}, []
    for file in files:
        try:
            if file.kind == "unknown":
                problem = identify(file.path, file.options).problem
                raise InputError(file.name, problem, "Take it off the well's files if it is not data")
            with known_as(file.path, file.name):
                contents = _read_beside(file, log) if file.kind in TABLE_KINDS else []
        except InputError as error:
            unread[file.name] = str(InputError(file.name, error.cause, error.remedy, error.place))
            reason = f"{unread[file.name]} {_WITHOUT.get(file.kind, '')}".strip()
            decisions.append(Decision(f"{file.kind} not read", None, reason, "file", warning=True))
            continue
        read += [SideFile(file, content) for content in contents]
        decisions += [decision for content in contents for decision in content.decisions]
    return read, unread, decisions


@lru_cache(maxsize=8)
def _opened(path: Path, sha256: str, options: str) -> list[SideTable]:
    """Kept, so that a file of a thousand wells is not cut up a thousand times."""
    return open_tables(path, FileSettings.model_validate_json(options))


def _read(file: SourceFile, options: FileSettings) -> list[WellTables]:
    if file.kind == "agp":
        return [read_agp(file.path, options)]
    opened = _opened(file.path, file.sha256, file.options.model_dump_json(exclude_unset=True))
    tables = [table for table in opened if table.kind == file.kind and file.well in table.rows]
    if not tables:
        remedy = f"Check the well's name there, or set {file_setting(file.path, 'kind')}"
        raise InputError(file.name, f"it has no {file.kind} of {file.well or 'this well'}", remedy)
    return [table.read(file.well, options) for table in tables]


def _read_beside(file: SourceFile, log: WellLog) -> list[WellTables]:
    """Depths without a unit are in metres, unless the logs give reason to doubt it."""
    contents = _read(file, file.options)
    depths = [table[name].max() for c in contents for table in c.tables.values() for name in _depth_names(table)]
    if not depths or not any(content.metres_assumed for content in contents):
        return contents
    deepest, base = float(max(depths)), float(log.table["MD"].iloc[-1])
    fits_as_feet = 0.5 * base < 0.3048 * deepest < 1.15 * base
    # DLIS counts tenths of an inch in metric fields too.
    logs_in_feet = log.depth_unit == "ft" or (log.depth_unit == "0.1 in" and fits_as_feet)
    if not logs_in_feet and not fits_as_feet:
        return contents
    feet = logs_in_feet and (deepest > 1.15 * base or deepest < 0.5 * base)
    unit = "ft" if feet else "m"
    reason = f"it states none and reaches {deepest:.0f}, while the logs end at {base:.0f} m"
    reason += " and are in feet" if logs_in_feet else ", so it may be in feet"
    setting = file_setting(file.path, "depth_unit")
    decision = Decision(f"{file.path.name}: depth unit", unit, reason, "guessed", setting, warning=True)
    contents = _read(file, file.options.model_copy(update={"depth_unit": unit}))
    return [replace(content, decisions=(*content.decisions, decision)) for content in contents]


def _depth_names(table: pd.DataFrame) -> list[str]:
    return [name for name in ("MD", MD_BELOW_SEA, "TVD", "TVDSS", "BASE", "BASE_TVD") if name in table]


def choose_tables(side_files: Sequence[SideFile]) -> tuple[Tables, dict[str, list[str]], list[Decision]]:
    """Core plugs are pooled. Of other tables one is used, since two interpretations cannot be mixed."""
    tables: Tables = {}
    sources: dict[str, list[str]] = {}
    decisions = []
    for name in ("survey", "tops", "checkshots", "core", "lithology"):
        offers = [(side.file, side.content.tables[name]) for side in side_files if name in side.content.tables]
        if not offers:
            continue
        if name == "core":
            pooled = pd.concat([table for _, table in offers]).drop_duplicates()
            tables[name] = pooled.sort_values("MD", kind="stable").reset_index(drop=True)
            sources[name] = list(dict.fromkeys(file.name for file, _ in offers))
            continue
        file, tables[name] = max(offers, key=lambda offer: _merit(name, *offer))
        sources[name] = [file.name]
        if others := [other.name for other, table in offers if not table.equals(tables[name])]:
            rule = "the deepest that is no plan" if name == "survey" else "the fullest"
            reason = f"it is {rule}; not used: {', '.join(others)}"
            decisions.append(Decision(name, file.name, reason, "picked", "ignore", warning=True))
    return tables, sources, decisions


def _merit(name: str, file: SourceFile, table: pd.DataFrame) -> tuple[bool, float, int]:
    return not _PLANNED.search(file.path.name), table["MD"].max() if name == "survey" else 0.0, len(table)
