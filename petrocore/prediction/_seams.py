"""Join a prediction to the measured log on either side of a gap. A step there would be a false reflector."""

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.common.runs import running_mean, sample_thickness

FADE_M = 15.0
"""A model's error belongs to the bed or the member, so it is carried about this far."""
_REACH_M = 4 * FADE_M
_PRIOR_M = 3.0
"""The belief that the model is right counts as this much log, so a few stray samples move it little."""
_LARGEST_MISFIT = 0.15
"""In natural logarithms. A larger one is more likely the log's fault than the model's."""


def near_gaps(depth: Floats, measured: Mask, gaps: Mask) -> Mask:
    """The measured samples near enough to a gap to bear on it."""
    return np.asarray(measured & (running_mean(depth, gaps.astype(float), _REACH_M) > 0))


def seam_factor(depth: Floats, ratio: Floats) -> Floats:
    """What to multiply a prediction by: the nearby `ratio` of measured to predicted, fading to 1 with distance."""
    known = np.isfinite(ratio)
    weight = sample_thickness(depth) * known
    misfit = np.clip(np.log(np.where(known, ratio, 1.0)), -_LARGEST_MISFIT, _LARGEST_MISFIT)
    mean_misfit = _fading_sum(depth, weight * misfit) / (_fading_sum(depth, weight) + _PRIOR_M)
    return np.asarray(np.exp(mean_misfit))


def _fading_sum(depth: Floats, values: Floats) -> Floats:
    """At each depth, the sum of the values weighted by exp(-distance / FADE_M), taken on a grid of one metre."""
    below_top = depth - depth[0]
    reach = int(_REACH_M)
    kernel = np.exp(-np.abs(np.arange(-reach, reach + 1)) / FADE_M)
    by_metre = np.bincount(below_top.astype(int), values)
    faded = np.convolve(by_metre, kernel)[reach:-reach]
    return np.asarray(np.interp(below_top, np.arange(len(faded)) + 0.5, faded))
