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


def mudrock_vs(vp: Curve) -> Curve:
    """Castagna's mudrock line, Vs = 0.8621 Vp - 1.1724, for brine-bearing clastics.

    >>> round(float(mudrock_vs(3500.0)))
    1845
    """
    return positive(0.8621 * vp - 1172.4, "Vs by the mudrock line")


def han_vs(vp: Curve) -> Curve:
    """Han's line, Vs = 0.7936 Vp - 0.7868, for brine-bearing shaly sandstones."""
    return positive(0.7936 * vp - 786.8, "Vs by Han's line")


def pickett_vs(vp: Curve, *, ratio: Curve = 1.9) -> Curve:
    """Pickett's constant Vp/Vs: 1.9 in limestone, 1.8 in dolomite and 1.6 in clean, well-cemented sandstone."""
    return positive(vp, "Vp") / ratio


def greenberg_castagna_vs(
    vp: Curve, *, sandstone: Curve = 0.0, shale: Curve = 0.0, limestone: Curve = 0.0, dolomite: Curve = 0.0
) -> Curve:
    """The mean of the arithmetic and harmonic averages of each lithology's own Vs, for brine-bearing rock.

    The fractions are of the solid, and add up to 1. With hydrocarbons, pass this to ``in_situ_vs``.

    >>> round(float(greenberg_castagna_vs(3500.0, sandstone=0.7, shale=0.3)))
    1918
    """
    km_s = vp / 1000
    fractions = (sandstone, shale, limestone, dolomite)
    pure = [1000 * ((a * km_s + b) * km_s + c) for a, b, c in (_SANDSTONE, _SHALE, _LIMESTONE, _DOLOMITE)]
    # A lithology that is absent must not spoil the result by being too slow for its own line.
    present = [vs * (share > 0) + (share == 0) for share, vs in zip(fractions, pure, strict=True)]
    return hill(fractions, [positive(vs, "Vs by Greenberg-Castagna") for vs in present])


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
    """Vs of rock that holds ``fluid``, from a relation ``brine_vs(vp)`` that holds only in brine.

    Seeks the brine-filled Vp which, with its Vs and taken through Gassmann, reproduces the measured Vp. The result
    is NaN where there is none, as in rock that is slower than a suspension of its grains.
    """
    wet_density = density + porosity * (brine.density - fluid.density)

    def in_situ(wet_vp: Curve) -> Elastic:
        wet = Elastic(wet_vp, brine_vs(wet_vp), wet_density)
        return substitute_fluid(wet, porosity, mineral_bulk=mineral_bulk, before=brine, after=fluid)

    with impossible_as_missing(), np.errstate(divide="ignore", invalid="ignore"):
        wet_vp, slope = vp + 0 * wet_density, np.asarray(1.0)
        rock = in_situ(wet_vp)
        for _ in range(_MOST_ITERATIONS):
            # Too soft for Gassmann with brine in it: the answer, if there is one, is faster.
            step = np.where(np.isnan(rock.vp), 0.05 * vp, (vp - rock.vp) / slope)
            if not np.any(np.abs(np.where(np.isnan(rock.vp) & (wet_vp > 1.4 * vp), 0, step)) > _TOLERANCE_M_S):
                break
            wet_vp, previous = wet_vp + step, rock
            rock = in_situ(wet_vp)
            slope = np.clip(np.nan_to_num((rock.vp - previous.vp) / step, nan=1.0), 0.7, 5.0)
    known = np.isfinite(vp + wet_density + mineral_bulk + fluid.bulk + brine.bulk)
    solved = np.abs(rock.vp - vp) < 1.0
    return screened(blanked(rock.vs, ~known), known & ~solved, "No brine-filled rock reproduces Vp")
