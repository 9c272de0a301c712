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
"""An error of one porosity unit moves Rwa by 40 % at 5 % porosity, and by half that here."""

_FEWEST_SAMPLES = 10
_WATER_LEG_SCATTER = 0.35
"""In ln(Rwa): how far ordinary errors of porosity spread a water leg about its Rw."""
_PICKETT_BINS = 6
_LEAST_POROSITY_RANGE = np.log(1.4)
"""In ln(porosity). A narrower range gives no slope."""
_POSSIBLE_M = (1.3, 3.0)
"""From loose sand to vuggy carbonate."""


def arps(resistivity: Curve, measured_at: Curve, wanted_at: Curve) -> Floats:
    """R2 = R1 (T1 + 21.5) / (T2 + 21.5), with temperatures in degrees Celsius.

    Holds for NaCl solutions, from 0 to about 150 degrees. Arps (1953).

    >>> float(arps(0.1, 28.5, 78.5))
    0.05
    """
    return np.asarray(resistivity * np.add(measured_at, 21.5) / np.add(wanted_at, 21.5))


def salinity_ppm(resistivity: Curve, temperature: Curve) -> Floats:
    """Equivalent NaCl in ppm, from R(75 F) = 0.0123 + 3647.5 / ppm^0.955. In ohm.m and degrees Celsius.

    A water that conducts better than saturated brine is taken for saturated. Bateman and Konen (1977).
    """
    at_reference = np.maximum(arps(resistivity, temperature, REFERENCE_TEMPERATURE), SATURATED_BRINE)
    return np.asarray((3647.5 / (at_reference - 0.0123)) ** (1 / 0.955))


def apparent_water_resistivity(resistivity: Curve, porosity: Curve, *, a: Curve = 1.0, m: Curve = 2.0) -> Floats:
    """Rwa = phi^m Rt / a, in ohm.m: the equation of Archie (1942) with Sw = 1.

    It is Rw in clean wet rock, and higher with hydrocarbons. With Rxo it gives Rmf.
    """
    return np.asarray(np.maximum(porosity, 0) ** m * resistivity / a)


def clean_and_porous(shale_volume: Floats, porosity: Floats, resistivity: Floats) -> Mask:
    """Where Rwa can be read: Vsh < 0.2, porosity > 0.05, Rt < 50."""
    return (shale_volume < 0.2) & (porosity > 0.05) & (resistivity < 50)


def low_end(apparent: Floats, porosity: Floats) -> Mask | None:
    """The samples of Rwa that form its lowest cluster, whose median is Rw if they are wet. None if they are too few.

    A low percentile would follow the noise downwards, so the cluster is centred on its own peak.
    """
    usable = apparent > 0
    porous = usable & (porosity > TIGHT_POROSITY)
    if porous.sum() >= max(3 * _FEWEST_SAMPLES, usable.sum() // 4):
        usable = porous
    if usable.sum() < _FEWEST_SAMPLES:
        return None
    log_rwa = np.log(np.where(usable, apparent, np.nan))
    ranked = np.sort(log_rwa[usable])
    # Start at the 3rd percentile, and move to the median of what lies within the scatter.
    centre = ranked[max(_FEWEST_SAMPLES // 2, int(0.03 * ranked.size))]
    for _ in range(3):
        first, last = np.searchsorted(ranked, [centre - _WATER_LEG_SCATTER, centre + _WATER_LEG_SCATTER])
        centre = ranked[(first + last) // 2]
    cluster: Mask = np.abs(log_rwa - centre) <= _WATER_LEG_SCATTER
    return cluster if cluster.sum() >= _FEWEST_SAMPLES else None


@dataclass(frozen=True)
class WaterLine:
    """Rt = a Rw / phi^m: where wet rock lies on a Pickett plot. `rw` is in ohm.m."""

    rw: float
    m: float


def pickett_fit(resistivity: Floats, porosity: Floats, *, a: float = 1.0) -> WaterLine | None:
    """The straight lower edge of log Rt against log porosity. Resistivity in ohm.m, porosity as a fraction.

    Holds in clean rock with one water, some of it wet. None where porosity varies too little to give a slope, or the
    slope is no cementation exponent (1.3 to 3). Pickett (1973).
    """
    usable = (resistivity > 0) & (porosity > 0)
    if usable.sum() < 3 * _FEWEST_SAMPLES:
        return None
    log_porosity = np.log(porosity[usable])
    log_resistivity = np.log(resistivity[usable])

    # A first line through the 10th percentile of Rwa in each band of porosity.
    log_rwa = log_resistivity + 2 * log_porosity
    bands = np.array_split(np.argsort(log_porosity, kind="stable"), _PICKETT_BINS)
    edge = np.array([rows[np.argsort(log_rwa[rows], kind="stable")[rows.size // 10]] for rows in bands])
    if np.ptp(log_porosity[edge]) < _LEAST_POROSITY_RANGE:
        return None
    slope, intercept = np.polyfit(log_porosity[edge], log_resistivity[edge], 1)

    for _ in range(4):
        wet = np.abs(log_resistivity - slope * log_porosity - intercept) <= _WATER_LEG_SCATTER
        if wet.sum() < _FEWEST_SAMPLES or np.ptp(log_porosity[wet]) < _LEAST_POROSITY_RANGE:
            return None
        slope, intercept = np.polyfit(log_porosity[wet], log_resistivity[wet], 1)
    if not _POSSIBLE_M[0] <= -slope <= _POSSIBLE_M[1]:
        return None
    return WaterLine(rw=float(np.exp(intercept) / a), m=float(-slope))
