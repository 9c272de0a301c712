"""The curves of a run without their nulls, each with the standard curve that its name suggests."""

from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from typing import Any

import numpy as np
from numpy.typing import NDArray

from petrocore.common.arrays import Mask
from petrocore.common.names import name_key
from petrocore.decisions import Decision
from petrocore.formats.logs._recognition import Match, is_synthetic, recognise
from petrocore.formats.logs.raw import RawCurve, RawRun
from petrocore.formats.text import file_setting, find_nulls
from petrocore.settings.logs import LogFileSettings, LogSettings

_FEWEST_LABELS = 3
_LEAST_SHARE_OF_LABELS = 0.05
"""Fewer words than these among a curve's numbers are slips, and not labels."""


@dataclass(frozen=True)
class Column:
    raw: RawCurve
    match: Match | None
    values: NDArray[Any]
    """Numbers with NaN for the nulls, or text with None."""


def read_columns(run: RawRun, depth_column: int, options: LogFileSettings, settings: LogSettings) -> list[Column]:
    """Every curve that has values, but for the depth and those that the settings ignore."""
    declared_nulls = [null for null in (run.null, *(options.nulls or ())) if null is not None]
    units_of_settings = {name_key(mnemonic): unit for mnemonic, unit in options.units.items()}
    curves_with_null: dict[float, list[str]] = {}
    columns = []
    for raw in run.curves[:depth_column] + run.curves[depth_column + 1 :]:
        if any(fnmatchcase(raw.mnemonic.upper(), pattern.upper()) for pattern in settings.ignore):
            run.ignored.append(f"{raw.mnemonic} in {run.name}: logs.ignore names it")
            continue
        unit = units_of_settings.get(name_key(raw.mnemonic), raw.unit)
        raw = replace(raw, unit=unit, values=np.ascontiguousarray(raw.values))
        is_null, undeclared_nulls = find_nulls(raw.values, declared_nulls, guess=options.nulls is None)
        for null in undeclared_nulls:
            curves_with_null.setdefault(null, []).append(raw.mnemonic)
        column = _numbers_or_text(run, raw, _match_if_measured(run, raw, settings), is_null)
        if column:
            columns.append(column)
        else:
            run.ignored.append(f"{raw.mnemonic} in {run.name}: it has no values")
    for null, mnemonics in curves_with_null.items():
        reason = f"{run.name} does not declare it, but has it in {', '.join(mnemonics[:12])}"
        setting = file_setting(run.path, "nulls")
        run.decisions.append(Decision("null value", null, reason, "guessed", setting, warning=run.null is not None))
    return columns


def _match_if_measured(run: RawRun, raw: RawCurve, settings: LogSettings) -> Match | None:
    match = recognise(raw.mnemonic, raw.unit, raw.description, settings)
    synthetic = _is_synthetic_sonic(run, raw, match) if match else is_synthetic(raw.mnemonic, raw.description)
    if not synthetic:
        return match
    reason = f"{run.name} marks it as synthetic, so it is not used as a measurement"
    run.decisions.append(Decision(raw.mnemonic, "kept apart", reason, "file", "logs.aliases"))
    return None


def _is_synthetic_sonic(run: RawRun, raw: RawCurve, match: Match) -> bool:
    """A run may be titled "synthetic sonic"; and our own exports mark a partly predicted VP with VP_SOURCE."""
    if match.name not in ("DT", "DTS") or match.is_users_choice:
        return False
    marker = f"{name_key(raw.mnemonic)}_SOURCE"
    return is_synthetic(run.label) or any(name_key(curve.mnemonic) == marker for curve in run.curves)


def _numbers_or_text(run: RawRun, raw: RawCurve, match: Match | None, is_null: Mask) -> Column | None:
    """None if it has no values."""
    number_count = int((~is_null).sum())
    if raw.cells:
        cells = np.array(raw.cells, dtype=object)
        is_word = np.isnan(raw.values) & (cells != "")
        word_count = int(is_word.sum())
        enough_for_labels = min(number_count, max(_FEWEST_LABELS, _LEAST_SHARE_OF_LABELS * number_count))
        if not number_count or (not match and word_count >= enough_for_labels):
            return Column(raw, None, np.where(is_word | ~is_null, cells, np.array(None)))
        first = int(is_word.argmax())
        reason = f'{run.name} has words among its numbers, first "{cells[first][:40]}" in data row {first + 1}'
        name = f"samples of {raw.mnemonic} left empty"
        run.decisions.append(Decision(name, word_count, reason, "file", warning=True))
    return Column(raw, match, np.where(is_null, np.nan, raw.values)) if number_count else None
