"""What each log reads in the shale of each interval."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.petrophysics.equations.matrix import SANDSTONE, WITHOUT_PORES, separation_of
from petrocore.petrophysics.equations.porosity import density_porosity
from petrocore.petrophysics.formation.formation import Formation, Interval
from petrocore.petrophysics.formation.notes import Pick, rounded
from petrocore.petrophysics.parameters import ByDepth, ShaleParameter

ShalePoints = dict[ShaleParameter, ByDepth]

_USUAL_SHALE: dict[ShaleParameter, float] = {
    "shale_slowness": 100.0,
    "shale_density": 2.45,
    "shale_neutron": 0.35,
    "shale_resistivity": 2.0,
}
"""An ordinary compacted shale."""
_SHALE_INDEX = (0.7, 1.15)
"""Above this range lies hot organic shale, which is lighter and more resistive than any shale in a reservoir."""
_LEAST_SEPARATION = 0.03
"""Of neutron and density porosity. With less, a high gamma ray is radioactive sand."""
_SEPARATION_ALONE = 0.2
"""It marks shale where there is no gamma ray."""
_FEWEST_SAMPLES = 15
_SAME_BURIAL_M = 500.0
"""Within this vertical distance, a well's own shale is preferred to any other's."""
_LOOSEST_SHALE = 0.6


class _Nearest(NamedTuple):
    distance_m: float
    value: float


def pick_shale_points(
    formation: Formation, shale_index: Floats, field: Mapping[ShaleParameter, ByDepth]
) -> tuple[dict[str, list[Pick]], ShalePoints]:
    """By parameter: a pick for each interval; and the points that the well's own logs gave."""
    logs = formation.logs
    in_shale = _in_shale(formation, shale_index)
    medians: dict[ShaleParameter, dict[int, float]] = {
        "shale_slowness": _medians(formation, logs.slowness, in_shale & ~logs.slowness_doubtful),
        "shale_density": _medians(formation, logs.density, in_shale & ~logs.density_doubtful),
        "shale_neutron": _medians(formation, logs.neutron, in_shale & ~logs.neutron_doubtful),
        "shale_resistivity": _medians(formation, logs.resistivity, in_shale),
    }
    own: ShalePoints = {
        key: [(formation.intervals[place].depth, value) for place, value in by_place.items()]
        for key, by_place in medians.items()
    }
    picks: dict[str, list[Pick]] = {key: [] for key in (*medians, "shale_porosity")}
    for place, interval in enumerate(formation.intervals):
        for key, by_place in medians.items():
            if place in by_place:
                pick = Pick(by_place[place], "picked", "the median in the zone's shale")
            else:
                pick = _from_elsewhere(key, interval, own, field.get(key, []))
            picks[key].append(formation.setting(key, interval) or pick)
        porosity = _shale_porosity(picks["shale_density"][place])
        picks["shale_porosity"].append(formation.setting("shale_porosity", interval) or porosity)
    return picks, own


def _in_shale(formation: Formation, shale_index: Floats) -> Mask:
    separation = separation_of(formation.logs.density, formation.logs.neutron)
    lowest, highest = _SHALE_INDEX
    by_gamma_ray = (shale_index >= lowest) & (shale_index <= highest) & ~(separation < _LEAST_SEPARATION)
    shale = np.where(np.isfinite(shale_index), by_gamma_ray, separation > _SEPARATION_ALONE)
    return np.asarray(shale & ~np.isin(formation.lithology, WITHOUT_PORES))


def _medians(formation: Formation, log: Floats, in_shale: Mask) -> dict[int, float]:
    """By the place of each interval that has shale enough."""
    usable = in_shale & (log > 0)
    return {
        place: rounded(np.median(log[interval.rows][usable[interval.rows]]))
        for place, interval in enumerate(formation.intervals)
        if usable[interval.rows].sum() >= _FEWEST_SAMPLES
    }


def _nearest(points: ByDepth, depth: float) -> _Nearest:
    return min((_Nearest(abs(at - depth), value) for at, value in points), default=_Nearest(np.inf, np.nan))


def _from_elsewhere(key: ShaleParameter, interval: Interval, own: ShalePoints, field: ByDepth) -> Pick:
    in_well = _nearest(own[key], interval.depth)
    in_field = _nearest(field, interval.depth)
    if key == "shale_density" and in_well.distance_m > _SAME_BURIAL_M:
        slowness = _nearest(own["shale_slowness"], interval.depth)
        if slowness.distance_m < min(in_well.distance_m, in_field.distance_m):
            velocity_ft_s = 1e6 / slowness.value
            density = 0.23 * velocity_ft_s**0.25  # Gardner, Gardner and Gregory (1974)
            return Pick(rounded(density), "guessed", "from the shale's slowness by Gardner's relation")
    if np.isfinite(in_well.distance_m) and in_well.distance_m <= max(in_field.distance_m, _SAME_BURIAL_M):
        return Pick(in_well.value, "picked", "from the nearest shale in the well")
    if np.isfinite(in_field.distance_m):
        return Pick(in_field.value, "borrowed", "from the field's shale at the nearest depth")
    return Pick(_USUAL_SHALE[key], "assumed", "no shale was logged, so an ordinary compacted one is taken")


def _shale_porosity(density: Pick) -> Pick:
    porosity = float(np.clip(density_porosity(density.value, matrix_density=SANDSTONE.density), 0, _LOOSEST_SHALE))
    origin = "picked" if density.origin == "setting" else density.origin
    return Pick(round(porosity, 3), origin, "the density porosity of the shale point")
