"""One well as formation evaluation sees it: its logs in intervals, and a record of the value that each one takes."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats, Mask
from petrocore.decisions import Decision, Origin
from petrocore.engine.context import Context
from petrocore.errors import MissingDataError
from petrocore.petrophysics import Labels, Logs, beyond_shoulders, contradicted, slowness_from_arrivals, sp_shale_index
from petrocore.qc import Flag
from petrocore.settings.layers import zone_key
from petrocore.settings.petrophysics import PetrophysicsSettings
from tasks.petrophysics._notes import Notes, merge_notes

WHOLE_WELL = "Whole well"
UNZONED = "Unzoned"

# Shale compacts and water changes with depth, so no one pick serves a greater vertical thickness than this.
_THICKEST_INTERVAL_M = 300.0
_LABELS = ("FACIES", "LITHOLOGY", "FACIES_METHOD")
_DOUBTED = ("RHOB", "NPHI", "DT")
_READ = ("MD", "TVD", "TVDSS", "ZONE", "BS", "GR", "SP", *_DOUBTED, "TT_NEAR", "TT_FAR", "RT", "RMED", "RXO", "TEMP")


@dataclass(frozen=True)
class Pick:
    value: Any
    origin: Origin
    reason: str
    warning: bool = False


@dataclass(frozen=True)
class Interval:
    """A zone, or one piece of a thick zone."""

    zone: str
    rows: slice
    depth: float
    """Vertical, at its middle row."""
    settings: PetrophysicsSettings


@dataclass
class Formation:
    context: Context
    table: pd.DataFrame
    header: dict[str, Any]
    intervals: list[Interval]
    facies: Labels
    lithology: Labels
    by_rule: Mask
    """Where the lithology is told from the logs alone."""
    gamma_in_api: bool
    logs: Logs = field(init=False)
    origins: dict[str, dict[str, Origin]] = field(default_factory=dict)
    """By zone, then by the name of the parameter."""
    _noted: Notes = field(default_factory=dict)

    def curve(self, name: str) -> Floats:
        return self.table[name].to_numpy(float) if name in self.table else np.full(len(self.table), np.nan)

    def setting(self, key: str, interval: Interval | None = None) -> Pick | None:
        """The user's value for this interval, or for the well."""
        zone = named(interval.zone) if interval else None
        table = self.context.origin(PetrophysicsSettings, key, zone=zone)
        if table is None:
            return None
        settings = interval.settings if interval else self.context.settings(PetrophysicsSettings)
        return Pick(getattr(settings, key), "setting", f"set in {table}")

    def note(self, name: str, pick: Pick, key: str, curves: Sequence[str], interval: Interval | None = None) -> None:
        """Record a value in use, in an interval or in the whole well."""
        setting = f"petrophysics.{key}" if key else ""
        decision = Decision(name, None, pick.reason, pick.origin, setting, tuple(curves), pick.warning)
        self._noted.setdefault(decision, {}).setdefault(interval.zone if interval else None, []).append(pick.value)
        if interval:
            self.origins.setdefault(interval.zone, {})[name] = pick.origin

    def note_setting(self, key: str, why_default: str, curves: Sequence[str], interval: Interval) -> None:
        pick = self.setting(key, interval) or Pick(getattr(interval.settings, key), "default", why_default)
        self.note(key, pick, key, curves, interval)

    def decisions(self) -> list[Decision]:
        return merge_notes(self._noted, list(dict.fromkeys(interval.zone for interval in self.intervals)))

    def spread(self, values: Sequence[Any]) -> Floats:
        """From a value per interval to one per row: stepping between zones, and smooth within a thick one."""
        depth, spread = self.curve("MD"), np.empty(len(self.table))
        for place, interval in enumerate(self.intervals):
            points = values[place]
            if not isinstance(points, list):
                around = range(max(place - 1, 0), min(place + 2, len(values)))
                points = [
                    (depth[(other.rows.start + other.rows.stop) // 2], values[near])
                    for near in around
                    if (other := self.intervals[near]).zone == interval.zone
                ]
            spread[interval.rows] = np.interp(
                depth[interval.rows], [at for at, _ in points], [value for _, value in points]
            )
        return spread

    def groups(self) -> list[tuple[Mask, PetrophysicsSettings]]:
        """The rows that share their settings, which can be evaluated at once."""
        groups: dict[str, tuple[Mask, PetrophysicsSettings]] = {}
        for interval in self.intervals:
            key = interval.settings.model_dump_json(exclude_unset=True)
            groups.setdefault(key, (np.zeros(len(self.table), bool), interval.settings))[0][interval.rows] = True
        return list(groups.values())


def named(zone: str) -> str | None:
    """The zone as the settings know it."""
    return None if zone in (WHOLE_WELL, UNZONED) else zone


def field_key(zone: str) -> str:
    """What the same zone is called in every well; empty for rock that has no name."""
    return zone_key(named(zone) or "")


def zone_names(logs: pd.DataFrame) -> Labels:
    """The zone of each row. A well with no tops is one zone."""
    return logs["ZONE"].to_numpy(object, na_value=UNZONED if logs["ZONE"].notna().any() else WHOLE_WELL)


def rounded(value: float, digits: int = 3) -> float:
    """To significant digits, so that the value on record is the value in use."""
    return float(f"{value:.{digits}g}")


def load_formation(context: Context) -> Formation:
    table = context.input("qc").table("logs", [*_READ, *(f"{name}_FLAG" for name in _DOUBTED)])
    header = context.input("ingest").document("well")
    described = context.optional("facies")
    facies = described.table("logs", [*_LABELS, "GR_NORMALISED"]) if described else pd.DataFrame()
    labels = [
        facies[name].to_numpy(object, na_value="") if name in facies else np.full(len(table), "", object)
        for name in _LABELS
    ]
    in_api = not header["curves"].get("GR", {}).get("counts")
    by_rule = np.isin(labels[2], [name for name in set(labels[2]) if name.startswith(("rules", "clusters"))])
    formation = Formation(context, table, header, _intervals(context, table), labels[0], labels[1], by_rule, in_api)
    if "GR_NORMALISED" in facies and facies["GR_NORMALISED"].notna().any():
        table["GR"] = facies["GR_NORMALISED"]
        formation.note("gamma ray", Pick("GR_NORMALISED", "setting", "the baselines refer to it"), "", ["VSH"])
    formation.logs = Logs(
        formation.curve("GR"),
        _sp_index(formation),
        formation.curve("RHOB"),
        formation.curve("NPHI"),
        _slowness(formation),
        _resistivity(formation),
        formation.curve("RXO"),
        *(_doubtful(table, name) for name in _DOUBTED),
    )
    logs = formation.logs
    if np.isnan([logs.gamma_ray, logs.sp_index, logs.density, logs.neutron, logs.slowness]).all():
        raise MissingDataError("It has no gamma ray, density, neutron or sonic log, and no SP that deflects.")
    _check_lithology(formation)
    return formation


def _check_lithology(formation: Formation) -> None:
    logs, depth, lithology = formation.logs, formation.curve("MD"), formation.lithology
    if (wrong := contradicted(lithology, logs.density, logs.neutron)).any():
        reason = f"the logs do not bear out the {' and '.join(sorted(set(lithology[wrong])))} of the facies there"
        formation.note("samples given pores after all", Pick(int(wrong.sum()), "guessed", reason), "facies", ["PHIT"])
        lithology = np.where(wrong, "other", lithology)
    source = beyond_shoulders(depth, (lithology == "coal") | (lithology == "halite"))
    if moved := int((source != np.arange(depth.size)).sum()):
        pick = Pick(moved, "guessed", "they take the readings just beyond the bed's blur, which would read as pay")
        formation.note("samples beside coal or salt", pick, "", ["PHIT", "SW"])
    formation.logs, formation.lithology = replace(logs.take(source), gamma_ray=logs.gamma_ray), lithology[source]


def _intervals(context: Context, table: pd.DataFrame) -> list[Interval]:
    zones, vertical = zone_names(table), table["TVD"].to_numpy()
    edges = [0, *(np.flatnonzero(zones[1:] != zones[:-1]) + 1), len(table)]
    intervals = []
    for first, last in pairwise(edges):
        settings = context.settings(PetrophysicsSettings, zone=named(zones[first]))
        pieces = min(int(np.ptp(vertical[first:last]) // _THICKEST_INTERVAL_M) + 1, last - first)
        for top, base in pairwise(np.linspace(first, last, pieces + 1).astype(int).tolist()):
            intervals.append(Interval(zones[first], slice(top, base), float(vertical[(top + base) // 2]), settings))
    return intervals


def _doubtful(table: pd.DataFrame, name: str) -> Mask:
    if f"{name}_FLAG" not in table:
        return np.zeros(len(table), bool)
    return np.asarray(table[f"{name}_FLAG"].to_numpy(np.int64) & int(Flag.BAD_HOLE | Flag.CORRECTION) > 0)


def _sp_index(formation: Formation) -> Floats:
    """Only if it is asked for, or a tenth of the well has nothing better: not for the ragged ends of the logs."""
    unknown = np.full(len(formation.table), np.nan)
    better = np.isfinite(formation.curve("GR")) | np.isfinite(formation.curve("RHOB") + formation.curve("NPHI"))
    wanted = any(interval.settings.shale_method == "sp" for interval in formation.intervals)
    return sp_shale_index(formation.curve("MD"), formation.curve("SP")) if wanted or better.mean() < 0.9 else unknown


def _slowness(formation: Formation) -> Floats:
    slowness, near, far = (formation.curve(name) for name in ("DT", "TT_NEAR", "TT_FAR"))
    wanted = np.isnan(slowness) & np.isfinite(near + far)
    if not wanted.any():
        return slowness
    stated = formation.header["parameters"].get("RECEIVER_SPACING")
    spacing = formation.setting("receiver_spacing_ft") or (
        Pick(stated, "file", "from the log's header")
        if stated
        else Pick(1.0, "assumed", "slowness comes from arrival times, and the header gives no spacing", warning=True)
    )
    formation.note("receiver_spacing_ft", spacing, "receiver_spacing_ft", ["PHIT"])
    derived = slowness_from_arrivals(near, far, spacing_ft=spacing.value)
    possible = (derived >= 35) & (derived <= 240)
    if lost := int((wanted & ~possible).sum()):
        pick = Pick(lost, "picked", "they give a slowness outside 35 to 240 us/ft", bool(lost > wanted.sum() / 10))
        formation.note("arrival times left out", pick, "receiver_spacing_ft", ["PHIT"])
    return np.where(wanted & possible, derived, slowness)


def _resistivity(formation: Formation) -> Floats:
    deep, medium = formation.curve("RT"), formation.curve("RMED")
    if np.isfinite(deep).any() or np.isnan(medium).all():
        return deep
    reason = "there is no deep resistivity, and invasion may have changed this one"
    formation.note("resistivity", Pick("RMED", "assumed", reason, warning=True), "", ["SW"])
    return medium
