"""A file's curve as the standard curve that its name suggests: in that curve's unit, sign and sense."""

import re
from dataclasses import replace

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.common.curves import STANDARD, StandardCurve
from petrocore.common.names import name_key
from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.logs._columns import Column
from petrocore.formats.logs._filling import Candidate
from petrocore.formats.logs._header import neutron_matrix_in_header
from petrocore.formats.logs._recognition import Match, neutron_matrix
from petrocore.formats.logs._unit_choice import UnitChoice, UnitHints, choose_unit, spread
from petrocore.formats.logs._well_log import CurveSource
from petrocore.formats.logs.raw import RawCurve, RawRun
from petrocore.formats.text import FOOT, file_setting, find_unit
from petrocore.settings.logs import LogFileSettings

_RANK_PENALTY_FOR_COUNTS = 2000
"""Puts a gamma ray in counts after any in API units."""
_SMALLEST_MAP_COORDINATE_M = 10_000
"""A smaller X or Y is an offset from the well head, or no position at all."""
_SLOWEST_M_S = 1200
_FASTEST_M_S = 14_000
"""Of a time curve read as two-way: under the speed of water, and twice that of the fastest rock."""
_FASTEST_AVERAGE_M_S = 5500
"""A curve that gives a whole log a higher speed, read as two-way, is one-way."""
_ONE_WAY_RATIO = 1.4
"""Time gained over the sonic's: between the 1 of one-way time and the 2 of two-way."""


def as_standard(
    run: RawRun, column: Column, match: Match, hints: UnitHints, options: LogFileSettings
) -> Candidate | None:
    """None if the values show that it is not the curve which its name suggests."""
    raw = column.raw
    curve = STANDARD[match.name]
    choice = _unit_choice(run, column, curve, hints, options)
    values = choice.unit.convert(column.values)
    decisions = []
    if curve.name == "LOG_TVDSS" and _slope(hints.depth_m, values) < 0:
        values = -values
        reason = f"{raw.mnemonic} in {run.name} falls with depth, so it is an elevation"
        decisions.append(Decision("sign of LOG_TVDSS", "reversed", reason, "picked", curves=(curve.name,)))
    elif curve.name == "LOG_TWT":
        values, decisions = _two_way_time(run, raw, values, hints)

    if _is_something_else(raw, match, choice, values):
        reason = f"its values in {run.name} are not those of {curve.description}"
        run.decisions.append(Decision(raw.mnemonic, "kept apart", reason, "picked", "logs.aliases"))
        return None
    source = _source(run, raw, match, in_counts=choice.unit.name == "counts")
    decisions += _doubts(run, raw, match, choice, source)
    return Candidate(values, source, tuple(decisions))


def _unit_choice(
    run: RawRun, column: Column, curve: StandardCurve, hints: UnitHints, options: LogFileSettings
) -> UnitChoice:
    """A unit from the settings is not questioned."""
    raw = column.raw
    key = name_key(raw.mnemonic)
    if key not in map(name_key, options.units):
        return choose_unit(curve, key, raw.unit, column.values, hints)
    unit = find_unit(raw.unit, curve.unit)
    if not unit:
        cause = f'"{raw.unit}" is not a unit of {curve.description}'
        raise InputError(run.path, cause, f"Correct {_unit_setting(run, raw)}")
    return UnitChoice(unit)


def _unit_setting(run: RawRun, raw: RawCurve) -> str:
    is_bare_toml_key = re.fullmatch(r"[A-Za-z0-9_]+", raw.mnemonic)
    return file_setting(run.path, f"units.{raw.mnemonic if is_bare_toml_key else name_key(raw.mnemonic)}")


def _is_something_else(raw: RawCurve, match: Match, choice: UnitChoice, values: Floats) -> bool:
    standard_unit = STANDARD[match.name].unit
    stated_unit = find_unit(raw.unit, standard_unit)
    # Fractions and percentages are so often mislabelled that a wrong label on one shows nothing.
    unit_is_contradicted = stated_unit not in (None, choice.unit) and standard_unit != "fraction"
    if not match.certain and (not choice.fits or unit_is_contradicted):
        return True
    if np.isnan(values).all():
        return True
    return name_key(raw.mnemonic) in ("X", "Y") and abs(median_of(values)) < _SMALLEST_MAP_COORDINATE_M


def median_of(values: Floats) -> float:
    """Without the zeros and repeated values that pad a log."""
    _, median, _ = spread(values)
    return float(median)


def _source(run: RawRun, raw: RawCurve, match: Match, *, in_counts: bool) -> CurveSource:
    unit = STANDARD[match.name].unit
    source = CurveSource(raw.mnemonic, unit, raw.description, run.path.name, raw.unit, rank=match.rank)
    if in_counts:
        penalty = 0 if match.is_users_choice else _RANK_PENALTY_FOR_COUNTS
        source = replace(source, unit="counts", counts=True, rank=match.rank + penalty)
    if match.name == "NPHI":
        matrix = neutron_matrix(raw.mnemonic, raw.unit, raw.description, neutron_matrix_in_header(run))
        source = replace(source, matrix=matrix)
    return source


def _doubts(run: RawRun, raw: RawCurve, match: Match, choice: UnitChoice, source: CurveSource) -> list[Decision]:
    """What a person should know of this curve's unit and name, if it is used."""
    curves = (match.name,)
    use_setting = f"logs.use.{match.name}"
    decisions = []
    if choice.reason:
        name = f"unit of {raw.mnemonic}"
        reason = f"in {run.name}, {choice.reason}"
        setting = _unit_setting(run, raw)
        decisions.append(Decision(name, choice.unit.name, reason, "guessed", setting, curves, warning=choice.doubtful))
    if match.is_by_description:
        reason = f'{run.name} gives it in {raw.unit} as "{raw.description or raw.mnemonic}"'
        decisions.append(Decision(raw.mnemonic, match.name, reason, "guessed", use_setting, curves))
    if match.note:
        reason = f"in {run.name}, {match.note}"
        decisions.append(Decision(raw.mnemonic, match.name, reason, "file", use_setting, curves, warning=True))
    if source.counts:
        reason = f"{raw.mnemonic} in {run.name} is not in API units, so only its changes have meaning"
        setting = _unit_setting(run, raw)
        decisions.append(Decision("gamma-ray scale", "counts", reason, "file", setting, curves, warning=True))
    return decisions


def _two_way_time(run: RawRun, raw: RawCurve, time_ms: Floats, hints: UnitHints) -> tuple[Floats, list[Decision]]:
    """All NaN if it is no seismic time, as the clock of the logging run is not."""
    words = name_key(f"{raw.mnemonic} {raw.description}")
    if re.search("TWT|TWO_WAY|DUPLO", words):
        return time_ms, []
    if re.search("OWT|ONE_WAY|SIMPLES", words):
        return 2 * time_ms, []
    gain_ms_m = _slope(hints.depth_m, time_ms)
    speed_m_s = 2000 / gain_ms_m if gain_ms_m > 0 else 0.0
    if not _SLOWEST_M_S <= speed_m_s <= _FASTEST_M_S:
        return np.full_like(time_ms, np.nan), []

    by_speed = speed_m_s > _FASTEST_AVERAGE_M_S, f"as two-way time it gives {speed_m_s:.0f} m/s"
    is_one_way, evidence = _is_one_way_by_sonic(time_ms, hints) or by_speed
    reason = f"{run.name} does not say which; {evidence}. Name the curve TWT or OWT to settle it"
    kind = "one-way" if is_one_way else "two-way"
    decision = Decision(f"time of {raw.mnemonic}", kind, reason, "guessed", curves=("LOG_TWT",), warning=True)
    return (2 * time_ms if is_one_way else time_ms), [decision]


def _is_one_way_by_sonic(time_ms: Floats, hints: UnitHints) -> tuple[bool, str] | None:
    """The answer and its evidence. None if the time has no stretch in common with a sonic."""
    if hints.compressional is None:
        return None
    both = np.isfinite(hints.compressional) & np.isfinite(time_ms)
    gain_ms_m = _slope(hints.depth_m[both], time_ms[both])
    if gain_ms_m <= 0:
        return None
    sonic_ms_m = float(hints.compressional[both].mean()) / FOOT / 1000
    evidence = f"it gains {gain_ms_m:.3f} ms/m, and the sonic {sonic_ms_m:.3f} one way"
    return gain_ms_m < _ONE_WAY_RATIO * sonic_ms_m, evidence


def _slope(depth: Floats, values: Floats) -> float:
    """Between the shallowest and the deepest sample."""
    known = ~np.isnan(depth + values)
    depth = depth[known]
    values = values[known]
    if not depth.size or not np.ptp(depth):
        return 0.0
    return float((values[depth.argmax()] - values[depth.argmin()]) / np.ptp(depth))
