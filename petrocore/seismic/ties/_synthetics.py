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
_MARGIN_SAMPLES = 16
"""Seismic samples beyond each end of the log, in which the filter's ringing dies away."""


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
        known = np.isfinite(times_ms) & (impedance > 0)
        log_times = times_ms[known]
        step = interval_ms / OVERSAMPLING
        margin = _MARGIN_SAMPLES * interval_ms
        times = np.arange(np.floor((log_times[0] - margin) / step), (log_times[-1] + margin) / step) * step
        averaged = cell_means(log_times, np.log(impedance[known]), times, step)
        log_impedance = _anti_aliased(averaged, step, interval_ms)
        above = np.interp(times - interval_ms / 2, times, log_impedance)
        below = np.interp(times + interval_ms / 2, times, log_impedance)
        reflectivity = (below - above) / 2
        reflectivity[[0, -1]] = 0
        return cls(times, log_impedance, reflectivity, _logged(log_times, times))

    def covers(self, times_ms: Floats) -> Mask:
        nearest = np.rint((times_ms - self.times[0]) / (self.times[1] - self.times[0])).astype(np.intp)
        return np.asarray(self.logged.take(nearest, mode="clip"))

    def impedance_at(self, times_ms: Floats) -> Floats:
        """NaN where there is no log."""
        return np.where(self.covers(times_ms), np.exp(np.interp(times_ms, self.times, self.log_impedance)), np.nan)

    def reflectivity_at(self, times_ms: Floats) -> Floats:
        return np.asarray(np.interp(times_ms, self.times, self.reflectivity))


def _anti_aliased(values: Floats, step_ms: float, interval_ms: float) -> Floats:
    # The steps are filtered, not the values: they are zero at both ends, so nothing wraps round.
    steps = np.diff(values, prepend=values[0])
    size = 1 << len(steps).bit_length()
    share_of_nyquist = np.fft.rfftfreq(size, step_ms) * 2 * interval_ms
    roll_off = np.clip((share_of_nyquist - PASS_BAND) / (1 - PASS_BAND), 0, 1)
    response = np.cos(np.pi / 2 * roll_off) ** 2
    filtered_steps = np.fft.irfft(np.fft.rfft(steps, size) * response, size)[: len(steps)]
    return np.asarray(values[0] + np.cumsum(filtered_steps))


def _logged(log_times: Floats, times: Floats) -> Mask:
    inside = (times >= log_times[0]) & (times <= log_times[-1])
    after = np.searchsorted(log_times, times).clip(1, len(log_times) - 1)
    gap_ms = log_times[after] - log_times[after - 1]
    return np.asarray(inside & (gap_ms <= BRIDGED_GAP_MS))


def cell_means(positions: Floats, values: Floats, centres: Floats, width: float) -> Floats:
    """The mean, over each cell, of the line through the values. The first and last values hold beyond the ends."""
    area = np.concatenate([[0.0], np.cumsum(np.diff(positions) * (values[1:] + values[:-1]) / 2)])

    def area_to(edges: Floats) -> Floats:
        inside = edges.clip(positions[0], positions[-1])
        before = (np.searchsorted(positions, inside, side="right") - 1).clip(0, len(positions) - 2)
        at_edge = np.interp(inside, positions, values)
        last_piece = (inside - positions[before]) * (values[before] + at_edge) / 2
        beyond_ends = (edges - inside) * at_edge
        return np.asarray(area[before] + last_piece + beyond_ends)

    return (area_to(centres + width / 2) - area_to(centres - width / 2)) / width


def convolve(reflectivity: Floats, wavelet: Floats) -> Floats:
    """The convolution along the last axis with a centred wavelet, on the reflectivity's own samples."""
    count = reflectivity.shape[-1]
    half = wavelet.shape[-1] // 2
    size = 1 << (count + 2 * half).bit_length()
    return np.fft.irfft(np.fft.rfft(reflectivity, size) * np.fft.rfft(wavelet, size), size)[..., half : half + count]


def padded_times(times_ms: Floats, samples: int) -> Floats:
    """Regular times, carried on by this many samples at each end."""
    return np.asarray(times_ms[0] + np.arange(-samples, len(times_ms) + samples) * (times_ms[1] - times_ms[0]))


def synthetic_seismogram(log_times_ms: Floats, impedance: Floats, times_ms: Floats, wavelet: Floats) -> Floats:
    """The seismogram of an impedance log, in any unit, at regular two-way times with the wavelet's own interval.

        s = w * r,  r = (ln Z2 - ln Z1) / 2

    Holds at normal incidence, for primaries only, and within 3 % for reflection coefficients under 0.3. The
    reflectivity is taken from the impedance after an anti-alias filter, so thin beds are averaged, not sampled.
    Peterson, Fillippone and Coker (1955).
    """
    half = len(wavelet) // 2
    log = TimeLog.of(log_times_ms, impedance, float(times_ms[1] - times_ms[0]))
    reflectivity = log.reflectivity_at(padded_times(times_ms, half))
    return convolve(reflectivity, wavelet)[half : half + len(times_ms)]
