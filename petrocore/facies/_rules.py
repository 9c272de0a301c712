"""Lithology by rule.

A missing log is NaN, and fails every comparison. So `~(pef < 2.6)` reads "PEF does not rule it out", whereas
`pef >= 2.6` would ask that the well has a PEF.
"""

from dataclasses import dataclass
from typing import get_args

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats, Mask
from petrocore.common.runs import long_runs, running_mean, sample_thickness
from petrocore.facies._curves import Names, curve_of
from petrocore.facies._without_pores import find_anhydrite, find_coal, find_halite
from petrocore.petrophysics import separation_of
from petrocore.settings.facies import FaciesSettings, Lithology

LITHOLOGIES: tuple[str, ...] = get_args(Lithology)
RULE_CURVES = ("GR", "RHOB", "NPHI", "PEF", "DT", "RT")

BY_RULE = "rules: "
"""In FACIES_METHOD, goes before the curves that decided a sample."""
BY_GAMMA_RAY = BY_RULE + "GR"
BY_SP = BY_RULE + "SP"
_CURVES_AT_HAND = (
    "RHOB", "GR", "RHOB, NPHI", "GR, RHOB, NPHI", "PEF", "GR, PEF", "RHOB, NPHI, PEF", "GR, RHOB, NPHI, PEF",
)  # fmt: skip
"""At 1 for a gamma ray + 2 for density with neutron + 4 for PEF. With none, only a density can have told."""
_EVIDENCE = np.array([BY_RULE + curves for curves in _CURVES_AT_HAND], dtype=object)

# The separation is neutron less density porosity, both as fractions in limestone units. It is about -0.06 in
# sandstone, 0 in limestone and 0.12 in dolomite.
_SEPARATION_WINDOW_M = 0.5
"""Averaged over this, since the two tools resolve beds differently."""
_SHALE_SEPARATION = 0.2
_SAND_SEPARATION = -0.04
"""Of a sand with the least of clay. Nothing with calcite in it reads lower."""
_CLAY_FREE_SEPARATION = 0.07
"""Below this, rock holds too little clay to be shale."""
_CLAYEY_SEPARATION = 0.15
"""Above this, more than dolomite could give, rock that is wet enough holds clay."""
_SHALE_NEUTRON = 0.3
"""The least that shale reads. Dolomite and anhydrite separate the curves as shale does, but hold less hydrogen."""
_MUD_NEUTRON = 0.33
"""Above this, rock may be young mud, which separates the curves little."""

_DOLOMITE_SEPARATION = 0.05
"""Nearer to dolomite than to limestone."""
_DOLOMITE_LEAST_DENSITY = 2.45
"""In g/cm3: dolomite with a porosity of 0.22."""
_DOLOMITE_PEF = (2.6, 4.2)
"""In b/e: about midway from dolomite's 3.14 to quartz's 1.81 and to calcite's 5.08."""
_DOLOMITE_LEAST_PEF_ALONE = 2.8
"""In b/e: stricter, where no neutron confirms it."""
_DENSER_THAN_CALCITE = 2.72
_DENSER_THAN_QUARTZ = 2.68
_FASTER_THAN_QUARTZ_US_FT = 55

_LIMESTONE_SEPARATION = -0.03
"""Nearer to limestone than to sandstone."""
_LIGHT_ROCK_DENSITY = 2.4
"""In g/cm3. Lighter rock whose two porosities agree is more often a sand with a little clay than a limestone."""
_CHALK_INDEX = 0.12
_CHALK_SEPARATION = 0.04
"""Light rock is limestone after all below both of these, where there is no clay to explain the agreement."""
_DENSE_ROCK_DENSITY = 2.55
"""In g/cm3. In denser rock the gamma ray is too often uranium for its clay correction to rule limestone out."""
_DENSE_LIMESTONE_SEPARATION = -0.02

_MARL_WINDOW_M = 60.0
_MARL_CARBONATE_SHARE = 0.6
"""Shaly rock is marl where more than this share of the clean rock in the window is carbonate."""
_UNIT_SHALE_M = 5.0
"""A shale this thick divides two units, where there are no zones."""
_UNIT_LEAST_SEEN_M = 10
_UNIT_CARBONATE_SHARE = 0.8
"""A unit is carbonate throughout where this share is, of the 10 m or more whose rock the logs can tell."""


@dataclass(frozen=True)
class _Readings:
    """The logs, where QC trusts them, and what follows from them."""

    density: Floats
    neutron: Floats
    pef: Floats
    slowness: Floats
    separation: Floats
    shale_index: Floats
    matrix_separation: Floats
    """The separation less the part that clay explains."""


def lacks_clay(separation: Floats, neutron: Floats) -> Mask:
    """Where density and neutron rule out shale. In very porous rock they cannot."""
    return (separation < _CLAY_FREE_SEPARATION) & (neutron < _MUD_NEUTRON)


def classify_by_rule(
    logs: pd.DataFrame, gamma_index: Floats, settings: FaciesSettings | None = None
) -> tuple[Names, Names]:
    """The lithology at each depth (None where the logs cannot tell), and the curves that decided it.

    The gamma-ray index separates clean rock, shaly rock and shale; density and neutron overrule it where they plainly
    disagree, and stand in where it is missing. PEF then tells carbonate from sand; without a good PEF, density and
    neutron do; without those, the rest of the same unit.

    `logs` holds MD (m) and any of RHOB (g/cm3), NPHI (a fraction, in limestone units), PEF (b/e), DT (us/ft),
    RT (ohm.m) and ZONE, with any QC flags. The rules hold in sedimentary rock, and know no volcanic rock. The
    readings of the minerals are those of Rider and Kennedy (2011); the limits between them are petrocore's own.
    """
    settings = settings or FaciesSettings()
    readings = _readings(logs, gamma_index, settings)
    clean = readings.shale_index < settings.sand_cutoff
    shale = readings.shale_index > settings.shale_cutoff
    shaly = np.isfinite(readings.shale_index) & ~clean & ~shale
    dolomite, limestone, marl = _carbonates(logs, readings, clean, shale, settings)
    not_radioactive = ~(gamma_index > settings.sand_cutoff)
    rocks = {  # the first that holds
        "coal": find_coal(logs, gamma_index, settings.coal_density),
        "anhydrite": not_radioactive & find_anhydrite(logs),
        "halite": not_radioactive & find_halite(logs),
        "dolomite": clean & dolomite,
        "limestone": clean & limestone,
        "sand": clean,
        "marl": shaly & marl,
        "shaly sand": shaly,
        "shale": shale,
    }
    choice = np.select(list(rocks.values()), list(range(len(rocks))), default=len(rocks))
    at_hand = np.isfinite(gamma_index) + 2 * np.isfinite(readings.separation) + 4 * np.isfinite(readings.pef)
    return np.array([*rocks, None], dtype=object)[choice], _EVIDENCE[at_hand]


def _readings(logs: pd.DataFrame, gamma_index: Floats, settings: FaciesSettings) -> _Readings:
    density = curve_of(logs, "RHOB", trusted=True)
    neutron = curve_of(logs, "NPHI", trusted=True)
    unsmoothed = separation_of(density, neutron)
    smoothed = running_mean(curve_of(logs, "MD"), unsmoothed, _SEPARATION_WINDOW_M)
    separation = np.where(np.isfinite(unsmoothed), smoothed, np.nan)
    shale_index = _shale_index(gamma_index, separation, neutron, settings.sand_cutoff)
    return _Readings(
        density=density,
        neutron=neutron,
        pef=curve_of(logs, "PEF", trusted=True),
        slowness=curve_of(logs, "DT"),
        separation=separation,
        shale_index=shale_index,
        matrix_separation=separation - np.clip(shale_index, 0, 1) * _SHALE_SEPARATION,
    )


def _shale_index(gamma_index: Floats, separation: Floats, neutron: Floats, sand_cutoff: float) -> Floats:
    """The gamma ray's, unless density and neutron plainly disagree with it, or it is missing."""
    by_separation = (separation - _SAND_SEPARATION) / (_SHALE_SEPARATION - _SAND_SEPARATION)
    by_pair = np.minimum(by_separation, neutron / _SHALE_NEUTRON)
    index = np.where(np.isfinite(gamma_index), gamma_index, by_pair)
    radioactive_but_clean = lacks_clay(separation, neutron) & (index > sand_cutoff)
    quiet_but_clayey = (separation > _CLAYEY_SEPARATION) & (neutron > _SHALE_NEUTRON)
    overruled: Floats = np.select(
        [radioactive_but_clean, quiet_but_clayey],
        [(index.clip(max=1) + by_pair) / 2, np.fmax(index, by_pair)],
        default=index,
    )
    return overruled


def _carbonates(
    logs: pd.DataFrame, readings: _Readings, clean: Mask, shale: Mask, settings: FaciesSettings
) -> tuple[Mask, Mask, Mask]:
    """Where clean rock would be dolomite, where it would be limestone, and where shaly rock would be marl."""
    known = settings.clean_lithology
    if known:
        everywhere = np.ones(len(logs), dtype=bool)
        return everywhere & (known == "dolomite"), everywhere & (known == "limestone"), everywhere & (known != "sand")
    has_pef = np.isfinite(readings.pef)
    dolomite = _dolomite(readings, settings.carbonate_pef)
    limestone = _limestone(readings, settings.carbonate_pef)
    can_tell = has_pef | np.isfinite(readings.separation)
    limestone |= ~can_tell & _in_carbonate_unit(logs, shale, clean & can_tell, limestone | dolomite)

    # Density and neutron cannot tell marl from shaly sand, but the clean beds around it can.
    carbonate_share = running_mean(curve_of(logs, "MD"), np.where(clean, limestone | dolomite, np.nan), _MARL_WINDOW_M)
    marl_by_neighbours = (carbonate_share > _MARL_CARBONATE_SHARE) & ~(readings.matrix_separation < _SAND_SEPARATION)
    marl = np.where(has_pef, readings.pef > settings.carbonate_pef, marl_by_neighbours)
    return dolomite, limestone, marl


def _dolomite(readings: _Readings, carbonate_pef: float) -> Mask:
    pef = readings.pef
    lowest_pef, highest_pef = _DOLOMITE_PEF
    by_pair = (
        (readings.matrix_separation > _DOLOMITE_SEPARATION)
        & (readings.density > _DOLOMITE_LEAST_DENSITY)
        & (readings.neutron < _SHALE_NEUTRON)
        & ~(pef < lowest_pef)
        & ~(pef > highest_pef)
    )
    by_pef = (pef > _DOLOMITE_LEAST_PEF_ALONE) & (pef < carbonate_pef) & (readings.density > _DENSER_THAN_CALCITE)
    return np.where(np.isfinite(readings.separation), by_pair, by_pef)


def _limestone(readings: _Readings, carbonate_pef: float) -> Mask:
    """By PEF; else by density and neutron; else by being faster or denser than any sandstone."""
    density = readings.density
    separation = readings.separation
    porosities_agree = readings.matrix_separation > _LIMESTONE_SEPARATION
    chalk = (readings.shale_index < _CHALK_INDEX) & (separation < _CHALK_SEPARATION)
    dense = (separation > _DENSE_LIMESTONE_SEPARATION) & (density > _DENSE_ROCK_DENSITY)
    by_pair = (porosities_agree & ((density > _LIGHT_ROCK_DENSITY) | chalk)) | dense
    by_one_log = (readings.slowness < _FASTER_THAN_QUARTZ_US_FT) | (density > _DENSER_THAN_QUARTZ)
    without_pef = np.where(np.isfinite(separation), by_pair, by_one_log)
    return np.where(np.isfinite(readings.pef), readings.pef > carbonate_pef, without_pef)


def _in_carbonate_unit(logs: pd.DataFrame, shale: Mask, identified: Mask, carbonate: Mask) -> Mask:
    """Zones, or else stretches between thick shales, whose `identified` clean rock is nearly all carbonate."""
    depth = curve_of(logs, "MD")
    unit = np.cumsum(long_runs(depth, shale, _UNIT_SHALE_M))
    if "ZONE" in logs:
        zone = pd.factorize(logs["ZONE"])[0]
        unit = np.where(zone >= 0, unit[-1] + 1 + zone, unit)
    thickness = sample_thickness(depth) * identified
    identified_m = np.bincount(unit, thickness)
    carbonate_m = np.bincount(unit, thickness * carbonate)
    is_carbonate = (identified_m >= _UNIT_LEAST_SEEN_M) & (carbonate_m >= _UNIT_CARBONATE_SHARE * identified_m)
    return is_carbonate[unit]
