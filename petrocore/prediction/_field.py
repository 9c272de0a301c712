"""Fit one log's models to a field, leaving out wells, or blocks where only one well has the log."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from petrocore import rockphysics as rp
from petrocore.common.arrays import Floats
from petrocore.common.runs import Indices
from petrocore.decisions import Decision
from petrocore.prediction._choice import choose
from petrocore.prediction._models import Target
from petrocore.prediction._predictor import Prediction, Predictor
from petrocore.prediction._ranking import CHOSEN, Scored, ranking
from petrocore.prediction._samples import Samples
from petrocore.settings.elastic import ElasticSettings

TRAINING_ROWS = 6000
"""Shared evenly among the wells. Logs repeat themselves, so more rows teach little and cost much."""
FEWEST_TRAINING_ROWS = 100
"""In a well, for it to be fitted to."""

_SHORTEST_BLOCK_M = 10.0
_WIDENING_FROM_BLOCKS = 1.5
"""Blocks of one well share its tools, mud and structure, so another well's errors are larger than theirs."""
_POOR_ERROR = 0.1


@dataclass(frozen=True)
class Folds:
    """Which rows were left out together."""

    wells: dict[str, int] = field(default_factory=dict)
    count: int = 0
    block_m: float | None = None
    top_m: float = 0.0

    def of(self, well: str, depth: Floats) -> Indices:
        """Each depth's fold; -1 in a well that no model was fitted to."""
        if self.block_m and well in self.wells:
            return ((depth - self.top_m) // self.block_m % self.count).astype(np.intp)
        return np.full(len(depth), self.wells.get(well, -1))

    def __str__(self) -> str:
        if self.block_m:
            return f"{self.block_m:.0f} m blocks of {next(iter(self.wells))} left out"
        grouped = f" in {self.count} groups" if self.count < len(self.wells) else " in turn"
        return f"{len(self.wells)} wells left out{grouped}"


@dataclass(frozen=True)
class LogModels:
    """All that is needed to predict one log in any well."""

    predictor: Predictor
    folds: Folds = field(default_factory=Folds)
    without: Mapping[int, Predictor] = field(default_factory=dict)

    def predict(self, well: str, samples: Samples, measured: Floats, model: str | None = None) -> Prediction:
        """A depth at which the log is measured gets the models that were fitted without it; any other, those fitted
        to everything. Of ``measured``, only where it has a value is read."""
        fold = np.where(np.isnan(measured), -1, self.folds.of(well, samples["MD"]))
        prediction = Prediction.empty(len(samples))
        for number in np.unique(fold):
            predictor = self.predictor if number < 0 else self.without[number]
            prediction.put(fold == number, predictor.predict(samples.where(fold == number), model))
        if self.folds.block_m and well not in self.folds.wells:
            prediction.width[:] *= _WIDENING_FROM_BLOCKS
        return prediction


@dataclass(frozen=True)
class FieldFit:
    models: LogModels
    ranking: pd.DataFrame
    left_out: pd.DataFrame
    """Measured beside predicted, in the rows that were scored."""
    decisions: list[Decision]


def fit_field(
    target: Target,
    training: Mapping[str, Samples],
    blind: Mapping[str, Samples] | None = None,
    settings: ElasticSettings | None = None,
) -> FieldFit:
    """``training`` and ``blind`` hold each well's ``Well.examples``. The blind wells are only scored."""
    settings = settings or ElasticSettings()
    training = {well: rows for well, rows in sorted(training.items()) if len(rows) >= FEWEST_TRAINING_ROWS}
    folds = _folds(training, settings)
    models, scored = LogModels(Predictor(target)), None
    with rp.impossible_as_missing():
        if folds.count:
            samples = Samples.joined(list(training.values()))
            fold = np.concatenate([folds.of(well, rows["MD"]) for well, rows in training.items()])
            choice = choose(target, samples, samples["measured"], fold, folds.count)
            if choice.predictor.recipes:
                models = LogModels(choice.predictor, folds, dict(enumerate(choice.without)))
                scored = Scored(samples, {CHOSEN: choice.chosen, **choice.left_out}, choice.width)
        unseen = [_scored_blind(models, well, rows) for well, rows in sorted((blind or {}).items()) if len(rows)]
    pairs = [each.pairs().assign(log=target.name, blind=each is not scored) for each in (scored, *unseen) if each]
    return FieldFit(
        models,
        ranking(models.predictor, scored, unseen),
        pd.concat(pairs, ignore_index=True) if pairs else pd.DataFrame(),
        _decisions(models),
    )


def _folds(training: Mapping[str, Samples], settings: ElasticSettings) -> Folds:
    if len(training) != 1:
        count = min(len(training), settings.folds)
        return Folds({well: place % count for place, well in enumerate(training)}, count)
    ((well, rows),) = training.items()
    top, span = float(rows["MD"].min()), float(np.ptp(rows["MD"])) + 1e-6
    block = min(settings.block_m, max(span / settings.folds, _SHORTEST_BLOCK_M))
    count = min(settings.folds, int(np.ceil(span / block - 1e-9)))
    return Folds({well: 0}, count, block, top) if count >= 3 or count == settings.folds else Folds()


def _scored_blind(models: LogModels, well: str, rows: Samples) -> Scored:
    target, fitted = models.predictor.target, models.predictor.parameters
    names = fitted or [name for name, model in target.models.items() if model.family == "published"]
    chosen = models.predict(well, rows, rows["measured"])
    singly = {name: target.predict(name, fitted.get(name, {}), rows) for name in names}
    return Scored(rows, {CHOSEN: chosen.values, **singly}, chosen.width)


def _decisions(models: LogModels) -> list[Decision]:
    target, recipes = models.predictor.target, models.predictor.recipes
    title, setting, curves = target.name.capitalize(), f"elastic.{target.name}_model", (target.column,)
    if not recipes:
        reason = f"no well that is not blind has enough good {target.curve}, with other logs, to fit to or score on"
        return [Decision(f"{title} models are uncalibrated", None, reason, "assumed", setting, curves, warning=True)]
    best = recipes[0]
    shares = ", ".join(f"{weight:.0%} {name}" for name, weight in best.weights.items())
    reason = f"mean error {best.error:.1%} with {models.folds}; depths with fewer curves get blends of their own"
    poor = (best.error or 0) > _POOR_ERROR
    decisions = [
        Decision(f"{title} model", shares, reason, "picked", setting, curves, warning=poor),
        Decision(
            f"{title} fitted to",
            ", ".join(models.folds.wells),
            f"they have good {target.curve}",
            "picked",
            "elastic.training_wells",
            curves,
        ),
    ]
    if models.folds.block_m:
        reason = f"only one well has {target.curve}, and blocks of it understate the error in another well"
        decisions.append(
            Decision(
                f"{title} band in other wells, widened by", _WIDENING_FROM_BLOCKS, reason, "assumed", curves=curves
            )
        )
    return decisions
