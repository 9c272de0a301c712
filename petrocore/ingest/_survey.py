"""Between measured and vertical depth, along a survey that a well may lack."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.qc import minimum_curvature

SURVEY_COLUMNS = ["MD", "INCLINATION", "AZIMUTH"]
_SEARCH_POINTS = 20_001
"""Along the path, where it is searched for a vertical depth: under a metre apart in the longest wells."""


class Offsets(NamedTuple):
    """From the well head, in metres."""

    vertical: Floats
    east: Floats
    north: Floats


def offsets_along(survey: pd.DataFrame | None, depth: Floats) -> Offsets:
    """Where the well is at these measured depths. Without a survey it is vertical."""
    if survey is None:
        return Offsets(depth, np.zeros_like(depth), np.zeros_like(depth))
    stations = survey[SURVEY_COLUMNS].to_numpy()
    first_depth, _, first_azimuth = stations[0]
    if first_depth > 0:
        stations = np.vstack([[0.0, 0.0, first_azimuth], stations])
    measured, inclination, azimuth = stations.T
    return Offsets(*minimum_curvature(measured, inclination, azimuth, at=depth))


def measured_depth(survey: pd.DataFrame | None, vertical_depth: Floats) -> Floats:
    """Where the well first reaches each vertical depth; NaN if it never does."""
    if survey is None:
        return vertical_depth
    # A survey often stops short of the bottom of the hole.
    beyond_the_survey = 1.1 * survey["MD"].iloc[-1] + 100
    depth = np.linspace(0, beyond_the_survey, _SEARCH_POINTS)
    deepest_yet = np.maximum.accumulate(offsets_along(survey, depth).vertical)
    descending = np.diff(deepest_yet, prepend=-1) > 0
    return np.interp(vertical_depth, deepest_yet[descending], depth[descending], left=np.nan, right=np.nan)
