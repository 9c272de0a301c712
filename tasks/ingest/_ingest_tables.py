"""A well's tables beside its logs: read, chosen among, and brought to measured depth."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

import pandas as pd

from petrocore.catalog import TABLE_KINDS, identify
from petrocore.common.os_errors import is_passing
from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.logs import WellLog
from petrocore.formats.tables import MD_BELOW_SEA, SideTable, UnknownTimeError, WellTables, open_tables, read_agp
from petrocore.formats.text import FOOT, file_setting, known_as
from petrocore.settings.files import FileSettings
from petrocore.store.entries import SourceFile
from tasks.ingest._ingest_depths import Tables
from tasks.ingest._ingest_times import is_near, time_ratio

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
    read: list[SideFile] = []
    unread, decisions = {}, []
    # Check-shots come last, since they are compared with the sonic along the survey.
    for file in sorted(files, key=lambda file: file.kind == "checkshots"):
        try:
            if file.kind == "unknown":
                problem = identify(file.path, file.options).problem
                raise InputError(file.name, problem, "Take it off the well's files if it is not data")
            with known_as(file.path, file.name):
                if file.kind == "checkshots":
                    surveys = [side for side in read if side.file.kind == "survey"]
                    contents = _read_checkshots(file, log, choose_tables(surveys)[0].get("survey"))
                else:
                    contents = _read_beside(file, log) if file.kind in TABLE_KINDS else []
        except InputError as error:
            if is_passing(error):
                raise  # Or the well would be stored for good without this table.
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
    contents = _read(file, file.options)
    doubt = _doubt_of_depth_unit(file, contents, log)
    return _read_as_decided(file, {"depth_unit": doubt}) if doubt else contents


def _read_as_decided(file: SourceFile, decided: dict[str, Decision]) -> list[WellTables]:
    options = file.options.model_copy(update={key: decision.value for key, decision in decided.items()})
    return [replace(each, decisions=(*each.decisions, *decided.values())) for each in _read(file, options)]


def _read_checkshots(file: SourceFile, log: WellLog, survey: pd.DataFrame | None) -> list[WellTables]:
    """The well's sonic settles whether times are one-way where the file cannot, and checks them where it can."""
    name, setting = f"{file.path.name}: time", file_setting(file.path, "time")
    two_way = {"time": Decision(name, "two-way", "on trial")}
    doubt = _doubt_of_depth_unit(file, _read_as_decided(file, two_way), log)
    decided = {"depth_unit": doubt} if doubt else {}
    try:
        contents = _read_as_decided(file, decided)
    except UnknownTimeError:
        ratio = time_ratio(_read_as_decided(file, decided | two_way)[0].tables["checkshots"], log, survey)
        way = "two-way" if is_near(ratio, 1) else "one-way" if is_near(ratio, 0.5) else None
        if way is None:
            raise
        reason = f"across the sonic log, its times are {ratio:.2f} of the two-way time that the sonic gives"
        # Without a survey, a hole that leans 60 degrees would give the same ratio as one-way times.
        unsure = way == "one-way" and survey is None
        return _read_as_decided(
            file, decided | {"time": Decision(name, way, reason, "picked", setting, warning=unsure)}
        )
    ratio = time_ratio(contents[0].tables["checkshots"], log, survey)
    if is_near(ratio, 0.5) or is_near(ratio, 2):
        reason = f"its two-way times are {ratio:.2f} of those of the sonic: check one-way against two-way"
        warning = Decision(f"{file.path.name} disagrees with the sonic", None, reason, "picked", setting, warning=True)
        contents[0] = replace(contents[0], decisions=(*contents[0].decisions, warning))
    return contents


def _doubt_of_depth_unit(file: SourceFile, contents: list[WellTables], log: WellLog) -> Decision | None:
    """Depths without a unit are in metres, unless the logs give reason to doubt it."""
    depths = [table[name].max() for c in contents for table in c.tables.values() for name in _depth_names(table)]
    if not depths or not any(content.metres_assumed for content in contents):
        return None
    deepest, base = float(max(depths)), float(log.table["MD"].iloc[-1])
    fits_as_feet = 0.5 * base < FOOT * deepest < 1.15 * base
    # DLIS counts tenths of an inch in metric fields too.
    logs_in_feet = log.depth_unit == "ft" or (log.depth_unit == "0.1 in" and fits_as_feet)
    if not logs_in_feet and not fits_as_feet:
        return None
    feet = logs_in_feet and (deepest > 1.15 * base or deepest < 0.5 * base)
    unit = "ft" if feet else "m"
    reason = f"it states none and reaches {deepest:.0f}, while the logs end at {base:.0f} m"
    reason += " and are in feet" if logs_in_feet else ", so it may be in feet"
    setting = file_setting(file.path, "depth_unit")
    return Decision(f"{file.path.name}: depth unit", unit, reason, "guessed", setting, warning=True)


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
