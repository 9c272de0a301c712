"""Well logs from any supported file, in standard names and units."""

from dataclasses import replace
from pathlib import Path

from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.logs._file_format import format_to_read
from petrocore.formats.logs._header import merge_headers, read_header
from petrocore.formats.logs._log_sheets import read_log_sheets
from petrocore.formats.logs._splice import splice_logs
from petrocore.formats.logs._standardise import standardise
from petrocore.formats.logs._well_log import LogHeader, WellLog
from petrocore.formats.logs.binary import read_binary, wells_in_binary
from petrocore.formats.logs.las import read_las, wells_in_las
from petrocore.formats.logs.raw import RawRun
from petrocore.settings.logs import LogFileSettings, LogSettings

_RunsByWell = dict[str | None, list[RawRun]]


def wells_in_logs(path: Path, options: LogFileSettings | None = None) -> list[str | None]:
    """The wells of a file as it spells them, None for one that it does not name. No curve is converted."""
    options = options or LogFileSettings()
    if options.well:
        return [options.well]
    file_format = format_to_read(path)
    if file_format == "las":
        names = wells_in_las(path, options)
    elif file_format:
        names = wells_in_binary(path, file_format, options)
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
    """A log for each well in a LAS, DLIS, LIS, CSV, TSV or Excel file; with `well`, for that one alone.

    The runs and frames of a well are spliced. Whatever was guessed is in each log's `decisions`.
    """
    path = Path(path)
    options = options or LogFileSettings()
    settings = settings or LogSettings()
    runs_by_well = _group_by_well(_read_runs(path, options, settings, well), options.well)
    names_its_wells = not options.well and list(runs_by_well) != [None]
    if well is not None and names_its_wells:
        runs_by_well = _only_well(path, runs_by_well, well)
    logs = [_log_of_well(runs, options, settings) for runs in runs_by_well.values()]
    if not any(logs):
        raise _no_curves(path, runs_by_well)
    return [log for log in logs if log]


def _read_runs(path: Path, options: LogFileSettings, settings: LogSettings, well: str | None) -> list[RawRun]:
    file_format = format_to_read(path)
    if file_format == "las":
        return read_las(path, options)
    if file_format:
        return read_binary(path, file_format, options)
    return read_log_sheets(path, options, settings, well=well)


def _group_by_well(runs: list[RawRun], stated_well: str | None) -> _RunsByWell:
    runs_by_well: _RunsByWell = {}
    names = _first_spellings([stated_well or run.well for run in runs])
    for run, name in zip(runs, names, strict=True):
        run.well = name
        runs_by_well.setdefault(name, []).append(run)
    return runs_by_well


def _only_well(path: Path, runs_by_well: _RunsByWell, well: str) -> _RunsByWell:
    spelling = _first_spellings([*runs_by_well, well])[-1]
    if spelling not in runs_by_well:
        names = ", ".join(map(str, list(runs_by_well)[:20]))
        raise InputError(path, f"it has no well {well}, only {names}", "Correct the name")
    return {spelling: runs_by_well[spelling]}


def _first_spellings(names: list[str | None]) -> list[str | None]:
    """Within one file, names that differ only in case and in their runs of spaces are one well."""
    first: dict[str, str] = {}
    return [name and first.setdefault(" ".join(name.upper().split()), name) for name in names]


def _log_of_well(runs: list[RawRun], options: LogFileSettings, settings: LogSettings) -> WellLog | None:
    """None if no run has a curve with values. A run without curves still gives its header and its notes."""
    passes: list[WellLog] = []
    lone_headers: list[LogHeader] = []
    decisions: list[Decision] = []
    ignored: list[str] = []
    for run in runs:
        own_passes = standardise(run, options, settings) if run.curves else []
        passes += own_passes
        if not own_passes:
            header, header_decisions = read_header(run, depth_unit=None)
            lone_headers.append(header)
            decisions += [*run.decisions, *header_decisions]
            ignored += run.ignored
    if not passes:
        return None
    # Resampling to the user's step is left to the last splice, so that it happens once.
    log = splice_logs(passes, settings.model_copy(update={"step_m": None}))
    return replace(
        log,
        header=merge_headers([log.header, *lone_headers]) if lone_headers else log.header,
        decisions=tuple(dict.fromkeys((*log.decisions, *decisions))),
        ignored=tuple(dict.fromkeys((*log.ignored, *ignored))),
    )


def _no_curves(path: Path, runs_by_well: _RunsByWell) -> InputError:
    ignored = [note for runs in runs_by_well.values() for run in runs for note in run.ignored]
    cause = "it has no curve with values against depth"
    if ignored:
        cause += f" ({'; '.join(ignored[:3])})"
    return InputError(path, cause, "Export it again, or list it under ignore")
