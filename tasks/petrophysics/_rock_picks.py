"""The baselines and shale points of one well: set, else picked, else borrowed, else assumed."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.common.runs import sample_thickness
from petrocore.errors import SettingsError
from petrocore.petrophysics import (
    SANDSTONE,
    USUAL_CLEAN_API,
    USUAL_SHALE_API,
    WITHOUT_PORES,
    Baselines,
    Rock,
    clay_free_sand,
    clean_line_of_sand,
    density_porosity,
    pick_baselines,
    reaches_clean,
    reaches_shale,
    scaled,
    separation_of,
)
from tasks.petrophysics._formation import Formation, Interval, Pick, rounded
from tasks.petrophysics._matrix_picks import pick_matrix

_BASELINE_REACH_M = 300.0
_FEWEST_SHALE_SAMPLES = 15
_SAME_BURIAL_M = 500.0
_LEAST_SAND_M = 10.0
# Tools and muds differ from well to well, so a well's own shale is doubted only far below the field's.
_LEAST_OF_FIELD_SHALE = 0.6

# The parameter, its log, and the value of an ordinary compacted shale.
_SHALE_POINT = (
    ("shale_slowness", "slowness", 100.0),
    ("shale_density", "density", 2.45),
    ("shale_neutron", "neutron", 0.35),
    ("shale_resistivity", "resistivity", 2.0),
)


@dataclass(frozen=True)
class RockPicks:
    rock: Rock
    baselines: Baselines | None
    """Of the whole well."""
    shale: dict[str, list[tuple[float, float]]]
    """By parameter: the vertical depth and value of each shale point that the well's own logs gave."""
    choices: dict[str, list[Pick]]
    """By parameter, then interval."""


def pick_rock(formation: Formation, field: dict[str, Any]) -> RockPicks:
    whole = pick_baselines(formation.logs.gamma_ray, in_api=formation.gamma_in_api)
    choices = _baselines(formation, whole, field.get("gamma_ray"))
    values: dict[str, Any] = {key: formation.spread([pick.value for pick in picks]) for key, picks in choices.items()}
    if (wrong := (values["gr_clean"] >= values["gr_shale"]) & np.isfinite(formation.logs.gamma_ray)).any():
        row = int(np.argmax(wrong))
        raise SettingsError(
            f"petrocore.toml: at {formation.curve('MD')[row]:.0f} m, gr_clean ({values['gr_clean'][row]:g}) is not "
            f"below gr_shale ({values['gr_shale'][row]:g}). Set both under [petrophysics]."
        )

    index = scaled(formation.logs.gamma_ray, values["gr_clean"], values["gr_shale"])
    in_shale = _in_shale(formation, index)
    own = {}
    for key, log, usual in _SHALE_POINT:
        found = _shale_medians(formation, log, in_shale)
        own[key] = [(formation.intervals[place].depth, value) for place, value in found.items()]
        choices[key] = [
            formation.setting(key, interval)
            or _shale_point(key, found.get(place), interval, own, field.get("shale", {}).get(key), usual)
            for place, interval in enumerate(formation.intervals)
        ]
        values[key] = formation.spread([pick.value for pick in choices[key]])
    choices["shale_porosity"] = [
        formation.setting("shale_porosity", interval) or _shale_porosity(density)
        for interval, density in zip(formation.intervals, choices["shale_density"], strict=True)
    ]
    values["shale_porosity"] = formation.spread([pick.value for pick in choices["shale_porosity"]])
    return RockPicks(Rock(**(pick_matrix(formation, index) | values)), whole, own, choices)


def _baselines(formation: Formation, whole: Baselines | None, field: dict[str, float] | None) -> dict[str, list[Pick]]:
    clean, shale = _well_baselines(formation, whole, field)
    depth, logs, gamma_ray = formation.curve("MD"), formation.logs, formation.logs.gamma_ray
    choices: dict[str, list[Pick]] = {"gr_clean": [], "gr_shale": []}
    sand = clay_free_sand(formation.lithology, logs.density, logs.neutron)
    sand &= ~(logs.density_doubtful | logs.neutron_doubtful)
    in_sand, sand_metres = np.where(sand, gamma_ray, np.nan), sand * sample_thickness(depth)
    for interval in formation.intervals:
        ends = depth[interval.rows][[0, -1]] + (-_BASELINE_REACH_M, _BASELINE_REACH_M)
        reach = slice(*np.searchsorted(depth, ends))
        near = pick_baselines(gamma_ray[reach], in_api=formation.gamma_in_api)
        low, high, noise = clean, shale, 0.03 * (shale.value - clean.value)
        if (
            near
            and clean.origin == "picked"
            and abs(near.clean - clean.value) > noise
            and reaches_clean(near, clean.value, shale.value)
        ):
            low = Pick(rounded(near.clean), "picked", "the cleanest rock within 300 m")
        if (
            near
            and shale.origin == "picked"
            and abs(near.shale - shale.value) > noise
            and reaches_shale(near, shale.value)
        ):
            high = Pick(rounded(near.shale), "picked", "the shaliest rock within 300 m, hot shale apart")
        if sand_metres[interval.rows].sum() >= _LEAST_SAND_M:
            line = clean_line_of_sand(in_sand[reach], high.value)
            if line > low.value + noise:
                low = Pick(rounded(line), "picked", "just under the quietest clay-free sand within 300 m")
        choices["gr_clean"].append(formation.setting("gr_clean", interval) or low)
        choices["gr_shale"].append(formation.setting("gr_shale", interval) or high)
    return choices


def _well_baselines(formation: Formation, whole: Baselines | None, field: dict[str, float] | None) -> tuple[Pick, Pick]:
    if not formation.gamma_in_api and not (whole and whole.has_contrast):
        unknown = Pick(np.nan, "assumed", "the gamma ray is in counts and shows too little contrast to scale", True)
        return unknown, unknown

    def absent(end: str, rock: str, usual: float) -> Pick:
        lacking = f"this well's gamma ray shows no {rock}"
        if field:
            return Pick(field[end], "borrowed", f"{lacking}, so the median of the field's wells is used")
        return Pick(usual, "assumed", f"{lacking}, and no other well gives one", warning=True)

    clean, shale = absent("clean", "clean rock", USUAL_CLEAN_API), absent("shale", "shale", USUAL_SHALE_API)
    least_shale = _LEAST_OF_FIELD_SHALE * field["shale"] if field and formation.gamma_in_api else 0.0
    if whole and whole.has_clean:
        clean = Pick(rounded(whole.clean), "picked", "the cleanest rock of the well")
    if whole and whole.has_shale and whole.shale >= least_shale:
        shale = Pick(rounded(whole.shale), "picked", "the shaliest rock of the well, hot shale apart")
    if whole and clean.value > 0.75 * shale.value:
        clean = Pick(rounded(shale.value / 6), "assumed", "the field's baselines do not fit this well", warning=True)
    return clean, shale


def _in_shale(formation: Formation, index: Floats) -> Mask:
    """Shale, without the hot organic kind, which is lighter and more resistive than any shale in a reservoir."""
    logs = formation.logs
    separation = separation_of(logs.density, logs.neutron)
    shale = np.where(np.isfinite(index), (index >= 0.7) & (index <= 1.15) & ~(separation < 0.03), separation > 0.2)
    return np.asarray(shale & ~np.isin(formation.lithology, WITHOUT_PORES))


def _shale_medians(formation: Formation, log: str, in_shale: Mask) -> dict[int, float]:
    values = getattr(formation.logs, log)
    usable = in_shale & (values > 0) & ~getattr(formation.logs, f"{log}_doubtful", np.False_)
    return {
        place: rounded(np.median(values[interval.rows][usable[interval.rows]]))
        for place, interval in enumerate(formation.intervals)
        if usable[interval.rows].sum() >= _FEWEST_SHALE_SAMPLES
    }


def _shale_point(
    key: str,
    value: float | None,
    interval: Interval,
    own: dict[str, list[tuple[float, float]]],
    field: list[tuple[float, float]] | None,
    usual: float,
) -> Pick:
    def nearest(points: list[tuple[float, float]] | None) -> tuple[float, float]:
        return min(((abs(depth - interval.depth), value) for depth, value in points or ()), default=(np.inf, np.nan))

    if value is not None:
        return Pick(value, "picked", "the median in the zone's shale")
    (near, in_well), (far, in_field) = nearest(own[key]), nearest(field)
    if (
        key == "shale_density"
        and near > _SAME_BURIAL_M
        and (sonic := nearest(own["shale_slowness"]))[0] < min(near, far)
    ):
        gardner = 0.23 * (1e6 / sonic[1]) ** 0.25
        return Pick(rounded(gardner), "guessed", "from the shale's slowness by Gardner's relation")
    if near <= max(far, _SAME_BURIAL_M) and np.isfinite(near):
        return Pick(in_well, "picked", "from the nearest shale in the well")
    if np.isfinite(far):
        return Pick(in_field, "borrowed", "from the field's shale at the nearest depth")
    return Pick(usual, "assumed", "no shale was logged, so an ordinary compacted one is taken")


def _shale_porosity(density: Pick) -> Pick:
    value = float(np.clip(density_porosity(density.value, matrix_density=SANDSTONE.density), 0, 0.6))
    origin = "picked" if density.origin == "setting" else density.origin
    return Pick(round(value, 3), origin, "the density porosity of the shale point")
