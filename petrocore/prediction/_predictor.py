"""A log's fitted models, with the rule that says which of them serve at each depth."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from petrocore.common.arrays import Floats, Mask
from petrocore.prediction._models import Parameters, Target
from petrocore.prediction._samples import GOOD_HOLE, PADS, Samples

UNCALIBRATED = " (uncalibrated)"
_LEAST_WIDENING, _MOST_WIDENING = 1.25, 2.5


@dataclass(frozen=True)
class Recipe:
    """What to do at a depth that has these curves: a weighted mean, in logarithms, of some models."""

    needs: list[str]
    weights: dict[str, float]
    width: float
    """Half the band, in natural logarithms."""
    error: float | None = None
    """Mean relative error on the data left out. None where there was none, and the width is assumed."""

    @property
    def name(self) -> str:
        leader, *others = self.weights
        return (
            leader + f" (leading a blend of {len(self.weights)})" * bool(others) + UNCALIBRATED * (self.error is None)
        )

    def blend(self, predictions: Mapping[str, Floats]) -> Floats:
        """Where one of the models has no answer, the others share its weight."""
        logarithms = np.log([predictions[name] for name in self.weights])
        weights = np.array(list(self.weights.values()))[:, None] * np.isfinite(logarithms)
        total = weights.sum(axis=0)
        return np.asarray(np.exp(np.nansum(weights * logarithms, axis=0) / np.where(total > 0, total, np.nan)))


@dataclass(frozen=True)
class Prediction:
    values: Floats
    width: Floats
    """Half the band, in natural logarithms."""
    source: NDArray[Any]
    outside: Mask
    """Where an input lies outside the range that the models were fitted to."""

    @classmethod
    def empty(cls, size: int) -> Self:
        return cls(np.full(size, np.nan), np.full(size, np.nan), np.full(size, None), np.zeros(size, bool))

    def put(self, rows: Mask, part: "Prediction") -> None:
        for name, column in vars(self).items():
            column[rows] = getattr(part, name)


@dataclass(frozen=True)
class Predictor:
    """Without anything fitted, it applies the published models and says that they are uncalibrated."""

    target: Target
    parameters: dict[str, Parameters] = field(default_factory=dict)
    recipes: list[Recipe] = field(default_factory=list)
    """A depth takes the first one whose curves it has."""
    alone: dict[str, Recipe] = field(default_factory=dict)
    """Each model by itself, for the user who names one."""
    ranges: dict[str, list[float]] = field(default_factory=dict)

    def to_json(self) -> dict[str, Any]:
        recipes, alone = [asdict(each) for each in self.recipes], [asdict(each) for each in self.alone.values()]
        return {"parameters": self.parameters, "recipes": recipes, "alone": alone, "ranges": self.ranges}

    @classmethod
    def from_json(cls, target: Target, stored: Mapping[str, Any]) -> Self:
        recipes, alone = ([Recipe(**each) for each in stored[key]] for key in ("recipes", "alone"))
        return cls(target, stored["parameters"], recipes, {each.name: each for each in alone}, stored["ranges"])

    def predict(self, samples: Samples, model: str | None = None) -> Prediction:
        """``model`` goes first wherever it has an answer; if it could not be fitted, it has none."""
        prediction = Prediction.empty(len(samples))
        if model == "none":
            return prediction
        published = [recipe for name in self.target.uncalibrated for recipe in self._named(name)]
        for recipe in [*self._named(model), *self.recipes, *published]:
            if (rows := np.isnan(prediction.values) & samples.having(recipe.needs)).any():
                prediction.put(rows, self._follow(recipe, samples.where(rows)))
        return prediction

    def widening(self, samples: Samples) -> Floats:
        """1 within the training data. Outside it the band grows by an assumed factor, the more the further out."""
        distance = np.zeros(len(samples))
        for name, (low, high) in self.ranges.items():
            values = samples[name]
            distance = np.fmax(distance, np.maximum(low - values, values - high) / (high - low + 1e-9))
        return np.where(distance > 0, np.minimum(_LEAST_WIDENING + distance, _MOST_WIDENING), 1.0)

    def _named(self, model: str | None) -> list[Recipe]:
        if model in self.alone:
            return [self.alone[model]]
        return [self._uncalibrated(model)] if model and self.target.models[model].family == "published" else []

    def _uncalibrated(self, model: str) -> Recipe:
        widths, needs = self.target.uncalibrated, self.target.models[model].needs
        return Recipe(
            [*needs, GOOD_HOLE] if PADS & set(needs) else [*needs],
            {model: 1.0},
            widths.get(model, max(widths.values())),
        )

    def _follow(self, recipe: Recipe, samples: Samples) -> Prediction:
        values = recipe.blend(
            {name: self.target.predict(name, self.parameters.get(name, {}), samples) for name in recipe.weights}
        )
        answered = np.isfinite(values)
        widening = self.widening(samples)
        outside = (widening > 1) & answered
        width = recipe.width * widening * self.target.spread(values, samples)
        return Prediction(values, width + 0 * values, np.array([None, recipe.name])[answered.astype(int)], outside)
