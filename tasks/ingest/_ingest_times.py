"""Whether a well's check-shots are one-way or two-way, by its own sonic."""

import numpy as np
import pandas as pd

from petrocore.common.curves import MEASURED
from petrocore.formats.logs import WellLog
from petrocore.formats.tables import MD_BELOW_SEA
from petrocore.formats.text import FOOT
from tasks.ingest._ingest_depths import measured_depth, path_of

_SHORTEST_OVERLAP_M = 100.0
_TOLERANCE = 1.25
"""Sonic and seismic velocities differ by a few percent, and a bad sonic by more. The rival reading differs twofold."""


def time_ratio(shots: pd.DataFrame, log: WellLog, survey: pd.DataFrame | None) -> float | None:
    """The two-way time that the check-shots take to cross the sonic log, over the time that the sonic gives."""
    if "DT" not in log.table:
        return None
    sonic = log.table[log.table["DT"].between(MEASURED["DT"].low, MEASURED["DT"].high)]
    if len(sonic) < 2:
        return None
    column = next(name for name in ("TVD", "TVDSS", "MD", MD_BELOW_SEA) if name in shots)
    levels = shots.dropna(subset=column).sort_values(column)
    depth = levels[column].to_numpy() + ((log.header.kb_m or 0) if column in ("TVDSS", MD_BELOW_SEA) else 0)
    if column in ("TVD", "TVDSS"):
        vertical, along = depth, levels["MD"].to_numpy() if "MD" in levels else measured_depth(survey, depth)
    else:
        vertical, along = path_of(survey, depth)[0], depth
    placed = np.isfinite(along)
    if placed.sum() < 2:
        return None
    logged = np.interp(sonic["MD"], along[placed], vertical[placed], left=np.nan, right=np.nan)
    thickness = np.diff(logged)
    crossed = (thickness > 0) & (np.diff(sonic["MD"]) < 2)
    if thickness[crossed].sum() < _SHORTEST_OVERLAP_M:
        return None
    by_shots = np.diff(np.interp(logged, vertical, levels["TWT"]))[crossed].sum()
    by_sonic = 2e-3 / FOOT * (sonic["DT"].to_numpy()[1:] * thickness)[crossed].sum()
    return float(by_shots / by_sonic)


def is_near(ratio: float | None, expected: float) -> bool:
    return ratio is not None and 1 / _TOLERANCE < ratio / expected < _TOLERANCE
