"""The resistivity of formation water and mud filtrate, in ohm.m. Temperatures in degrees Celsius."""

from dataclasses import dataclass

import numpy as np

from petrocore.common.arrays import Curve, Floats, Mask

REFERENCE_TEMPERATURE = 24.0
"""Waters are compared at 75 degrees Fahrenheit, as in the service companies' charts."""
SEA_WATER = 0.19
"""35,000 ppm of NaCl at the reference temperature."""
SATURATED_BRINE = 0.035
"""No water conducts better than this at the reference temperature."""
TIGHT_POROSITY = 0.10

_FEWEST_SAMPLES = 10
_SCATTER = 0.35
"""In ln(Rwa): how far ordinary errors of porosity spread a water leg about its Rw."""


def arps(resistivity: Curve, measured_at: Curve, wanted_at: Curve) -> Floats:
    """R2 = R1 (T1 + 21.5) / (T2 + 21.5), for NaCl solutions.

    >>> float(arps(0.1, 28.5, 78.5))
    0.05
    """
    return np.asarray(resistivity * np.add(measured_at, 21.5) / np.add(wanted_at, 21.5))


def salinity_ppm(resistivity: Curve, temperature: Curve) -> Floats:
    """Equivalent NaCl by Bateman and Konen's fit, R(75 F) = 0.0123 + 3647.5 / ppm^0.955."""
    reference = np.maximum(arps(resistivity, temperature, REFERENCE_TEMPERATURE), SATURATED_BRINE)
    return np.asarray((3647.5 / (reference - 0.0123)) ** (1 / 0.955))


def apparent_water_resistivity(resistivity: Curve, porosity: Curve, *, a: Curve = 1.0, m: Curve = 2.0) -> Floats:
    """Rwa = phi^m Rt / a. It is Rw in clean wet rock, and higher with hydrocarbons. With Rxo it gives Rmf."""
    return np.asarray(np.maximum(porosity, 0) ** m * resistivity / a)


def clean_and_porous(shale_volume: Floats, porosity: Floats, resistivity: Floats) -> Mask:
    """Where Rwa can be read: Vsh < 0.2, porosity > 0.05, Rt < 50."""
    return (shale_volume < 0.2) & (porosity > 0.05) & (resistivity < 50)


def low_end(apparent: Floats, porosity: Floats) -> Mask | None:
    """The samples of Rwa that form its lowest cluster, whose median is Rw if they are wet. None if they are too few.

    A low percentile would follow the noise downwards, so the cluster is centred on its own peak.
    """
    usable = apparent > 0
    # An error of one porosity unit moves Rwa by 40 % at 5 % porosity, and by half that at 10 %.
    porous = usable & (porosity > TIGHT_POROSITY)
    if porous.sum() >= max(3 * _FEWEST_SAMPLES, usable.sum() // 4):
        usable = porous
    if usable.sum() < _FEWEST_SAMPLES:
        return None
    level = np.log(np.where(usable, apparent, np.nan))
    ranked = np.sort(level[usable])
    centre = ranked[max(_FEWEST_SAMPLES // 2, int(0.03 * ranked.size))]
    for _ in range(3):
        first, last = np.searchsorted(ranked, [centre - _SCATTER, centre + _SCATTER])
        centre = ranked[(first + last) // 2]
    cluster: Mask = np.abs(level - centre) <= _SCATTER
    return cluster if cluster.sum() >= _FEWEST_SAMPLES else None


@dataclass(frozen=True)
class WaterLine:
    """Rt = a Rw / phi^m."""

    rw: float
    m: float


def pickett_fit(resistivity: Floats, porosity: Floats, *, a: float = 1.0) -> WaterLine | None:
    """The straight lower edge of log Rt against log porosity, in clean rock.

    None where porosity varies too little to give a slope, or the slope is no cementation exponent (1.3 to 3).
    """
    usable = (resistivity > 0) & (porosity > 0)
    if usable.sum() < 3 * _FEWEST_SAMPLES:
        return None
    x, y = np.log(porosity[usable]), np.log(resistivity[usable])
    bins = np.array_split(np.argsort(x, kind="stable"), 6)
    edge = np.array([rows[np.argsort(y[rows] + 2 * x[rows], kind="stable")[rows.size // 10]] for rows in bins])
    if np.ptp(x[edge]) < np.log(1.4):
        return None
    slope, intercept = np.polyfit(x[edge], y[edge], 1)
    for _ in range(4):
        wet = np.abs(y - slope * x - intercept) <= _SCATTER
        if wet.sum() < _FEWEST_SAMPLES or np.ptp(x[wet]) < np.log(1.4):
            return None
        slope, intercept = np.polyfit(x[wet], y[wet], 1)
    return WaterLine(float(np.exp(intercept) / a), float(-slope)) if 1.3 <= -slope <= 3 else None


def sp_water_resistivity(static_sp_mv: float, *, rmf: float, temperature: float) -> float:
    """Rw from SSP = -(65 + 0.24 T) log10(Rmfe / Rwe), with Rmf and Rw at formation temperature.

    The equivalent resistivities follow Bateman and Konen. Holds for NaCl water in thick, clean, permeable beds.
    """
    filtrate = max(float(arps(rmf, temperature, REFERENCE_TEMPERATURE)), SATURATED_BRINE)
    equivalent = 0.85 * filtrate if filtrate > 0.1 else (146 * filtrate - 5) / (377 * filtrate + 77)
    equivalent *= 10 ** (static_sp_mv / (65 + 0.24 * temperature))
    water = equivalent / 0.85 if equivalent > 0.085 else (77 * equivalent + 5) / (146 - 377 * equivalent)
    return float(arps(water, REFERENCE_TEMPERATURE, temperature))


def static_sp(depth: Floats, sp: Floats, clean: Mask, shale: Mask) -> float | None:
    """The full deflection of clean beds from the shale line, in mV. The shale line may drift with depth."""
    shale, clean = shale & np.isfinite(sp), clean & np.isfinite(sp)
    if min(shale.sum(), clean.sum()) < _FEWEST_SAMPLES:
        return None
    pieces = np.array_split(np.flatnonzero(shale), min(5, int(shale.sum()) // _FEWEST_SAMPLES))
    line = np.interp(
        depth[clean], [np.median(depth[rows]) for rows in pieces], [np.median(sp[rows]) for rows in pieces]
    )
    deflection = sp[clean] - line
    # Thin beds and hydrocarbons only shrink the deflection.
    return float(np.percentile(deflection, 10 if np.median(deflection) < 0 else 90))
