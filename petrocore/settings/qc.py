"""The [qc] table."""

from typing import Literal, Self

from pydantic import Field, model_validator

from petrocore.common.curves import MEASURED
from petrocore.settings.section import Section

QcCheck = Literal["flat", "spikes", "cycle_skips", "casing", "bad_hole", "barite"]


class QcSettings(Section):
    """Quality control of the logs."""

    section = "qc"

    skip: list[QcCheck] = Field(default_factory=list)
    """Checks to leave out."""
    ranges: dict[str, tuple[float, float]] = Field(default_factory=dict)
    """Narrower limits for a curve, such as `{ RHOB = [1.8, 3.0] }`. Values outside them are masked."""
    mask: dict[str, list[tuple[float, float]]] = Field(default_factory=dict)
    """Intervals of measured depth (m) to mask by hand, such as `{ DT = [[1200, 1235]] }`."""
    flat_length_m: float = Field(default=3.0, gt=0)
    """A curve that repeats one value over this length is padding. Caliper, SP and DRHO get ten times as much.
    A sloping straight line three times this long is padding too."""
    spike_width_m: float = Field(default=0.5, gt=0, le=5)
    """A spike is narrower than this, and at most three samples wide."""
    spike_threshold: float = Field(default=6.0, gt=0)
    """A spike stands out by this many times the usual change from one sample to the next around it."""
    cycle_skip_us_ft: float = Field(default=20.0, gt=0)
    """The least jump in slowness, from one sample to the next, that can begin or end a cycle skip."""
    longest_gap_m: float = Field(default=0.75, ge=0)
    """Gaps up to this length are filled by a straight line, and flagged. 0 fills none."""
    bit_size_in: float | None = Field(default=None, ge=2, le=40)
    """The bit size over the whole well. Without it: the BS curve, else the header's value and the caliper."""
    washout_in: float = Field(default=2.0, gt=0)
    """Hole wider than the bit by more than this is bad hole."""
    mud_cake_in: float = Field(default=0.75, gt=0)
    """Mud cake, (bit - caliper) / 2, thicker than this is bad hole."""
    density_correction: float = Field(default=0.15, gt=0)
    """A density correction (g/cm3) larger than this, of either sign, makes the density and PEF doubtful."""
    casing_shoe_m: float | None = Field(default=None, ge=0)
    """Above this measured depth the logs were run in casing, and all but the gamma ray are masked. Without it,
    casing is sought in the sonic and the caliper."""
    barite: bool | None = None
    """Whether the mud holds barite, which ruins PEF. Without it, judged from PEF in each hole section."""
    path: Literal["auto", "vertical"] = "auto"
    """With "auto": the survey, else vertical depths in the logs, else those in the tops, else a vertical well."""
    odd_well_threshold: float = Field(default=3.5, gt=0)
    """A well is odd when a curve lies this many robust standard deviations from that of the other wells."""
    normalise_gamma_ray: bool = False
    """Rescale each well's gamma ray to the field's, as GR_NORMALISED, and take the facies from that."""
    reference_wells: list[str] = Field(default_factory=list)
    """The wells whose gamma ray the others are rescaled to. Without it, the median of the field."""

    @model_validator(mode="after")
    def _intervals_are_sound(self) -> Self:
        for name in (*self.ranges, *self.mask):
            if name not in MEASURED:
                raise ValueError(f"{name} is not a standard curve: use one of {', '.join(MEASURED)}")
        for low, high in (*self.ranges.values(), *(pair for pairs in self.mask.values() for pair in pairs)):
            if low >= high:
                raise ValueError(f"[{low:g}, {high:g}] must be [lower, higher]")
        return self
