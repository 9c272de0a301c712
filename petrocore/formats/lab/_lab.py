"""A laboratory's files: tables, in any number of tabs, and oscilloscope traces."""

from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.lab._tables import LabTable, find_lab_header, read_table
from petrocore.formats.lab._trace_labels import TraceError
from petrocore.formats.lab._traces import Trace, find_layout, is_headed_as_trace, read_traces
from petrocore.formats.text import Sheet, read_sheets
from petrocore.settings.files import FileSettings


@dataclass
class LabFile:
    tables: list[LabTable] = field(default_factory=list)
    traces: list[Trace] = field(default_factory=list)
    decisions: list[Decision] = field(default_factory=list)


def looks_like_lab(sheet: Sheet, options: FileSettings) -> bool:
    return find_lab_header(sheet) is not None or is_headed_as_trace(sheet) or find_layout(sheet, options) is not None


def read_lab(path: Path, options: FileSettings | None = None, *, name: str | None = None) -> LabFile:
    """``name`` is the path within the field's folder, whose folders may name a trace's plug and fluid."""
    options = options or FileSettings()
    content = LabFile()
    for sheet in read_sheets(path, options):
        if not options.sheet or sheet.name == options.sheet:
            _add_sheet(content, sheet, options, name or path.name)
    if not content.tables and not content.traces:
        raise InputError(
            path,
            "it holds no table of plugs, transit times or delays, and no oscilloscope trace",
            "Use headings such as plug, length_mm, porosity_pct; plug, pressure_psi, p_us, s1_us; or wave, delay_us",
        )
    return content


def _add_sheet(content: LabFile, sheet: Sheet, options: FileSettings, name: str) -> None:
    header = find_lab_header(sheet, declared=options.kind == "lab")
    layout = None if header else find_layout(sheet, options)
    if header:
        table = read_table(sheet, header, options)
        content.tables.append(table)
        content.decisions += [*sheet.decisions, *table.decisions]
    elif layout:
        traces, decisions = read_traces(sheet, layout, name)
        content.traces += traces
        content.decisions += [*sheet.decisions, *decisions]
    elif sheet.name:
        reason = f"in {sheet.path.name}, it holds no plugs, transit times, delays or trace"
        content.decisions.append(Decision("tab left out", sheet.name, reason, "file"))
    elif is_headed_as_trace(sheet):
        cause = "it is headed as an oscilloscope trace, but holds no run of samples a microsecond or less apart"
        raise TraceError(sheet.path, cause, "Save plain numbers, with the times first and their unit in the heading")


def summarise_lab(path: Path, options: FileSettings) -> dict[str, Any]:
    """What `petrocore inspect` shows."""
    content = read_lab(path, options, name=f"{path.parent.name}/{path.name}")
    tables: dict[str, Any] = {}
    for number, table in enumerate(content.tables, 1):
        name = f"{table.kind} {number}" if table.kind in tables else table.kind
        tables[name] = _summarise_table(table)
    for number, trace in enumerate(content.traces, 1):
        tables[f"trace {number}"] = _summarise_trace(trace)
    return {
        "tables": tables,
        "warnings": [str(decision) for decision in content.decisions if decision.warning],
        "decisions": [asdict(decision) for decision in content.decisions],
        "ignored": [f"column {name}" for table in content.tables for name in table.ignored],
    }


def _summarise_table(table: LabTable) -> dict[str, Any]:
    summary: dict[str, Any] = {"rows": len(table.frame), "columns": table.headings}
    for name, words in table.frame.select_dtypes(exclude="number").items():
        summary[str(name)] = sorted(words.dropna().unique())
    summary["values"] = {}
    for name, values in table.frame.select_dtypes("number").dropna(axis="columns", how="all").items():
        measures = {measure: float(values.agg(measure)) for measure in ("min", "max", "mean")}
        summary["values"][name] = {"count": int(values.count()), **measures}
    return summary


def _summarise_trace(trace: Trace) -> dict[str, Any]:
    return trace.labels | {
        "samples": len(trace.time_us),
        "start_us": float(trace.time_us[0]),
        "interval_us": float(trace.time_us[1] - trace.time_us[0]),
        "min": float(trace.amplitude.min()),
        "max": float(trace.amplitude.max()),
    }
