"""How far the facies' lithology is believed, when it comes to choosing a matrix. Neutron in limestone units."""

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.common.runs import Indices, running_mean
from petrocore.petrophysics.equations.matrix import CARBONATES, WITHOUT_PORES, separation_of
from petrocore.petrophysics.formation.rows import Labels

_SHOULDER_M = 0.6
"""About the vertical resolution of a density and neutron pair."""
_SUCCESSION_M = 30.0
_SHALE_SEPARATION = 0.3
"""Of neutron and density porosity, in an ordinary shale."""
_DOLOMITE_SEPARATION = 0.03
_SHALIEST_DOLOMITE = 0.15
_DENSEST_POROUS_SAND = 2.45
WET_MUD_NEUTRON = 0.35
"""Few reservoir rocks hold more hydrogen. Young mud does, and parts neutron and density little."""

# Well beyond what each mineral reads: coal 1.2 to 1.6 g/cm3, halite 2.04 with no hydrogen, anhydrite 2.98.
_DENSEST_COAL = 2.2
_DENSEST_HALITE = 2.35
_WETTEST_HALITE = 0.12
_LIGHTEST_ANHYDRITE = 2.7


def clay_free_sand(lithology: Labels, density: Floats, neutron: Floats) -> Mask:
    """Porous clastic rock whose logs cross over, but not so wet that it could be young mud."""
    clastic = ~np.isin(lithology, (*CARBONATES, *WITHOUT_PORES))
    porous = (density < _DENSEST_POROUS_SAND) & (neutron < WET_MUD_NEUTRON)
    return np.asarray(clastic & porous & (separation_of(density, neutron) < 0))


def contradicted(lithology: Labels, density: Floats, neutron: Floats) -> Mask:
    """Where the logs rule out a rock without pores."""
    not_coal = (lithology == "coal") & (density > _DENSEST_COAL)
    not_halite = (lithology == "halite") & ((density > _DENSEST_HALITE) | (neutron > _WETTEST_HALITE))
    not_anhydrite = (lithology == "anhydrite") & (density < _LIGHTEST_ANHYDRITE)
    return np.asarray(not_coal | not_halite | not_anhydrite)


def among_carbonates(depth: Floats, lithology: Labels) -> Mask:
    """Where carbonate, not sand, is the prevailing rock apart from shale."""
    is_sand = (lithology == "sand") | (lithology == "shaly sand")
    carbonate = np.select([np.isin(lithology, CARBONATES), is_sand], [1.0, 0.0], np.nan)
    return running_mean(depth, carbonate, _SUCCESSION_M) >= 0.5


def cautious_lithology(
    lithology: Labels, in_carbonates: Mask, density: Floats, neutron: Floats, shale_index: Floats
) -> Labels:
    """For a lithology told by rule, the one whose matrix the evidence supports.

    A wrong dolomite adds ten units of porosity, and clay or siderite read much like it. So it must show a separation
    that its clay does not explain, in rock that is nearly free of clay.
    A dense streak among sands is cemented sand, and takes marl's mixed grains.
    """
    from_clay = _SHALE_SEPARATION * np.clip(np.nan_to_num(shale_index), 0, 1)
    unexplained = separation_of(density, neutron) - from_clay
    doubted = (unexplained < _DOLOMITE_SEPARATION) | (shale_index > _SHALIEST_DOLOMITE)
    cautious = np.where((lithology == "dolomite") & doubted, "limestone", lithology)
    return np.where(np.isin(lithology, CARBONATES) & ~in_carbonates, "marl", cautious)


def beyond_shoulders(depth: Floats, bed: Mask) -> Indices:
    """For each row, the row whose logs speak for it: its own, or beside a bed, the first that the bed does not blur.

    Beside coal or salt the tools average in a light, resistive rock, which reads as a streak of oil. A parting too thin
    to have a clear reading is given a row of the bed itself.
    """
    own_row = np.arange(depth.size)
    bed_rows = np.flatnonzero(bed)
    if not bed_rows.size:
        return own_row
    nearest_bed_row = bed_rows[np.rint(np.interp(depth, depth[bed_rows], np.arange(bed_rows.size))).astype(np.intp)]
    bed_depth = depth[nearest_bed_row]
    blurred = np.abs(depth - bed_depth) <= _SHOULDER_M
    first_clear_below = np.searchsorted(depth, bed_depth + _SHOULDER_M, side="right")
    first_clear_above = np.searchsorted(depth, bed_depth - _SHOULDER_M) - 1
    clear_row = np.clip(np.where(own_row > nearest_bed_row, first_clear_below, first_clear_above), 0, depth.size - 1)
    stand_in = np.where(blurred[clear_row], nearest_bed_row, clear_row)
    return np.where(blurred & ~bed, stand_in, own_row)
