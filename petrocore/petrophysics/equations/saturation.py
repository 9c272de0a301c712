"""Water saturation, as a fraction from 0 to 1. Resistivities in ohm.m. With Rxo and Rmf, each gives Sxo."""

import numpy as np

from petrocore.common.arrays import Curve, Floats

_NEWTON_STEPS = 6
_LEAST_POROSITY = 1e-6
"""Stands in for none, so that nothing is divided by zero."""


def archie_saturation(
    resistivity: Curve, porosity: Curve, *, rw: Curve, a: Curve = 1.0, m: Curve = 2.0, n: Curve = 2.0
) -> Floats:
    """Sw^n = a Rw / (phi^m Rt), at most 1. Resistivities in ohm.m, porosity as a fraction.

    Holds in clean, water-wet rock with pores between its grains. Archie (1942).

    >>> round(float(archie_saturation(20.0, 0.2, rw=0.05)), 3)
    0.25
    """
    resistivity_index = resistivity * _wet_conductivity(porosity, rw, a, m)
    return _saturation_from_index(resistivity_index, n)


def simandoux_saturation(
    resistivity: Curve,
    porosity: Curve,
    shale_volume: Curve,
    *,
    rw: Curve,
    shale_resistivity: Curve,
    a: Curve = 1.0,
    m: Curve = 2.0,
    n: Curve = 2.0,
) -> Floats:
    """1/Rt = phi^m Sw^n / (a Rw) + Vsh Sw / Rsh, solved for any n. Resistivities in ohm.m; porosity is effective.

    Suits shaly sand with saline water. Simandoux (1963).
    """
    pore_term = resistivity * _wet_conductivity(porosity, rw, a, m)
    shale_term = resistivity * shale_volume / shale_resistivity
    # Either term alone bounds Sw from above, and Newton's method in ln(Sw) comes down from there without overshoot.
    saturation = np.minimum(_saturation_from_index(pore_term, n), _saturation_from_index(shale_term, 1.0))
    for _ in range(_NEWTON_STEPS):
        through_pores = pore_term * saturation**n
        through_shale = shale_term * saturation
        total = np.maximum(through_pores + through_shale, 1e-20)
        slope = np.maximum((n * through_pores + through_shale) / total, 1)
        saturation = np.minimum(saturation * total ** (-1 / slope), 1)
    return np.asarray(saturation)


def indonesia_saturation(
    resistivity: Curve,
    porosity: Curve,
    shale_volume: Curve,
    *,
    rw: Curve,
    shale_resistivity: Curve,
    a: Curve = 1.0,
    m: Curve = 2.0,
    n: Curve = 2.0,
) -> Floats:
    """1/sqrt(Rt) = (Vsh^(1 - Vsh/2) / sqrt(Rsh) + sqrt(phi^m / (a Rw))) Sw^(n/2). In ohm.m; porosity is effective.

    Suits fresh water and much shale. Poupon and Leveaux (1971).
    """
    shale_term = np.power(shale_volume, 1 - shale_volume / 2) / np.sqrt(shale_resistivity)
    pore_term = np.sqrt(_wet_conductivity(porosity, rw, a, m))
    return _saturation_from_index(resistivity * (shale_term + pore_term) ** 2, n)


SHALY_SAND_EQUATIONS = {"simandoux": simandoux_saturation, "indonesia": indonesia_saturation}
"""By the name that `saturation_method` gives them. All take the same arguments."""


def water_saturation(
    method: str,
    resistivity: Floats,
    porosity: Floats,
    shale_volume: Floats,
    *,
    rw: Floats,
    shale_resistivity: Floats,
    a: Floats,
    m: Floats,
    n: Floats,
) -> Floats:
    """The equation named, and 1 where there are no pores to hold anything else. Every SW and SXO comes from here."""
    if method == "archie":
        return archie_saturation(resistivity, porosity, rw=rw, a=a, m=m, n=n)
    equation = SHALY_SAND_EQUATIONS[method]
    water = equation(resistivity, porosity, shale_volume, rw=rw, shale_resistivity=shale_resistivity, a=a, m=m, n=n)
    return np.where((porosity <= 0) & np.isfinite(water), 1, water)


def bound_water_saturation(total_porosity: Floats, effective_porosity: Floats) -> Floats:
    """1 - PHIE / PHIT: the share of the pores that shale keeps wet, whatever the resistivity says."""
    return np.asarray(1 - effective_porosity / np.maximum(total_porosity, _LEAST_POROSITY))


def shell_cementation_exponent(porosity: Curve) -> Floats:
    """m = 1.87 + 0.019 / phi, kept from 2 to 3: Shell's relation for tight, unfractured carbonate.

    Its pores connect ever worse as they close, so m = 2 would show oil in wet rock. Fractures do the reverse.

    >>> shell_cementation_exponent(np.array([0.25, 0.1, 0.05])).round(2).tolist()
    [2.0, 2.06, 2.25]
    """
    return np.asarray(np.clip(1.87 + 0.019 / np.maximum(porosity, 1e-3), 2, 3))


def _wet_conductivity(porosity: Curve, rw: Curve, a: Curve, m: Curve) -> Floats:
    """1 / Ro, of clean rock full of water."""
    return np.asarray(np.maximum(porosity, _LEAST_POROSITY) ** m / (a * rw))


def _saturation_from_index(resistivity_index: Curve, n: Curve) -> Floats:
    """Sw = (Rt / Ro)^(-1/n), at most 1."""
    return np.asarray(np.maximum(resistivity_index, 1) ** (-1 / n))
