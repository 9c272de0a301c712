"""The stratigraphic time that horizons define."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from petrocore.common.arrays import Floats


@dataclass(frozen=True)
class Layering:
    """Stratigraphic time: what a sample's time would be if every horizon lay flat at its mean.

    Between two horizons at `t1` and `t2`, whose means are `s1` and `s2`, it is proportional, as in the stratal slices
    of Zeng et al. (1998): `s = s1 + (s2 - s1) (t - t1) / (t2 - t1)`. Above the first horizon and below the last it
    runs parallel to that one. All are in ms. It holds for conformable layers, and not for onlap or truncation.
    """

    horizons: Floats
    """Whole and in order, by (horizon, row, column), in ms. With none, stratigraphic time is time."""
    levels: Floats
    """The stratigraphic time of each horizon."""

    @classmethod
    def of(cls, horizons: Floats) -> "Layering":
        """From horizons as `fill_horizons` gives them."""
        return cls(horizons, horizons.mean(axis=(1, 2)))

    def within(self, rows: slice, columns: slice) -> "Layering":
        """The same layering over a part of the grid."""
        return Layering(self.horizons[:, rows, columns], self.levels)

    def along(self, rows: NDArray[np.integer], columns: NDArray[np.integer], times_ms: Floats) -> Floats:
        """The stratigraphic time at points, such as those of a well's path."""
        if not len(self.levels):
            return times_ms
        horizons = self.horizons[:, rows, columns]
        fraction_of_layer = np.clip((times_ms - horizons[:-1]) / np.diff(horizons, axis=0), 0, 1)
        beyond_ms = np.minimum(times_ms - horizons[0], 0) + np.maximum(times_ms - horizons[-1], 0)
        return np.asarray(self.levels[0] + np.diff(self.levels) @ fraction_of_layer + beyond_ms)

    def time_of(self, level_ms: float) -> Floats:
        """The surface, in time, that lies at one stratigraphic time."""
        if not len(self.levels):
            return np.full(self.horizons.shape[1:], level_ms)
        fraction_of_layer = np.clip((level_ms - self.levels[:-1]) / np.diff(self.levels), 0, 1)
        beyond_ms = min(level_ms - self.levels[0], 0) + max(level_ms - self.levels[-1], 0)
        thicknesses_ms = np.diff(self.horizons, axis=0)
        return np.asarray(self.horizons[0] + np.tensordot(fraction_of_layer, thicknesses_ms, 1) + beyond_ms)
