"""The clean and the shale baseline of each interval of a well."""

import numpy as np

from petrocore.common.runs import sample_thickness
from petrocore.petrophysics.formation.formation import Formation
from petrocore.petrophysics.formation.lithology import clay_free_sand
from petrocore.petrophysics.formation.notes import Pick, rounded
from petrocore.petrophysics.parameters import GammaRayLines
from petrocore.petrophysics.picking.baselines import (
    USUAL_CLEAN_API,
    USUAL_SHALE_API,
    Baselines,
    clean_line_of_sand,
    pick_baselines,
    reaches_clean,
    reaches_shale,
)

_REACH_M = 300.0
"""An interval's baselines are read in it and this far to either side."""
_NOISE = 0.03
"""Of the span between the baselines. A smaller change is not worth a pick of its own."""
_LEAST_SAND_M = 10.0
_LEAST_OF_FIELD_SHALE = 0.6
"""Tools and muds differ from well to well, so a well's own shale is doubted only this far below the field's."""
_HIGHEST_CLEAN_TO_SHALE = 0.75


def pick_gamma_ray_lines(
    formation: Formation, whole_well: Baselines | None, field: GammaRayLines | None
) -> tuple[list[Pick], list[Pick]]:
    """The clean lines and the shale lines, one for each interval."""
    well_clean, well_shale = _lines_of_well(formation, whole_well, field)
    noise = _NOISE * (well_shale.value - well_clean.value)
    depth = formation.curve("MD")
    logs = formation.logs
    good_hole = ~(logs.density_doubtful | logs.neutron_doubtful)
    sand = clay_free_sand(formation.lithology, logs.density, logs.neutron) & good_hole
    gamma_ray_of_sand = np.where(sand, logs.gamma_ray, np.nan)
    sand_m = sand * sample_thickness(depth)

    clean_lines = []
    shale_lines = []
    for interval in formation.intervals:
        reach = slice(*np.searchsorted(depth, depth[interval.rows][[0, -1]] + (-_REACH_M, _REACH_M)))
        nearby = pick_baselines(logs.gamma_ray[reach], in_api=formation.gamma_in_api)
        clean = _local_clean_line(nearby, well_clean, well_shale, noise)
        shale = _local_shale_line(nearby, well_shale, noise)
        if sand_m[interval.rows].sum() >= _LEAST_SAND_M:
            sand_line = clean_line_of_sand(gamma_ray_of_sand[reach], shale.value)
            if sand_line > clean.value + noise:
                reason = f"just under the quietest clay-free sand within {_REACH_M:g} m"
                clean = Pick(rounded(sand_line), "picked", reason)
        clean_lines.append(formation.setting("gr_clean", interval) or clean)
        shale_lines.append(formation.setting("gr_shale", interval) or shale)
    return clean_lines, shale_lines


def _local_clean_line(nearby: Baselines | None, clean: Pick, shale: Pick, noise: float) -> Pick:
    if nearby is None or clean.origin != "picked":
        return clean
    if abs(nearby.clean - clean.value) > noise and reaches_clean(nearby, clean.value, shale.value):
        return Pick(rounded(nearby.clean), "picked", f"the cleanest rock within {_REACH_M:g} m")
    return clean


def _local_shale_line(nearby: Baselines | None, shale: Pick, noise: float) -> Pick:
    if nearby is None or shale.origin != "picked":
        return shale
    if abs(nearby.shale - shale.value) > noise and reaches_shale(nearby, shale.value):
        return Pick(rounded(nearby.shale), "picked", f"the shaliest rock within {_REACH_M:g} m, hot shale apart")
    return shale


def _lines_of_well(formation: Formation, own: Baselines | None, field: GammaRayLines | None) -> tuple[Pick, Pick]:
    if not formation.gamma_in_api and not (own and own.has_contrast):
        reason = "the gamma ray is in counts and shows too little contrast to scale"
        unknown = Pick(np.nan, "assumed", reason, warning=True)
        return unknown, unknown

    if own and own.has_clean:
        clean = Pick(rounded(own.clean), "picked", "the cleanest rock of the well")
    else:
        clean = _stand_in("clean rock", field.clean if field else None, USUAL_CLEAN_API)

    least_shale = _LEAST_OF_FIELD_SHALE * field.shale if field and formation.gamma_in_api else 0.0
    if own and own.has_shale and own.shale >= least_shale:
        shale = Pick(rounded(own.shale), "picked", "the shaliest rock of the well, hot shale apart")
    else:
        shale = _stand_in("shale", field.shale if field else None, USUAL_SHALE_API)

    if own and clean.value > _HIGHEST_CLEAN_TO_SHALE * shale.value:
        in_usual_ratio = shale.value / (USUAL_SHALE_API / USUAL_CLEAN_API)
        clean = Pick(rounded(in_usual_ratio), "assumed", "the field's baselines do not fit this well", warning=True)
    return clean, shale


def _stand_in(rock: str, in_field: float | None, usual: float) -> Pick:
    lacking = f"this well's gamma ray shows no {rock}"
    if in_field is not None:
        return Pick(in_field, "borrowed", f"{lacking}, so the median of the field's wells is used")
    return Pick(usual, "assumed", f"{lacking}, and no other well gives one", warning=True)
