"""Averages and bounds for a mixture. Each takes one volume fraction and one modulus per constituent."""

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from petrocore.common.arrays import Curve, Floats
from petrocore.rockphysics._elastic import Elastic
from petrocore.rockphysics._screening import fraction, not_negative, screened

_SUM_TOLERANCE = 1e-3
"""Fractions that were rounded to three decimals still add up."""


def voigt(fractions: Sequence[Curve], values: Sequence[Curve]) -> Curve:
    """M = sum(f_i M_i): the stiffest that a mixture can be, and exact for density.

    In the unit of the values. The volume fractions add up to 1. Voigt (1910).

    >>> float(voigt([0.5, 0.5], [30.0, 10.0]))
    20.0
    """
    return sum(share * value for share, value in _constituents(fractions, values))


def reuss(fractions: Sequence[Curve], values: Sequence[Curve]) -> Curve:
    """1 / M = sum(f_i / M_i): the softest that a mixture can be, and exact for fluids and suspensions.

    In the unit of the values. The volume fractions add up to 1. Reuss (1929).

    >>> float(reuss([0.5, 0.5], [30.0, 10.0]))
    15.0
    """
    with np.errstate(divide="ignore"):
        # An absent constituent adds nothing, even where its modulus is zero.
        return 1 / sum(share / (value + (share == 0)) for share, value in _constituents(fractions, values))


def hill(fractions: Sequence[Curve], values: Sequence[Curve]) -> Curve:
    """M = (M_Voigt + M_Reuss) / 2: the usual estimate for a mixture of minerals.

    In the unit of the values. It is poor where they differ widely, as a mineral and a fluid do. Hill (1952).
    """
    return (voigt(fractions, values) + reuss(fractions, values)) / 2


def wood(fractions: Sequence[Curve], bulk: Sequence[Curve], density: Sequence[Curve]) -> Curve:
    """The speed of sound, in m/s, in a suspension or a fine mixture of fluids. Moduli in GPa, densities in g/cm3.

    V = sqrt(K_Reuss / rho). Holds where the grains or bubbles are much smaller than the wave. Wood (1955).
    """
    return Elastic.from_moduli(reuss(fractions, bulk), 0.0, voigt(fractions, density)).vp


class Bounds(NamedTuple):
    """The softest and the stiffest that a mixture can be."""

    bulk_lower: Curve
    bulk_upper: Curve
    shear_lower: Curve
    shear_upper: Curve


def hashin_shtrikman(fractions: Sequence[Curve], bulk: Sequence[Curve], shear: Sequence[Curve]) -> Bounds:
    """The narrowest bounds on an isotropic mixture of any number of constituents, in the unit of their moduli.

    K = 1 / sum(f_i / (K_i + 4 mu0 / 3)) - 4 mu0 / 3 and mu = 1 / sum(f_i / (mu_i + zeta)) - zeta, where
    zeta = mu0 (9 K0 + 8 mu0) / (6 (K0 + 2 mu0)). K0 and mu0 are the largest moduli for the upper bounds, and the
    smallest for the lower. Hashin and Shtrikman (1963), in the form of Walpole (1966).
    """
    bulk_upper, shear_upper = shell_moduli(fractions, bulk, shear, reduce(np.maximum, bulk), reduce(np.maximum, shear))
    bulk_lower, shear_lower = shell_moduli(fractions, bulk, shear, reduce(np.minimum, bulk), reduce(np.minimum, shear))
    return Bounds(bulk_lower, bulk_upper, shear_lower, shear_upper)


def shell_moduli(
    fractions: Sequence[Curve], bulk: Sequence[Curve], shear: Sequence[Curve], shell_bulk: Curve, shell_shear: Curve
) -> tuple[Curve, Curve]:
    """Bulk and shear modulus of spheres of the constituents, coated in a material with the shell's moduli."""
    bulk_constraint = 4 * shell_shear / 3
    shear_constraint = zeta(shell_bulk, shell_shear)
    return (
        reuss(fractions, [k + bulk_constraint for k in bulk]) - bulk_constraint,
        reuss(fractions, [mu + shear_constraint for mu in shear]) - shear_constraint,
    )


def zeta(bulk: Curve, shear: Curve) -> Curve:
    """mu (9 K + 8 mu) / (6 (K + 2 mu)), which tends to zero in an empty pore."""
    return shear * (9 * bulk + 8 * shear) / (6 * (bulk + 2 * shear) + (shear == 0))


def backus(depth: Floats, rock: Elastic, *, window: float) -> Elastic:
    """What a long wave sees on crossing thin layers at right angles: harmonic moduli and arithmetic density.

    Vp = sqrt(1 / (<1/M> <rho>)) and Vs = sqrt(1 / (<1/mu> <rho>)), with <> the mean over the window. Backus (1962).

    `window` is in the unit of `depth`, which must rise but need not be regular; a third of the dominant
    wavelength is usual. Missing samples are left out of their neighbours' averages, and stay missing.
    """
    depth = np.asarray(depth, dtype=float)
    if window <= 0 or len(depth) < 2 or not np.all(np.diff(depth) > 0):
        raise ValueError("backus() needs a positive window and at least two depths, strictly rising")
    first = np.searchsorted(depth, depth - window / 2)
    last = np.searchsorted(depth, depth + window / 2, "right")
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
        # GPa over g/cm3 is (km/s)^2.
        vp = 1e3 / np.sqrt(mean(1 / rock.p_wave) * density)
        vs = 1e3 / np.sqrt(mean(1 / rock.shear) * density)
    return Elastic(vp, vs, density)


def _constituents(fractions: Sequence[Curve], values: Sequence[Curve]) -> list[tuple[Curve, Curve]]:
    if len(fractions) != len(values):
        raise ValueError(f"{len(fractions)} fractions, but {len(values)} values: give one of each per constituent")
    unbalanced = np.abs(sum(fractions) - 1) > _SUM_TOLERANCE
    one_or_nan = screened(1.0, unbalanced, "The volume fractions do not add up to 1")
    return [
        (one_or_nan * fraction(share, "A volume fraction"), not_negative(value, "A constituent's property"))
        for share, value in zip(fractions, values, strict=True)
    ]
