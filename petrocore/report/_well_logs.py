"""All that the browser draws of one well: its curves, tops, plugs and picks."""

from typing import Any

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.common.curves import MEASURED
from petrocore.common.well_header import WellHeader
from petrocore.petrophysics import MATRICES, WellParameters
from petrocore.qc import Flag
from petrocore.report._packing import Packer
from petrocore.report._pages import Artifacts, finite
from petrocore.store.artifact import Artifact

_STEPS = {
    "MD": 0.001, "TVD": 0.01, "GR": 0.1, "SP": 0.1, "CALI": 0.01, "BS": 0.001, "RHOB": 0.001, "DRHO": 0.005,
    "NPHI": 0.001, "PEF": 0.01, "DT": 0.1, "DTS": 0.1, "RT": 0.002, "RMED": 0.002, "RXO": 0.002, "GR_NORMALISED": 0.1,
    "VSH": 0.005, "PHIT": 0.001, "PHIE": 0.001, "SW": 0.005, "PERM": 0.02, "NET": 1, "PAY": 1, "TWT": 0.1,
    "REF_PHIT": 0.001, "REF_PHIE": 0.001, "REF_SW": 0.005,
}  # fmt: skip
"""The curves that are drawn, each with a step finer than any plot shows: in its unit, or in decades."""
_LOGARITHMIC = ("RT", "RMED", "RXO", "PERM")
_CLEANED = [name for name in _STEPS if name in MEASURED and name != "BS"]
_LABELS = ("FACIES", "LITHOLOGY", "PHIT_METHOD")
_DERIVED = {
    "facies": ("FACIES", "LITHOLOGY", "GR_NORMALISED"),
    "petrophysics": ("VSH", "PHIT", "PHIE", "SW", "PERM", "PHIT_METHOD"),
    "pay": ("NET", "PAY"),
    "tie": ("TWT",),
}
_PREDICTED = {"VP": 5.0, "VS": 5.0, "RHO": 0.002}
"""The elastic logs, with their steps."""
_ENDS = ("", "_LOW", "_HIGH")
_RATIO_STEP = 0.002


def well_logs(artifacts: Artifacts, header: WellHeader) -> dict[str, Any]:
    """What static/logs.js receives. Where QC left nothing, the curves are as they were read."""
    source = artifacts.get("qc") or artifacts["ingest"]
    extras = [f"{name}{end}" for name in _CLEANED for end in ("_RAW", "_FLAG")]
    logs = source.table("logs", [*_STEPS, "TVDSS", "BAD_HOLE", *extras])
    packer = Packer(len(logs))
    _pack(packer, logs)
    _pack_quality(packer, logs)
    for stage, columns in _DERIVED.items():
        if stage in artifacts and artifacts[stage].has("logs"):
            _pack(packer, artifacts[stage].table("logs", columns))
    if "elastic" in artifacts:
        _pack_predictions(packer, artifacts["elastic"])
    notes = {
        "checked": "qc" in artifacts,
        "datum": float((logs["TVD"] - logs["TVDSS"]).median()) if "TVDSS" in logs else None,
        "gammaUnit": "counts" if header.gamma_in_counts else "API",
        "neutronMatrix": header.neutron_matrix or "limestone",
        "matrices": {name: vars(MATRICES[name]) for name in ("sandstone", "limestone", "dolomite")},
        "flags": {str(flag.name).lower().replace("_", " "): flag.value for flag in Flag},
        "tops": _tops(artifacts),
        "core": _core(artifacts),
        "picks": _picks(artifacts),
    }
    return {**finite(notes), "packed": packer.document()}


def _values(table: pd.DataFrame, name: str) -> Floats:
    return table[name].to_numpy(float, na_value=np.nan)


def _pack(packer: Packer, table: pd.DataFrame) -> None:
    for name in map(str, table.columns):
        if name in _STEPS:
            packer.add(name, _values(table, name), _STEPS[name], logarithmic=name in _LOGARITHMIC)
        elif name in _LABELS:
            packer.add_labels(name, table[name])


def _pack_quality(packer: Packer, logs: pd.DataFrame) -> None:
    for name in _CLEANED:
        if f"{name}_FLAG" not in logs:
            continue
        raw = _values(logs, f"{name}_RAW")
        removed = np.where(raw == _values(logs, name), np.nan, raw)
        packer.add(f"{name}_REMOVED", removed, _STEPS[name], logarithmic=name in _LOGARITHMIC)
        packer.add(f"{name}_FLAG", _values(logs, f"{name}_FLAG"), 1)
    if "BAD_HOLE" in logs:
        packer.add("BAD_HOLE", _values(logs, "BAD_HOLE"), 1)


def _pack_predictions(packer: Packer, elastic: Artifact) -> None:
    """One predicted curve for each log: the one in use where nothing was measured, and the test of it elsewhere."""
    ends = [*_ENDS, *(f"_PREDICTED{end}" for end in _ENDS), "_SOURCE"]
    logs = elastic.table("logs", [name + end for name in _PREDICTED for end in ends])
    for name, step in _PREDICTED.items():
        measured = logs[f"{name}_SOURCE"].isin(["measured", "interpolated"]).to_numpy()
        middle, low, high = (
            np.where(measured, _values(logs, f"{name}_PREDICTED{end}"), _values(logs, name + end)) for end in _ENDS
        )
        packer.add(f"{name}_MODEL", middle, step)
        # As ratios, the ends of the band hardly change, and so cost almost nothing.
        packer.add(f"{name}_LOW", low / middle, _RATIO_STEP, times=f"{name}_MODEL")
        packer.add(f"{name}_HIGH", high / middle, _RATIO_STEP, times=f"{name}_MODEL")
        packer.add_labels(f"{name}_SOURCE", logs[f"{name}_SOURCE"])


def _tops(artifacts: Artifacts) -> list[dict[str, Any]]:
    if "qc" not in artifacts or not artifacts["qc"].has("zones"):
        return []
    zones = artifacts["qc"].table("zones")
    path = artifacts["qc"].table("path", ["MD", "TVD"])
    vertical = np.interp(zones["TOP"], path["MD"], path["TVD"]).tolist()
    rows = zip(zones["ZONE"], zones["TOP"], zones["BASE"], vertical, strict=True)
    return [{"name": name, "top": top, "base": base, "tvd": tvd} for name, top, base, tvd in rows]


def _picks(artifacts: Artifacts) -> list[dict[str, Any]]:
    """The parameters that the evaluation used in each zone."""
    if "petrophysics" not in artifacts:
        return []
    return [zone.model_dump() for zone in artifacts["petrophysics"].document("picks", WellParameters).zones]


def _core(artifacts: Artifacts) -> dict[str, list[float]]:
    """At the depths that the evaluation shifted the plugs to, where there was one."""
    for stage, prefix in (("petrophysics", "CORE_"), ("ingest", "")):
        if stage in artifacts and artifacts[stage].has("core"):
            plugs = artifacts[stage].table("core", ["MD", f"{prefix}POROSITY", f"{prefix}PERMEABILITY"])
            return {str(name).removeprefix("CORE_"): _values(plugs, str(name)).tolist() for name in plugs.columns}
    return {}
