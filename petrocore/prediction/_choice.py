"""One way of choosing, for every log: fit without each fold, score on it, and blend the best of each family."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.common.runs import Indices
from petrocore.prediction._models import Parameters, Target
from petrocore.prediction._predictor import Predictor, Recipe
from petrocore.prediction._samples import BAD_HOLE, GOOD_HOLE, PADS, Samples

FEWEST_ROWS = 20
"""In a fold, for its score to count."""
BAND = 0.8

_SHARPNESS = 6
"""A model's weight falls as this power of its error. A few wells cannot tell close rivals apart, so they share."""
_PER_FAMILY, _MOST_IN_BLEND, _LEAST_WEIGHT = 2, 5, 0.08
_RANGE_PERCENTILES, _RANGE_MARGIN = (0.1, 99.9), 0.1


@dataclass(frozen=True)
class Choice:
    predictor: Predictor
    without: list[Predictor]
    """For each fold, the predictor that was neither fitted to it nor chosen by its scores."""
    left_out: dict[str, Floats]
    """Each model's prediction of each row, fitted without that row's fold."""
    chosen: Floats
    """The same for the whole procedure: the blend of each fold is the one that the other folds preferred."""
    width: Floats


def choose(target: Target, samples: Samples, measured: Floats, fold: Indices, count: int) -> Choice:
    """Score every model of the target on ``count`` folds, numbered from 0, and make a predictor of the best."""
    folds = [fold == number for number in range(count)]
    parameters: dict[str, Parameters] = {}
    without: list[dict[str, Parameters]] = [{} for _ in folds]
    left_out: dict[str, Floats] = {}
    for name, model in target.models.items():
        able = samples.having(model.needs)
        if _folds_in(able, fold) < 2 or (whole := model.fit(samples.where(able), measured[able])) is None:
            continue
        fits = [model.fit(samples.where(able & ~held), measured[able & ~held]) for held in folds]
        if any(fit is None for fit in fits):
            continue
        parameters[name], left_out[name] = whole, np.full(len(samples), np.nan)
        for held, fit, known in zip(folds, fits, without, strict=True):
            known[name] = fit or {}
            left_out[name][held] = target.predict(name, known[name], samples.where(held))

    scores = _Scores(target, samples, measured, fold, count, left_out)
    contests = [scores.contest(needs) for needs in scores.curve_sets()]
    alone = {name: scores.alone(name) for name in left_out}
    chosen, width = np.full((2, len(samples)), np.nan)
    for contest in reversed(contests):
        rows = np.isfinite(contest.predicted)
        chosen[rows], width[rows] = contest.predicted[rows], contest.recipe.width

    def predictor(fitted: dict[str, Parameters], recipes: list[Recipe], rows: Mask) -> Predictor:
        return Predictor(target, fitted, recipes, alone, _ranges(samples.where(rows), target.watched))

    unseen = [predictor(without[n], [each.without[n] for each in contests], ~held) for n, held in enumerate(folds)]
    for held, each in zip(folds, unseen, strict=True):
        width[held] *= each.widening(samples.where(held))
    final = predictor(parameters, [contest.recipe for contest in contests], np.ones(len(samples), bool))
    return Choice(final, unseen, left_out, chosen, width * target.spread(chosen, samples))


@dataclass(frozen=True)
class _Contest:
    recipe: Recipe
    without: list[Recipe]
    predicted: Floats


@dataclass(frozen=True)
class _Scores:
    target: Target
    samples: Samples
    measured: Floats
    fold: Indices
    count: int
    left_out: Mapping[str, Floats]

    def curve_sets(self) -> list[list[str]]:
        """Every set of curves that opens a different choice of models and that most folds have; the richest first."""
        needs = {frozenset(self.target.models[name].needs) for name in self.left_out}
        curves = sorted(frozenset().union(*needs))
        sets = [
            [*subset, *hole]
            for size in range(len(curves), 0, -1)
            for subset in combinations(curves, size)
            if frozenset().union(*(each for each in needs if each <= set(subset))) == set(subset)
            # Whether a doubtful density still helps is a question for the data, so bad hole has contests of its own.
            for hole in ([[GOOD_HOLE], [BAD_HOLE]] if PADS & set(subset) else [[]])
        ]
        enough = max(2, self.count / 2)
        return [each for each in sets if _folds_in(self.samples.having(each), self.fold) >= enough]

    def contest(self, needs: list[str]) -> _Contest:
        """The models that these curves allow, compared on the same rows."""
        rows = self.samples.having(needs)
        fold, count = self.fold[rows], self.count
        rivals = {
            name: each[rows]
            for name, each in self.left_out.items()
            if set(self.target.models[name].needs) <= set(needs)
        }
        # To have no answer is to be wholly wrong.
        errors = {
            name: np.bincount(fold, np.nan_to_num(np.abs(values / self.measured[rows] - 1), nan=1.0), count)
            for name, values in rivals.items()
        }
        others = [self._weights({name: each.sum() - each[n] for name, each in errors.items()}) for n in range(count)]
        predicted = np.full(len(rows), np.nan)
        for number, weights in enumerate(others):
            held = rows & (self.fold == number)
            predicted[held] = Recipe(needs, weights, 0.0).blend({name: self.left_out[name][held] for name in weights})
        width, error = self._width_and_error(predicted)
        weights = self._weights({name: each.sum() for name, each in errors.items()})
        return _Contest(
            Recipe(needs, weights, width, error), [Recipe(needs, each, width, error) for each in others], predicted
        )

    def alone(self, name: str) -> Recipe:
        return Recipe(list(self.target.models[name].needs), {name: 1.0}, *self._width_and_error(self.left_out[name]))

    def _weights(self, errors: Mapping[str, float]) -> dict[str, float]:
        families: dict[str, list[str]] = {}
        for name in sorted(errors, key=lambda name: errors[name]):
            families.setdefault(self.target.models[name].family, []).append(name)
        best = sorted(
            (name for names in families.values() for name in names[:_PER_FAMILY]), key=lambda name: errors[name]
        )
        least = min(errors.values()) + 1e-9
        weights = {name: (least / (errors[name] + 1e-9)) ** _SHARPNESS for name in best[:_MOST_IN_BLEND]}
        kept = {name: weight for name, weight in weights.items() if weight >= _LEAST_WEIGHT * sum(weights.values())}
        return {name: float(weight / sum(kept.values())) for name, weight in kept.items()}

    def _width_and_error(self, predicted: Floats) -> tuple[float, float]:
        rows = np.isfinite(predicted)
        if not rows.any():
            return 1.0, 1.0
        ratio = predicted[rows] / self.measured[rows]
        misses = np.abs(np.log(ratio)) / self.target.spread(predicted[rows], self.samples.where(rows))
        return float(np.quantile(misses, BAND)), float(np.abs(ratio - 1).mean())


def _folds_in(rows: Mask, fold: Indices) -> int:
    return int((np.bincount(fold[rows]) >= FEWEST_ROWS).sum())


def _ranges(samples: Samples, names: Iterable[str]) -> dict[str, list[float]]:
    ranges = {}
    for name in names:
        if len(values := samples[name][samples.having([name])]) >= FEWEST_ROWS:
            low, high = np.percentile(values, _RANGE_PERCENTILES)
            ranges[name] = [float(low - _RANGE_MARGIN * (high - low)), float(high + _RANGE_MARGIN * (high - low))]
    return ranges
