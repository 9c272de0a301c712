"""What the grains of each lithology read. The values are those of Schlumberger (2009)."""

from dataclasses import dataclass

import numpy as np

from petrocore.common.arrays import Floats


@dataclass(frozen=True)
class Matrix:
    density: float
    """g/cm3."""
    slowness: float
    """us/ft."""
    neutron_shift: float
    """Added to a neutron porosity in limestone units to give this rock's porosity."""


SANDSTONE = Matrix(2.65, 55.5, 0.04)
LIMESTONE = Matrix(2.71, 47.6, 0.0)
DOLOMITE = Matrix(2.87, 43.5, -0.04)
MARL = Matrix(2.68, 51.5, 0.02)
"""Half calcite, half silt and clay."""

MATRICES = {"sandstone": SANDSTONE, "limestone": LIMESTONE, "dolomite": DOLOMITE, "marl": MARL}
"""Any other lithology takes sandstone's."""
CARBONATES = ("limestone", "dolomite", "marl")
WITHOUT_PORES = ("coal", "anhydrite", "halite", "igneous")
"""Read as porous rock, coal and salt would be the best pay in the well. The vesicles of a lava seldom connect."""


def separation_of(density: Floats, neutron: Floats) -> Floats:
    """Neutron minus density porosity, in limestone units."""
    return neutron - (LIMESTONE.density - density) / (LIMESTONE.density - 1)


def neutron_shift(matrix_density: Floats) -> Floats:
    """From limestone units to the porosity of the rock that has this grain density."""
    known = (SANDSTONE, LIMESTONE, DOLOMITE)
    return np.interp(matrix_density, [rock.density for rock in known], [rock.neutron_shift for rock in known])
