"""Surfaces that follow the seismic's dips, to guide the background where nobody has picked a horizon."""

from dataclasses import dataclass

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.seismic.inversion._dips import Structure, gate_centres

_ITERATIONS = 60


@dataclass(frozen=True)
class DipCells:
    """Dips summed over square cells of traces. The sums of a survey's tiles add up to those of the survey."""

    size: int
    sums: Floats
    """By (quantity, axis, cell row, cell column, gate). The quantities are link x dip, and link."""

    @classmethod
    def of(cls, structure: Structure, core: tuple[slice, slice], corner: tuple[int, int], size: int) -> "DipCells":
        """For the core of a block. ``corner`` is the core's first row and column on the survey's grid."""
        links = np.array([links[core] for links in structure.links], np.float64)
        sums = np.array([links * [dips[core] for dips in structure.dips], links])
        for axis, start in enumerate(corner, 2):
            cells = (start + np.arange(sums.shape[axis])) // size
            sums = np.add.reduceat(sums, np.flatnonzero(np.diff(cells, prepend=-1)), axis=axis)
        return cls(size, sums)


def follow_dips(cells: DipCells, shape: tuple[int, int], anchor: tuple[int, int], samples: Floats) -> Floats:
    """The surfaces, in samples by (surface, row, column), that pass through these samples of the anchor's trace.

    Each is the least-squares integral of the dips met along it. The throw of a fault is not recovered.
    """
    from scipy.fft import dctn, idctn

    weighted, links = cells.sums
    dips = cells.size * weighted / np.maximum(links, 1e-9)
    trust = np.minimum(2 * links / max(links.max(), 1e-9), 1)
    rows, columns = dips.shape[1:3]
    laplacian = np.add.outer(*(4 * np.sin(np.pi * np.arange(count) / (2 * count)) ** 2 for count in (rows, columns)))
    laplacian[0, 0] = np.inf
    surfaces = np.broadcast_to(samples[:, None, None], (len(samples), rows, columns)).astype(np.float64)
    for _ in range(_ITERATIONS):
        divergence = np.zeros_like(surfaces)
        for axis in (0, 1):
            along = np.moveaxis(surfaces, axis + 1, 0)
            dip, weight = (np.moveaxis(_on(values[axis], surfaces), axis + 1, 0) for values in (dips, trust))
            total = weight[:-1] + weight[1:]
            misfit = ((weight * dip)[:-1] + (weight * dip)[1:] - total * np.diff(along, axis=0)) / 2
            pulled = np.moveaxis(divergence, axis + 1, 0)
            pulled[1:] += misfit
            pulled[:-1] -= misfit
        surfaces += idctn(dctn(divergence, axes=(1, 2)) / laplacian, axes=(1, 2))
        surfaces += (samples - surfaces[:, anchor[0] // cells.size, anchor[1] // cells.size])[:, None, None]
    for axis, length in enumerate(shape, 1):
        surfaces = _refined(surfaces, axis, length, cells.size)
    return np.asarray(surfaces + (samples - surfaces[:, anchor[0], anchor[1]])[:, None, None])


def _on(values: Floats, surfaces: Floats) -> Floats:
    """Values by (row, column, gate), read on each surface."""
    gates = values.shape[-1]
    place = np.interp(surfaces, gate_centres(gates), np.arange(gates))
    upper = place.astype(int)
    row, column = np.indices(values.shape[:2])
    above, below = values[row, column, upper], values[row, column, np.minimum(upper + 1, gates - 1)]
    return np.asarray(above + (place - upper) * (below - above))


def _refined(surfaces: Floats, axis: int, length: int, size: int) -> Floats:
    """From cell centres to traces, running straight on beyond the outermost centres."""
    count = surfaces.shape[axis]
    place = np.arange(length) / size - 0.5
    before = np.clip(np.floor(place).astype(int), 0, max(count - 2, 0))
    share = np.expand_dims(place - before, [other for other in range(3) if other != axis])
    near, far = surfaces.take(before, axis), surfaces.take(np.minimum(before + 1, count - 1), axis)
    return np.asarray(near + share * (far - near))
