"""One log from several runs or files."""

from collections.abc import Sequence
from fnmatch import fnmatchcase

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.common.curves import MEASURED, POSITIONAL, STANDARD
from petrocore.decisions import Decision
from petrocore.formats.logs._filling import Candidate, OtherNames, fill_gaps, table_of
from petrocore.formats.logs._header import bit_sizes, merge_headers
from petrocore.formats.logs._resampling import merge_depths, resample
from petrocore.formats.logs._well_log import CurveSource, WellLog
from petrocore.formats.text import limits as _limits
from petrocore.settings.logs import LogSettings

_SAME_DATUM_M = 1.0
"""A kelly bushing stands less than this above its drill floor."""
_RANK_OF_HEADER = 5000
"""Puts the bit size of a header after any curve of it."""
_ROUNDING_STEPS = 1e-6


def splice_logs(logs: Sequence[WellLog], settings: LogSettings | None = None) -> WellLog:
    """One log from the runs or files of one well. The result does not depend on their order.

    The run with the most measurements gives the depths, unless `settings.step_m` does. Each curve comes from the
    run that is first in the order of choice, and the others fill its gaps. Runs are neither shifted nor normalised.
    """
    settings = settings or LogSettings()
    if len(logs) == 1 and settings.step_m is None:
        return logs[0]
    logs = sorted(logs, key=_most_measurements_first)
    depth, depth_decisions = _common_depths(logs, settings.step_m)
    other_names = OtherNames([name for log in logs for name in log.curves])
    candidates = _resampled_curves(logs, depth, other_names)
    candidates["BS"] += _bit_sizes_of_headers(logs, depth)
    curves, curve_decisions = _splice_curves(candidates, depth, other_names, settings.prefer_files)
    header = merge_headers([log.header for log in logs])

    decisions = [decision for log in logs for decision in log.decisions]
    decisions += [*depth_decisions, *curve_decisions, *_datum_warnings(logs, header.kb_m)]
    return WellLog(
        well=next((log.well for log in logs if log.well), None),
        table=table_of(depth, curves, copy=True),
        curves={name: curve.source for name, curve in curves.items()},
        header=header,
        decisions=tuple(dict.fromkeys(decisions)),
        ignored=tuple(dict.fromkeys(note for log in logs for note in log.ignored)),
        depth_unit=logs[0].depth_unit,
    )


def _most_measurements_first(log: WellLog) -> tuple[int, int, list[str], float, float]:
    """The later terms only settle draws, so that the order of the input cannot."""
    measured = log.table[[name for name in log.curves if name in MEASURED]].to_numpy(dtype=float)
    measurement_count = int((~np.isnan(measured)).sum())
    files = sorted({source.file for source in log.curves.values()})
    return -measurement_count, -len(log.table), files, log.table["MD"].iloc[0], np.nansum(measured)


def _file_of(log: WellLog) -> str:
    return next(iter(log.curves.values())).file


def _common_depths(logs: Sequence[WellLog], step_m: float | None) -> tuple[Floats, list[Decision]]:
    run_depths = [log.table["MD"].to_numpy() for log in logs]
    file = _file_of(logs[0])
    _limits.check_limit(file, len(logs), _limits.MAX_RUNS, "runs of one well")
    decisions = []
    if step_m:
        top = min(own[0] for own in run_depths)
        base = max(own[-1] for own in run_depths)
        first_step = np.ceil(top / step_m - _ROUNDING_STEPS)
        last_step = max(first_step, np.floor(base / step_m + _ROUNDING_STEPS))
        _limits.check_limit(file, last_step - first_step, _limits.MAX_ROWS, "rows at logs.step_m")
        depth: Floats = np.round(np.arange(first_step, last_step + 1) * step_m, 7)
    else:
        depth = merge_depths(run_depths)
        if not all(np.isin(own, depth).all() for own in run_depths):
            reason = "it has the most measurements; other runs are resampled to its depths where they overlap it"
            decisions.append(Decision("depths", f"those of {file}", reason, "picked", "logs.step_m", ("MD",)))
    curve_count = sum(len(log.curves) for log in logs)
    _limits.check_limit(file, depth.size * curve_count, _limits.MAX_CELLS, "cells once spliced")
    return depth, decisions


def _resampled_curves(logs: Sequence[WellLog], depth: Floats, other_names: OtherNames) -> dict[str, list[Candidate]]:
    """Every curve of every run at the common depths, under the name that it will have."""
    candidates: dict[str, list[Candidate]] = {name: [] for name in STANDARD}
    name_of_variant: dict[tuple[str, str, bool], str] = {}
    for log in logs:
        own_depth = log.table["MD"].to_numpy()
        for name, source in log.curves.items():
            column = log.table[name]
            is_text = not pd.api.types.is_numeric_dtype(column)
            values = np.where(column.isna(), np.array(None), column) if is_text else column.to_numpy(dtype=float)
            is_continuous = name in STANDARD and name != "BS"
            resampled = resample(own_depth, values, depth, linear=is_continuous, smooth=name in POSITIONAL)
            if name not in STANDARD:
                # The same mnemonic in another unit, or as text, is another curve.
                variant = (name, source.unit.lower(), is_text)
                if variant not in name_of_variant:
                    name_of_variant[variant] = other_names.new_name(name) if name in candidates else name
                name = name_of_variant[variant]
            candidates.setdefault(name, []).append(Candidate(resampled, source))
    return candidates


def _bit_sizes_of_headers(logs: Sequence[WellLog], depth: Floats) -> list[Candidate]:
    """Where runs were drilled with different bits, no one size holds for the well: each holds over its own run."""
    if len(bit_sizes([log.header for log in logs])) < 2:
        return []
    candidates = []
    for log in logs:
        size = log.header.parameters.get("BS")
        if size is None:
            continue
        in_run = (depth >= log.table["MD"].iloc[0]) & (depth <= log.table["MD"].iloc[-1])
        # A later run often reads on up into the wider hole above it, so the larger bit wins an overlap.
        source = CurveSource("BS", "in", "from the header", _file_of(log), "in", rank=_RANK_OF_HEADER - size)
        candidates.append(Candidate(np.where(in_run, size, np.nan), source))
    return candidates


def _splice_curves(
    candidates: dict[str, list[Candidate]], depth: Floats, other_names: OtherNames, preferred_files: Sequence[str]
) -> tuple[dict[str, Candidate], list[Decision]]:
    """A candidate that cannot be put on the scale of the best is kept as an OTHER_ curve."""
    curves = {}
    decisions = []
    for name, own_candidates in candidates.items():
        rivals = [candidate for candidate in own_candidates if not pd.isna(candidate.values).all()]
        if not rivals:
            continue
        rivals.sort(key=lambda rival: (_preference_for(rival.source.file, preferred_files), rival.order_of_choice))
        filled = fill_gaps(name, rivals, depth, same_run=False)
        curves[name] = filled.curve
        decisions += filled.decisions
        for rival in filled.unusable:
            curves[other_names.new_name(rival.source.source)] = rival
    return curves, decisions


def _preference_for(file: str, preferred_files: Sequence[str]) -> int:
    """The place of the first pattern that matches the file's name. One that none matches comes last."""
    for place, pattern in enumerate(preferred_files):
        _, _, name_pattern = pattern.rpartition("/")
        if fnmatchcase(file.lower(), name_pattern.lower()):
            return place
    return len(preferred_files)


def _datum_warnings(logs: Sequence[WellLog], chosen_m: float | None) -> list[Decision]:
    datums = [log.header.kb_m for log in logs if log.header.kb_m is not None]
    if not datums or max(datums) - min(datums) <= _SAME_DATUM_M:
        return []
    reason = f"the runs give {min(datums):g} and {max(datums):g} m, so their depths may not line up"
    return [Decision("depth datum", chosen_m, reason, "picked", "wells.<name>.kb_m", warning=True)]
