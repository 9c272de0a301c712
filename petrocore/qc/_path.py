"""Where the well goes."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from petrocore.common.arrays import Floats
from petrocore.common.curves import MEASURED
from petrocore.decisions import Decision

_PATH_STEP_M = 10.0
_SETTING = "qc.path"


def minimum_curvature(
    depth: ArrayLike, inclination: ArrayLike, azimuth: ArrayLike, *, at: ArrayLike | None = None
) -> tuple[Floats, Floats, Floats]:
    """Vertical depth, easting and northing (m) from the first station, along circular arcs between the stations.

    Each arc moves by (t1 + t2) (length / 2) (2 / b) tan(b / 2), for unit tangents t1 and t2 at a dogleg b. Angles are
    in degrees, and measured depths rise. With ``at``, the result is at those measured depths: on the arcs between
    stations, and straight on beyond the ends.

    >>> [round(float(axis[-1]), 2) for axis in minimum_curvature([0, 157.08], [0, 90], [90, 90])]
    [100.0, 100.0, 0.0]
    """
    stations = np.asarray(depth, dtype=float)
    dip, bearing = np.radians(np.asarray(inclination, dtype=float)), np.radians(np.asarray(azimuth, dtype=float))
    tangents = np.column_stack([np.cos(dip), np.sin(dip) * np.sin(bearing), np.sin(dip) * np.cos(bearing)])
    following = np.vstack([tangents[1:], tangents[-1:]])
    lengths = np.append(np.diff(stations), 1.0)
    doglegs = np.clip(2 * np.arcsin(np.minimum(np.linalg.norm(following - tangents, axis=1) / 2, 1)), 1e-6, 3.14)

    def along(arc: np.ndarray, fraction: Floats) -> Floats:
        turn, part = doglegs[arc], doglegs[arc] * fraction
        # The integral of the tangent as it turns at a steady rate, written without a difference of cosines.
        scale = 2 * lengths[arc] * np.sin(part / 2) / (turn * np.sin(turn))
        first, second = scale * np.sin(turn - part / 2), scale * np.sin(part / 2)
        moved: Floats = first[:, None] * tangents[arc] + second[:, None] * following[arc]
        return moved

    arcs = np.arange(len(stations) - 1)
    places = np.vstack([np.zeros(3), np.cumsum(along(arcs, np.ones(len(arcs))), axis=0)])
    if at is not None:
        wanted = np.atleast_1d(np.asarray(at, dtype=float))
        inside = np.clip(wanted, stations[0], stations[-1])
        arc = np.searchsorted(stations, inside, side="right") - 1
        straight = (wanted - inside)[:, None] * tangents[arc]
        places = places[arc] + along(arc, (inside - stations[arc]) / lengths[arc]) + straight
    return places[:, 0], places[:, 1], places[:, 2]


@dataclass(frozen=True)
class WellPath:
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

    ``survey`` holds MD, INCLINATION and AZIMUTH. TVDSS is NaN without a datum, and X and Y without a position.
    ``map_unit_m`` is the length of a unit of X and Y: 0.3048 on a map in feet.
    """
    logged = logs["MD"].to_numpy(float)
    stations = np.zeros(0) if survey is None else survey["MD"].to_numpy(float)
    deepest = max(logged[-1], stations.max(initial=0), 0 if tops is None else np.nan_to_num(tops["MD"].max()), 1)
    coarse = np.unique(np.r_[np.arange(0, deepest, _PATH_STEP_M), stations, min(logged[0], 0), deepest].round(4))
    depth = np.r_[logged, coarse]
    sources = {"the logs": logs.filter(regex="^(MD$|LOG_)").rename(columns=lambda name: name.removeprefix("LOG_"))}
    if tops is not None:
        sources["the tops"] = tops.sort_values("MD").drop_duplicates("MD")
    decisions: list[Decision] = []
    kb_m = _datum(sources, decisions) if kb_m is None else kb_m
    offsets = None
    if vertical:
        tvd, offsets = depth, (0 * depth, 0 * depth)
        decisions.append(Decision("Path", "vertical", "it is set", "setting", _SETTING, ("TVD",)))
    elif survey is not None:
        tvd, east, north = _from_survey(survey, depth, _last_value(logs), decisions)
        offsets = east / map_unit_m, north / map_unit_m
    else:
        tvd, kb_m = _from_depths(sources, depth, kb_m, decisions)
    east, north = _position(sources, depth, offsets, x, y, decisions)
    if kb_m is None:
        reason = "no file gives the height of the depth datum, so TVDSS is left empty"
        decisions.append(Decision("Datum unknown", None, reason, "assumed", "wells.<name>.kb_m", ("TVDSS",)))
    datum = np.nan if kb_m is None else kb_m
    table = pd.DataFrame({"MD": depth, "TVD": tvd, "TVDSS": tvd - datum, "X": east, "Y": north})
    return WellPath(table[: len(logged)], table[len(logged) :].reset_index(drop=True), tuple(decisions))


def _last_value(logs: pd.DataFrame) -> float:
    has_value = logs.filter(items=[name for name in MEASURED if name != "BS"]).notna().any(axis=1)
    return float(logs["MD"][has_value].max() if has_value.any() else logs["MD"].max())


def _known(table: pd.DataFrame, *names: str) -> list[Floats] | None:
    """MD and these columns, over the rows that have them all."""
    if not set(names) <= set(table):
        return None
    values = table[["MD", *names]].to_numpy(float)
    values = values[np.isfinite(values).all(axis=1)]
    return list(values.T) if len(values) else None


def _datum(sources: dict[str, pd.DataFrame], decisions: list[Decision]) -> float | None:
    for source, table in sources.items():
        if known := _known(table, "TVD", "TVDSS"):
            height = float(np.median(known[1] - known[2]))
            reason = f"TVD - TVDSS in {source}"
            decisions.append(Decision("Datum (m)", round(height, 2), reason, "file", "wells.<name>.kb_m", ("TVDSS",)))
            return height
    return None


def _from_survey(
    survey: pd.DataFrame, depth: Floats, last_logged: float, decisions: list[Decision]
) -> tuple[Floats, Floats, Floats]:
    stations, inclination, azimuth = survey[["MD", "INCLINATION", "AZIMUTH"]].to_numpy(float).T
    reason = f"minimum curvature through {len(stations)} survey stations"
    decisions.append(Decision("Path", "survey", reason, "file", _SETTING, ("TVD",)))
    if stations[0] > 0:
        if inclination[0] > 5:
            reason = f"the survey begins at {stations[0]:.0f} m, already {inclination[0]:.0f} degrees from vertical"
            remedy = "add the stations above to the survey"
            decisions.append(
                Decision("Path above the survey", "one arc", f"{reason}: {remedy}", "assumed", "", ("TVD",), True)
            )
        stations, inclination, azimuth = np.r_[0, stations], np.r_[0, inclination], np.r_[azimuth[0], azimuth]
    if last_logged > stations[-1] + 30:
        reason = f"the survey ends at {stations[-1]:.0f} m and the logs at {last_logged:.0f} m"
        far = bool(last_logged > stations[-1] + 200)
        decisions.append(Decision("Path below the survey", "straight on", reason, "assumed", "", ("TVD",), far))
    tvd, east, north = minimum_curvature(stations, inclination, np.nan_to_num(azimuth), at=depth)
    return tvd + stations[0], east, north


def _from_depths(
    sources: dict[str, pd.DataFrame], depth: Floats, kb_m: float | None, decisions: list[Decision]
) -> tuple[Floats, float | None]:
    for source, table in sources.items():
        known, height = _known(table, "TVD"), kb_m
        if known is None and (known := _known(table, "TVDSS")):
            height = float(known[0][0] - known[1][0]) if kb_m is None else kb_m
            known[1] = known[1] + height
        if known is None:
            continue
        measured, vertical = known
        # Vertical depth cannot outrun measured depth: such a column is in feet, or is something else.
        outruns = np.abs(vertical - vertical[0]) > 1.01 * (measured - measured[0]) + 2
        if np.mean(outruns | (vertical > measured + 5) | (vertical < -5)) > 0.05 or measured[-1] <= 0:
            reason = "they are negative, or change faster than measured depth"
            decisions.append(Decision(f"Vertical depths in {source} ignored", None, reason, "picked", warning=True))
            continue
        if kb_m is None and height is not None:
            reason = f"MD - TVDSS at {measured[0]:.0f} m in {source}, which is too high if the well deviates above that"
            decisions.append(
                Decision("Datum (m)", round(height, 2), reason, "guessed", "wells.<name>.kb_m", ("TVD", "TVDSS"))
            )
        reason = f"there is no survey, so vertical depth is interpolated between {len(measured):,} values in {source}"
        decisions.append(Decision("Path", f"from {source}", reason, "file", _SETTING, ("TVD",)))
        measured, vertical = np.r_[0, measured[measured > 0]], np.r_[0, vertical[measured > 0]]
        back = max(0, int(np.searchsorted(measured, measured[-1] - 30)) - 1)
        slope = np.clip((vertical[-1] - vertical[back]) / (measured[-1] - measured[back]), -1, 1)
        tvd = np.interp(depth, measured, vertical) + slope * np.maximum(depth - measured[-1], 0)
        return np.minimum(tvd, depth), height
    reason = "there is no survey, and no vertical depth in the logs or the tops"
    decisions.append(Decision("Path", "vertical", reason, "assumed", _SETTING, ("TVD",)))
    return depth, kb_m


def _position(
    sources: dict[str, pd.DataFrame],
    depth: Floats,
    offsets: tuple[Floats, Floats] | None,
    x: float | None,
    y: float | None,
    decisions: list[Decision],
) -> tuple[Floats, Floats]:
    if offsets is not None and x is not None and y is not None:
        return x + offsets[0], y + offsets[1]
    for source, table in sources.items():
        if not (known := _known(table, "X", "Y")):
            continue
        measured, east, north = known
        east_along, north_along = np.interp(depth, measured, east), np.interp(depth, measured, north)
        if offsets is not None:
            order = np.argsort(depth)
            east_along, north_along = (
                offset + np.median(given - np.interp(measured, depth[order], offset[order]))
                for offset, given in zip(offsets, (east, north), strict=True)
            )
        elif x is not None and y is not None and np.hypot(east[0] - x, north[0] - y) > measured[0] + 50:
            # Too far from the head to be the same coordinates, so only their changes are used.
            east_along, north_along = east_along - east[0] + x, north_along - north[0] + y
            source += ", moved to the well head"
        reason = f"the coordinates in {source}"
        decisions.append(Decision("Position", None, reason, "file", "wells.<name>.x", ("X", "Y")))
        return east_along, north_along
    return np.full(len(depth), np.nan if x is None else x), np.full(len(depth), np.nan if y is None else y)
