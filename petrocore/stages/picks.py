"""Reduce one well to the few picks that the field's parameters are drawn from."""

from dataclasses import asdict
from typing import Any

import numpy as np

from petrocore.engine.context import Context
from petrocore.engine.stage import Output, Stage
from petrocore.stages._formation import load_formation, rounded
from petrocore.stages._interpretation import plugs_at_logs, shaliness
from petrocore.stages._rock_picks import pick_rock
from petrocore.stages._temperature import pick_temperature
from petrocore.stages._water_picks import WaterSearch


def _compute(context: Context) -> Output:
    formation = load_formation(context)
    picks = pick_rock(formation, {})
    temperature, gradient = pick_temperature(formation, None)
    search = WaterSearch.of(formation, picks, shaliness(formation, picks.rock).volume, temperature)
    readings = [reading for reading in search.readings() if reading]
    whole = picks.baselines
    lends_baselines = whole and whole.has_contrast and formation.gamma_in_api
    summary: dict[str, Any] = {
        "gamma_ray": {"clean": rounded(whole.clean), "shale": rounded(whole.shale)}
        if whole and lends_baselines
        else None,
        "shale": picks.shale,
        "temperature_gradient": gradient,
        "water": [asdict(reading) for reading in readings],
        "facies": sorted({*formation.facies, *formation.lithology} - {""}),
        "plugs": [],
    }
    if (plugs := plugs_at_logs(formation, search.shale_volume * picks.rock.shale_porosity)) is not None:
        paired = plugs[np.isfinite(plugs["CORE_POROSITY"]) & (plugs["CORE_PERMEABILITY"] > 0)]
        summary["plugs"] = paired[["ZONE", "ROCK", "CORE_PHIE", "CORE_PERMEABILITY"]].to_numpy().tolist()
    line = f"{len(readings)} readings of Rw, {len(summary['plugs'])} plugs with porosity and permeability"
    return Output({}, {"summary": summary}, summary=line)


STAGE = Stage(
    name="picks",
    scope="well",
    description="Read what this well alone says of baselines, shale, temperature, formation water and core.",
    compute=_compute,
    needs=("ingest", "qc"),
    uses=("facies",),
    settings=("petrophysics",),
    tables=(),
)
