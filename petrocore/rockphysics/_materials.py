"""Minerals and fluids. Moduli in GPa, densities in g/cm3."""

from collections.abc import Sequence
from typing import NamedTuple

from petrocore.common.arrays import Curve
from petrocore.rockphysics._mixing import hill, reuss, voigt


class Mineral(NamedTuple):
    """A solid: its bulk and shear moduli in GPa, and its density in g/cm3."""

    bulk: Curve
    shear: Curve
    density: Curve


class Fluid(NamedTuple):
    """A pore fluid: its bulk modulus in GPa, and its density in g/cm3."""

    bulk: Curve
    density: Curve


# The customary values, as tabulated by Mavko, Mukerji and Dvorkin (2009).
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
    """One effective mineral, by the average of Hill (1952). The fractions are of the solid, and add up to 1.

    >>> round(float(mix_minerals([0.8, 0.2], [QUARTZ, CLAY]).bulk), 1)
    32.7
    """
    bulk, shear, density = zip(*minerals, strict=True)
    return Mineral(hill(fractions, bulk), hill(fractions, shear), voigt(fractions, density))


def mix_fluids(saturations: Sequence[Curve], fluids: Sequence[Fluid]) -> Fluid:
    """One effective fluid, by the average of Wood (1955): 1 / K = sum(S_i / K_i), and rho = sum(S_i rho_i).

    The saturations are fractions that add up to 1. Holds where the phases share every pore, and not for patches.
    """
    bulk, density = zip(*fluids, strict=True)
    return Fluid(reuss(saturations, bulk), voigt(saturations, density))


def bulk_density(porosity: Curve, mineral: Mineral, fluid: Fluid) -> Curve:
    """rho = (1 - phi) rho_mineral + phi rho_fluid, in g/cm3."""
    return (1 - porosity) * mineral.density + porosity * fluid.density
