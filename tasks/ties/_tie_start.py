"""The time-depth relation from which a well's tie starts, and how far it may be out."""

import json
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.errors import MissingDataError
from petrocore.seismic.ties import (
    SONIC_GAP_M,
    Drift,
    TimeDepth,
    calibrate_sonic,
    consistent_checkshots,
    descending,
    integrate_sonic,
    replacement_velocity,
)
from petrocore.settings.tie import TieSettings
from petrocore.store.artifact import Artifact

ANCHORED_MS = 40.0
"""How far the search shifts from measured times: enough for a static, or for a top picked on the next loop."""
GUESSED_SHARE = 0.15
"""The doubt in a time that rests on a guessed or predicted velocity."""
WIDEST_MS = 400.0
LARGE_DRIFT = 0.15
WIDE_GAP_M = 500.0
CHECKSHOTS = "check-shots"
TIME_CURVE = "time curve"


@dataclass(frozen=True)
class Well:
    """All that a tie needs of a well. Depths in a ``TimeDepth`` are its TVD."""

    name: str
    logs: pd.DataFrame
    """MD, TVD, TVDSS, X, Y, VP, RHO, AI, and whether each sample's SONIC and DENSITY are measured."""
    ingest: Artifact
    qc: Artifact

    def setting(self, key: str) -> str:
        return f"wells.{json.dumps(self.name, ensure_ascii=False)}.{key}"

    def curve(self, name: str) -> Floats:
        return self.logs[name].to_numpy(np.float64)

    @property
    def kb_m(self) -> float | None:
        heights = (self.logs["TVD"] - self.logs["TVDSS"]).dropna()
        return float(heights.median()) if len(heights) else None

    @property
    def sonic(self) -> TimeDepth | None:
        usable = descending(self.curve("TVD")) & (self.curve("VP") > 0)
        return integrate_sonic(self.curve("TVD"), self.curve("VP")) if usable.sum() > 1 else None

    def vertical_depths(self, table: pd.DataFrame) -> Floats:
        """Of check-shots or tops: from MD along the well's own path where there is one, else from TVDSS or TVD."""
        given, path = table.reindex(columns=["MD", "TVDSS", "TVD"]).astype(float), self.qc.table("path", ["MD", "TVD"])
        beyond = (given["MD"] - path["MD"].iloc[-1]).clip(lower=0)
        along = np.interp(given["MD"], path["MD"], path["TVD"]) + beyond
        below_sea = given["TVDSS"] + (self.kb_m or 0)
        first, second = (given["TVD"], below_sea) if self.kb_m is None else (below_sea, given["TVD"])
        stated = first.fillna(second)
        # Past the end of the path its direction is unknown, so a stated vertical depth is better.
        return np.asarray(along.where(beyond == 0, stated).fillna(along), np.float64)

    def tops(self) -> pd.DataFrame:
        """ZONE, TVD and TWT, from the top down."""
        tops = self.ingest.table("tops") if self.ingest.has("tops") else pd.DataFrame({"ZONE": [], "MD": []})
        placed = tops.reindex(columns=["ZONE", "TWT"]).assign(TVD=self.vertical_depths(tops))
        return placed.dropna(subset="TVD").sort_values("TVD", kind="stable")


@dataclass(frozen=True)
class Start:
    relation: TimeDepth
    source: str
    doubt_ms: float
    decisions: list[Decision] = field(default_factory=list)
    drift: Drift | None = None


def measured_start(well: Well, settings: TieSettings) -> Start | None:
    """From check-shots, or else from a time curve in the logs. None if the well has neither."""
    if not settings.use_checkshots:
        return None
    if well.ingest.has("checkshots"):
        table = well.ingest.table("checkshots")
        depths, times = well.vertical_depths(table), table["TWT"].to_numpy(np.float64)
        if np.isfinite(depths + times).any():
            start = _through_stations(well, depths, times, CHECKSHOTS)
            if well.kb_m is None and not {"MD", "TVD"} & set(table):
                reason = "they are in depth below sea level, and the height of the depth datum is unknown: taken as 0"
                start.decisions.append(
                    Decision(CHECKSHOTS, None, reason, "assumed", well.setting("kb_m"), warning=True)
                )
            return start
    curve = well.ingest.table("logs", ["MD", "LOG_TWT"])
    return _along_time_curve(well, curve["LOG_TWT"].to_numpy(np.float64)) if "LOG_TWT" in curve else None


def _through_stations(well: Well, depths: Floats, times: Floats, source: str) -> Start:
    # A relation exported at every log sample says no more than one station every few metres.
    step = max(len(depths) // 2000, 1)
    stations, dropped = consistent_checkshots(depths[::step], times[::step])
    decisions, drift, sonic = [], None, well.sonic
    if len(dropped):
        reason = f"they imply impossible velocities, at TVD {', '.join(f'{depth:.0f}' for depth in dropped[:8])} m"
        many = len(dropped) > len(stations.depths) / 10
        decisions.append(Decision(f"{source} left out", len(dropped), reason, curves=("TWT",), warning=many))
    relation = stations
    if sonic and stations.depths[0] <= sonic.depths[-1] and stations.depths[-1] >= sonic.depths[0]:
        relation, drift = calibrate_sonic(sonic, stations)
        decisions.append(_drift_decision(sonic, drift, source))
    logged, tops, bases = well.curve("TVD"), relation.depths[:-1], relation.depths[1:]
    wide = (bases - tops > WIDE_GAP_M) & (bases > logged.min()) & (tops < logged.max())
    for top, base in zip(tops[wide], bases[wide], strict=True):
        reason = f"one velocity is taken from TVD {top:.0f} to {base:.0f} m, so times there may be tens of ms out"
        decisions.append(Decision(f"gap in the {source}", None, reason, "assumed", curves=("TWT",)))
    return Start(relation, source, ANCHORED_MS, decisions, drift)


def _drift_decision(sonic: TimeDepth, drift: Drift, source: str) -> Decision:
    total, span = float(drift.applied[-1]), float(np.ptp(sonic.time_at(drift.depths)))
    reason = f"the {source} less the integrated sonic, over {span:.0f} ms from TVD {drift.depths[0]:.0f} m"
    large = abs(total) > max(LARGE_DRIFT * span, 4)
    if large:
        reason += ". That is too much for a sonic log: check their units, and that the times are two-way"
    return Decision("drift, ms", round(total, 1), reason, "picked", "tie.use_checkshots", ("TWT",), large)


def _along_time_curve(well: Well, times: Floats) -> Start | None:
    depths, sonic = well.curve("TVD"), well.sonic
    good = descending(depths) & np.isfinite(times)
    depths, times = depths[good], times[good]
    if len(depths) < 2:
        return None
    sparse = np.union1d(np.unique(depths // 10, return_index=True)[1], [len(depths) - 1])
    coarse = _through_stations(well, depths[sparse], times[sparse], TIME_CURVE)
    # The curve is used as it stands, less any spikes; the sonic only carries it beyond its ends.
    kept = np.abs(times - coarse.relation.time_at(depths)) < ANCHORED_MS / 2
    kept[kept] = descending(times[kept])
    if kept.sum() < 2:
        return None
    depths, times = depths[kept], times[kept]
    if sonic and coarse.drift:
        above, below = sonic.depths < depths[0], sonic.depths > depths[-1]
        top, base = times[[0, -1]] - sonic.time_at(depths[[0, -1]])
        depths = np.concatenate([sonic.depths[above], depths, sonic.depths[below]])
        times = np.concatenate([sonic.times[above] + top, times, sonic.times[below] + base])
    return Start(TimeDepth(depths, times), TIME_CURVE, ANCHORED_MS, coarse.decisions, coarse.drift)


def start_for_tie(well: Well, measured: Start | None, markers: pd.DataFrame, settings: TieSettings) -> Start:
    """The best start that reaches the sonic log. ``markers`` holds the TVD of tops and the TWT of their horizons."""
    sonic = well.sonic
    if sonic is None:
        raise MissingDataError("it has no sonic log, and none could be predicted")
    if measured and measured.drift:
        return Start(measured.relation, measured.source, measured.doubt_ms, drift=measured.drift)
    for source, picks in (("tops against horizons", markers), ("times of tops", well.tops().dropna(subset="TWT"))):
        if np.isfinite(sonic.time_at(picks["TVD"].to_numpy())).any():
            return _hung_from(sonic, picks, source)
    if measured and measured.relation.times[-1] > 0 and measured.relation.depths[-1] < sonic.depths[0]:
        return _below_checkshots(well, sonic, measured)
    return _from_the_surface(well, sonic, settings)


def _hung_from(sonic: TimeDepth, markers: pd.DataFrame, source: str) -> Start:
    """One delay only: a horizon is a pick on a loop, too rough to correct velocities with."""
    delays = markers["TWT"].to_numpy(np.float64) - sonic.time_at(markers["TVD"].to_numpy())
    names, delays = markers["ZONE"][np.isfinite(delays)], delays[np.isfinite(delays)]
    spread = float(np.ptp(delays))
    reason = f"it has no check-shots there, so the sonic is hung from {', '.join(names)}"
    reason += f", which disagree by {spread:.0f} ms" if len(delays) > 1 else ""
    decision = Decision("starting times", source, reason, "guessed", "tie.shift_ms", ("TWT",), spread > ANCHORED_MS)
    doubt = min(ANCHORED_MS + spread / 2, WIDEST_MS)
    return Start(sonic.delayed(float(np.median(delays))), source, doubt, [decision])


def _velocity_at_top(sonic: TimeDepth) -> float:
    base = min(sonic.depths[0] + 100, sonic.depths[-1])
    return float(2000 * (base - sonic.depths[0]) / np.interp(base, sonic.depths, sonic.times))


def _unmeasured_ms(well: Well, sonic: TimeDepth) -> float:
    """The time spent in predicted velocities or in gaps, down to the last measured sample."""
    measured = well.curve("TVD")[well.logs["SONIC"].to_numpy() & descending(well.curve("TVD"))]
    if not len(measured):
        return float(sonic.times[-1])
    depths = np.concatenate([sonic.depths[:1], measured])
    return float(np.nansum(np.diff(sonic.time_at(depths))[np.diff(depths) > SONIC_GAP_M]))


def _below_checkshots(well: Well, sonic: TimeDepth, measured: Start) -> Start:
    depth, time = measured.relation.depths[-1], measured.relation.times[-1]
    velocity = _velocity_at_top(sonic)
    bridged = 2000 * (sonic.depths[0] - depth) / velocity
    reason = f"that of the top of the sonic log, carried up {sonic.depths[0] - depth:.0f} m to the last check-shot"
    decision = Decision("velocity below the check-shots, m/s", round(velocity), reason, "guessed", "tie.shift_ms")
    doubt = min(ANCHORED_MS + GUESSED_SHARE * (bridged + _unmeasured_ms(well, sonic)), WIDEST_MS)
    return Start(sonic.delayed(time + bridged), "check-shots above the log", doubt, [decision])


def _from_the_surface(well: Well, sonic: TimeDepth, settings: TieSettings) -> Start:
    header: dict[str, Any] = well.ingest.document("well")
    decisions, doubt = [], ANCHORED_MS
    kb, water = well.kb_m, header["water_depth_m"]
    for key, value in (("kb_m", kb), ("water_depth_m", water)):
        if value is None:
            reason = "it is not known, and the time to the top of the sonic log rests on it"
            decisions.append(Decision(key, 0, reason, "assumed", well.setting(key), ("TWT",), warning=True))
            doubt += ANCHORED_MS
    kb, water = kb or 0.0, water or 0.0
    if not water and kb > 100 and "datum_m" not in settings.model_fields_set:
        reason = f"sea level, though the well stands {kb:.0f} m above it; land surveys often have a higher datum"
        decisions.append(Decision("seismic datum, m", 0, reason, "assumed", "tie.datum_m", ("TWT",), warning=True))
    rock_top = kb + water if water else kb - settings.datum_m
    time = 2000 * (water + settings.datum_m) / settings.water_velocity if water else 0.0
    thickness = float(sonic.depths[0] - rock_top)
    if thickness <= 0:
        time -= float(np.interp(rock_top, sonic.depths, sonic.times))
    else:
        given = settings.replacement_velocity
        velocity = given or replacement_velocity(thickness, _velocity_at_top(sonic))
        replaced = 2000 * thickness / velocity
        time, doubt = time + replaced, doubt + replaced * GUESSED_SHARE / (3 if given else 1)
        reason = f"with no check-shots, it fills the {thickness:.0f} m of rock above the sonic log"
        reason += f", below {water:g} m of water at {settings.water_velocity:g} m/s" if water else ""
        decisions.append(
            Decision(
                "replacement velocity, m/s", round(velocity), reason, "setting" if given else "guessed",
                "tie.replacement_velocity", ("TWT",),
            )
        )  # fmt: skip
    doubt += GUESSED_SHARE * _unmeasured_ms(well, sonic)
    return Start(sonic.delayed(time), "replacement velocity", min(doubt, WIDEST_MS), decisions)
