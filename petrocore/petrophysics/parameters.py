"""The picks and parameters that the petrophysics stages hand on. Depths in m, resistivities in ohm.m."""

from dataclasses import dataclass
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import Field, model_validator

from petrocore.common.validated import Finite, Fraction, NotNegative, Positive, Validated
from petrocore.decisions import Origin
from petrocore.petrophysics.equations.permeability import PermeabilityFit

Temperature = Annotated[float, Field(ge=-10, le=350)]
"""In degrees Celsius."""
RockKind = Literal["clastic", "carbonate"]
ShaleParameter = Literal["shale_slowness", "shale_density", "shale_neutron", "shale_resistivity"]
ByDepth = list[tuple[Finite, Positive]]
"""Pairs of a vertical depth and a value."""


class GammaRayLines(Validated):
    """The clean and the shale baseline, in API units."""

    clean: NotNegative
    shale: Positive

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.clean >= self.shale:
            raise ValueError("the clean baseline must lie below the shale baseline")
        return self


@dataclass(frozen=True)
class WaterReading:
    """The low end of Rwa in one interval. Resistivities are at the reference temperature."""

    zone: str
    depth: Finite
    """Vertical."""
    temperature: Temperature
    resistivity: Positive
    samples: Annotated[int, Field(ge=0)]
    shale_resistivity: NotNegative | None = None
    """The Rwa of the shale beside it."""
    method: Literal["rwa", "pickett", "sp"] = "rwa"
    """Hydrocarbons do not deceive the SP."""
    m: Positive | None = None
    """From a Pickett fit."""
    tight: bool = False
    """Read in rock so tight that small errors of porosity and m move it far."""


class Plug(NamedTuple):
    zone: str
    rock: RockKind
    effective_porosity: Fraction
    permeability_md: Positive


class WellPicks(Validated):
    """What one well alone says of its baselines, shale, temperature, water and core."""

    gamma_ray: GammaRayLines | None
    """None unless it holds both clean rock and shale, in API units."""
    temperature_gradient: Positive | None
    """In degrees Celsius per km, if its own data gave one."""
    water: list[WaterReading]
    shale: dict[ShaleParameter, ByDepth]
    facies: list[str]
    """The names of its facies and lithologies."""
    plugs: list[Plug]


class SharedWater(Validated):
    """The water that a zone's water legs agree on. Its resistivity is at the reference temperature."""

    zone: str
    resistivity: Positive
    temperature: Temperature
    depth: Finite
    m: Positive | None
    well_count: Annotated[int, Field(ge=1)]
    wells: str
    """Their names, or their number where they are many."""


class ZoneWater(Validated):
    """A zone may be fresh on one flank and brine on another, so its water is also known around each depth."""

    whole: SharedWater
    by_depth: list[tuple[Finite, SharedWater]]


class FieldPermeability(Validated):
    """A fit to the plugs of one kind of rock."""

    rock: RockKind
    key: str
    """The zone as every well knows it, or empty for a fit to all cored zones."""
    zone: str | None
    wells: list[str]
    fit: PermeabilityFit


class FieldParameters(Validated):
    """What the wells of a field can lend one another. With no arguments: a field that has nothing to lend."""

    gamma_ray: GammaRayLines | None = None
    shale: dict[ShaleParameter, ByDepth] = {}
    temperature_gradient: Positive | None = None
    water_by_zone: dict[str, ZoneWater] = {}
    water_by_depth: ByDepth = []
    permeability: list[FieldPermeability] = []


class ZoneContact(Validated):
    """A suggested contact, or the base of the hydrocarbons where no contact is seen."""

    kind: Literal["contact", "down_to"]
    hydrocarbons_down_to: Finite
    water_up_to: Finite | None
    md_m: Finite
    tvd_m: Finite
    tvdss_m: Finite | None


class ZoneParameters(Validated):
    """The median of each parameter in a zone's reservoir rock, named as in the settings."""

    zone: str
    top_m: Finite
    base_m: Finite
    gr_clean: Finite | None
    gr_shale: Finite | None
    shale_density: Positive
    shale_neutron: Positive
    shale_slowness: Positive
    shale_resistivity: Positive
    shale_porosity: Fraction
    matrix_density: Positive
    matrix_slowness: Positive
    neutron_shift: Finite
    a: Positive
    m: Positive
    n: Positive
    rw: Positive | None
    rmf: Positive | None
    temperature: Temperature | None
    fluid_density: Positive
    saturation_porosity: Literal["PHIT", "PHIE"]
    has_saturation: bool
    lowest_rwa: Positive | None
    contact: ZoneContact | None
    origins: dict[str, Origin]


class Agreement(Validated):
    """Of a log with the plugs beside it."""

    count: Annotated[int, Field(ge=1)]
    bias: Finite
    """The log less the core."""
    rmse: NotNegative


class CoreAgreement(Validated):
    porosity: Agreement | None
    log10_permeability: Agreement | None


class WellParameters(Validated):
    """The parameters behind one well's evaluation, zone by zone, and how well it matches the core."""

    zones: list[ZoneParameters]
    core: CoreAgreement | None
