"""Denoising and muting in the curvelet domain, where a reflector takes few coefficients and noise takes all."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from petrocore.common.arrays import Floats

MARGIN = 16
"""Mirrored samples on every side, so that opposite edges do not meet in the transform."""

Wedge = tuple[int, int, int]
"""Scale, quadrant and direction."""


@dataclass(frozen=True)
class Mute:
    """Curvelets to remove. None stands for all."""

    scales: tuple[int, ...] | None = None
    dips: tuple[float, float] | None = None
    """In samples per trace."""

    def holds(self, scale: int, dip: float) -> bool:
        in_scale = self.scales is None or scale in self.scales
        return in_scale and (self.dips is None or self.dips[0] <= dip <= self.dips[1])


def curvelet_denoise(
    sections: Floats,
    noise_power: Floats | float | None,
    *,
    threshold: float = 1.25,
    scales: int = 4,
    mutes: Sequence[Mute] = (),
) -> Floats:
    """Remove noise from each section; the last two axes are traces and samples, of any length.

    ``noise_power`` is the variance of white noise, or the noise's power at even steps from zero to the Nyquist
    frequency. With None only the ``mutes`` act. A coefficient is multiplied by max(0, 1 - (threshold n)^2 / e), with
    n the noise's size in its wedge and e the mean energy of it and its neighbours. So strong events keep their
    amplitude, which soft thresholding would lower, and lone peaks of noise do not survive as streaks.
    """
    from scipy.ndimage import uniform_filter

    traces, samples = sections.shape[-2:]
    # At other sizes the transform does not give back its input.
    padding = [(MARGIN, MARGIN + -(length + 2 * MARGIN) % 2 ** (scales + 1)) for length in (traces, samples)]
    shape = (traces + sum(padding[0]), samples + sum(padding[1]))
    transform = _transform(shape, scales)
    levels = {} if noise_power is None else _noise_levels(transform, np.atleast_1d(noise_power))
    dips = _dips(shape, scales) if mutes else {}
    muted = {wedge for wedge, dip in dips.items() if any(mute.holds(wedge[0], dip) for mute in mutes)}
    result = np.empty(sections.shape, np.float32)
    for place in np.ndindex(sections.shape[:-2]):
        size = float(np.abs(sections[place]).max()) or 1.0
        coefficients = transform.forward(np.pad(sections[place] / size, padding, "symmetric").astype(np.float32))
        for wedge, values in _wedges(coefficients):
            if wedge in muted:
                values[:] = 0
            elif levels:
                energy = uniform_filter(values.real**2 + values.imag**2, 3, mode="wrap")
                floor = np.float32((threshold * levels[wedge] / size) ** 2 + 1e-30)
                values *= 1 - floor / np.maximum(energy, floor)
        result[place] = size * transform.backward(coefficients)[MARGIN : MARGIN + traces, MARGIN : MARGIN + samples]
    return np.asarray(result, sections.dtype)


@lru_cache(maxsize=4)
def _transform(shape: tuple[int, int], scales: int) -> Any:
    from curvelets.numpy import UDCT

    return UDCT(shape, num_scales=scales, wedges_per_direction=3)


def _wedges(coefficients: Any) -> Iterator[tuple[Wedge, Any]]:
    """All but the low-pass scale, which has no direction and is always kept."""
    for scale, quadrants in enumerate(coefficients[1:], 1):
        for quadrant, directions in enumerate(quadrants):
            for direction, values in enumerate(directions):
                yield (scale, quadrant, direction), values


def _noise_levels(transform: Any, power: Floats) -> dict[Wedge, float]:
    """The RMS coefficient in each wedge, from a section with exactly the noise's spectrum."""
    traces, samples = transform.shape
    amplitude = np.sqrt(np.interp(np.fft.rfftfreq(samples), np.linspace(0, 0.5, len(power)), power) * traces * samples)
    impulse = np.fft.irfft2(np.tile(amplitude, (traces, 1)), (traces, samples))
    return {
        wedge: float(np.sqrt(np.mean(np.abs(values) ** 2))) for wedge, values in _wedges(transform.forward(impulse))
    }


@lru_cache(maxsize=4)
def _dips(shape: tuple[int, int], scales: int) -> dict[Wedge, float]:
    """The dip, in samples per trace, at the middle of each wedge, read from the spectrum of one of its curvelets."""
    transform = _transform(shape, scales)
    angles = np.arctan2(-np.fft.fftfreq(shape[0])[:, None], np.fft.rfftfreq(shape[1]))
    coefficients, dips = transform.forward(np.zeros(shape, np.float32)), {}
    for wedge, values in _wedges(coefficients):
        values[0, 0] = 1
        power = np.abs(np.fft.rfft2(transform.backward(coefficients))) ** 2
        dips[wedge] = float(np.tan(np.angle(np.sum(power * np.exp(2j * angles))) / 2))
        values[0, 0] = 0
    return dips
