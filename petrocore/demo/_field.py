"""The synthetic field in memory."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from petrocore.demo._earth import build_earth
from petrocore.demo._rock import TrueParameters
from petrocore.demo._seismic import SyntheticSeismic, shoot
from petrocore.demo._well_plans import PLANS
from petrocore.demo._wells import SyntheticWell, drill, true_zones


@dataclass(frozen=True)
class SyntheticField:
    seed: int
    parameters: TrueParameters
    wells: dict[str, SyntheticWell]
    zones: pd.DataFrame
    """A row per well and zone, with the true pay at Vsh <= 0.4, PHIE >= 0.06 and Sw <= 0.5."""
    seismic: SyntheticSeismic | None


def synthetic_field(seed: int = 0, *, wells: int = len(PLANS), seismic: bool = True) -> SyntheticField:
    """The field that a seed gives. Fewer wells, or no seismic, change nothing in the rest."""
    if wells < 1 or seed < 0:
        raise ValueError("a synthetic field needs at least one well, and a seed that is not negative")
    earth = build_earth(np.random.default_rng([seed, 0]))
    drilled = [drill(earth, number, np.random.default_rng([seed, 1, number])) for number in range(wells)]
    return SyntheticField(
        seed=seed,
        parameters=earth.parameters,
        wells={well.name: well for well in drilled},
        zones=pd.concat([true_zones(well) for well in drilled], ignore_index=True),
        seismic=shoot(earth, np.random.default_rng([seed, 2])) if seismic else None,
    )
