"""Check-shots and other time-depth tables."""

from typing import Literal

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.errors import InputError
from petrocore.formats.tables._columns import Columns, WellTables
from petrocore.formats.tables._table_depths import MD_BELOW_SEA, read_depths, rig_floor
from petrocore.formats.text import FOOT, file_setting, named_unit, words_of

_Way = Literal["one-way", "two-way"]

LONGEST_TIME_S = 20.0
"""No well is this deep in two-way time, so a table that reaches it is in ms."""
_EARLIEST_TIME_MS = -2000.0
"""Above a datum at sea level, times are negative."""
_SLOWEST_AVERAGE_M_S = 1400.0
"""A little under the speed of sound in water."""
_FASTEST_M_S = 7000.0
"""A little over that in dolomite."""
_SHORTEST_SPAN_MS = 100.0
_SHORTEST_INTERVAL_MS = 20.0
"""Over less, the errors of picking rule a velocity."""
_WAY_HINTS: dict[_Way, tuple[str, ...]] = {
    "one-way": ("owt", "one way", "tempo simples"),
    "two-way": ("twt", "two way", "tempo duplo"),
}
_CROSSINGS: dict[_Way, int] = {"one-way": 1, "two-way": 2}


class UnknownTimeError(InputError):
    """The file alone does not show whether its times are one-way or two-way."""


def read_checkshots(columns: Columns, well: str | None) -> WellTables:
    """The table "checkshots": TWT in ms, and whichever depths the file gives."""
    role = columns.first_of("twt", "owt", "time")
    times = read_times(columns, role)
    table = read_depths(columns, "depth", along=times, doubtful=True)
    if table.columns.empty or not np.isfinite(times).any():
        raise columns.error("it lacks a column of depths or of times", "Name them with", "columns")
    depth = next(name for name in ("TVDSS", "TVD", "MD", MD_BELOW_SEA) if name in table)
    table["TWT"] = times
    whole = table[[depth, "TWT"]].notna().all(axis=1)
    columns.note_rows("left out", columns.where(~whole), "they lack a depth or a time")
    table = table[whole].sort_values([table.columns[0], "TWT"], kind="stable")
    if table.empty:
        raise columns.error("no row has both a depth and a time", "Name the columns with", "columns")

    if _way_of_times(columns, role, table[depth], table["TWT"].to_numpy()) == "one-way":
        table["TWT"] *= 2
    if table[depth].duplicated().any():
        columns.note("repeated levels", "averaged", "some depths were shot more than once", "picked")
        table = table.groupby(depth, as_index=False, sort=False).mean()
    _check_velocity(columns, table[depth].to_numpy(), table["TWT"].to_numpy())
    return columns.result(well, {"checkshots": table.reset_index(drop=True)}, kb_m=rig_floor(table))


def read_times(columns: Columns, role: str) -> Floats:
    """In ms, and positive down. Their size shows their unit more surely than their heading does."""
    times = columns.numbers(role)
    if not np.isfinite(times).any():
        return times
    if np.nanmedian(times) < 0:
        times = -times
        columns.note("sign of time", "reversed", "its times are negative", "picked")
    stated = columns.heading(role).unit
    evident = "s" if np.nanmax(times) < LONGEST_TIME_S else "ms"
    if not columns.options.time_unit and stated != evident:
        reason = f"its times reach {np.nanmax(times):g}"
        if stated:
            reason += f", though the heading says {stated}"
        columns.note("time unit", evident, reason, "guessed", "time_unit", warning=bool(stated))
    unit = named_unit(columns.options.time_unit or evident, "ms")
    return unit.convert(times) + 0.0  # Adding zero turns -0 into 0.


def _way_of_times(columns: Columns, role: str, depths: pd.Series, times: Floats) -> _Way:
    """By the surest evidence that there is."""
    if columns.options.time:
        return columns.options.time
    if role != "time":
        return "one-way" if role == "owt" else "two-way"
    way = _way_by_velocity_column(columns, depths, times)
    if way:
        columns.note("time", way, "only so do its depths and times give its own velocities", "picked", "time")
        return way
    way = _way_by_remarks(columns)
    if way:
        columns.note("time", way, "its name or its remarks say so", "guessed", "time")
        return way
    return _way_by_possible_velocity(columns, depths.to_numpy(), times)


def _way_by_velocity_column(columns: Columns, depths: pd.Series, times: Floats) -> _Way | None:
    """A stated velocity, in m/s, ft/s or km/s, is depth over one-way time, and twice depth over two-way time."""
    depth = depths.to_numpy()
    for role, thickness, delay in (
        ("interval_velocity", np.diff(depth, prepend=np.nan), np.diff(times, prepend=np.nan)),
        ("average_velocity", depth, times),
    ):
        if not columns.has(role):
            continue
        stated = columns.numbers(role)[depths.index]
        usable = (stated > 0) & (thickness > 0) & (delay > 0)
        if not usable.any():
            continue
        ratio = np.median(stated[usable] * delay[usable] / (1000 * thickness[usable]))
        for way, crossings in _CROSSINGS.items():
            if any(abs(ratio * metres / crossings - 1) < 0.1 for metres in (1, FOOT, 1000)):
                return way
    return None


def _way_by_remarks(columns: Columns) -> _Way | None:
    words = " ".join(words_of(" ".join([columns.path.stem, *columns.grid.remarks])))
    ways = [way for way, hints in _WAY_HINTS.items() if any(f" {hint} " in f" {words} " for hint in hints)]
    return ways[0] if len(ways) == 1 else None


def _way_by_possible_velocity(columns: Columns, depth: Floats, times: Floats) -> _Way:
    average, fastest = _velocities(depth, times)
    if average / 2 < _SLOWEST_AVERAGE_M_S <= average:
        reason = f"as one-way times they would mean an average of {average / 2:.0f} m/s, slower than water"
        columns.note("time", "two-way", reason, "guessed", "time")
        return "two-way"
    if fastest / 2 <= _FASTEST_M_S < fastest:
        reason = f"as two-way times they would mean {fastest:.0f} m/s, faster than any sediment"
        columns.note("time", "one-way", reason, "guessed", "time", warning=True)
        return "one-way"
    cause = f"its times may be one-way ({average / 2:.0f} m/s on average) or two-way ({average:.0f} m/s)"
    raise UnknownTimeError(columns.path, cause, f"Say which with {file_setting(columns.path, 'time')}")


def _velocities(depth: Floats, two_way_ms: Floats) -> tuple[float, float]:
    """The average in m/s, and the fastest over a fifth of the levels, so that one bad pick counts for little."""
    if len(depth) == 1 or np.ptp(two_way_ms) < _SHORTEST_SPAN_MS:
        average = 2000 * float(depth[-1]) / max(float(two_way_ms[-1]), 1e-6)
        return average, average
    average = 2000 * float(np.ptp(depth) / np.ptp(two_way_ms))
    if depth[-1] > 0 and two_way_ms[-1] > 0:
        from_the_datum = 2000 * float(depth[-1] / two_way_ms[-1])
        average = min(average, from_the_datum)
    stride = max(1, len(depth) // 5)
    thickness = depth[stride:] - depth[:-stride]
    delay = two_way_ms[stride:] - two_way_ms[:-stride]
    usable = delay > _SHORTEST_INTERVAL_MS
    return average, float(np.max(2000 * thickness[usable] / delay[usable], initial=average))


def _check_velocity(columns: Columns, depth: Floats, two_way_ms: Floats) -> None:
    if two_way_ms.max() > 1000 * LONGEST_TIME_S or two_way_ms.min() < _EARLIEST_TIME_MS:
        raise columns.error(f"its times reach {np.abs(two_way_ms).max():.0f} ms", "Mend them, or set", "time_unit")
    average, _ = _velocities(depth, two_way_ms)
    if not _SLOWEST_AVERAGE_M_S <= average <= _FASTEST_M_S:
        reason = "no column of rock has it: check one-way against two-way time, and the units"
        columns.note("average velocity in m/s", round(average), reason, "picked", "time", warning=True)
    reversals = int((np.diff(two_way_ms) < 0).sum())
    if reversals:
        columns.note("time reversals", reversals, "the time falls from one level to the next", "picked", warning=True)
