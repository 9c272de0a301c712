"""What the two elastic stages share: how a well is loaded, and how fitted models are stored."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from petrocore.catalog.entries import WellEntry
from petrocore.prediction import Folds, LogModels, Predictor, Target, Well
from petrocore.settings.elastic import ElasticSettings
from petrocore.store.artifact import Artifact

DATUM_KEYS = ("kb_m", "water_depth_m")

_CURVES = ("GR", "RT", "RMED", "RXO", "RHOB", "NPHI", "PEF", "DT", "DTS")
_QC_COLUMNS = ("MD", "TVD", "ZONE", "BS", "WASHOUT", *_CURVES, *(f"{curve}_FLAG" for curve in _CURVES))


def usual_datum(headers: Iterable[Mapping[str, Any]]) -> dict[str, float]:
    """The field's median rig height and water depth, for the wells that state none: depths must be comparable."""
    stated = pd.DataFrame([{key: header[key] for key in DATUM_KEYS} for header in headers], dtype=float)
    return {key: float(stated[key].median()) if stated[key].notna().any() else 0.0 for key in DATUM_KEYS}


def load_well(
    entry: WellEntry, artifacts: Mapping[str, Artifact | None], usual: Mapping[str, float], settings: ElasticSettings
) -> Well:
    """``artifacts`` are the well's own, by stage."""
    ingest, qc, facies, petrophysics = (artifacts[stage] for stage in ("ingest", "qc", "facies", "petrophysics"))
    assert ingest
    assert qc
    parts = [qc.table("logs", _QC_COLUMNS)]
    if facies:
        table = facies.table("logs", ["FACIES", "LITHOLOGY", "FACIES_METHOD"])
        parts.append(table.assign(DESCRIBED=table.pop("FACIES_METHOD") == "described"))
    if petrophysics:
        table = petrophysics.table("logs", ["VSH", "PHIT", "PHIE", "SW", "SW_POROSITY", "RW", "TEMPERATURE"])
        if "SW" in table:
            of_total = 1 - (1 - table["SW"]) * table["PHIE"] / table["PHIT"].where(table["PHIT"] > 0, 1.0)
            table["SW"] = np.where(table.pop("SW_POROSITY") == "PHIE", of_total, table["SW"])
        parts.append(table)
    logs, header = pd.concat(parts, axis=1), ingest.document("well")
    height, water = (usual[key] if header[key] is None else header[key] for key in DATUM_KEYS)
    # On land the datum's height is mostly the ground's own.
    return Well(
        entry.name, logs.assign(DEPTH=logs["TVD"] - (height + water if water else 0.0)), settings, blind=entry.blind
    )


def documents_of(models: LogModels) -> dict[str, Any]:
    """A document per fold, so that a well reads only its own."""
    name = models.predictor.target.name
    folds = {f"{name}_without_{fold}": predictor.to_json() for fold, predictor in models.without.items()}
    return {name: {"predictor": models.predictor.to_json(), "folds": asdict(models.folds)}, **folds}


def load_models(artifact: Artifact, target: Target, well: Well) -> LogModels:
    stored = artifact.document(target.name)
    folds = Folds(**stored["folds"])
    without = {
        fold: Predictor.from_json(target, artifact.document(f"{target.name}_without_{fold}"))
        for fold in np.unique(folds.of(well.name, well.logs["MD"].to_numpy())).tolist()
        if fold >= 0
    }
    return LogModels(Predictor.from_json(target, stored["predictor"]), folds, without)
