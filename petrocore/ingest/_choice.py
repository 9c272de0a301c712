"""Which of a well's tables are used, where its files offer several."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import pandas as pd

from petrocore.common.curves import OTHER_PREFIX
from petrocore.decisions import Decision
from petrocore.formats.logs import WellLog
from petrocore.formats.tables import read_heading
from petrocore.ingest._side_tables import SideFile
from petrocore.ingest._survey import SURVEY_COLUMNS
from petrocore.store.entries import SourceFile

_TABLES = ("survey", "tops", "checkshots", "core", "lithology")
_PLANNED = re.compile(r"plan|proposed|prognos|previst|projeto", re.IGNORECASE)
_STATION_SPACING_M = 10.0
"""Logged angles are thinned to this, which is closer than a survey's stations."""
_STEEPEST_CLIMB_DEG = 130
"""No well is drilled further past the horizontal, so a larger logged inclination is a null."""


class _Offer(NamedTuple):
    file: SourceFile
    table: pd.DataFrame


@dataclass
class ChosenTables:
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    sources: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """The files that gave each table."""
    decisions: list[Decision] = field(default_factory=list)


def choose_tables(side_files: Sequence[SideFile], log: WellLog) -> ChosenTables:
    """Core plugs are pooled. Of other tables one is used, since two interpretations cannot be mixed."""
    chosen = ChosenTables()
    for name in _TABLES:
        offers = _offers(side_files, name)
        if not offers:
            continue
        if name == "core":
            chosen.tables[name] = _pooled(offers)
            chosen.sources[name] = tuple(dict.fromkeys(offer.file.name for offer in offers))
            continue
        best = _best(name, offers)
        chosen.tables[name] = best.table
        chosen.sources[name] = (best.file.name,)
        rivals = [offer.file.name for offer in offers if not offer.table.equals(best.table)]
        if rivals:
            rule = "the deepest that is no plan" if name == "survey" else "the fullest"
            reason = f"it is {rule}; not used: {', '.join(rivals)}"
            chosen.decisions.append(Decision(name, best.file.name, reason, "picked", "ignore", warning=True))
    if not _path_is_given(chosen.tables, log):
        _add_logged_survey(chosen, log)
    return chosen


def best_survey(side_files: Sequence[SideFile]) -> pd.DataFrame | None:
    offers = _offers(side_files, "survey")
    return _best("survey", offers).table if offers else None


def _offers(side_files: Sequence[SideFile], name: str) -> list[_Offer]:
    return [_Offer(side.file, side.content.tables[name]) for side in side_files if name in side.content.tables]


def _pooled(offers: list[_Offer]) -> pd.DataFrame:
    plugs = pd.concat([offer.table for offer in offers]).drop_duplicates()
    return plugs.sort_values("MD", kind="stable").reset_index(drop=True)


def _best(name: str, offers: list[_Offer]) -> _Offer:
    def merit(offer: _Offer) -> tuple[bool, float, int]:
        as_drilled = not _PLANNED.search(offer.file.path.name)
        reach = offer.table["MD"].max() if name == "survey" else 0.0
        return as_drilled, reach, len(offer.table)

    return max(offers, key=merit)


def _path_is_given(tables: dict[str, pd.DataFrame], log: WellLog) -> bool:
    in_logs = "LOG_TVD" in log.table or "LOG_TVDSS" in log.table
    in_tops = "tops" in tables and "TVD" in tables["tops"]
    return "survey" in tables or in_logs or in_tops


def _add_logged_survey(chosen: ChosenTables, log: WellLog) -> None:
    """Stations from curves of inclination and azimuth, if the log has both."""
    inclination = _curve_with_role(log, "inclination")
    azimuth = _curve_with_role(log, "azimuth")
    if inclination is None or azimuth is None:
        return
    angles = log.table[["MD", inclination, azimuth]].set_axis(SURVEY_COLUMNS, axis="columns")
    possible = angles["INCLINATION"].between(0, _STEEPEST_CLIMB_DEG) & angles["AZIMUTH"].between(0, 360)
    angles = angles[possible & (angles["MD"] >= 0)]
    stations = angles[~(angles["MD"] // _STATION_SPACING_M).duplicated()].reset_index(drop=True)
    if len(stations) < 2:
        return
    curves = f"the curves {log.curves[inclination].source} and {log.curves[azimuth].source}"
    top = stations["MD"][0]
    reason = f"there is no survey file; above {top:.0f} m the path is unknown, and vertical depths with it"
    chosen.tables["survey"] = stations
    chosen.decisions.append(Decision("survey", curves, reason, "guessed", "logs.ignore", warning=True))


def _curve_with_role(log: WellLog, role: str) -> str | None:
    """The first curve without a standard name that a survey file would take for this."""
    for name in log.table.select_dtypes("number").columns:
        if name.startswith(OTHER_PREFIX) and read_heading(name.removeprefix(OTHER_PREFIX)).role == role:
            return name
    return None
