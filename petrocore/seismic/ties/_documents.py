"""What a tie keeps beyond its tables: the wavelet for the inversion, and the panel for the report."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from petrocore.common.validated import Finite, Positive, Validated

_ROUNDING = 1e-3
Correlation = Annotated[float, Field(ge=-1 - _ROUNDING, le=1 + _ROUNDING)]


class TiedWavelet(Validated):
    """Convolved with the well's reflectivity, it gives the seismic's amplitudes."""

    interval_ms: Positive
    samples: list[Finite] = Field(min_length=3)
    """Time zero is the middle one."""
    phase_deg: float = Field(ge=-180, le=180)

    @model_validator(mode="after")
    def _has_a_middle_sample(self) -> Self:
        if len(self.samples) % 2 == 0:
            raise ValueError(f"a centred wavelet has an odd number of samples, not {len(self.samples)}")
        return self


class DriftCurve(Validated):
    """Check-shot time less sonic time, in ms, at the check-shots."""

    ms: list[float]
    """The seismic time of each check-shot."""
    measured: list[float]
    applied: list[float]

    @model_validator(mode="after")
    def _lengths_match(self) -> Self:
        if not len(self.ms) == len(self.measured) == len(self.applied):
            raise ValueError("ms, measured and applied must have one value for each check-shot")
        return self


class TiePanel(Validated):
    """What the report draws of one tie, beyond the table `at_well`. All times are the seismic's, in ms."""

    log_ms: list[Finite] = Field(min_length=2)
    """The times of the next four."""
    velocity: list[float]
    """In m/s."""
    density: list[float]
    """In g/cm3."""
    sonic_measured: list[Literal[0, 1]]
    density_measured: list[Literal[0, 1]]
    knots_ms: list[Finite] = Field(min_length=1)
    lags_ms: list[Finite]
    """Seismic time less starting time, at each knot."""
    trials: list[Correlation]
    """The correlation reached on each phase-randomised trace."""
    drift: DriftCurve | None
    tops: list[tuple[str, Finite]]
    horizons: list[tuple[str, Finite]]
    beside: dict[int, list[float]]
    """Composite traces parallel to the well, by their offset in columns, on the samples of `at_well`."""

    @model_validator(mode="after")
    def _lengths_match(self) -> Self:
        logs = (self.velocity, self.density, self.sonic_measured, self.density_measured)
        if any(len(log) != len(self.log_ms) for log in logs):
            raise ValueError("each log must have one value for each time in log_ms")
        if len(self.lags_ms) != len(self.knots_ms):
            raise ValueError("there must be one lag for each knot")
        return self
