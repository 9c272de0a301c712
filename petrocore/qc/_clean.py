"""All the checks of one well's samples, in order."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats, Mask
from petrocore.common.curves import MEASURED
from petrocore.common.flags import Flag
from petrocore.common.runs import true_runs
from petrocore.decisions import Decision
from petrocore.qc._casing import Casing, find_casing
from petrocore.qc._findings import findings
from petrocore.qc._flagged import PADS, RESISTIVITIES, SONICS, FlaggedLogs
from petrocore.qc._hole import find_barite, infer_bit_size, mud_cake, washout
from petrocore.qc._noise import mask_noise
from petrocore.qc._samples import fill_gaps, find_flat, find_straight, is_blocked
from petrocore.settings.qc import QcSettings

_MAY_BE_CONSTANT = ("BS", "TEMP")
_QUIET = ("CALI", "SP", "DRHO")
"""Curves that may rightly stand still for some metres."""
_QUIET_FACTOR = 10
_STRAIGHT_FACTOR = 3
"""Both times `flat_length_m`."""
_LOWEST_TOOL_LIMIT_OHM_M = 200
"""No resistivity tool's range ends below this."""
_AT_THE_LIMIT = 0.99
"""Of the curve's highest value."""
_LEAST_VP_VS = 1.3
"""Below the root of 2, Poisson's ratio is negative."""
_THICKEST_CAKE_IN = 1.5
"""A caliper that shows more is closed, or the bit size is that of a later, wider pass."""


@dataclass(frozen=True)
class CleanLogs:
    """A well's curves after the checks of their samples."""

    table: pd.DataFrame
    """MD; each curve with its _RAW and _FLAG; BAD_HOLE; with a caliper, WASHOUT and MUD_CAKE."""
    decisions: tuple[Decision, ...]


def clean_logs(
    logs: pd.DataFrame,
    settings: QcSettings | None = None,
    *,
    stated_bit_size: float | None = None,
    gamma_in_counts: bool = False,
) -> CleanLogs:
    """Mask what is bad, flag what is doubtful and fill short gaps, in a table of rising MD and standard curves.

    A value is masked only if it cannot be rock; `Flag` lists the causes. `stated_bit_size` is the header's, in inches.
    A gamma ray in counts has no upper limit.
    """
    settings = settings or QcSettings()
    flagged = FlaggedLogs(logs)
    _mask_out_of_range(flagged, settings, gamma_in_counts)
    _mask_by_hand(flagged, settings)
    # Padding is named first, but casing is sought first: a caliper in pipe can be constant.
    casing = None if "casing" in settings.skip else _casing(flagged, settings)
    decisions = [] if "flat" in settings.skip else _mask_padding(flagged, settings.flat_length_m)
    if casing:
        _mask_casing(flagged, casing)
    mask_noise(flagged, settings)
    _fill_short_gaps(flagged, settings.longest_gap_m)
    _mask_impossible_shear(flagged)
    decisions += _complete_bit_size(flagged, settings.bit_size_in, stated_bit_size)
    hole = _flag_bad_hole(flagged, settings)
    if "barite" not in settings.skip:
        _flag_barite(flagged, settings.barite)
    return CleanLogs(pd.DataFrame(flagged.columns() | hole), (*decisions, *findings(flagged, settings)))


def _mask_out_of_range(logs: FlaggedLogs, settings: QcSettings, gamma_in_counts: bool) -> None:
    for name in logs.raw:
        values = logs.values[name]
        physical_high = np.inf if name == "GR" and gamma_in_counts else MEASURED[name].high
        user_low, user_high = settings.ranges.get(name, (-np.inf, np.inf))
        low = max(user_low, MEASURED[name].low)
        high = min(user_high, physical_high)
        logs.mask(name, (values < low) | (values > high) | np.isinf(values), Flag.RANGE)


def _mask_by_hand(logs: FlaggedLogs, settings: QcSettings) -> None:
    for name, intervals in settings.mask.items():
        for top, base in intervals:
            logs.mask(name, (logs.depth >= top) & (logs.depth <= base), Flag.USER)


def _casing(logs: FlaggedLogs, settings: QcSettings) -> Casing:
    if settings.casing_shoe_m is None:
        return find_casing(logs.depth, logs.values, logs.raw.get("PEF", logs.values["PEF"]))
    above_shoe = logs.depth < settings.casing_shoe_m
    return Casing(sonic=above_shoe, pads=above_shoe, electric=above_shoe)


def _mask_casing(logs: FlaggedLogs, casing: Casing) -> None:
    for name in SONICS:
        logs.mask(name, casing.sonic, Flag.CASING)
    for name in (*PADS, "DRHO", "CALI"):
        logs.mask(name, casing.pads, Flag.CASING)
    for name in ("RT", "RMED", "SP"):
        logs.mask(name, casing.electric, Flag.CASING)
    logs.flag("GR", casing.pads, Flag.CASING)


def _mask_padding(logs: FlaggedLogs, length_m: float) -> list[Decision]:
    decisions = []
    for name in logs.raw:
        if name in _MAY_BE_CONSTANT:
            continue
        values = logs.values[name]
        if name in _QUIET:
            padding = find_flat(logs.depth, values, length_m=_QUIET_FACTOR * length_m)
        else:
            padding = find_flat(logs.depth, values, length_m=length_m)
            padding |= find_straight(logs.depth, values, length_m=_STRAIGHT_FACTOR * length_m)
        if not padding.any():
            continue
        if is_blocked(values):
            reason = "it is made of steps from end to end, so its constant stretches are not taken for padding"
            decisions.append(Decision(f"{name} is a blocked log", None, reason, "guessed", "qc.mask", (name,)))
            continue
        if name in RESISTIVITIES:
            clipped = _at_the_tools_limit(values, padding)
            logs.flag(name, clipped, Flag.CLIPPED)
            padding &= ~clipped
        logs.mask(name, padding, Flag.FLAT)
    return decisions


def _at_the_tools_limit(resistivity: Floats, flat: Mask) -> Mask:
    """Flat stretches at the curve's highest value. At either end of the log they are padding all the same."""
    limit = max(_LOWEST_TOOL_LIMIT_OHM_M, _AT_THE_LIMIT * np.nanmax(resistivity))
    clipped: Mask = flat & (resistivity >= limit)
    first, last = np.flatnonzero(np.isfinite(resistivity))[[0, -1]]
    for start, end in zip(*true_runs(clipped), strict=True):
        clipped[start:end] = first < start and end <= last
    return clipped


def _fill_short_gaps(logs: FlaggedLogs, longest_m: float) -> None:
    for name in logs.raw:
        if name == "BS":
            continue
        values = logs.values[name]
        filled = fill_gaps(logs.depth, values, longest_m=longest_m, logarithmic=name in RESISTIVITIES)
        stays_masked = logs.flags[name] & int(Flag.USER | Flag.CASING) > 0
        logs.values[name] = np.where(stays_masked, values, filled)
        logs.flag(name, np.isnan(values), Flag.FILLED)


def _mask_impossible_shear(logs: FlaggedLogs) -> None:
    impossible = logs.values["DTS"] < _LEAST_VP_VS * logs.values["DT"]
    if impossible.any():
        logs.mask("DTS", impossible, Flag.RANGE)
        logs.flags["DTS"][impossible] &= ~int(Flag.FILLED)


def _complete_bit_size(logs: FlaggedLogs, setting: float | None, stated: float | None) -> list[Decision]:
    """By the setting throughout; else by the caliper, where no bit size is logged."""
    count = len(logs.depth)
    if setting is not None:
        _fill_bit_size(logs, np.full(count, setting), np.ones(count, dtype=bool))
        return [Decision("Bit size (in)", setting, "it is set", "setting", "qc.bit_size_in", ("BS",))]
    caliper = logs.values["CALI"]
    lacking = np.isfinite(caliper) & np.isnan(logs.values["BS"])
    if not lacking.any():
        return []
    if stated is not None and not MEASURED["BS"].low <= stated <= MEASURED["BS"].high:
        stated = None
    bit_size = infer_bit_size(logs.depth, caliper, stated=stated)
    _fill_bit_size(logs, bit_size, lacking)
    sizes = ", ".join(f"{size:g}" for size in np.unique(bit_size[lacking])[::-1])
    reason = f"no bit size is logged {logs.extent(lacking)}, so these were fitted to the caliper"
    if stated:
        reason += f", preferring the header's {stated:g}"
    return [Decision("Bit size (in)", sizes, reason, "picked", "qc.bit_size_in", ("BS",))]


def _fill_bit_size(logs: FlaggedLogs, bit_size: Floats, where: Mask) -> None:
    if "BS" not in logs.raw:
        logs.add("BS", np.full(len(logs.depth), np.nan))
    logs.values["BS"][where] = bit_size[where]
    logs.flag("BS", where, Flag.FILLED)


def _flag_bad_hole(logs: FlaggedLogs, settings: QcSettings) -> dict[str, np.ndarray]:
    """Flag the pad tools, and give the columns that describe the hole."""
    caliper = logs.values["CALI"]
    washout_in = washout(caliper, logs.values["BS"])
    mud_cake_in = mud_cake(caliper, logs.values["BS"])
    mud_cake_in[mud_cake_in >= _THICKEST_CAKE_IN] = np.nan
    sizes = {"WASHOUT": washout_in, "MUD_CAKE": mud_cake_in} if np.isfinite(caliper).any() else {}
    if "bad_hole" in settings.skip:
        return {"BAD_HOLE": np.zeros(len(caliper), dtype=bool), **sizes}
    off_gauge = (washout_in > settings.washout_in) | (mud_cake_in > settings.mud_cake_in)
    large_correction = np.abs(logs.values["DRHO"]) > settings.density_correction
    for name in PADS:
        logs.flag(name, off_gauge, Flag.BAD_HOLE)
    for name in ("RHOB", "PEF"):
        logs.flag(name, large_correction, Flag.CORRECTION)
    return {"BAD_HOLE": off_gauge | large_correction, **sizes}


def _flag_barite(logs: FlaggedLogs, setting: bool | None) -> None:
    if "PEF" not in logs.raw:
        return
    if setting is None:
        curves = logs.values
        barite = find_barite(logs.depth, curves["PEF"], curves["RHOB"], curves["NPHI"], curves["BS"])
    else:
        barite = np.full(len(logs.depth), setting)
    logs.flag("PEF", barite, Flag.BARITE)
