"""The transform between a histogram and the standard normal one."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from petrocore.common.arrays import Floats

HIGH_SCORE = 1.2816
"""The 90th percentile of the standard normal."""

_FURTHEST = 6.0
_KNOTS = 200


@dataclass(frozen=True)
class NormalScores:
    """A rising table, so that a value goes there and comes back as it was.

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
        from scipy.special import ndtr, ndtri

        data = np.asarray(values, dtype=np.float64).ravel()
        if not data.size or not np.isfinite(data).all() or not np.ptp(data):
            raise ValueError("normal scores need finite values that are not all the same")
        distinct, which = np.unique(data, return_inverse=True)
        shares = np.bincount(which, None if weights is None else np.asarray(weights, dtype=np.float64).ravel())
        shares = shares / shares.sum()
        if not smoothing:
            return cls(distinct, ndtri(np.cumsum(shares) - shares / 2))
        mean = shares @ distinct
        width = smoothing * np.sqrt(shares @ (distinct - mean) ** 2)
        centres = mean + (distinct - mean) * np.sqrt(1 - smoothing**2)
        knots = np.linspace(distinct[0] - 4 * width, distinct[-1] + 4 * width, _KNOTS)
        scores = ndtri(np.clip(ndtr((knots[:, None] - centres) / width) @ shares, 1e-15, 1 - 1e-15))
        # Across a wide gap in the data the scores would stand still, and the way back would be lost.
        return cls(knots, np.clip(scores, -_FURTHEST, _FURTHEST) + np.linspace(-0.01, 0.01, _KNOTS))

    def forward(self, values: ArrayLike) -> Floats:
        return np.asarray(np.interp(np.asarray(values, dtype=np.float64), self.values, self.scores))

    def back(self, scores: ArrayLike) -> Floats:
        return np.asarray(np.interp(np.asarray(scores, dtype=np.float64), self.scores, self.values))
