"""The power of a survey by time and frequency, and how much of it is noise."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from petrocore.common.arrays import Floats
from petrocore.errors import MissingDataError
from petrocore.seismic.wavelets import cosine_taper, mean_to_peak_frequency

WINDOW_MS = 256.0
FEWEST_TRACES = 16
"""In a narrower section, noise cannot be told from signal by its lack of coherence."""


@dataclass(frozen=True)
class Spectra:
    """Power as (windows, frequencies), scaled so that white noise reads its variance at every frequency."""

    top_ms: float
    """Where the first window starts."""
    times_ms: Floats
    frequencies_hz: Floats
    power: Floats
    noise: Floats | None
    """The part that is not coherent from trace to trace; None where the sections are too narrow to tell."""

    @classmethod
    def of(cls, sections: Sequence[Floats], times_ms: Floats) -> "Spectra":
        """From sections of neighbouring live traces, as (traces, samples). Muted windows are left out."""
        interval = float(times_ms[1] - times_ms[0])
        length = min(max(round(WINDOW_MS / interval), 16), len(times_ms))
        taper = cosine_taper(length, 0.5)
        taper /= np.linalg.norm(taper)
        times, power, noise = [], [], []
        for start in range(0, len(times_ms) - length + 1, max(length // 2, 1)):
            windows = [section[:, start : start + length] for section in sections]
            live = [window[np.count_nonzero(window, axis=1) > length // 2] for window in windows]
            spectra = [np.fft.rfft(window * taper, 2 * length) for window in live if len(window)]
            if spectra:
                times.append(times_ms[start : start + length].mean())
                power.append(np.mean(np.abs(np.concatenate(spectra)) ** 2, axis=0))
                wide = [_incoherent(spectrum) for spectrum in spectra if len(spectrum) >= FEWEST_TRACES]
                noise.append(np.mean(wide, axis=0) if wide else np.full(length + 1, np.nan))
        if not times:
            raise MissingDataError(f"the seismic is blank from {times_ms[0]:g} to {times_ms[-1]:g} ms")
        frequencies = np.fft.rfftfreq(2 * length, interval / 1000).astype(np.float64)
        top = float(times[0] - (length - 1) * interval / 2)
        return cls(
            top, np.array(times), frequencies, np.array(power), None if np.isnan(noise).all() else np.array(noise)
        )

    @property
    def signal(self) -> Floats:
        """The power less the noise, where it is at least twice the noise."""
        noise = 0 if self.noise is None else np.nan_to_num(self.noise)
        return np.where(self.power > 2 * noise, self.power - noise, 0)

    @property
    def dominant_hz(self) -> float:
        weights = (self.signal if self.signal.any() else self.power).sum(axis=0)
        return mean_to_peak_frequency(float(np.average(self.frequencies_hz, weights=weights)))

    @property
    def noise_spectrum(self) -> Floats | None:
        """The median over time."""
        return None if self.noise is None else np.asarray(np.nanmedian(self.noise, axis=0))


def _incoherent(spectra: NDArray[np.complex128]) -> Floats:
    """Reflections fill few wavenumbers, mostly low ones, and noise fills all: so take the median of the high ones."""
    taper = cosine_taper(len(spectra), 0.5)
    across = np.fft.fft(spectra * (taper / np.linalg.norm(taper))[:, None], axis=0)
    high = np.abs(np.fft.fftfreq(len(spectra))) >= 0.2
    # Noise power is exponentially distributed, with its median at ln 2 of its mean.
    return np.asarray(np.median(np.abs(across[high]) ** 2, axis=0) / np.log(2))
