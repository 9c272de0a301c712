"""The state of the borehole: its size, its casing and its mud."""

from collections.abc import Mapping

import numpy as np

from petrocore.common.arrays import Curve, Floats, Mask
from petrocore.common.runs import long_runs, running_mean, runs_of, true_runs

_COMMON_BITS_IN = (3.0, 3.875, 4.75, 6.0, 6.75, 7.875, 8.5, 9.875, 12.25, 14.75, 17.5, 26.0, 36.0)
_USUAL_BITS_IN = (6.0, 7.875, 8.5, 12.25, 17.5, 26.0)
_STEEL_US_FT = 57.0
_BLOCK_M = 5.0
_SECTION_COST = 12.0
"""In blocks: a change of bit must explain some 60 m of hole better than no change does."""
_WIDENING_COST = 60.0
"""Hole is wider below only where a pilot hole was logged above."""


def washout(caliper: Curve, bit_size: Curve) -> Floats:
    """Caliper - bit, in inches, where the hole is wider than the bit; else 0."""
    return np.asarray(np.maximum(caliper - bit_size, 0.0))


def mud_cake(caliper: Curve, bit_size: Curve) -> Floats:
    """(Bit - caliper) / 2, in inches, where the hole is narrower than the bit; else 0."""
    return np.asarray(np.maximum(bit_size - caliper, 0.0) / 2)


def infer_bit_size(depth: Floats, caliper: Floats, *, stated: float | None = None) -> Floats:
    """The bit size (in) wherever there is a caliper: common sizes, in few sections, nearly always shrinking.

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
    costs = np.where(excess >= 0, 1 - np.exp(-np.abs(excess) / 1.5), np.minimum((excess / 0.6) ** 2, 2))
    costs += 0.2 * (sizes != stated) + 0.3 * ~np.isin(sizes, [*_USUAL_BITS_IN, *known])
    growth = sizes[:, None] - sizes
    change = np.select([growth < 0, growth > 0], [_SECTION_COST, _WIDENING_COST], 0.0)
    totals = costs.copy()
    for block in range(1, len(costs)):
        totals[block] += (totals[block - 1] + change).min(axis=1)
    chosen = np.full(len(costs), totals[-1].argmin())
    for block in range(len(costs) - 2, -1, -1):
        chosen[block] = (totals[block] + change[chosen[block + 1]]).argmin()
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


def pads_in_casing(depth: Floats, curves: Mapping[str, Floats], raw_pef: Floats, cased_sonic: Mask) -> Mask:
    """Five metres or more where two signs of pipe agree.

    Either the density correction is large and PEF nears iron's 31, or the caliper is as smooth as pipe while the
    sonic reads steel or, at the top of the log and off the bit size, the correction is large.
    """
    caliper, correction = curves["CALI"], np.abs(curves["DRHO"])
    iron = (running_mean(depth, np.where(np.isnan(raw_pef), np.nan, raw_pef > 20), 2.0) > 0.5) & np.isfinite(raw_pef)
    iron = long_runs(depth, iron & np.isfinite(correction), 5.0)
    for start, end in zip(*true_runs(iron), strict=True):
        iron[start:end] = np.median(correction[start:end]) > 0.1
    smooth = long_runs(depth, _steady(depth, caliper, 0.02), 5.0)
    suspect = (correction > 0.15) & ~(raw_pef < 8) & ~(np.abs(caliper - curves["BS"]) < 0.5)
    for start, end in zip(*true_runs(smooth), strict=True):
        at_top = depth[start] < depth[np.isfinite(caliper)][0] + 10
        smooth[start:end] = (cased_sonic | (suspect & at_top))[start:end].mean() > 0.7
    return smooth | iron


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
