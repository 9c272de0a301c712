"""The compiled walk down stored trees. Imported on first use, since numba is slow to load."""

import numpy as np
from numba import njit

from petrocore._arrays import Floats
from petrocore._runs import Indices


def _sum_of_trees(samples: Floats, roots: Indices, features: Indices, children: Indices, values: Floats) -> Floats:
    total = np.zeros(len(samples))
    for row in range(len(samples)):
        for node in roots:
            while features[node] >= 0:
                node = children[node] + (samples[row, features[node]] > values[node])
            total[row] += values[node]
    return total


sum_of_trees = njit(cache=True)(_sum_of_trees)
