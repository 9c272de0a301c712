"""The steps of conditioning and their parameters, each with the reason for it."""

from dataclasses import dataclass

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.errors import MissingDataError
from petrocore.seismic.conditioning._attenuation import q_from_spectra
from petrocore.seismic.conditioning._documents import Step, VolumeName
from petrocore.seismic.conditioning._inverse_q import InverseQ, level_change
from petrocore.seismic.conditioning._spectra import FEWEST_TRACES, Spectra
from petrocore.settings.conditioning import ConditioningSettings

CURVELET_HALO = 24
"""Traces that a tile reads beyond its core, so that the curvelets leave no seam between tiles."""
HIGHEST_Q_WORTH_NAMING = 1000
"""Beyond this, rock hardly attenuates at seismic frequencies."""
VAGUE_Q_RATIO = 1.5
"""An estimate of Q whose bounds differ by more than this factor draws a warning, if inverse Q rests on it."""


@dataclass(frozen=True)
class ConditioningRecipe:
    """Picked once for the whole survey, so that every tile is treated alike."""

    settings: ConditioningSettings
    curvelets: bool
    noise_power: Floats | None
    """By frequency. Without it, the curvelet step only mutes."""
    estimated_q: float | None
    inverse_q: InverseQ | None

    @property
    def steps(self) -> list[Step]:
        """In the order in which they are applied."""
        steps: list[Step] = []
        if self.curvelets:
            steps.append("curvelets")
        if self.inverse_q:
            steps.append("inverse Q")
        if self.settings.band_pass_hz:
            steps.append("band-pass")
        return steps

    @property
    def halo(self) -> int:
        """In traces. The other steps work trace by trace."""
        return CURVELET_HALO if self.curvelets else 0

    @property
    def volumes(self) -> list[VolumeName]:
        """Those worth keeping. After curvelets alone, the noise is all that was removed."""
        if self.curvelets and len(self.steps) > 1:
            return ["conditioned", "removed", "noise"]
        return ["conditioned", "removed"] if self.steps else []


def choose_recipe(
    spectra: Spectra, settings: ConditioningSettings, *, widest_section: int
) -> tuple[ConditioningRecipe, list[Decision]]:
    """From the spectra of a sample of the survey, and the number of traces along its longer side."""
    noise_power = spectra.noise_spectrum if settings.denoise else None
    can_mute = bool(settings.curvelet_mutes) and widest_section >= FEWEST_TRACES
    curvelets = noise_power is not None or can_mute
    decisions = []
    if noise_power is not None:
        decisions.append(_noise_share(noise_power, spectra))
    elif settings.denoise or (settings.curvelet_mutes and not can_mute):
        reason = f"curvelets need {FEWEST_TRACES} live traces side by side"
        decisions.append(Decision("not denoised", None, reason, setting="conditioning.denoise", warning=True))

    estimated_q = None
    needs_estimate = settings.inverse_q and settings.q is None
    if settings.estimate_q or needs_estimate:
        estimated_q, estimate_decision = _estimate_q(spectra, needed=needs_estimate)
        decisions.append(estimate_decision)

    q = settings.q or estimated_q
    inverse_q = None
    if settings.inverse_q and q:
        inverse_q, inverse_q_decisions = _choose_inverse_q(q, spectra, settings, denoised=noise_power is not None)
        decisions += inverse_q_decisions
    return ConditioningRecipe(settings, curvelets, noise_power, estimated_q, inverse_q), decisions


def _noise_share(noise_power: Floats, spectra: Spectra) -> Decision:
    share = float(min(noise_power.sum() / spectra.power.mean(axis=0).sum(), 1))
    reason = "the share of the energy that is not coherent from trace to trace, in a sample of the survey"
    return Decision("noise", round(share, 3), reason, setting="conditioning.denoise_threshold")


def _estimate_q(spectra: Spectra, *, needed: bool) -> tuple[float | None, Decision]:
    try:
        estimate = q_from_spectra(spectra)
    except MissingDataError as error:
        return None, _q_not_found(str(error), needed=needed)
    if estimate.q is None:
        reason = "the high frequencies do not fade measurably with time"
        if estimate.inverse_q > 1 / HIGHEST_Q_WORTH_NAMING:
            reason += f" (the best fit, {1 / estimate.inverse_q:.0f}, is too unsure)"
        return None, _q_not_found(reason, needed=needed)

    low_q = 1 / (estimate.inverse_q + estimate.standard_error)
    high_q = 1 / (estimate.inverse_q - estimate.standard_error)
    reason = (
        f"from the trend of the spectra between {spectra.times_ms[0]:.0f} and {spectra.times_ms[-1]:.0f} ms; "
        f"{low_q:.0f} to {high_q:.0f} within one standard error. "
        "It is an apparent Q, which layering and processing change"
    )
    vague = needed and high_q > VAGUE_Q_RATIO * low_q
    return estimate.q, Decision("estimated Q", round(estimate.q, 1), reason, setting="conditioning.q", warning=vague)


def _q_not_found(reason: str, *, needed: bool) -> Decision:
    if needed:
        reason += ", so no inverse Q is applied"
    return Decision("Q not found", None, reason, setting="conditioning.q", warning=needed)


def _choose_inverse_q(
    q: float, spectra: Spectra, settings: ConditioningSettings, *, denoised: bool
) -> tuple[InverseQ, list[Decision]]:
    decisions = []
    reference_hz = settings.q_reference_hz
    if reference_hz is None:
        reference_hz = spectra.dominant_hz
        reason = "the dominant frequency, so that events keep their times"
        decisions.append(
            Decision("Q reference, Hz", round(reference_hz, 1), reason, setting="conditioning.q_reference_hz")
        )

    start_ms = settings.q_start_ms
    if start_ms is None:
        start_ms = spectra.top_ms
        reason = "the top of the window, or of the data within it"
        decisions.append(Decision("inverse Q from, ms", start_ms, reason, setting="conditioning.q_start_ms"))

    if not denoised and settings.q_gain_limit_db > 0:
        reason = f"it raises the noise by up to {settings.q_gain_limit_db:g} dB"
        decisions.append(
            Decision("inverse Q without denoising", None, reason, "default", "conditioning.denoise", warning=True)
        )

    rises, seems_gained = level_change(spectra, q, start_ms=start_ms, gain_limit_db=settings.q_gain_limit_db)
    keep_level = settings.q_keep_level
    if keep_level is None:
        keep_level = seems_gained
        reason = "a gain seems to have made good the decay already" if keep_level else "amplitudes decay with time"
        decisions.append(Decision("level kept", keep_level, reason, "guessed", "conditioning.q_keep_level"))
    levels = [(start_ms, 1.0)]
    if keep_level:
        levels += [(time, rise) for time, rise in zip(spectra.times_ms, rises, strict=True) if time > start_ms]
    return InverseQ(q, reference_hz, start_ms, settings.q_gain_limit_db, tuple(levels)), decisions
