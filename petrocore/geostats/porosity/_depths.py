"""The depths that the wells' ties give an interval's cells. They are approximate: there is no velocity model."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.geostats.porosity._grid import Interval
from petrocore.geostats.porosity._wells import TiedWell

_OVERBURDEN_MS = np.array([-100.0, 4.0])
"""About an interval's top: the window whose velocity carries the top's depth away from a well."""
_AT_THE_WELL = 0.01
"""Traces squared. It keeps a well's weight finite in its own column."""
_M_S_PER_M_MS = 2000
"""From metres per ms of two-way time to a velocity."""


@dataclass(frozen=True)
class Depths:
    bounds_m: Floats
    """Of the cells, by (row, column, bound)."""
    velocities_m_s: Floats
    """Of each layer."""
    measured: bool
    """Whether a tie reaches into the interval. Otherwise the velocity is that of the rock above."""


@dataclass(frozen=True)
class _Entry:
    """Where a well comes nearest to an interval's top."""

    row: int
    column: int
    time_ms: float
    depth_m: float
    metres_per_ms: float
    """Of the rock just above."""


def cell_depths(wells: Sequence[TiedWell], interval: Interval) -> Depths:
    """Each layer has the wells' mean velocity in it, and hangs from the top. Blind wells have no say."""
    wells = [well for well in wells if not well.blind and len(well.samples)]
    entries = [_entry(well, interval) for well in wells]
    by_well = pd.DataFrame([_metres_per_ms(well, entry, interval) for well, entry in zip(wells, entries, strict=True)])
    by_layer = by_well.where(by_well > 0).mean()
    measured = bool(by_layer.notna().any())
    where_unmeasured = by_layer.mean() if measured else np.mean([entry.metres_per_ms for entry in entries])
    metres_per_ms = by_layer.fillna(where_unmeasured).to_numpy()

    layer_ms = (interval.base - interval.top)[:, :, None] / interval.lattice.layers
    below_top_m = layer_ms * np.append(0, np.cumsum(metres_per_ms))
    return Depths(_top_depth(entries, interval)[:, :, None] + below_top_m, _M_S_PER_M_MS * metres_per_ms, measured)


def _entry(well: TiedWell, interval: Interval) -> _Entry:
    from_top_ms = np.abs(well.samples["TWT"].to_numpy() - well.along_path(interval.outline.top))
    sample = well.samples.iloc[int(from_top_ms.argmin())]
    time_ms = float(sample["TWT"])
    window_ms = np.clip(time_ms + _OVERBURDEN_MS, well.times["TWT"].iloc[0], well.times["TWT"].max())
    return _Entry(
        row=int(sample["ROW"]),
        column=int(sample["COLUMN"]),
        time_ms=time_ms,
        depth_m=float(well.depth_at(np.array([time_ms]))[0]),
        metres_per_ms=float(np.diff(well.depth_at(window_ms))[0] / np.diff(window_ms)[0]),
    )


def _metres_per_ms(well: TiedWell, entry: _Entry, interval: Interval) -> Floats:
    """In each layer; NaN beyond the tie."""
    place = (entry.row, entry.column)
    bounds_ms = np.linspace(interval.outline.top[place], interval.outline.base[place], interval.lattice.layers + 1)
    return np.asarray(np.diff(well.depth_at(bounds_ms)) / np.diff(bounds_ms))


def _top_depth(entries: Sequence[_Entry], interval: Interval) -> Floats:
    """Carried from each well at the velocity above it. The wells are weighted by inverse distance squared."""
    rows, columns = np.indices(interval.lattice.active.shape) * interval.step
    weighted_depths = np.zeros(rows.shape)
    weights = np.zeros(rows.shape)
    for entry in entries:
        weight = 1 / ((rows - entry.row) ** 2 + (columns - entry.column) ** 2 + _AT_THE_WELL)
        weighted_depths += weight * (entry.depth_m + entry.metres_per_ms * (interval.top - entry.time_ms))
        weights += weight
    return weighted_depths / weights
