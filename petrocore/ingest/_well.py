"""The whole of one well's ingest, in order."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from petrocore.common.curves import STANDARD
from petrocore.common.well_header import CurveHeader, WellHeader
from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.logs import WellLog, read_logs, splice_logs
from petrocore.formats.text import known_as
from petrocore.ingest._choice import choose_tables
from petrocore.ingest._head import settle_head
from petrocore.ingest._map_unit import log_in_map_unit, side_file_in_map_unit
from petrocore.ingest._measured_depth import in_measured_depth
from petrocore.ingest._side_files import read_side_files
from petrocore.settings.load import SETTINGS_FILE
from petrocore.settings.logs import LogSettings
from petrocore.store.entries import SourceFile, WellEntry


@dataclass(frozen=True)
class IngestedWell:
    """All that a well's files say, in standard names and units, before QC."""

    logs: pd.DataFrame
    """Rising MD (m); the standard curves that have values; and the rest as OTHER_<MNEMONIC>."""
    tables: Mapping[str, pd.DataFrame]
    """Those that the well has of "survey", "tops", "checkshots", "core" and "lithology"."""
    header: WellHeader
    decisions: tuple[Decision, ...]
    summary: str


def ingest_well(entry: WellEntry, log_settings: LogSettings | None = None) -> IngestedWell:
    """Read and splice a well's log files, then `assemble_well`. A log that cannot be read raises `InputError`."""
    log_settings = log_settings or LogSettings()
    if entry.missing:
        raise InputError(", ".join(entry.missing), "the file has gone", f"Put it back, or take it off {SETTINGS_FILE}")
    logs = [log for file in entry.files if file.kind == "logs" for log in _read_log_file(file, log_settings)]
    if not logs:
        remedy = f"Add one, or take the well's table out of {SETTINGS_FILE}"
        raise InputError(entry.name, "the well has no log file", remedy)
    return assemble_well(entry, splice_logs(logs, log_settings))


def assemble_well(entry: WellEntry, log: WellLog) -> IngestedWell:
    """Give a log its tables from the entry's other files, if it has any, and settle its position and datum.

    A table that cannot be read costs the well only that table, and is named in a warning.
    """
    beside_logs = read_side_files(entry.files, log)
    log = log_in_map_unit(log, entry.map_unit_m)
    side_files = [side_file_in_map_unit(side, entry.map_unit_m) for side in beside_logs.read]
    chosen = choose_tables(side_files, log)
    head = settle_head(entry, log, side_files, chosen.tables.get("survey"))
    tables, conversions = in_measured_depth(chosen.tables, head.values.get("kb_m"), entry.name, log)
    header = WellHeader(
        x=head.values.get("x"),
        y=head.values.get("y"),
        kb_m=head.values.get("kb_m"),
        water_depth_m=head.values.get("water_depth_m"),
        map_unit_m=entry.map_unit_m,
        parameters=log.header.parameters,
        curves={name: CurveHeader.model_validate(curve, from_attributes=True) for name, curve in log.curves.items()},
        ignored=log.ignored,
        origins=head.origins,
        tables=chosen.sources,
        unread=beside_logs.unread,
    )
    decisions = [*log.decisions, *beside_logs.decisions, *chosen.decisions, *head.decisions, *conversions]
    return IngestedWell(log.table, tables, header, tuple(dict.fromkeys(decisions)), _summary(log, tables, header))


def _read_log_file(file: SourceFile, settings: LogSettings) -> list[WellLog]:
    try:
        with known_as(file.path, file.name):
            return read_logs(file.path, file.options, settings, well=file.well)
    except InputError as error:
        raise InputError(file.name, error.cause, error.remedy, error.place) from error


def _summary(log: WellLog, tables: Mapping[str, pd.DataFrame], header: WellHeader) -> str:
    curves = ", ".join(name for name in log.table.columns if name in STANDARD)
    top, base = log.table["MD"].iloc[[0, -1]]
    summary = f"{curves or 'No standard curve'} from {top:.0f} to {base:.0f} m"
    if tables:
        summary += f"; with {', '.join(tables)}"
    if header.unread:
        summary += f"; could not read {', '.join(header.unread)}"
    return summary
