"""Curves out of a table that may lack them."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from petrocore.common.arrays import Floats
from petrocore.qc import Flag

Names = NDArray[np.object_]
"""A text for each sample, or None."""

FACIES = ("FACIES",)
"""The curves that most decisions here bear on."""

_DOUBTFUL = int(Flag.BAD_HOLE | Flag.CORRECTION | Flag.BARITE)


def curve_of(logs: pd.DataFrame, name: str, *, trusted: bool = False) -> Floats:
    """A column, or NaN throughout. With `trusted`, NaN also where QC doubts it."""
    if name not in logs:
        return np.full(len(logs), np.nan)
    values: Floats = logs[name].to_numpy(float)
    if trusted and f"{name}_FLAG" in logs:
        return np.where(logs[f"{name}_FLAG"].to_numpy() & _DOUBTFUL, np.nan, values)
    return values


def no_names(count: int) -> Names:
    return np.full(count, None, dtype=object)
