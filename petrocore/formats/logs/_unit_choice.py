"""Which unit a curve is really in: the one that its file states, unless the values rule that out."""

from dataclasses import dataclass

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.common.curves import StandardCurve
from petrocore.formats.text import Unit, find_unit, named_unit

_USUAL_UNITS = {
    "API": ("API", "counts"),
    "in": ("in", "mm", "cm", "m"),
    "g/cm3": ("g/cm3", "kg/m3"),
    "fraction": ("fraction", "%"),
    "us/ft": ("us/ft", "us/m", "m/s", "ft/s", "km/s"),
    "degC": ("degC", "degF"),
    "ms": ("ms", "s"),
}
"""What is tried, in order, when the unit is not known."""

_USUAL_MEDIAN = {
    "CALI": (2, 37),
    "BS": (2, 40),
    "RHOB": (0.8, 5),
    "NPHI": (-0.1, 0.9),
    "DT": (35, 215),
    "DTS": (60, 900),
    "TEMP": (-10, 250),
    "LOG_TWT": (15, 15_000),
}
"""Where the middle of a whole log lies, in standard units. For other curves, their physical range."""

_VELOCITY_NAMES = ("VP", "VS", "VEL", "PVEL", "SVEL", "P_VEL", "S_VEL", "P_WAVE", "S_WAVE")
_CONDUCTIVITY_NAMES = ("CIL", "CID", "COND", "IDIDC", "AHFCO")
_FASTEST_ROCK_US_M = 135
"""A little faster than dolomite, at 143 us/m: a log that reads lower is not in us/m."""
_SLOWEST_ROCK_US_FT = 215
"""Slower than mud: a log that reads higher is not in us/ft."""
_DEEPEST_SOFT_MUD_M = 2000
_VP_VS_RANGE = (1.35, 4.4)
"""From gas sand to soft mud. The next unit of slowness is 3.28 times larger, so at most one gives such a ratio."""
_WIDEST_USUAL_HOLE_IN = 19
"""Beyond it, a number is as likely a slim hole in centimetres as a top hole in inches."""


@dataclass(frozen=True)
class UnitChoice:
    unit: Unit
    fits: bool = True
    """Whether the values are believable in it."""
    reason: str = ""
    """Why it is not simply the stated unit; "" if it is."""
    doubtful: bool = False


@dataclass(frozen=True)
class UnitHints:
    """What the rest of the run says."""

    depth_m: Floats
    depth_unit: Unit
    compressional: Floats | None = None
    """Slowness in us/ft."""


def spread(values: Floats) -> Floats:
    """The 5th, 50th and 95th percentiles, without the zeros and repeated values that pad a log."""
    known = values[~np.isnan(values)]
    known = known[:: max(1, known.size // 4000)]
    varying = known[np.append(True, known[1:] != known[:-1]) & (known != 0)]
    ordered = np.sort(varying if varying.size else known)
    return ordered[[int(share * ordered.size) for share in (0.05, 0.5, 0.95)]]


def choose_unit(curve: StandardCurve, key: str, stated: str, values: Floats, hints: UnitHints) -> UnitChoice:
    """``key`` is the curve's mnemonic, which may tell a velocity from a slowness. ``values`` are not all NaN."""
    percentiles = spread(values)
    unit = find_unit(stated, curve.unit)
    if unit and _is_believable(curve, unit, percentiles):
        return UnitChoice(unit)
    if curve.unit == "m":
        return UnitChoice(unit, fits=False) if unit else _unit_of_position(curve, percentiles, hints)

    low, _, high = percentiles
    evidence = f"its values are mostly {low:.4g} to {high:.4g}"
    candidates = _candidates(curve, key, hints)
    fitting = [candidate for candidate in candidates if _is_believable(curve, candidate, percentiles)]
    if not fitting:
        reason = f"{evidence}, which suits no unit of {curve.description}"
        return UnitChoice(unit or candidates[0], fits=False, reason=reason, doubtful=True)
    best, has_rival = _likeliest(curve, fitting, values, percentiles, hints)
    if unit:
        return UnitChoice(best, reason=f"the file says {stated}, but {evidence}", doubtful=True)
    reason = f"the file gives no unit of {curve.description} for it, and {evidence}"
    return UnitChoice(best, reason=reason, doubtful=has_rival)


def _unit_of_position(curve: StandardCurve, percentiles: Floats, hints: UnitHints) -> UnitChoice:
    """A vertical depth without a unit has that of the measured depth, and a map is in metres."""
    unit = named_unit("m", "m") if curve.name in ("LOG_X", "LOG_Y") else hints.depth_unit
    return UnitChoice(unit, _is_believable(curve, unit, percentiles), "the file gives no length unit for it")


def _candidates(curve: StandardCurve, key: str, hints: UnitHints) -> list[Unit]:
    names = _USUAL_UNITS.get(curve.unit, (curve.unit,))
    if curve.unit == "us/ft" and key.startswith(_VELOCITY_NAMES):
        names = ("m/s", "ft/s", "km/s", "kft/s", "us/ft")
    elif curve.unit == "ohm.m" and key.startswith(_CONDUCTIVITY_NAMES):
        names = ("mS/m",)
    if hints.depth_unit.name == "ft" and names[0] in ("m/s", "degC"):
        metric, imperial, *others = names
        names = (imperial, metric, *others)
    return [named_unit(name, curve.unit) for name in names]


def _is_believable(curve: StandardCurve, unit: Unit, percentiles: Floats) -> bool:
    lowest, highest = _USUAL_MEDIAN.get(curve.name, (curve.low, curve.high))
    _, median, high = percentiles
    standard_median = unit.convert_one(median)
    if unit.name == "counts":
        return standard_median >= 0
    if unit.name == "%" and 0 < high <= 1:
        return False
    if unit.name == "fraction" and high > 2:
        return False
    if curve.name == "DRHO":  # Its median is near zero in any unit.
        return bool(np.abs(unit.convert(percentiles)).max() <= highest)
    return lowest <= standard_median <= highest * 1.001


def _likeliest(
    curve: StandardCurve, fitting: list[Unit], values: Floats, percentiles: Floats, hints: UnitHints
) -> tuple[Unit, bool]:
    """The likeliest of the units that fit, and whether a rival is nearly as likely."""
    low, median, high = percentiles
    if curve.name == "DTS" and hints.compressional is not None:
        for unit in fitting:
            if _has_possible_vp_vs(unit.convert(values), hints.compressional):
                return unit, False
    if curve.name == "DT" and [unit.name for unit in fitting[:2]] == ["us/ft", "us/m"]:
        per_foot, per_metre = fitting[:2]
        if low < _FASTEST_ROCK_US_M:
            return per_foot, False
        # Soft mud in us/ft looks like tight carbonate in us/m, but does not last to any great depth.
        is_deep = np.median(hints.depth_m[~np.isnan(values)]) > _DEEPEST_SOFT_MUD_M
        return per_metre if is_deep or high > _SLOWEST_ROCK_US_FT else per_foot, True
    if curve.unit == "in" and fitting[0].name == "in":
        return fitting[0], bool(median > _WIDEST_USUAL_HOLE_IN)
    return fitting[0], len(fitting) > 1 and curve.unit in ("us/ft", "degC")


def _has_possible_vp_vs(shear: Floats, compressional: Floats) -> bool:
    vp_vs = shear / np.where(compressional > 1, compressional, np.nan)
    lowest, highest = _VP_VS_RANGE
    return not np.isnan(vp_vs).all() and bool(lowest <= np.nanmedian(vp_vs) <= highest)
