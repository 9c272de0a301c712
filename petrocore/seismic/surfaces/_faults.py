"""Fault sticks and polylines, placed on a survey's traces."""

from collections.abc import Sequence

import pandas as pd

from petrocore.common.survey_geometry import fit_grid, map_coordinates
from petrocore.decisions import Decision
from petrocore.seismic.surfaces._gridding import search_tree
from petrocore.seismic.surfaces._picks import (
    COORDINATES,
    LINE_NUMBERS,
    PickFile,
    compare_extents,
    left_out,
    left_out_for_depth,
    reading_decisions,
    unique_name,
)


def place_faults(
    files: Sequence[tuple[str, PickFile]], traces: pd.DataFrame
) -> tuple[pd.DataFrame | None, list[Decision]]:
    """The points of every fault, each with its nearest trace. One that cannot be placed is left out, with a warning."""
    if not files:
        return None, []
    located_traces = traces.dropna(subset=COORDINATES)
    trace_tree = search_tree(located_traces[COORDINATES].to_numpy())
    to_map = fit_grid(traces[LINE_NUMBERS].to_numpy(), traces[COORDINATES].to_numpy())

    faults: dict[str, pd.DataFrame] = {}
    decisions: list[Decision] = []
    for file_name, file in files:
        decisions += reading_decisions(file)
        for picks in file.picks:
            name = unique_name(picks.name, faults)
            points = picks.points.copy()
            if "X" not in points and to_map is not None:
                points[COORDINATES] = map_coordinates(points[LINE_NUMBERS].to_numpy(), to_map)
            refusal = _refusal(f"fault {name} of {file_name}", points, located_traces, in_time=picks.in_time)
            if refusal is not None:
                decisions.append(refusal)
                continue
            _, nearest = trace_tree.query(points[COORDINATES].to_numpy())
            nearest_traces = located_traces["TRACE"].to_numpy()[nearest]
            faults[name] = points[["STICK", *COORDINATES]].assign(TWT=points["Z"], TRACE=nearest_traces)
    if not faults:
        return None, decisions
    return pd.concat(faults, names=["FAULT"]).reset_index("FAULT").reset_index(drop=True), decisions


def _refusal(label: str, points: pd.DataFrame, located_traces: pd.DataFrame, *, in_time: bool) -> Decision | None:
    """Why the fault cannot be placed, if it cannot. A polyline on the map has no Z, so its unit does not matter."""
    if not in_time and points["Z"].notna().any():
        return left_out_for_depth(label)
    if located_traces.empty or "X" not in points:
        return left_out(label, "the survey lacks the coordinates to place it by", "segy.x_byte")
    if not _extents_overlap(points, located_traces):
        return left_out(label, f"it lies off the survey: {compare_extents(points, located_traces, COORDINATES)}")
    return None


def _extents_overlap(points: pd.DataFrame, traces: pd.DataFrame) -> bool:
    fault = points[COORDINATES].to_numpy()
    survey = traces[COORDINATES].to_numpy()
    return bool((fault.min(axis=0) <= survey.max(axis=0)).all() and (survey.min(axis=0) <= fault.max(axis=0)).all())
