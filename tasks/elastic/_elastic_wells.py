"""What the two elastic stages share: how a well is loaded, and how fitted models are stored."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from petrocore.engine.context import Context
from petrocore.petrophysics import MATRICES, pick_baselines
from petrocore.prediction import CLEAN_API, SHALE_API, Folds, LogModels, Predictor, Target, Well
from petrocore.settings.elastic import ElasticSettings
from petrocore.settings.petrophysics import PetrophysicsSettings
from petrocore.store.artifact import Artifact

NEEDED, USED = ("qc", "ingest"), ("facies", "petrophysics")
SHARED_SETTING = "petrophysics.neutron_matrix"
DATUM_KEYS = ("kb_m", "water_depth_m")

_CURVES = ("GR", "RT", "RMED", "RXO", "RHOB", "NPHI", "PEF", "DT", "DTS")
_QC_COLUMNS = ("MD", "TVD", "ZONE", "BS", "WASHOUT", *_CURVES, *(f"{curve}_FLAG" for curve in _CURVES))


def usual_datum(headers: Iterable[Mapping[str, Any]]) -> dict[str, float]:
    """The field's median rig height and water depth, for the wells that state none: depths must be comparable."""
    stated = pd.DataFrame([{key: header[key] for key in DATUM_KEYS} for header in headers], dtype=float)
    return {key: float(stated[key].median()) if stated[key].notna().any() else 0.0 for key in DATUM_KEYS}


def load_well(context: Context, name: str, usual: Mapping[str, float]) -> Well:
    artifacts = {stage: context.each(stage)[name] for stage in (*NEEDED, *USED) if name in context.each(stage)}
    neutron_matrix = context.settings(PetrophysicsSettings, well=name).neutron_matrix
    header = artifacts["ingest"].document("well")
    parts = [_in_common_units(artifacts["qc"].table("logs", _QC_COLUMNS), header["curves"], neutron_matrix)]
    if facies := artifacts.get("facies"):
        table = facies.table("logs", ["FACIES", "LITHOLOGY", "FACIES_METHOD"])
        parts.append(table.assign(DESCRIBED=table.pop("FACIES_METHOD") == "described"))
    if petrophysics := artifacts.get("petrophysics"):
        table = petrophysics.table("logs", ["VSH", "PHIT", "PHIE", "SW", "SW_POROSITY", "RW", "TEMPERATURE"])
        if "SW" in table:
            of_total = 1 - (1 - table["SW"]) * table["PHIE"] / table["PHIT"].where(table["PHIT"] > 0, 1.0)
            table["SW"] = np.where(table.pop("SW_POROSITY") == "PHIE", of_total, table["SW"])
        parts.append(table)
    logs = pd.concat(parts, axis=1)
    height, water = (usual[key] if header[key] is None else header[key] for key in DATUM_KEYS)
    # On land the datum's height is mostly the ground's own.
    logs["DEPTH"] = logs["TVD"] - (height + water if water else 0.0)
    return Well(name, logs, context.settings(ElasticSettings, well=name), blind=context.well(name).blind)


def _in_common_units(logs: pd.DataFrame, curves: Mapping[str, Any], neutron_matrix: str | None) -> pd.DataFrame:
    """Wells share their models, so a neutron goes to limestone units and a gamma ray in counts to a usual range."""
    if "NPHI" in logs:
        logs["NPHI"] -= MATRICES[neutron_matrix or curves["NPHI"].get("matrix") or "limestone"].neutron_shift
    if "GR" in logs and curves.get("GR", {}).get("counts"):
        picked = pick_baselines(logs["GR"].to_numpy(), in_api=False)
        index = (logs["GR"] - picked.clean) / (picked.shale - picked.clean) if picked and picked.has_shale else np.nan
        logs["GR"] = CLEAN_API + (SHALE_API - CLEAN_API) * index
    return logs


def documents_of(models: LogModels) -> dict[str, Any]:
    """A document per fold, so that a well reads only its own."""
    name = models.predictor.target.name
    folds = {f"{name}_without_{fold}": predictor.to_json() for fold, predictor in models.without.items()}
    return {name: {"predictor": models.predictor.to_json(), "folds": asdict(models.folds)}, **folds}


@lru_cache(maxsize=24)
def _stored(artifact: Artifact, name: str) -> Any:
    """Every well reads the same large documents. An artifact's folder is its key, so they cannot have changed."""
    return artifact.document(name)


def load_models(artifact: Artifact, target: Target, well: Well) -> LogModels:
    stored = _stored(artifact, target.name)
    folds = Folds(**stored["folds"])
    without = {
        fold: Predictor.from_json(target, _stored(artifact, f"{target.name}_without_{fold}"))
        for fold in np.unique(folds.of(well.name, well.logs["MD"].to_numpy())).tolist()
        if fold >= 0
    }
    return LogModels(Predictor.from_json(target, stored["predictor"]), folds, without)
