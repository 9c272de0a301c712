"""How a gate says where a table is wrong."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from petrocore.common.arrays import Mask
from petrocore.store.schema import columns_named

_SHOWN = 3
_PLACES = {"MD": "m", "TWT": "ms", "TOP": "m", "WELL": "", "ZONE": "", "TILE": "", "TRACE": "", "plug": ""}


def what_failed(check: str, frame: pd.DataFrame, arguments: Mapping[str, Any], result: Mapping[str, Any]) -> str:
    """From the result of an expectation that failed: petrocore's own, or one of Great Expectations'."""
    faults = result.get("details", {}).get("faults")
    if faults:
        return " ".join(faults)
    if result.get("unexpected_index_list"):
        wrong = frame.index.isin(result["unexpected_index_list"])
        return f"{check} fails {offending_rows(frame, wrong, *columns_named(arguments))}."
    if "observed_value" in result:
        return f"{check} fails: it is {_value(result['observed_value'])}."
    return f"{check} fails."


def exception_in(exception_info: Mapping[str, Any] | None) -> str | None:
    """Great Expectations reports an exception for the whole expectation, or one for each of its metrics."""
    if not exception_info:
        return None
    reports = [exception_info] if "raised_exception" in exception_info else exception_info.values()
    messages = (str(report["exception_message"]) for report in reports if report["raised_exception"])
    return next(messages, None)


def offending_rows(frame: pd.DataFrame, rows: Mask, *columns: str) -> str:
    """The count, the span and the first few values of the rows that broke a check."""
    found = np.flatnonzero(rows)
    examples = "; ".join(
        f"{' against '.join(_value(frame[column].iloc[row]) for column in columns)} at {_place(frame, row)}".lstrip()
        for row in found[:_SHOWN]
    )
    last = f"; the last at {_place(frame, found[-1])}" if len(found) > _SHOWN else ""
    return f"in {len(found)} of {len(frame)} rows ({examples}{last})"


def _place(frame: pd.DataFrame, row: int) -> str:
    for column, unit in _PLACES.items():
        if column in frame and pd.notna(frame[column].iloc[row]):
            return f"{column} {_value(frame[column].iloc[row])} {unit}".rstrip()
    return f"row {row + 1}"


def _value(value: object) -> str:
    return f"{value:.7g}" if isinstance(value, float | np.floating) else str(value)
