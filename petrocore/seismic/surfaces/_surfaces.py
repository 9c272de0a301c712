"""Horizons as grids of time: their holes filled, and the stratigraphic time that they define."""

from dataclasses import dataclass

import numpy as np

from petrocore.common.arrays import Floats

_DIRECT_CELLS = 20_000
_RELAXATIONS = 30


def fill_holes(surface: Floats) -> Floats:
    """A grid with its NaN filled as a stretched membrane would fill them: a hole in a plane stays in the plane.

    >>> fill_holes(np.array([[10.0, np.nan, np.nan, 16.0, np.nan]])).round(6).tolist()
    [[10.0, 12.0, 14.0, 16.0, 16.0]]
    """
    holes = np.isnan(surface)
    if holes.all():
        raise ValueError("the surface has no value to fill its holes from")
    if holes.sum() <= _DIRECT_CELLS:
        return _solve_membrane(surface) if holes.any() else surface.astype(np.float64)
    # Too many for a direct solve in little memory: fill a coarser grid, then relax towards the picks.
    rows, columns = surface.shape
    blocks = np.pad(surface, ((0, rows % 2), (0, columns % 2)), "edge").reshape((rows + 1) // 2, 2, -1, 2)
    counts = np.isfinite(blocks).sum(axis=(1, 3))
    coarse = fill_holes(np.nansum(blocks, axis=(1, 3)) / np.where(counts, counts, np.nan))
    filled = np.where(holes, coarse.repeat(2, 0).repeat(2, 1)[:rows, :columns], surface)
    for _ in range(_RELAXATIONS):
        around = np.pad(filled, 1, "edge")
        mean = (around[:-2, 1:-1] + around[2:, 1:-1] + around[1:-1, :-2] + around[1:-1, 2:] + filled) / 5
        np.copyto(filled, mean, where=holes)
    return filled


def _solve_membrane(surface: Floats) -> Floats:
    from scipy.sparse import coo_array
    from scipy.sparse.linalg import spsolve

    row, column = np.nonzero(np.isnan(surface))
    own = np.arange(len(row))
    number = np.full(surface.shape, -1)
    number[row, column] = own
    equations, unknowns, known = [own] * 4, [own] * 4, np.zeros(len(own))
    for down, across in ((-1, 0), (1, 0), (0, -1), (0, 1)):
        # At the grid's edge a cell is its own neighbour, so the membrane leaves it level.
        beside = (np.clip(row + down, 0, len(surface) - 1), np.clip(column + across, 0, surface.shape[1] - 1))
        hole = number[beside] >= 0
        equations.append(own[hole])
        unknowns.append(number[beside][hole])
        known += np.nan_to_num(surface[beside])
    places = (np.concatenate(equations), np.concatenate(unknowns))
    signs = np.where(np.arange(len(places[0])) < 4 * len(own), 1.0, -1.0)
    filled = surface.astype(np.float64)
    filled[row, column] = spsolve(coo_array((signs, places)).tocsc(), known)
    return filled


def fill_horizons(horizons: Floats, thinnest_ms: float = 0.01) -> Floats:
    """Horizons by (horizon, row, column), shallowest first, with no holes and no crossings.

    The most complete one is filled first. The others are filled in their thickness from it, so that they keep its
    structure across their holes. Where two cross, the one further from it in the order gives way.
    """
    picked = np.isfinite(horizons).sum(axis=(1, 2))
    anchor = int(picked.argmax())
    filled = np.empty(horizons.shape)
    filled[anchor] = fill_holes(horizons[anchor])
    for side in (1, -1):
        for index in range(anchor + side, len(horizons) if side > 0 else -1, side):
            thickness = fill_holes(side * (horizons[index] - filled[index - side]))
            filled[index] = filled[index - side] + side * np.maximum(thickness, thinnest_ms)
    return filled


@dataclass(frozen=True)
class Layering:
    """Stratigraphic time: what a sample's time would be if every horizon lay flat at its mean.

    It is proportional between horizons, and parallel to the nearest one above the first and below the last.
    """

    horizons: Floats
    """Whole and in order, by (horizon, row, column), in ms. With none, stratigraphic time is time."""
    levels: Floats

    @classmethod
    def of(cls, horizons: Floats) -> "Layering":
        return cls(horizons, horizons.mean(axis=(1, 2)))

    def within(self, rows: slice, columns: slice) -> "Layering":
        return Layering(self.horizons[:, rows, columns], self.levels)

    def along(self, rows: np.ndarray, columns: np.ndarray, times_ms: Floats) -> Floats:
        """At points, such as those of a well's path."""
        if not len(self.levels):
            return times_ms
        horizons = self.horizons[:, rows, columns]
        crossed = np.clip((times_ms - horizons[:-1]) / np.diff(horizons, axis=0), 0, 1)
        outside = np.minimum(times_ms - horizons[0], 0) + np.maximum(times_ms - horizons[-1], 0)
        return np.asarray(self.levels[0] + np.diff(self.levels) @ crossed + outside)

    def time_of(self, level_ms: float) -> Floats:
        """The surface, in time, that lies at one stratigraphic time."""
        if not len(self.levels):
            return np.full(self.horizons.shape[1:], level_ms)
        crossed = np.clip((level_ms - self.levels[:-1]) / np.diff(self.levels), 0, 1)
        outside = min(level_ms - self.levels[0], 0) + max(level_ms - self.levels[-1], 0)
        return np.asarray(self.horizons[0] + np.tensordot(crossed, np.diff(self.horizons, axis=0), 1) + outside)
