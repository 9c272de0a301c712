"""The [lab] table."""

from typing import Literal

from pydantic import Field, NonNegativeFloat

from petrocore.settings.section import Section


class LabMineral(Section):
    """The solid of the plugs of one lithology."""

    bulk_gpa: float | None = Field(default=None, gt=0, le=300)
    """Its bulk modulus, for Gassmann. Without it, that of quartz, calcite or dolomite."""
    density: float | None = Field(default=None, ge=1, le=6)
    """Its density in g/cm3, over each plug's own grain density."""


class LabFluid(Section):
    """A fluid that saturates plugs, at the conditions of the measurement."""

    bulk_gpa: float = Field(gt=0, le=10)
    """Its bulk modulus."""
    density: float = Field(gt=0, le=3)
    """Its density in g/cm3."""


class LabSettings(Section):
    """Laboratory velocities of core plugs."""

    section = "lab"

    delays_us: dict[Literal["p", "s1", "s2"], NonNegativeFloat] = Field(default_factory=dict)
    """The system delay of each wave, over what the files say. 0 where it is already taken off the times."""
    diameter_mm: float | None = Field(default=None, ge=5, le=300)
    """The diameter of plugs whose table gives none. Without it, what the plugs' masses and porosities imply."""
    pick_tolerance: float = Field(default=0.02, gt=0, le=1)
    """A pick whose velocity is out of line by less than this fraction is never suspect."""
    density_tolerance: float = Field(default=0.08, gt=0, le=10)
    """A plug is doubtful if its mass is further than this fraction from what its size, porosity and grains give."""
    isotropic_below: float = Field(default=0.02, gt=0, le=1)
    """The shear anisotropy, as a fraction, under which a plug counts as isotropic."""
    reference_pressure_psi: float | None = Field(default=None, ge=0)
    """Plugs are compared at their sound measurement nearest to this pressure. Without it, at their highest."""
    minerals: dict[str, LabMineral] = Field(default_factory=dict)
    """By lithology: ``{ limestone = { bulk_gpa = 76, density = 2.71 } }``."""
    fluids: dict[str, LabFluid] = Field(default_factory=dict)
    """By name: ``{ brine = { bulk_gpa = 2.6, density = 1.05 } }``. Water, brine and oil have defaults."""
