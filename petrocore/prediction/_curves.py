"""A well's curves as arrays, and which of their samples to believe."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from petrocore import rockphysics as rp
from petrocore.common.arrays import Floats, Mask
from petrocore.qc import Flag

# A shear log that makes a ratio outside these is not believed: no rock is lower, and only mud at the sea bed higher.
LOWEST_MEASURED_VP_VS = 1.3
HIGHEST_MEASURED_VP_VS = 12.0


def column_of(logs: pd.DataFrame, name: str) -> Floats:
    """All NaN if the well lacks it."""
    return logs[name].to_numpy(float, na_value=np.nan) if name in logs else np.full(len(logs), np.nan)


def text_of(logs: pd.DataFrame, name: str) -> NDArray[Any]:
    """None where it has no value, or everywhere if the well lacks it."""
    if name not in logs:
        return np.full(len(logs), None)
    codes, names = pd.factorize(logs[name])
    return np.array([*names, None], dtype=object)[codes]


def measured(logs: pd.DataFrame, curve: str) -> Floats:
    """The samples that QC passed without remark, as velocities for DT and DTS; NaN elsewhere."""
    return _elastic_log(logs, curve, _flags(logs, curve) == 0)


def interpolated(logs: pd.DataFrame, curve: str) -> Floats:
    """The same for the samples that QC filled across a short gap."""
    filled = _flags(logs, curve) & int(Flag.FILLED) > 0
    return _elastic_log(logs, curve, filled & ~doubtful(logs, curve))


def doubtful(logs: pd.DataFrame, curve: str) -> Mask:
    """Where QC blames the hole."""
    return np.asarray(_flags(logs, curve) & int(Flag.BAD_HOLE | Flag.CORRECTION) > 0)


def impossible_shear(logs: pd.DataFrame) -> Mask:
    """Where the shear log cannot go with the sonic."""
    vp_vs = column_of(logs, "DTS") / column_of(logs, "DT")
    return (vp_vs < LOWEST_MEASURED_VP_VS) | (vp_vs > HIGHEST_MEASURED_VP_VS)


def _elastic_log(logs: pd.DataFrame, curve: str, rows: Mask) -> Floats:
    if curve == "DTS":
        rows = rows & ~impossible_shear(logs)
    values = np.where(rows, column_of(logs, curve), np.nan)
    return values if curve == "RHOB" else np.asarray(rp.velocity_from_slowness(values))


def _flags(logs: pd.DataFrame, curve: str) -> NDArray[Any]:
    return np.nan_to_num(column_of(logs, f"{curve}_FLAG")).astype(int)
