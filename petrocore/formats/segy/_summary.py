"""What `petrocore inspect` shows of a SEG-Y, horizon or fault file."""

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

import pandas as pd

from petrocore.common.survey_geometry import grid_size, grid_spacing, survey_kind
from petrocore.decisions import Decision
from petrocore.formats.segy._open import open_segy
from petrocore.formats.segy._standard import SAMPLE_FORMATS
from petrocore.formats.surfaces import PickFile, Picks, read_faults, read_horizons
from petrocore.settings.files import FileSettings
from petrocore.settings.segy import SegySettings


def summarise_segy(path: Path, settings: SegySettings | None = None) -> dict[str, Any]:
    segy = open_segy(path, settings)
    scan = segy.scan()
    traces = scan.traces
    row_spacing, column_spacing = grid_spacing(traces, segy.positions.metres_per_unit)
    rows, columns = grid_size(traces)
    return {
        "kind": "seismic",
        "format": f"SEG-Y revision {segy.layout.revision}, {SAMPLE_FORMATS[segy.layout.sample_format].name}",
        "layout": survey_kind(traces),
        "traces": segy.trace_count,
        "samples": segy.sample_count,
        "interval_ms": segy.interval_ms,
        "start_ms": segy.start_ms,
        "min": scan.minimum,
        "max": scan.maximum,
        "dead_traces": int(traces["DEAD"].sum()),
        "missing_traces": rows * columns - len(traces),
        "rows": rows,
        "columns": columns,
        "row_spacing_m": row_spacing,
        "column_spacing_m": column_spacing,
        **_extents(traces),
        "text_header": segy.text,
        **_notes([*segy.decisions, *scan.decisions]),
    }


def summarise_horizons(
    path: Path, settings: SegySettings | None = None, options: FileSettings | None = None
) -> dict[str, Any]:
    return _summarise_picks("horizon", "horizons", read_horizons(path, settings, options))


def summarise_faults(
    path: Path, settings: SegySettings | None = None, options: FileSettings | None = None
) -> dict[str, Any]:
    return _summarise_picks("faults", "faults", read_faults(path, settings, options))


def _summarise_picks(kind: str, key: str, file: PickFile) -> dict[str, Any]:
    return {
        "kind": kind,
        "format": file.format,
        key: {picks.name: _describe_picks(picks) for picks in file.picks},
        **_notes(file.decisions),
    }


def _describe_picks(picks: Picks) -> dict[str, Any]:
    values = picks.points["Z"].dropna()
    counts = {"points": len(picks.points), "nulls": len(picks.points) - len(values)}
    if "STICK" in picks.points:
        counts["sticks"] = int(picks.points["STICK"].nunique())
    return {
        **counts,
        "unit": "ms" if picks.in_time else "depth",
        "min": float(values.min()) if len(values) else None,
        "max": float(values.max()) if len(values) else None,
        **_extents(picks.points),
    }


def _extents(table: pd.DataFrame) -> dict[str, list[float]]:
    columns = table.reindex(columns=["INLINE", "CROSSLINE", "X", "Y"]).dropna(axis="columns", how="all")
    return {str(name).lower(): values.agg(["min", "max"]).tolist() for name, values in columns.items()}


def _notes(decisions: Sequence[Decision]) -> dict[str, Any]:
    warnings = [str(decision) for decision in decisions if decision.warning]
    return {"warnings": warnings, "decisions": [asdict(decision) for decision in decisions]}
