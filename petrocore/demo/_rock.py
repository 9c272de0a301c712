"""The rocks of the synthetic field: their fluids, density, stiffness and resistivity."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from petrocore.common.arrays import Curve, Floats

SEA_BED_M = 120.0
SEA_BED_DEGC = 12.0
REFERENCE_DEPTH_M = 2200.0
"""About that of the main reservoir. Porosities and Rw are stated there."""
ARPS_DEGC = 21.5
"""In the relation of Arps (1953) between the resistivity of brine and its temperature."""
BRIE_EXPONENT = 3
"""For gas in patches, after Brie et al. (1995)."""
SHEAR_SOFTENING = 1.08
"""Pores weaken the frame in shear a little faster than in bulk, so Vp/Vs is not that of the mineral."""
MATRIX_CONDUCTIVITY = 2e-4
"""In S/m. It keeps the tightest rock under 5000 ohm.m."""


class Mineral(NamedTuple):
    """Moduli in GPa, density in g/cm3, and the photoelectric factor in b/e."""

    bulk: float
    shear: float
    density: float
    photoelectric: float
    neutron: float
    """What a neutron tool in limestone units adds to the porosity."""
    softening: float
    """Krief's exponent: how fast pores weaken the frame."""


QUARTZ = Mineral(bulk=38, shear=41, density=2.65, photoelectric=1.85, neutron=-0.05, softening=3.9)
CALCITE = Mineral(bulk=71, shear=30, density=2.71, photoelectric=5.05, neutron=0, softening=3.7)
DOLOMITE = Mineral(bulk=88, shear=44, density=2.86, photoelectric=3.15, neutron=0.035, softening=3.6)
ANHYDRITE = Mineral(bulk=58, shear=30, density=2.97, photoelectric=5.05, neutron=-0.015, softening=3)
COAL = Mineral(bulk=5.2, shear=1.9, density=1.42, photoelectric=0.25, neutron=0.52, softening=3)
CLAY = Mineral(bulk=24, shear=9, density=2.68, photoelectric=3.45, neutron=0, softening=4.1)


class Fluid(NamedTuple):
    """The modulus in GPa, density in g/cm3, and the hydrogen index."""

    bulk: float
    density: float
    hydrogen: float


BRINE = Fluid(bulk=2.7, density=1.03, hydrogen=1)
OIL = Fluid(bulk=1.0, density=0.76, hydrogen=0.96)
GAS = Fluid(bulk=0.055, density=0.17, hydrogen=0.38)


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
        """In degrees Celsius."""
        return SEA_BED_DEGC + self.temperature_gradient * (depth - SEA_BED_M)

    def rw_at(self, temperature: Curve) -> Curve:
        """Brine resistivity, in ohm.m, at a temperature in degrees Celsius."""
        return self.rw * (self.rw_temperature + ARPS_DEGC) / (temperature + ARPS_DEGC)

    def brine_resistivity(self, depth: Floats) -> Floats:
        """In ohm.m, at the temperature of each depth."""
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
        """Total: the effective pores and the bound water."""
        return self.pores + self.bound_water

    @property
    def total_water(self) -> Floats:
        """Saturation of the total porosity."""
        return self.total_saturation(self.water)

    @property
    def clay(self) -> Floats:
        """Dry."""
        return self.shale - self.bound_water

    @property
    def grain_volume(self) -> Floats:
        return 1 - self.shale - self.pores

    def total_saturation(self, water: Floats) -> Floats:
        return 1 - self.pores * (1 - water) / self.porosity

    def density(self, water: Floats) -> Floats:
        """In g/cm3, with this saturation of the effective pores."""
        fluid = water * BRINE.density + (1 - water) * self.hydrocarbon.density
        solids = self.grain_volume * self.grains.density + self.clay * CLAY.density
        return solids + self.bound_water * BRINE.density + self.pores * fluid

    def velocities(self, parameters: TrueParameters) -> tuple[Floats, Floats]:
        """Vp and Vs in m/s: Hill's mineral, Krief's dry frame, Brie's fluid mix and Gassmann's saturation."""
        porosity = self.porosity
        clay_share = self.clay / (1 - porosity)
        mineral_bulk = _hill_average(self.grains.bulk, CLAY.bulk, clay_share)
        mineral_shear = _hill_average(self.grains.shear, CLAY.shear, clay_share)

        softening = (1 - clay_share) * self.grains.softening + clay_share * CLAY.softening
        log_frame = softening * parameters.softening * np.log1p(-porosity) / (1 - porosity)
        frame = np.exp(log_frame)  # The dry bulk modulus over the mineral's.
        shear = mineral_shear * np.exp(SHEAR_SOFTENING * log_frame)

        fluid_bulk = self.hydrocarbon.bulk + (BRINE.bulk - self.hydrocarbon.bulk) * self.total_water**BRIE_EXPONENT
        fluid_stiffening = (1 - frame) ** 2 / (porosity / fluid_bulk + (1 - frame - porosity) / mineral_bulk)
        bulk = mineral_bulk * frame + fluid_stiffening

        density = self.density(self.water)
        vp = 1000 * np.sqrt((bulk + 4 / 3 * shear) / density)
        vs = 1000 * np.sqrt(shear / density)
        return vp, vs

    def resistivity(self, water: Floats, free_water: Floats, parameters: TrueParameters) -> Floats:
        """The dual-water model of Clavier et al. (1984), in ohm.m, with free water of the given resistivity."""
        saturation = self.total_saturation(water)
        bound_share = self.bound_water / (self.porosity * saturation)
        bound_resistivity = parameters.bound_water_ratio * parameters.brine_resistivity(self.depth)
        water_conductivity = (1 - bound_share) / free_water + bound_share / bound_resistivity
        archie_factor = self.porosity**parameters.cementation_exponent * saturation**parameters.saturation_exponent
        return np.asarray(1 / (archie_factor * water_conductivity + MATRIX_CONDUCTIVITY))

    def permeability(self) -> Floats:
        """In mD."""
        return np.asarray(6e5 * self.pores**4.6 * 10 ** (-2 * self.shale) + 1e-4)


def _hill_average(of_grains: float, of_clay: float, clay_share: Floats) -> Floats:
    voigt = (1 - clay_share) * of_grains + clay_share * of_clay
    reuss = 1 / ((1 - clay_share) / of_grains + clay_share / of_clay)
    return (voigt + reuss) / 2


def water_saturation(pores: Floats, height: Floats) -> Floats:
    """Of the effective pores, at a height in metres above the free water, on a curve of Brooks and Corey (1964).

    Tighter rock holds water higher up.
    """
    pores = np.maximum(pores, 1e-3)
    entry_height = 0.02 / pores**2
    irreducible = np.minimum(0.022 / pores, 1)
    return np.asarray(irreducible + (1 - irreducible) * (entry_height / np.maximum(height, entry_height)) ** 0.8)
