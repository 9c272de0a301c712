"""The whole of one well's QC: clean its logs, and place each sample in space and in its zone."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from petrocore.common.curves import REFERENCE, logged_curves
from petrocore.common.well_header import WellHeader
from petrocore.decisions import Decision
from petrocore.errors import MissingDataError
from petrocore.qc._clean import CleanLogs, clean_logs
from petrocore.qc._path import well_path
from petrocore.qc._statistics import WellStatistics, well_statistics
from petrocore.qc._zones import names_at, zones_from_tops
from petrocore.settings.qc import QcSettings


@dataclass(frozen=True)
class CheckedWell:
    """One well after QC."""

    logs: pd.DataFrame
    """MD, TVD, TVDSS, X, Y and ZONE; the columns of `CleanLogs.table`; and the input's own interpretation (REF_)."""
    path: pd.DataFrame
    """MD, TVD, TVDSS, X and Y from the surface to the deepest point known."""
    zones: pd.DataFrame | None
    """ZONE, TOP and BASE; None without tops."""
    statistics: WellStatistics
    decisions: tuple[Decision, ...]
    summary: str


def check_well(
    logs: pd.DataFrame,
    header: WellHeader | None = None,
    settings: QcSettings | None = None,
    *,
    survey: pd.DataFrame | None = None,
    tops: pd.DataFrame | None = None,
) -> CheckedWell:
    """Mask bad samples, flag doubtful ones, fill short gaps, and find vertical depths and zones.

    `logs` holds rising MD (m) and standard curves; `survey` MD, INCLINATION and AZIMUTH; `tops` ZONE and MD.
    Raises `MissingDataError` if the well has no measured curve, or no sample survives.
    """
    header = header or WellHeader()
    settings = settings or QcSettings()
    curves = logged_curves(logs)
    clean = _usable_logs(logs, curves, header, settings)
    path = well_path(
        clean.table[["MD", *curves]].join(logs.filter(regex="^LOG_").reset_index(drop=True)),
        survey,
        tops,
        x=header.x,
        y=header.y,
        kb_m=header.kb_m,
        map_unit_m=header.map_unit_m,
        vertical=settings.path == "vertical",
    )
    depth = logs["MD"].to_numpy(float)
    zones = _zones(tops, bottom_m=path.whole["MD"].iloc[-1])
    zone = np.full(len(depth), None) if zones is None else names_at(depth, zones, "ZONE")
    references, out_of_range = _references_in_range(logs)
    checked = pd.concat([path.at_logs.assign(ZONE=zone), clean.table.drop(columns="MD"), references], axis=1)
    return CheckedWell(
        logs=checked,
        path=path.whole,
        zones=zones,
        statistics=well_statistics(checked, gamma_in_counts=header.gamma_in_counts),
        decisions=(*clean.decisions, *path.decisions, *out_of_range),
        summary=_summary(logs[curves], clean.table),
    )


def _usable_logs(logs: pd.DataFrame, curves: list[str], header: WellHeader, settings: QcSettings) -> CleanLogs:
    if not curves:
        raise MissingDataError("It has no measured curve that petrocore knows. Name its curves under [logs].")
    stated_bit_size = header.parameters.get("BS")
    clean = clean_logs(logs, settings, stated_bit_size=stated_bit_size, gamma_in_counts=header.gamma_in_counts)
    if clean.table[curves].isna().all(axis=None):
        masked = "; ".join(decision.name for decision in clean.decisions if decision.warning)
        raise MissingDataError(f"No usable sample is left ({masked or 'all are masked'}). Check the units, and [qc].")
    return clean


def _zones(tops: pd.DataFrame | None, bottom_m: float) -> pd.DataFrame | None:
    if tops is None:
        return None
    zones = zones_from_tops(tops, bottom_m)
    return zones if len(zones) else None


def _references_in_range(logs: pd.DataFrame) -> tuple[pd.DataFrame, list[Decision]]:
    """The input's own interpretation, less its impossible values."""
    names = [name for name in REFERENCE if name in logs]
    references = logs[names].reset_index(drop=True)
    decisions = []
    for name in names:
        curve = REFERENCE[name]
        outside = (references[name] < curve.low) | (references[name] > curve.high)
        if outside.any():
            reason = f"{outside.sum():,} values lie outside {curve.low:g} to {curve.high:g}"
            decisions.append(Decision(f"{name} masked as out of range", None, reason, curves=(name,)))
            references[name] = references[name].mask(outside)
    return references, decisions


def _summary(raw: pd.DataFrame, clean: pd.DataFrame) -> str:
    logged = raw.notna().to_numpy()
    masked = logged & clean[raw.columns].isna().to_numpy()
    masked_share = masked.sum() / logged.sum()
    return f"{masked_share:.1%} of the values masked; bad hole in {clean['BAD_HOLE'].mean():.1%} of the rows"
