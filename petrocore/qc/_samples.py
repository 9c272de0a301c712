"""Faults that show in the samples of one curve: padding, straight lines, spikes, cycle skips and gaps."""

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.common.runs import long_runs, mask_of, running_mean, runs_of, sample_thickness, true_runs

_BLOCKED_RUN_SAMPLES = 10
"""A curve is blocked when its median run of one value is this long."""
_FEWEST_FLAT_SAMPLES = 8
_FLAT_BY_CHANCE = 1e-7
"""A run that is less likely than this is padding. A field holds some millions of samples."""

_FEWEST_IN_LINE = 20
_BEND_STRIDE = 7
"""The usual bend is judged on every seventh sample, for speed."""
_ROUNDING = 1e-5
"""As a fraction of the curve's values. A curve that is usually bent less is made of straight lines."""

_SPIKE_SAMPLES = (1, 2, 3)
_NOISE_WINDOW_M = 5.0
_SHOULDER_RATIO = 3
"""A spike is over this many times as high as the steps that lead to it. A bed, blurred by the tool, is not."""

_LONGEST_SKIP_M = 5.0
_SONIC_SPAN_M = 0.6
"""Between the receivers: 2 ft."""
_COARSEST_SONIC_STEP_M = _SONIC_SPAN_M / 1.9
"""Half the span, with room for a step of 1 ft. At a coarser step a real boundary is as sudden as a skip."""
_SUDDEN_RATIO = 2.5
"""A sudden change is over this many times as large as those on either side of it."""

_DEPTH_ROUNDING_M = 1e-6


def is_blocked(values: Floats) -> bool:
    """Whether a curve is made of steps from end to end, as a blocked or modelled log is."""
    starts, ends = runs_of(values[np.isfinite(values)])
    return len(starts) > 2 and bool(np.median(ends - starts) >= _BLOCKED_RUN_SAMPLES)


def find_flat(depth: Floats, values: Floats, *, length_m: float = 3.0) -> Mask:
    """Samples that repeat one value over `length_m` or more.

    A coarsely rounded log repeats values by chance, so a run must also be too long for that. If the rest of the curve
    repeats a sample with probability p, a run of n samples needs p^(n - 1) < 1e-7, and n of 8 or more.
    """
    starts, ends = runs_of(values)
    has_value = np.isfinite(values[starts])
    starts = starts[has_value]
    ends = ends[has_value]
    samples = ends - starts
    long = depth[ends - 1] - depth[starts] >= length_m
    chance_of_repeat = 1 - 1 / samples[~long].mean() if (~long).any() else 0.0
    chance_of_run = chance_of_repeat ** (samples - 1)
    flat = long & (samples >= _FEWEST_FLAT_SAMPLES) & (chance_of_run < _FLAT_BY_CHANCE)
    return mask_of(starts[flat], ends[flat], len(values))


def find_straight(depth: Floats, values: Floats, *, length_m: float = 10.0) -> Mask:
    """Samples on a sloping straight line of `length_m` or more: a gap that someone filled before the file was made.

    A curve that is mostly such lines was resampled from sparse points, and is left alone.
    """
    straight = np.zeros(len(values), dtype=bool)
    if len(values) < _FEWEST_IN_LINE:
        return straight
    bend = _bend(depth, values)
    known = np.isfinite(bend)
    if not known.any():
        return straight
    usual_bend = np.median(bend[known][::_BEND_STRIDE])
    largest_value = np.abs(values[1:-1][known][::_BEND_STRIDE]).max()
    if usual_bend <= _ROUNDING * largest_value:
        return straight
    # Rounding leaves a line bent a little, but far less than anything measured.
    unbent = long_runs(depth[1:-1], bend <= usual_bend / 10, length_m)
    for start, end in zip(*true_runs(unbent), strict=True):
        with_ends = slice(start, end + 2)
        if end - start >= _FEWEST_IN_LINE and _follows_its_chord(depth[with_ends], values[with_ends], usual_bend):
            straight[start + 1 : end + 1] = True
    return straight


def _bend(depth: Floats, values: Floats) -> Floats:
    """How far each sample but the first and last lies from the line through its two neighbours."""
    fraction = (depth[1:-1] - depth[:-2]) / (depth[2:] - depth[:-2])
    return np.abs(values[1:-1] - values[:-2] - fraction * (values[2:] - values[:-2]))


def _follows_its_chord(depth: Floats, values: Floats, usual_bend: float) -> bool:
    """A gentle curve is as little bent from sample to sample, but strays from the line between its ends."""
    chord = np.interp(depth, depth[[0, -1]], values[[0, -1]])
    return bool(np.abs(values - chord).max() < min(usual_bend, np.ptp(chord)) / 5)


def find_spikes(depth: Floats, values: Floats, *, least: float, width_m: float = 0.5, threshold: float = 6.0) -> Mask:
    """Excursions of one to three samples, narrower than `width_m`, that have no shoulders.

    A tool averages over its own length, so even the thinnest real bed rises and falls over several samples. A spike
    leaves the curve in one step and returns in one, by at least `least` (in the curve's unit) and by `threshold`
    times the mean step over the 5 m around it. A log sampled at `width_m` or more has no spikes.
    """
    spikes = np.zeros(len(values), dtype=bool)
    steps = np.abs(np.diff(values, prepend=np.nan))
    if not (steps > least).any():
        return spikes
    # Capped, so that a spike cannot hide behind its own steps.
    noise = running_mean(depth, np.minimum(steps, least), _NOISE_WINDOW_M)
    least_height = np.maximum(least, threshold * noise)
    jumps = np.flatnonzero(steps > least_height)
    for samples in _SPIKE_SAMPLES:
        first = jumps[(jumps >= 2) & (jumps < len(values) - samples - 1)]
        before = first - 1
        after = first + samples
        inside = values[first[:, None] + np.arange(samples)]
        peak = inside.min(axis=1) - np.maximum(values[before], values[after])
        trough = np.minimum(values[before], values[after]) - inside.max(axis=1)
        height = np.maximum(peak, trough)
        shoulder = np.fmax(steps[before], steps[after + 1])
        width = (depth[after] - depth[before]) * samples / (samples + 1)
        narrow = width < width_m - _DEPTH_ROUNDING_M
        is_spike = narrow & (height > least_height[first]) & (shoulder < height / _SHOULDER_RATIO)
        spikes |= mask_of(first[is_spike], after[is_spike], len(values))
    return spikes


def find_cycle_skips(depth: Floats, slowness: Floats, *, jump: float = 20.0) -> Mask:
    """Stretches of up to 5 m that begin with a sudden rise in slowness of `jump` (us/ft) and end with a sudden fall.

    A real boundary is spread over the span of the receivers, about 0.6 m, so this needs samples closer than half that.
    """
    change = np.diff(slowness, prepend=np.nan)
    size = np.abs(change)
    neighbouring_size = np.fmax(np.r_[np.nan, size[:-1]], np.r_[size[1:], np.nan])
    finely_sampled = np.diff(depth, prepend=-np.inf) < _COARSEST_SONIC_STEP_M
    sudden = finely_sampled & (size > jump) & (size > _SUDDEN_RATIO * neighbouring_size)
    rises = np.flatnonzero(sudden & (change > 0))
    falls = np.flatnonzero(sudden & (change < 0))
    skips = np.zeros(len(slowness), dtype=bool)
    for rise, next_fall in zip(rises, np.searchsorted(falls, rises), strict=True):
        if next_fall == len(falls):
            break
        fall = falls[next_fall]
        stays_high = slowness[rise:fall].min() > max(slowness[rise - 1], slowness[fall]) + jump / 2
        if stays_high and depth[fall] - depth[rise] <= _LONGEST_SKIP_M:
            skips[rise:fall] = True
    return skips


def fill_gaps(depth: Floats, values: Floats, *, longest_m: float = 0.75, logarithmic: bool = False) -> Floats:
    """The curve with a straight line across each gap of up to `longest_m`. Its ends are never extended.

    With `logarithmic`, as for resistivity, the line is straight on a log scale.
    """
    missing = np.isnan(values)
    starts, ends = true_runs(missing)
    is_gap = (starts > 0) & (ends < len(values))
    starts = starts[is_gap]
    ends = ends[is_gap]
    filled = values.copy()
    if not len(starts):
        return filled
    thickness = sample_thickness(depth)
    gap_m = depth[ends] - depth[starts - 1] - (thickness[ends] + thickness[starts - 1]) / 2
    short = gap_m <= longest_m + _DEPTH_ROUNDING_M
    to_fill = mask_of(starts[short], ends[short], len(values))
    known = values[~missing]
    line = np.interp(depth[to_fill], depth[~missing], np.log(known) if logarithmic else known)
    filled[to_fill] = np.clip(np.exp(line) if logarithmic else line, known.min(), known.max())
    return filled
