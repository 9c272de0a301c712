"""One way of choosing, for every log: fit without each fold, score on it, and blend the best of each family."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.common.runs import Indices
from petrocore.prediction._predictor import Predictor, Recipe, blend
from petrocore.prediction.models import BAD_HOLE, GOOD_HOLE, PAD_CURVES, Fit, Samples, Target

_FEWEST_ROWS = 20
"""In a fold, for its score to count."""
_BAND_SHARE = 0.8
"""The band runs from the 10th to the 90th percentile."""
_SHARPNESS = 6
"""A model's weight falls as this power of its error. A few wells cannot tell close rivals apart, so they share."""
_MOST_OF_A_FAMILY = 2
_MOST_IN_BLEND = 5
_LEAST_WEIGHT = 0.08
"""A model with a smaller share of a blend costs more time than it is worth."""
_RANGE_PERCENTILES = (0.1, 99.9)
_RANGE_MARGIN = 0.1
"""The training range is taken without its wildest samples, and widened at each end by this share of it."""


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
    """Score every model of the target on `count` folds, numbered from 0, and make a predictor of the best."""
    training = _Training(target, samples, measured, fold, count)
    trials = training.try_every_model()
    left_out = {name: trial.left_out for name, trial in trials.items()}
    contests = [training.contest(curves, left_out) for curves in training.curve_sets(trials)]
    alone = {name: training.alone(name, predicted) for name, predicted in left_out.items()}

    # The contest with the most curves comes last here, so it has the last word on the rows that it covers.
    chosen = np.full(len(samples), np.nan)
    width = np.full(len(samples), np.nan)
    for contest in reversed(contests):
        rows = np.isfinite(contest.predicted)
        chosen[rows] = contest.predicted[rows]
        width[rows] = contest.recipe.width

    without = []
    for number in range(count):
        held_out = fold == number
        predictor = Predictor(
            target,
            parameters={name: trial.without[number] for name, trial in trials.items()},
            recipes=[contest.without[number] for contest in contests],
            alone=alone,
            ranges=_training_ranges(samples.where(~held_out), target.watched),
        )
        width[held_out] *= predictor.widening(samples.where(held_out))
        without.append(predictor)

    final = Predictor(
        target,
        parameters={name: trial.parameters for name, trial in trials.items()},
        recipes=[contest.recipe for contest in contests],
        alone=alone,
        ranges=_training_ranges(samples, target.watched),
    )
    return Choice(final, without, left_out, chosen, width * target.spread(chosen, samples))


def relative_errors(predicted: Floats, measured: Floats) -> Floats:
    """|predicted / measured - 1|. To have no answer is to be wholly wrong."""
    return np.asarray(np.nan_to_num(np.abs(predicted / measured - 1), nan=1.0))


class _Trial(NamedTuple):
    """One model, fitted to all the rows and without each fold."""

    parameters: Fit
    without: list[Fit]
    left_out: Floats


class _Contest(NamedTuple):
    """The best blend for one set of curves, by all the folds and by all but each."""

    recipe: Recipe
    without: list[Recipe]
    predicted: Floats


@dataclass(frozen=True)
class _Training:
    target: Target
    samples: Samples
    measured: Floats
    fold: Indices
    count: int

    def try_every_model(self) -> dict[str, _Trial]:
        """The models that can be fitted with any one fold left out."""
        trials = {name: self._try(name) for name in self.target.models}
        return {name: trial for name, trial in trials.items() if trial is not None}

    def _try(self, name: str) -> _Trial | None:
        model = self.target.models[name]
        usable = self.samples.having(model.needs)
        if self._folds_in(usable) < 2:
            return None
        parameters = model.fit(self.samples.where(usable), self.measured[usable])
        if parameters is None:
            return None
        without = []
        left_out = np.full(len(self.samples), np.nan)
        for number in range(self.count):
            held_out = self.fold == number
            rows = usable & ~held_out
            fit = model.fit(self.samples.where(rows), self.measured[rows])
            if fit is None:
                return None
            without.append(fit)
            left_out[held_out] = self.target.predict(name, fit, self.samples.where(held_out))
        return _Trial(parameters, without, left_out)

    def curve_sets(self, models: Iterable[str]) -> list[list[str]]:
        """Every set of curves that opens a different choice of models and that most folds have; the richest first."""
        needs = {frozenset(self.target.models[name].needs) for name in models}
        all_curves = sorted(frozenset().union(*needs))
        curve_sets = []
        for size in range(len(all_curves), 0, -1):
            for curves in combinations(all_curves, size):
                met_needs = [need for need in needs if need.issubset(curves)]
                if frozenset().union(*met_needs) != set(curves):
                    continue
                if PAD_CURVES.intersection(curves):
                    # Whether a doubtful density still helps is for the data to say, so bad hole is judged apart.
                    curve_sets += [[*curves, GOOD_HOLE], [*curves, BAD_HOLE]]
                else:
                    curve_sets.append(list(curves))
        enough = max(2, self.count / 2)
        return [curves for curves in curve_sets if self._folds_in(self.samples.having(curves)) >= enough]

    def contest(self, curves: list[str], left_out: Mapping[str, Floats]) -> _Contest:
        """The models that these curves allow, compared on the same rows."""
        rows = self.samples.having(curves)
        error_by_fold = {
            name: np.bincount(self.fold[rows], relative_errors(predicted[rows], self.measured[rows]), self.count)
            for name, predicted in left_out.items()
            if set(self.target.models[name].needs) <= set(curves)
        }
        weights_without = []
        blended = np.full(len(rows), np.nan)
        for number in range(self.count):
            weights = self._weights({name: errors.sum() - errors[number] for name, errors in error_by_fold.items()})
            held_out = rows & (self.fold == number)
            blended[held_out] = blend(weights, {name: left_out[name][held_out] for name in weights})
            weights_without.append(weights)

        width, error = self._width_and_error(blended)
        best = self._weights({name: errors.sum() for name, errors in error_by_fold.items()})
        without = [Recipe(needs=curves, weights=weights, width=width, error=error) for weights in weights_without]
        return _Contest(Recipe(needs=curves, weights=best, width=width, error=error), without, blended)

    def alone(self, name: str, left_out: Floats) -> Recipe:
        width, error = self._width_and_error(left_out)
        return Recipe(needs=list(self.target.models[name].needs), weights={name: 1.0}, width=width, error=error)

    def _weights(self, errors: Mapping[str, float]) -> dict[str, float]:
        """Each model's share of the blend, the best first. The small constant allows for a perfect model."""
        least_error = min(errors.values()) + 1e-9
        weights = {name: (least_error / (errors[name] + 1e-9)) ** _SHARPNESS for name in self._shortlist(errors)}
        total = sum(weights.values())
        kept = {name: weight for name, weight in weights.items() if weight >= _LEAST_WEIGHT * total}
        kept_total = sum(kept.values())
        return {name: float(weight / kept_total) for name, weight in kept.items()}

    def _shortlist(self, errors: Mapping[str, float]) -> list[str]:
        by_family: dict[str, list[str]] = {}
        for name in sorted(errors, key=errors.__getitem__):
            by_family.setdefault(self.target.models[name].family, []).append(name)
        best_of_families = [name for names in by_family.values() for name in names[:_MOST_OF_A_FAMILY]]
        return sorted(best_of_families, key=errors.__getitem__)[:_MOST_IN_BLEND]

    def _width_and_error(self, predicted: Floats) -> tuple[float, float]:
        rows = np.isfinite(predicted)
        if not rows.any():
            return 1.0, 1.0
        ratio = predicted[rows] / self.measured[rows]
        misses = np.abs(np.log(ratio)) / self.target.spread(predicted[rows], self.samples.where(rows))
        return float(np.quantile(misses, _BAND_SHARE)), float(np.abs(ratio - 1).mean())

    def _folds_in(self, rows: Mask) -> int:
        return int((np.bincount(self.fold[rows]) >= _FEWEST_ROWS).sum())


def _training_ranges(samples: Samples, columns: Iterable[str]) -> dict[str, list[float]]:
    ranges = {}
    for column in columns:
        values = samples[column][samples.having([column])]
        if len(values) >= _FEWEST_ROWS:
            low, high = np.percentile(values, _RANGE_PERCENTILES)
            margin = _RANGE_MARGIN * (high - low)
            ranges[column] = [float(low - margin), float(high + margin)]
    return ranges
