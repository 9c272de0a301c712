"""Averages over beds."""

import numpy as np

from petrocore.common.arrays import Floats

_CLASS_PERCENT = 5


def bed_means(depth: Floats, values: Floats, thickness: Floats, tops: Floats, bases: Floats) -> Floats:
    """The thickness-weighted mean of the samples from each top down to, but not at, its base. NaN if there are none."""
    first, last = np.searchsorted(depth, tops), np.searchsorted(depth, bases)
    known = np.isfinite(values)
    total = np.r_[0, np.cumsum(np.where(known, values * thickness, 0))]
    weight = np.r_[0, np.cumsum(np.where(known, thickness, 0))]
    covered = weight[last] - weight[first]
    return np.asarray(np.round((total[last] - total[first]) / np.where(covered > 0, covered, np.nan), 6))


def porosity_classes(porosity: Floats) -> list[str | None]:
    """Classes five per cent wide, each holding its lower limit.

    >>> porosity_classes(np.array([0.0, 0.15, 0.199, np.nan]))
    ['0-5 %', '15-20 %', '15-20 %', None]
    """
    lows = np.round(porosity * 100, 6) // _CLASS_PERCENT * _CLASS_PERCENT
    return [f"{low:.0f}-{low + _CLASS_PERCENT:.0f} %" if np.isfinite(low) else None for low in lows]
