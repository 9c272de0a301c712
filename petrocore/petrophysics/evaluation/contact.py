"""A suggested hydrocarbon-water contact."""

from dataclasses import dataclass

import numpy as np

from petrocore.common.arrays import Floats

_WET_FROM = 0.7
"""Rock with this Sw flows water."""
HYDROCARBONS_UP_TO = 0.5
"""The usual cut-off of pay."""
_THINNEST_M = 2.0
"""A thinner column or water leg may be a shoulder effect."""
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

    Depths and thicknesses in m, saturation as a fraction. The column is the run of depths over which 0.7 - Sw adds
    up to the most, so a wet streak does not end it. The free-water level lies somewhat deeper.
    """
    usable = np.flatnonzero(np.isfinite(vertical_depth + saturation + thickness))
    order = usable[np.argsort(vertical_depth[usable], kind="stable")]
    depth = vertical_depth[order]
    water = saturation[order]
    metres = thickness[order]
    balance = np.concatenate([[0.0], np.cumsum(metres * (_WET_FROM - water))])
    gain = balance - np.minimum.accumulate(balance)
    end = int(np.argmax(gain))
    start = int(np.argmin(balance[: end + 1]))
    column = slice(start, end)
    hydrocarbon_m = metres[column][water[column] <= HYDROCARBONS_UP_TO].sum()
    if hydrocarbon_m < _THINNEST_M or np.median(water[column]) > HYDROCARBONS_UP_TO:
        return None
    wet_below = metres[end:][water[end:] >= _WET_FROM].sum() >= _THINNEST_M
    return Contact(float(depth[end - 1]), float(depth[end]) if wet_below else None)
