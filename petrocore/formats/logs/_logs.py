"""Well logs from any supported file, in standard names and units."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Literal

from petrocore.errors import InputError
from petrocore.formats.logs._log_run import standardise
from petrocore.formats.logs._log_sheets import read_log_sheets, sheet_looks_like_logs
from petrocore.formats.logs._splice import splice_logs
from petrocore.formats.logs._well_header import merge_headers, read_header
from petrocore.formats.logs._well_log import CurveSource, WellHeader, WellLog
from petrocore.formats.logs.binary import read_binary, wells_in_binary
from petrocore.formats.logs.las import read_las, wells_in_las
from petrocore.formats.logs.raw import RawRun
from petrocore.formats.text import decode_head
from petrocore.formats.text import limits as _limits
from petrocore.settings.logs import LogFileSettings, LogSettings

__all__ = [
    "CurveSource",
    "WellHeader",
    "WellLog",
    "log_format",
    "read_logs",
    "sheet_looks_like_logs",
    "splice_logs",
    "wells_in_logs",
]

LogFormat = Literal["las", "dlis", "lis"]

_BY_EXTENSION: dict[str, LogFormat] = {".las": "las", ".dlis": "dlis", ".dls": "dlis", ".lis": "lis", ".lti": "lis"}
_LAS_START = re.compile(r"^[ \t]*~(?:[VWC](?:\s|$)|VERS|WELL|CURVE)", re.IGNORECASE | re.MULTILINE)
_DLIS_LABEL = re.compile(rb"V1\.\d\dRECORD")
_LIS_HEADER_LENGTHS = {128: 58, 130: 128, 132: 128}
"""File, tape and reel headers: record type, and length."""


def log_format(path: Path) -> LogFormat | None:
    """By content, whatever the file is called."""
    head = _limits.read_bytes(path, 1 << 62, head=65_536)
    # A tape image puts 12 bytes, the first 8 of them zero, before its first record.
    record = head[12:] if head.startswith(bytes(8)) else head
    if _DLIS_LABEL.search(head, 0, 300) or record[2:4] + record[6:8] == b"\xff\x01\x80\x00":
        return "dlis"
    if len(record) > 62 and record[4] in _LIS_HEADER_LENGTHS:
        spare = int.from_bytes(record[:2]) - 4 - _LIS_HEADER_LENGTHS[record[4]]
        if 0 <= spare <= 12 and all(byte == 0 or 32 <= byte < 127 for byte in record[6:50]):
            return "lis"
    return "las" if _LAS_START.search(decode_head(head)) else None


def wells_in_logs(path: Path, options: LogFileSettings | None = None) -> list[str | None]:
    """The wells of a file as it spells them, None for one that it does not name. No curve is converted."""
    options = options or LogFileSettings()
    if options.well:
        return [options.well]
    kind = _format_to_read(path)
    if kind == "las":
        names = wells_in_las(path, options)
    elif kind:
        names = wells_in_binary(path, kind, options)
    else:
        names = [run.well for run in read_log_sheets(path, options, LogSettings(), only_names=True)]
    return list(dict.fromkeys(_first_spellings(names)))


def read_logs(
    path: Path | str,
    options: LogFileSettings | None = None,
    settings: LogSettings | None = None,
    *,
    well: str | None = None,
) -> list[WellLog]:
    """A log for each well in a LAS, DLIS, LIS, CSV, TSV or Excel file; with ``well``, for that one alone.

    The runs and frames of a well are spliced. Whatever was guessed is in each log's ``decisions``.
    """
    path, options, settings = Path(path), options or LogFileSettings(), settings or LogSettings()
    kind = _format_to_read(path)
    if kind == "las":
        runs = read_las(path, options)
    elif kind:
        runs = read_binary(path, kind, options)
    else:
        runs = read_log_sheets(path, options, settings, well=well)

    wells: dict[str | None, list[RawRun]] = {}
    for run, name in zip(runs, _first_spellings([options.well or run.well for run in runs]), strict=True):
        run.well = name
        wells.setdefault(name, []).append(run)
    if well is not None and not options.well and list(wells) != [None]:
        well = _first_spellings([*wells, well])[-1]
        if well not in wells:
            names = ", ".join(map(str, list(wells)[:20]))
            raise InputError(path, f"it has no well {well}, only {names}", "Correct the name")
        wells = {well: wells[well]}
    logs = [log for own in wells.values() if (log := _one_well(own, options, settings))]
    if not logs:
        unread = "; ".join([text for own in wells.values() for run in own for text in run.ignored][:3])
        cause = "it has no curve with values against depth" + (f" ({unread})" if unread else "")
        raise InputError(path, cause, "Export it again, or list it under ignore")
    return logs


def _format_to_read(path: Path) -> LogFormat | None:
    """A file that does not start as its extension promises goes to that reader, which says what is wrong."""
    if kind := log_format(path):
        return kind
    if _limits.read_bytes(path, 1 << 62, head=4) == b"LASF":
        raise InputError(path, "it is a lidar point cloud, not a well log", "List it under ignore")
    return _BY_EXTENSION.get(path.suffix.lower())


def _first_spellings(names: list[str | None]) -> list[str | None]:
    """Within one file, names that differ only in case and in their runs of spaces are one well."""
    first: dict[str, str] = {}
    return [name and first.setdefault(" ".join(name.upper().split()), name) for name in names]


def _one_well(runs: list[RawRun], options: LogFileSettings, settings: LogSettings) -> WellLog | None:
    logs: list[WellLog] = []
    headers, decisions, ignored = [], [], []
    for run in runs:
        passes = standardise(run, options, settings) if run.curves else []
        logs += passes
        if not passes:
            header, made = read_header(run, None)
            headers.append(header)
            decisions += [*run.decisions, *made]
            ignored += run.ignored
    if not logs:
        return None
    # Resampling to the user's step is left to the last splice, so that it happens once.
    log = splice_logs(logs, settings.model_copy(update={"step_m": None}))
    return replace(
        log,
        header=merge_headers([log.header, *headers]) if headers else log.header,
        decisions=tuple(dict.fromkeys((*log.decisions, *decisions))),
        ignored=tuple(dict.fromkeys((*log.ignored, *ignored))),
    )
