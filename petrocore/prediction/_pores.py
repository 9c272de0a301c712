"""What is in the pores at each depth, and how the logs would read with something else there."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from petrocore import rockphysics as rp
from petrocore.common.arrays import Floats, Mask
from petrocore.common.runs import running_mean
from petrocore.petrophysics import salinity_ppm
from petrocore.settings.elastic import ElasticSettings

MINERALS = {
    "limestone": rp.CALCITE,
    "marl": rp.CALCITE,
    "dolomite": rp.DOLOMITE,
    "anhydrite": rp.ANHYDRITE,
    "halite": rp.HALITE,
}
"""The clean mineral of each lithology that is not made of quartz."""

USUAL_SALINITY_PPM = 50_000.0
_SURFACE_DEGC, _GRADIENT_DEGC_M = 15.0, 0.03
_MOST_SHALE, _LEAST_POROSITY = 0.5, 0.03
_WETTEST_HYDROCARBON = 0.5
"""The usual cut-off of pay. Wet rock reads 0.7 when Rw is off by a factor of two, and a little gas changes much."""
_GAS_CROSSOVER = 0.15
"""Density minus neutron porosity, in limestone units. Clean sand shows 0.07 with water, and 0.1 with oil."""


def column_of(logs: pd.DataFrame, name: str) -> Floats:
    return logs[name].to_numpy(float, na_value=np.nan) if name in logs else np.full(len(logs), np.nan)


def text_of(logs: pd.DataFrame, name: str) -> NDArray[Any]:
    if name not in logs:
        return np.full(len(logs), None)
    codes, names = pd.factorize(logs[name])
    return np.array([*names, None], dtype=object)[codes]


@dataclass(frozen=True)
class PoreFluids:
    brine: rp.Fluid
    oil: rp.Fluid
    gas: rp.Fluid
    salinity: float
    reservoir: Mask
    known: Mask
    holds_gas: Mask
    water_saturation: Floats
    """1 outside reservoir rock, and wherever it is unknown or too high to believe in."""

    @property
    def names(self) -> NDArray[Any]:
        """Brine, oil or gas; None where there is no saturation to tell by."""
        codes = np.where(self.water_saturation == 1, 0, 1 + self.holds_gas)
        return np.array(["brine", "oil", "gas", None], dtype=object)[np.where(self.known, codes, -1)]

    @cached_property
    def in_situ(self) -> rp.Fluid:
        hydrocarbon = rp.Fluid(*np.where(self.holds_gas, np.array(self.gas), np.array(self.oil)))
        return rp.mix_fluids([self.water_saturation, 1 - self.water_saturation], [self.brine, hydrocarbon])


def pore_fluids(logs: pd.DataFrame, settings: ElasticSettings) -> PoreFluids:
    """Batzle and Wang's fluids down a well, and which of them the logs show."""
    depth = column_of(logs, "MD")
    pressure = np.clip(column_of(logs, "TVD") * settings.pressure_gradient_mpa_km / 1000, 1, 100)
    temperature = column_of(logs, "TEMPERATURE")
    usual = _SURFACE_DEGC + _GRADIENT_DEGC_M * column_of(logs, "DEPTH")
    temperature = np.clip(np.where(np.isnan(temperature), usual, temperature), 5, 200)
    salinity = settings.salinity_ppm
    if salinity is None:
        from_rw = salinity_ppm(column_of(logs, "RW"), temperature)
        salinity = USUAL_SALINITY_PPM if np.isnan(from_rw).all() else min(float(np.nanmedian(from_rw)), 300_000.0)

    oil = {"density": rp.oil_density_from_api(settings.oil_api), "gas_gravity": settings.gas_gravity}
    dissolved = np.minimum(settings.gas_oil_ratio, rp.saturated_gas_oil_ratio(temperature, pressure, **oil))
    tight = np.isin(text_of(logs, "LITHOLOGY"), ["shale", "coal", "anhydrite", "halite"])
    reservoir = (column_of(logs, "VSH") < _MOST_SHALE) & (column_of(logs, "PHIT") > _LEAST_POROSITY) & ~tight
    saturation = column_of(logs, "SW")
    crossover = running_mean(depth, (2.71 - column_of(logs, "RHOB")) / 1.71 - column_of(logs, "NPHI"), 2.0)
    return PoreFluids(
        rp.brine(temperature, pressure, salinity=salinity),
        rp.live_oil(temperature, pressure, gas_oil_ratio=dissolved, **oil)
        if settings.gas_oil_ratio
        else rp.dead_oil(temperature, pressure, density=oil["density"]),
        rp.gas(temperature, pressure, gravity=settings.gas_gravity),
        salinity,
        reservoir,
        np.isfinite(saturation),
        ((crossover > _GAS_CROSSOVER) & (settings.hydrocarbon == "auto")) | (settings.hydrocarbon == "gas"),
        np.where(reservoir & (saturation < _WETTEST_HYDROCARBON), saturation, 1.0),
    )


def fluid_cases(
    logs: pd.DataFrame, rock: rp.Elastic, fluids: PoreFluids, water_saturation: float
) -> dict[str, rp.Elastic]:
    """The logs with brine, oil and gas in the reservoir rock, by Gassmann. Other rock is left as it is, and
    reservoir rock that Gassmann cannot explain is NaN."""
    lithology, porosity = text_of(logs, "LITHOLOGY"), column_of(logs, "PHIT")
    clean_bulk = np.full(len(logs), rp.QUARTZ.bulk)
    for name, mineral in MINERALS.items():
        clean_bulk[lithology == name] = mineral.bulk
    clay = rp.clay_share(porosity, column_of(logs, "VSH"))
    mineral_bulk, before = rp.hill([1 - clay, clay], [clean_bulk, rp.CLAY.bulk]), fluids.in_situ
    unchanged = np.isfinite(porosity) & ~fluids.reservoir
    cases = {}
    for name, fluid in (("brine", fluids.brine), ("oil", fluids.oil), ("gas", fluids.gas)):
        after = rp.mix_fluids([water_saturation, 1 - water_saturation], [fluids.brine, fluid])
        new = rp.substitute_fluid(rock, porosity, mineral_bulk=mineral_bulk, before=before, after=after)
        pairs = ((rock.vp, new.vp), (rock.vs, new.vs), (rock.density, new.density))
        cases[name] = rp.Elastic(*(np.where(unchanged, old, changed) for old, changed in pairs))
    return cases
