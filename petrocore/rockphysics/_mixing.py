"""Averages and bounds for a mixture. Each takes one volume fraction and one modulus per constituent."""

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from petrocore.common.arrays import Curve, Floats
from petrocore.rockphysics._elastic import Elastic
from petrocore.rockphysics._screening import fraction, not_negative, screened

_SUM_TOLERANCE = 1e-3


def voigt(fractions: Sequence[Curve], values: Sequence[Curve]) -> Curve:
    """The arithmetic average: the stiffest that a mixture can be, and exact for density.

    >>> float(voigt([0.5, 0.5], [30.0, 10.0]))
    20.0
    """
    return sum(share * value for share, value in _constituents(fractions, values))


def reuss(fractions: Sequence[Curve], values: Sequence[Curve]) -> Curve:
    """The harmonic average: the softest that a mixture can be, and exact for fluids and suspensions.

    >>> float(reuss([0.5, 0.5], [30.0, 10.0]))
    15.0
    """
    with np.errstate(divide="ignore"):
        # An absent constituent adds nothing, even where its modulus is zero.
        return 1 / sum(share / (value + (share == 0)) for share, value in _constituents(fractions, values))


def hill(fractions: Sequence[Curve], values: Sequence[Curve]) -> Curve:
    """The mean of the Voigt and Reuss averages: the usual estimate for a mixture of minerals."""
    return (voigt(fractions, values) + reuss(fractions, values)) / 2


def wood(fractions: Sequence[Curve], bulk: Sequence[Curve], density: Sequence[Curve]) -> Curve:
    """The speed of sound, in m/s, in a suspension or a fine mixture of fluids. Moduli in GPa, densities in g/cm3."""
    return Elastic.from_moduli(reuss(fractions, bulk), 0.0, voigt(fractions, density)).vp


class Bounds(NamedTuple):
    bulk_lower: Curve
    bulk_upper: Curve
    shear_lower: Curve
    shear_upper: Curve


def hashin_shtrikman(fractions: Sequence[Curve], bulk: Sequence[Curve], shear: Sequence[Curve]) -> Bounds:
    """The narrowest bounds on an isotropic mixture, in Walpole's form, for any number of constituents."""
    stiff = shell_moduli(fractions, bulk, shear, reduce(np.maximum, bulk), reduce(np.maximum, shear))
    soft = shell_moduli(fractions, bulk, shear, reduce(np.minimum, bulk), reduce(np.minimum, shear))
    return Bounds(soft[0], stiff[0], soft[1], stiff[1])


def shell_moduli(
    fractions: Sequence[Curve], bulk: Sequence[Curve], shear: Sequence[Curve], shell_bulk: Curve, shell_shear: Curve
) -> tuple[Curve, Curve]:
    """Bulk and shear modulus of spheres of the constituents, coated in a material with the shell's moduli."""
    pad_bulk, pad_shear = 4 * shell_shear / 3, zeta(shell_bulk, shell_shear)
    return (
        reuss(fractions, [k + pad_bulk for k in bulk]) - pad_bulk,
        reuss(fractions, [mu + pad_shear for mu in shear]) - pad_shear,
    )


def zeta(bulk: Curve, shear: Curve) -> Curve:
    """mu (9 K + 8 mu) / (6 (K + 2 mu)), which tends to zero in an empty pore."""
    return shear * (9 * bulk + 8 * shear) / (6 * (bulk + 2 * shear) + (shear == 0))


def backus(depth: Floats, rock: Elastic, *, window: float) -> Elastic:
    """What a long wave sees on crossing thin layers at right angles: harmonic moduli and arithmetic density.

    ``window`` is in the unit of ``depth``, which must rise but need not be regular; a third of the dominant
    wavelength is usual. Missing samples are left out of their neighbours' averages, and stay missing.
    """
    depth = np.asarray(depth, dtype=float)
    if window <= 0 or len(depth) < 2 or not np.all(np.diff(depth) > 0):
        raise ValueError("backus() needs a positive window and at least two depths, strictly rising")
    first, last = np.searchsorted(depth, depth - window / 2), np.searchsorted(depth, depth + window / 2, "right")
    thickness = np.gradient(depth)

    def total(values: Floats) -> Floats:
        running = np.concatenate([[0.0], np.cumsum(values)])
        return np.asarray(running[last] - running[first])

    def mean(values: Curve) -> Floats:
        known = np.isfinite(values)
        weight = thickness * known
        return total(np.where(known, values, 0.0) * weight) / np.where(known, total(weight), np.nan)

    density = mean(rock.density)
    with np.errstate(divide="ignore"):
        vp, vs = (1e3 / np.sqrt(mean(1 / modulus) * density) for modulus in (rock.p_wave, rock.shear))
    return Elastic(vp, vs, density)


def _constituents(fractions: Sequence[Curve], values: Sequence[Curve]) -> list[tuple[Curve, Curve]]:
    if len(fractions) != len(values):
        raise ValueError(f"{len(fractions)} fractions, but {len(values)} values: give one of each per constituent")
    unbalanced = np.abs(sum(fractions) - 1) > _SUM_TOLERANCE
    whole = screened(1.0, unbalanced, "The volume fractions do not add up to 1")
    return [
        (whole * fraction(share, "A volume fraction"), not_negative(value, "A constituent's property"))
        for share, value in zip(fractions, values, strict=True)
    ]
