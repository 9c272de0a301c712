"""Fit one log's models to a field, leaving out wells, or blocks where only one well has the log."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from petrocore import rockphysics as rp
from petrocore.decisions import Decision
from petrocore.prediction._choice import choose
from petrocore.prediction._log_models import WIDENING_FROM_BLOCKS, Folds, LogModels
from petrocore.prediction._predictor import Predictor
from petrocore.prediction._ranking import CHOSEN, Scored, ranking
from petrocore.prediction.models import Samples, Target
from petrocore.settings.elastic import ElasticSettings

FEWEST_TRAINING_ROWS = 100
"""In a well, for it to be fitted to."""
POOR_ERROR = 0.1
"""The mean relative error above which a person is warned: more than the contrast across most reflectors."""

_SHORTEST_BLOCK_M = 10.0
"""A shorter block is too like its neighbours to test a model."""
_FEWEST_BLOCKS = 3


@dataclass(frozen=True)
class FieldFit:
    """One log's models, and how well they did."""

    models: LogModels
    ranking: pd.DataFrame
    """Every model's errors and coefficients, the best first."""
    left_out: pd.DataFrame
    """Measured beside predicted, in the rows that were scored."""
    decisions: list[Decision]


def fit_field(
    target: Target,
    training: Mapping[str, Samples],
    blind: Mapping[str, Samples] | None = None,
    settings: ElasticSettings | None = None,
) -> FieldFit:
    """Fit every model of one log, score each by cross-validation over wells, and blend the best.

    `training` and `blind` hold each well's `Well.examples`. The blind wells are only scored. The score is the mean of
    |predicted / measured - 1| on wells left out, and a model's weight in the blend falls as its sixth power. With too
    little to fit to, the published models serve, and are called uncalibrated.
    """
    training = {well: rows for well, rows in sorted(training.items()) if len(rows) >= FEWEST_TRAINING_ROWS}
    blind = {well: rows for well, rows in sorted((blind or {}).items()) if len(rows)}
    with rp.impossible_as_missing():
        models, scored = _cross_validate(target, training, settings or ElasticSettings())
        scored_blind = [_score_blind_well(models, well, rows) for well, rows in blind.items()]

    pairs = [scored.pairs().assign(log=target.name, blind=False)] if scored else []
    pairs += [well.pairs().assign(log=target.name, blind=True) for well in scored_blind]
    return FieldFit(
        models,
        ranking(models.predictor, scored, scored_blind),
        pd.concat(pairs, ignore_index=True) if pairs else pd.DataFrame(),
        _decisions(models),
    )


def _cross_validate(
    target: Target, training: Mapping[str, Samples], settings: ElasticSettings
) -> tuple[LogModels, Scored | None]:
    uncalibrated = LogModels(Predictor(target))
    folds = _folds(training, settings)
    if not folds.count:
        return uncalibrated, None
    samples = Samples.joined(list(training.values()))
    fold = np.concatenate([folds.of(well, rows["MD"]) for well, rows in training.items()])
    choice = choose(target, samples, samples["measured"], fold, folds.count)
    if not choice.predictor.recipes:
        return uncalibrated, None
    models = LogModels(choice.predictor, folds, dict(enumerate(choice.without)))
    return models, Scored(samples, {CHOSEN: choice.chosen, **choice.left_out}, choice.width)


def _folds(training: Mapping[str, Samples], settings: ElasticSettings) -> Folds:
    if len(training) != 1:
        count = min(len(training), settings.folds)
        return Folds({well: place % count for place, well in enumerate(training)}, count)
    ((well, rows),) = training.items()
    # The small constants keep the deepest sample in the last block, and rounding from adding an empty one.
    span_m = float(np.ptp(rows["MD"])) + 1e-6
    block_m = min(settings.block_m, max(span_m / settings.folds, _SHORTEST_BLOCK_M))
    count = min(settings.folds, int(np.ceil(span_m / block_m - 1e-9)))
    if count < min(_FEWEST_BLOCKS, settings.folds):
        return Folds()
    return Folds({well: 0}, count, block_m, top_m=float(rows["MD"].min()))


def _score_blind_well(models: LogModels, well: str, rows: Samples) -> Scored:
    target = models.predictor.target
    fitted = models.predictor.parameters
    chosen = models.predict(well, rows, rows["measured"])
    singly = {name: target.predict(name, fitted.get(name, {}), rows) for name in fitted or target.published}
    return Scored(rows, {CHOSEN: chosen.values, **singly}, chosen.width)


def _decisions(models: LogModels) -> list[Decision]:
    target = models.predictor.target
    log = target.name.capitalize()
    setting = f"elastic.{target.name}_model"
    curves = (target.column,)
    if not models.predictor.recipes:
        reason = f"no well that is not blind has enough good {target.curve}, with other logs, to fit to or score on"
        return [Decision(f"{log} models are uncalibrated", None, reason, "assumed", setting, curves, warning=True)]

    best = models.predictor.recipes[0]
    shares = ", ".join(f"{weight:.0%} {name}" for name, weight in best.weights.items())
    reason = f"mean error {best.error:.1%} with {models.folds}; depths with fewer curves get blends of their own"
    poor = (best.error or 0) > POOR_ERROR
    decisions = [Decision(f"{log} model", shares, reason, "picked", setting, curves, warning=poor)]

    wells = ", ".join(models.folds.wells)
    reason = f"they have good {target.curve}"
    decisions.append(Decision(f"{log} fitted to", wells, reason, "picked", "elastic.training_wells", curves))

    if models.folds.block_m:
        title = f"{log} band in other wells, widened by"
        reason = f"only one well has {target.curve}, and blocks of it understate the error in another well"
        decisions.append(Decision(title, WIDENING_FROM_BLOCKS, reason, "assumed", curves=curves))
    return decisions
