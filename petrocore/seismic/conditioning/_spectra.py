"""The power of a survey by time and frequency, and how much of it is noise."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from petrocore.common.arrays import Floats
from petrocore.errors import MissingDataError
from petrocore.seismic.wavelets import cosine_taper, mean_to_peak_frequency

WINDOW_MS = 256.0
"""Long enough to resolve 4 Hz, and short enough for the wavelet to change little within it."""
FEWEST_WINDOW_SAMPLES = 16
FEWEST_TRACES = 16
"""In a narrower section, noise cannot be told from signal by its lack of coherence."""
LOWEST_NOISE_WAVENUMBER = 0.2
"""In cycles per trace. Reflections lie mostly below it."""
MEDIAN_OVER_MEAN_POWER = np.log(2)
"""Of random noise, whose power is exponentially distributed."""
TINY = 1e-300
"""Stands in for zero under a logarithm or a division."""


@dataclass(frozen=True)
class Spectra:
    """Power as (windows, frequencies), scaled so that white noise reads its variance at every frequency."""

    top_ms: float
    """Where the first window starts."""
    times_ms: Floats
    """The middle of each window."""
    frequencies_hz: Floats
    power: Floats
    noise: Floats | None
    """The part that is not coherent from trace to trace; None where the sections are too narrow to tell."""

    @classmethod
    def of(cls, sections: Sequence[Floats], times_ms: Floats) -> "Spectra":
        """From sections of neighbouring live traces, as (traces, samples), in windows that overlap by half.

        Muted windows are left out.
        """
        interval_ms = float(times_ms[1] - times_ms[0])
        length = min(max(round(WINDOW_MS / interval_ms), FEWEST_WINDOW_SAMPLES), len(times_ms))
        taper = _unit_taper(length)
        middles_ms = []
        power = []
        noise = []
        for start in range(0, len(times_ms) - length + 1, max(length // 2, 1)):
            window = slice(start, start + length)
            section_spectra = _trace_spectra([section[:, window] for section in sections], taper)
            if section_spectra:
                middles_ms.append(times_ms[window].mean())
                power.append(np.mean(np.abs(np.concatenate(section_spectra)) ** 2, axis=0))
                noise.append(_noise_power(section_spectra))
        if not middles_ms:
            raise MissingDataError(f"the seismic is blank from {times_ms[0]:g} to {times_ms[-1]:g} ms")
        return cls(
            top_ms=float(middles_ms[0] - (length - 1) * interval_ms / 2),
            times_ms=np.array(middles_ms),
            frequencies_hz=np.fft.rfftfreq(2 * length, interval_ms / 1000).astype(np.float64),
            power=np.array(power),
            noise=None if np.isnan(noise).all() else np.array(noise),
        )

    @property
    def signal(self) -> Floats:
        """The power less the noise, where it is at least twice the noise."""
        noise = 0 if self.noise is None else np.nan_to_num(self.noise)
        return np.where(self.power > 2 * noise, self.power - noise, 0)

    @property
    def dominant_hz(self) -> float:
        """The peak frequency of the Ricker wavelet that has the signal's mean frequency."""
        power = self.signal if self.signal.any() else self.power
        mean_hz = float(np.average(self.frequencies_hz, weights=power.sum(axis=0)))
        return mean_to_peak_frequency(mean_hz)

    @property
    def noise_spectrum(self) -> Floats | None:
        """The median over time."""
        return None if self.noise is None else np.asarray(np.nanmedian(self.noise, axis=0))


def compare_spectra(before: Spectra, after: Spectra) -> pd.DataFrame:
    """Amplitude spectra before and after conditioning: over all the windows, their upper half and their lower half."""
    noise_power = before.noise_spectrum
    columns = {"FREQUENCY": before.frequencies_hz, "NOISE": np.nan if noise_power is None else np.sqrt(noise_power)}
    for when, power in (("BEFORE", before.power), ("AFTER", after.power)):
        half = max(len(power) // 2, 1)
        columns[when] = np.sqrt(power.mean(axis=0))
        columns[f"UPPER_{when}"] = np.sqrt(power[:half].mean(axis=0))
        columns[f"LOWER_{when}"] = np.sqrt(power[-half:].mean(axis=0))
    return pd.DataFrame(columns)


def _unit_taper(length: int) -> Floats:
    """Of unit energy, so that it leaves the power of noise as it is."""
    taper = cosine_taper(length, 0.5)
    return np.asarray(taper / np.linalg.norm(taper))


def _trace_spectra(sections: Sequence[Floats], taper: Floats) -> list[NDArray[np.complex128]]:
    """For each section, the spectra of its traces that are not mostly muted. A section with none is left out."""
    length = len(taper)
    spectra = []
    for section in sections:
        unmuted_traces = section[np.count_nonzero(section, axis=1) > length // 2]
        if len(unmuted_traces):
            spectra.append(np.fft.rfft(unmuted_traces * taper, 2 * length))
    return spectra


def _noise_power(section_spectra: Sequence[NDArray[np.complex128]]) -> Floats:
    """The mean over the sections that are wide enough; NaN if none is."""
    estimates = [_incoherent_power(spectra) for spectra in section_spectra if len(spectra) >= FEWEST_TRACES]
    if not estimates:
        return np.full(section_spectra[0].shape[1], np.nan)
    return np.asarray(np.mean(estimates, axis=0))


def _incoherent_power(spectra: NDArray[np.complex128]) -> Floats:
    """Reflections fill few wavenumbers, mostly low ones, and noise fills all: so take the median of the high ones."""
    fk_spectrum = np.fft.fft(spectra * _unit_taper(len(spectra))[:, None], axis=0)
    high_wavenumbers = np.abs(np.fft.fftfreq(len(spectra))) >= LOWEST_NOISE_WAVENUMBER
    return np.asarray(np.median(np.abs(fk_spectrum[high_wavenumbers]) ** 2, axis=0) / MEDIAN_OVER_MEAN_POWER)
