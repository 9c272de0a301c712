"""The parts of a well that have facies settings of their own."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from petrocore.common.arrays import Mask
from petrocore.settings.facies import FaciesSettings
from petrocore.settings.layers import Scoped


@dataclass(frozen=True)
class Interval:
    """The rows that share one set of settings."""

    rows: Mask
    settings: FaciesSettings
    where: str
    """Such as " in Hugin Fm."; empty for the well's own settings."""


def intervals_of(zone: pd.Series, settings: Scoped[FaciesSettings], well: str) -> list[Interval]:
    """The rows under the well's own settings, if there are any, and then each zone whose settings differ."""
    well_settings = settings.at(well=well)
    codes, zones = pd.factorize(zone)
    intervals = []
    rest = np.ones(len(codes), dtype=bool)
    for code, name in enumerate(zones):
        zone_settings = settings.at(well=well, zone=name)
        if zone_settings != well_settings:
            intervals.append(Interval(codes == code, zone_settings, f" in {name}"))
            rest &= codes != code
    return [Interval(rest, well_settings, ""), *intervals] if rest.any() else intervals
