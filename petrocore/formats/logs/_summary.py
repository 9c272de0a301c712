"""What `petrocore inspect` shows of a log file."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import pandas as pd

from petrocore.common.curves import STANDARD
from petrocore.formats.logs._file_format import log_format
from petrocore.formats.logs._read import read_logs
from petrocore.formats.logs._well_log import WellLog
from petrocore.formats.text import is_workbook
from petrocore.settings.logs import LogFileSettings, LogSettings


def summarise_logs(
    path: Path, options: LogFileSettings | None = None, settings: LogSettings | None = None
) -> dict[str, Any]:
    """What was read, guessed and ignored, ready for JSON. The values are in standard units, before QC.

    The top level describes the file's first well. A file of many wells has them all under `wells`.
    """
    wells = [_summarise(log) for log in read_logs(path, options, settings)]
    file_format = log_format(path) or ("workbook" if is_workbook(path) else "delimited text")
    summary = {"kind": "logs", "format": file_format, **wells[0]}
    if len(wells) > 1:
        summary["wells"] = wells
        summary["warnings"] = list(dict.fromkeys(warning for well in wells for warning in well["warnings"]))
    return summary


def _summarise(log: WellLog) -> dict[str, Any]:
    depth = log.table["MD"]
    curves = {name: _describe(log, name) for name in log.curves}
    return {
        "well": log.well,
        "top_m": float(depth.iloc[0]),
        "base_m": float(depth.iloc[-1]),
        "step_m": round(float(depth.diff().median()), 6) if len(depth) > 1 else None,
        "rows": len(depth),
        "curves": {name: curve for name, curve in curves.items() if name in STANDARD},
        "other_curves": {name: curve for name, curve in curves.items() if name not in STANDARD},
        "header": asdict(log.header),
        "warnings": [str(decision) for decision in log.decisions if decision.warning],
        "guessed": [str(decision) for decision in log.decisions if not decision.warning],
        "ignored": list(log.ignored),
    }


def _describe(log: WellLog, name: str) -> dict[str, Any]:
    source = log.curves[name]
    values = log.table[name].dropna()
    has_numbers = pd.api.types.is_numeric_dtype(values) and len(values) > 0
    return {
        "source": source.source,
        "unit": source.unit,
        "source_unit": source.source_unit,
        "count": len(values),
        "min": float(values.min()) if has_numbers else None,
        "max": float(values.max()) if has_numbers else None,
        # Divided first, so that the sum of huge values cannot overflow.
        "mean": float((values / len(values)).sum()) if has_numbers else None,
    }
