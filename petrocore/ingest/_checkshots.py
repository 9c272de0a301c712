"""Check-shots, and whether their times are one-way or two-way by the well's own sonic."""

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.common.curves import MEASURED
from petrocore.decisions import Decision
from petrocore.formats.logs import WellLog
from petrocore.formats.tables import MD_BELOW_SEA, UnknownTimeError, WellTables
from petrocore.formats.text import FOOT, file_setting
from petrocore.ingest._side_tables import read_as_ruled, rule_on_depth_unit, with_decisions
from petrocore.ingest._survey import measured_depth, offsets_along
from petrocore.store.entries import SourceFile

_SHORTEST_OVERLAP_M = 100.0
"""Over less, the error of picking a check-shot rivals the time between levels."""
_LONGEST_STEP_M = 2
"""A longer step between samples of the sonic is a gap in it."""
_TOLERANCE = 1.25
"""Sonic and seismic velocities differ by a few percent, and a bad sonic by more. The rival reading differs twofold."""
_TWO_WAY_MS_PER_M = 2e-3 / FOOT
"""Of a slowness of 1 us/ft."""


def read_checkshots(file: SourceFile, log: WellLog, survey: pd.DataFrame | None) -> list[WellTables]:
    """The well's sonic settles whether times are one-way where the file cannot, and checks them where it can."""
    name = f"{file.path.name}: time"
    setting = file_setting(file.path, "time")
    as_two_way = {"time": Decision(name, "two-way", "on trial")}
    rulings = rule_on_depth_unit(file, read_as_ruled(file, as_two_way), log)
    try:
        contents = read_as_ruled(file, rulings)
    except UnknownTimeError:
        ratio = _time_ratio(read_as_ruled(file, rulings | as_two_way)[0], log, survey)
        one_way = _is_near(ratio, 0.5)
        if not one_way and not _is_near(ratio, 1):
            raise
        reason = f"across the sonic log, its times are {ratio:.2f} of the two-way time that the sonic gives"
        # Without a survey, a hole that leans 60 degrees would give the same ratio as one-way times.
        unsure = one_way and survey is None
        ruling = Decision(name, "one-way" if one_way else "two-way", reason, "picked", setting, warning=unsure)
        return read_as_ruled(file, rulings | {"time": ruling})
    ratio = _time_ratio(contents[0], log, survey)
    if _is_near(ratio, 0.5) or _is_near(ratio, 2):
        reason = f"its two-way times are {ratio:.2f} of those of the sonic: check one-way against two-way"
        warning = Decision(f"{file.path.name} disagrees with the sonic", None, reason, "picked", setting, warning=True)
        contents[0] = with_decisions(contents[0], warning)
    return contents


def _is_near(ratio: float, expected: float) -> bool:
    return 1 / _TOLERANCE < ratio / expected < _TOLERANCE


def _time_ratio(content: WellTables, log: WellLog, survey: pd.DataFrame | None) -> float:
    """The two-way time that the check-shots take to cross the sonic log, over the sonic's own; NaN if unknown."""
    if "DT" not in log.table:
        return np.nan
    sonic = log.table[log.table["DT"].between(MEASURED["DT"].low, MEASURED["DT"].high)]
    if len(sonic) < 2:
        return np.nan
    shot_md, shot_tvd, shot_twt = _levels(content.tables["checkshots"], log.header.kb_m or 0, survey)
    on_path = np.isfinite(shot_md)
    if on_path.sum() < 2:
        return np.nan
    sonic_tvd = np.interp(sonic["MD"], shot_md[on_path], shot_tvd[on_path], left=np.nan, right=np.nan)
    thickness = np.diff(sonic_tvd)
    crossed = (thickness > 0) & (np.diff(sonic["MD"]) < _LONGEST_STEP_M)
    if thickness[crossed].sum() < _SHORTEST_OVERLAP_M:
        return np.nan
    time_by_shots = np.diff(np.interp(sonic_tvd, shot_tvd, shot_twt))[crossed].sum()
    time_by_sonic = _TWO_WAY_MS_PER_M * (sonic["DT"].to_numpy()[1:] * thickness)[crossed].sum()
    return float(time_by_shots / time_by_sonic)


def _levels(shots: pd.DataFrame, kb_m: float, survey: pd.DataFrame | None) -> tuple[Floats, Floats, Floats]:
    """Measured depth and vertical depth below the rig floor (m), and two-way time (ms), from the top down."""
    column = next(name for name in ("TVD", "TVDSS", "MD", MD_BELOW_SEA) if name in shots)
    levels = shots.dropna(subset=column).sort_values(column)
    time = levels["TWT"].to_numpy()
    depth = levels[column].to_numpy()
    if column in ("TVDSS", MD_BELOW_SEA):
        depth = depth + kb_m
    if column in ("MD", MD_BELOW_SEA):
        return depth, offsets_along(survey, depth).vertical, time
    along_hole = levels["MD"].to_numpy() if "MD" in levels else measured_depth(survey, depth)
    return along_hole, depth, time
