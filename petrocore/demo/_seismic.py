"""The synthetic survey.

Each layer's reflection is placed at its own time, with its own attenuated pulse, so the data is not what an
inversion's single wavelet on a 4 ms grid would make.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.demo._earth import SIDE_M, Earth, fault_u, to_map
from petrocore.demo._stratigraphy import ZONE_NAMES

LINES = 50
"""Inlines, and as many crosslines."""
SAMPLES = 250
INTERVAL_MS = 4.0
START_MS = 1280.0
HORIZONS = ("Marl", "Sandstone", "Mudstone", "Carbonate", "Basal")
_FIRST_INLINE = 101
_FIRST_CROSSLINE = 301
_DEAD_TRACES = (LINES - 2, LINES - 1, 2 * LINES - 1)
"""A corner of the survey."""
_FINE_MS = 0.5
"""The interval at which reflections are placed."""
_MARGIN_MS = 100
"""Reflections this far outside the record still reach into it."""
_MIDDLE_MS = START_MS + INTERVAL_MS * SAMPLES / 2
_FREQUENCIES_HZ = np.arange(0.5, 125, 0.5, dtype=np.float64)
_LOW_CUT_HZ = 9
_HIGH_CUT_HZ = 68
_UNDISPERSED_HZ = 60
"""The frequency that arrives at the true time."""
_GAIN = 10_000
_NOISE_FRACTION = 0.2
"""Of the signal's RMS."""
_FAULT_STICKS = 6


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
    u = column * SIDE_M / (LINES - 1)
    v = row * SIDE_M / (LINES - 1)
    q = random.uniform(80, 130)
    phase_deg = random.choice([-1, 1]) * random.uniform(15, 35)
    times_ms = START_MS + INTERVAL_MS * np.arange(SAMPLES, dtype=np.float64)
    fine_ms = np.arange(times_ms[0] - _MARGIN_MS, times_ms[-1] + _MARGIN_MS, _FINE_MS)

    inlines = [_inline(earth, u[row == line], v[row == line], times_ms, fine_ms) for line in range(LINES)]
    reflectivity, impedance, porosity, tops_ms = (np.array(part) for part in zip(*inlines, strict=True))
    pulses = _pulses(fine_ms, times_ms, q, phase_deg)
    signal = (reflectivity.reshape(LINES**2, -1) @ pulses).reshape(LINES, LINES, SAMPLES)
    amplitude = signal + _NOISE_FRACTION * signal.std() * _noise(random)
    dead = np.isin(np.arange(LINES**2), _DEAD_TRACES)
    amplitude[dead.reshape(LINES, LINES)] = 0

    x, y = to_map(u, v)
    geometry = {"INLINE": _FIRST_INLINE + row, "CROSSLINE": _FIRST_CROSSLINE + column, "X": x, "Y": y, "DEAD": dead}
    wavelet_times_ms = _MIDDLE_MS + INTERVAL_MS * np.arange(-25.0, 26)
    return SyntheticSeismic(
        geometry=pd.DataFrame(geometry),
        interval_ms=INTERVAL_MS,
        start_ms=START_MS,
        amplitude=amplitude,
        noise_free=signal,
        impedance=impedance,
        porosity=porosity,
        horizons={name: tops_ms[..., ZONE_NAMES.index(name)] for name in HORIZONS},
        fault=_fault_sticks(times_ms),
        q=q,
        phase_deg=float(phase_deg),
        wavelet=_pulses(np.array([_MIDDLE_MS]), wavelet_times_ms, q, phase_deg)[0],
    )


def _inline(
    earth: Earth, u: Floats, v: Floats, times_ms: Floats, fine_ms: Floats
) -> tuple[Floats, Floats, Floats, Floats]:
    """A row for each trace: reflectivity at the fine times, impedance and porosity, and the time of each zone's top."""
    rock, vp, bounds_ms = earth.columns(u, v)
    layer_impedance = vp * rock.density(rock.water)
    reflectivity = _fine_reflectivity(layer_impedance, bounds_ms, fine_ms)
    impedance = np.exp(_sample_means(np.log(layer_impedance), bounds_ms, times_ms))
    porosity = _sample_means(rock.pores, bounds_ms, times_ms)
    tops_ms = bounds_ms[:, np.searchsorted(earth.position, np.arange(len(ZONE_NAMES)))]
    return reflectivity, impedance, porosity, tops_ms


def _fine_reflectivity(impedance: Floats, bounds_ms: Floats, fine_ms: Floats) -> Floats:
    """Each layer's reflection coefficient, shared between the two fine samples about its time."""
    coefficients = np.diff(impedance) / (impedance[:, 1:] + impedance[:, :-1])
    sample, lateness = np.divmod((bounds_ms[:, 1:-1] - fine_ms[0]) / _FINE_MS, 1)
    inside = (sample >= 0) & (sample < len(fine_ms) - 1)
    trace = np.arange(len(impedance))[:, None]
    cell = (sample + len(fine_ms) * trace).astype(np.intp)[inside]
    cell_count = len(impedance) * len(fine_ms)
    earlier = np.bincount(cell, (coefficients * (1 - lateness))[inside], cell_count)
    later = np.bincount(cell + 1, (coefficients * lateness)[inside], cell_count)
    return np.asarray(earlier + later, np.float64).reshape(len(impedance), -1)


def _sample_means(layer_values: Floats, bounds_ms: Floats, times_ms: Floats) -> Floats:
    """The mean over each sample's interval."""
    edges_ms = np.append(times_ms, times_ms[-1] + INTERVAL_MS) - INTERVAL_MS / 2
    integrals = np.cumsum(np.pad(layer_values * np.diff(bounds_ms), ((0, 0), (1, 0))), axis=1)
    at_edges = [np.interp(edges_ms, bounds, integral) for bounds, integral in zip(bounds_ms, integrals, strict=True)]
    return np.diff(at_edges) / INTERVAL_MS


def _source(frequency: Floats) -> Floats:
    """Its amplitude spectrum, which rises as the root of the frequency between the two cuts."""
    low_cut = (frequency / _LOW_CUT_HZ) ** 3 / np.hypot(1, (frequency / _LOW_CUT_HZ) ** 3)
    return np.asarray(low_cut * np.sqrt(frequency) / (1 + (frequency / _HIGH_CUT_HZ) ** 10))


def _pulses(reflections_ms: Floats, times_ms: Floats, q: float, phase_deg: float) -> Floats:
    """The trace that a unit reflection at each time gives: (reflection, sample).

    Amplitude falls as exp(-pi f t / Q), with Kolsky's dispersion. As processing would, a gain evens out the pulses'
    energy, and the dispersion is removed at the middle of the record, which leaves a constant phase error there.
    """
    frequency = _FREQUENCIES_HZ
    seconds = reflections_ms[:, None] / 1000
    spectrum = _source(frequency) * np.exp(-np.pi * frequency * seconds / q)
    spectrum *= _GAIN / np.sqrt(len(frequency) * (spectrum**2).sum(axis=1, keepdims=True))
    arrival = seconds + (seconds - _MIDDLE_MS / 1000) * np.log(_UNDISPERSED_HZ / frequency) / (np.pi * q)
    phase = np.radians(phase_deg) - 2 * np.pi * frequency * arrival
    sample_phase = 2 * np.pi * frequency[:, None] * times_ms / 1000
    return np.asarray(
        (spectrum * np.cos(phase)) @ np.cos(sample_phase) - (spectrum * np.sin(phase)) @ np.sin(sample_phase)
    )


def _noise(random: np.random.Generator) -> Floats:
    """Of unit variance, in the source's band, and slightly alike from one trace to the next, as migration leaves it."""
    noise = random.standard_normal((LINES + 1, LINES + 1, SAMPLES))
    noise = noise[1:, 1:] + 0.3 * (noise[:-1, 1:] + noise[1:, :-1])
    frequency = np.fft.rfftfreq(SAMPLES, INTERVAL_MS / 1000).astype(np.float64)
    noise = np.fft.irfft(np.fft.rfft(noise) * _source(frequency) * np.exp(-frequency / 35), SAMPLES)
    return np.asarray(noise / noise.std())


def _fault_sticks(times_ms: Floats) -> pd.DataFrame:
    stick_times_ms = times_ms[[0, SAMPLES // 2, -1]]
    sticks = np.repeat(np.arange(_FAULT_STICKS) + 1, len(stick_times_ms))
    v = np.repeat(np.linspace(0, SIDE_M, _FAULT_STICKS), len(stick_times_ms))
    x, y = to_map(fault_u(v), v)
    return pd.DataFrame({"STICK": sticks, "X": x, "Y": y, "TWT": np.tile(stick_times_ms, _FAULT_STICKS)})
