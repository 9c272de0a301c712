"""A suggested hydrocarbon-water contact."""

from dataclasses import dataclass

import numpy as np

from petrocore.common.arrays import Floats

_WET_FROM = 0.7
_THINNEST_M = 2.0
_WIDEST_GAP_M = 5.0


@dataclass(frozen=True)
class Contact:
    """Vertical depths. The contact lies between the two."""

    hydrocarbons_down_to: float
    water_up_to: float | None
    """None where no water is seen beneath the column."""

    @property
    def depth(self) -> float | None:
        """The contact itself, where reservoir rock shows it. Shale or tight rock between the two hides it."""
        if self.water_up_to is None or self.water_up_to - self.hydrocarbons_down_to > _WIDEST_GAP_M:
            return None
        return (self.hydrocarbons_down_to + self.water_up_to) / 2


def suggest_contact(vertical_depth: Floats, saturation: Floats, thickness: Floats) -> Contact | None:
    """The base of the thickest hydrocarbon column, from samples of reservoir rock alone; None if there is no column.

    The column is the run of depths over which 0.7 - Sw adds up to the most, so a wet streak does not end it.
    The free-water level lies somewhat deeper.
    """
    usable = np.flatnonzero(np.isfinite(vertical_depth + saturation + thickness))
    order = usable[np.argsort(vertical_depth[usable], kind="stable")]
    depth, water, weight = vertical_depth[order], saturation[order], thickness[order]
    balance = np.concatenate([[0.0], np.cumsum(weight * (_WET_FROM - water))])
    gain = balance - np.minimum.accumulate(balance)
    end = int(np.argmax(gain))
    start = int(np.argmin(balance[: end + 1]))
    if weight[start:end][water[start:end] <= 0.5].sum() < _THINNEST_M or np.median(water[start:end]) > 0.5:
        return None
    wet_below = weight[end:][water[end:] >= _WET_FROM].sum() >= _THINNEST_M
    return Contact(float(depth[end - 1]), float(depth[end]) if wet_below else None)
