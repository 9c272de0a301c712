"""Where the tools read steel.

A composite log joins runs made before and after the casing was set, so each kind of tool is judged apart.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.common.runs import long_runs, running_mean, true_runs

_LEVEL_WINDOW_M = 5.0
_SCATTER_WINDOW_M = 2.0

_STEEL_US_FT = 57.0
_STEEL_TOLERANCE_US_FT = 2.5
_STEEL_SCATTER_US_FT = 0.5
_SHORTEST_STEEL_SONIC_M = 10.0
_TIGHT_ROCK_DENSITY = (2.5, 3.0)
"""In g/cm3: rock that could be as fast as steel."""
_ABOVE_A_RUN_M = (30, 10)
"""A stretch is at the top of a logging run if nothing was logged between these heights above it."""
_BLURRED_M = 4
"""The running means blur the ends of a stretch by up to this."""

_SHORTEST_PIPE_M = 5.0
_IRON_PEF = 20
"""In b/e. Iron reads 31."""
_HIGHEST_OPEN_HOLE_PEF = 8
_IRON_CORRECTION = 0.1
_LARGE_CORRECTION = 0.15
"""Of the density, in g/cm3: the first beside a PEF of iron, the second by itself."""
_PIPE_SCATTER_IN = 0.02
_ON_GAUGE_IN = 0.5
_TOP_OF_LOG_M = 10
_AGREEING_SHARE = 0.7

_OPEN_HOLE_OHM_M = (0.2, 1000)
"""In casing a laterolog is shorted, and an induction tool is off its scale."""


class Casing(NamedTuple):
    """Where each kind of tool was in casing."""

    sonic: Mask
    pads: Mask
    electric: Mask


def find_casing(depth: Floats, curves: Mapping[str, Floats], raw_pef: Floats) -> Casing:
    """`curves` gives NaN for a curve that the well lacks. PEF is wanted raw, since iron's is out of range."""
    sonic = _sonic_in_casing(depth, curves["DT"], curves["RHOB"])
    pads = _reads_iron(depth, raw_pef, curves["DRHO"]) | _smooth_as_pipe(depth, curves, raw_pef, sonic)
    lowest, highest = _OPEN_HOLE_OHM_M
    off_scale = (curves["RT"] < lowest) | (curves["RT"] > highest)
    return Casing(sonic, pads, electric=(sonic | pads) & off_scale)


def _steady(depth: Floats, values: Floats, scatter: float) -> Mask:
    departure = np.abs(values - running_mean(depth, values, _LEVEL_WINDOW_M))
    return np.isfinite(values) & (running_mean(depth, departure, _SCATTER_WINDOW_M) < scatter)


def _sonic_in_casing(depth: Floats, slowness: Floats, density: Floats) -> Mask:
    """Ten metres or more at the slowness of steel, unless the density shows rock that could be as fast."""
    like_steel = np.abs(slowness - _STEEL_US_FT) < _STEEL_TOLERANCE_US_FT
    cased = long_runs(depth, like_steel & _steady(depth, slowness, _STEEL_SCATTER_US_FT), _SHORTEST_STEEL_SONIC_M)
    lightest, densest = _TIGHT_ROCK_DENSITY
    tight = (density > lightest) & (density < densest)
    for start, end in zip(*true_runs(cased), strict=True):
        above = slice(*np.searchsorted(depth, depth[start] - np.array(_ABOVE_A_RUN_M)))
        at_top_of_run = not np.isfinite(slowness[above]).any()
        has_density = np.isfinite(density[start:end]).mean() > 0.5
        is_tight_rock = tight[start:end].mean() > 0.5
        # A logging run enters casing at its top. Lower down, only a density that is not tight rock's can tell.
        if (at_top_of_run or has_density) and not is_tight_rock:
            cased |= like_steel & (depth > depth[start] - _BLURRED_M) & (depth < depth[end - 1] + _BLURRED_M)
        else:
            cased[start:end] = False
    return cased


def _reads_iron(depth: Floats, pef: Floats, correction: Floats) -> Mask:
    """Five metres or more where PEF nears iron's and the density correction is large."""
    iron_share = running_mean(depth, np.where(np.isnan(pef), np.nan, pef > _IRON_PEF), _SCATTER_WINDOW_M)
    iron = long_runs(depth, (iron_share > 0.5) & np.isfinite(pef) & np.isfinite(correction), _SHORTEST_PIPE_M)
    for start, end in zip(*true_runs(iron), strict=True):
        iron[start:end] = np.median(np.abs(correction[start:end])) > _IRON_CORRECTION
    return iron


def _smooth_as_pipe(depth: Floats, curves: Mapping[str, Floats], pef: Floats, cased_sonic: Mask) -> Mask:
    """Five metres or more of a smooth caliper, with a second sign of pipe.

    That is a sonic that reads steel or, at the top of the log and off the bit size, a large density correction.
    """
    caliper = curves["CALI"]
    on_gauge = np.abs(caliper - curves["BS"]) < _ON_GAUGE_IN
    pads_troubled = (np.abs(curves["DRHO"]) > _LARGE_CORRECTION) & ~(pef < _HIGHEST_OPEN_HOLE_PEF) & ~on_gauge
    pipe = long_runs(depth, _steady(depth, caliper, _PIPE_SCATTER_IN), _SHORTEST_PIPE_M)
    for start, end in zip(*true_runs(pipe), strict=True):
        at_top = depth[start] < depth[np.isfinite(caliper)][0] + _TOP_OF_LOG_M
        second_sign = cased_sonic[start:end] | (pads_troubled[start:end] & at_top)
        pipe[start:end] = second_sign.mean() > _AGREEING_SHARE
    return pipe
