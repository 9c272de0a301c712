"""Faults that show in the samples of one curve: padding, straight lines, spikes, cycle skips and gaps."""

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.common.runs import long_runs, mask_of, running_mean, runs_of, sample_thickness, true_runs

_LONGEST_SKIP_M = 5.0
_SONIC_SPAN_M = 0.6
_FEWEST_IN_LINE = 20


def is_blocked(values: Floats) -> bool:
    """Whether a curve is made of steps from end to end, as a blocked or modelled log is."""
    starts, ends = runs_of(values[np.isfinite(values)])
    return len(starts) > 2 and bool(np.median(ends - starts) >= 10)


def find_flat(depth: Floats, values: Floats, *, length_m: float = 3.0) -> Mask:
    """Samples that repeat one value over ``length_m`` or more.

    A coarsely rounded log repeats values by chance, so a run must also be too long for that: at the rate at which
    the rest of the curve repeats itself, it has less than one chance in ten million.
    """
    starts, ends = runs_of(values)
    present = np.isfinite(values[starts])
    starts, ends = starts[present], ends[present]
    counts = ends - starts
    long = depth[ends - 1] - depth[starts] >= length_m
    repeats = 1 - 1 / counts[~long].mean() if (~long).any() else 0.0
    flat = long & (counts >= 8) & (repeats ** (counts - 1) < 1e-7)
    return mask_of(starts[flat], ends[flat], len(values))


def find_straight(depth: Floats, values: Floats, *, length_m: float = 10.0) -> Mask:
    """Samples on a sloping straight line of ``length_m`` or more: a gap that someone filled before the file was made.

    A curve that is mostly such lines was resampled from sparse points, and is left alone.
    """
    found = np.zeros(len(values), dtype=bool)
    if len(values) < _FEWEST_IN_LINE:
        return found
    share = (depth[1:-1] - depth[:-2]) / (depth[2:] - depth[:-2])
    bend = np.abs(values[1:-1] - values[:-2] - share * (values[2:] - values[:-2]))
    known = np.isfinite(bend)
    # Rounding leaves a line bent a little, but far less than anything measured.
    usual = np.median(bend[known][::7]) if known.any() else 0.0
    if usual <= 1e-5 * np.abs(values[1:-1][known][::7]).max(initial=0):
        return found
    for start, end in zip(*true_runs(long_runs(depth[1:-1], bend <= usual / 10, length_m)), strict=True):
        along, run = depth[start : end + 2], values[start : end + 2]
        line = np.interp(along, along[[0, -1]], run[[0, -1]])
        straight = np.abs(run - line).max() < min(usual, np.ptp(line)) / 5
        found[start + 1 : end + 1] = straight and end - start >= _FEWEST_IN_LINE
    return found


def find_spikes(depth: Floats, values: Floats, *, least: float, width_m: float = 0.5, threshold: float = 6.0) -> Mask:
    """Excursions of one to three samples, narrower than ``width_m``, that have no shoulders.

    A tool averages over its own length, so even the thinnest real bed rises and falls over several samples. A spike
    leaves the curve in one step and returns in one, by at least ``least`` (in the curve's unit) and by ``threshold``
    times the mean step over the 5 m around it.
    """
    found = np.zeros(len(values), dtype=bool)
    steps = np.abs(np.diff(values, prepend=np.nan))
    if not (steps > least).any():
        return found
    # Capped, so that a spike cannot hide behind its own steps.
    limit = np.maximum(least, threshold * running_mean(depth, np.minimum(steps, least), 5.0))
    for width in (1, 2, 3):
        first = np.flatnonzero(steps > limit)
        first = first[(first >= 2) & (first < len(values) - width - 1)]
        after = first + width
        inside = values[first[:, None] + np.arange(width)]
        sides = values[first - 1], values[after]
        height = np.maximum(inside.min(axis=1) - np.maximum(*sides), np.minimum(*sides) - inside.max(axis=1))
        shoulder = np.fmax(steps[first - 1], steps[after + 1])
        narrow = (depth[after] - depth[first - 1]) * width / (width + 1) < width_m - 1e-6
        spike = narrow & (height > limit[first]) & (shoulder < height / 3)
        found |= mask_of(first[spike], after[spike], len(values))
    return found


def find_cycle_skips(depth: Floats, slowness: Floats, *, jump: float = 20.0) -> Mask:
    """Stretches of up to 5 m that begin with a sudden rise in slowness (us/ft) and end with a sudden fall.

    A real boundary is spread over the span of the receivers, about 0.6 m, so this needs samples closer than half that.
    """
    change = np.diff(slowness, prepend=np.nan)
    beside = np.fmax(np.abs(np.r_[np.nan, change[:-1]]), np.abs(np.r_[change[1:], np.nan]))
    close = np.diff(depth, prepend=-np.inf) < _SONIC_SPAN_M / 1.9
    sudden = close & (np.abs(change) > jump) & (np.abs(change) > 2.5 * beside)
    rises, falls = np.flatnonzero(sudden & (change > 0)), np.flatnonzero(sudden & (change < 0))
    found = np.zeros(len(slowness), dtype=bool)
    for rise, following in zip(rises, np.searchsorted(falls, rises), strict=True):
        if following == len(falls) or depth[falls[following]] - depth[rise] > _LONGEST_SKIP_M:
            continue
        fall = falls[following]
        found[rise:fall] |= slowness[rise:fall].min() > max(slowness[rise - 1], slowness[fall]) + jump / 2
    return found


def fill_gaps(depth: Floats, values: Floats, *, longest_m: float = 0.75, logarithmic: bool = False) -> Floats:
    """The curve with a straight line across each gap of up to ``longest_m``. Its ends are never extended."""
    missing = np.isnan(values)
    starts, ends = true_runs(missing)
    inside = (starts > 0) & (ends < len(values))
    starts, ends = starts[inside], ends[inside]
    filled = values.copy()
    if not len(starts):
        return filled
    thickness = sample_thickness(depth)
    length = depth[ends] - depth[starts - 1] - (thickness[ends] + thickness[starts - 1]) / 2
    short = length <= longest_m + 1e-6
    fill = mask_of(starts[short], ends[short], len(values))
    known = values[~missing]
    line = np.interp(depth[fill], depth[~missing], np.log(known) if logarithmic else known)
    filled[fill] = np.clip(np.exp(line) if logarithmic else line, known.min(), known.max())
    return filled
