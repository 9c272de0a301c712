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

    A body is the cells with a porosity from ``low`` to ``high`` that share faces which no fault cuts.

    >>> find_geobodies(np.array([[[0.2], [0.05], [0.2], [0.25]]]), 0.13, 0.30).ravel().tolist()
    [2, 0, 1, 1]
    """
    bodies = connected((porosity >= low) & (porosity <= high), cuts)
    pores = np.bincount(bodies.ravel(), np.nan_to_num(porosity * volumes).ravel())
    kept = np.flatnonzero(np.bincount(bodies.ravel())[1:] >= fewest_cells) + 1
    ranks = np.zeros(len(pores), np.int64)
    ranks[kept[np.argsort(-pores[kept], kind="stable")]] = np.arange(1, len(kept) + 1)
    return ranks[bodies]
