"""What is kept of a survey's conditioning, besides its volumes."""

from typing import Literal

from pydantic import NonNegativeInt, PositiveInt, model_validator

from petrocore.common.validated import Finite, NotNegative, Positive, Validated

Step = Literal["curvelets", "inverse Q", "band-pass"]
VolumeName = Literal["input", "conditioned", "removed", "noise", "rms", "tecva"]


class ConditioningRecord(Validated):
    """What was done to a survey, and what was measured on it."""

    q: Positive | None
    """The Q that inverse Q used; None if it was not applied."""
    estimated_q: Positive | None
    steps: list[Step]
    """In the order in which they were applied. With none, the seismic is used as it came."""
    dominant_hz: NotNegative
    dominant_after_hz: NotNegative
    first_sample: NonNegativeInt
    last_sample: PositiveInt
    """The survey's window is the samples ``first_sample:last_sample``."""

    @model_validator(mode="after")
    def _is_consistent(self) -> "ConditioningRecord":
        if self.first_sample >= self.last_sample:
            raise ValueError("the window holds no sample")
        if ("inverse Q" in self.steps) != (self.q is not None):
            raise ValueError("q must be given if, and only if, inverse Q is among the steps")
        return self


class SectionPreview(Validated):
    """A small piece of the input and of each volume made from it, for the report."""

    times_ms: tuple[Finite, Finite]
    """Of the first sample and of the last."""
    volumes: dict[VolumeName, list[list[int]]]
    """By trace and sample, in thousandths of the input's peak."""

    @model_validator(mode="after")
    def _shows_the_same_traces_of_each_volume(self) -> "SectionPreview":
        if "input" not in self.volumes:
            raise ValueError("the input is not among the volumes")
        if len({len(traces) for traces in self.volumes.values()}) > 1:
            raise ValueError("the volumes differ in their number of traces")
        return self
