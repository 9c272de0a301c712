"""The [conditioning] table."""

from typing import Literal, Self

from pydantic import Field, model_validator

from petrocore.settings.section import Section


class CurveletMute(Section):
    """Curvelets to remove whatever their size, such as those of steep coherent noise."""

    scales: list[int] | None = None
    """From 1, the coarsest with a direction, to one less than `curvelet_scales`. Without it, all of them."""
    dips_ms_per_trace: tuple[float, float] | None = None
    """The range of dips; a positive one grows later towards higher line numbers. Without it, every direction."""
    along: Literal["inline", "crossline", "both"] = "both"
    """The sections of a cube in which the dip is seen. A line counts as an inline."""

    @model_validator(mode="after")
    def _mutes_a_part(self) -> Self:
        if not self.scales and not self.dips_ms_per_trace:
            raise ValueError("a curvelet mute needs scales, dips_ms_per_trace or both")
        if self.dips_ms_per_trace and self.dips_ms_per_trace[0] >= self.dips_ms_per_trace[1]:
            raise ValueError("dips_ms_per_trace must be [lower, higher]")
        return self


class ConditioningSettings(Section):
    """What is done to the seismic before ties and inversion: denoising, inverse Q and band-pass, in that order."""

    section = "conditioning"

    denoise: bool = False
    """Remove noise that is not coherent from trace to trace, by curvelet thresholding."""
    denoise_threshold: float = Field(default=1.25, gt=0, le=10)
    """Curvelets weaker than this many times the noise are removed."""
    curvelet_scales: int = Field(default=4, ge=2, le=6)
    """The number of scales, each an octave wide, the low-pass one included."""
    curvelet_mutes: list[CurveletMute] = Field(default_factory=list)
    """Scales and directions to remove, with or without `denoise`."""
    estimate_q: bool = False
    """Estimate Q and report it, even where `inverse_q` is off or `q` is given."""
    inverse_q: bool = False
    """Undo attenuation, in amplitude and phase. Without `denoise` it raises the noise too."""
    q: float | None = Field(default=None, ge=5, le=10_000)
    """The quality factor. Without it, estimated from how the spectrum changes with time."""
    q_gain_limit_db: float = Field(default=20, ge=0, le=60)
    """The most that inverse Q raises any frequency. 0 corrects the phase alone."""
    q_start_ms: float | None = None
    """The time whose wavelet inverse Q restores below it. Without it, the top of the window or of the data."""
    q_reference_hz: float | None = Field(default=None, gt=0)
    """The frequency that inverse Q does not move in time. Without it, the dominant one, so horizons stay in place."""
    q_keep_level: bool | None = None
    """Keep the trend of amplitude with time, as after a gain. Without it, whichever leaves the level more even."""
    band_pass_hz: tuple[float, float, float, float] | None = None
    """The four corners of a zero-phase band-pass, such as [4, 8, 60, 80]."""
    attributes: list[Literal["rms", "tecva"]] = Field(default_factory=list)
    """Attribute volumes to write, from the conditioned seismic."""
    rms_window_ms: float = Field(default=40, gt=0)
    """The length of the RMS attribute's window."""

    @model_validator(mode="after")
    def _corners_rise(self) -> Self:
        if self.band_pass_hz:
            low_cut, low_pass, high_pass, high_cut = self.band_pass_hz
            if not 0 <= low_cut <= low_pass < high_pass <= high_cut:
                raise ValueError("band_pass_hz must be four rising frequencies, such as [4, 8, 60, 80]")
        for mute in self.curvelet_mutes:
            if any(not 1 <= scale < self.curvelet_scales for scale in mute.scales or ()):
                raise ValueError(f"the scales of a curvelet mute must be from 1 to {self.curvelet_scales - 1}")
        return self
