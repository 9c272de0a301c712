"""What the grains of each lithology read."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from petrocore.common.arrays import Floats, Mask
from petrocore.common.runs import running_mean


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

_SHOULDER_M = 0.6
_SETTING_M = 30.0
_SHALE_SEPARATION = 0.3
_CLEAN_DOLOMITE = 0.15


def separation_of(density: Floats, neutron: Floats) -> Floats:
    """Neutron minus density porosity, in limestone units."""
    return neutron - (LIMESTONE.density - density) / (LIMESTONE.density - 1)


def clay_free_sand(lithology: NDArray[np.object_], density: Floats, neutron: Floats) -> Mask:
    """Porous clastic rock whose logs cross over, but not so wet that it could be young mud."""
    clastic = ~np.isin(lithology, (*CARBONATES, *WITHOUT_PORES))
    return np.asarray(clastic & (density < 2.45) & (neutron < 0.35) & (separation_of(density, neutron) < 0))


def contradicted(lithology: NDArray[np.object_], density: Floats, neutron: Floats) -> Mask:
    """Where the logs rule out a rock without pores."""
    return np.asarray(
        ((lithology == "coal") & (density > 2.2))
        | ((lithology == "halite") & ((density > 2.35) | (neutron > 0.12)))
        | ((lithology == "anhydrite") & (density < 2.7))
    )


def among_carbonates(depth: Floats, lithology: NDArray[np.object_]) -> Mask:
    """Where carbonate, not sand, is the prevailing rock apart from shale."""
    sand = np.where((lithology == "sand") | (lithology == "shaly sand"), 0.0, np.nan)
    share = running_mean(depth, np.where(np.isin(lithology, CARBONATES), 1.0, sand), _SETTING_M)
    return share >= 0.5


def cautious_lithology(
    lithology: NDArray[np.object_], in_carbonates: Mask, density: Floats, neutron: Floats, shale_index: Floats
) -> NDArray[np.object_]:
    """For a lithology told by rule, the one whose matrix the evidence supports. Neutron in limestone units.

    A wrong dolomite adds ten units of porosity, and clay or siderite read much like it. So it must show a separation
    that its clay does not explain, in rock that is nearly free of clay.
    A dense streak among sands is cemented sand, and takes marl's mixed grains.
    """
    unexplained = separation_of(density, neutron) - _SHALE_SEPARATION * np.clip(np.nan_to_num(shale_index), 0, 1)
    doubted = (unexplained < 0.03) | (shale_index > _CLEAN_DOLOMITE)
    cautious = np.where((lithology == "dolomite") & doubted, "limestone", lithology)
    return np.where(np.isin(lithology, CARBONATES) & ~in_carbonates, "marl", cautious)


def neutron_shift(matrix_density: Floats) -> Floats:
    """From limestone units to the porosity of the rock that has this grain density."""
    known = (SANDSTONE, LIMESTONE, DOLOMITE)
    return np.interp(matrix_density, [rock.density for rock in known], [rock.neutron_shift for rock in known])


def beyond_shoulders(depth: Floats, bed: Mask) -> NDArray[np.intp]:
    """For each row, the row whose logs speak for it: its own, or beside a bed, the first that the bed does not blur.

    Beside coal or salt the tools average in a light, resistive rock, which reads as a streak of oil. A parting too thin
    to have a clear reading is given a row of the bed itself.
    """
    source, inside = np.arange(depth.size), np.flatnonzero(bed)
    if not inside.size:
        return source
    nearest = inside[np.rint(np.interp(depth, depth[inside], np.arange(inside.size))).astype(np.intp)]
    blurred = np.abs(depth - depth[nearest]) <= _SHOULDER_M
    below = np.searchsorted(depth, depth[nearest] + _SHOULDER_M, side="right")
    above = np.searchsorted(depth, depth[nearest] - _SHOULDER_M) - 1
    clear = np.clip(np.where(source > nearest, below, above), 0, depth.size - 1)
    return np.where(blurred & ~bed, np.where(blurred[clear], nearest, clear), source)
