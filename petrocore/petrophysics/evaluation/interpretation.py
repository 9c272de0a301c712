"""The order of one well's evaluation: the rock, its shale, its water, then porosity, saturation and permeability."""

from dataclasses import dataclass, replace

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.common.runs import sample_thickness
from petrocore.petrophysics.evaluation.core import evaluate_permeability
from petrocore.petrophysics.evaluation.porosity_log import Porosity, density_reads_light, evaluate_porosity
from petrocore.petrophysics.evaluation.porosity_methods import Fluids
from petrocore.petrophysics.evaluation.saturation_log import evaluate_saturation
from petrocore.petrophysics.evaluation.shale_log import Shaliness, evaluate_shale
from petrocore.petrophysics.formation.formation import Formation
from petrocore.petrophysics.formation.notes import Pick
from petrocore.petrophysics.formation.rows import Rock
from petrocore.petrophysics.parameters import FieldParameters, WaterReading
from petrocore.petrophysics.picking.rmf import pick_rmf
from petrocore.petrophysics.picking.rock import RockPicks, pick_rock
from petrocore.petrophysics.picking.rw import pick_rw
from petrocore.petrophysics.picking.temperature import pick_temperature
from petrocore.petrophysics.picking.water_search import WaterSearch

_NOTABLE_LIGHT_DENSITY_M = 20


@dataclass(frozen=True)
class Interpretation:
    rock: Rock
    shale: Shaliness
    porosity: Porosity
    fluids: Fluids
    temperature: Floats
    rw: Floats
    rmf: Floats
    permeability: Floats
    picks: dict[str, list[Pick]]
    """By parameter, then interval."""
    water_readings: list[WaterReading | None]
    """By interval."""


def interpret(formation: Formation, field: FieldParameters) -> Interpretation:
    rock_picks, shale = rock_and_shale(formation, field)
    temperature, _ = pick_temperature(formation, field.temperature_gradient)
    search = water_search(formation, rock_picks, shale, temperature)
    readings = search.readings()
    water = pick_rw(search, readings, field)
    rmf = pick_rmf(search, water.rw)
    rock = replace(rock_picks.rock, m=water.m)

    masks, porosities, fluids = [], [], []
    for rows, settings in formation.groups():
        porosity_there, fluids_there = evaluate_saturation(
            formation.logs.take(rows), rock.take(rows), shale.volume[rows], water.rw[rows], rmf[rows], settings
        )
        masks.append(rows)
        porosities.append(porosity_there)
        fluids.append(fluids_there)
    porosity = Porosity.joined(masks, porosities)
    return Interpretation(
        rock=rock,
        shale=shale,
        porosity=porosity,
        fluids=Fluids.joined(masks, fluids),
        temperature=temperature,
        rw=water.rw,
        rmf=rmf,
        permeability=evaluate_permeability(formation, porosity.effective, field.permeability),
        picks=rock_picks.by_interval | {"rw": water.by_interval},
        water_readings=readings,
    )


def rock_and_shale(formation: Formation, field: FieldParameters) -> tuple[RockPicks, Shaliness]:
    """From here on, the formation's density is also doubted where it is too light for that rock."""
    picks = pick_rock(formation, field)
    groups = formation.groups()
    parts = [evaluate_shale(formation.logs.take(rows), picks.rock.take(rows), settings) for rows, settings in groups]
    shale = Shaliness.joined([rows for rows, _ in groups], parts)
    _doubt_light_density(formation, picks.rock, shale)
    return picks, shale


def _doubt_light_density(formation: Formation, rock: Rock, shale: Shaliness) -> None:
    logs = formation.logs
    depth = formation.curve("MD")
    light = density_reads_light(depth, logs, rock, np.nan_to_num(shale.volume)) & ~logs.density_doubtful
    for interval in formation.intervals:
        light[interval.rows] &= interval.settings.porosity_method == "auto"
    if light.any():
        metres = round(sample_thickness(depth)[light].sum(), 1)
        reason = "the sonic denies its crossover, so the log is bad, or else the rock is a carbonate with gas"
        pick = Pick(metres, "guessed", reason, warning=bool(metres >= _NOTABLE_LIGHT_DENSITY_M))
        formation.note("metres where density reads light", pick, "porosity_method", ["PHIT"])
        formation.logs = replace(logs, density_doubtful=logs.density_doubtful | light)


def water_search(formation: Formation, picks: RockPicks, shale: Shaliness, temperature: Floats) -> WaterSearch:
    wet_porosity = np.full(formation.size, np.nan)
    for rows, settings in formation.groups():
        porosity = evaluate_porosity(formation.logs.take(rows), picks.rock.take(rows), shale.volume[rows], settings)
        wet_porosity[rows] = np.where(porosity.doubtful, np.nan, porosity.for_saturation(settings))
    return WaterSearch(formation, picks, shale.volume, wet_porosity, temperature)
