"""The conditioning of one survey, planned from a sample of it."""

from dataclasses import dataclass

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.errors import MissingDataError, SettingsError
from petrocore.seismic.conditioning._documents import ConditioningRecord
from petrocore.seismic.conditioning._recipe import ConditioningRecipe, choose_recipe
from petrocore.seismic.conditioning._sample import Seismic, SurveySample, spread_sections
from petrocore.seismic.conditioning._spectra import Spectra
from petrocore.seismic.surfaces import TraceGrid
from petrocore.settings.conditioning import ConditioningSettings

FEWEST_SAMPLES = 8
"""A shorter window has no spectrum to speak of."""


@dataclass(frozen=True)
class ConditioningPlan:
    """What is to be done to a survey, and why."""

    recipe: ConditioningRecipe
    sample: SurveySample
    input_spectra: Spectra
    decisions: list[Decision]

    @property
    def summary(self) -> str:
        return ", ".join([*self.recipe.steps, *self.recipe.settings.attributes]) or "passed through unchanged"

    def record(self, conditioned_spectra: Spectra) -> ConditioningRecord:
        """What was done, given the spectra of the sample afterwards."""
        return ConditioningRecord(
            q=self.recipe.inverse_q.q if self.recipe.inverse_q else None,
            estimated_q=self.recipe.estimated_q,
            steps=self.recipe.steps,
            dominant_hz=self.input_spectra.dominant_hz,
            dominant_after_hz=conditioned_spectra.dominant_hz,
            first_sample=self.sample.window.start,
            last_sample=self.sample.window.stop,
        )


def plan_conditioning(
    seismic: Seismic,
    grid: TraceGrid,
    settings: ConditioningSettings,
    *,
    window_ms: tuple[float, float] | None = None,
    survey: str = "main",
    file_name: str = "the seismic",
) -> ConditioningPlan:
    """Measure the noise, the dominant frequency and Q on a sample of a survey, and settle each step's parameters.

    `seismic` is post-stack, in two-way time, such as `open_segy` gives. Only the times within `window_ms` are
    measured. `survey` and `file_name` are for the messages. A step that the data cannot bear is left out, with a
    warning.
    """
    window = _window_samples(seismic.times_ms, window_ms, survey, file_name)
    sample = SurveySample(spread_sections(grid), window)
    spectra = sample.spectra(seismic)
    _check_band_pass(settings, seismic.interval_ms, file_name)
    recipe, decisions = choose_recipe(spectra, settings, widest_section=max(grid.live.shape))
    return ConditioningPlan(recipe, sample, spectra, decisions)


def _window_samples(times_ms: Floats, window_ms: tuple[float, float] | None, survey: str, file_name: str) -> slice:
    top_ms, base_ms = window_ms or (-np.inf, np.inf)
    inside = np.flatnonzero((times_ms >= top_ms) & (times_ms <= base_ms))
    if len(inside) >= FEWEST_SAMPLES:
        return slice(int(inside[0]), int(inside[-1]) + 1)
    if window_ms is None:
        raise MissingDataError(f"its traces have only {len(times_ms)} samples")
    raise SettingsError(
        f"seismic.{survey}.window_ms, {top_ms:g} to {base_ms:g} ms, holds {len(inside)} samples of "
        f"{file_name}, which spans {times_ms[0]:g} to {times_ms[-1]:g} ms. Move or widen the window."
    )


def _check_band_pass(settings: ConditioningSettings, interval_ms: float, file_name: str) -> None:
    if not settings.band_pass_hz:
        return
    _, low_pass_hz, _, _ = settings.band_pass_hz
    nyquist_hz = 500 / interval_ms
    if low_pass_hz >= nyquist_hz:
        raise SettingsError(
            f"conditioning.band_pass_hz passes nothing of {file_name}, whose Nyquist frequency is "
            f"{nyquist_hz:g} Hz. Lower the corners."
        )
