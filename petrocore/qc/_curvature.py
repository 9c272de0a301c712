"""A well's course between its survey stations."""

import numpy as np
from numpy.typing import ArrayLike

from petrocore.common.arrays import Floats
from petrocore.common.runs import Indices

_DOGLEG_RADIANS = (1e-6, 3.14)
"""The formula divides by the dogleg's sine, which is 0 for a straight hole and for a U-turn."""


def minimum_curvature(
    depth: ArrayLike, inclination: ArrayLike, azimuth: ArrayLike, *, at: ArrayLike | None = None
) -> tuple[Floats, Floats, Floats]:
    """Vertical depth, easting and northing (m) from the first station, along circular arcs between the stations.

    Each arc moves by (t1 + t2) (length / 2) (2 / b) tan(b / 2), for unit tangents t1 and t2 at a dogleg b. Angles are
    in degrees, and measured depths rise. With `at`, the result is at those measured depths: on the arcs between
    stations, and straight on beyond the ends. It holds while stations are close enough for one arc to join them.
    Sawaryn and Thorogood (2005).

    >>> [round(float(axis[-1]), 2) for axis in minimum_curvature([0, 157.08], [0, 90], [90, 90])]
    [100.0, 100.0, 0.0]
    """
    stations = np.asarray(depth, dtype=float)
    tangents = _unit_tangents(inclination, azimuth)
    # The last station begins a straight arc, so that every station begins one.
    next_tangents = np.vstack([tangents[1:], tangents[-1:]])
    lengths = np.append(np.diff(stations), 1.0)
    half_chords = np.minimum(np.linalg.norm(next_tangents - tangents, axis=1) / 2, 1)
    doglegs = np.clip(2 * np.arcsin(half_chords), *_DOGLEG_RADIANS)

    def displacement(arc: Indices, fraction: Floats) -> Floats:
        """The integral of the tangent as it turns at a steady rate, written without a difference of cosines."""
        dogleg = doglegs[arc]
        turned = dogleg * fraction
        scale = 2 * lengths[arc] * np.sin(turned / 2) / (dogleg * np.sin(dogleg))
        along_first = scale * np.sin(dogleg - turned / 2)
        along_next = scale * np.sin(turned / 2)
        return np.asarray(along_first[:, None] * tangents[arc] + along_next[:, None] * next_tangents[arc])

    arcs = np.arange(len(stations) - 1)
    positions = np.vstack([np.zeros(3), np.cumsum(displacement(arcs, np.ones(len(arcs))), axis=0)])
    if at is not None:
        wanted = np.atleast_1d(np.asarray(at, dtype=float))
        surveyed = np.clip(wanted, stations[0], stations[-1])
        arc = np.searchsorted(stations, surveyed, side="right") - 1
        fraction = (surveyed - stations[arc]) / lengths[arc]
        beyond_the_ends = (wanted - surveyed)[:, None] * tangents[arc]
        positions = positions[arc] + displacement(arc, fraction) + beyond_the_ends
    vertical, east, north = positions.T
    return vertical, east, north


def _unit_tangents(inclination: ArrayLike, azimuth: ArrayLike) -> Floats:
    """Down, east and north."""
    tilt = np.radians(np.asarray(inclination, dtype=float))
    bearing = np.radians(np.asarray(azimuth, dtype=float))
    return np.column_stack([np.cos(tilt), np.sin(tilt) * np.sin(bearing), np.sin(tilt) * np.cos(bearing)])
