"""The state of the borehole: its size, its casing and its mud."""

from collections.abc import Mapping

import numpy as np

from petrocore._arrays import Curve, Floats, Mask
from petrocore._runs import long_runs, running_mean, runs_of, true_runs

_COMMON_BITS_IN = (3.0, 3.875, 4.75, 6.0, 6.75, 7.875, 8.5, 9.875, 12.25, 14.75, 17.5, 26.0, 36.0)
_STEEL_US_FT = 57.0
_BLOCK_M = 5.0
_SECTION_COST = 12.0
"""In blocks: a change of bit must explain some 60 m of hole better than no change does."""


def washout(caliper: Curve, bit_size: Curve) -> Floats:
    """Caliper - bit, in inches, where the hole is wider than the bit; else 0."""
    return np.asarray(np.maximum(caliper - bit_size, 0.0))


def mud_cake(caliper: Curve, bit_size: Curve) -> Floats:
    """(Bit - caliper) / 2, in inches, where the hole is narrower than the bit; else 0."""
    return np.asarray(np.maximum(bit_size - caliper, 0.0) / 2)


def infer_bit_size(depth: Floats, caliper: Floats, *, stated: float | None = None) -> Floats:
    """The bit size (in) wherever there is a caliper: common sizes, never growing with depth, in few sections.

    A hole is often much wider than its bit and seldom much narrower, and the fit is weighted so. A section that is
    washed out from end to end is given too large a bit. ``stated`` is a size known to have been used in the well.
    """
    bit = np.full(len(depth), np.nan)
    present = np.isfinite(caliper)
    if not present.any():
        return bit
    known = [stated] if stated else []
    sizes = np.array(sorted([s for s in _COMMON_BITS_IN if not stated or abs(s - stated) > 0.9] + known)[::-1])
    starts, ends = runs_of(depth[present] // _BLOCK_M)
    excess = (np.add.reduceat(caliper[present], starts) / (ends - starts))[:, None] - sizes
    costs = np.where(excess >= 0, 1 - np.exp(-np.abs(excess) / 1.5), np.minimum((excess / 0.6) ** 2, 4))
    costs += 0.2 * (sizes != stated)
    totals = costs.copy()
    for block in range(1, len(costs)):
        above = totals[block - 1]
        totals[block] += np.minimum(above, np.minimum.accumulate(above) + _SECTION_COST)
    chosen = np.full(len(costs), totals[-1].argmin())
    for block in range(len(costs) - 2, -1, -1):
        below = chosen[block + 1]
        best = totals[block, : below + 1].argmin()
        chosen[block] = best if totals[block, best] + _SECTION_COST < totals[block, below] else below
    bit[present] = np.repeat(sizes[chosen], ends - starts)
    return bit


def _steady(depth: Floats, values: Floats, within: float) -> Mask:
    departure = np.abs(values - running_mean(depth, values, 5.0))
    return np.isfinite(values) & (running_mean(depth, departure, 2.0) < within)


def sonic_in_casing(depth: Floats, slowness: Floats, density: Floats) -> Mask:
    """Ten metres or more at the slowness of steel, 57 us/ft, unless the density shows rock that could be as fast."""
    steel = (np.abs(slowness - _STEEL_US_FT) < 2.5) & _steady(depth, slowness, 0.5)
    cased = long_runs(depth, steel, 10.0)
    logged = np.isfinite(slowness)
    for start, end in zip(*true_runs(cased), strict=True):
        rock = density[start:end]
        tight = np.mean((rock > 2.5) & (rock < 3.0)) > 0.5
        # A logging run enters casing at its top. Lower down, only a density that is not tight rock's can tell.
        at_top = not logged[np.searchsorted(depth, depth[start] - 30) : np.searchsorted(depth, depth[start] - 10)].any()
        if tight or not (at_top or np.isfinite(rock).mean() > 0.5):
            cased[start:end] = False
            continue
        # The running means blur the ends of the run.
        near = (depth > depth[start] - 4) & (depth < depth[end - 1] + 4)
        cased |= near & (np.abs(slowness - _STEEL_US_FT) < 2.5)
    return cased


def pads_in_casing(depth: Floats, curves: Mapping[str, Floats], cased_sonic: Mask) -> Mask:
    """Five metres or more where the caliper is as smooth as pipe, and another tool reads steel."""
    smooth = long_runs(depth, _steady(depth, curves["CALI"], 0.02), 5.0)
    steel = cased_sonic | ((np.abs(curves["DRHO"]) > 0.15) & ~(curves["PEF"] < 8))
    for start, end in zip(*true_runs(smooth), strict=True):
        smooth[start:end] = steel[start:end].mean() > 0.7
    return smooth


def find_barite(depth: Floats, pef: Floats, density: Floats, neutron: Floats, bit_size: Floats) -> Mask:
    """Where PEF (b/e) is raised by barite in the mud, judged for each hole section.

    No common rock passes calcite's 5.08 by much, and shale reads 3 to 4. A section is spoiled when a quarter of it
    reads above 6, or when its shale (told by neutron-density separation) reads above 4.8. Elsewhere, only the
    stretches that read above 6 are.
    """
    present = np.isfinite(pef)
    spoiled = present & ((pef > 6) | (running_mean(depth, pef, 10.0) > 6))
    # Dolomite and anhydrite also separate the two, but by less, or at a lower neutron porosity.
    shale = present & (neutron - (2.71 - density) / 1.71 > 0.12) & (neutron > 0.22)
    sections = np.nan_to_num(np.round(bit_size))
    for size in np.unique(sections[present]):
        section = present & (sections == size)
        in_shale = pef[section & shale]
        if np.mean(pef[section] > 6) > 0.25 or (len(in_shale) >= 30 and np.median(in_shale) > 4.8):
            spoiled |= section
    return spoiled
