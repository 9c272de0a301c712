"""The [elastic] table."""

from typing import Literal

from pydantic import Field, ValidationInfo, field_validator

from petrocore.settings.section import Section


class ElasticSettings(Section):
    """Synthetic sonic, density and shear logs, and fluid substitution."""

    section = "elastic"

    sonic_model: str | None = None
    """The model that fills the sonic wherever its curves exist, such as "faust-fitted"; results/models.parquet lists
    them. Without it, the best on wells left out. "none" leaves the gaps empty."""
    density_model: str | None = None
    """The same for density, such as "gardner"."""
    shear_model: str | None = None
    """The same for shear velocity, such as "xu-white-calibrated"."""
    folds: int = Field(default=5, ge=2, le=50)
    """Up to this many wells are left out one at a time; more are dealt into this many groups. For the field only."""
    block_m: float = Field(default=100.0, ge=5)
    """Where only one well has a log, blocks of this length are left out in place of wells. For the field only."""
    training_wells: int = Field(default=24, ge=2)
    """The most wells that each log's models are fitted to. For the field only."""
    largest_hole_in: float = Field(default=20.0, gt=0)
    """In a wider hole the tools read mostly mud, so no sonic is predicted."""
    join_seams: bool = True
    """Whether a prediction is shifted to meet the measured log at the edges of a gap. Never in a blind well."""
    hydrocarbon: Literal["auto", "oil", "gas"] = "auto"
    """What shares the pores with water. "auto" takes gas where neutron and density cross widely, and oil elsewhere."""
    salinity_ppm: float | None = Field(default=None, ge=0, le=320_000)
    """Sodium chloride in the brine, by weight. Without it, from Rw; without Rw, 50,000."""
    oil_api: float = Field(default=30.0, ge=5, le=70)
    """The oil's gravity, in degrees API."""
    gas_oil_ratio: float = Field(default=80.0, ge=0, le=600)
    """Gas dissolved in the oil, in m3/m3, as far as the pressure allows; 0 for dead oil."""
    gas_gravity: float = Field(default=0.65, ge=0.55, le=1.2)
    """The gas's density over that of air."""
    pressure_gradient_mpa_km: float = Field(default=10.2, ge=5, le=23)
    """Pore pressure over vertical depth. The default is hydrostatic."""
    fluid_cases: bool = True
    """Whether to write the logs as they would be with brine, oil and gas in the reservoir rock."""
    case_water_saturation: float = Field(default=0.2, ge=0, le=1)
    """The water left in the pores in the oil and gas cases."""

    @field_validator("sonic_model", "density_model", "shear_model")
    @classmethod
    def _model_exists(cls, name: str | None, info: ValidationInfo) -> str | None:
        if name not in (None, "none"):
            from petrocore.prediction import TARGETS  # slow, and needed only when a model is named

            models = TARGETS[str(info.field_name).removesuffix("_model")].models
            if name not in models:
                raise ValueError(f"no model is called {name!r}: use none, or one of {', '.join(models)}")
        return name
