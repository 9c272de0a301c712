"""The size of the borehole, and barite in its mud."""

import numpy as np

from petrocore.common.arrays import Curve, Floats, Mask
from petrocore.common.runs import Indices, running_mean, runs_of
from petrocore.petrophysics import separation_of

_COMMON_BITS_IN = (
    3.0, 3.875, 4.75, 6.0, 6.75, 7.875, 8.5, 9.875, 12.25, 14.75, 16.0, 17.5, 20.0, 22.0, 24.0, 26.0, 36.0,
)  # fmt: skip
_USUAL_BITS_IN = (6.0, 7.875, 8.5, 12.25, 17.5, 26.0)
_RIVAL_BIT_IN = 0.9
"""A caliper cannot tell a common size that is this close from the stated one."""

# A bit is fitted to the caliper in blocks. A cost of 1 is that of a block that is badly washed out.
_BLOCK_M = 5.0
_WASHOUT_SCALE_IN = 1.5
_UNDER_GAUGE_SCALE_IN = 0.6
_MOST_UNDER_GAUGE_COST = 2
_UNSTATED_COST = 0.2
_UNUSUAL_COST = 0.3
_SECTION_COST = 12.0
"""A change of bit must explain some 60 m of hole better than no change does."""
_WIDENING_COST = 60.0
"""Hole is wider below only where a pilot hole was logged above."""

_HIGHEST_ROCK_PEF = 6
"""In b/e. No common rock passes calcite's 5.08 by much."""
_HIGHEST_SHALE_PEF = 4.8
"""In b/e. Shale reads 3 to 4."""
_BARITE_WINDOW_M = 10.0
_SPOILED_SHARE = 0.25
_SHALE_SEPARATION = 0.12
_SHALE_NEUTRON = 0.22
"""Dolomite and anhydrite also separate neutron from density, but by less, or at a lower neutron porosity."""
_FEWEST_SHALE_SAMPLES = 30


def washout(caliper: Curve, bit_size: Curve) -> Floats:
    """Caliper - bit, in inches, where the hole is wider than the bit; else 0."""
    return np.asarray(np.maximum(caliper - bit_size, 0.0))


def mud_cake(caliper: Curve, bit_size: Curve) -> Floats:
    """(Bit - caliper) / 2, in inches, where the hole is narrower than the bit; else 0.

    It is the cake's thickness where the caliper's arms ride on it, rather than cut through it.
    """
    return np.asarray(np.maximum(bit_size - caliper, 0.0) / 2)


def infer_bit_size(depth: Floats, caliper: Floats, *, stated: float | None = None) -> Floats:
    """The bit size (in) wherever there is a caliper (in): common sizes, in few sections, nearly always shrinking.

    A hole is often much wider than its bit and seldom much narrower, and the fit is weighted so. The cheapest run of
    sizes is found by the algorithm of Viterbi (1967). A section that is washed out from end to end is given too large
    a bit. `stated` is a size known to have been used in the well.
    """
    bit_size = np.full(len(depth), np.nan)
    logged = np.isfinite(caliper)
    if not logged.any():
        return bit_size
    sizes = _candidate_sizes(stated)
    starts, ends = runs_of(depth[logged] // _BLOCK_M)
    block_caliper = np.add.reduceat(caliper[logged], starts) / (ends - starts)
    costs = _misfit(block_caliper[:, None] - sizes) + _unlikeliness(sizes, stated)
    growth = sizes[:, None] - sizes
    change_costs = np.select([growth < 0, growth > 0], [_SECTION_COST, _WIDENING_COST], 0.0)
    bit_size[logged] = np.repeat(sizes[_cheapest_sequence(costs, change_costs)], ends - starts)
    return bit_size


def _candidate_sizes(stated: float | None) -> Floats:
    """The largest first."""
    sizes = list(_COMMON_BITS_IN)
    if stated:
        sizes = [stated, *(size for size in sizes if abs(size - stated) > _RIVAL_BIT_IN)]
    return np.array(sorted(sizes, reverse=True))


def _misfit(over_gauge_in: Floats) -> Floats:
    too_wide = 1 - np.exp(-np.abs(over_gauge_in) / _WASHOUT_SCALE_IN)
    too_narrow = np.minimum((over_gauge_in / _UNDER_GAUGE_SCALE_IN) ** 2, _MOST_UNDER_GAUGE_COST)
    return np.where(over_gauge_in >= 0, too_wide, too_narrow)


def _unlikeliness(sizes: Floats, stated: float | None) -> Floats:
    unstated = sizes != stated
    unusual = unstated & ~np.isin(sizes, _USUAL_BITS_IN)
    return np.asarray(_UNSTATED_COST * unstated + _UNUSUAL_COST * unusual)


def _cheapest_sequence(costs: Floats, change_costs: Floats) -> Indices:
    """A size for each block, given `costs[block, size]` and `change_costs[size below, size above]`."""
    totals = costs.copy()
    for block in range(1, len(costs)):
        totals[block] += (totals[block - 1] + change_costs).min(axis=1)
    chosen = np.full(len(costs), totals[-1].argmin())
    for block in reversed(range(len(costs) - 1)):
        chosen[block] = (totals[block] + change_costs[chosen[block + 1]]).argmin()
    return chosen


def find_barite(depth: Floats, pef: Floats, density: Floats, neutron: Floats, bit_size: Floats) -> Mask:
    """Where PEF (b/e) is raised by barite in the mud, judged for each hole section.

    No common rock passes calcite's 5.08 by much, and shale reads 3 to 4, whereas barite reads 267 (Ellis and Singer,
    2007). A section is spoiled when a quarter of it reads above 6, or when its shale (told by neutron-density
    separation) reads above 4.8. Elsewhere, only the stretches that read above 6 are. A little barite in a section
    without shale passes unseen.
    """
    logged = np.isfinite(pef)
    too_high = pef > _HIGHEST_ROCK_PEF
    spoiled = logged & (too_high | (running_mean(depth, pef, _BARITE_WINDOW_M) > _HIGHEST_ROCK_PEF))
    shale = (separation_of(density, neutron) > _SHALE_SEPARATION) & (neutron > _SHALE_NEUTRON)
    section_size = np.nan_to_num(np.round(bit_size))
    for size in np.unique(section_size[logged]):
        section = logged & (section_size == size)
        shale_pef = pef[section & shale]
        shale_too_high = len(shale_pef) >= _FEWEST_SHALE_SAMPLES and np.median(shale_pef) > _HIGHEST_SHALE_PEF
        if too_high[section].mean() > _SPOILED_SHARE or shale_too_high:
            spoiled |= section
    return spoiled
