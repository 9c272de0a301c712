"""The synthetic survey. Each layer's reflection is placed at its own time, with its own attenuated pulse, so the
data is not what an inversion's single wavelet on a 4 ms grid would make."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.demo._earth import SIDE_M, ZONE_NAMES, Earth, fault_u, to_map

LINES, SAMPLES, INTERVAL_MS, START_MS = 50, 250, 4.0, 1280.0
HORIZONS = ("Marl", "Sandstone", "Mudstone", "Carbonate", "Basal")
_FIRST_INLINE, _FIRST_CROSSLINE = 101, 301
_FINE_MS, _MARGIN_MS = 0.5, 100
_MIDDLE_MS = START_MS + INTERVAL_MS * SAMPLES / 2
_FREQUENCIES_HZ = np.arange(0.5, 125, 0.5, dtype=np.float64)
_GAIN = 10_000
_NOISE_FRACTION = 0.2


@dataclass(frozen=True)
class SyntheticSeismic:
    """Cubes are (inline, crossline, sample), and maps (inline, crossline)."""

    geometry: pd.DataFrame
    """A row per trace: INLINE, CROSSLINE, X, Y, DEAD."""
    interval_ms: float
    start_ms: float
    amplitude: Floats
    noise_free: Floats
    impedance: Floats
    porosity: Floats
    """Effective. Both it and the impedance are means over each sample's interval."""
    horizons: dict[str, Floats]
    """Two-way time of the top of each zone named, in ms."""
    fault: pd.DataFrame
    """Sticks: STICK, X, Y, TWT."""
    q: float
    phase_deg: float
    wavelet: Floats
    """The pulse at the middle of the record, centred, in the data's amplitudes per unit of reflectivity."""

    @property
    def times_ms(self) -> Floats:
        return self.start_ms + self.interval_ms * np.arange(self.amplitude.shape[-1], dtype=np.float64)


def shoot(earth: Earth, random: np.random.Generator) -> SyntheticSeismic:
    row, column = np.divmod(np.arange(LINES**2), LINES)
    u, v = column * SIDE_M / (LINES - 1), row * SIDE_M / (LINES - 1)
    q, phase = random.uniform(80, 130), random.choice([-1, 1]) * random.uniform(15, 35)
    times = START_MS + INTERVAL_MS * np.arange(SAMPLES, dtype=np.float64)
    fine = np.arange(times[0] - _MARGIN_MS, times[-1] + _MARGIN_MS, _FINE_MS)
    response = _pulses(fine, times, q, phase)
    lines = [_inline(earth, u[row == line], v[row == line], times, fine) for line in range(LINES)]
    reflectivity, impedance, porosity, tops = (np.array(part) for part in zip(*lines, strict=True))
    signal = (reflectivity.reshape(LINES**2, -1) @ response).reshape(LINES, LINES, SAMPLES)
    amplitude = signal + _NOISE_FRACTION * signal.std() * _noise(random)
    dead = np.isin(np.arange(LINES**2), (LINES - 2, LINES - 1, 2 * LINES - 1))
    amplitude[dead.reshape(LINES, LINES)] = 0
    x, y = to_map(u, v)
    numbers = {"INLINE": _FIRST_INLINE + row, "CROSSLINE": _FIRST_CROSSLINE + column}
    return SyntheticSeismic(
        geometry=pd.DataFrame(numbers | {"X": x, "Y": y, "DEAD": dead}),
        interval_ms=INTERVAL_MS,
        start_ms=START_MS,
        amplitude=amplitude,
        noise_free=signal,
        impedance=impedance,
        porosity=porosity,
        horizons={name: tops[..., ZONE_NAMES.index(name)] for name in HORIZONS},
        fault=_fault_sticks(times),
        q=q,
        phase_deg=float(phase),
        wavelet=_pulses(np.array([_MIDDLE_MS]), _MIDDLE_MS + INTERVAL_MS * np.arange(-25.0, 26), q, phase)[0],
    )


def _inline(earth: Earth, u: Floats, v: Floats, times: Floats, fine: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    rock, velocity, bounds = earth.columns(u, v)
    impedance = velocity * rock.density(rock.water)
    coefficients = np.diff(impedance) / (impedance[:, 1:] + impedance[:, :-1])
    # Each reflection is shared between the two fine samples about it.
    sample, late = np.divmod((bounds[:, 1:-1] - fine[0]) / _FINE_MS, 1)
    inside = (sample >= 0) & (sample < len(fine) - 1)
    cell = (sample + len(fine) * np.arange(len(u))[:, None]).astype(np.intp)[inside]
    reflectivity = np.bincount(cell, (coefficients * (1 - late))[inside], len(u) * len(fine)).astype(np.float64)
    reflectivity += np.bincount(cell + 1, (coefficients * late)[inside], len(u) * len(fine))
    edges = np.append(times, times[-1] + INTERVAL_MS) - INTERVAL_MS / 2

    def sample_means(values: Floats) -> Floats:
        integrals = np.cumsum(np.pad(values * np.diff(bounds), ((0, 0), (1, 0))), axis=1)
        return np.diff([np.interp(edges, *trace) for trace in zip(bounds, integrals, strict=True)]) / INTERVAL_MS

    tops = bounds[:, np.searchsorted(earth.position, np.arange(len(ZONE_NAMES)))]
    return reflectivity.reshape(len(u), -1), np.exp(sample_means(np.log(impedance))), sample_means(rock.pores), tops


def _source(frequency: Floats) -> Floats:
    return np.asarray(
        (frequency / 9) ** 3 / np.hypot(1, (frequency / 9) ** 3) * np.sqrt(frequency) / (1 + (frequency / 68) ** 10)
    )


def _pulses(reflections_ms: Floats, times_ms: Floats, q: float, phase_deg: float) -> Floats:
    """The trace that a unit reflection at each time gives: (reflection, sample).

    Amplitude falls as exp(-pi f t / Q), with Kolsky's dispersion. As processing would, a gain evens out the pulses'
    energy, and the dispersion is removed at the middle of the record, which leaves a constant phase error there.
    """
    frequency, seconds = _FREQUENCIES_HZ, reflections_ms[:, None] / 1000
    spectrum = _source(frequency) * np.exp(-np.pi * frequency * seconds / q)
    spectrum *= _GAIN / np.sqrt(len(frequency) * (spectrum**2).sum(axis=1, keepdims=True))
    arrival = seconds + (seconds - _MIDDLE_MS / 1000) * np.log(60 / frequency) / (np.pi * q)
    phase = np.radians(phase_deg) - 2 * np.pi * frequency * arrival
    clock = 2 * np.pi * frequency[:, None] * times_ms / 1000
    return np.asarray((spectrum * np.cos(phase)) @ np.cos(clock) - (spectrum * np.sin(phase)) @ np.sin(clock))


def _noise(random: np.random.Generator) -> Floats:
    """Of unit variance, in the source's band, and slightly alike from one trace to the next, as migration leaves it."""
    noise = random.standard_normal((LINES + 1, LINES + 1, SAMPLES))
    noise = noise[1:, 1:] + 0.3 * (noise[:-1, 1:] + noise[1:, :-1])
    frequency = np.fft.rfftfreq(SAMPLES, INTERVAL_MS / 1000).astype(np.float64)
    noise = np.fft.irfft(np.fft.rfft(noise) * _source(frequency) * np.exp(-frequency / 35), SAMPLES)
    return np.asarray(noise / noise.std())


def _fault_sticks(times: Floats) -> pd.DataFrame:
    v = np.repeat(np.linspace(0, SIDE_M, 6), 3)
    x, y = to_map(fault_u(v), v)
    return pd.DataFrame(
        {"STICK": np.repeat(np.arange(1, 7), 3), "X": x, "Y": y, "TWT": np.tile(times[[0, 125, -1]], 6)}
    )
