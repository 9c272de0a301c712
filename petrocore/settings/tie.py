"""The [tie] table."""

from typing import Literal, Self

from pydantic import Field, model_validator

from petrocore.settings.section import Section


class TieSettings(Section):
    """Well ties."""

    section = "tie"

    accept: bool | None = None
    """Overrule the verdict. Without it, a tie is accepted if it beats chance and reaches `min_correlation`."""
    min_correlation: float = Field(default=0.6, ge=0, le=1)
    """The least correlation of an accepted tie. Beating chance is required as well."""
    chance_trials: int = Field(default=300, ge=100, le=10_000)
    """The phase-randomised traces on which the search is repeated to find the chance level."""
    window_ms: tuple[float, float] | None = None
    """The seismic times to compare, within the survey's own window. Without either, where the logs are measured."""
    shift_ms: float | None = None
    """Fix the shift, at the stretch's knot nearest the middle of the window. Positive moves the synthetic later."""
    max_shift_ms: float | None = Field(default=None, ge=1, le=1000)
    """How far the search may shift. Without it, 40 ms with check-shots, and more where the start is less sure."""
    max_velocity_change: float = Field(default=0.05, ge=0, le=0.2)
    """The largest fraction by which the stretch may change an interval velocity. 0 allows no stretch."""
    phase_deg: float | None = Field(default=None, ge=-180, le=180)
    """Fix the wavelet's phase. It is turned by 180 degrees if it contradicts `polarity`."""
    polarity: Literal["auto", "normal", "reversed"] = "auto"
    """Normal keeps the phase within 90 degrees of zero, where a rise in impedance is a peak."""
    wavelet: Literal["auto", "ricker", "statistical", "least_squares"] = "auto"
    """Auto is least squares in a window of five wavelet lengths with phase and polarity free, else statistical."""
    ricker_hz: float | None = Field(default=None, ge=2, le=2000)
    """Use a Ricker wavelet of this peak frequency. Without it, `wavelet = "ricker"` takes the seismic's."""
    wavelet_length_ms: float | None = Field(default=None, ge=4, le=1000)
    """Without it, six dominant periods, or the window if that is shorter."""
    use_checkshots: bool = True
    """False ignores the well's check-shots and the time curve of its logs."""
    datum_m: float = 0.0
    """The height above sea level of the seismic's time zero. Used where there are no check-shots."""
    water_velocity: float = Field(default=1480, ge=1400, le=1600)
    """In m/s. Used where there are no check-shots."""
    replacement_velocity: float | None = Field(default=None, ge=300, le=7000)
    """In m/s, from the sea bed or the datum down to the sonic log. Without it, guessed from the top of the log."""
    horizon_tops: dict[str, str] = Field(default_factory=dict)
    """The top that each horizon marks, by the horizon's name. Without it, those whose names match."""
    max_distance_m: float = Field(default=250, gt=0)
    """A well further than this from every live trace is off the survey."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.window_ms and self.window_ms[0] >= self.window_ms[1]:
            raise ValueError("window_ms must be [earlier, later]")
        if self.wavelet == "least_squares" and (self.phase_deg is not None or self.polarity != "auto"):
            raise ValueError("a least-squares wavelet finds its own phase, so phase_deg and polarity cannot be set")
        if self.ricker_hz and self.wavelet not in ("auto", "ricker"):
            raise ValueError('ricker_hz needs wavelet = "ricker"')
        return self
