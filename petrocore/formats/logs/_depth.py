"""The depth of a run: which curve it is, its unit, and the passes that it makes."""

import re
from itertools import pairwise

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.common.names import name_key
from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.logs.raw import RawCurve, RawRun, depth_rank, is_vertical_depth
from petrocore.formats.text import (
    FOOT,
    HUGE,
    LAS_NULL,
    NULL_NUMBERS,
    Unit,
    equal_to,
    file_setting,
    find_unit,
    is_stated,
    named_unit,
)
from petrocore.settings.logs import LogFileSettings

_DEEPEST_WELL_M = 16_000
"""The longest wells drilled reach about 15 km."""
_DEEPEST_USUAL_WELL_M = 8000
"""A greater depth without a unit is more likely in feet."""
_USUAL_STEPS_FT = (0.25, 0.5, 1)
_USUAL_STEPS_TENTH_INCH = (12, 60, 120)
_STEP_ROUNDING_M = 2e-4
"""Depths in metres are mostly written to four decimals."""
_NULL_DEPTHS = tuple(number for number in NULL_NUMBERS if number < 0 and number.is_integer())
"""Depths with their sign reversed may truly pass through the others, such as -999.9."""
_NEAREST_ROW = 2
"""In the file's unit. A depth equal to the null is a true one if another row lies this near."""

_UNIT_TITLE = re.compile(r"(?:DEPTHS?_|MD_)?UNITS?|UNIDADES?(?:_D[AE]_PROFUNDIDADE)?")
_DATUM_AFTER_UNIT = re.compile(r"[ ,_]+(?:(?:MD|B?R?KB|B?RT|DF|MR)\b ?)+$", re.IGNORECASE)
"""As in "ft MD RKB"."""

_FEWEST_ROWS_IN_A_PASS = 20
_FEWEST_STEPS_BACK = 10
"""A shorter step back, or a shorter pass, is a misprinted depth."""
_MOST_REPEAT_PASSES = 50


def find_depth_column(run: RawRun, options: LogFileSettings) -> int:
    """By the setting, else by the format, else by the curves' names."""
    setting = file_setting(run.path, "depth_column")
    if options.depth_column:
        names = [curve.mnemonic for curve in run.curves]
        keys = [name_key(name) for name in names]
        if name_key(options.depth_column) in keys:
            return keys.index(name_key(options.depth_column))
        if run.depth_column is None:
            cause = f"it has no curve {options.depth_column}, only {', '.join(names[:30])}"
            raise InputError(run.path, cause, f"Correct {setting}", run.label)
    if run.depth_column is not None:
        return run.depth_column
    column = _column_named_as_depth(run, setting)
    return column if column is not None else _first_column_as_depth(run, setting)


def _column_named_as_depth(run: RawRun, setting: str) -> int | None:
    first = run.curves[0]
    ranks = {column: depth_rank(curve.mnemonic) for column, curve in enumerate(run.curves)}
    later_depths = [(rank, column) for column, rank in ranks.items() if column > 0 and rank is not None]
    first_is_depth = ranks[0] is not None and not find_unit(first.unit, "ms")
    if first_is_depth and not re.search(r"TRUE_VERT|(?:^|_)TVD", name_key(first.description)):
        return 0
    if later_depths:
        _, column = min(later_depths)
        reason = f"the first column of {run.name}, {first.mnemonic}, is not a measured depth"
        run.decisions.append(Decision("depth column", run.curves[column].mnemonic, reason, "picked", setting))
        return column
    if first_is_depth:
        reason = f'{run.name} describes it as "{first.description}", which is right only in a vertical well'
        run.decisions.append(Decision("measured depth", first.mnemonic, reason, "assumed", setting, warning=True))
        return 0
    return None


def _first_column_as_depth(run: RawRun, setting: str) -> int:
    """Where no curve is named as a measured depth, the first may still be a length."""
    vertical = next((curve.mnemonic for curve in run.curves if is_vertical_depth(curve.mnemonic)), None)
    if vertical:
        cause = f"its only depth is {vertical}, a vertical depth, and logs are placed by measured depth"
        raise InputError(run.path, cause, f'If the well is vertical, set {setting} = "{vertical}"', run.label)
    first = run.curves[0]
    has_unit_of_time = bool(find_unit(first.unit, "ms"))
    if not has_unit_of_time and (find_unit(first.unit, "m") or "DEPTH" in first.description.upper()):
        reason = f"it is the first curve of {run.name}, and none is named as a depth"
        run.decisions.append(Decision("depth column", first.mnemonic, reason, "guessed", setting))
        return 0
    kind = "a time" if has_unit_of_time or "TIM" in first.mnemonic.upper() else "not a depth"
    cause = f"its index, {first.mnemonic}, is {kind}, and no other curve is a depth"
    raise InputError(run.path, cause, f"Export it against depth, or set {setting}", run.label)


def depth_in_metres(run: RawRun, curve: RawCurve, options: LogFileSettings) -> tuple[Floats, Unit]:
    """With NaN for each row that has no depth; and the unit that the file has it in."""
    depth = _without_nulls(curve.values, [run.null, *(options.nulls or _NULL_DEPTHS)])
    known = depth[~np.isnan(depth)]
    if not known.size:
        remedy = f"Mend the file, or set {file_setting(run.path, 'depth_column')}"
        raise InputError(run.path, f"its depth, {curve.mnemonic}, holds no numbers", remedy, run.label)
    if known.size > 3 and not np.ptp(known):
        remedy = f"Export it against depth, or set {file_setting(run.path, 'depth_column')}"
        raise InputError(run.path, f"all its rows are at one depth, {known[0]:g}", remedy, run.label)
    if known.max() <= 0 and known.min() < 0:
        depth = np.abs(depth)
        known = np.abs(known)
        reason = f"the depths of {run.name} are all negative; if they are elevations, they are not measured depths"
        run.decisions.append(Decision("depth sign", "reversed", reason, "guessed", warning=True))

    unit = named_unit(options.depth_unit, "m") if options.depth_unit else _depth_unit(run, curve, known)
    deepest = np.abs(known).max()
    if deepest * unit.factor > _DEEPEST_WELL_M:
        cause = f"a depth of {deepest:g} {unit.name} is deeper than any well"
        raise InputError(run.path, cause, f"Mend it, or set {file_setting(run.path, 'depth_unit')}", run.label)
    return np.round(unit.convert(depth), 7), unit


def _without_nulls(values: Floats, nulls: list[float | None]) -> Floats:
    depth = np.where((np.abs(values) < HUGE) & (values != LAS_NULL), values, np.nan)
    has_negatives = (depth < 0).any()
    for null in nulls:
        if null is None or (null < 0 and not has_negatives):
            continue
        is_null = equal_to(depth, null)
        if is_null.any() and not _is_a_true_depth(depth, is_null, null):
            depth[is_null] = np.nan
    return depth


def _is_a_true_depth(depth: Floats, is_null: Mask, null: float) -> bool:
    """A log may start at 0 though that is its null."""
    if null < 0 or is_null.sum() > 1:
        return False
    others = depth[~is_null & ~np.isnan(depth)]
    return not others.size or bool(np.abs(others - null).min() <= _NEAREST_ROW)


def _depth_unit(run: RawRun, curve: RawCurve, depth: Floats) -> Unit:
    """The stated unit, unless the step shows it to be wrong. Without one, the step and the range tell."""
    setting = file_setting(run.path, "depth_unit")

    def guess(name: str, evidence: str, *, warning: bool = True) -> Unit:
        reason = f"{run.name} {evidence}"
        run.decisions.append(Decision("depth unit", name, reason, "guessed", setting, ("MD",), warning=warning))
        return named_unit(name, "m")

    stated = _stated_depth_units(run, curve)
    step = float(np.median(np.abs(np.diff(depth)))) if depth.size > 2 else 0.0
    step_is_feet_in_metres = any(abs(step - feet * FOOT) < _STEP_ROUNDING_M for feet in _USUAL_STEPS_FT)
    if stated:
        if stated[0].name == "ft" and step_is_feet_in_metres:
            return guess("m", f"says feet, but its step of {step:.4f} is a round number of feet given in metres")
        names = sorted({unit.name for unit in stated})
        if len(names) > 1:
            return guess(stated[0].name, f"gives depths in both {' and '.join(names)}")
        return stated[0]
    if is_stated(curve.unit):
        cause = f'the depth is in "{curve.unit}", which is not a known length'
        raise InputError(run.path, cause, f"Set {setting}", run.label)

    if step_is_feet_in_metres:
        evidence = f"gives no depth unit; its step of {step:.4f} is a round number of feet in metres"
        return guess("m", evidence, warning=False)
    deepest = depth.max()
    evidence = f"gives no depth unit, and runs to {deepest:g} in steps of {step:g}"
    if step in _USUAL_STEPS_TENTH_INCH and deepest > _DEEPEST_WELL_M / FOOT:
        return guess("0.1 in", evidence)
    if step in _USUAL_STEPS_FT and deepest > _DEEPEST_USUAL_WELL_M:
        return guess("ft", evidence)
    return guess("m", "gives no depth unit, and nothing in it shows feet")


def _stated_depth_units(run: RawRun, curve: RawCurve) -> list[Unit]:
    """Those of the curve and of STRT, STOP and STEP; or else those that a title gives."""
    of_range = [item.unit for item in run.items if item.mnemonic.upper() in ("STRT", "STOP", "STEP")]
    in_titles = [item.value for item in run.items if _UNIT_TITLE.fullmatch(name_key(item.mnemonic))]
    return _lengths([_DATUM_AFTER_UNIT.sub("", curve.unit), *of_range]) or _lengths(in_titles)


def _lengths(spellings: list[str]) -> list[Unit]:
    units = (find_unit(spelling, "m") for spelling in spellings)
    return [unit for unit in units if unit]


def split_passes(depth: Floats) -> list[slice]:
    """Stretches that each log an interval, where a file goes over the same depths again; else one slice."""
    one_pass = [slice(None)]
    steps = np.diff(depth)
    if not steps.size:
        return one_pass
    direction = np.sign(np.median(steps))
    restarts = np.flatnonzero(steps * direction < 0)
    if not 0 < restarts.size <= _MOST_REPEAT_PASSES:
        return one_pass
    if (np.abs(steps[restarts]) < _FEWEST_STEPS_BACK * np.median(np.abs(steps))).any():
        return one_pass
    edges = [0, *(restarts + 1).tolist(), depth.size]
    if np.diff(edges).min() < _FEWEST_ROWS_IN_A_PASS:
        return one_pass
    return [slice(start, end) for start, end in pairwise(edges)]
