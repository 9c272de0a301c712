"""The sonic, density and shear models of a whole field."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from petrocore.decisions import Decision
from petrocore.prediction._field import FEWEST_TRAINING_ROWS, FieldFit, fit_field
from petrocore.prediction._log_models import LogModels
from petrocore.prediction._well import Well
from petrocore.prediction.models import TARGETS, Samples
from petrocore.settings.elastic import ElasticSettings

TrainingPlan = dict[str, dict[str, int]]
"""By well and log: the most rows to take."""

TARGET_FLAGS = tuple(f"{target.curve}_FLAG" for target in TARGETS.values())
"""All that `plan_training` needs of a well that has been through QC."""

_TRAINING_ROWS = 6000
"""Shared evenly among the wells. Logs repeat themselves, so more rows teach little and cost much."""
_BLIND_ROWS = 1500
"""Of each blind well: enough for a steady mean error."""


@dataclass(frozen=True)
class ElasticModels:
    """The models of all three logs, and how well they did."""

    models: dict[str, LogModels]
    """By log, as `elastic_logs` takes them."""
    ranking: pd.DataFrame
    """Every model's errors and coefficients."""
    left_out: pd.DataFrame
    """Measured beside predicted, in the rows that were scored. Empty if none were."""
    decisions: list[Decision]
    summary: str


def fit_elastic_models(
    wells: Iterable[Well], settings: ElasticSettings | None = None, *, plan: TrainingPlan | None = None
) -> ElasticModels:
    """Fit the sonic, density and shear models to the wells, each log as `fit_field` does. Blind wells are only scored.

    A large field need not be in memory at once: make a `plan` with `plan_training`, and yield only the wells in it.
    """
    settings = settings or ElasticSettings()
    if plan is None:
        wells = list(wells)
        blind_wells = {well.name for well in wells if well.blind}
        plan = plan_training([(well.name, well.logs) for well in wells], blind_wells, settings.training_wells)

    training: dict[str, dict[str, Samples]] = {log: {} for log in TARGETS}
    blind: dict[str, dict[str, Samples]] = {log: {} for log in TARGETS}
    for well in wells:
        examples = blind if well.blind else training
        for log, rows in plan.get(well.name, {}).items():
            examples[log][well.name] = well.examples(TARGETS[log], rows)

    fits = {log: fit_field(target, training[log], blind[log], settings) for log, target in TARGETS.items()}
    left_out = [fit.left_out for fit in fits.values() if len(fit.left_out)]
    return ElasticModels(
        models={log: fit.models for log, fit in fits.items()},
        ranking=pd.concat([fit.ranking for fit in fits.values()], ignore_index=True),
        left_out=pd.concat(left_out, ignore_index=True) if left_out else pd.DataFrame(),
        decisions=[decision for fit in fits.values() for decision in fit.decisions],
        summary=_summary(fits),
    )


def plan_training(wells: Iterable[tuple[str, pd.DataFrame]], blind: Collection[str], most_wells: int) -> TrainingPlan:
    """Which wells each log's models are fitted to and scored on, and how many rows each of them gives.

    `wells` pairs a name with its logs, or only with their QC flags. Of more than `most_wells` that have a log, so many
    are taken evenly in the order given.
    """
    candidates: dict[tuple[str, bool], list[str]] = {}
    for well, logs in wells:
        for log, target in TARGETS.items():
            if _good_samples(logs, target.curve) >= FEWEST_TRAINING_ROWS:
                candidates.setdefault((log, well in blind), []).append(well)

    plan: TrainingPlan = {}
    for (log, are_blind), names in candidates.items():
        count = min(len(names), most_wells)
        rows = _BLIND_ROWS if are_blind else max(_TRAINING_ROWS // count, FEWEST_TRAINING_ROWS)
        for place in np.linspace(0, len(names) - 1, count).round().astype(int):
            plan.setdefault(names[place], {})[log] = rows
    return plan


def _good_samples(logs: pd.DataFrame, curve: str) -> int:
    if f"{curve}_FLAG" in logs:
        return int((logs[f"{curve}_FLAG"] == 0).sum())
    return int(logs[curve].count()) if curve in logs else 0


def _summary(fits: Mapping[str, FieldFit]) -> str:
    errors = []
    for log, fit in fits.items():
        chosen = fit.ranking.iloc[0]
        errors.append(f"{log} {chosen['relative_error']:.1%}" if chosen["calibrated"] else f"{log} uncalibrated")
    return f"Error where left out: {', '.join(errors)}"
