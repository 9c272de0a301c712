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
_SLOWEST_ROCK_US_FT = 215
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


def spread(values: Floats) -> Floats:
    """The 5th, 50th and 95th percentiles, without the zeros and repeated values that pad a log."""
    known = values[~np.isnan(values)]
    known = known[:: max(1, known.size // 4000)]
    varying = known[np.append(True, known[1:] != known[:-1]) & (known != 0)]
    sample = varying if varying.size else known
    ordered = np.sort(sample)
    return ordered[[int(share * ordered.size) for share in (0.05, 0.5, 0.95)]]


def choose_unit(curve: StandardCurve, key: str, stated: str, values: Floats, hints: UnitHints) -> UnitChoice:
    """``key`` is the curve's mnemonic, which may tell a velocity from a slowness. ``values`` are not all NaN."""
    levels = spread(values)
    unit = find_unit(stated, curve.unit)
    if unit and _believable(curve, unit, levels):
        return UnitChoice(unit)

    if curve.unit == "m":
        guess = named_unit("m", "m") if curve.name in ("LOG_X", "LOG_Y") else hints.depth_unit
        fits = not unit and _believable(curve, guess, levels)
        return UnitChoice(unit or guess, fits, "" if unit else "the file gives no length unit for it")
    tried = _candidates(curve, key, hints)
    fitting = [candidate for candidate in tried if _believable(curve, candidate, levels)]
    evidence = f"its values are mostly {levels[0]:.4g} to {levels[2]:.4g}"
    if not fitting:
        return UnitChoice(unit or tried[0], False, f"{evidence}, which suits no unit of {curve.description}", True)
    best, doubtful = _settle(curve, fitting, values, levels, hints)
    if unit:
        return UnitChoice(best, True, f"the file says {stated}, but {evidence}", True)
    return UnitChoice(best, True, f"the file gives no unit of {curve.description} for it, and {evidence}", doubtful)


def _candidates(curve: StandardCurve, key: str, hints: UnitHints) -> list[Unit]:
    names = _USUAL_UNITS.get(curve.unit, (curve.unit,))
    if curve.unit == "us/ft" and key.startswith(_VELOCITY_NAMES):
        names = ("m/s", "ft/s", "km/s", "kft/s", "us/ft")
    elif curve.unit == "ohm.m" and key.startswith(_CONDUCTIVITY_NAMES):
        names = ("mS/m",)
    if hints.depth_unit.name == "ft" and names[0] in ("m/s", "degC"):
        names = (names[1], names[0], *names[2:])
    return [named_unit(name, curve.unit) for name in names]


def _believable(curve: StandardCurve, unit: Unit, levels: Floats) -> bool:
    low, high = _USUAL_MEDIAN.get(curve.name, (curve.low, curve.high))
    median = unit.convert_one(levels[1])
    if unit.name == "counts":
        return median >= 0
    if unit.name == "%" and 0 < levels[2] <= 1:
        return False
    if unit.name == "fraction" and levels[2] > 2:
        return False
    if curve.name == "DRHO":
        return bool(np.abs(unit.convert(levels)).max() <= high)
    return low <= median <= high * 1.001


def _settle(
    curve: StandardCurve, fitting: list[Unit], values: Floats, levels: Floats, hints: UnitHints
) -> tuple[Unit, bool]:
    """The likeliest of the units that fit, and whether a rival is nearly as likely."""
    if curve.name == "DTS" and hints.compressional is not None:
        for unit in fitting:
            ratio = unit.convert(values) / np.where(hints.compressional > 1, hints.compressional, np.nan)
            # The next unit up is 3.28 times larger, so at most one can give such a Vp/Vs.
            if not np.isnan(ratio).all() and 1.35 <= np.nanmedian(ratio) <= 4.4:
                return unit, False
    if curve.name == "DT" and [unit.name for unit in fitting[:2]] == ["us/ft", "us/m"]:
        if levels[0] < _FASTEST_ROCK_US_M:
            return fitting[0], False
        # Soft mud in us/ft looks like tight carbonate in us/m, but does not last to any great depth.
        deep = np.median(hints.depth_m[~np.isnan(values)]) > 2000
        return fitting[1 if deep or levels[2] > _SLOWEST_ROCK_US_FT else 0], True
    if curve.unit == "in" and fitting[0].name == "in":
        return fitting[0], bool(levels[1] > _WIDEST_USUAL_HOLE_IN)
    return fitting[0], len(fitting) > 1 and curve.unit in ("us/ft", "degC")
