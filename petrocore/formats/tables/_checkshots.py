"""Check-shots and other time-depth tables."""

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.errors import InputError
from petrocore.formats.tables._columns import Columns, WellTables
from petrocore.formats.tables._headings import words_of
from petrocore.formats.tables._table_depths import MD_BELOW_SEA, read_depths, rig_floor
from petrocore.formats.text import FOOT, file_setting

_SLOWEST_AVERAGE_M_S = 1400.0
"""A little under the speed of sound in water."""
_FASTEST_M_S = 7000.0
"""A little over that in dolomite."""
_LONGEST_TIME_S = 20.0


class UnknownTimeError(InputError):
    """The file alone does not show whether its times are one-way or two-way."""


def read_checkshots(columns: Columns, well: str | None) -> WellTables:
    """The table "checkshots": TWT in ms, and whichever depths the file gives."""
    role = next((role for role in ("twt", "owt", "time") if columns.has(role)), "time")
    times = read_times(columns, role)
    table = read_depths(columns, "depth", along=times, doubtful=True)
    if table.columns.empty or not np.isfinite(times).any():
        raise columns.error("it lacks a column of depths or of times", "Name them with", "columns")
    depth = next(name for name in ("TVDSS", "TVD", "MD", MD_BELOW_SEA) if name in table)
    table["TWT"] = times
    whole = table[[depth, "TWT"]].notna().all(axis=1)
    columns.note_rows("left out", columns.where(~whole.to_numpy()), "they lack a depth or a time")
    table = table[whole].sort_values([table.columns[0], "TWT"], kind="stable")
    if table.empty:
        raise columns.error("no row has both a depth and a time", "Name the columns with", "columns")

    if _is_one_way(columns, role, table[depth], table["TWT"].to_numpy()):
        table["TWT"] *= 2
    if table[depth].duplicated().any():
        columns.note("repeated levels", "averaged", "some depths were shot more than once", "picked")
        table = table.groupby(depth, as_index=False, sort=False).mean()
    _check_velocity(columns, table, depth)
    return columns.result(well, {"checkshots": table.reset_index(drop=True)}, kb_m=rig_floor(table))


def read_times(columns: Columns, role: str) -> Floats:
    """In ms, and positive down."""
    times = columns.numbers(role)
    if not np.isfinite(times).any():
        return times
    if np.nanmedian(times) < 0:
        times = -times
        columns.note("sign of time", "reversed", "its times are negative", "picked")
    stated = columns.heading(role).unit
    evident = "s" if np.nanmax(times) < _LONGEST_TIME_S else "ms"
    if not columns.options.time_unit and stated != evident:
        reason = f"its times reach {np.nanmax(times):g}" + (f", though the heading says {stated}" if stated else "")
        columns.note("time unit", evident, reason, "guessed", "time_unit", warning=bool(stated))
    return times * (1000.0 if (columns.options.time_unit or evident) == "s" else 1.0) + 0.0


def _is_one_way(columns: Columns, role: str, depths: pd.Series, times: Floats) -> bool:
    if columns.options.time or role != "time":
        return columns.options.time == "one-way" if columns.options.time else role == "owt"
    depth = depths.to_numpy()
    if way := _way_by_velocity_column(columns, depths, times):
        columns.note("time", way, "only so do its depths and times give its own velocities", "picked", "time")
        return way == "one-way"
    words = " ".join(words_of(" ".join([columns.path.stem, *columns.grid.remarks])))
    one = any(f" {hint} " in f" {words} " for hint in ("owt", "one way", "tempo simples"))
    two = any(f" {hint} " in f" {words} " for hint in ("twt", "two way", "tempo duplo"))
    if one != two:
        columns.note("time", "one-way" if one else "two-way", "its name or its remarks say so", "guessed", "time")
        return one

    average, fastest = _velocities(depth, times)
    if average / 2 < _SLOWEST_AVERAGE_M_S <= average:
        reason = f"as one-way times they would mean an average of {average / 2:.0f} m/s, slower than water"
        columns.note("time", "two-way", reason, "guessed", "time")
        return False
    if fastest / 2 <= _FASTEST_M_S < fastest:
        reason = f"as two-way times they would mean {fastest:.0f} m/s, faster than any sediment"
        columns.note("time", "one-way", reason, "guessed", "time", warning=True)
        return True
    cause = f"its times may be one-way ({average / 2:.0f} m/s on average) or two-way ({average:.0f} m/s)"
    raise UnknownTimeError(columns.path, cause, f"Say which with {file_setting(columns.path, 'time')}")


def _way_by_velocity_column(columns: Columns, depths: pd.Series, times: Floats) -> str | None:
    """In m/s or ft/s, a velocity is 1 or 3.28 times depth over one-way time, and twice that over two-way time."""
    depth = depths.to_numpy()
    for role, thickness, delay in (
        ("interval_velocity", np.diff(depth, prepend=np.nan), np.diff(times, prepend=np.nan)),
        ("average_velocity", depth, times),
    ):
        if not columns.has(role):
            continue
        stated = columns.numbers(role)[depths.index]
        usable = (stated > 0) & (thickness > 0) & (delay > 0)
        if usable.any():
            ratio = np.median(stated[usable] * delay[usable] / (1000 * thickness[usable]))
            for way, factor in (("one-way", 1), ("two-way", 2)):
                if any(abs(ratio * unit / factor - 1) < 0.1 for unit in (1, FOOT, 1000)):
                    return way
    return None


def _velocities(depth: Floats, two_way_ms: Floats) -> tuple[float, float]:
    """The average velocity, and the fastest over a fifth of the levels, so that one bad pick counts for little."""
    if len(depth) == 1 or np.ptp(two_way_ms) < 100:
        average = 2000 * float(depth[-1]) / max(float(two_way_ms[-1]), 1e-6)
        return average, average
    stride = max(1, len(depth) // 5)
    thickness, delay = depth[stride:] - depth[:-stride], two_way_ms[stride:] - two_way_ms[:-stride]
    average = 2000 * float(np.ptp(depth) / np.ptp(two_way_ms))
    if depth[-1] > 0 and two_way_ms[-1] > 0:
        average = min(average, 2000 * float(depth[-1] / two_way_ms[-1]))
    return average, float(np.max(2000 * thickness[delay > 20] / delay[delay > 20], initial=average))


def _check_velocity(columns: Columns, table: pd.DataFrame, depth: str) -> None:
    times = table["TWT"].to_numpy()
    average, _ = _velocities(table[depth].to_numpy(), times)
    if times.max() > 1000 * _LONGEST_TIME_S or times.min() < -2000:
        raise columns.error(f"its times reach {np.abs(times).max():.0f} ms", "Mend them, or set", "time_unit")
    if not _SLOWEST_AVERAGE_M_S <= average <= _FASTEST_M_S:
        reason = "no column of rock has it: check one-way against two-way time, and the units"
        columns.note("average velocity in m/s", round(average), reason, "picked", "time", warning=True)
    if reversals := int((np.diff(times) < 0).sum()):
        columns.note("time reversals", reversals, "the time falls from one level to the next", "picked", warning=True)
