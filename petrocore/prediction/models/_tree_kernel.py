"""The compiled walk down stored trees. Imported on first use, since numba is slow to load."""

import numpy as np
from numpy.typing import NDArray

from petrocore.common.arrays import Floats
from petrocore.common.compiled import compiled

Nodes = NDArray[np.uint32]

_BLOCK = 128
"""Rows that walk a tree together, few enough to stay in the processor's cache."""


@compiled
def sum_of_trees(
    samples: Floats, trees: int, depth: int, features: Nodes, thresholds: Floats, children: Nodes, values: Floats
) -> Floats:
    """A leaf is its own child, so every row takes ``depth`` steps, and a block of rows takes each without a branch."""
    total = np.zeros(len(samples))
    nodes = np.empty(_BLOCK, np.uint32)
    for first in range(0, len(samples), _BLOCK):
        block = samples[first : first + _BLOCK]
        sums = total[first : first + _BLOCK]
        for root in range(trees):
            nodes[:] = root
            for _ in range(depth):
                for row in range(len(block)):
                    node = nodes[row]
                    nodes[row] = children[node] + (block[row, features[node]] > thresholds[node])
            for row in range(len(block)):
                sums[row] += values[nodes[row]]
    return total
