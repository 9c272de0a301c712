"""One run, from a file's own names, units and nulls to the standard ones."""

from dataclasses import replace

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.common.curves import STANDARD
from petrocore.decisions import Decision
from petrocore.formats.logs._columns import Column, read_columns
from petrocore.formats.logs._conversion import as_standard, median_of
from petrocore.formats.logs._depth import depth_in_metres, find_depth_column, split_passes
from petrocore.formats.logs._filling import Candidate, OtherNames, fill_gaps, table_of
from petrocore.formats.logs._header import read_header
from petrocore.formats.logs._unit_choice import UnitHints
from petrocore.formats.logs._well_log import CurveSource, WellLog
from petrocore.formats.logs.raw import RawRun, depth_rank
from petrocore.formats.text import is_stated
from petrocore.settings.logs import LogFileSettings, LogSettings

_SAME_DEPTH = 0.5
"""In the file's unit. A second curve of depth that never differs by more is a copy."""
_NOTABLE_SHARE_OF_REPEATS = 0.01

_Rivals = list[tuple[Candidate, Column]]
"""The columns that could supply one standard curve, each as converted and as it came."""


def standardise(run: RawRun, options: LogFileSettings, settings: LogSettings) -> list[WellLog]:
    """One log for each pass that the run makes over its depths; none if no curve has a value."""
    depth_column = find_depth_column(run, options)
    depth, depth_unit = depth_in_metres(run, run.curves[depth_column], options)
    has_depth = ~np.isnan(depth)
    if not has_depth.all():
        reason = f"{run.name} has rows with no depth"
        run.decisions.append(Decision("rows left out", int((~has_depth).sum()), reason, "file", warning=True))

    columns = read_columns(run, depth_column, options, settings)
    rivals, unrecognised = _convert_columns(run, columns, UnitHints(depth, depth_unit), options)
    curves, outranked = _choose_among_rivals(run, rivals, depth)
    _put_near_receiver_first(run, curves)
    curves |= _other_curves(run, [*unrecognised, *outranked], run.curves[depth_column].values)
    if not curves:
        return []

    header, header_decisions = read_header(run, depth_unit)
    table = table_of(depth, curves, copy=False)
    tables = _rising_passes(run, table if has_depth.all() else table[has_depth])
    sources = {name: curve.source for name, curve in curves.items()}
    decisions = (*run.decisions, *header_decisions)
    ignored = tuple(run.ignored)
    return [WellLog(run.well, table, sources, header, decisions, ignored, depth_unit.name) for table in tables]


def _convert_columns(
    run: RawRun, columns: list[Column], hints: UnitHints, options: LogFileSettings
) -> tuple[dict[str, _Rivals], list[Column]]:
    """The rivals for each standard curve, and the columns that are no such curve."""
    rivals: dict[str, _Rivals] = {}
    unrecognised = [column for column in columns if not column.match]
    for name in STANDARD:
        for column in columns:
            if not column.match or column.match.name != name:
                continue
            candidate = as_standard(run, column, column.match, hints, options)
            if candidate:
                rivals.setdefault(name, []).append((candidate, column))
            else:
                unrecognised.append(column)
        # DT comes before DTS and the time curve, whose units it helps to find.
        if name == "DT" and name in rivals:
            sonic = min((candidate for candidate, _ in rivals[name]), key=lambda candidate: candidate.source.rank)
            hints = replace(hints, compressional=sonic.values)
    return rivals, unrecognised


def _choose_among_rivals(
    run: RawRun, rivals: dict[str, _Rivals], depth: Floats
) -> tuple[dict[str, Candidate], list[Column]]:
    """The best for each standard curve, with its gaps filled from those that agree with it; and the rest."""
    curves = {}
    outranked = []
    for name, own_rivals in rivals.items():
        best_first = sorted(own_rivals, key=lambda rival: rival[0].order_of_choice)
        filled = fill_gaps(name, [candidate for candidate, _ in best_first], depth, same_run=True)
        curves[name] = filled.curve
        run.decisions += filled.decisions
        outranked += [column for _, column in best_first[1:]]
    return curves, outranked


def _put_near_receiver_first(run: RawRun, curves: dict[str, Candidate]) -> None:
    """Makers number their receivers from either end, but sound reaches the near one first."""
    near = curves.get("TT_NEAR")
    far = curves.get("TT_FAR")
    if near and far and median_of(near.values) > median_of(far.values):
        curves["TT_NEAR"] = far
        curves["TT_FAR"] = near
        reason = f"it has the earlier arrivals in {run.name}"
        run.decisions.append(Decision("near receiver", far.source.source, reason, curves=("TT_NEAR", "TT_FAR")))


def _other_curves(run: RawRun, columns: list[Column], depth_in_file: Floats) -> dict[str, Candidate]:
    """Under OTHER_ names, and in the file's own units."""
    names = OtherNames()
    curves = {}
    for column in columns:
        raw = column.raw
        if _repeats_depth(column, depth_in_file):
            run.ignored.append(f"{raw.mnemonic} in {run.name}: it repeats the depth")
            continue
        unit = raw.unit if is_stated(raw.unit) else ""
        source = CurveSource(raw.mnemonic, unit, raw.description, run.path.name, unit)
        curves[names.new_name(raw.mnemonic)] = Candidate(column.values, source)
    return curves


def _repeats_depth(column: Column, depth: Floats) -> bool:
    if depth_rank(column.raw.mnemonic) is None or column.values.dtype == object:
        return False
    return not (np.abs(column.values - depth) > _SAME_DEPTH).any()


def _rising_passes(run: RawRun, table: pd.DataFrame) -> list[pd.DataFrame]:
    passes = split_passes(table["MD"].to_numpy())
    if len(passes) > 1:
        reason = f"the depths of {run.name} start again; the passes are spliced as runs of one well"
        run.decisions.append(Decision("passes", len(passes), reason, "guessed", warning=True))
    return [_rising(run, table.iloc[rows]) for rows in passes]


def _rising(run: RawRun, table: pd.DataFrame) -> pd.DataFrame:
    """With MD strictly rising."""
    steps = np.diff(table["MD"].to_numpy())
    if (steps > 0).all():
        return table.reset_index(drop=True)
    if (steps < 0).all():
        return table.iloc[::-1].reset_index(drop=True)
    if (steps > 0).any() and (steps < 0).any():
        reason = f"the depths of {run.name} go both up and down, which may be a misprint"
        run.decisions.append(Decision("row order", "sorted by depth", reason, "picked", warning=True))
    merged = table.groupby("MD", sort=True, as_index=False).first()
    repeats = len(table) - len(merged)
    if repeats:
        reason = f"{run.name} gives some depths more than once; each curve keeps its first value there"
        is_notable = repeats > _NOTABLE_SHARE_OF_REPEATS * len(table)
        run.decisions.append(Decision("repeated depths", repeats, reason, warning=is_notable))
    return merged
