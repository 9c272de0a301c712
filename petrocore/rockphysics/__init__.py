"""Rock physics on scalars, arrays and pandas Series.

Velocities are in m/s, moduli in GPa, densities in g/cm3, pressures in MPa and temperatures in degC. A missing input
gives a missing result. An impossible one does too, with an `ImpossibleInputWarning` that says why.
"""

from petrocore.rockphysics._batzle_wang import (
    brine,
    dead_oil,
    gas,
    live_oil,
    oil_density_from_api,
    saturated_gas_oil_ratio,
)
from petrocore.rockphysics._elastic import LEAST_VP_VS as LEAST_VP_VS
from petrocore.rockphysics._elastic import SLOWNESS_BY_VELOCITY as SLOWNESS_BY_VELOCITY
from petrocore.rockphysics._elastic import Elastic, slowness_from_velocity, velocity_from_slowness
from petrocore.rockphysics._gassmann import gassmann, gassmann_dry, substitute_fluid
from petrocore.rockphysics._inclusions import Frame, berryman_factors, differential_medium, kuster_toksoz
from petrocore.rockphysics._materials import (
    ANHYDRITE,
    CALCITE,
    CLAY,
    DOLOMITE,
    EMPTY,
    FELDSPAR,
    HALITE,
    QUARTZ,
    WATER,
    Fluid,
    Mineral,
    mix_fluids,
    mix_minerals,
)
from petrocore.rockphysics._materials import bulk_density as bulk_density
from petrocore.rockphysics._mixing import Bounds, backus, hashin_shtrikman, hill, reuss, voigt, wood
from petrocore.rockphysics._moduli import Moduli, moduli
from petrocore.rockphysics._screening import ImpossibleInputWarning, impossible_as_missing
from petrocore.rockphysics._shear import greenberg_castagna_vs, han_vs, in_situ_vs, mudrock_vs, pickett_vs
from petrocore.rockphysics._sonic import (
    faust_velocity,
    gardner_density,
    gardner_velocity,
    raymer_velocity,
    smith_velocity,
    wyllie_velocity,
)
from petrocore.rockphysics._templates import TemplateConditions as TemplateConditions
from petrocore.rockphysics._templates import hertz_mindlin, soft_sand, stiff_sand, template
from petrocore.rockphysics._xu_white import XuWhite, clay_share

__all__ = [
    "ANHYDRITE",
    "CALCITE",
    "CLAY",
    "DOLOMITE",
    "EMPTY",
    "FELDSPAR",
    "HALITE",
    "QUARTZ",
    "WATER",
    "Bounds",
    "Elastic",
    "Fluid",
    "Frame",
    "ImpossibleInputWarning",
    "Mineral",
    "Moduli",
    "XuWhite",
    "backus",
    "berryman_factors",
    "brine",
    "clay_share",
    "dead_oil",
    "differential_medium",
    "faust_velocity",
    "gardner_density",
    "gardner_velocity",
    "gas",
    "gassmann",
    "gassmann_dry",
    "greenberg_castagna_vs",
    "han_vs",
    "hashin_shtrikman",
    "hertz_mindlin",
    "hill",
    "impossible_as_missing",
    "in_situ_vs",
    "kuster_toksoz",
    "live_oil",
    "mix_fluids",
    "mix_minerals",
    "moduli",
    "mudrock_vs",
    "oil_density_from_api",
    "pickett_vs",
    "raymer_velocity",
    "reuss",
    "saturated_gas_oil_ratio",
    "slowness_from_velocity",
    "smith_velocity",
    "soft_sand",
    "stiff_sand",
    "substitute_fluid",
    "template",
    "velocity_from_slowness",
    "voigt",
    "wood",
    "wyllie_velocity",
]
