"""What an inversion keeps beyond its volumes and tables."""

from typing import Literal, Self

from pydantic import Field, NonNegativeInt, PositiveInt, model_validator

from petrocore.common.validated import Finite, Fraction, NotNegative, Positive, Validated
from petrocore.seismic.inversion._uncertainty import Spread
from petrocore.seismic.solvers import Method, Recipe

Guide = Literal["horizons", "dips", "time"]
"""What the background spreads the logs along."""


class InversionSummary(Validated):
    """The window that was inverted and, where wells are tied, how it was inverted and how it scores at them."""

    absolute: bool
    """False where no well is tied. There is then only relative impedance, and nothing after `interval_ms` is given."""
    method: Method
    first_sample: NonNegativeInt
    last_sample: PositiveInt
    """The volumes hold the survey's samples from `first_sample` up to, but not including, this one."""
    start_ms: Finite
    interval_ms: Positive

    wells: list[str] = Field(default_factory=list)
    """Those that gave the wavelet, the recipe and the background."""
    follows: Guide | None = None
    background_hz: Positive | None = None
    wavelet: list[Finite] = Field(default_factory=list)
    """Centred, and in the seismic's amplitudes."""
    recipe: Recipe | None = None
    spread: Spread | None = None
    far_from_logs: Fraction | None = None
    """The share of the samples that lie over 100 ms outside the layers that any well logged."""

    blind: bool = False
    """Whether the scores are from wells that the inversion did not see."""
    scored_wells: NonNegativeInt = 0
    wells_bettered: NonNegativeInt = 0
    """Those at which the inversion beats the background."""
    background_error: NotNegative | None = None
    impedance_error: NotNegative | None = None
    """The mean relative error over the scored wells."""
    beats_background: bool = False

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.last_sample <= self.first_sample:
            raise ValueError("last_sample must come after first_sample")
        if self.wells_bettered > self.scored_wells:
            raise ValueError("more wells are bettered than were scored")
        is_calibrated = self.wells and self.wavelet and self.recipe and self.spread and self.scored_wells
        if self.absolute and not is_calibrated:
            raise ValueError("absolute impedance needs wells, a wavelet, a recipe, a spread and scores")
        return self
