"""The cells of one interval, with its layers laid flat."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from petrocore.common.arrays import Floats, Mask

Indices = NDArray[np.int64]
Singles = NDArray[np.float32]
Cuts = NDArray[np.bool_]
"""By (axis, row, column): whether a fault parts a column from the next along the rows' axis, or the columns'."""


def connected(members: Mask, cuts: Cuts | None = None) -> Indices:
    """Number from 1 the groups of members that share faces which no fault cuts; 0 elsewhere. For a map or a volume."""
    from scipy.ndimage import label

    if cuts is None or not cuts.any():
        return np.asarray(label(members)[0], dtype=np.int64)
    # A face becomes a cell of its own, left out where a fault runs.
    rows, columns = members.shape[:2]
    spread = np.zeros((2 * rows, 2 * columns, *members.shape[2:]), bool)
    spread[::2, ::2] = members
    open_faces = ~cuts if members.ndim == 2 else ~cuts[..., None]
    spread[1::2, ::2] = members & open_faces[0]
    spread[::2, 1::2] = members & open_faces[1]
    return np.asarray(label(spread)[0][::2, ::2], dtype=np.int64)


@dataclass(frozen=True)
class Lattice:
    """Cells by (row, column, layer)."""

    active: Mask
    """By (row, column): where the cells exist."""
    layers: int
    steps: Floats
    """The move in (east, north, vertical) from one row to the next, from one column, and from one layer."""
    cuts: Cuts
    """By (axis, row, column): whether a fault parts a column from the next one along that axis."""

    @classmethod
    def regular(cls, shape: tuple[int, int, int], spacing: ArrayLike = (1.0, 1.0, 1.0)) -> "Lattice":
        """A whole box without faults, whose rows advance to the east and whose columns to the north."""
        steps = np.diag(np.asarray(spacing, dtype=np.float64))
        return cls(np.ones(shape[:2], bool), shape[2], steps, np.zeros((2, *shape[:2]), bool))

    @property
    def shape(self) -> tuple[int, int, int]:
        return self.active.shape[0], self.active.shape[1], self.layers

    @property
    def size(self) -> int:
        return int(self.active.size * self.layers)

    @property
    def layer_thickness(self) -> float:
        """The mean, in the vertical unit of ``steps``."""
        return float(self.steps[2, 2])

    @property
    def blocks(self) -> Indices:
        """The fault block of each column, from 1. A gap in the data parts nothing."""
        return connected(np.ones_like(self.active), self.cuts)

    def flat(self, cells: Indices) -> Indices:
        """From (row, column, layer) to the place in a flattened volume."""
        return np.asarray(np.ravel_multi_index(tuple(cells.T), self.shape), dtype=np.int64)
