"""An impedance log carried into two-way time, and its synthetic seismogram."""

from dataclasses import dataclass

import numpy as np

from petrocore.common.arrays import Floats, Mask

OVERSAMPLING = 8
"""Fine samples to one seismic sample: enough for linear interpolation between them."""
PASS_BAND = 0.75
"""The anti-alias filter is flat to this fraction of the Nyquist frequency, and zero from Nyquist on."""
BRIDGED_GAP_MS = 12.0
"""A gap in the log no longer than this is interpolated. A longer one takes no part in a tie."""


@dataclass(frozen=True)
class TimeLog:
    """Impedance on a fine, regular time axis, holding no frequency that the seismic's sampling would alias."""

    times: Floats
    log_impedance: Floats
    reflectivity: Floats
    """Half the change in ln Z over one seismic sample, centred on each time: (Z2 - Z1) / (Z2 + Z1) to second order."""
    logged: Mask

    @classmethod
    def of(cls, times_ms: Floats, impedance: Floats, interval_ms: float) -> "TimeLog":
        """From a log's rising two-way times and its impedance, which may have gaps, for seismic at this interval."""
        good = np.isfinite(times_ms) & (impedance > 0)
        times_ms, values = times_ms[good], np.log(impedance[good])
        step, margin = interval_ms / OVERSAMPLING, 16 * interval_ms
        times = np.arange(np.floor((times_ms[0] - margin) / step), (times_ms[-1] + margin) / step) * step
        averaged = cell_means(times_ms, values, times, step)
        # The steps are filtered, not the values: they are zero at both ends, so nothing wraps round.
        steps = np.diff(averaged, prepend=averaged[0])
        size = 1 << len(steps).bit_length()
        of_nyquist = np.fft.rfftfreq(size, step) * 2 * interval_ms
        response = np.cos(np.pi / 2 * np.clip((of_nyquist - PASS_BAND) / (1 - PASS_BAND), 0, 1)) ** 2
        smooth = averaged[0] + np.cumsum(np.fft.irfft(np.fft.rfft(steps, size) * response, size)[: len(steps)])
        above, below = (np.interp(times + side * interval_ms / 2, times, smooth) for side in (-1, 1))
        reflectivity = (below - above) / 2
        reflectivity[[0, -1]] = 0
        after = np.searchsorted(times_ms, times).clip(1, len(times_ms) - 1)
        inside = (times >= times_ms[0]) & (times <= times_ms[-1])
        return cls(times, smooth, reflectivity, inside & (times_ms[after] - times_ms[after - 1] <= BRIDGED_GAP_MS))

    def covers(self, times_ms: Floats) -> Mask:
        place = np.rint((times_ms - self.times[0]) / (self.times[1] - self.times[0])).astype(np.intp)
        return np.asarray(self.logged.take(place, mode="clip"))

    def impedance_at(self, times_ms: Floats) -> Floats:
        """NaN where there is no log."""
        return np.where(self.covers(times_ms), np.exp(np.interp(times_ms, self.times, self.log_impedance)), np.nan)

    def reflectivity_at(self, times_ms: Floats) -> Floats:
        return np.asarray(np.interp(times_ms, self.times, self.reflectivity))


def cell_means(positions: Floats, values: Floats, centres: Floats, width: float) -> Floats:
    """The mean, over each cell, of the line through the values. The first and last values hold beyond the ends."""
    area = np.concatenate([[0.0], np.cumsum(np.diff(positions) * (values[1:] + values[:-1]) / 2)])

    def area_to(edges: Floats) -> Floats:
        inside = edges.clip(positions[0], positions[-1])
        before = (np.searchsorted(positions, inside, side="right") - 1).clip(0, len(positions) - 2)
        at_edge = np.interp(inside, positions, values)
        partial = (inside - positions[before]) * (values[before] + at_edge) / 2
        return np.asarray(area[before] + partial + (edges - inside) * at_edge)

    return (area_to(centres + width / 2) - area_to(centres - width / 2)) / width


def convolve(reflectivity: Floats, wavelet: Floats) -> Floats:
    """The convolution along the last axis with a centred wavelet, on the reflectivity's own samples."""
    count, half = reflectivity.shape[-1], wavelet.shape[-1] // 2
    size = 1 << (count + 2 * half).bit_length()
    return np.fft.irfft(np.fft.rfft(reflectivity, size) * np.fft.rfft(wavelet, size), size)[..., half : half + count]


def synthetic_seismogram(log_times_ms: Floats, impedance: Floats, times_ms: Floats, wavelet: Floats) -> Floats:
    """The normal-incidence, primaries-only seismogram of a log, at regular times with the wavelet's own interval.

    The reflectivity is taken from the impedance after an anti-alias filter, so thin beds are averaged, not sampled.
    """
    interval, half = float(times_ms[1] - times_ms[0]), len(wavelet) // 2
    padded = times_ms[0] + np.arange(-half, len(times_ms) + half) * interval
    reflectivity = TimeLog.of(log_times_ms, impedance, interval).reflectivity_at(padded)
    return convolve(reflectivity, wavelet)[half : half + len(times_ms)]
