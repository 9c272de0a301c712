"""A log's fitted models, with the rule that says which of them serve at each depth."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, model_validator

from petrocore.common.arrays import Floats, Mask
from petrocore.common.validated import Finite, Fraction, NotNegative, Validated
from petrocore.prediction.models import GOOD_HOLE, PAD_CURVES, Fit, Samples, Target

NO_MODEL = "none"
"""The model that a user names to leave a log's gaps empty."""

# Assumed factors on the band outside the training data: at its very edge, and far beyond it.
_LEAST_WIDENING = 1.25
_MOST_WIDENING = 2.5


class Recipe(Validated):
    """What to do at a depth that has these curves: a weighted mean, in logarithms, of some models."""

    needs: list[str]
    weights: dict[str, Fraction]
    """By model, the heaviest first."""
    width: NotNegative
    """Half the band, in natural logarithms."""
    error: NotNegative | None = None
    """Mean relative error on the data left out. None where there was none, and the width is assumed."""

    @model_validator(mode="after")
    def _weights_add_up(self) -> Self:
        if not math.isclose(sum(self.weights.values()), 1.0):
            raise ValueError("the weights of a blend must add up to 1")
        return self

    @property
    def calibrated(self) -> bool:
        return self.error is not None

    @property
    def leader(self) -> str:
        return next(iter(self.weights))

    @property
    def name(self) -> str:
        """What the log's source column shows."""
        name = self.leader
        if len(self.weights) > 1:
            name += f" (leading a blend of {len(self.weights)})"
        return name if self.calibrated else f"{name} (uncalibrated)"


def blend(weights: Mapping[str, float], predictions: Mapping[str, Floats]) -> Floats:
    """The weighted geometric mean. Where one of the models has no answer, the others share its weight."""
    logarithms = np.log([predictions[name] for name in weights])
    shares = np.array(list(weights.values()))[:, None] * np.isfinite(logarithms)
    total = shares.sum(axis=0)
    mean = np.nansum(shares * logarithms, axis=0) / np.where(total > 0, total, np.nan)
    return np.asarray(np.exp(mean))


@dataclass(frozen=True)
class Prediction:
    values: Floats
    width: Floats
    """Half the band, in natural logarithms."""
    source: NDArray[Any]
    outside: Mask
    """Where an input lies outside the range that the models were fitted to."""
    recipes: dict[str, Recipe] = field(default_factory=dict)
    """A recipe behind each predicted source."""

    @classmethod
    def empty(cls, size: int) -> Self:
        return cls(np.full(size, np.nan), np.full(size, np.nan), np.full(size, None), np.zeros(size, bool))

    def copy(self) -> "Prediction":
        return Prediction(
            self.values.copy(), self.width.copy(), self.source.copy(), self.outside.copy(), self.recipes.copy()
        )

    def put(self, rows: Mask, part: "Prediction") -> None:
        self.values[rows] = part.values
        self.width[rows] = part.width
        self.source[rows] = part.source
        self.outside[rows] = part.outside
        self.recipes.update(part.recipes)

    def clear(self, rows: Mask) -> None:
        self.put(rows, Prediction.empty(rows.sum()))


class StoredPredictor(Validated):
    """A `Predictor` as data."""

    parameters: dict[str, Fit]
    recipes: list[Recipe]
    alone: list[Recipe]
    ranges: dict[str, Annotated[list[Finite], Field(min_length=2, max_length=2)]]

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        blended = {name for recipe in (*self.recipes, *self.alone) for name in recipe.weights}
        unfitted = sorted(blended - set(self.parameters))
        if unfitted:
            raise ValueError(f"a blend takes {unfitted[0]}, which has no parameters")
        if any(low > high for low, high in self.ranges.values()):
            raise ValueError("a training range ends below its start")
        return self

    @classmethod
    def of(cls, predictor: "Predictor") -> Self:
        alone = list(predictor.alone.values())
        return cls(parameters=predictor.parameters, recipes=predictor.recipes, alone=alone, ranges=predictor.ranges)

    def restored(self, target: Target) -> "Predictor":
        alone = {recipe.leader: recipe for recipe in self.alone}
        return Predictor(target, self.parameters, self.recipes, alone, self.ranges)


@dataclass(frozen=True)
class Predictor:
    """Predicts one log. Without anything fitted, it applies the published models and calls them uncalibrated."""

    target: Target
    parameters: dict[str, Fit] = field(default_factory=dict)
    """By model."""
    recipes: list[Recipe] = field(default_factory=list)
    """A depth takes the first one whose curves it has."""
    alone: dict[str, Recipe] = field(default_factory=dict)
    """Each model by itself, for the user who names one."""
    ranges: dict[str, list[float]] = field(default_factory=dict)
    """The least and the most of each watched column in the training data."""

    def to_json(self) -> dict[str, Any]:
        """Plain data, for `json.dump`."""
        return StoredPredictor.of(self).model_dump()

    @classmethod
    def from_json(cls, target: Target, stored: Mapping[str, Any]) -> "Predictor":
        """The predictor that `to_json` gave, validated."""
        return StoredPredictor.model_validate(stored).restored(target)

    def predict(self, samples: Samples, model: str | None = None) -> Prediction:
        """`model` goes first wherever it has an answer; if it could not be fitted, it has none."""
        prediction = Prediction.empty(len(samples))
        if model == NO_MODEL:
            return prediction
        named = self._by_itself(model) if model else []
        last_resorts = [recipe for name in self.target.uncalibrated for recipe in self._by_itself(name)]
        for recipe in (*named, *self.recipes, *last_resorts):
            rows = np.isnan(prediction.values) & samples.having(recipe.needs)
            if rows.any():
                prediction.put(rows, self._follow(recipe, samples.where(rows)))
        return prediction

    def widening(self, samples: Samples) -> Floats:
        """1 within the training data. Outside it the band grows by an assumed factor, the more the further out."""
        distance = np.zeros(len(samples))
        for name, (low, high) in self.ranges.items():
            values = samples[name]
            beyond = np.maximum(low - values, values - high)
            distance = np.fmax(distance, beyond / (high - low + 1e-9))
        return np.where(distance > 0, np.minimum(_LEAST_WIDENING + distance, _MOST_WIDENING), 1.0)

    def _by_itself(self, model: str) -> list[Recipe]:
        """The recipe of this model alone; none if it has to be fitted and was not."""
        if model in self.alone:
            return [self.alone[model]]
        if self.target.models[model].family != "published":
            return []
        needs = list(self.target.models[model].needs)
        if PAD_CURVES.intersection(needs):
            needs.append(GOOD_HOLE)
        assumed_widths = self.target.uncalibrated
        width = assumed_widths.get(model, max(assumed_widths.values()))
        return [Recipe(needs=needs, weights={model: 1.0}, width=width)]

    def _follow(self, recipe: Recipe, samples: Samples) -> Prediction:
        predictions = {
            name: self.target.predict(name, self.parameters.get(name, {}), samples) for name in recipe.weights
        }
        values = blend(recipe.weights, predictions)
        answered = np.isfinite(values)
        widening = self.widening(samples)
        width = recipe.width * widening * self.target.spread(values, samples)
        return Prediction(
            values,
            width=np.where(answered, width, np.nan),
            source=np.array([None, recipe.name])[answered.astype(int)],
            outside=(widening > 1) & answered,
            recipes={recipe.name: recipe},
        )
