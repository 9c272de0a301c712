"""The [elastic] table."""

from typing import Literal

from pydantic import Field, ValidationInfo, field_validator

from petrocore.settings.section import Section

MODEL_NAMES = {
    "sonic": (
        "wyllie-density", "raymer-density", "wyllie-density-fitted", "wyllie-density-by-facies",
        "wyllie-density-by-zone", "raymer-density-fitted", "raymer-density-by-facies", "raymer-density-by-zone",
        "wyllie-neutron", "raymer-neutron", "wyllie-neutron-fitted", "wyllie-neutron-by-facies",
        "wyllie-neutron-by-zone", "raymer-neutron-fitted", "raymer-neutron-by-facies", "raymer-neutron-by-zone",
        "faust", "faust-fitted", "faust-by-facies", "faust-by-zone", "smith", "smith-fitted", "smith-by-facies",
        "smith-by-zone", "gardner", "gardner-fitted", "gardner-by-facies", "gardner-by-zone", "linear-rt", "power-rt",
        "linear-rhob", "power-rhob", "linear-gr-rhob", "power-gr-rhob", "linear-gr-nphi", "power-gr-nphi",
        "linear-gr-rhob-nphi", "power-gr-rhob-nphi", "linear-gr-rt-nphi", "power-gr-rt-nphi", "linear-gr-rt-rxo-rhob",
        "power-gr-rt-rxo-rhob", "linear-gr-rt", "power-gr-rt", "power-gr-rt-by-facies", "power-gr-rt-by-zone",
        "linear-gr-rt-rhob", "power-gr-rt-rhob", "power-gr-rt-rhob-by-facies", "power-gr-rt-rhob-by-zone",
        "linear-gr-rt-rhob-nphi", "power-gr-rt-rhob-nphi", "power-gr-rt-rhob-nphi-by-facies",
        "power-gr-rt-rhob-nphi-by-zone", "smoothed-gr-rt-by-facies", "trees-gr-rt", "smoothed-gr-rt-rhob-by-facies",
        "trees-gr-rt-rhob", "smoothed-gr-rt-rhob-nphi-by-facies", "trees-gr-rt-rhob-nphi", "plain-trees", "perceptron",
    ),
    "density": (
        "gardner", "gardner-fitted", "gardner-by-facies", "gardner-by-zone", "linear-rt", "power-rt", "linear-vp",
        "power-vp", "linear-gr-rt-nphi", "power-gr-rt-nphi", "linear-gr-rt", "power-gr-rt", "power-gr-rt-by-facies",
        "power-gr-rt-by-zone", "linear-gr-vp", "power-gr-vp", "power-gr-vp-by-facies", "power-gr-vp-by-zone",
        "linear-gr-rt-vp-nphi", "power-gr-rt-vp-nphi", "power-gr-rt-vp-nphi-by-facies", "power-gr-rt-vp-nphi-by-zone",
        "smoothed-gr-rt-by-facies", "trees-gr-rt", "smoothed-gr-rt-vp-by-facies", "trees-gr-rt-vp", "plain-trees",
        "perceptron",
    ),
    "shear": (
        "mudrock", "han", "pickett", "greenberg-castagna", "xu-white", "xu-white-vp", "xu-white-calibrated",
        "xu-white-vp-calibrated", "line-fitted", "line-by-facies", "line-by-zone", "greenberg-castagna-calibrated",
        "correction-rhob", "correction-rhob-nphi", "correction-rhob-nphi-by-facies", "correction-rhob-nphi-by-zone",
        "trees-vp", "trees-vp-rhob-nphi", "perceptron",
    ),
}  # fmt: skip
"""The models of each log. A test holds this to `petrocore.prediction.TARGETS`, which the settings cannot import."""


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
        models = MODEL_NAMES[str(info.field_name).removesuffix("_model")]
        if name not in (None, "none", *models):
            raise ValueError(f"no model is called {name!r}: use none, or one of {', '.join(models)}")
        return name
