"""Picks that are out of line, and plugs whose properties contradict each other."""

import numpy as np

from petrocore.common.arrays import Curve, Floats, Mask

FEWEST_PICKS = 5
_SCATTERS = 5.0
_SHARE_OF_STEP = 0.5
"""Where velocity changes fast, no two series bend quite alike, so this share of the local step is allowed too."""
_MOST_FITTED = 40
_SAME_SIZE = 0.15
"""Standard plugs (25, 30, 38 and 50 mm) differ in diameter by more than this."""
_FEWEST_PLUGS = 3


def suspect_picks(pressure: Floats, velocities: Floats, *, tolerance: float = 0.02) -> Mask:
    """Which velocities are out of line. Each row is a pressure; each column one wave on one leg of the same plug.

    The same cracks slow every wave, so ln V of one series is nearly a straight line against that of any other, and
    against ln P. Each such line, fitted by repeated medians, predicts each pick. A pick is suspect where the median
    of its misses passes ``tolerance`` (a fraction), five times its series' scatter, and half of the step to the
    next pressure. Unlike a test against neighbours, this also judges the first and last pick of a leg.

    A series of fewer than five picks is not judged, and one that is wrong throughout is not noticed.
    """
    order = np.argsort(pressure, kind="stable")
    pressure = np.asarray(pressure, dtype=float)[order]
    series = np.log(np.asarray(velocities, dtype=float).reshape(len(order), -1)[order])
    suspect = np.zeros(series.shape, dtype=bool)
    if len(pressure) >= FEWEST_PICKS and np.ptp(pressure) > 0:
        load = np.log(pressure - min(pressure[0], 0) + 0.02 * np.ptp(pressure))
        # The worst goes first, so that it cannot make its sound neighbours look wrong.
        while (excess := _excess(load, np.where(suspect, np.nan, series), tolerance)).max(initial=0) > 1:
            suspect |= excess >= max(0.7 * excess.max(), np.nextafter(1, 2))
    return suspect[np.argsort(order)].reshape(np.shape(velocities))


def _excess(load: Floats, series: Floats, tolerance: float) -> Floats:
    """Each pick's miss, over what is allowed."""
    excess = np.zeros(series.shape)
    for column in range(series.shape[1]):
        known = np.isfinite(series[:, column])
        if known.sum() < FEWEST_PICKS:
            continue
        own, others = series[known, column], np.delete(series[known], column, axis=1)
        predictions = np.array([_predicted(witness, own) for witness in (load[known], *others.T)])
        if not np.isfinite(predictions[0]).all():
            continue
        expected = np.nanmedian(predictions, axis=0)
        residual = own - expected
        # A miss that the next picks share is a bend in the curve, not a stray pick.
        beside = np.pad(residual, 1, mode="reflect")
        shared = (beside[:-2] + beside[2:]) / 2
        miss = np.minimum(np.abs(residual), np.abs(residual - shared))
        scatter = 1.4826 * np.median(np.abs(residual))
        allowed = np.maximum(_SHARE_OF_STEP * np.abs(np.gradient(expected)), _SCATTERS * scatter)
        excess[known, column] = miss / np.maximum(allowed, tolerance)
    return excess


def _predicted(witness: Floats, own: Floats) -> Floats:
    """Siegel's repeated-median line, which withstands bad points in nearly half of a series."""
    shared = np.flatnonzero(np.isfinite(witness))
    if len(shared) < FEWEST_PICKS or np.ptp(witness[shared]) == 0:
        return np.full(len(own), np.nan)
    shared = shared[:: -(-len(shared) // _MOST_FITTED)]
    x, y = witness[shared], own[shared]
    run = x[:, None] - x
    if not run.any():
        return np.full(len(own), np.nan)
    slopes = np.sort((y[:, None] - y) / np.where(run == 0, np.nan, run), axis=1)
    count, rows = np.count_nonzero(run, axis=1), np.arange(len(x))
    slope = np.median(slopes[rows, (count - 1) // 2] + slopes[rows, count // 2]) / 2
    return np.asarray(slope * witness + np.median(y - slope * x))


def implied_diameter(mass_g: Floats, length_mm: Floats, dry_density: Floats) -> Floats:
    """For each plug, the median diameter in mm that mass, length and density give to the plugs of about its size.

    A plug with fewer than two others of its size gets that of the commonest size; with no such size, NaN.
    """
    own = np.sqrt(4000 * mass_g / (np.pi * length_mm * dry_density))
    peers = [own[np.abs(own / diameter - 1) <= _SAME_SIZE] for diameter in own]
    commonest = max(peers, key=len, default=own)
    if len(commonest) < _FEWEST_PLUGS:
        return np.full(len(own), np.nan)
    return np.array([np.median(alike if len(alike) >= _FEWEST_PLUGS else commonest) for alike in peers])


def excess_mass(mass_g: Curve, *, length_mm: Curve, diameter_mm: Curve, dry_density: Curve) -> Curve:
    """How much heavier a cylinder is, as a fraction, than ``dry_density`` = grain density x (1 - porosity) makes it.

    >>> round(float(excess_mass(110.0, length_mm=50.0, diameter_mm=35.68, dry_density=2.0)), 2)
    0.1
    """
    return mass_g / (dry_density * np.pi * diameter_mm**2 * length_mm / 4000) - 1
