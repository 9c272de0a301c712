"""The rocks that the porosity logs would take for reservoir, or for nothing known: coal, halite and anhydrite.

A missing log is NaN and fails every comparison, so `~(neutron < limit)` reads "the neutron does not rule it out".
Densities are in g/cm3, the neutron is a fraction in limestone units, and PEF is in b/e.
"""

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats, Mask
from petrocore.common.runs import long_runs, running_mean
from petrocore.facies._curves import curve_of

# Coal is light, rich in hydrogen, slow, and less radioactive than shale.
_COAL_LEAST_NEUTRON = 0.35
_COAL_LEAST_SLOWNESS_US_FT = 90
_COAL_HIGHEST_GAMMA_INDEX = 0.9
_THICKEST_SEAM_M = 40.0
_HOST_WINDOW_M = 60.0
_HOST_LEAST_DENSITY = 2.15
"""Young mud and ooze are as light as coal, but so is the rock around them."""
_CONTRAST_WINDOW_M = 20.0
_COAL_LEAST_CONTRAST_DECADES = 0.15
"""Of resistivity, over the rock around. A washout is as light as coal, but is full of conductive mud."""
_SURE_COAL_MARGIN = 0.2
"""Rock this far under the limit of density, in good hole, needs no resistivity to confirm it."""

# An evaporite holds no water.
_DRY_HIGHEST_NEUTRON = 0.06
_DRY_LEAST_RESISTIVITY_OHM_M = 10

# Anhydrite reads 2.98 g/cm3, 50 us/ft and 5.1 b/e.
_ANHYDRITE_DENSITY = (2.88, 3.08)
_ANHYDRITE_HIGHEST_SLOWNESS_US_FT = 58
_ANHYDRITE_LEAST_PEF = 4

# Halite reads 2.04 g/cm3, 67 us/ft and 4.7 b/e.
_HALITE_DENSITY = (1.95, 2.2)
_HALITE_SLOWNESS_US_FT = 67
_HALITE_SLOWNESS_TOLERANCE_US_FT = 6
_HALITE_LEAST_PEF = 3.5
# Without a sonic, either of these tells it from a gas sand: its PEF, or its neutron with its resistivity.
_SURE_HALITE_PEF = 4
_SURE_HALITE_NEUTRON = 0.02
_SURE_HALITE_RESISTIVITY_OHM_M = 500


def find_coal(logs: pd.DataFrame, gamma_index: Floats, coal_density: float) -> Mask:
    """Thin light beds among denser rock, confirmed by their resistivity or by a second log in good hole."""
    depth = curve_of(logs, "MD")
    density = curve_of(logs, "RHOB")
    neutron = curve_of(logs, "NPHI")
    slowness = curve_of(logs, "DT")
    like_coal = (
        (density < coal_density)
        & ~(neutron < _COAL_LEAST_NEUTRON)
        & ~(slowness < _COAL_LEAST_SLOWNESS_US_FT)
        & ~(gamma_index > _COAL_HIGHEST_GAMMA_INDEX)
    )
    if not like_coal.any():
        return like_coal
    host_density = running_mean(depth, np.where(like_coal, np.nan, density), _HOST_WINDOW_M)
    is_seam = like_coal & (host_density > _HOST_LEAST_DENSITY) & ~long_runs(depth, like_coal, _THICKEST_SEAM_M)

    log_resistivity = np.log10(curve_of(logs, "RT"))
    host_log_resistivity = running_mean(depth, np.where(like_coal, np.nan, log_resistivity), _CONTRAST_WINDOW_M)
    resistive = log_resistivity - host_log_resistivity > _COAL_LEAST_CONTRAST_DECADES
    surely_light = curve_of(logs, "RHOB", trusted=True) < coal_density - _SURE_COAL_MARGIN
    has_second_log = np.isfinite(neutron) | np.isfinite(slowness)
    coal: Mask = is_seam & (resistive | (surely_light & has_second_log))
    return coal


def find_anhydrite(logs: pd.DataFrame) -> Mask:
    return (
        _is_dry_with_density(logs, *_ANHYDRITE_DENSITY)
        & ~(curve_of(logs, "DT") > _ANHYDRITE_HIGHEST_SLOWNESS_US_FT)
        & ~(curve_of(logs, "PEF", trusted=True) < _ANHYDRITE_LEAST_PEF)
    )


def find_halite(logs: pd.DataFrame) -> Mask:
    """A gas sand can match halite's density and neutron, but not its slowness or its PEF."""
    slowness = curve_of(logs, "DT")
    pef = curve_of(logs, "PEF", trusted=True)
    by_sonic = np.abs(slowness - _HALITE_SLOWNESS_US_FT) < _HALITE_SLOWNESS_TOLERANCE_US_FT
    bone_dry = (curve_of(logs, "NPHI") < _SURE_HALITE_NEUTRON) & (curve_of(logs, "RT") > _SURE_HALITE_RESISTIVITY_OHM_M)
    no_gas_sand = np.where(np.isfinite(slowness), by_sonic, (pef > _SURE_HALITE_PEF) | bone_dry)
    halite: Mask = _is_dry_with_density(logs, *_HALITE_DENSITY) & no_gas_sand & ~(pef < _HALITE_LEAST_PEF)
    return halite


def _is_dry_with_density(logs: pd.DataFrame, lightest: float, densest: float) -> Mask:
    density = curve_of(logs, "RHOB")
    dry = ~(curve_of(logs, "NPHI") > _DRY_HIGHEST_NEUTRON) & ~(curve_of(logs, "RT") < _DRY_LEAST_RESISTIVITY_OHM_M)
    return dry & (density > lightest) & (density < densest)
