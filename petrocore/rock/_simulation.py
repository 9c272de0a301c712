"""Draw rocks from a family, and work out what the logs would read in each."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.rock._priors import LOCAL_DEVIATIONS, Family, Mineral, Spread

LOGS = ("gamma_ray", "density", "neutron", "u", "slowness", "resistivity")
"""The gamma ray, the slowness and the resistivity are taken in natural logarithms."""

_TOOL_NOISE = {"gamma_ray": 0.1, "density": 0.02, "neutron": 0.018, "u": 0.8, "slowness": 0.035, "resistivity": 0.6}
"""One standard deviation. It includes depth mismatch, and the tools' different resolutions."""

_SHALE_GAMMA_RAY = Spread(110, 0.15)
_HOT_FACTOR = Spread(2.3, 0.25)
_WATER_RESISTIVITY = Spread(0.06, 0.5)
_SHALE_RESISTIVITY = Spread(2.5, 0.8)
"""These four are a median, and the deviation of its logarithm."""
_CLAY_IN_SHALE = Spread(0.6, 0.08)
"""Of its solids. The rest is silt. Shaw and Weaver (1965)."""
_SHALE_POROSITY = (0.01, 0.07, 0.5)
"""The least, the likeliest and the most: from deeply buried shale to young mud."""
_HIGHEST_RESISTIVITY = 2000.0
"""About where induction tools saturate."""
_FILTRATE_DENSITY = 0.95
"""Between 0.8 for oil and 1.1 for brine."""
_FILTRATE_U = 0.6
_FILTRATE_SLOWNESS = 189.0


@dataclass(frozen=True)
class Fluid:
    """What the effective pores hold beside water."""

    share: float
    """Of reservoir rock."""
    density: float = 1.0
    hydrogen_index: float = 1.0
    flushed: tuple[float, float] = (0.0, 0.0)
    """The range of its saturation in the flushed zone."""
    water_saturation: tuple[float, float] = (1.0, 1.0)


WATER = Fluid(0.75)
OIL = Fluid(0.2, density=0.7, hydrogen_index=0.92, flushed=(0.1, 0.7), water_saturation=(0.04, 0.7))
GAS = Fluid(0.05, density=0.2, hydrogen_index=0.3, flushed=(0.1, 0.6), water_saturation=(0.04, 0.7))


@dataclass(frozen=True)
class Draws:
    """A row for each drawn rock."""

    local: Floats
    """A column for each of LOCAL_DEVIATIONS, in standard deviations."""
    logs: Floats
    properties: Floats
    """A column for each of ``property_names``."""


def property_names(minerals: Mapping[str, Mineral]) -> list[str]:
    return ["PHIT", "PHIE", "VSH", "GRAIN_DENSITY", *(f"V_{name.upper()}" for name in minerals)]


def draw_rocks(
    family: Family, minerals: Mapping[str, Mineral], fluid: Fluid, hot: bool, count: int, random: np.random.Generator
) -> Draws:
    def normal(spread: Spread) -> Floats:
        return random.normal(spread.mean, spread.deviation, count)

    def log_normal(spread: Spread, shift: Floats | float = 0.0) -> Floats:
        return np.asarray(spread.mean * np.exp(random.normal(0, spread.deviation, count) + shift))

    standard = random.normal(size=(count, len(LOCAL_DEVIATIONS)))
    local = {name: standard[:, place] * deviation for place, (name, deviation) in enumerate(LOCAL_DEVIATIONS.items())}

    shale = random.triangular(*family.shale, count)
    clean_porosity = random.triangular(*family.porosity, count)
    effective = clean_porosity * (1 - shale)
    shale_porosity = random.triangular(*_SHALE_POROSITY, count)
    bound_water = shale * shale_porosity
    total = effective + bound_water

    volumes = {name: np.zeros(count) for name in minerals}
    shares = random.dirichlet(list(family.grains.values()), count)
    for place, name in enumerate(family.grains):
        volumes[name] += shares[:, place] * (1 - shale - effective)
    clay_share = np.clip(normal(_CLAY_IN_SHALE) + local["clay_in_shale"], 0.1, 1)
    volumes["clay"] += (shale - bound_water) * clay_share
    volumes["quartz"] += (shale - bound_water) * (1 - clay_share)

    def of_solids(response: str) -> Floats:
        """Responses mix by volume."""
        parts = [volumes[name] * normal(getattr(mineral, response)) for name, mineral in minerals.items()]
        return np.asarray(np.sum(parts, axis=0))

    hydrocarbon = effective * random.uniform(*fluid.flushed, count)
    filtrate = effective - hydrocarbon
    solid_density = of_solids("density") + volumes["clay"] * local["clay_density"]
    filtrate_density = _FILTRATE_DENSITY + local["filtrate_density"]
    density = solid_density + bound_water + filtrate * filtrate_density + hydrocarbon * fluid.density
    neutron = of_solids("neutron") + volumes["clay"] * local["clay_neutron"]
    neutron += bound_water + filtrate + hydrocarbon * fluid.hydrogen_index

    seen_porosity = np.clip(bound_water + effective * normal(family.pore_stiffness), 0, 0.6)
    solid_slowness = of_solids("slowness") + volumes["clay"] * local["clay_slowness"]
    slowness = _raymer_slowness(seen_porosity, solid_slowness / (1 - total))

    clean_shift = local[f"{family.gamma_ray_follows}_gamma_ray"] if family.gamma_ray_follows else 0.0
    gamma_ray = (1 - shale) * log_normal(family.gamma_ray, clean_shift)
    gamma_ray += shale * log_normal(_SHALE_GAMMA_RAY, local["shale_gamma_ray"])
    if hot:
        gamma_ray *= log_normal(_HOT_FACTOR)

    lowest, highest = fluid.water_saturation
    water_saturation = np.exp(random.uniform(np.log(lowest), np.log(highest), count))
    through_pores = (effective * water_saturation) ** 2 / log_normal(_WATER_RESISTIVITY, local["water_resistivity"])
    through_shale = shale**2 / log_normal(_SHALE_RESISTIVITY, local["water_resistivity"] / 2)
    resistivity = 1 / (through_pores + through_shale + 1 / _HIGHEST_RESISTIVITY)

    logs = {
        "gamma_ray": np.log(gamma_ray),
        "density": density + local["density_offset"],
        "neutron": neutron + local["neutron_offset"],
        "u": of_solids("u") + total * _FILTRATE_U + local["u_offset"],
        "slowness": np.log(slowness),
        "resistivity": np.log(resistivity),
    }
    noisy = [logs[name] + random.normal(0, _TOOL_NOISE[name], count) for name in LOGS]
    properties = [total, effective, shale, solid_density / (1 - total), *volumes.values()]
    return Draws(standard, np.column_stack(noisy), np.column_stack(properties))


def _raymer_slowness(porosity: Floats, matrix_slowness: Floats) -> Floats:
    """1/dt = (1 - phi)^2 / dt_ma + phi / dt_fl. Raymer, Hunt and Gardner (1980)."""
    return 1 / ((1 - porosity) ** 2 / matrix_slowness + porosity / _FILTRATE_SLOWNESS)


def readings_of(
    gamma_ray: Floats, density: Floats, neutron: Floats, pef: Floats, slowness: Floats, resistivity: Floats
) -> Floats:
    """The logs in the form in which they are simulated: a row for each depth, and a column for each of LOGS."""
    return np.column_stack(
        [
            np.log(np.maximum(gamma_ray, 1.0)),
            density,
            neutron,
            volumetric_cross_section(pef, density),
            np.log(slowness),
            np.log(np.minimum(resistivity, _HIGHEST_RESISTIVITY)),
        ]
    )


def volumetric_cross_section(pef: Floats, density: Floats) -> Floats:
    """U = PEF (RHOB + 0.1883) / 1.0704, in b/cm3, which unlike PEF mixes by volume. Ellis and Singer (2007).

    >>> round(float(volumetric_cross_section(3.14, 2.87)), 3)
    8.971
    """
    return np.asarray(pef * (density + 0.1883) / 1.0704)
