"""A laboratory's files: tables, in any number of tabs, and oscilloscope traces."""

from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.lab._tables import LabTable, find_header, read_table
from petrocore.formats.lab._traces import Trace, TraceError, find_layout, is_headed_as_trace, read_traces
from petrocore.formats.text import Sheet, read_sheets
from petrocore.settings.files import FileSettings


@dataclass
class LabFile:
    tables: list[LabTable] = field(default_factory=list)
    traces: list[Trace] = field(default_factory=list)
    decisions: list[Decision] = field(default_factory=list)


def looks_like_lab(sheet: Sheet, options: FileSettings) -> bool:
    return find_header(sheet) is not None or is_headed_as_trace(sheet) or find_layout(sheet, options) is not None


def read_lab(path: Path, options: FileSettings | None = None, *, name: str | None = None) -> LabFile:
    """``name`` is the path within the field's folder, whose folders may name a trace's plug and fluid."""
    options, content = options or FileSettings(), LabFile()
    for sheet in read_sheets(path, options):
        if options.sheet and sheet.name != options.sheet:
            continue
        if header := find_header(sheet, declared=options.kind == "lab"):
            content.tables.append(read_table(sheet, *header, options))
            content.decisions += [*sheet.decisions, *content.tables[-1].decisions]
        elif layout := find_layout(sheet, options):
            traces, decisions = read_traces(sheet, layout, name or path.name)
            content.traces += traces
            content.decisions += [*sheet.decisions, *decisions]
        elif not sheet.name and is_headed_as_trace(sheet):
            cause = "it is headed as an oscilloscope trace, but holds no run of samples a microsecond or less apart"
            raise TraceError(path, cause, "Save plain numbers, with the times first and their unit in the heading")
        elif sheet.name:
            reason = f"in {path.name}, it holds no plugs, transit times, delays or trace"
            content.decisions.append(Decision("tab left out", sheet.name, reason, "file"))
    if not content.tables and not content.traces:
        raise InputError(
            path,
            "it holds no table of plugs, transit times or delays, and no oscilloscope trace",
            "Use headings such as plug, length_mm, porosity_pct; plug, pressure_psi, p_us, s1_us; or wave, delay_us",
        )
    return content


def summarise_lab(path: Path, options: FileSettings) -> dict[str, Any]:
    """What `petrocore inspect` shows."""
    content = read_lab(path, options, name=f"{path.parent.name}/{path.name}")
    tables: dict[str, Any] = {}
    for number, table in enumerate(content.tables, 1):
        numbers = table.frame.select_dtypes("number").dropna(axis="columns", how="all")
        words = table.frame.select_dtypes(exclude="number")
        tables[f"{table.kind} {number}" if table.kind in tables else table.kind] = {
            "rows": len(table.frame),
            "columns": table.headings,
            **{str(name): sorted(values.dropna().unique()) for name, values in words.items()},
            "values": {
                name: {"count": int(values.count()), **{m: float(values.agg(m)) for m in ("min", "max", "mean")}}
                for name, values in numbers.items()
            },
        }
    for number, trace in enumerate(content.traces, 1):
        tables[f"trace {number}"] = trace.labels | {
            "samples": len(trace.time_us),
            "start_us": float(trace.time_us[0]),
            "interval_us": float(trace.time_us[1] - trace.time_us[0]),
            "min": float(trace.amplitude.min()),
            "max": float(trace.amplitude.max()),
        }
    return {
        "tables": tables,
        "warnings": [str(decision) for decision in content.decisions if decision.warning],
        "decisions": [asdict(decision) for decision in content.decisions],
        "ignored": [f"column {name}" for table in content.tables for name in table.ignored],
    }
