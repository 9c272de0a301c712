"""Which of the lowest Rwa readings of a field are water.

The lowest Rwa of an interval is Rw only if some of that interval is wet. Hydrocarbons can only raise it, so a reading
well above that of the same zone elsewhere, or of the rock close by, is not believed.
"""

from collections.abc import Sequence

import numpy as np

from petrocore.petrophysics.parameters import WaterReading

NEARBY_M = 300.0
"""Within this vertical distance, rock is expected to share its water."""
SAME_WATER = 1.5
"""Two readings within this factor are taken for one water."""
FRESH = 0.4
"""About 15,000 ppm. Fresher water changes from bed to bed by as much as oil would change Rwa."""

_ABOVE_NEIGHBOUR = 2.5
"""Rwa this many times Rw means an Sw of about 0.6."""
_ABOVE_SHALE = 5.0
_SAMPLES_TO_OVERRULE = 25


def _looks_wet(reading: WaterReading) -> bool:
    """Shale holds only water, so far above its Rwa lie hydrocarbons or else much fresher water."""
    return reading.shale_resistivity is None or reading.resistivity <= _ABOVE_SHALE * reading.shale_resistivity


def wetter_neighbour(reading: WaterReading, same_well: Sequence[WaterReading]) -> WaterReading | None:
    """The nearest reading that is so much lower that this one must be taken for hydrocarbons."""
    if reading.method == "sp":
        return None
    lower = [
        other
        for other in same_well
        if abs(other.depth - reading.depth) <= NEARBY_M
        and other.samples >= _SAMPLES_TO_OVERRULE
        and _looks_wet(other)
        and other.resistivity < FRESH
        and reading.resistivity > _ABOVE_NEIGHBOUR * other.resistivity
    ]
    return min(lower, key=lambda other: (abs(other.depth - reading.depth), other.resistivity), default=None)


def water_legs(same_well: Sequence[WaterReading]) -> list[WaterReading]:
    """The readings of one well that nothing in that well speaks against."""
    return [reading for reading in same_well if _looks_wet(reading) and not wetter_neighbour(reading, same_well)]


def lowest_cluster(readings: Sequence[WaterReading]) -> list[int]:
    """The places of the readings that share the field's lowest water.

    One stray well does not set it: not one in many, nor one just below thrice as many that agree, nor one
    read in tight rock just below a reading in porous rock.
    """
    level = np.log([reading.resistivity for reading in readings])
    anchor = np.percentile(level, 20, method="lower")
    lowest = np.abs(level - anchor) <= np.log(SAME_WATER)
    next_up = (level > anchor + np.log(SAME_WATER)) & (level <= anchor + np.log(_ABOVE_NEIGHBOUR))
    tight = np.array([reading.tight for reading in readings])
    outnumbered = next_up.sum() >= 3 * lowest.sum()
    only_in_tight_rock = tight[lowest].all() and not tight[next_up].all()
    return [int(place) for place in np.flatnonzero(next_up if outnumbered or only_in_tight_rock else lowest)]
