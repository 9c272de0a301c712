"""Horizons, placed on a survey's traces and put in order."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cmp_to_key
from itertools import pairwise

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.common.survey_geometry import survey_kind
from petrocore.decisions import Decision
from petrocore.seismic.surfaces._gridding import grid_picks
from petrocore.seismic.surfaces._picks import (
    COORDINATES,
    LINE_NUMBERS,
    PickFile,
    Picks,
    compare_extents,
    describe_range,
    left_out,
    left_out_for_depth,
    reading_decisions,
    unique_name,
)
from petrocore.settings.segy import SegySettings

PICKING_ERROR_MS = 2
"""Half the usual sample interval. Picks that differ by no more than this are the same."""
FEWEST_PICKS = 3
"""What it takes to span a plane."""


def place_horizons(
    files: Sequence[tuple[str, PickFile]], traces: pd.DataFrame, times_ms: Floats, settings: SegySettings
) -> tuple[dict[str, Floats], list[Decision]]:
    """Each horizon's time at every trace, shallowest first. One that cannot be placed is left out, with a warning."""
    horizons: dict[str, Floats] = {}
    decisions: list[Decision] = []
    for file_name, file in files:
        decisions += reading_decisions(file)
        for picks in file.picks:
            name = unique_name(picks.name, ["TRACE", *horizons])
            label = f"horizon {name} of {file_name}"
            horizon_ms, placing_decisions = _place_horizon(picks, label, traces, times_ms, settings)
            decisions += placing_decisions
            if horizon_ms is not None:
                horizons[name] = horizon_ms
    horizons = _shallowest_first(horizons)
    return horizons, [*decisions, *_crossing_warnings(horizons)]


def _place_horizon(
    picks: Picks, label: str, traces: pd.DataFrame, times_ms: Floats, settings: SegySettings
) -> tuple[Floats | None, list[Decision]]:
    if not picks.in_time:
        return None, [left_out_for_depth(label)]
    pick_count = picks.points["Z"].count()
    if pick_count < min(FEWEST_PICKS, len(traces)):
        return None, [left_out(label, f"it has only {pick_count} picks, and may come of a mistyped name")]

    misses: list[str] = []
    for points, axes in _ways_to_place(picks.points, traces):
        positions = points.dropna(subset=axes).groupby(axes, sort=False)["Z"].agg(["min", "max"]).reset_index()
        horizon_ms = _time_at_traces(positions, axes, traces, settings.horizon_reach_m)
        if np.isnan(horizon_ms).all():
            misses.append(compare_extents(points, traces, axes))
            continue
        if np.nanmin(horizon_ms) > times_ms[-1] or np.nanmax(horizon_ms) < times_ms[0]:
            reason = f"it lies at {describe_range(horizon_ms)} ms, and the seismic at {describe_range(times_ms)} ms"
            return None, [left_out(label, reason, "segy.horizon_unit")]
        return horizon_ms, [_placed(label, horizon_ms, axes, misses), *_double_pick_warnings(label, positions)]
    reason = f"it covers no trace: {misses[0]}" if misses else "it has only coordinates, and the survey has none"
    return None, [left_out(label, reason, "segy.horizon_columns")]


def _ways_to_place(points: pd.DataFrame, traces: pd.DataFrame) -> Iterator[tuple[pd.DataFrame, list[str]]]:
    """The points, and the axes to place them by. Coordinates first, since line numbers may be another survey's."""
    survey_has_coordinates = traces["X"].notna().any()
    if "X" in points and survey_has_coordinates:
        yield points, COORDINATES
    if "INLINE" in points:
        yield points, LINE_NUMBERS
    if "X" not in points and survey_has_coordinates:
        # Whole numbers without a header may have been local coordinates.
        yield points.rename(columns={"INLINE": "X", "CROSSLINE": "Y"}), COORDINATES


def _time_at_traces(positions: pd.DataFrame, axes: list[str], traces: pd.DataFrame, reach_m: float | None) -> Floats:
    """Grid the shallowest pick of each position. NaN in the holes."""
    horizon_ms = np.full(len(traces), np.nan)
    if positions.empty:
        return horizon_ms
    located = traces[axes].notna().all(axis=1).to_numpy()
    horizon_ms[located] = grid_picks(
        positions[axes].to_numpy(np.float64),
        positions["min"].to_numpy(),
        traces.loc[located, axes].to_numpy(np.float64),
        is_line=survey_kind(traces) != "cube",
        reach=reach_m if axes == COORDINATES else _reach_in_lines(traces, reach_m),
    )
    return horizon_ms


def _reach_in_lines(traces: pd.DataFrame, reach_m: float | None) -> float | None:
    if not reach_m:
        return None
    steps_m = np.hypot(*traces[COORDINATES].diff().to_numpy().T)
    steps_in_lines = np.hypot(*traces[LINE_NUMBERS].diff().to_numpy().T).clip(1)
    metres_per_line = steps_m / steps_in_lines
    metres_per_line = metres_per_line[metres_per_line > 0]
    return reach_m / float(np.median(metres_per_line)) if len(metres_per_line) else None


def _placed(label: str, horizon_ms: Floats, axes: list[str], misses: Sequence[str]) -> Decision:
    reason = f"placed by {' and '.join(axes).lower()}, at {describe_range(horizon_ms)} ms"
    if np.isnan(horizon_ms).any():
        reason += "; the other traces lie in holes"
    if misses:
        reason += f". It missed the survey at first: {misses[0]}"
    coverage = f"{np.isfinite(horizon_ms).sum()} of {len(horizon_ms)} traces"
    return Decision(label, coverage, reason, "picked", "segy.horizon_reach_m", warning=bool(misses))


def _double_pick_warnings(label: str, positions: pd.DataFrame) -> list[Decision]:
    double_picks = int((positions["max"] - positions["min"] > PICKING_ERROR_MS).sum())
    if not double_picks:
        return []
    reason = "positions have more than one time, and the shallowest is kept. The file may hold two horizons"
    return [Decision(label, double_picks, reason, "picked", "segy.horizon_columns", warning=True)]


def _shallowest_first(horizons: Mapping[str, Floats]) -> dict[str, Floats]:
    def compare(one: str, other: str) -> int:
        # Where both exist, if they share any trace: a patch on a flank may be deeper than most of the horizon below.
        gap_ms = horizons[one] - horizons[other]
        if np.isfinite(gap_ms).any():
            return int(np.sign(np.nanmean(gap_ms)))
        return int(np.sign(np.nanmedian(horizons[one]) - np.nanmedian(horizons[other])))

    return {name: horizons[name] for name in sorted(horizons, key=cmp_to_key(compare))}


def _crossing_warnings(horizons: Mapping[str, Floats]) -> Iterator[Decision]:
    for upper, lower in pairwise(horizons):
        crossed_traces = int((horizons[upper] > horizons[lower] + PICKING_ERROR_MS).sum())
        if crossed_traces:
            reason = f"{upper} lies more than {PICKING_ERROR_MS} ms below {lower} on this many traces. Check the picks"
            yield Decision("crossing horizons", crossed_traces, reason, "file", warning=True)
