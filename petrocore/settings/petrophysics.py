"""The [petrophysics] table."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from petrocore.settings.section import Section

GammaRayMethod = Literal[
    "linear", "larionov_tertiary", "larionov_older", "stieber_tertiary", "stieber_older", "clavier",
    "mean_tertiary", "mean_older",
]  # fmt: skip
ShaleMethod = Literal[GammaRayMethod, "neutron", "neutron_density", "sp", "minimum"]
SonicMethod = Literal["wyllie", "raymer", "raymer_short"]
PorosityMethod = Literal[
    "auto", "density", "neutron", "neutron_density_mean", "neutron_density_rms", "neutron_density_by_case", SonicMethod
]
SaturationMethod = Literal["archie", "simandoux", "indonesia"]


def _depths_rise(points: list[tuple[float, float]]) -> list[tuple[float, float]]:
    if not points or any(upper[0] >= lower[0] for upper, lower in pairwise(points)):
        raise ValueError("give one or more [measured depth, value] pairs, the depths rising")
    return points


Trend = Annotated[list[tuple[float, float]], AfterValidator(_depths_rise)]


class RockSettings(Section):
    """Matrix values and Archie's constants."""

    matrix_density: float | None = Field(default=None, ge=2.0, le=3.5)
    """Grain density, g/cm3. Without it, by lithology: quartz 2.65, calcite 2.71, dolomite 2.87."""
    matrix_slowness: float | None = Field(default=None, ge=35, le=80)
    """Grain slowness, us/ft. Without it, by lithology: sandstone 55.5, limestone 47.6, dolomite 43.5."""
    a: float = Field(default=1.0, ge=0.3, le=5)
    """Archie's tortuosity factor."""
    m: float = Field(default=2.0, ge=1, le=5)
    """Archie's cementation exponent."""
    n: float = Field(default=2.0, ge=1, le=8)
    """Archie's saturation exponent."""


class PetrophysicsSettings(RockSettings):
    """Shale volume, porosity, saturation and permeability."""

    section = "petrophysics"

    facies: dict[str, RockSettings] = Field(default_factory=dict)
    """Matrix values and a, m, n for one facies or lithology, as in `[petrophysics.facies.limestone]`. They win over
    the plain keys, except those of a narrower zone or well."""

    shale_method: ShaleMethod = "linear"
    """How shale volume is found. The means average Larionov, Stieber and Clavier. "minimum" takes the least of the
    gamma-ray, neutron and neutron-density values. Unless it is set, the other logs overrule a gamma ray that they
    plainly deny."""
    gamma_ray_method: GammaRayMethod = "linear"
    """The gamma-ray value that "minimum" takes, and that stands in where a neutron method lacks its curves."""
    gr_clean: Annotated[float, Field(ge=0)] | Trend | None = None
    """Gamma ray of clean rock, in the curve's unit: one value, or [measured depth, value] pairs. Without it, picked."""
    gr_shale: Annotated[float, Field(gt=0)] | Trend | None = None
    """Gamma ray of shale, in the same form."""
    shale_density: float | None = Field(default=None, ge=1.5, le=3.0)
    """Bulk density of shale, g/cm3. Without it, picked; so are the next three."""
    shale_neutron: float | None = Field(default=None, gt=0, le=1)
    """Neutron porosity of shale as the log reads it, a fraction."""
    shale_slowness: float | None = Field(default=None, ge=50, le=220)
    """Slowness of shale, us/ft."""
    shale_resistivity: float | None = Field(default=None, gt=0)
    """Resistivity of shale, ohm.m."""
    shale_porosity: float | None = Field(default=None, ge=0, le=0.7)
    """Total porosity of shale: PHIE = PHIT - VSH x this. Without it, from the shale's density."""

    porosity_method: PorosityMethod = "auto"
    """The default takes density, with the neutron in gas; then sonic; then neutron. A named method falls back in that
    order where it lacks good curves."""
    sonic_method: SonicMethod = "raymer"
    """The sonic method that stands in where there is no good density."""
    fluid_density: float = Field(default=1.0, ge=0.1, le=1.5)
    """Density of the mud filtrate, g/cm3."""
    fluid_slowness: float = Field(default=189.0, ge=150, le=300)
    """Slowness of the pore fluid, us/ft."""
    neutron_matrix: Literal["limestone", "sandstone", "dolomite"] | None = None
    """The rock in which the neutron log reads true. Without it, what the file says, else limestone."""
    compaction_correction: bool = True
    """Whether Wyllie porosity is divided by c x shale slowness / 100 where shale is slower than 100 us/ft."""
    compaction_coefficient: float = Field(default=1.0, ge=0.8, le=1.2)
    """That c."""
    hydrocarbon_correction: bool | None = None
    """Whether density porosity takes the flushed zone's mix of fluids, and sonic porosity Hilchie's factor. Without it,
    on unless `porosity_method` or `fluid_density` is set."""
    variable_m: bool | None = None
    """Whether m rises in tight limestone and dolomite, by Shell's relation, wherever m is not set. Without it, on
    unless `saturation_method` or `a` is set."""
    hydrocarbon: Literal["auto", "oil", "gas"] = "auto"
    """The default takes gas where the neutron crosses well over the density, and oil elsewhere."""
    hydrocarbon_density: float | None = Field(default=None, gt=0, le=1.1)
    """In the reservoir, g/cm3. Without it, 0.7 for oil and 0.2 for gas."""
    receiver_spacing_ft: float | None = Field(default=None, gt=0)
    """Between the receivers of a sonic tool that gives arrival times. Without it, what the file says, else 1."""

    surface_temperature_c: float | None = Field(default=None, ge=-20, le=50)
    """At the ground or sea bed. Without it, what the file says, else 20 on land and 5 at sea."""
    temperature_gradient_c_per_km: float | None = Field(default=None, gt=0, le=200)
    """Without it: a temperature log, the header's bottom-hole temperature, the field's gradient, or 30."""
    bottom_hole_temperature_c: float | None = Field(default=None, gt=0, le=350)
    """At total depth. Gives the gradient, if that is not set."""

    saturation_method: SaturationMethod = "archie"
    """For both SW and SXO. Simandoux and Indonesia take PHIE."""
    archie_porosity: Literal["total", "effective"] = "total"
    """The porosity that Archie's equation takes."""
    bound_water_limit: bool | None = None
    """Whether a saturation of total porosity is kept from falling below the shale's bound water. Without it, on
    unless `saturation_method` is set."""
    rw: float | None = Field(default=None, gt=0, le=1000)
    """Formation water resistivity, ohm.m at formation temperature. Without it, estimated."""
    rw_temperature_c: float | None = Field(default=None, ge=0, le=350)
    """If `rw` was measured at another temperature: that temperature. Arps' equation then carries it to each depth."""
    rw_method: Literal["rwa", "pickett", "sp"] = "rwa"
    """How Rw is estimated. "pickett" fits m too, unless m is set. "sp" needs Rmf from the header or from `rmf`."""
    rmf: float | None = Field(default=None, gt=0, le=1000)
    """Mud filtrate resistivity, ohm.m at formation temperature. Without it, from the header, else from RXO."""
    rmf_temperature_c: float | None = Field(default=None, ge=0, le=350)
    """If `rmf` was measured at another temperature: that temperature."""

    core_shift_m: float = Field(default=0.0, ge=-100, le=100)
    """Added to core depths to bring them to log depths."""
    permeability_intercept: float | None = Field(default=None, ge=-15, le=5)
    """log10(PERM in mD) = intercept + slope x PHIE. Without both, fitted to core."""
    permeability_slope: float | None = Field(default=None, ge=0, le=100)
    """Decades of permeability per unit of porosity, as a fraction."""

    @model_validator(mode="after")
    def _baselines_in_order(self) -> Self:
        if isinstance(self.gr_clean, float) and isinstance(self.gr_shale, float) and self.gr_clean >= self.gr_shale:
            raise ValueError("gr_clean must be less than gr_shale")
        return self

    @model_validator(mode="after")
    def _permeability_whole(self) -> Self:
        if (self.permeability_intercept is None) != (self.permeability_slope is None):
            raise ValueError("permeability_intercept and permeability_slope go together")
        return self

    @property
    def varies_m(self) -> bool:
        if self.variable_m is not None:
            return self.variable_m
        return self.model_fields_set.isdisjoint({"saturation_method", "a"})

    @property
    def corrects_hydrocarbons(self) -> bool:
        if self.hydrocarbon_correction is not None:
            return self.hydrocarbon_correction
        return self.porosity_method == "auto" and "fluid_density" not in self.model_fields_set

    @property
    def limits_by_bound_water(self) -> bool:
        if not self.saturation_takes_total:
            return False
        if self.bound_water_limit is not None:
            return self.bound_water_limit
        return "saturation_method" not in self.model_fields_set

    @property
    def saturation_takes_total(self) -> bool:
        return self.saturation_method == "archie" and self.archie_porosity == "total"

    @property
    def saturation_porosity(self) -> Literal["PHIT", "PHIE"]:
        return "PHIT" if self.saturation_takes_total else "PHIE"
