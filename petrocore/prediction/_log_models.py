"""All that is needed to predict one log in any well, in memory and as a document."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, Self

import numpy as np
from pydantic import NonNegativeInt, model_validator

from petrocore.common.arrays import Floats
from petrocore.common.runs import Indices
from petrocore.common.validated import Finite, Positive, Validated
from petrocore.prediction._predictor import Prediction, Predictor, StoredPredictor
from petrocore.prediction.models import TARGETS, Samples, kind_of

WIDENING_FROM_BLOCKS = 1.5
"""Blocks of one well share its tools, mud and structure, so another well's errors are larger than theirs."""
_NO_FOLD = -1


@dataclass(frozen=True)
class Folds:
    """Which rows were left out together: whole wells, or blocks of the only well."""

    wells: dict[str, NonNegativeInt] = field(default_factory=dict)
    """Each training well's fold."""
    count: NonNegativeInt = 0
    block_m: Positive | None = None
    """The length of the blocks, which are dealt to the folds in turn from `top_m` down."""
    top_m: Finite = 0.0

    def of(self, well: str, depth: Floats) -> Indices:
        """Each depth's fold; -1 in a well that no model was fitted to."""
        if self.block_m and well in self.wells:
            return ((depth - self.top_m) // self.block_m % self.count).astype(np.intp)
        return np.full(len(depth), self.wells.get(well, _NO_FOLD))

    def __str__(self) -> str:
        if self.block_m:
            return f"{self.block_m:.0f} m blocks of {next(iter(self.wells))} left out"
        grouped = f" in {self.count} groups" if self.count < len(self.wells) else " in turn"
        return f"{len(self.wells)} wells left out{grouped}"


@dataclass(frozen=True)
class LogModels:
    """All that is needed to predict one log in any well."""

    predictor: Predictor
    """Fitted to all the training wells."""
    folds: Folds = field(default_factory=Folds)
    without: Mapping[int, Predictor] = field(default_factory=dict)
    """By fold: fitted and chosen without it."""

    def predict(self, well: str, samples: Samples, measured: Floats, model: str | None = None) -> Prediction:
        """A depth at which the log is measured gets the models that were fitted without it; any other, those fitted
        to everything. Of `measured`, only where it has a value is read."""
        fold = np.where(np.isnan(measured), _NO_FOLD, self.folds.of(well, samples["MD"]))
        prediction = Prediction.empty(len(samples))
        for number in np.unique(fold):
            predictor = self.predictor if number == _NO_FOLD else self.without[number]
            rows = fold == number
            prediction.put(rows, predictor.predict(samples.where(rows), model))
        if self.folds.block_m and well not in self.folds.wells:
            prediction.width[:] *= WIDENING_FROM_BLOCKS
        return prediction


class StoredModels(Validated):
    """`LogModels` as data, which JSON can hold."""

    log: Literal["sonic", "density", "shear"]
    predictor: StoredPredictor
    folds: Folds
    without: list[StoredPredictor]
    """In the order of the folds."""

    @model_validator(mode="after")
    def _every_fold_has_a_predictor(self) -> Self:
        if len(self.without) != self.folds.count:
            raise ValueError(f"{self.folds.count} folds, but {len(self.without)} predictors fitted without one")
        if any(fold >= self.folds.count for fold in self.folds.wells.values()):
            raise ValueError("a well is in a fold that does not exist")
        return self

    @model_validator(mode="after")
    def _parameters_suit_their_models(self) -> Self:
        models = TARGETS[self.log].models
        for predictor in (self.predictor, *self.without):
            for name, fit in predictor.parameters.items():
                if name not in models:
                    raise ValueError(f"no {self.log} model is called {name}")
                if kind_of(fit) != models[name].kind:
                    raise ValueError(f"{name} has the parameters of a {kind_of(fit)} model")
        return self

    @classmethod
    def of(cls, models: LogModels) -> Self:
        """The document of these models."""
        return cls.model_validate(
            {
                "log": models.predictor.target.name,
                "predictor": StoredPredictor.of(models.predictor),
                "folds": models.folds,
                "without": [StoredPredictor.of(models.without[fold]) for fold in sorted(models.without)],
            }
        )

    def restored(self) -> LogModels:
        """The models, ready to predict."""
        target = TARGETS[self.log]
        without = {fold: predictor.restored(target) for fold, predictor in enumerate(self.without)}
        return LogModels(self.predictor.restored(target), self.folds, without)
