"""Wavelets and their spectra."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from petrocore.common.arrays import Floats
from petrocore.seismic.ties import TiedWavelet
from petrocore.seismic.wavelets import wavelet_times

_MOST_IN_A_LEGEND = 10
_MOST_POINTS = 1600
_FEWEST_FREQUENCIES = 512
_FAINTEST_SHOWN = 0.05
"""Of the peak amplitude. The frequency axis ends a little beyond the last that is this strong."""


def wavelets_figure(wavelets: Mapping[str, TiedWavelet]) -> Figure:
    """The wavelets of several wells, over each other."""
    figure = Figure(figsize=(10, 3.2), layout="constrained")
    shape, spectrum = figure.subplots(1, 2)
    for well, wavelet in wavelets.items():
        label = f"{well}, {wavelet.phase_deg:+.0f}°".replace("$", r"\$")
        draw_wavelet(shape, spectrum, wavelet, None, label)
    shape.set_title("Wavelets")
    if len(wavelets) <= _MOST_IN_A_LEGEND:
        spectrum.legend(fontsize=7, frameon=False)
    return figure


def draw_wavelet(shape: Axes, spectrum: Axes, wavelet: TiedWavelet, colour: str | None, label: str) -> None:
    samples = np.array(wavelet.samples)
    times = wavelet_times((len(samples) - 1) * wavelet.interval_ms, wavelet.interval_ms)
    fine_values, fine_times = finely_sampled(samples / np.abs(samples).max(), times)
    shape.plot(fine_times, fine_values, color=colour)
    shape.grid(color="#eeeeee")
    shape.set_xlabel("Time, ms")
    frequencies, amplitude = amplitude_spectrum(samples, wavelet.interval_ms)
    spectrum.plot(frequencies, amplitude, color=colour, label=label)
    highest_hz = min(1.3 * frequencies[amplitude > _FAINTEST_SHOWN][-1], frequencies[-1])
    spectrum.set(title="Amplitude spectrum", xlabel="Frequency, Hz", xlim=(0, highest_hz))


def finely_sampled(trace: Floats, times: Floats) -> tuple[Floats, Floats]:
    """The trace and its times, at enough points to draw as a curve."""
    from scipy.interpolate import CubicSpline

    fine_times = np.linspace(times[0], times[-1], min(4 * len(times), _MOST_POINTS))
    return CubicSpline(times, trace)(fine_times), fine_times


def amplitude_spectrum(values: Floats, interval_ms: float) -> tuple[Floats, Floats]:
    """Frequencies in Hz, and amplitudes as a share of the peak."""
    size = max(len(values), _FEWEST_FREQUENCIES)
    amplitude = np.abs(np.fft.rfft(values, size))
    return np.fft.rfftfreq(size, interval_ms / 1000).astype(float), amplitude / max(amplitude.max(), 1e-30)
