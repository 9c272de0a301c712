"""Empirical shear velocities. Velocities are in m/s; the published coefficients are for km/s."""

from collections.abc import Callable

import numpy as np

from petrocore.common.arrays import Curve
from petrocore.rockphysics._elastic import Elastic
from petrocore.rockphysics._gassmann import substitute_fluid
from petrocore.rockphysics._materials import Fluid
from petrocore.rockphysics._mixing import hill
from petrocore.rockphysics._screening import blanked, impossible_as_missing, positive, screened

# Greenberg and Castagna (1992): the coefficients of Vp^2, Vp and 1.
_SANDSTONE = (0.0, 0.80416, -0.85588)
_LIMESTONE = (-0.05508, 1.01677, -1.03049)
_DOLOMITE = (0.0, 0.58321, -0.07775)
_SHALE = (0.0, 0.76969, -0.86735)

_MOST_ITERATIONS = 15
_TOLERANCE_M_S = 0.01
"""The search for the brine-filled Vp stops at steps this small."""
_SOLVED_M_S = 1.0
"""A search that ends further than this from the measured Vp has found no answer."""
_BLIND_STEP = 0.05
"""The share of Vp by which the search climbs while Gassmann gives it nothing to steer by."""
_FASTEST_WET_RATIO = 1.4
"""The search stops climbing at this many times the measured Vp."""
_SLOPE_LIMITS = (0.7, 5.0)
"""Of the in-situ Vp against the brine-filled Vp, which keep the secant steps steady."""


def mudrock_vs(vp: Curve) -> Curve:
    """Castagna's mudrock line, Vs = 0.8621 Vp - 1172.4 in m/s.

    For brine-bearing clastics rich in clay and silt; it reads slow in clean sand. Castagna, Batzle and Eastwood (1985).

    >>> round(float(mudrock_vs(3500.0)))
    1845
    """
    return positive(0.8621 * vp - 1172.4, "Vs by the mudrock line")


def han_vs(vp: Curve) -> Curve:
    """Han's line, Vs = 0.7936 Vp - 786.8 in m/s.

    For consolidated, brine-bearing shaly sandstones. From the plugs of Han, Nur and Morgan (1986).
    """
    return positive(0.7936 * vp - 786.8, "Vs by Han's line")


def pickett_vs(vp: Curve, *, ratio: Curve = 1.9) -> Curve:
    """Vs = Vp / `ratio`, in m/s: 1.9 in limestone, 1.8 in dolomite and 1.6 in clean, well-cemented sandstone.

    For consolidated, brine-bearing rock. Pickett (1963).
    """
    return positive(vp, "Vp") / ratio


def greenberg_castagna_vs(
    vp: Curve, *, sandstone: Curve = 0.0, shale: Curve = 0.0, limestone: Curve = 0.0, dolomite: Curve = 0.0
) -> Curve:
    """The mean of the arithmetic and harmonic averages of each lithology's own Vs, for brine-bearing rock.

    Vs = (sum(X_i Vs_i) + 1 / sum(X_i / Vs_i)) / 2, where Vs_i = a_i Vp^2 + b_i Vp + c_i. Velocities in m/s. The
    fractions X are of the solid, and add up to 1. With hydrocarbons, pass this to `in_situ_vs`.
    Greenberg and Castagna (1992).

    >>> round(float(greenberg_castagna_vs(3500.0, sandstone=0.7, shale=0.3)))
    1918
    """
    vp_km_s = vp / 1000
    fractions = (sandstone, shale, limestone, dolomite)
    velocities = []
    for share, (a, b, c) in zip(fractions, (_SANDSTONE, _SHALE, _LIMESTONE, _DOLOMITE), strict=True):
        pure_vs = 1000 * ((a * vp_km_s + b) * vp_km_s + c)
        # A lithology that is absent gets 1 m/s: it must not spoil the result by being too slow for its own line.
        pure_vs = pure_vs * (share > 0) + (share == 0)
        velocities.append(positive(pure_vs, "Vs by Greenberg-Castagna"))
    return hill(fractions, velocities)


def in_situ_vs(
    vp: Curve,
    density: Curve,
    porosity: Curve,
    *,
    brine_vs: Callable[[Curve], Curve],
    mineral_bulk: Curve,
    fluid: Fluid,
    brine: Fluid,
) -> Curve:
    """Vs of rock that holds `fluid`, from a relation `brine_vs(vp)` that holds only in brine.

    Seeks the brine-filled Vp which, with its Vs and taken through Gassmann, reproduces the measured Vp. The result
    is NaN where there is none, as in rock that is slower than a suspension of its grains. Velocities in m/s,
    density in g/cm3 and moduli in GPa. It has the limits of `gassmann`. Greenberg and Castagna (1992).
    """
    wet_density = density + porosity * (brine.density - fluid.density)

    def in_situ(wet_vp: Curve) -> Elastic:
        wet = Elastic(wet_vp, brine_vs(wet_vp), wet_density)
        return substitute_fluid(wet, porosity, mineral_bulk=mineral_bulk, before=brine, after=fluid)

    with impossible_as_missing(), np.errstate(divide="ignore", invalid="ignore"):
        wet_vp = vp + 0 * wet_density  # in the inputs' common shape
        slope = np.asarray(1.0)
        rock = in_situ(wet_vp)
        for _ in range(_MOST_ITERATIONS):
            # Too soft for Gassmann with brine in it: the answer, if there is one, is faster.
            too_soft = np.isnan(rock.vp)
            step = np.where(too_soft, _BLIND_STEP * vp, (vp - rock.vp) / slope)
            hopeless = too_soft & (wet_vp > _FASTEST_WET_RATIO * vp)
            if not np.any(~hopeless & (np.abs(step) > _TOLERANCE_M_S)):
                break
            previous = rock
            wet_vp = wet_vp + step
            rock = in_situ(wet_vp)
            slope = np.clip(np.nan_to_num((rock.vp - previous.vp) / step, nan=1.0), *_SLOPE_LIMITS)
    known = np.isfinite(vp + wet_density + mineral_bulk + fluid.bulk + brine.bulk)
    solved = np.abs(rock.vp - vp) < _SOLVED_M_S
    return screened(blanked(rock.vs, ~known), known & ~solved, "No brine-filled rock reproduces Vp")
