"""Where the well goes, from the best evidence that it has."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.common.curves import logged_curves
from petrocore.decisions import Decision, Origin
from petrocore.qc._curvature import minimum_curvature

_Sources = dict[str, pd.DataFrame]
"""Tables of MD and any of TVD, TVDSS, X and Y, by their name in a message. The best comes first."""

_PATH_STEP_M = 10.0
_NEARLY_VERTICAL_DEG = 5
"""A survey that begins steeper than this leaves the path above it in doubt."""
_NOTED_BELOW_SURVEY_M = 30
"""About one stand of pipe, by which a survey usually stops short."""
_WARNED_BELOW_SURVEY_M = 200
_LAST_SLOPE_M = 30
"""Below the last vertical depth given, the well keeps its slope over this length."""
_STRETCH = 1.01
_STEP_SLACK_M = 2
_DATUM_SLACK_M = 5
"""By these three, rounding and stretch may take a vertical depth past its measured depth."""
_MOST_IMPOSSIBLE_SHARE = 0.05
_HEAD_SLACK_M = 50
"""By which two files may differ on the position of one well head."""
_DATUM_SETTING = "wells.<name>.kb_m"


@dataclass(frozen=True)
class WellPath:
    """A well's place in space. Depths are in metres, and X and Y in map units."""

    at_logs: pd.DataFrame
    """MD, TVD, TVDSS, X and Y at the depths of the logs."""
    whole: pd.DataFrame
    """The same from the surface to the deepest point known."""
    decisions: tuple[Decision, ...]


def well_path(
    logs: pd.DataFrame,
    survey: pd.DataFrame | None = None,
    tops: pd.DataFrame | None = None,
    *,
    x: float | None = None,
    y: float | None = None,
    kb_m: float | None = None,
    map_unit_m: float = 1.0,
    vertical: bool = False,
) -> WellPath:
    """The path from the best evidence: a survey, vertical depths in the logs, those in the tops, or none.

    `survey` holds MD, INCLINATION and AZIMUTH, and is followed by `minimum_curvature`. TVDSS = TVD - `kb_m`, and is
    NaN without a datum; X and Y are NaN without a position. `map_unit_m` is the length of a unit of X and Y: 0.3048 on
    a map in feet.
    """
    logged = logs["MD"].to_numpy(float)
    depth = np.r_[logged, _depths_of_whole_path(logged, survey, tops)]
    sources = {"the logs": logs.filter(regex="^(MD$|LOG_)").rename(columns=lambda name: name.removeprefix("LOG_"))}
    if tops is not None:
        sources["the tops"] = tops.sort_values("MD").drop_duplicates("MD")
    decisions: list[Decision] = []
    if kb_m is None:
        kb_m = _datum(sources, decisions)

    offsets = None
    if vertical:
        tvd = depth
        offsets = np.zeros((2, len(depth)))
        decisions.append(_path_decision("vertical", "it is set", "setting"))
    elif survey is not None:
        tvd, east, north = _along_survey(survey, depth, _deepest_reading(logs), decisions)
        offsets = np.array([east, north]) / map_unit_m
    else:
        tvd, kb_m = _between_vertical_depths(sources, depth, kb_m, decisions)
    easting, northing = _position(sources, depth, offsets, np.array([x, y], dtype=float), decisions)

    if kb_m is None:
        reason = "no file gives the height of the depth datum, so TVDSS is left empty"
        decisions.append(Decision("Datum unknown", None, reason, "assumed", _DATUM_SETTING, ("TVDSS",)))
        kb_m = np.nan
    table = pd.DataFrame({"MD": depth, "TVD": tvd, "TVDSS": tvd - kb_m, "X": easting, "Y": northing})
    return WellPath(table[: len(logged)], table[len(logged) :].reset_index(drop=True), tuple(decisions))


def _path_decision(path: str, reason: str, origin: Origin) -> Decision:
    return Decision("Path", path, reason, origin, "qc.path", ("TVD",))


def _depths_of_whole_path(logged: Floats, survey: pd.DataFrame | None, tops: pd.DataFrame | None) -> Floats:
    stations = np.zeros(0) if survey is None else survey["MD"].to_numpy(float)
    deepest_top = 0 if tops is None else np.nan_to_num(tops["MD"].max())
    shallowest = min(logged[0], 0)
    deepest = max(logged[-1], stations.max(initial=0), deepest_top, 1)
    return np.unique(np.r_[np.arange(0, deepest, _PATH_STEP_M), stations, shallowest, deepest].round(4))


def _deepest_reading(logs: pd.DataFrame) -> float:
    has_value = logs[logged_curves(logs)].notna().any(axis=1)
    return float(logs["MD"][has_value].max() if has_value.any() else logs["MD"].max())


def _complete_rows(table: pd.DataFrame, *names: str) -> list[Floats] | None:
    """MD and these columns, over the rows that have them all."""
    if not set(names) <= set(table):
        return None
    values = table[["MD", *names]].to_numpy(float)
    values = values[np.isfinite(values).all(axis=1)]
    return list(values.T) if len(values) else None


def _datum(sources: _Sources, decisions: list[Decision]) -> float | None:
    for source, table in sources.items():
        rows = _complete_rows(table, "TVD", "TVDSS")
        if rows:
            _, tvd, tvdss = rows
            kb_m = float(np.median(tvd - tvdss))
            reason = f"TVD - TVDSS in {source}"
            decisions.append(Decision("Datum (m)", round(kb_m, 2), reason, "file", _DATUM_SETTING, ("TVDSS",)))
            return kb_m
    return None


def _along_survey(
    survey: pd.DataFrame, depth: Floats, deepest_reading: float, decisions: list[Decision]
) -> tuple[Floats, Floats, Floats]:
    """Vertical depth, and offsets east and north of the well head, in metres."""
    stations, inclination, azimuth = survey[["MD", "INCLINATION", "AZIMUTH"]].to_numpy(float).T
    decisions.append(_path_decision("survey", f"minimum curvature through {len(stations)} survey stations", "file"))
    if stations[0] > 0:
        if inclination[0] > _NEARLY_VERTICAL_DEG:
            reason = (
                f"the survey begins at {stations[0]:.0f} m, already {inclination[0]:.0f} degrees from vertical: "
                "add the stations above to the survey"
            )
            title = "Path above the survey"
            decisions.append(Decision(title, "one arc", reason, "assumed", curves=("TVD",), warning=True))
        stations = np.r_[0, stations]
        inclination = np.r_[0, inclination]
        azimuth = np.r_[azimuth[0], azimuth]
    if deepest_reading > stations[-1] + _NOTED_BELOW_SURVEY_M:
        title = "Path below the survey"
        reason = f"the survey ends at {stations[-1]:.0f} m and the logs at {deepest_reading:.0f} m"
        far = bool(deepest_reading > stations[-1] + _WARNED_BELOW_SURVEY_M)
        decisions.append(Decision(title, "straight on", reason, "assumed", curves=("TVD",), warning=far))
    below_first_station, east, north = minimum_curvature(stations, inclination, np.nan_to_num(azimuth), at=depth)
    return below_first_station + stations[0], east, north


def _between_vertical_depths(
    sources: _Sources, depth: Floats, kb_m: float | None, decisions: list[Decision]
) -> tuple[Floats, float | None]:
    """Vertical depth from the first source whose own can be believed, and the datum, which it may have to guess."""
    for source, table in sources.items():
        given = _vertical_depths(table, kb_m)
        if given is None:
            continue
        measured, vertical, datum = given
        if not _could_be_vertical(measured, vertical):
            reason = "they are negative, or change faster than measured depth"
            decisions.append(Decision(f"Vertical depths in {source} ignored", None, reason, "picked", warning=True))
            continue
        if kb_m is None and datum is not None:
            reason = f"MD - TVDSS at {measured[0]:.0f} m in {source}, which is too high if the well deviates above that"
            curves = ("TVD", "TVDSS")
            decisions.append(Decision("Datum (m)", round(datum, 2), reason, "guessed", _DATUM_SETTING, curves))
        reason = f"there is no survey, so vertical depth is interpolated between {len(measured):,} values in {source}"
        decisions.append(_path_decision(f"from {source}", reason, "file"))
        return _interpolated(depth, measured, vertical), datum
    reason = "there is no survey, and no vertical depth in the logs or the tops"
    decisions.append(_path_decision("vertical", reason, "assumed"))
    return depth, kb_m


def _vertical_depths(table: pd.DataFrame, kb_m: float | None) -> tuple[Floats, Floats, float | None] | None:
    """MD, TVD and the datum. Without one, TVDSS takes the well to be vertical down to its first value."""
    rows = _complete_rows(table, "TVD")
    if rows:
        measured, tvd = rows
        return measured, tvd, kb_m
    rows = _complete_rows(table, "TVDSS")
    if rows:
        measured, tvdss = rows
        datum = float(measured[0] - tvdss[0]) if kb_m is None else kb_m
        return measured, tvdss + datum, datum
    return None


def _could_be_vertical(measured: Floats, vertical: Floats) -> bool:
    """Vertical depth cannot outrun measured depth: a column that does is in feet, or is something else."""
    outruns = np.abs(vertical - vertical[0]) > _STRETCH * (measured - measured[0]) + _STEP_SLACK_M
    impossible = outruns | (vertical > measured + _DATUM_SLACK_M) | (vertical < -_DATUM_SLACK_M)
    return bool(impossible.mean() <= _MOST_IMPOSSIBLE_SHARE and measured[-1] > 0)


def _interpolated(depth: Floats, measured: Floats, vertical: Floats) -> Floats:
    """In straight lines from the rig floor through the values given, and on at their last slope."""
    below_floor = measured > 0
    measured = np.r_[0, measured[below_floor]]
    vertical = np.r_[0, vertical[below_floor]]
    earlier = max(0, int(np.searchsorted(measured, measured[-1] - _LAST_SLOPE_M)) - 1)
    last_slope = np.clip((vertical[-1] - vertical[earlier]) / (measured[-1] - measured[earlier]), -1, 1)
    tvd = np.interp(depth, measured, vertical) + last_slope * np.maximum(depth - measured[-1], 0)
    return np.asarray(np.minimum(tvd, depth))


def _position(
    sources: _Sources, depth: Floats, offsets: Floats | None, head: Floats, decisions: list[Decision]
) -> Floats:
    """Eastings and northings, in two rows like the `offsets` from the well `head`, which is NaN if unknown."""
    head = head[:, None]
    if offsets is not None and np.isfinite(head).all():
        return head + offsets
    for source, table in sources.items():
        rows = _complete_rows(table, "X", "Y")
        if not rows:
            continue
        measured = rows[0]
        given = np.array(rows[1:])
        reason = f"the coordinates in {source}"
        if offsets is not None:
            order = np.argsort(depth)
            implied_heads = given - _rows_at(measured, depth[order], offsets[:, order])
            position = offsets + np.median(implied_heads, axis=1, keepdims=True)
        else:
            position = _rows_at(depth, measured, given)
            first_point = given[:, :1]
            if np.linalg.norm(first_point - head) > measured[0] + _HEAD_SLACK_M:
                # Too far from the head to be the same coordinates, so only their changes are used.
                position = position - first_point + head
                reason += ", moved to the well head"
        decisions.append(Decision("Position", None, reason, "file", "wells.<name>.x", ("X", "Y")))
        return np.asarray(position)
    return np.repeat(head, len(depth), axis=1)


def _rows_at(wanted: Floats, depth: Floats, rows: Floats) -> Floats:
    return np.array([np.interp(wanted, depth, row) for row in rows])
