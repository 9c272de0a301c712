"""How a gate says where a table is wrong."""

import numpy as np
import pandas as pd

from petrocore.common.arrays import Mask

_SHOWN = 3
_PLACES = {"MD": "m", "TWT": "ms", "TOP": "m", "WELL": "", "ZONE": "", "TILE": "", "TRACE": "", "plug": ""}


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
