"""What the wells of a field can lend one another: baselines, shale, temperature, Rw and permeability."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from petrocore.decisions import Decision
from petrocore.petrophysics.equations.permeability import fit_permeability
from petrocore.petrophysics.equations.water import REFERENCE_TEMPERATURE, salinity_ppm
from petrocore.petrophysics.formation.notes import rounded
from petrocore.petrophysics.formation.zones import zone_in_field
from petrocore.petrophysics.parameters import (
    ByDepth,
    FieldParameters,
    FieldPermeability,
    GammaRayLines,
    Plug,
    RockKind,
    ShaleParameter,
    SharedWater,
    WaterReading,
    WellPicks,
    ZoneWater,
)
from petrocore.petrophysics.picking.rw import in_place
from petrocore.petrophysics.picking.water_legs import lowest_cluster, water_legs
from petrocore.settings.layers import Scoped
from petrocore.settings.petrophysics import PetrophysicsSettings

_DEPTH_STEP_M = 200.0
_WATER_REACH_M = 500.0
"""A zone's water legs speak for it this far above and below themselves."""
_FEWEST_PLUGS_FOR_A_ZONE = 30
_MOST_WELLS_NAMED = 4


class _Leg(NamedTuple):
    well: str
    reading: WaterReading


@dataclass(frozen=True)
class FieldPicks:
    """The field's parameters, and what was decided in gathering them."""

    parameters: FieldParameters
    water: pd.DataFrame | None
    """A row for each zone that has a water leg: ZONE, RW, TEMPERATURE, SALINITY and WELLS."""
    decisions: list[Decision]
    summary: str


def gather_field(
    picks: Mapping[str, WellPicks], settings: Scoped[PetrophysicsSettings], blind: Collection[str] = ()
) -> FieldPicks:
    """Gather Rw, baselines, shale points and permeability fits from each well's picks, for wells that lack their own.

    The wells named in `blind` lend nothing.
    """
    wells = {name: well for name, well in picks.items() if name not in blind}
    legs = [_Leg(name, reading) for name, well in wells.items() for reading in water_legs(well.water)]
    gradients = [well.temperature_gradient for well in wells.values() if well.temperature_gradient]
    parameters = FieldParameters(
        gamma_ray=_gamma_ray_lines(wells.values()),
        shale=_shale_by_depth(wells.values()),
        temperature_gradient=_median(gradients) if gradients else None,
        water_by_zone=_water_by_zone(legs),
        water_by_depth=_by_depth((leg.reading.depth, leg.reading.resistivity) for leg in legs),
        permeability=_permeability_fits(wells),
    )
    waters = [zone.whole for zone in parameters.water_by_zone.values()]
    decisions = [
        *map(_water_decision, waters),
        *_rocks_without_permeability(parameters.permeability, wells.values()),
        *_unknown_facies(settings, picks.values()),
    ]
    summary = f"From {len(wells)} wells: Rw in {len(waters)} zones, {len(parameters.permeability)} fits of permeability"
    return FieldPicks(parameters, _water_table(waters) if waters else None, decisions, summary)


def _median(values: list[float]) -> float:
    return rounded(np.median(values))


def _gamma_ray_lines(wells: Iterable[WellPicks]) -> GammaRayLines | None:
    lines = [well.gamma_ray for well in wells if well.gamma_ray]
    if not lines:
        return None
    return GammaRayLines(clean=_median([line.clean for line in lines]), shale=_median([line.shale for line in lines]))


def _shale_by_depth(wells: Iterable[WellPicks]) -> dict[ShaleParameter, ByDepth]:
    points: dict[ShaleParameter, ByDepth] = defaultdict(list)
    for well in wells:
        for parameter, own in well.shale.items():
            points[parameter] += own
    return {parameter: _by_depth(of_all_wells) for parameter, of_all_wells in points.items()}


def _by_depth(points: Iterable[tuple[float, float]]) -> ByDepth:
    steps = defaultdict(list)
    for depth, value in points:
        # Each point counts for the steps above and below it, so that one stray seldom stands alone.
        step_above = depth // _DEPTH_STEP_M
        steps[step_above].append(value)
        steps[step_above + 1].append(value)
    return [(step * _DEPTH_STEP_M, _median(values)) for step, values in sorted(steps.items())]


def _water_by_zone(legs: list[_Leg]) -> dict[str, ZoneWater]:
    zones = defaultdict(list)
    for leg in legs:
        zones[zone_in_field(leg.reading.zone)].append(leg)
    return {zone: _zone_water(zones[zone]) for zone in sorted(zones) if zone}


def _zone_water(legs: list[_Leg]) -> ZoneWater:
    depths = [leg.reading.depth for leg in legs]
    first_step = round((min(depths) - _WATER_REACH_M) / _DEPTH_STEP_M)
    last_step = round((max(depths) + _WATER_REACH_M) / _DEPTH_STEP_M)
    by_depth = []
    for step in range(first_step, last_step + 1):
        depth = step * _DEPTH_STEP_M
        within_reach = [leg for leg in legs if abs(leg.reading.depth - depth) <= _WATER_REACH_M]
        if within_reach:
            by_depth.append((depth, _shared_water(within_reach)))
    return ZoneWater(whole=_shared_water(legs), by_depth=by_depth)


def _shared_water(legs: list[_Leg]) -> SharedWater:
    agreeing = [legs[place] for place in lowest_cluster([leg.reading for leg in legs])]
    readings = [leg.reading for leg in agreeing]
    exponents = [reading.m for reading in readings if reading.m]
    wells = list(dict.fromkeys(leg.well for leg in agreeing))
    return SharedWater(
        zone=readings[0].zone,
        resistivity=_median([reading.resistivity for reading in readings]),
        temperature=_median([reading.temperature for reading in readings]),
        depth=_median([reading.depth for reading in readings]),
        m=_median(exponents) if exponents else None,
        well_count=len(wells),
        wells=", ".join(wells) if len(wells) <= _MOST_WELLS_NAMED else f"{len(wells)} wells",
    )


def _water_table(waters: list[SharedWater]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "ZONE": water.zone,
            "RW": in_place(water),
            "TEMPERATURE": water.temperature,
            "SALINITY": rounded(float(salinity_ppm(water.resistivity, REFERENCE_TEMPERATURE)), 2),
            "WELLS": water.well_count,
        }
        for water in sorted(waters, key=lambda water: water.depth)
    )


def _water_decision(water: SharedWater) -> Decision:
    reason = f"at {water.temperature:g} degC, from the water legs of {water.wells}; lent to wells that have none"
    return Decision(f"Rw of {water.zone}", in_place(water), reason, "picked", "petrophysics.rw")


def _permeability_fits(wells: Mapping[str, WellPicks]) -> list[FieldPermeability]:
    """A fit for each kind of rock, and one for each zone that has plugs enough for its own."""
    groups: dict[tuple[RockKind, str], list[tuple[str, Plug]]] = defaultdict(list)
    for name, well in wells.items():
        for plug in well.plugs:
            for key in {"", zone_in_field(plug.zone)}:
                groups[plug.rock, key].append((name, plug))
    fits = []
    for rock, key in sorted(groups):
        names, plugs = zip(*groups[rock, key], strict=True)
        if key and not _FEWEST_PLUGS_FOR_A_ZONE <= len(plugs) < len(groups[rock, ""]):
            continue
        porosity = np.array([plug.effective_porosity for plug in plugs])
        fit = fit_permeability(porosity, np.array([plug.permeability_md for plug in plugs]))
        if fit:
            zone = plugs[0].zone if key else None
            fits.append(FieldPermeability(rock=rock, key=key, zone=zone, wells=list(dict.fromkeys(names)), fit=fit))
    return fits


def _rocks_without_permeability(fits: list[FieldPermeability], wells: Iterable[WellPicks]) -> Iterator[Decision]:
    cored = {plug.rock for well in wells for plug in well.plugs}
    reason = "its plugs are fewer than ten, or their porosity explains too little of their permeability"
    for rock in sorted(cored - {fit.rock for fit in fits}):
        name = f"No permeability in {rock} rock"
        yield Decision(name, None, reason, "picked", "petrophysics.permeability_slope", warning=True)


def _unknown_facies(settings: Scoped[PetrophysicsSettings], wells: Iterable[WellPicks]) -> Iterator[Decision]:
    """A table for a misspelt facies would do nothing."""
    known = sorted({name for well in wells for name in well.facies})
    for layer in settings.layers:
        if layer.section != PetrophysicsSettings.section:
            continue
        for name in layer.values.get("facies", {}):
            if name.casefold() not in map(str.casefold, known):
                reason = f"{layer.table} sets values for it, but the wells have only {', '.join(known) or 'none'}"
                yield Decision(f"No facies {name!r}", None, reason, "setting", "petrophysics.facies", warning=True)
