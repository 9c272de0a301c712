"""SW and SXO at each depth. The equations are in ``equations/saturation.py``."""

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.petrophysics.equations.saturation import bound_water_saturation, water_saturation
from petrocore.petrophysics.evaluation.porosity_log import GAS_CROSSOVER, Porosity, crossover, evaluate_porosity
from petrocore.petrophysics.evaluation.porosity_methods import Fluids
from petrocore.petrophysics.formation.rows import Logs, Rock
from petrocore.settings.petrophysics import PetrophysicsSettings

_CORRECTION_PASSES = 2
_WETTEST_GAS = 0.7
"""With a higher Sw, a crossover is not put down to gas."""


def evaluate_saturation(
    logs: Logs, rock: Rock, shale_volume: Floats, rw: Floats, rmf: Floats, settings: PetrophysicsSettings
) -> tuple[Porosity, Fluids]:
    """With the porosity, since hydrocarbons near the borehole change what the porosity tools read."""
    crossed = crossover(logs, rock, shale_volume, settings.fluid_density) > GAS_CROSSOVER

    def fluids_in(porosity: Porosity) -> Fluids:
        sw = _saturation(logs.resistivity, rw, porosity, shale_volume, rock, settings)
        sxo = _saturation(logs.flushed_resistivity, rmf, porosity, shale_volume, rock, settings)
        return Fluids(sw, sxo, _holds_gas(sw, crossed, settings))

    porosity = evaluate_porosity(logs, rock, shale_volume, settings)
    fluids = fluids_in(porosity)
    if settings.corrects_hydrocarbons:
        for _ in range(_CORRECTION_PASSES):
            porosity = evaluate_porosity(logs, rock, shale_volume, settings, fluids)
            fluids = fluids_in(porosity)
    return porosity, fluids


def _saturation(
    resistivity: Floats,
    water_resistivity: Floats,
    porosity: Porosity,
    shale_volume: Floats,
    rock: Rock,
    settings: PetrophysicsSettings,
) -> Floats:
    saturation = water_saturation(
        settings.saturation_method,
        resistivity,
        porosity.for_saturation(settings),
        shale_volume,
        rw=water_resistivity,
        shale_resistivity=rock.shale_resistivity,
        a=rock.a,
        m=rock.m,
        n=rock.n,
    )
    if settings.limits_by_bound_water:
        return np.maximum(saturation, np.nan_to_num(bound_water_saturation(porosity.total, porosity.effective)))
    return saturation


def _holds_gas(sw: Floats, crossed: Mask, settings: PetrophysicsSettings) -> Mask:
    if settings.hydrocarbon == "oil":
        return np.zeros(sw.size, bool)
    if settings.hydrocarbon == "gas":
        return sw <= _WETTEST_GAS
    return crossed & ~(sw > _WETTEST_GAS)
