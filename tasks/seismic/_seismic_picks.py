"""A survey's horizon and fault files, placed on its traces."""

from collections.abc import Iterator, Sequence
from functools import cmp_to_key
from itertools import pairwise

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.formats.segy import fit_grid, survey_kind
from petrocore.formats.surfaces import POSITIONS, Picks, read_faults, read_horizons
from petrocore.seismic.surfaces import grid_picks
from petrocore.settings.segy import SegySettings
from petrocore.store.entries import SourceFile

_ON_MAP, _BY_NUMBER = (list(pair) for pair in POSITIONS)
_IN_DEPTH = "its file says that it is in depth. Export it in two-way time, or set the unit if it is time"


def place_horizons(
    files: Sequence[SourceFile], traces: pd.DataFrame, times_ms: Floats, settings: SegySettings
) -> tuple[dict[str, Floats], list[Decision]]:
    """Each horizon's time at every trace, shallowest first. One that cannot be placed is left out, with a warning."""
    horizons: dict[str, Floats] = {}
    decisions: list[Decision] = []
    for file in files:
        found = read_horizons(file.path, settings, file.options)
        decisions += [decision for decision in found.decisions if not decision.warning or found.picks[0].in_time]
        for picks in found.picks:
            name = _unused(picks.name, ["TRACE", *horizons])
            times, notes = _place_horizon(picks, f"horizon {name} of {file.name}", traces, times_ms, settings)
            decisions += notes
            if times is not None:
                horizons[name] = times
    by_depth = cmp_to_key(_compare)
    names = sorted(horizons, key=lambda name: by_depth(horizons[name]))
    for upper, lower in pairwise(names):
        if crossing := int((horizons[upper] > horizons[lower] + 2).sum()):
            reason = f"{upper} lies more than 2 ms below {lower} on this many traces. Check the picks"
            decisions.append(Decision("crossing horizons", crossing, reason, "file", warning=True))
    return {name: horizons[name] for name in names}, decisions


def place_faults(
    files: Sequence[SourceFile], traces: pd.DataFrame, settings: SegySettings
) -> tuple[pd.DataFrame | None, list[Decision]]:
    """The points of every fault, each with its nearest trace."""
    faults: dict[str, pd.DataFrame] = {}
    decisions: list[Decision] = []
    mapped = traces.dropna(subset=_ON_MAP)
    to_map = fit_grid(traces[_BY_NUMBER].to_numpy(), traces[_ON_MAP].to_numpy())
    tree = KDTree(mapped[_ON_MAP].to_numpy()) if files else None
    for file in files:
        found = read_faults(file.path, settings, file.options)
        decisions += [decision for decision in found.decisions if not decision.warning or found.picks[0].in_time]
        for picks in found.picks:
            points, name = picks.points, _unused(picks.name, list(faults))
            label = f"fault {name} of {file.name}"
            if not picks.in_time and points["Z"].notna().any():
                decisions.append(_left_out(label, _IN_DEPTH, "segy.horizon_unit"))
                continue
            if "X" not in points and to_map is not None:
                points[_ON_MAP] = points[_BY_NUMBER].to_numpy() @ to_map[:2] + to_map[2]
            if tree is None or mapped.empty or "X" not in points:
                decisions.append(_left_out(label, "the survey lacks the coordinates to place it by", "segy.x_byte"))
            elif not _boxes_meet(points[_ON_MAP].to_numpy(), mapped[_ON_MAP].to_numpy()):
                decisions.append(_left_out(label, f"it lies off the survey: {_ranges(points, mapped, _ON_MAP)}", ""))
            else:
                nearest = mapped["TRACE"].to_numpy()[tree.query(points[_ON_MAP].to_numpy())[1]]
                faults[name] = points[["STICK", *_ON_MAP]].assign(TWT=points["Z"], TRACE=nearest)
    if not faults:
        return None, decisions
    return pd.concat(faults, names=["FAULT"]).reset_index("FAULT").reset_index(drop=True), decisions


def _place_horizon(
    picks: Picks, label: str, traces: pd.DataFrame, times_ms: Floats, settings: SegySettings
) -> tuple[Floats | None, list[Decision]]:
    if not picks.in_time:
        return None, [_left_out(label, _IN_DEPTH, "segy.horizon_unit")]
    if (count := picks.points["Z"].count()) < min(3, len(traces)):
        return None, [_left_out(label, f"it has only {count} picks, and may come of a mistyped name", "")]
    misses = []
    for points, pair in _ways_to_place(picks.points, traces):
        known = traces[pair].notna().all(axis=1).to_numpy()
        places = points.dropna(subset=pair).groupby(pair, sort=False)["Z"].agg(["min", "max"]).reset_index()
        times = np.full(len(traces), np.nan)
        if len(places):
            times[known] = grid_picks(
                places[pair].to_numpy(np.float64),
                places["min"].to_numpy(),
                traces.loc[known, pair].to_numpy(np.float64),
                is_line=survey_kind(traces) != "cube",
                reach=settings.horizon_reach_m if pair == _ON_MAP else _reach_in_lines(traces, settings),
            )
        if np.isnan(times).all():
            misses.append(_ranges(points, traces, pair))
            continue
        if np.nanmin(times) > times_ms[-1] or np.nanmax(times) < times_ms[0]:
            reason = f"it lies at {_span(times)} ms, and the seismic at {_span(times_ms)} ms"
            return None, [_left_out(label, reason, "segy.horizon_unit")]
        reason = f"placed by {' and '.join(pair).lower()}, at {_span(times)} ms"
        reason += "; the other traces lie in holes" if np.isnan(times).any() else ""
        reason += f". It missed the survey at first: {misses[0]}" if misses else ""
        share = f"{np.isfinite(times).sum()} of {len(times)} traces"
        notes = [Decision(label, share, reason, "picked", "segy.horizon_reach_m", warning=bool(misses))]
        if doubles := int((places["max"] - places["min"] > 2).sum()):
            reason = "positions have more than one time, and the shallowest is kept. The file may hold two horizons"
            notes.append(Decision(label, doubles, reason, "picked", "segy.horizon_columns", warning=True))
        return times, notes
    reason = f"it covers no trace: {misses[0]}" if misses else "it has only coordinates, and the survey has none"
    return None, [_left_out(label, reason, "segy.horizon_columns")]


def _ways_to_place(points: pd.DataFrame, traces: pd.DataFrame) -> Iterator[tuple[pd.DataFrame, list[str]]]:
    """Coordinates first, since line numbers may be those of another survey."""
    has_map = traces["X"].notna().any()
    if "X" in points and has_map:
        yield points, _ON_MAP
    if "INLINE" in points:
        yield points, _BY_NUMBER
    if "X" not in points and has_map:
        # Whole numbers without a header may have been local coordinates.
        yield points.rename(columns=dict(zip(_BY_NUMBER, _ON_MAP, strict=True))), _ON_MAP


def _reach_in_lines(traces: pd.DataFrame, settings: SegySettings) -> float | None:
    steps = np.hypot(*traces[_ON_MAP].diff().to_numpy().T) / np.hypot(*traces[_BY_NUMBER].diff().to_numpy().T).clip(1)
    steps = steps[steps > 0]
    return settings.horizon_reach_m / float(np.median(steps)) if settings.horizon_reach_m and len(steps) else None


def _compare(one: Floats, other: Floats) -> int:
    """Where both exist, if they share any trace: a patch on a flank may be deeper than most of the horizon below."""
    gap = one - other
    return int(np.sign(np.nanmean(gap) if np.isfinite(gap).any() else np.nanmedian(one) - np.nanmedian(other)))


def _boxes_meet(one: Floats, other: Floats) -> bool:
    return bool((one.min(axis=0) <= other.max(axis=0)).all() and (other.min(axis=0) <= one.max(axis=0)).all())


def _unused(name: str, taken: list[str]) -> str:
    return next(each for each in (name, *(f"{name} ({n})" for n in range(2, len(taken) + 3))) if each not in taken)


def _left_out(label: str, reason: str, setting: str) -> Decision:
    return Decision(label, "left out", reason, "file", setting, warning=True)


def _span(values: "Floats | pd.Series[float]") -> str:
    return f"{np.nanmin(values):.0f} to {np.nanmax(values):.0f}"


def _ranges(points: pd.DataFrame, traces: pd.DataFrame, pair: list[str]) -> str:
    return "; ".join(
        f"its {axis.lower()} is {_span(points[axis])}, the survey's {_span(traces[axis])}" for axis in pair
    )
