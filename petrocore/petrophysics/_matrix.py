"""What the grains of each lithology read."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from petrocore._arrays import Floats, Mask


@dataclass(frozen=True)
class Matrix:
    density: float
    slowness: float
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
WITHOUT_PORES = ("coal", "anhydrite", "halite")
"""Read as porous rock, coal and salt would be the best pay in the well."""


def contradicted(lithology: NDArray[np.str_], density: Floats, neutron: Floats) -> Mask:
    """Where the logs rule out a lithology that would move porosity a long way. Neutron in limestone units."""
    separation = neutron - (LIMESTONE.density - density) / (LIMESTONE.density - 1)
    return np.asarray(
        ((lithology == "dolomite") & (separation < 0.03))
        | ((lithology == "coal") & (density > 2.2))
        | ((lithology == "halite") & ((density > 2.35) | (neutron > 0.12)))
        | ((lithology == "anhydrite") & (density < 2.7))
    )


def neutron_shift(matrix_density: Floats) -> Floats:
    """From limestone units to the porosity of the rock that has this grain density."""
    known = (SANDSTONE, LIMESTONE, DOLOMITE)
    return np.interp(matrix_density, [rock.density for rock in known], [rock.neutron_shift for rock in known])
