"""Connected porous rock."""

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.geostats._lattice import Cuts, Indices, connected


def find_geobodies(
    porosity: Floats,
    low: float,
    high: float,
    *,
    volumes: Floats | float = 1.0,
    cuts: Cuts | None = None,
    fewest_cells: int = 1,
) -> Indices:
    """Number the bodies from 1, largest pore volume first, by (row, column, layer); 0 outside them.

    A body is the cells with a porosity from ``low`` to ``high`` that share faces which no fault cuts. Its pore
    volume is the sum of porosity x ``volumes`` over its cells. Porosity is a fraction, and NaN is in no body.

    >>> find_geobodies(np.array([[[0.2], [0.05], [0.2], [0.25]]]), 0.13, 0.30).ravel().tolist()
    [2, 0, 1, 1]
    """
    bodies = connected((porosity >= low) & (porosity <= high), cuts)
    pore_volumes = np.bincount(bodies.ravel(), np.nan_to_num(porosity * volumes).ravel())
    cell_counts = np.bincount(bodies.ravel())
    large_enough = np.flatnonzero(cell_counts[1:] >= fewest_cells) + 1
    largest_first = large_enough[np.argsort(-pore_volumes[large_enough], kind="stable")]
    ranks = np.zeros(len(pore_volumes), np.int64)
    ranks[largest_first] = np.arange(1, len(largest_first) + 1)
    return ranks[bodies]
