"""The depth of a run: which curve it is, its unit, and the order of its rows."""

import re
from itertools import pairwise

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.logs.raw import RawCurve, RawRun, depth_rank, is_vertical_depth, name_key
from petrocore.formats.text import FOOT, Unit, equal_to, file_setting, find_unit, is_stated, named_unit
from petrocore.settings.logs import LogFileSettings

_DEEPEST_M = 16_000
_UNIT_TITLE = re.compile(r"(?:DEPTHS?_|MD_)?UNITS?|UNIDADES?(?:_D[AE]_PROFUNDIDADE)?")
_DATUM = re.compile(r"[ ,_]+(?:(?:MD|B?R?KB|B?RT|DF|MR)\b ?)+$", re.IGNORECASE)
"""As in "ft MD RKB"."""
_SHORTEST_PASS = 20


def find_depth_column(run: RawRun, options: LogFileSettings) -> int:
    names = [curve.mnemonic for curve in run.curves]
    setting = file_setting(run.path, "depth_column")
    if options.depth_column:
        keys = [name_key(name) for name in names]
        if name_key(options.depth_column) in keys:
            return keys.index(name_key(options.depth_column))
        if run.depth_column is None:
            cause = f"it has no curve {options.depth_column}, only {', '.join(names[:30])}"
            raise InputError(run.path, cause, f"Correct {setting}", run.label)
    if run.depth_column is not None:
        return run.depth_column

    first = run.curves[0]
    in_time = bool(find_unit(first.unit, "ms"))
    ranked = [(rank, index) for index, name in enumerate(names) if index and (rank := depth_rank(name)) is not None]
    described_as_vertical = re.search(r"TRUE_VERT|(?:^|_)TVD", name_key(first.description))
    if depth_rank(first.mnemonic) is not None and not in_time and not (described_as_vertical and ranked):
        if described_as_vertical:
            reason = f'{run.name} describes it as "{first.description}", which is right only in a vertical well'
            run.decisions.append(Decision("measured depth", first.mnemonic, reason, "assumed", setting, warning=True))
        return 0
    if ranked:
        index = min(ranked)[1]
        reason = f"the first column of {run.name}, {first.mnemonic}, is not a measured depth"
        run.decisions.append(Decision("depth column", names[index], reason, "picked", setting))
        return index
    if vertical := next((name for name in names if is_vertical_depth(name)), None):
        cause = f"its only depth is {vertical}, a vertical depth, and logs are placed by measured depth"
        raise InputError(run.path, cause, f'If the well is vertical, set {setting} = "{vertical}"', run.label)
    if not in_time and (find_unit(first.unit, "m") or "DEPTH" in first.description.upper()):
        reason = f"it is the first curve of {run.name}, and none is named as a depth"
        run.decisions.append(Decision("depth column", first.mnemonic, reason, "guessed", setting))
        return 0
    kind = "a time" if in_time or "TIM" in first.mnemonic.upper() else "not a depth"
    cause = f"its index, {first.mnemonic}, is {kind}, and no other curve is a depth"
    raise InputError(run.path, cause, f"Export it against depth, or set {setting}", run.label)


def depth_in_metres(run: RawRun, curve: RawCurve, options: LogFileSettings) -> tuple[Floats, Unit]:
    """NaN for each row that has no depth."""
    values = np.where((curve.values == -999.25) | ~(np.abs(curve.values) < 1e19), np.nan, curve.values)
    for null in (run.null, *(options.nulls or (-999.0, -9999.0, -99999.0))):
        if null is not None and (hit := equal_to(values, null)).any() and not _is_a_true_depth(values, hit, null):
            values[hit] = np.nan
    known = values[~np.isnan(values)]
    if not known.size:
        remedy = f"Mend the file, or set {file_setting(run.path, 'depth_column')}"
        raise InputError(run.path, f"its depth, {curve.mnemonic}, holds no numbers", remedy, run.label)
    if known.size > 3 and not np.ptp(known):
        remedy = f"Export it against depth, or set {file_setting(run.path, 'depth_column')}"
        raise InputError(run.path, f"all its rows are at one depth, {known[0]:g}", remedy, run.label)
    if known.max() <= 0 and known.min() < 0:
        values, known = np.abs(values), np.abs(known)
        reason = f"the depths of {run.name} are all negative; if they are elevations, they are not measured depths"
        run.decisions.append(Decision("depth sign", "reversed", reason, "guessed", warning=True))

    unit = named_unit(options.depth_unit, "m") if options.depth_unit else _depth_unit(run, curve, known)
    if (deepest := np.abs(known).max()) * unit.factor > _DEEPEST_M:
        cause = f"a depth of {deepest:g} {unit.name} is deeper than any well"
        raise InputError(run.path, cause, f"Mend it, or set {file_setting(run.path, 'depth_unit')}", run.label)
    return np.round(unit.convert(values), 7), unit


def _is_a_true_depth(values: Floats, hit: np.ndarray, null: float) -> bool:
    others = values[~hit & ~np.isnan(values)]
    return null >= 0 and hit.sum() == 1 and (not others.size or np.abs(others - null).min() <= 2)


def _depth_unit(run: RawRun, curve: RawCurve, known: Floats) -> Unit:
    def guessed(name: str, reason: str, warning: bool = True) -> Unit:
        setting = file_setting(run.path, "depth_unit")
        run.decisions.append(Decision("depth unit", name, f"{run.name} {reason}", "guessed", setting, ("MD",), warning))
        return named_unit(name, "m")

    limits = [item.unit for item in run.items if item.mnemonic.upper() in ("STRT", "STOP", "STEP")]
    titled = [item.value for item in run.items if _UNIT_TITLE.fullmatch(name_key(item.mnemonic))]
    stated = [unit for text in (_DATUM.sub("", curve.unit), *limits) if (unit := find_unit(text, "m"))]
    stated = stated or [unit for text in titled if (unit := find_unit(text, "m"))]
    step = float(np.median(np.abs(np.diff(known)))) if known.size > 2 else 0.0
    half_foot_in_metres = any(abs(step - feet * FOOT) < 2e-4 for feet in (0.25, 0.5, 1))
    deepest = known.max()
    if stated:
        if stated[0].name == "ft" and half_foot_in_metres:
            return guessed("m", f"says feet, but its step of {step:.4f} is a round number of feet given in metres")
        if len(set(stated)) > 1:
            return guessed(stated[0].name, f"gives depths in both {' and '.join(sorted({u.name for u in stated}))}")
        return stated[0]
    if is_stated(curve.unit):
        cause = f'the depth is in "{curve.unit}", which is not a known length'
        raise InputError(run.path, cause, f"Set {file_setting(run.path, 'depth_unit')}", run.label)
    if half_foot_in_metres:
        return guessed("m", f"gives no depth unit; its step of {step:.4f} is a round number of feet in metres", False)
    if step in (12, 60, 120) and deepest > _DEEPEST_M / FOOT:
        return guessed("0.1 in", f"gives no depth unit, and runs to {deepest:g} in steps of {step:g}")
    if deepest > 8000 and step in (0.25, 0.5, 1):
        return guessed("ft", f"gives no depth unit, and runs to {deepest:g} in steps of {step:g}")
    return guessed("m", "gives no depth unit, and nothing in it shows feet")


def split_passes(depth: Floats) -> list[slice]:
    """Stretches that each log an interval, where a file goes over the same depths again; else one slice."""
    steps = np.diff(depth)
    back = np.flatnonzero(steps * np.sign(np.median(steps)) < 0) if steps.size else np.array([], dtype=np.intp)
    if not 0 < back.size <= 50 or (np.abs(steps[back]) < 10 * np.median(np.abs(steps))).any():
        return [slice(None)]
    edges = [0, *(back + 1).tolist(), depth.size]
    return [slice(*pair) for pair in pairwise(edges)] if np.diff(edges).min() >= _SHORTEST_PASS else [slice(None)]
