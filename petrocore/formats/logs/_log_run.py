"""One run, from a file's own names, units and nulls to the standard ones."""

import re
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from petrocore.common.arrays import Floats
from petrocore.common.curves import STANDARD
from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.logs._log_depth import depth_in_metres, find_depth_column, split_passes
from petrocore.formats.logs._recognition import BY_DESCRIPTION, Match, is_synthetic, neutron_matrix, recognise
from petrocore.formats.logs._splice import Candidate, OtherCurves, choose_in_run
from petrocore.formats.logs._unit_choice import UnitChoice, UnitHints, choose_unit, spread
from petrocore.formats.logs._well_header import neutron_matrix_in_header, read_header
from petrocore.formats.logs._well_log import CurveSource, WellLog
from petrocore.formats.logs.raw import RawCurve, RawRun, depth_rank, name_key
from petrocore.formats.text import FOOT, file_setting, find_nulls, find_unit, is_stated
from petrocore.settings.logs import LogFileSettings, LogSettings

_COUNTS_RANK = 2000


@dataclass(frozen=True)
class _Column:
    """A curve that has values, with NaN for its nulls."""

    raw: RawCurve
    match: Match | None
    values: NDArray[Any]


def standardise(run: RawRun, options: LogFileSettings, settings: LogSettings) -> list[WellLog]:
    """One log for each pass that the run makes over its depths; none if no curve has a value."""
    index = find_depth_column(run, options)
    depth, depth_unit = depth_in_metres(run, run.curves[index], options)
    placed = ~np.isnan(depth)
    if not placed.all():
        reason = f"{run.name} has rows with no depth"
        run.decisions.append(Decision("rows left out", int((~placed).sum()), reason, "file", warning=True))

    hints = UnitHints(depth, depth_unit)
    candidates: dict[str, list[Candidate]] = {}
    origins: dict[int, _Column] = {}
    columns = _columns(run, index, options, settings)
    leftovers = [column for column in columns if not column.match]
    # DT comes before DTS and the time curve, whose units it helps to find.
    for name in STANDARD:
        for column in (column for column in columns if column.match and column.match.name == name):
            if candidate := _as_standard(run, column, hints, options):
                candidates.setdefault(name, []).append(candidate)
                origins[id(candidate)] = column
            else:
                leftovers.append(column)
        if name == "DT" and name in candidates:
            hints = replace(hints, compressional=min(candidates[name], key=lambda c: c.source.rank).values)

    data: dict[str, NDArray[Any]] = {"MD": depth}
    sources: dict[str, CurveSource] = {}
    for name, rivals in candidates.items():
        chosen, losers, decisions = choose_in_run(name, rivals, depth)
        data[name], sources[name] = chosen.values, chosen.source
        run.decisions += decisions
        leftovers += [origins[id(loser)] for loser in losers]
    _order_receivers(run, data, sources)
    others = OtherCurves()
    for column in leftovers:
        raw = column.raw
        if depth_rank(raw.mnemonic) is not None and _repeats_depth(column.values, run.curves[index].values):
            run.ignored.append(f"{raw.mnemonic} in {run.name}: it repeats the depth")
            continue
        name, unit = others.new_name(raw.mnemonic), raw.unit if is_stated(raw.unit) else ""
        data[name], sources[name] = column.values, CurveSource(raw.mnemonic, unit, raw.description, run.path.name, unit)
    if not sources:
        return []

    header, decisions = read_header(run, depth_unit)
    table = pd.DataFrame({k: pd.array(v, dtype="str") if v.dtype == object else v for k, v in data.items()}, copy=False)
    table = table if placed.all() else table[placed]
    passes = split_passes(depth[placed])
    if len(passes) > 1:
        reason = f"the depths of {run.name} start again; the passes are spliced as runs of one well"
        run.decisions.append(Decision("passes", len(passes), reason, "guessed", warning=True))
    tables = [_rising(run, table.iloc[rows]) for rows in passes]
    made = (*run.decisions, *decisions)
    return [WellLog(run.well, table, sources, header, made, tuple(run.ignored), depth_unit.name) for table in tables]


def _columns(run: RawRun, depth_index: int, options: LogFileSettings, settings: LogSettings) -> list[_Column]:
    declared = [*([] if run.null is None else [run.null]), *(options.nulls or [])]
    units = {name_key(mnemonic): unit for mnemonic, unit in options.units.items()}
    keys = {name_key(curve.mnemonic) for curve in run.curves}
    undeclared: dict[float, list[str]] = {}
    columns = []
    for raw in run.curves[:depth_index] + run.curves[depth_index + 1 :]:
        if any(fnmatchcase(raw.mnemonic.upper(), pattern.upper()) for pattern in settings.ignore):
            run.ignored.append(f"{raw.mnemonic} in {run.name}: logs.ignore names it")
            continue
        key = name_key(raw.mnemonic)
        raw = replace(raw, unit=units.get(key, raw.unit), values=np.ascontiguousarray(raw.values))
        null, found = find_nulls(raw.values, declared, guess=options.nulls is None)
        for number in found:
            undeclared.setdefault(number, []).append(raw.mnemonic)
        match = recognise(raw.mnemonic, raw.unit, raw.description, settings)
        # A run may be titled "synthetic sonic"; and our own exports mark a partly predicted VP with VP_SOURCE.
        sonic = match and match.rank >= 0 and match.name in ("DT", "DTS")
        if (sonic and (is_synthetic(run.label) or f"{key}_SOURCE" in keys)) or (
            not match and is_synthetic(raw.mnemonic, raw.description)
        ):
            match = None
            reason = f"{run.name} marks it as synthetic, so it is not used as a measurement"
            run.decisions.append(Decision(raw.mnemonic, "kept apart", reason, "file", "logs.aliases"))
        if column := _numbers_or_text(run, raw, match, null):
            columns.append(column)
        else:
            run.ignored.append(f"{raw.mnemonic} in {run.name}: it has no values")
    for number, mnemonics in undeclared.items():
        reason = f"{run.name} does not declare it, but has it in {', '.join(mnemonics[:12])}"
        setting = file_setting(run.path, "nulls")
        run.decisions.append(Decision("null value", number, reason, "guessed", setting, warning=run.null is not None))
    return columns


def _numbers_or_text(run: RawRun, raw: RawCurve, match: Match | None, null: NDArray[np.bool_]) -> _Column | None:
    numbers = int((~null).sum())
    if raw.cells:
        cells = np.array(raw.cells, dtype=object)
        words = np.isnan(raw.values) & (cells != "")
        if not numbers or (not match and words.sum() >= min(numbers, max(3, 0.05 * numbers))):
            return _Column(raw, None, np.where(words | ~null, cells, np.array(None)))
        first = int(words.argmax())
        reason = f'{run.name} has words among its numbers, first "{cells[first][:40]}" in data row {first + 1}'
        run.decisions.append(
            Decision(f"samples of {raw.mnemonic} left empty", int(words.sum()), reason, "file", warning=True)
        )
    return _Column(raw, match, np.where(null, np.nan, raw.values)) if numbers else None


def _as_standard(run: RawRun, column: _Column, hints: UnitHints, options: LogFileSettings) -> Candidate | None:
    """None if the values show that it is not the curve which its name suggests."""
    raw, match = column.raw, column.match
    assert match is not None
    curve, key = STANDARD[match.name], name_key(raw.mnemonic)
    setting = file_setting(run.path, f"units.{raw.mnemonic if re.fullmatch(r'[A-Za-z0-9_]+', raw.mnemonic) else key}")
    stated = find_unit(raw.unit, curve.unit)
    if key in map(name_key, options.units):
        if not stated:
            raise InputError(run.path, f'"{raw.unit}" is not a unit of {curve.description}', f"Correct {setting}")
        choice = UnitChoice(stated)
    else:
        choice = choose_unit(curve, key, raw.unit, column.values, hints)
    values = choice.unit.convert(column.values)
    decisions = []
    if curve.name == "LOG_TVDSS" and _slope(hints.depth_m, values) < 0:
        values = -values
        reason = f"{raw.mnemonic} in {run.name} falls with depth, so it is an elevation"
        decisions.append(Decision("sign of LOG_TVDSS", "reversed", reason, "picked", curves=(curve.name,)))
    elif curve.name == "LOG_TWT":
        values = _two_way(run, raw, values, hints, decisions)

    overruled = stated is not None and stated != choice.unit
    doubted = not match.certain and (not choice.fits or (overruled and curve.unit != "fraction"))
    if doubted or np.isnan(values).all() or (key in ("X", "Y") and abs(spread(values)[1]) < 10_000):
        reason = f"its values in {run.name} are not those of {curve.description}"
        run.decisions.append(Decision(raw.mnemonic, "kept apart", reason, "picked", "logs.aliases"))
        return None
    names = (curve.name,)
    if choice.reason:
        name, reason = f"unit of {raw.mnemonic}", f"in {run.name}, {choice.reason}"
        decisions.append(Decision(name, choice.unit.name, reason, "guessed", setting, names, choice.doubtful))
    if match.rank >= BY_DESCRIPTION:
        reason = f'{run.name} gives it in {raw.unit} as "{raw.description or raw.mnemonic}"'
        decisions.append(Decision(raw.mnemonic, curve.name, reason, "guessed", f"logs.use.{curve.name}", names))
    if match.note:
        reason = f"in {run.name}, {match.note}"
        decisions.append(Decision(raw.mnemonic, curve.name, reason, "file", f"logs.use.{curve.name}", names, True))
    counts = choice.unit.name == "counts"
    if counts:
        reason = f"{raw.mnemonic} in {run.name} is not in API units, so only its changes have meaning"
        decisions.append(Decision("gamma-ray scale", "counts", reason, "file", setting, names, warning=True))

    source = CurveSource(raw.mnemonic, curve.unit, raw.description, run.path.name, raw.unit, rank=match.rank)
    if counts:
        source = replace(source, unit="counts", counts=True, rank=match.rank + _COUNTS_RANK * (match.rank >= 0))
    if curve.name == "NPHI":
        matrix = neutron_matrix(raw.mnemonic, raw.unit, raw.description, neutron_matrix_in_header(run))
        source = replace(source, matrix=matrix)
    return Candidate(values, source, tuple(decisions))


def _slope(depth: Floats, values: Floats) -> float:
    """Between the shallowest and the deepest sample."""
    known = ~np.isnan(depth + values)
    depth, values = depth[known], values[known]
    if not depth.size or not np.ptp(depth):
        return 0.0
    return float((values[depth.argmax()] - values[depth.argmin()]) / np.ptp(depth))


def _two_way(run: RawRun, raw: RawCurve, time_ms: Floats, hints: UnitHints, decisions: list[Decision]) -> Floats:
    """All NaN if it is no seismic time, as the clock of the logging run is not."""
    words = name_key(f"{raw.mnemonic} {raw.description}")
    if re.search("TWT|TWO_WAY|DUPLO", words):
        return time_ms
    if re.search("OWT|ONE_WAY|SIMPLES", words):
        return 2 * time_ms
    slope = _slope(hints.depth_m, time_ms)
    speed = 2000 / slope if slope > 0 else 0.0
    if not 1200 <= speed <= 14_000:
        return np.full_like(time_ms, np.nan)
    one_way, evidence = speed > 5500, f"as two-way time it gives {speed:.0f} m/s"
    if hints.compressional is not None:
        both = hints.compressional + 0 * time_ms
        if (logged := _slope(hints.depth_m, time_ms + 0 * both)) > 0:
            sonic = float(np.nanmean(both)) / FOOT / 1000
            one_way, evidence = logged < 1.4 * sonic, f"it gains {logged:.3f} ms/m, and the sonic {sonic:.3f} one way"
    reason = f"{run.name} does not say which; {evidence}. Name the curve TWT or OWT to settle it"
    kind = "one-way" if one_way else "two-way"
    decisions.append(Decision(f"time of {raw.mnemonic}", kind, reason, "guessed", curves=("LOG_TWT",), warning=True))
    return 2 * time_ms if one_way else time_ms


def _order_receivers(run: RawRun, data: dict[str, NDArray[Any]], sources: dict[str, CurveSource]) -> None:
    """Makers number their receivers from either end, but sound reaches the near one first."""
    if "TT_NEAR" in data and "TT_FAR" in data and spread(data["TT_NEAR"])[1] > spread(data["TT_FAR"])[1]:
        data["TT_NEAR"], data["TT_FAR"] = data["TT_FAR"], data["TT_NEAR"]
        sources["TT_NEAR"], sources["TT_FAR"] = sources["TT_FAR"], sources["TT_NEAR"]
        reason = f"it has the earlier arrivals in {run.name}"
        run.decisions.append(Decision("near receiver", sources["TT_NEAR"].source, reason, curves=("TT_NEAR", "TT_FAR")))


def _repeats_depth(values: NDArray[Any], depth: Floats) -> bool:
    return values.dtype != object and not (np.abs(values - depth) > 0.5).any()


def _rising(run: RawRun, table: pd.DataFrame) -> pd.DataFrame:
    steps = np.diff(table["MD"].to_numpy())
    if (steps > 0).all():
        return table.reset_index(drop=True)
    if (steps < 0).all():
        return table.iloc[::-1].reset_index(drop=True)
    if (steps > 0).any() and (steps < 0).any():
        reason = f"the depths of {run.name} go both up and down, which may be a misprint"
        run.decisions.append(Decision("row order", "sorted by depth", reason, "picked", warning=True))
    merged = table.groupby("MD", sort=True, as_index=False).first()
    if repeats := len(table) - len(merged):
        reason = f"{run.name} gives some depths more than once; each curve keeps its first value there"
        run.decisions.append(Decision("repeated depths", repeats, reason, warning=repeats > 0.01 * len(table)))
    return merged
