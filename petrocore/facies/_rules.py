"""Lithology by rule."""

from typing import get_args

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from petrocore.common.arrays import Floats, Mask
from petrocore.common.runs import long_runs, running_mean, sample_thickness
from petrocore.petrophysics import separation_of
from petrocore.qc import Flag
from petrocore.settings.facies import FaciesSettings, Lithology

LITHOLOGIES: tuple[str, ...] = get_args(Lithology)
Names = NDArray[np.object_]

_SHALE_SEPARATION = 0.2
"""Neutron minus density porosity in a usual shale, both in limestone units. It is about -0.06 in sandstone, 0 in
limestone and 0.12 in dolomite."""
_DOUBTFUL = int(Flag.BAD_HOLE | Flag.CORRECTION | Flag.BARITE)


def curve_of(logs: pd.DataFrame, name: str, *, trusted: bool = False) -> Floats:
    """A column, or NaN throughout. With ``trusted``, NaN also where QC doubts it."""
    if name not in logs:
        return np.full(len(logs), np.nan)
    values: Floats = logs[name].to_numpy(float)
    if trusted and f"{name}_FLAG" in logs:
        return np.where(logs[f"{name}_FLAG"].to_numpy() & _DOUBTFUL, np.nan, values)
    return values


def lacks_clay(separation: Floats, neutron: Floats) -> Mask:
    """Where density and neutron rule out shale. In very porous rock they cannot: young mud separates them little."""
    return (separation < 0.07) & (neutron < 0.33)


def classify_by_rule(
    logs: pd.DataFrame, gamma_index: Floats, settings: FaciesSettings | None = None
) -> tuple[Names, Names]:
    """The lithology at each depth (None where the logs cannot tell), and the curves that decided it.

    The gamma-ray index separates clean rock, shaly rock and shale; density and neutron overrule it where they plainly
    disagree, and stand in where it is missing. PEF then tells carbonate from sand; without a good PEF, density and
    neutron do; without those, the rest of the same unit.

    ``logs`` holds MD and any of RHOB, NPHI (limestone units), PEF, DT, RT and ZONE, with any QC flags.
    """
    settings = settings or FaciesSettings()
    depth = curve_of(logs, "MD")
    density, neutron, pef = (curve_of(logs, name, trusted=True) for name in ("RHOB", "NPHI", "PEF"))
    slowness = curve_of(logs, "DT")
    separation = running_mean(depth, separation_of(density, neutron), 0.5) + 0 * density + 0 * neutron
    index = _shale_index(gamma_index, separation, neutron, settings)
    clean, shale = index < settings.sand_cutoff, index > settings.shale_cutoff
    shaly = np.isfinite(index) & ~clean & ~shale

    has_pef, has_pair = np.isfinite(pef), np.isfinite(separation)
    of_matrix = separation - np.clip(index, 0, 1) * _SHALE_SEPARATION
    dolomite = (of_matrix > 0.05) & (density > 2.45) & (neutron < 0.3) & ~(pef < 2.6) & ~(pef > 4.2)
    dolomite |= ~has_pair & (pef > 2.8) & (pef < settings.carbonate_pef) & (density > 2.72)
    # Light rock whose two porosities agree is more often a sand with a little clay than a limestone.
    by_pair = (of_matrix > -0.03) & ((density > 2.4) | ((index < 0.12) & (separation < 0.04)))
    # In dense rock the gamma ray is too often uranium for its clay correction to rule limestone out.
    by_pair |= (separation > -0.02) & (density > 2.55)
    # No sandstone is faster than quartz, nor denser than it by much.
    by_one = (slowness < 55) | (density > 2.68)
    limestone = np.where(has_pef, pef > settings.carbonate_pef, np.where(has_pair, by_pair, by_one))
    told = has_pef | has_pair
    limestone |= ~told & _in_carbonate_unit(logs, shale, clean & told, limestone | dolomite)
    # Density and neutron cannot tell marl from shaly sand, but the clean beds around it can.
    among_carbonates = running_mean(depth, np.where(clean, limestone | dolomite, np.nan), 60.0) > 0.6
    marl = np.where(has_pef, pef > settings.carbonate_pef, among_carbonates & ~(of_matrix < -0.04))
    if given := settings.clean_lithology:
        limestone, dolomite, marl = (
            clean & (given == "limestone"),
            clean & (given == "dolomite"),
            shaly & (given != "sand"),
        )

    rocks = {
        "coal": _coal(logs, gamma_index, settings),
        **_evaporites(logs, ~(gamma_index > settings.sand_cutoff), pef),
        "dolomite": clean & dolomite,
        "limestone": clean & limestone,
        "sand": clean,
        "marl": shaly & marl,
        "shaly sand": shaly,
        "shale": shale,
    }
    names = np.array([*rocks, None], dtype=object)[np.select(list(rocks.values()), list(range(len(rocks))), -1)]
    evidence = np.array(
        [
            "rules: "
            + (", ".join(name for bit, name in enumerate(("GR", "RHOB, NPHI", "PEF")) if code >> bit & 1) or "RHOB")
            for code in range(8)
        ],
        dtype=object,
    )
    return names, evidence[np.isfinite(gamma_index) + 2 * has_pair + 4 * has_pef]


def _shale_index(gamma_index: Floats, separation: Floats, neutron: Floats, settings: FaciesSettings) -> Floats:
    # Dolomite and anhydrite separate the two curves as shale does, but hold less hydrogen.
    by_pair = np.minimum((separation + 0.04) / (_SHALE_SEPARATION + 0.04), neutron / 0.3)
    index = np.where(np.isfinite(gamma_index), gamma_index, by_pair)
    radioactive_but_clean = lacks_clay(separation, neutron) & (index > settings.sand_cutoff)
    quiet_but_clayey = (separation > 0.15) & (neutron > 0.3)
    return np.where(
        radioactive_but_clean,
        (index.clip(max=1) + by_pair) / 2,
        np.where(quiet_but_clayey, np.fmax(index, by_pair), index),
    )


def _in_carbonate_unit(logs: pd.DataFrame, shale: Mask, witnesses: Mask, carbonate: Mask) -> Mask:
    """Zones, or else stretches between thick shales, where 10 m or more of ``witnesses`` are four fifths carbonate."""
    depth = curve_of(logs, "MD")
    unit = np.cumsum(long_runs(depth, shale, 5.0))
    if "ZONE" in logs:
        zone = pd.factorize(logs["ZONE"])[0]
        unit = np.where(zone >= 0, unit[-1] + 1 + zone, unit)
    seen = sample_thickness(depth) * witnesses
    total, of_carbonate = np.bincount(unit, seen), np.bincount(unit, seen * carbonate)
    return ((total >= 10) & (of_carbonate >= 0.8 * total))[unit]


def _coal(logs: pd.DataFrame, gamma_index: Floats, settings: FaciesSettings) -> Mask:
    depth, density, neutron, slowness = (curve_of(logs, name) for name in ("MD", "RHOB", "NPHI", "DT"))
    light = (density < settings.coal_density) & ~(neutron < 0.35) & ~(slowness < 90) & ~(gamma_index > 0.9)
    if not light.any():
        return light
    # Young mud and ooze are as light, but so is the rock around them; a washout is too, but is full of conductive mud.
    around = running_mean(depth, np.where(light, np.nan, density), 60.0)
    resistivity = np.log10(curve_of(logs, "RT"))
    contrast = resistivity - running_mean(depth, np.where(light, np.nan, resistivity), 20.0)
    good_hole = np.isfinite(curve_of(logs, "RHOB", trusted=True))
    seen_twice = np.isfinite(neutron) | np.isfinite(slowness)
    confirmed = (contrast > 0.15) | (good_hole & seen_twice & (density < settings.coal_density - 0.2))
    coal: Mask = light & (around > 2.15) & confirmed & ~long_runs(depth, light, 40.0)
    return coal


def _evaporites(logs: pd.DataFrame, clean: Mask, pef: Floats) -> dict[str, Mask]:
    density, neutron, slowness, resistivity = (curve_of(logs, name) for name in ("RHOB", "NPHI", "DT", "RT"))
    dry = clean & ~(neutron > 0.06) & ~(resistivity < 10)
    anhydrite = dry & (density > 2.88) & (density < 3.08) & ~(slowness > 58) & ~(pef < 4)
    # A gas sand can match halite's density and neutron, but not its slowness or its PEF.
    like_salt = np.where(
        np.isfinite(slowness), np.abs(slowness - 67) < 6, (pef > 4) | ((neutron < 0.02) & (resistivity > 500))
    )
    return {"anhydrite": anhydrite, "halite": dry & (density > 1.95) & (density < 2.2) & like_salt & ~(pef < 3.5)}
