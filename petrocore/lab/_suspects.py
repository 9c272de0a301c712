"""Picks that are out of line, and plugs whose properties contradict each other."""

import math

import numpy as np

from petrocore.common.arrays import Curve, Floats, Mask

FEWEST_PICKS = 5
"""In a series, for one of them to stand out."""
CYLINDER_DIVISOR = 4000
"""A cylinder's volume in cm3 is pi d^2 L over this, with d and L in mm."""

_SCATTERS = 5.0
"""How many standard deviations of its series a pick may miss by."""
_MEDIAN_TO_SIGMA = 1.4826
"""The standard deviation of Gaussian noise over the median of its size."""
_SHARE_OF_STEP = 0.5
"""Where velocity changes fast, no two series bend quite alike, so this share of the local step is allowed too."""
_PRESSURE_OFFSET = 0.02
"""As a share of the range of pressure, so that zero has a logarithm."""
_NEARLY_WORST = 0.7
"""Picks that miss by this share of the worst miss are taken out with it."""
_MOST_FITTED = 40
"""Repeated medians cost the square of the number of points."""
_SAME_SIZE = 0.15
"""Standard plugs (25, 30, 38 and 50 mm) differ in diameter by more than this."""
_FEWEST_PLUGS = 3
"""Of one size, for their median to withstand one bad plug."""


def suspect_picks(pressure: Floats, velocities: Floats, *, tolerance: float = 0.02) -> Mask:
    """Which velocities are out of line. Each row is a pressure; each column one wave on one leg of the same plug.

    The same cracks slow every wave, so ln V of one series is nearly a straight line against that of any other, and
    against ln P. Each such line, fitted by the repeated medians of Siegel (1982), predicts each pick. A pick is suspect
    where the median of its misses passes `tolerance` (a fraction), five times its series' scatter, and half of the
    step to the next pressure. Unlike a test against neighbours, this also judges the first and last pick of a leg.

    Any units will do. A series of fewer than five picks is not judged, and one that is wrong throughout is not noticed.
    """
    order = np.argsort(pressure, kind="stable")
    pressure = np.asarray(pressure, dtype=float)[order]
    series = np.log(np.asarray(velocities, dtype=float).reshape(len(order), -1)[order])
    suspect = np.zeros(series.shape, dtype=bool)
    if len(pressure) >= FEWEST_PICKS and np.ptp(pressure) > 0:
        log_pressure = np.log(pressure - min(pressure[0], 0) + _PRESSURE_OFFSET * np.ptp(pressure))
        # The worst goes first, so that it cannot make its sound neighbours look wrong.
        while True:
            misses = _misses(log_pressure, np.where(suspect, np.nan, series), tolerance)
            worst = misses.max(initial=0)
            if not worst > 1:
                break
            suspect |= (misses > 1) & (misses >= _NEARLY_WORST * worst)
    return suspect[np.argsort(order)].reshape(np.shape(velocities))


def _misses(log_pressure: Floats, series: Floats, tolerance: float) -> Floats:
    """Each pick's miss, over what is allowed."""
    misses = np.zeros(series.shape)
    for column in range(series.shape[1]):
        known = np.isfinite(series[:, column])
        if known.sum() < FEWEST_PICKS:
            continue
        picks = series[known, column]
        from_pressure = _repeated_median_line(log_pressure[known], picks)
        if not np.isfinite(from_pressure).all():
            continue
        other_series = np.delete(series[known], column, axis=1).T
        from_others = [_repeated_median_line(other, picks) for other in other_series]
        expected = np.nanmedian([from_pressure, *from_others], axis=0)
        residual = picks - expected
        # A miss that the next picks share is a bend in the curve, not a stray pick.
        padded = np.pad(residual, 1, mode="reflect")
        of_neighbours = (padded[:-2] + padded[2:]) / 2
        miss = np.minimum(np.abs(residual), np.abs(residual - of_neighbours))
        scatter = _MEDIAN_TO_SIGMA * np.median(np.abs(residual))
        allowed = np.maximum(_SHARE_OF_STEP * np.abs(np.gradient(expected)), _SCATTERS * scatter)
        misses[known, column] = miss / np.maximum(allowed, tolerance)
    return misses


def _repeated_median_line(predictor: Floats, picks: Floats) -> Floats:
    """The picks as a line in the predictor gives them. It withstands bad points in nearly half of a series."""
    no_line = np.full(len(picks), np.nan)
    fitted = np.flatnonzero(np.isfinite(predictor))
    if len(fitted) < FEWEST_PICKS:
        return no_line
    fitted = fitted[:: math.ceil(len(fitted) / _MOST_FITTED)]
    x, y = predictor[fitted], picks[fitted]
    run = x[:, None] - x
    if not run.any():
        return no_line
    # Sorting puts the NaNs last, and finds each row's median much faster than nanmedian.
    slopes = np.sort((y[:, None] - y) / np.where(run == 0, np.nan, run), axis=1)
    count = np.count_nonzero(run, axis=1)
    rows = np.arange(len(x))
    slope = np.median(slopes[rows, (count - 1) // 2] + slopes[rows, count // 2]) / 2
    return np.asarray(slope * predictor + np.median(y - slope * x))


def implied_diameter(mass_g: Floats, length_mm: Floats, dry_density: Floats) -> Floats:
    """For each plug, the median diameter in mm that mass, length and density give to the plugs of about its size.

    d = sqrt(4 m / (pi L rho)) for a right cylinder, with `dry_density` in g/cm3. A plug with fewer than two others of
    its size gets that of the commonest size; with no such size, NaN.
    """
    diameters = np.sqrt(CYLINDER_DIVISOR * mass_g / (np.pi * length_mm * dry_density))
    peers = [diameters[np.abs(diameters / diameter - 1) <= _SAME_SIZE] for diameter in diameters]
    commonest = max(peers, key=len, default=diameters)
    if len(commonest) < _FEWEST_PLUGS:
        return np.full(len(diameters), np.nan)
    return np.array([np.median(alike if len(alike) >= _FEWEST_PLUGS else commonest) for alike in peers])


def excess_mass(mass_g: Curve, *, length_mm: Curve, diameter_mm: Curve, dry_density: Curve) -> Curve:
    """How much heavier a right cylinder is, as a fraction, than its size and density make it.

    m / (rho pi d^2 L / 4) - 1, where `dry_density` = grain density x (1 - porosity), in g/cm3.

    >>> round(float(excess_mass(110.0, length_mm=50.0, diameter_mm=35.68, dry_density=2.0)), 2)
    0.1
    """
    expected_g = dry_density * np.pi * diameter_mm**2 * length_mm / CYLINDER_DIVISOR
    return mass_g / expected_g - 1
