"""What the wells of a field can lend one another: baselines, shale, temperature, Rw and permeability."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import asdict, replace
from typing import Any

import numpy as np
import pandas as pd

from petrocore.decisions import Decision
from petrocore.engine.context import Context
from petrocore.engine.stage import Output, Stage
from petrocore.petrophysics import (
    REFERENCE_TEMPERATURE,
    WaterReading,
    arps,
    fit_permeability,
    lowest_cluster,
    salinity_ppm,
    water_legs,
)
from petrocore.settings.petrophysics import PetrophysicsSettings
from petrocore.store.schema import Column, Table
from tasks.petrophysics._formation import field_key, rounded
from tasks.petrophysics._picks import WELL_TABLE, read_picks

_DEPTH_STEP_M = 200.0
_REACH_M = 500.0
_FEWEST_PLUGS_FOR_A_ZONE = 30

_Summaries = dict[str, dict[str, Any]]


def _compute(context: Context) -> Output:
    every = {name: read_picks(artifact) for name, artifact in context.each("picks").items()}
    wells = {name: summary for name, summary in every.items() if not context.well(name).blind}
    legs = [
        (name, leg)
        for name, well in wells.items()
        for leg in water_legs([WaterReading(**one) for one in well["water"]])
    ]
    baselines = [well for well in wells.values() if well["GR_SHALE"]]
    gradients = [well["TEMPERATURE_GRADIENT"] for well in wells.values() if well["TEMPERATURE_GRADIENT"]]
    shale: dict[str, list[tuple[float, float]]] = defaultdict(list)
    for well in wells.values():
        for key, points in well["shale"].items():
            shale[key] += points

    water, fits = _water_by_zone(legs), _permeability(wells)
    clean, shaly = (_median([one[end] for one in baselines]) if baselines else None for end in ("GR_CLEAN", "GR_SHALE"))
    gradient = _median(gradients) if gradients else None
    parameters = {
        "gamma_ray": {"clean": clean, "shale": shaly} if baselines else None,
        "shale": {key: _by_depth(points) for key, points in shale.items()},
        "temperature_gradient": gradient,
        "water_by_zone": water,
        "water_by_depth": _by_depth((leg.depth, leg.resistivity) for _, leg in legs),
        "permeability": fits,
    }
    tables = {"field": pd.DataFrame([{"GR_CLEAN": clean, "GR_SHALE": shaly, "TEMPERATURE_GRADIENT": gradient}])}
    if water:
        tables["water"] = _water_table(water)
    decisions = [*_water_decisions(water), *_permeability_decisions(fits, wells), *_unknown_facies(context, every)]
    summary = f"From {len(wells)} wells: Rw in {len(water)} zones, {len(fits)} fits of permeability"
    return Output(tables, {"parameters": parameters}, decisions, summary)


def _median(values: list[float]) -> float:
    return rounded(np.median(values))


def _by_depth(points: Iterable[tuple[float, float]]) -> list[tuple[float, float]]:
    steps = defaultdict(list)
    for depth, value in points:
        # Each point counts for the steps above and below it, so that one stray seldom stands alone.
        for step in (depth // _DEPTH_STEP_M, depth // _DEPTH_STEP_M + 1):
            steps[step].append(value)
    return [(step * _DEPTH_STEP_M, _median(values)) for step, values in sorted(steps.items())]


def _water_by_zone(legs: list[tuple[str, WaterReading]]) -> dict[str, dict[str, Any]]:
    """Each zone's water as a whole, and around each depth: a zone may be fresh on one flank and brine on another."""
    zones = defaultdict(list)
    for well, leg in legs:
        if key := field_key(leg.zone):
            zones[key].append((well, leg))
    water = {}
    for key, found in sorted(zones.items()):
        depths = np.array([leg.depth for _, leg in found])
        first, last = (round(depth / _DEPTH_STEP_M) for depth in (depths.min() - _REACH_M, depths.max() + _REACH_M))
        around = (
            (step * _DEPTH_STEP_M, np.flatnonzero(np.abs(depths - step * _DEPTH_STEP_M) <= _REACH_M))
            for step in range(first, last + 1)
        )
        by_depth = [_shared([found[place] for place in near]) | {"at": at} for at, near in around if near.size]
        water[key] = _shared(found) | {"by_depth": by_depth}
    return water


def _shared(found: list[tuple[str, WaterReading]]) -> dict[str, Any]:
    chosen = [found[place] for place in lowest_cluster([leg for _, leg in found])]
    exponents, wells = [leg.m for _, leg in chosen if leg.m], list(dict.fromkeys(well for well, _ in chosen))
    return {
        "zone": chosen[0][1].zone,
        "resistivity": _median([leg.resistivity for _, leg in chosen]),
        "temperature": _median([leg.temperature for _, leg in chosen]),
        "depth": _median([leg.depth for _, leg in chosen]),
        "m": _median(exponents) if exponents else None,
        "well_count": len(wells),
        "wells": ", ".join(wells) if len(wells) <= 4 else f"{len(wells)} wells",
    }


def _in_place(zone: dict[str, Any]) -> float:
    return rounded(float(arps(zone["resistivity"], REFERENCE_TEMPERATURE, zone["temperature"])))


def _water_table(water: dict[str, dict[str, Any]]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "ZONE": zone["zone"],
            "RW": _in_place(zone),
            "TEMPERATURE": zone["temperature"],
            "SALINITY": rounded(float(salinity_ppm(zone["resistivity"], REFERENCE_TEMPERATURE)), 2),
            "WELLS": zone["well_count"],
        }
        for zone in sorted(water.values(), key=lambda zone: zone["depth"])
    )


def _water_decisions(water: dict[str, dict[str, Any]]) -> Iterable[Decision]:
    for zone in water.values():
        reason = (
            f"at {zone['temperature']:g} degC, from the water legs of {zone['wells']}; lent to wells that have none"
        )
        yield Decision(f"Rw of {zone['zone']}", _in_place(zone), reason, "picked", "petrophysics.rw")


def _permeability(wells: _Summaries) -> list[dict[str, Any]]:
    """A fit for each kind of rock, and one for each zone that has plugs enough for its own."""
    groups = defaultdict(list)
    for name, well in wells.items():
        for zone, rock, porosity, permeability in well["plugs"]:
            for key in {"", field_key(zone)}:
                groups[rock, key].append((name, zone, porosity, permeability))
    fits = []
    for (rock, key), plugs in sorted(groups.items()):
        names, zones, porosity, permeability = zip(*plugs, strict=True)
        enough = not key or _FEWEST_PLUGS_FOR_A_ZONE <= len(plugs) < len(groups[rock, ""])
        if enough and (fit := fit_permeability(np.array(porosity), np.array(permeability))):
            about = {"rock": rock, "key": key, "zone": zones[0] if key else None, "wells": list(dict.fromkeys(names))}
            fits.append(about | {"fit": asdict(fit)})
    return fits


def _permeability_decisions(fits: list[dict[str, Any]], wells: _Summaries) -> Iterable[Decision]:
    cored = {plug[1] for well in wells.values() for plug in well["plugs"]}
    for rock in sorted(cored - {one["rock"] for one in fits}):
        reason = "its plugs are fewer than ten, or their porosity explains too little of their permeability"
        yield Decision(
            f"No permeability in {rock} rock", None, reason, "picked", "petrophysics.permeability_slope", warning=True
        )


def _unknown_facies(context: Context, wells: _Summaries) -> Iterable[Decision]:
    known = sorted({name for well in wells.values() for name in well["facies"]})
    for layer in context.layers:
        if layer.section == PetrophysicsSettings.section:
            for name in layer.values.get("facies", {}):
                if name.casefold() not in map(str.casefold, known):
                    reason = f"{layer.table} sets values for it, but the wells have only {', '.join(known) or 'none'}"
                    yield Decision(f"No facies {name!r}", None, reason, "setting", "petrophysics.facies", warning=True)


STAGE = Stage(
    name="field_parameters",
    scope="field",
    description="Gather Rw, baselines, shale points and permeability fits, for wells that lack their own.",
    compute=_compute,
    needs=("picks",),
    settings=("petrophysics.facies",),
    facts=("well.blind",),
    tables=(
        replace(WELL_TABLE, name="field"),
        Table(
            "water",
            (
                Column("ZONE", "", "the zone", "text"),
                Column("RW", "ohm.m", "the field's formation water resistivity", physical=(0.001, 1000)),
                Column("TEMPERATURE", "degC", "of the water legs that gave it", physical=(-10, 350)),
                Column("SALINITY", "ppm", "equivalent NaCl", physical=(0, 350_000)),
                Column("WELLS", "", "how many wells gave it", "int", physical=(1, None)),
            ),
            required=False,
        ),
    ),
)
