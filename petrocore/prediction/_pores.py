"""What is in the pores at each depth, and how the logs would read with something else there."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from petrocore import rockphysics as rp
from petrocore.common.arrays import Curve, Floats, Mask
from petrocore.common.runs import running_mean
from petrocore.petrophysics import salinity_ppm
from petrocore.prediction._curves import column_of, text_of
from petrocore.settings.elastic import ElasticSettings

MINERALS = {
    "limestone": rp.CALCITE,
    "marl": rp.CALCITE,
    "dolomite": rp.DOLOMITE,
    "anhydrite": rp.ANHYDRITE,
    "halite": rp.HALITE,
}
"""The clean mineral of each lithology that is not made of quartz."""

# For a well without a temperature log or an Rw.
_SURFACE_DEGC = 15.0
_GRADIENT_DEGC_M = 0.03
_USUAL_SALINITY_PPM = 50_000.0
# The conditions are held within those to which Batzle and Wang fitted their fluids.
_PRESSURE_LIMITS_MPA = (1, 100)
_TEMPERATURE_LIMITS_DEGC = (5, 200)
_HIGHEST_SALINITY_PPM = 300_000.0
# Reservoir rock, in which Gassmann's connected pores can be assumed.
_MOST_SHALE_VOLUME = 0.5
_LEAST_POROSITY = 0.03
_TIGHT_LITHOLOGIES = ["shale", "coal", "anhydrite", "halite", "igneous"]

_WETTEST_HYDROCARBON = 0.5
"""The usual cut-off of pay. Wet rock reads 0.7 when Rw is off by a factor of two, and a little gas changes much."""
_GAS_CROSSOVER = 0.15
"""Density minus neutron porosity, in limestone units. Clean sand shows 0.07 with water, and 0.1 with oil."""
_CROSSOVER_WINDOW_M = 2.0
"""Evens out the two tools' different resolutions at the edges of beds."""


@dataclass(frozen=True)
class PoreFluids:
    """The three fluids at each depth's pressure and temperature, and which of them the pores hold."""

    brine: rp.Fluid
    oil: rp.Fluid
    gas: rp.Fluid
    salinity: float
    """In ppm."""
    reservoir: Mask
    known: Mask
    """Where the well has a water saturation."""
    holds_gas: Mask
    """Where any hydrocarbon is gas, and not oil."""
    water_saturation: Floats
    """1 outside reservoir rock, and wherever it is unknown or too high to believe in."""

    @property
    def names(self) -> NDArray[Any]:
        """Brine, oil or gas; None where there is no saturation to tell by."""
        names = np.full(len(self.known), "oil", dtype=object)
        names[self.holds_gas] = "gas"
        names[self.water_saturation == 1] = "brine"
        names[~self.known] = None
        return names

    @cached_property
    def in_situ(self) -> rp.Fluid:
        hydrocarbon = rp.Fluid(
            bulk=np.where(self.holds_gas, self.gas.bulk, self.oil.bulk),
            density=np.where(self.holds_gas, self.gas.density, self.oil.density),
        )
        return self.with_brine(hydrocarbon, self.water_saturation)

    def with_brine(self, fluid: rp.Fluid, water_saturation: Curve) -> rp.Fluid:
        return rp.mix_fluids([water_saturation, 1 - water_saturation], [self.brine, fluid])


def pore_fluids(logs: pd.DataFrame, settings: ElasticSettings) -> PoreFluids:
    """Batzle and Wang's fluids down a well, and which of them the logs show."""
    pressure = np.clip(column_of(logs, "TVD") * settings.pressure_gradient_mpa_km / 1000, *_PRESSURE_LIMITS_MPA)
    temperature = _temperature(logs)
    salinity = _salinity_from_rw(logs, temperature) if settings.salinity_ppm is None else settings.salinity_ppm
    reservoir = _reservoir_rock(logs)
    saturation = column_of(logs, "SW")
    holds_hydrocarbon = reservoir & (saturation < _WETTEST_HYDROCARBON)
    return PoreFluids(
        brine=rp.brine(temperature, pressure, salinity=salinity),
        oil=_oil(temperature, pressure, settings),
        gas=rp.gas(temperature, pressure, gravity=settings.gas_gravity),
        salinity=salinity,
        reservoir=reservoir,
        known=np.isfinite(saturation),
        holds_gas=_holds_gas(logs, settings),
        water_saturation=np.where(holds_hydrocarbon, saturation, 1.0),
    )


def _temperature(logs: pd.DataFrame) -> Floats:
    logged = column_of(logs, "TEMPERATURE")
    usual = _SURFACE_DEGC + _GRADIENT_DEGC_M * column_of(logs, "DEPTH")
    return np.asarray(np.clip(np.where(np.isnan(logged), usual, logged), *_TEMPERATURE_LIMITS_DEGC))


def _salinity_from_rw(logs: pd.DataFrame, temperature: Floats) -> float:
    salinity = salinity_ppm(column_of(logs, "RW"), temperature)
    if np.isnan(salinity).all():
        return _USUAL_SALINITY_PPM
    return min(float(np.nanmedian(salinity)), _HIGHEST_SALINITY_PPM)


def _oil(temperature: Floats, pressure: Floats, settings: ElasticSettings) -> rp.Fluid:
    density = rp.oil_density_from_api(settings.oil_api)
    if not settings.gas_oil_ratio:
        return rp.dead_oil(temperature, pressure, density=density)
    gravity = settings.gas_gravity
    saturated = rp.saturated_gas_oil_ratio(temperature, pressure, density=density, gas_gravity=gravity)
    dissolved = np.minimum(settings.gas_oil_ratio, saturated)
    return rp.live_oil(temperature, pressure, gas_oil_ratio=dissolved, density=density, gas_gravity=gravity)


def _reservoir_rock(logs: pd.DataFrame) -> Mask:
    clean = column_of(logs, "VSH") < _MOST_SHALE_VOLUME
    porous = column_of(logs, "PHIT") > _LEAST_POROSITY
    tight = np.isin(text_of(logs, "LITHOLOGY"), _TIGHT_LITHOLOGIES)
    return clean & porous & ~tight


def _holds_gas(logs: pd.DataFrame, settings: ElasticSettings) -> Mask:
    if settings.hydrocarbon != "auto":
        return np.full(len(logs), settings.hydrocarbon == "gas")
    density_porosity = (rp.CALCITE.density - column_of(logs, "RHOB")) / (rp.CALCITE.density - rp.WATER.density)
    crossover = density_porosity - column_of(logs, "NPHI")
    return running_mean(column_of(logs, "MD"), crossover, _CROSSOVER_WINDOW_M) > _GAS_CROSSOVER


def fluid_cases(
    logs: pd.DataFrame, rock: rp.Elastic, fluids: PoreFluids, water_saturation: float
) -> dict[str, rp.Elastic]:
    """The logs with brine, oil and gas in the reservoir rock, by Gassmann. Other rock is left as it is, and
    reservoir rock that Gassmann cannot explain is NaN."""
    porosity = column_of(logs, "PHIT")
    mineral_bulk = _mineral_bulk(logs)
    unchanged = np.isfinite(porosity) & ~fluids.reservoir
    cases = {}
    for name, fluid in (("brine", fluids.brine), ("oil", fluids.oil), ("gas", fluids.gas)):
        after = fluids.with_brine(fluid, water_saturation)
        substituted = rp.substitute_fluid(rock, porosity, mineral_bulk=mineral_bulk, before=fluids.in_situ, after=after)
        cases[name] = rp.Elastic(
            vp=np.where(unchanged, rock.vp, substituted.vp),
            vs=np.where(unchanged, rock.vs, substituted.vs),
            density=np.where(unchanged, rock.density, substituted.density),
        )
    return cases


def _mineral_bulk(logs: pd.DataFrame) -> Curve:
    """Hill's average of clay and the lithology's clean mineral, in GPa."""
    lithology = text_of(logs, "LITHOLOGY")
    clean_bulk = np.full(len(logs), rp.QUARTZ.bulk)
    for name, mineral in MINERALS.items():
        clean_bulk[lithology == name] = mineral.bulk
    clay = rp.clay_share(column_of(logs, "PHIT"), column_of(logs, "VSH"))
    return rp.hill([1 - clay, clay], [clean_bulk, rp.CLAY.bulk])
