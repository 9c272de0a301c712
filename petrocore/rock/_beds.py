"""The families along depth, as a hidden Markov chain: beds within successions. Rabiner (1989)."""

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.common.compiled import compiled

_BED_M = 3.0
_SUCCESSION_M = 2000.0
"""The mean distance between draws of a new family, and of a new succession."""


def smooth_along_depth(depth: Floats, likelihood: Floats, abundance: Floats, succession_shares: Floats) -> Floats:
    """The probability of each succession and family at each depth, given the likelihoods at every depth.

    ``likelihood`` is by depth and family, and ``abundance`` by succession and family.
    """
    step_m = np.diff(depth, prepend=-np.inf)
    same_bed = np.exp(-step_m / _BED_M)
    same_succession = np.exp(-step_m / _SUCCESSION_M)
    return _forward_backward(likelihood, abundance, succession_shares, same_bed, same_succession)


@compiled
def _forward_backward(
    likelihood: Floats, abundance: Floats, shares: Floats, same_bed: Floats, same_succession: Floats
) -> Floats:
    rows = len(likelihood)
    successions, families = abundance.shape
    probability = np.empty((rows, successions, families))
    above = np.zeros((successions, families))
    for row in range(rows):
        for succession in range(successions):
            in_succession = above[succession].sum()
            fresh = same_succession[row] * (1 - same_bed[row]) * in_succession
            fresh += (1 - same_succession[row]) * shares[succession]
            for family in range(families):
                carried = same_succession[row] * same_bed[row] * above[succession, family]
                prior = carried + fresh * abundance[succession, family]
                probability[row, succession, family] = prior * likelihood[row, family]
        probability[row] /= probability[row].sum()
        above = probability[row]

    below = np.ones((successions, families))
    after_new_bed = np.empty(successions)
    for row in range(rows - 1, 0, -1):
        for succession in range(successions):
            after_new_bed[succession] = 0.0
            for family in range(families):
                below[succession, family] *= likelihood[row, family]
                after_new_bed[succession] += abundance[succession, family] * below[succession, family]
        after_new_succession = (shares * after_new_bed).sum()
        for succession in range(successions):
            for family in range(families):
                within = same_bed[row] * below[succession, family] + (1 - same_bed[row]) * after_new_bed[succession]
                either = same_succession[row] * within + (1 - same_succession[row]) * after_new_succession
                below[succession, family] = either
        below /= below.sum()
        probability[row - 1] *= below
        probability[row - 1] /= probability[row - 1].sum()
    return probability
