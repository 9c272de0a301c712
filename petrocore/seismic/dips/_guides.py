"""Surfaces that follow the seismic's dips, to guide the background where nobody has picked a horizon."""

from dataclasses import dataclass

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.seismic.dips._structure import Structure, gate_centres

_ITERATIONS = 60
_TINY = 1e-9


@dataclass(frozen=True)
class DipCells:
    """Dips summed over square cells of traces. The sums of a survey's tiles add up to those of the survey."""

    size: int
    sums: Floats
    """By (quantity, axis, cell row, cell column, gate). The quantities are link x dip, and link."""

    @classmethod
    def of(cls, structure: Structure, core: tuple[slice, slice], corner: tuple[int, int], size: int) -> "DipCells":
        """For the core of a block. `corner` is the core's first row and column on the survey's grid."""
        links = np.array([axis_links[core] for axis_links in structure.links], np.float64)
        dips = np.array([axis_dips[core] for axis_dips in structure.dips])
        sums = np.array([links * dips, links])
        for axis, start in enumerate(corner, 2):
            cells = (start + np.arange(sums.shape[axis])) // size
            sums = np.add.reduceat(sums, np.flatnonzero(np.diff(cells, prepend=-1)), axis=axis)
        return cls(size, sums)


def follow_dips(cells: DipCells, shape: tuple[int, int], anchor: tuple[int, int], samples: Floats) -> Floats:
    """The surfaces, in samples by (surface, row, column), that pass through these samples of the anchor's trace.

    Each is the least-squares integral of the dips met along it: a Poisson equation, solved by the cosine
    transform. The throw of a fault is not recovered. Lomask, Guitton, Fomel, Claerbout and Valenciano (2006).
    """
    from scipy.fft import dctn, idctn

    weighted_dips, links = cells.sums
    dips = cells.size * weighted_dips / np.maximum(links, _TINY)
    trust = np.minimum(2 * links / max(links.max(), _TINY), 1)
    rows, columns = dips.shape[1:3]
    laplacian = np.add.outer(_second_difference_spectrum(rows), _second_difference_spectrum(columns))
    laplacian[0, 0] = np.inf  # Dips do not give a surface's mean time: the anchor does.
    anchor_row, anchor_column = anchor
    surfaces = np.broadcast_to(samples[:, None, None], (len(samples), rows, columns)).astype(np.float64)
    for _ in range(_ITERATIONS):
        divergence = _misfit_divergence(surfaces, dips, trust)
        surfaces += idctn(dctn(divergence, axes=(1, 2)) / laplacian, axes=(1, 2))
        surfaces += (samples - surfaces[:, anchor_row // cells.size, anchor_column // cells.size])[:, None, None]
    for axis, length in enumerate(shape, 1):
        surfaces = _refined(surfaces, axis, length, cells.size)
    return np.asarray(surfaces + (samples - surfaces[:, anchor_row, anchor_column])[:, None, None])


def _second_difference_spectrum(count: int) -> Floats:
    return np.asarray(4 * np.sin(np.pi * np.arange(count) / (2 * count)) ** 2)


def _misfit_divergence(surfaces: Floats, dips: Floats, trust: Floats) -> Floats:
    """How hard each cell of each surface is pulled down by the dips between it and its neighbours."""
    divergence = np.zeros_like(surfaces)
    for axis in (0, 1):
        along_axis = np.moveaxis(surfaces, axis + 1, 0)
        weight = np.moveaxis(_on_surfaces(trust[axis], surfaces), axis + 1, 0)
        weighted_dip = weight * np.moveaxis(_on_surfaces(dips[axis], surfaces), axis + 1, 0)
        pair_weight = weight[:-1] + weight[1:]
        misfit = (weighted_dip[:-1] + weighted_dip[1:] - pair_weight * np.diff(along_axis, axis=0)) / 2
        pull = np.moveaxis(divergence, axis + 1, 0)
        pull[1:] += misfit
        pull[:-1] -= misfit
    return divergence


def _on_surfaces(values: Floats, surfaces: Floats) -> Floats:
    """Values by (row, column, gate), read on each surface."""
    gates = values.shape[-1]
    place = np.interp(surfaces, gate_centres(gates), np.arange(gates))
    upper = place.astype(int)
    row, column = np.indices(values.shape[:2])
    above = values[row, column, upper]
    below = values[row, column, np.minimum(upper + 1, gates - 1)]
    return np.asarray(above + (place - upper) * (below - above))


def _refined(surfaces: Floats, axis: int, length: int, size: int) -> Floats:
    """From cell centres to traces, running straight on beyond the outermost centres."""
    count = surfaces.shape[axis]
    place = np.arange(length) / size - 0.5
    before = np.clip(np.floor(place).astype(int), 0, max(count - 2, 0))
    share = np.expand_dims(place - before, [other for other in range(3) if other != axis])
    near = surfaces.take(before, axis)
    far = surfaces.take(np.minimum(before + 1, count - 1), axis)
    return np.asarray(near + share * (far - near))
