"""Join a prediction to the measured log on either side of a gap. A step there would be a false reflector."""

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.common.runs import running_mean, sample_thickness

FADE_M = 15.0
"""A model's error belongs to the bed or the member, so it is carried about this far."""
_REACH_M = 4 * FADE_M
_PRIOR_M = 3.0
"""The belief that the model is right counts as this much log, so a few stray samples move it little."""
_MOST = 0.15


def beside_gaps(depth: Floats, measured: Mask, gaps: Mask) -> Mask:
    """The measured samples near enough to a gap to bear on it."""
    return np.asarray(measured & (running_mean(depth, gaps.astype(float), _REACH_M) > 0))


def seam_factor(depth: Floats, ratio: Floats) -> Floats:
    """What to multiply a prediction by: the nearby ``ratio`` of measured to predicted, fading to 1 with distance."""
    known = np.isfinite(ratio)
    metre, weight = (depth - depth[0]).astype(int), sample_thickness(depth) * known
    reach = int(_REACH_M)
    kernel = np.exp(-np.abs(np.arange(-reach, reach + 1)) / FADE_M)

    def spread(values: Floats) -> Floats:
        by_metre = np.convolve(np.bincount(metre, values), kernel)[reach:-reach]
        return np.asarray(np.interp(depth - depth[0], np.arange(len(by_metre)) + 0.5, by_metre))

    misfit = np.clip(np.log(np.where(known, ratio, 1.0)), -_MOST, _MOST)
    return np.asarray(np.exp(spread(weight * misfit) / (spread(weight) + _PRIOR_M)))
