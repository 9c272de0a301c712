"""Bring wells to a common footing, since they share their models: one datum, one neutron scale, one gamma ray."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from petrocore.common.validated import Finite, Validated
from petrocore.common.well_header import WellHeader
from petrocore.decisions import Decision, Origin
from petrocore.petrophysics import MATRICES, pick_baselines
from petrocore.prediction._inputs import CLEAN_API, SHALE_API

_CURVES = ("GR", "RT", "RMED", "RXO", "RHOB", "NPHI", "PEF", "DT", "DTS")

# What `prepare_logs` reads of each stage's table.
QC_COLUMNS = ("MD", "TVD", "ZONE", "BS", "WASHOUT", *_CURVES, *(f"{curve}_FLAG" for curve in _CURVES))
FACIES_COLUMNS = ("FACIES", "LITHOLOGY", "FACIES_METHOD")
PETROPHYSICS_COLUMNS = ("VSH", "PHIT", "PHIE", "SW", "SW_POROSITY", "RW", "TEMPERATURE")


class Datum(Validated):
    """The rig height and water depth to take for a well that states none."""

    kb_m: Finite = 0.0
    water_depth_m: Finite = 0.0


def usual_datum(headers: Iterable[WellHeader]) -> Datum:
    """The median rig height and water depth of the wells that state them, in m; 0 where none does."""
    headers = list(headers)
    return Datum(
        kb_m=_median([header.kb_m for header in headers]),
        water_depth_m=_median([header.water_depth_m for header in headers]),
    )


def _median(values: list[float | None]) -> float:
    stated = pd.Series(values, dtype=float).dropna()
    return float(stated.median()) if len(stated) else 0.0


def prepare_logs(
    logs: pd.DataFrame,
    header: WellHeader,
    usual: Datum,
    *,
    facies: pd.DataFrame | None = None,
    petrophysics: pd.DataFrame | None = None,
    neutron_matrix: str | None = None,
) -> pd.DataFrame:
    """The table that a `Well` takes, from the logs of QC and, row for row, those of facies and petrophysics.

    The neutron goes to limestone units from `neutron_matrix`, or else from the header's; a gamma ray in counts to a
    usual range of API; and SW to a fraction of the total porosity. DEPTH is TVD below the ground or the sea bed, in m.
    """
    parts = [_in_common_units(logs.filter(QC_COLUMNS), header, neutron_matrix)]
    if facies is not None:
        parts.append(facies.filter(["FACIES", "LITHOLOGY"]).assign(DESCRIBED=facies["FACIES_METHOD"] == "described"))
    if petrophysics is not None:
        parts.append(_with_total_saturation(petrophysics.filter(PETROPHYSICS_COLUMNS)))
    prepared = pd.concat(parts, axis=1)
    prepared["DEPTH"] = prepared["TVD"] - _ground_tvd(header, usual)
    return prepared


def _in_common_units(logs: pd.DataFrame, header: WellHeader, neutron_matrix: str | None) -> pd.DataFrame:
    if "NPHI" in logs:
        matrix = neutron_matrix or header.neutron_matrix or "limestone"
        logs = logs.assign(NPHI=logs["NPHI"] - MATRICES[matrix].neutron_shift)
    if "GR" in logs and header.gamma_in_counts:
        baselines = pick_baselines(logs["GR"].to_numpy(), in_api=False)
        if not baselines or not baselines.has_shale:
            return logs.assign(GR=np.nan)
        index = (logs["GR"] - baselines.clean) / (baselines.shale - baselines.clean)
        logs = logs.assign(GR=CLEAN_API + (SHALE_API - CLEAN_API) * index)
    return logs


def _with_total_saturation(logs: pd.DataFrame) -> pd.DataFrame:
    """(1 - Swt) PHIT = (1 - Swe) PHIE: the hydrocarbon is the same, whichever porosity it is counted in."""
    if "SW" not in logs:
        return logs
    total_porosity = logs["PHIT"].where(logs["PHIT"] > 0, 1.0)
    total_saturation = 1 - (1 - logs["SW"]) * logs["PHIE"] / total_porosity
    is_effective = logs["SW_POROSITY"] == "PHIE"
    return logs.drop(columns="SW_POROSITY").assign(SW=np.where(is_effective, total_saturation, logs["SW"]))


def _ground_tvd(header: WellHeader, usual: Datum) -> float:
    rig_height = usual.kb_m if header.kb_m is None else header.kb_m
    water_depth = usual.water_depth_m if header.water_depth_m is None else header.water_depth_m
    # On land the datum's height is mostly the ground's own.
    return rig_height + water_depth if water_depth else 0.0


def datum_decisions(well: str, header: WellHeader, usual: Datum) -> list[Decision]:
    """What `prepare_logs` takes from the usual datum for this well."""
    borrowed = {}
    if header.kb_m is None and (header.water_depth_m or usual.water_depth_m):
        borrowed["kb_m"] = usual.kb_m
    if header.water_depth_m is None:
        borrowed["water_depth_m"] = usual.water_depth_m

    decisions = []
    reason = "the well states none, and the models take depth below the ground or the sea bed"
    for key, value in borrowed.items():
        origin: Origin = "borrowed" if value else "assumed"
        setting = f'wells."{well}".{key}'
        decisions.append(Decision(f"{key} for burial depth", value, reason, origin, setting, ("VP", "RHO")))
    return decisions
