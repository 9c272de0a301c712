"""The transform between a histogram and the standard normal one."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from petrocore.common.arrays import Floats

HIGH_SCORE = 1.2816
"""The 90th percentile of the standard normal."""

_FURTHEST_SCORE = 6.0
"""Beyond it the normal distribution holds one value in a billion."""
_KNOTS = 200
_TAIL_KERNELS = 4
"""The table runs this many kernel widths past the data."""
_LEAST_RISE = 0.01
"""Added across the table. In a wide gap in the data the scores would stand still, and the way back would be lost."""


@dataclass(frozen=True)
class NormalScores:
    """The normal-score transform, as a rising table, so that a value goes there and comes back as it was.

        score = G^-1(F(value))

    F is the cumulative histogram of the data and G the standard normal one. It makes the histogram Gaussian, but not
    the pattern in space. Deutsch and Journel (1998).

    >>> NormalScores.of([0.1, 0.2, 0.4]).forward([0.1, 0.2, 0.4]).round(3).tolist()
    [-0.967, 0.0, 0.967]
    """

    values: Floats
    scores: Floats

    @classmethod
    def of(cls, values: ArrayLike, weights: ArrayLike | None = None, smoothing: float = 0.0) -> "NormalScores":
        """Equal values share a score. Without smoothing, nothing comes back beyond the least and greatest value.

        ``smoothing`` is the width of a Gaussian kernel, in standard deviations. It gives a small sample tails, and
        keeps differences within a tight cluster, which are mostly noise, from becoming large differences of score. The
        values are drawn towards their mean to match, so that the variance is kept.
        """
        from scipy.special import ndtri

        data = np.asarray(values, dtype=np.float64).ravel()
        if not data.size or not np.isfinite(data).all() or not np.ptp(data):
            raise ValueError("normal scores need finite values that are not all the same")
        distinct, position = np.unique(data, return_inverse=True)
        shares = np.bincount(position, None if weights is None else np.asarray(weights, dtype=np.float64).ravel())
        shares = shares / shares.sum()
        if not smoothing:
            return cls(distinct, ndtri(np.cumsum(shares) - shares / 2))
        return cls(*_smoothed_table(distinct, shares, smoothing))

    def forward(self, values: ArrayLike) -> Floats:
        """From values to scores."""
        return np.asarray(np.interp(np.asarray(values, dtype=np.float64), self.values, self.scores))

    def back(self, scores: ArrayLike) -> Floats:
        """From scores to values."""
        return np.asarray(np.interp(np.asarray(scores, dtype=np.float64), self.scores, self.values))


def _smoothed_table(values: Floats, shares: Floats, smoothing: float) -> tuple[Floats, Floats]:
    """Evenly spaced values, and their scores in the kernel estimate of the histogram."""
    from scipy.special import ndtr, ndtri

    mean = shares @ values
    width = smoothing * np.sqrt(shares @ (values - mean) ** 2)
    centres = mean + (values - mean) * np.sqrt(1 - smoothing**2)
    knots = np.linspace(values[0] - _TAIL_KERNELS * width, values[-1] + _TAIL_KERNELS * width, _KNOTS)
    cumulative = ndtr((knots[:, None] - centres) / width) @ shares
    scores = ndtri(np.clip(cumulative, 1e-15, 1 - 1e-15))
    scores = np.clip(scores, -_FURTHEST_SCORE, _FURTHEST_SCORE)
    return knots, scores + np.linspace(-_LEAST_RISE, _LEAST_RISE, _KNOTS)
