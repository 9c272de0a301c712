"""Denoising and muting in the curvelet domain, where a reflector takes few coefficients and noise takes all."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from petrocore.common.arrays import Floats

MARGIN = 16
"""Mirrored samples on every side, so that opposite edges do not meet in the transform."""


class Wedge(NamedTuple):
    """The curvelets of one size and one dip."""

    scale: int
    quadrant: int
    direction: int


@dataclass(frozen=True)
class Mute:
    """Curvelets to remove. None stands for all."""

    scales: tuple[int, ...] | None = None
    dips: tuple[float, float] | None = None
    """In samples per trace."""

    def holds(self, scale: int, dip: float) -> bool:
        """Whether it removes the curvelets of this scale and dip."""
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

    Each coefficient of the uniform discrete curvelet transform (Nguyen and Chauris, 2010) is multiplied by
    `max(0, 1 - (threshold n)^2 / e)`, with n the noise's RMS in its wedge and e the mean energy of it and its eight
    neighbours. So strong events keep their amplitude, which soft thresholding would lower, and lone peaks of noise do
    not survive as streaks.

    `noise_power`, in amplitude squared, is the variance of white noise, or the noise's power at even steps from zero
    to the Nyquist frequency. With None only the `mutes` act. It holds for noise that is random from trace to trace
    and of one strength throughout the section: coherent noise needs a mute.
    """
    traces, samples = sections.shape[-2:]
    padding = [_padding(traces, scales), _padding(samples, scales)]
    padded_shape = (traces + sum(padding[0]), samples + sum(padding[1]))
    transform = _transform(padded_shape, scales)
    noise_levels = {} if noise_power is None else _noise_levels(transform, np.atleast_1d(noise_power))
    muted_wedges = _muted_wedges(padded_shape, scales, mutes)

    denoised = np.empty(sections.shape, np.float32)
    for index in np.ndindex(sections.shape[:-2]):
        # Scaled to a peak of 1, so that squares fit in single precision.
        peak = float(np.abs(sections[index]).max()) or 1.0
        coefficients = transform.forward(np.pad(sections[index] / peak, padding, "symmetric").astype(np.float32))
        for wedge, values in _wedges(coefficients):
            if wedge in muted_wedges:
                values[:] = 0
            elif noise_levels:
                values *= _shrinkage(values, threshold * noise_levels[wedge] / peak)
        denoised[index] = peak * transform.backward(coefficients)[MARGIN : MARGIN + traces, MARGIN : MARGIN + samples]
    return np.asarray(denoised, sections.dtype)


def _padding(length: int, scales: int) -> tuple[int, int]:
    """Before and after. Only at a multiple of 2^(scales + 1) does the transform give back its input."""
    to_multiple = -(length + 2 * MARGIN) % 2 ** (scales + 1)
    return MARGIN, MARGIN + to_multiple


def _shrinkage(coefficients: NDArray[np.complex64], cut_off: float) -> NDArray[np.float32]:
    from scipy.ndimage import uniform_filter

    energy = uniform_filter(coefficients.real**2 + coefficients.imag**2, 3, mode="wrap")
    cut_off_energy = np.float32(cut_off**2 + 1e-30)
    return np.asarray(1 - cut_off_energy / np.maximum(energy, cut_off_energy))


def _muted_wedges(shape: tuple[int, int], scales: int, mutes: Sequence[Mute]) -> set[Wedge]:
    if not mutes:
        return set()
    dips = _dips(shape, scales)
    return {wedge for wedge, dip in dips.items() if any(mute.holds(wedge.scale, dip) for mute in mutes)}


@lru_cache(maxsize=4)
def _transform(shape: tuple[int, int], scales: int) -> Any:
    from curvelets.numpy import UDCT

    return UDCT(shape, num_scales=scales, wedges_per_direction=3)


def _wedges(coefficients: Any) -> Iterator[tuple[Wedge, Any]]:
    """All but the low-pass scale, which has no direction and is always kept."""
    for scale, quadrants in enumerate(coefficients[1:], 1):
        for quadrant, directions in enumerate(quadrants):
            for direction, values in enumerate(directions):
                yield Wedge(scale, quadrant, direction), values


def _noise_levels(transform: Any, power: Floats) -> dict[Wedge, float]:
    """The RMS coefficient in each wedge, from a section with exactly the noise's spectrum."""
    traces, samples = transform.shape
    resampled_power = np.interp(np.fft.rfftfreq(samples), np.linspace(0, 0.5, len(power)), power)
    amplitude = np.sqrt(resampled_power * traces * samples)
    impulse = np.fft.irfft2(np.tile(amplitude, (traces, 1)), (traces, samples))
    coefficients = transform.forward(impulse)
    return {wedge: float(np.sqrt(np.mean(np.abs(values) ** 2))) for wedge, values in _wedges(coefficients)}


@lru_cache(maxsize=4)
def _dips(shape: tuple[int, int], scales: int) -> dict[Wedge, float]:
    """The dip, in samples per trace, at the middle of each wedge, read from the spectrum of one of its curvelets."""
    transform = _transform(shape, scales)
    angles = np.arctan2(-np.fft.fftfreq(shape[0])[:, None], np.fft.rfftfreq(shape[1]))
    coefficients = transform.forward(np.zeros(shape, np.float32))
    dips = {}
    for wedge, values in _wedges(coefficients):
        values[0, 0] = 1
        power = np.abs(np.fft.rfft2(transform.backward(coefficients))) ** 2
        # A direction and its opposite are the same dip, so average the doubled angles.
        mean_angle = np.angle(np.sum(power * np.exp(2j * angles))) / 2
        dips[wedge] = float(np.tan(mean_angle))
        values[0, 0] = 0
    return dips
