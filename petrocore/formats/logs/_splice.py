"""One curve from several candidates, and one log from several runs."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from petrocore.common.arrays import Floats, Mask
from petrocore.common.curves import MEASURED, OTHER_PREFIX, POSITIONAL, STANDARD
from petrocore.decisions import Decision
from petrocore.formats.logs._resampling import merge_depths, resample
from petrocore.formats.logs._well_header import merge_headers
from petrocore.formats.logs._well_log import CurveSource, WellLog
from petrocore.formats.logs.raw import name_key
from petrocore.formats.text import limits as _limits
from petrocore.settings.logs import LogSettings

_SHORTEST_FILL_M = 2.0
"""A shorter hole in a curve was most likely cut out on purpose, and is not filled from another tool."""
_SHORTEST_PADDING_M = 10.0
_NEUTRON_OFFSET = {"limestone": 0.0, "sandstone": 0.04}
"""What a neutron in each matrix's units reads above one in limestone units."""
_AGREEMENT = {"GR": 20, "SP": 20, "CALI": 1.5, "BS": 0.2, "RHOB": 0.1, "DRHO": 0.1, "NPHI": 0.06, "PEF": 1, "DT": 10}
_AGREEMENT |= {"DTS": 25, "TEMP": 10, "LOG_TVD": 3, "LOG_TVDSS": 3, "LOG_TWT": 10, "LOG_X": 20, "LOG_Y": 20}
"""The median difference, in standard units, up to which two curves measure the same thing."""


@dataclass(frozen=True)
class Candidate:
    values: NDArray[Any]
    source: CurveSource
    decisions: tuple[Decision, ...] = ()
    """These are reported only if it is used."""

    @property
    def title(self) -> str:
        return f"{self.source.source} of {self.source.file}"


class OtherCurves:
    """Hands out OTHER_ names, never the same one twice."""

    def __init__(self, taken: Sequence[str] = ()) -> None:
        self._taken, self._count = set(taken), Counter[str]()

    def new_name(self, mnemonic: str) -> str:
        name = base = OTHER_PREFIX + (name_key(mnemonic).removeprefix(OTHER_PREFIX) or "UNNAMED")
        while name in self._taken:
            self._count[base] += 1
            name = f"{base}_{self._count[base] + 1}"
        self._taken.add(name)
        return name


def choose_in_run(
    name: str, rivals: list[Candidate], depth: Floats
) -> tuple[Candidate, list[Candidate], list[Decision]]:
    """The best of a run's candidates with its gaps filled from those that agree with it; the others; and why."""
    ordered = sorted(rivals, key=lambda rival: (rival.source.rank, int(np.isnan(rival.values).sum())))
    chosen, _, decisions = _fill(name, ordered, depth, same_run=True)
    return chosen, ordered[1:], decisions


def splice_logs(logs: Sequence[WellLog], settings: LogSettings | None = None) -> WellLog:
    """One log from the runs or files of one well. The result does not depend on their order."""
    settings = settings or LogSettings()
    if len(logs) == 1 and settings.step_m is None:
        return logs[0]
    logs = sorted(logs, key=_weight)
    decisions = [decision for log in logs for decision in log.decisions]
    grid = _grid(logs, settings, decisions)

    pieces: dict[str, list[Candidate]] = {name: [] for name in STANDARD}
    others = OtherCurves([name for log in logs for name in log.curves])
    renamed: dict[tuple[str, str, bool], str] = {}
    for log in logs:
        depth = log.table["MD"].to_numpy()
        for name, source in log.curves.items():
            column = log.table[name]
            text = not pd.api.types.is_numeric_dtype(column)
            values = np.where(column.isna(), np.array(None), column) if text else column.to_numpy(dtype=float)
            linear = name in STANDARD and name != "BS"
            moved = resample(depth, values, grid, linear=linear, smooth=name in POSITIONAL)
            if name not in STANDARD:
                # The same mnemonic in another unit, or as text, is another curve.
                kind = (name, source.unit.lower(), text)
                if kind not in renamed:
                    renamed[kind] = others.new_name(name) if name in pieces else name
                name = renamed[kind]
            pieces.setdefault(name, []).append(Candidate(moved, source))
    pieces["BS"] += _bit_sizes_of_headers(logs, grid)

    data: dict[str, Any] = {"MD": grid}
    sources = {}
    for name, rivals in pieces.items():
        if rivals := [rival for rival in rivals if not pd.isna(rival.values).all()]:
            rivals.sort(key=lambda rival: _preference(rival, settings))
            chosen, unusable, made = _fill(name, rivals, grid, same_run=False)
            decisions += made
            data[name] = pd.array(chosen.values, dtype="str") if chosen.values.dtype == object else chosen.values
            sources[name] = chosen.source
            for rival in unusable:
                apart = others.new_name(rival.source.source)
                data[apart], sources[apart] = rival.values, rival.source

    datums = sorted({log.header.kb_m for log in logs if log.header.kb_m is not None})
    header = merge_headers([log.header for log in logs])
    if datums and datums[-1] - datums[0] > 1:
        reason = f"the runs give {datums[0]:g} and {datums[-1]:g} m, so their depths may not line up"
        decisions.append(Decision("depth datum", header.kb_m, reason, "picked", "wells.<name>.kb_m", warning=True))
    well = next((log.well for log in logs if log.well), None)
    ignored = tuple(dict.fromkeys(text for log in logs for text in log.ignored))
    distinct = tuple(dict.fromkeys(decisions))
    return WellLog(well, pd.DataFrame(data), sources, header, distinct, ignored, logs[0].depth_unit)


def _weight(log: WellLog) -> tuple[int, int, list[str], float, float]:
    """Sorts the run with the most measurements first."""
    measured = log.table[[name for name in log.curves if name in MEASURED]].to_numpy(dtype=float)
    files = sorted({source.file for source in log.curves.values()})
    return -int((~np.isnan(measured)).sum()), -len(log.table), files, log.table["MD"].iloc[0], np.nansum(measured)


def _preference(rival: Candidate, settings: LogSettings) -> tuple[int, float, int]:
    patterns = [pattern.rpartition("/")[2].lower() for pattern in settings.prefer_files]
    places = (place for place, pattern in enumerate(patterns) if fnmatchcase(rival.source.file.lower(), pattern))
    return next(places, len(patterns)), rival.source.rank, int(pd.isna(rival.values).sum())


def _grid(logs: Sequence[WellLog], settings: LogSettings, decisions: list[Decision]) -> Floats:
    depths = [log.table["MD"].to_numpy() for log in logs]
    file = next(iter(logs[0].curves.values())).file
    _limits.check_limit(file, len(logs), _limits.MAX_RUNS, "runs of one well")
    if step := settings.step_m:
        first = np.ceil(min(depth[0] for depth in depths) / step - 1e-6)
        last = max(first, np.floor(max(depth[-1] for depth in depths) / step + 1e-6))
        _limits.check_limit(file, last - first, _limits.MAX_ROWS, "rows at logs.step_m")
        grid: Floats = np.round(np.arange(first, last + 1) * step, 7)
    else:
        grid = merge_depths(depths)
        if not all(np.isin(depth, grid).all() for depth in depths):
            reason = "it has the most measurements; other runs are resampled to its depths where they overlap it"
            decisions.append(Decision("depths", f"those of {file}", reason, "picked", "logs.step_m", ("MD",)))
    columns = sum(len(log.curves) for log in logs)
    _limits.check_limit(file, grid.size * columns, _limits.MAX_CELLS, "cells once spliced")
    return grid


def _bit_sizes_of_headers(logs: Sequence[WellLog], grid: Floats) -> list[Candidate]:
    """Where runs were drilled with different bits, no one size holds for the well: each holds over its own run."""
    sized = [log for log in logs if "BS" in log.header.parameters]
    if len({log.header.parameters["BS"] for log in sized}) < 2:
        return []
    candidates = []
    for log in sized:
        size, depth = log.header.parameters["BS"], log.table["MD"]
        values = np.where((grid >= depth.iloc[0]) & (grid <= depth.iloc[-1]), size, np.nan)
        file = next(iter(log.curves.values())).file
        # A later run often reads on up into the wider hole above it, so the larger bit wins an overlap.
        candidates.append(Candidate(values, CurveSource("BS", "in", "from the header", file, "in", rank=5000 - size)))
    return candidates


def _fill(
    name: str, ordered: list[Candidate], depth: Floats, *, same_run: bool
) -> tuple[Candidate, list[Candidate], list[Decision]]:
    best, *rest = ordered
    values, spliced, unusable, decisions = best.values, list(best.source.spliced), [], list(best.decisions)
    setting = f"logs.use.{name}" if same_run else "logs.prefer_files"

    def record(value: str, reason: str, warning: bool = False) -> None:
        if name in STANDARD:
            decisions.append(Decision(f"source of {name}", value, reason, "picked", setting, (name,), warning))

    if rest:
        record(best.title, f"it comes before {', '.join(rival.title for rival in rest[:8])} in the order of choice")
    for rival in rest:
        filler = _on_the_scale_of(best, rival)
        holes = pd.isna(values) & ~pd.isna(rival.values)
        if holes.any() and name in STANDARD and name_key(rival.source.source) != name_key(best.source.source):
            if name in MEASURED and name != "BS":
                holes &= ~_padding(depth, rival.values)
            holes &= ~_short_holes(depth, holes)
        if not holes.any():
            continue
        where = (
            f"{int(holes.sum()):,} samples between {np.nanmin(depth[holes]):.1f} and {np.nanmax(depth[holes]):.1f} m"
        )
        differs = filler is not None and name in STANDARD and _differs(name, values, filler)
        if filler is None or (differs and same_run):
            unusable.append(rival)
            large = holes.sum() > 0.2 * (~pd.isna(values)).sum()
            record(f"not {rival.title}", f"it has {where} that {best.title} lacks, but reads otherwise", bool(large))
            continue
        values = np.where(holes, filler, values)
        spliced += [f"{rival.title}: {where}", *rival.source.spliced]
        decisions += rival.decisions
        remark = "; the two disagree where they overlap" if differs else ""
        remark += f"; moved to {best.source.matrix or 'limestone'} units" if filler is not rival.values else ""
        record(f"also {rival.title}", f"it fills {where}{remark}", differs and name != "BS")
    return Candidate(values, replace(best.source, spliced=tuple(spliced))), unusable, decisions


def _on_the_scale_of(best: Candidate, rival: Candidate) -> NDArray[Any] | None:
    wanted, given = (candidate.source.matrix or "limestone" for candidate in (best, rival))
    if best.source.counts != rival.source.counts or (wanted != given and "dolomite" in (wanted, given)):
        return None
    return rival.values if wanted == given else rival.values + _NEUTRON_OFFSET[wanted] - _NEUTRON_OFFSET[given]


def _differs(name: str, first: Floats, second: Floats) -> bool:
    both = ~np.isnan(first + second)
    if both.sum() < 10:
        return False
    if STANDARD[name].unit in ("ohm.m", "mD"):
        logs = np.log(np.maximum([first[both], second[both]], 1e-6))
        return bool(np.median(np.abs(logs[0] - logs[1])) > np.log(2))
    return bool(np.median(np.abs(first[both] - second[both])) > _AGREEMENT.get(name, 0.03))


def _padding(depth: Floats, values: Floats) -> Mask:
    """Long stretches of one value, which no tool reads: someone put them in to make the curve whole."""
    starts = np.flatnonzero(np.append(True, ~np.isclose(values[1:], values[:-1], rtol=1e-6, atol=0)))
    ends = np.append(starts[1:], values.size) - 1
    return np.repeat(np.abs(depth[ends] - depth[starts]) >= _SHORTEST_PADDING_M, ends - starts + 1)


def _short_holes(depth: Floats, missing: Mask) -> Mask:
    rows = np.arange(depth.size)
    above = np.maximum.accumulate(np.where(missing, -1, rows))
    below = np.minimum.accumulate(np.where(missing, depth.size, rows)[::-1])[::-1]
    padded = np.append(depth, np.nan)
    short: Mask = missing & (np.abs(padded[below] - padded[above]) < _SHORTEST_FILL_M)
    return short
