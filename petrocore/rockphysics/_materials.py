"""Minerals and fluids. Moduli in GPa, densities in g/cm3."""

from collections.abc import Sequence
from typing import NamedTuple

from petrocore.common.arrays import Curve
from petrocore.rockphysics._mixing import hill, reuss, voigt


class Mineral(NamedTuple):
    bulk: Curve
    shear: Curve
    density: Curve


class Fluid(NamedTuple):
    bulk: Curve
    density: Curve


# The customary values, as tabulated in The Rock Physics Handbook (Mavko, Mukerji and Dvorkin).
QUARTZ = Mineral(36.6, 45.0, 2.65)
FELDSPAR = Mineral(75.6, 25.6, 2.63)
CALCITE = Mineral(76.8, 32.0, 2.71)
DOLOMITE = Mineral(94.9, 45.0, 2.87)
ANHYDRITE = Mineral(56.1, 29.1, 2.98)
HALITE = Mineral(24.8, 14.9, 2.16)
CLAY = Mineral(21.0, 7.0, 2.58)

WATER = Fluid(2.25, 1.0)
EMPTY = Fluid(0.0, 0.0)
"""What fills a dry pore."""


def mix_minerals(fractions: Sequence[Curve], minerals: Sequence[Mineral]) -> Mineral:
    """One effective mineral, by Hill's average. The fractions are of the solid, and add up to 1.

    >>> round(float(mix_minerals([0.8, 0.2], [QUARTZ, CLAY]).bulk), 1)
    32.7
    """
    bulk, shear, density = zip(*minerals, strict=True)
    return Mineral(hill(fractions, bulk), hill(fractions, shear), voigt(fractions, density))


def mix_fluids(saturations: Sequence[Curve], fluids: Sequence[Fluid]) -> Fluid:
    """One effective fluid, by Wood's average. Holds where the phases share every pore, and not for patches."""
    bulk, density = zip(*fluids, strict=True)
    return Fluid(reuss(saturations, bulk), voigt(saturations, density))
