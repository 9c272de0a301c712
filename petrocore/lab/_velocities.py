"""Velocities from transit times, and what follows from them directly."""

import numpy as np

from petrocore.common.arrays import Curve

_PICKETT_RATIOS = {"sandstone": 1.65, "dolomite": 1.8, "limestone": 1.9}
_HIGHEST_CONSOLIDATED_RATIO = 2.1
"""A higher Vp/Vs tells of clay, cracks or loose grains, and not of the mineral."""


def transit_velocity(length_mm: Curve, time_us: Curve, *, delay_us: Curve) -> Curve:
    """V = length / (transit time - system delay), in m/s. NaN where the time is not after the delay.

    The length is in mm and the times in us. The time and the delay must be picked on the same feature of the wave.

    >>> round(float(transit_velocity(40.0, 24.0, delay_us=14.0)))
    4000
    """
    in_rock_us = time_us - delay_us
    return 1000 * length_mm / np.where(in_rock_us > 0, in_rock_us, np.nan)[()]


def shear_anisotropy(first: Curve, second: Curve) -> Curve:
    """(fast - slow) / mean of two shear polarisations, as a fraction.

    It is a lower bound, since the transducers are seldom aligned with the rock's own axes.

    >>> round(float(shear_anisotropy(1980.0, 2020.0)), 3)
    0.02
    """
    anisotropy: Curve = 2 * np.abs(first - second) / (first + second)
    return anisotropy


def lithology_from_vp_vs(ratio: float) -> str | None:
    """The nearest of Pickett's ratios: sandstone 1.6 to 1.7, dolomite 1.8, limestone 1.9. None above 2.1.

    Holds in consolidated, water-saturated rock. Dry rock has a lower ratio, so dry limestone reads as dolomite.
    Pickett (1963).

    >>> lithology_from_vp_vs(1.88), lithology_from_vp_vs(2.6)
    ('limestone', None)
    """
    if not ratio <= _HIGHEST_CONSOLIDATED_RATIO:
        return None
    return min(_PICKETT_RATIOS, key=lambda name: abs(_PICKETT_RATIOS[name] - ratio))
