"""The rocks of the synthetic field: their fluids, density, stiffness and resistivity."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from petrocore.common.arrays import Curve, Floats

SEA_BED_M = 120.0
SEA_BED_DEGC = 12.0
REFERENCE_DEPTH_M = 2200.0


class Mineral(NamedTuple):
    bulk: float
    shear: float
    density: float
    photoelectric: float
    neutron: float
    """What a neutron tool in limestone units adds to the porosity."""
    softening: float
    """Krief's exponent: how fast pores weaken the frame."""


QUARTZ = Mineral(38, 41, 2.65, 1.85, -0.05, 3.9)
CALCITE = Mineral(71, 30, 2.71, 5.05, 0, 3.7)
DOLOMITE = Mineral(88, 44, 2.86, 3.15, 0.035, 3.6)
ANHYDRITE = Mineral(58, 30, 2.97, 5.05, -0.015, 3)
COAL = Mineral(5.2, 1.9, 1.42, 0.25, 0.52, 3)
CLAY = Mineral(24, 9, 2.68, 3.45, 0, 4.1)


class Fluid(NamedTuple):
    bulk: float
    density: float
    hydrogen: float


BRINE, OIL, GAS = Fluid(2.7, 1.03, 1), Fluid(1.0, 0.76, 0.96), Fluid(0.055, 0.17, 0.38)


@dataclass(frozen=True)
class TrueParameters:
    """What an interpreter has to find. Each is drawn from the seed. Depths are in metres below sea level."""

    rw: float
    """Brine resistivity at ``rw_temperature``, in ohm.m."""
    rw_temperature: float
    """Temperature in the main reservoir, in degrees Celsius."""
    bound_water_ratio: float
    """Resistivity of the shale's bound water over that of the brine."""
    cementation_exponent: float
    saturation_exponent: float
    gamma_clean: float
    gamma_shale: float
    gamma_curvature: float
    """The gamma-ray index is the shale volume to this power."""
    clay_neutron: float
    grain_density_shift: float
    shale_porosity: float
    """At 2200 m. It falls with depth."""
    softening: float
    """Multiplies Krief's exponent."""
    temperature_gradient: float
    """Degrees per metre."""
    sonic_dispersion: float
    """The fraction by which sonic waves outrun seismic ones."""
    gas_oil_contact: float
    oil_water_contact: float
    carbonate_oil_water_contact: float

    def temperature(self, depth: Floats) -> Floats:
        return SEA_BED_DEGC + self.temperature_gradient * (depth - SEA_BED_M)

    def rw_at(self, temperature: Curve) -> Curve:
        return self.rw * (self.rw_temperature + 21.5) / (temperature + 21.5)

    def brine_resistivity(self, depth: Floats) -> Floats:
        return np.asarray(self.rw_at(self.temperature(depth)))


def draw_parameters(random: np.random.Generator, sandstone_crest: float, carbonate_crest: float) -> TrueParameters:
    gradient = random.uniform(0.028, 0.035)
    return TrueParameters(
        rw=random.uniform(0.03, 0.07),
        rw_temperature=SEA_BED_DEGC + gradient * (REFERENCE_DEPTH_M - SEA_BED_M),
        bound_water_ratio=random.uniform(0.7, 1.1),
        cementation_exponent=random.normal(2, 0.07),
        saturation_exponent=random.normal(2, 0.1),
        gamma_clean=random.uniform(16, 30),
        gamma_shale=random.uniform(110, 140),
        gamma_curvature=random.uniform(0.8, 1),
        clay_neutron=random.uniform(0.19, 0.25),
        grain_density_shift=random.normal(0, 0.008),
        shale_porosity=random.uniform(0.12, 0.16),
        softening=random.uniform(0.94, 1.06),
        temperature_gradient=gradient,
        sonic_dispersion=random.uniform(0.005, 0.02),
        gas_oil_contact=sandstone_crest + random.uniform(28, 40),
        oil_water_contact=sandstone_crest + random.uniform(85, 105),
        carbonate_oil_water_contact=carbonate_crest + random.uniform(75, 100),
    )


@dataclass(frozen=True)
class Rock:
    """Volumes are fractions of the bulk rock: shale (with its bound water), effective pores, and grains."""

    depth: Floats
    shale: Floats
    pores: Floats
    bound_water: Floats
    grains: Mineral
    """Of arrays."""
    water: Floats
    """Saturation of the effective pores."""
    hydrocarbon: Fluid
    """Of arrays."""

    @property
    def porosity(self) -> Floats:
        return self.pores + self.bound_water

    @property
    def total_water(self) -> Floats:
        return self.total_saturation(self.water)

    @property
    def clay(self) -> Floats:
        return self.shale - self.bound_water

    @property
    def grain_volume(self) -> Floats:
        return 1 - self.shale - self.pores

    def total_saturation(self, water: Floats) -> Floats:
        return 1 - self.pores * (1 - water) / self.porosity

    def density(self, water: Floats) -> Floats:
        fluid = water * BRINE.density + (1 - water) * self.hydrocarbon.density
        solids = self.grain_volume * self.grains.density + self.clay * CLAY.density
        return solids + self.bound_water * BRINE.density + self.pores * fluid

    def velocities(self, parameters: TrueParameters) -> tuple[Floats, Floats]:
        """Vp and Vs in m/s: Hill's mineral, Krief's dry frame, Brie's fluid mix and Gassmann's saturation."""
        porosity = self.porosity
        clay = self.clay / (1 - porosity)

        def hill(of_grains: float, of_clay: float) -> Floats:
            return ((1 - clay) * of_grains + clay * of_clay + 1 / ((1 - clay) / of_grains + clay / of_clay)) / 2

        bulk, shear = hill(self.grains.bulk, CLAY.bulk), hill(self.grains.shear, CLAY.shear)
        exponent = ((1 - clay) * self.grains.softening + clay * CLAY.softening) * parameters.softening
        log_frame = exponent * np.log1p(-porosity) / (1 - porosity)
        frame, shear = np.exp(log_frame), shear * np.exp(1.08 * log_frame)
        fluid = self.hydrocarbon.bulk + (BRINE.bulk - self.hydrocarbon.bulk) * self.total_water**3
        saturated = bulk * frame + (1 - frame) ** 2 / (porosity / fluid + (1 - frame - porosity) / bulk)
        density = self.density(self.water)
        return 1000 * np.sqrt((saturated + 4 / 3 * shear) / density), 1000 * np.sqrt(shear / density)

    def resistivity(self, water: Floats, free_water: Floats, parameters: TrueParameters) -> Floats:
        """The dual-water model, in ohm.m, with free water of the given resistivity."""
        saturation = self.total_saturation(water)
        bound = self.bound_water / (self.porosity * saturation)
        bound_water = parameters.bound_water_ratio * parameters.brine_resistivity(self.depth)
        paths = self.porosity**parameters.cementation_exponent * saturation**parameters.saturation_exponent
        return np.asarray(1 / (paths * ((1 - bound) / free_water + bound / bound_water) + 2e-4))

    def permeability(self) -> Floats:
        """In mD."""
        return np.asarray(6e5 * self.pores**4.6 * 10 ** (-2 * self.shale) + 1e-4)


def water_saturation(pores: Floats, height: Floats) -> Floats:
    """Of the effective pores, at a height in metres above the free water. Tighter rock holds water higher up."""
    pores = np.maximum(pores, 1e-3)
    entry_height = 0.02 / pores**2
    irreducible = np.minimum(0.022 / pores, 1)
    return np.asarray(irreducible + (1 - irreducible) * (entry_height / np.maximum(height, entry_height)) ** 0.8)
