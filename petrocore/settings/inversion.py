"""The [inversion] table."""

from typing import Literal, Self

from pydantic import Field, model_validator

from petrocore.settings.section import Section


class HorizonPick(Section):
    """A horizon to pick on the impedance."""

    seeds: list[tuple[int, int, float]] = Field(min_length=1)
    """Points on it, as [inline, crossline, time in ms]. Give one in each fault block."""
    event: Literal["increase", "decrease", "peak", "trough"] = "increase"
    """What to follow: where impedance rises or falls most steeply with time, or is highest or lowest."""
    max_step_ms: float = Field(default=8.0, gt=0, le=100)
    """The most that it may move from one trace to the next."""
    min_correlation: float = Field(default=0.7, ge=0, lt=1)
    """Picking stops where two neighbouring traces are less alike than this around the pick."""


class HorizonMap(Section):
    """A map of impedance along a horizon, or over an interval."""

    top: str
    """A horizon of the survey, or one under `picks`."""
    base: str | None = None
    """The horizon at the interval's base. Without it, the same as `top`."""
    top_offset_ms: float = 0.0
    """Moves the top down; negative is up."""
    base_offset_ms: float | None = None
    """Moves the base down. With neither this nor `base`, the map is the value along the top."""
    statistic: Literal["mean", "minimum", "maximum", "rms"] = "mean"
    """What is taken over the interval."""

    @property
    def is_interval(self) -> bool:
        return self.base is not None or self.base_offset_ms is not None

    @model_validator(mode="after")
    def _interval_is_not_empty(self) -> Self:
        if self.base is None and self.base_offset_ms is not None and self.base_offset_ms <= self.top_offset_ms:
            raise ValueError("base_offset_ms must be greater than top_offset_ms")
        return self


class InversionSettings(Section):
    """The background model and the inversion."""

    section = "inversion"

    method: Literal["model-based", "sparse-spike", "coloured", "recursive"] = "model-based"
    """How impedance is found. With no accepted tie it is always coloured, and relative."""
    bounds: Literal["hard", "soft"] = "hard"
    """Model-based: "soft" only pulls the impedance towards the background; "hard" also keeps it within `max_change`."""
    max_change: float | None = Field(default=None, gt=0, le=10)
    """Hard bounds: impedance stays between background / (1 + this) and background x (1 + this). Without it, half as
    wide again as the logs stray."""
    background_hz: float = Field(default=10.0, ge=1, le=15)
    """The background's highest frequency."""
    background_follows: Literal["horizons", "dips", "time"] = "horizons"
    """What the logs are spread along: the horizons (the dips if there are none), the seismic's dips, or flat time."""
    reshape_wavelet: bool = True
    """Whether the amplitude spectrum of the ties' wavelet is corrected by a smooth curve fitted at the wells."""
    wavelet_scale: float | None = Field(default=None, gt=0)
    """Multiplies the wavelet of the ties. Without it, chosen at the wells."""
    damping: float | None = Field(default=None, ge=1e-5, le=100)
    """Model-based: noise power over peak signal power. Sparse-spike: the price of reflections. More keeps the result
    nearer the background. Without it, chosen at the wells."""
    prior_slope: float | None = Field(default=None, ge=-2, le=3)
    """Model-based: the power of what the background lacks is taken to fall as frequency to the minus this. 0 suits
    thin beds, 1.5 thick ones. Without it, chosen at the wells."""
    lateral_traces: float | None = Field(default=None, ge=0, le=100)
    """How far along the dips, in traces, impedance is taken to change little; 0 inverts each trace alone. Without
    it, chosen at the wells."""
    seismic_weight: float | None = Field(default=None, gt=0, le=1)
    """The share of the departure from the background that is kept. Without it, chosen at the wells."""
    picks: dict[str, HorizonPick] = Field(default_factory=dict)
    """Horizons to pick on the impedance, by name."""
    maps: dict[str, HorizonMap] = Field(default_factory=dict)
    """Maps to extract, by name, besides those along each horizon and between each two."""

    @model_validator(mode="after")
    def _limit_needs_hard_bounds(self) -> Self:
        if self.max_change is not None and (self.bounds == "soft" or self.method != "model-based"):
            raise ValueError('max_change holds only with method = "model-based" and bounds = "hard"')
        return self
