"""The formation evaluation of one well, from its picks and those of the field."""

from dataclasses import dataclass, fields, replace
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats, Mask
from petrocore.common.runs import sample_thickness
from petrocore.petrophysics import (
    PermeabilityFit,
    Porosity,
    Rock,
    Rows,
    Saturation,
    Shaliness,
    WaterReading,
    among_carbonates,
    density_reads_light,
    evaluate_fluids,
    evaluate_shale,
    nearest_rows,
)
from tasks.petrophysics._formation import Formation, Pick, field_key, zone_names
from tasks.petrophysics._rock_picks import RockPicks, pick_rock
from tasks.petrophysics._temperature import pick_temperature
from tasks.petrophysics._water_picks import WaterSearch, pick_rmf, pick_rw

RowsT = TypeVar("RowsT", bound=Rows)


@dataclass(frozen=True)
class Interpretation:
    rock: Rock
    shale: Shaliness
    pores: Porosity
    fluids: Saturation
    temperature: Floats
    rw: Floats
    rmf: Floats
    permeability: Floats
    choices: dict[str, list[Pick]]
    """By parameter, then interval."""
    readings: list[WaterReading | None]


def interpret(formation: Formation, field: dict[str, Any]) -> Interpretation:
    picks, shale = rock_and_shale(formation, field)
    temperature, _ = pick_temperature(formation, field.get("temperature_gradient"))
    search = WaterSearch.of(formation, picks, shale.volume, temperature)
    readings = search.readings()
    rw, water_choices, rock = pick_rw(search, readings, field)
    rmf = pick_rmf(search, rw)
    groups = formation.groups()
    found = [
        evaluate_fluids(formation.logs.take(rows), rock.take(rows), shale.volume[rows], rw[rows], rmf[rows], settings)
        for rows, settings in groups
    ]
    masks = [rows for rows, _ in groups]
    pores, fluids = _joined(masks, [one[0] for one in found]), _joined(masks, [one[1] for one in found])
    permeability = _permeability(formation, pores.effective, field.get("permeability", []))
    choices = picks.choices | {"rw": water_choices}
    return Interpretation(rock, shale, pores, fluids, temperature, rw, rmf, permeability, choices, readings)


def rock_and_shale(formation: Formation, field: dict[str, Any]) -> tuple[RockPicks, Shaliness]:
    """From here on, the formation's density is also doubted where it is too light for that rock."""
    picks, groups, logs = pick_rock(formation, field), formation.groups(), formation.logs
    parts = [evaluate_shale(logs.take(rows), picks.rock.take(rows), settings) for rows, settings in groups]
    shale, depth = _joined([rows for rows, _ in groups], parts), formation.curve("MD")
    light = density_reads_light(depth, logs, picks.rock, np.nan_to_num(shale.volume)) & ~logs.density_doubtful
    for rows, settings in groups:
        light[rows] &= settings.porosity_method == "auto"
    if light.any():
        metres = round(sample_thickness(depth)[light].sum(), 1)
        reason = "the sonic denies its crossover, so the log is bad, or else the rock is a carbonate with gas"
        pick = Pick(metres, "guessed", reason, warning=bool(metres >= 20))
        formation.note("metres where density reads light", pick, "porosity_method", ["PHIT"])
        formation.logs = replace(logs, density_doubtful=logs.density_doubtful | light)
    return picks, shale


def _joined(masks: list[Mask], parts: list[RowsT]) -> RowsT:
    if len(parts) == 1:
        return parts[0]
    order = np.argsort(np.concatenate([np.flatnonzero(rows) for rows in masks]))
    arrays = (np.concatenate([getattr(part, field.name) for part in parts])[order] for field in fields(parts[0]))
    return type(parts[0])(*arrays)


def _rock_kinds(formation: Formation) -> Any:
    return np.where(among_carbonates(formation.curve("MD"), formation.lithology), "carbonate", "clastic")


def plugs_at_logs(formation: Formation, bound_water: Floats) -> pd.DataFrame | None:
    """The well's core plugs on log depths. ROW is that of the nearest log sample, or -1 where there is none.

    Drying a plug empties its clay too, so its porosity is total. CORE_PHIE is that less the log's bound water.
    """
    ingest = formation.context.input("ingest")
    if not ingest.has("core"):
        return None
    core, depth = ingest.table("core").reindex(columns=["MD", "POROSITY", "PERMEABILITY"]), formation.curve("MD")
    shifts = np.empty(depth.size)
    for interval in formation.intervals:
        shifts[interval.rows] = interval.settings.core_shift_m
    shifted = core["MD"].to_numpy() + shifts[nearest_rows(depth, core["MD"].to_numpy())[0]]
    rows, near = nearest_rows(depth, shifted)
    return pd.DataFrame(
        {
            "MD": shifted,
            "ROW": np.where(near, rows, -1),
            "ZONE": zone_names(formation.table)[rows],
            "ROCK": _rock_kinds(formation)[rows],
            "CORE_POROSITY": core["POROSITY"].to_numpy(float),
            "CORE_PHIE": np.maximum(core["POROSITY"].to_numpy(float) - near * np.nan_to_num(bound_water[rows]), 0),
            "CORE_PERMEABILITY": core["PERMEABILITY"].to_numpy(float),
        }
    )


def _permeability(formation: Formation, porosity: Floats, fits: list[dict[str, Any]]) -> Floats:
    """A sandstone's fit is never applied to carbonate, nor the reverse."""
    permeability, kinds = np.full(porosity.size, np.nan), _rock_kinds(formation)
    for interval in formation.intervals:
        rows, settings = interval.rows, interval.settings
        if np.isnan(porosity[rows]).all():
            continue
        if settings.permeability_intercept is not None and settings.permeability_slope is not None:
            fit = PermeabilityFit(settings.permeability_intercept, settings.permeability_slope)
            permeability[rows] = fit.predict(porosity[rows])
            for key in ("permeability_intercept", "permeability_slope"):
                formation.note_setting(key, "", ["PERM"], interval)
            continue
        # The zone's own fit comes after the general one, and so replaces it.
        chosen = {one["rock"]: one for one in fits if one["key"] in ("", field_key(interval.zone))}
        for rock, one in chosen.items():
            if (here := kinds[rows] == rock).any():
                fit = PermeabilityFit(**one["fit"])
                permeability[rows][here] = fit.predict(porosity[rows][here])
                reason = (
                    f"fitted to {fit.plugs} plugs of {one['zone'] or 'all cored zones'} (R2 {fit.r_squared:.2f}); "
                    f"a plug scatters about it by {fit.scatter_decades:.1f} decades"
                )
                origin = "picked" if formation.context.subject in one["wells"] else "borrowed"
                pick = Pick(f"10^({fit.intercept:.2f} + {fit.slope:.1f} PHIE) mD", origin, reason)  # type: ignore[arg-type]
                formation.note(f"permeability of {rock} rock", pick, "permeability_slope", ["PERM"], interval)
    return permeability
