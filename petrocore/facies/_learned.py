"""Facies learned from labels, by boosted trees."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pydantic import Field

from petrocore.common.arrays import Floats, Mask
from petrocore.common.runs import Indices, mask_of
from petrocore.facies._curves import Names, no_names
from petrocore.facies._features import TOOLS, sources_of

# Few and shallow: the wells, not the rows, are the independent samples, and there are never many.
_TREES = {
    "objective": "multiclass", "learning_rate": 0.13, "max_depth": 4, "num_leaves": 16, "feature_fraction": 0.2,
    "lambda_l2": 20, "max_delta_step": 2, "max_bin": 63, "num_threads": 1, "deterministic": True,
    "force_col_wise": True, "verbose": -1,
}  # fmt: skip
_ROUNDS = 60
_LEAF_PARTS = 400
_LEAF_ROWS = (3, 100)
"""A leaf holds at least one part in 400 of the rows, kept within these."""
_MAIN_LOGS = ("GR", "RHOB", "NPHI", "DT", "RT")
_COARSE_STEP_M = 0.45
"""About the vertical resolution of the logs."""
_FEWEST_ROWS_OF_A_LABEL = 20
_SHARE_SHOWN_AGAIN = 0.25
_HIDING_RATES = (0.2, 0.9)
"""The chance that a tool is hidden varies from row to row, so that some rows keep a single log."""


@dataclass(frozen=True)
class FaciesModel:
    """Plain data, to be stored as JSON."""

    classes: Annotated[list[str], Field(min_length=2)]
    features: Annotated[list[str], Field(min_length=1)]
    trees: str
    """LightGBM's text format."""

    @property
    def curves(self) -> set[str]:
        """The columns that it reads."""
        return {source for feature in self.features for source in sources_of(feature)}

    def probabilities(self, features: pd.DataFrame, depth: Floats | None = None) -> Floats:
        """A row per sample and a column per class; NaN where none of the main logs exists.

        Given the rising `depth`, the trees are run every 0.45 m, and between two such samples only where the two
        disagree. The rest is interpolated: boundaries keep their place, at about half the cost.
        """
        import lightgbm

        booster = lightgbm.Booster(model_str=self.trees)
        own_features = features[self.features]
        logged = can_tell(own_features)
        values = own_features.to_numpy()[logged]

        def predict(rows: Mask) -> Floats:
            if not rows.any():
                return np.zeros((0, len(self.classes)))
            return np.asarray(booster.predict(values[rows], num_threads=1))

        probabilities = np.full((len(features), len(self.classes)), np.nan)
        if depth is None or len(values) < 3:
            probabilities[logged] = predict(np.ones(len(values), dtype=bool))
        else:
            probabilities[logged] = _predict_coarsely(predict, depth[logged], len(self.classes))
        return probabilities


def _predict_coarsely(predict: Callable[[Mask], Floats], depth: Floats, class_count: int) -> Floats:
    probabilities = np.full((len(depth), class_count), np.nan)
    first_of_a_step = np.r_[True, np.diff(depth // _COARSE_STEP_M) > 0]
    last_before_a_gap = np.r_[np.diff(depth) > _COARSE_STEP_M, True]
    coarse = first_of_a_step | last_before_a_gap
    probabilities[coarse] = predict(coarse)

    coarse_rows = np.flatnonzero(coarse)
    changes = np.flatnonzero(np.diff(probabilities[coarse].argmax(axis=1)))
    at_boundaries = mask_of(coarse_rows[changes] + 1, coarse_rows[changes + 1], len(depth))
    probabilities[at_boundaries] = predict(at_boundaries)

    predicted = coarse | at_boundaries
    for column in probabilities.T:
        column[~predicted] = np.interp(depth[~predicted], depth[predicted], column[predicted])
    return probabilities


def can_tell(features: pd.DataFrame) -> Mask:
    """The rows that have at least one of the main logs."""
    return np.asarray(np.isfinite(features.filter(items=_MAIN_LOGS).to_numpy()).any(axis=1))


def sample_by_class(labels: Names, rows: int) -> tuple[Indices, Floats]:
    """About this many evenly spaced rows, with more than their share of rare labels, and weights that undo that."""
    codes = pd.factorize(labels)[0]
    counts = np.bincount(codes[codes >= 0])
    weights = np.zeros(len(labels))
    for code, count in enumerate(counts):
        fair_share = round(rows * count / counts.sum())
        sample_size = min(count, max(_FEWEST_ROWS_OF_A_LABEL, fair_share))
        evenly_spaced = np.linspace(0, count - 1, sample_size).astype(int)
        weights[np.flatnonzero(codes == code)[evenly_spaced]] = count / sample_size
    chosen = np.flatnonzero(weights)
    return chosen, weights[chosen]


def fit_facies(features: pd.DataFrame, labels: Names, *, weights: Floats | None = None, seed: int = 0) -> FaciesModel:
    """Fit to rows of `facies_features` and their labels, of which there must be at least two kinds.

    The model is gradient-boosted trees (Friedman, 2001), by LightGBM (Ke and others, 2017). A quarter of the rows are
    shown again with some tools hidden, so that the trees learn what to do without them. It holds only for rocks like
    those that were labelled.
    """
    import lightgbm

    codes, classes = pd.factorize(labels, sort=True)
    if len(classes) < 2 or (codes < 0).any():
        raise ValueError("every row needs a label, and there must be at least two different ones")
    features = features.dropna(axis=1, how="all")
    names = [str(name) for name in features]
    values = features.to_numpy(np.float32)

    random = np.random.default_rng(seed)
    shown_again = np.flatnonzero(random.random(len(values)) < _SHARE_SHOWN_AGAIN)
    with_tools_hidden = _hide_tools(values[shown_again], names, random)
    usable = can_tell(pd.DataFrame(with_tools_hidden, columns=names))
    rows = np.r_[np.arange(len(values)), shown_again[usable]]

    weight = None if weights is None else weights[rows] / weights.mean()
    data = lightgbm.Dataset(np.vstack([values, with_tools_hidden[usable]]), codes[rows], weight=weight)
    leaf_rows = np.clip(len(rows) // _LEAF_PARTS, *_LEAF_ROWS)
    options = _TREES | {"num_class": len(classes), "seed": seed, "min_data_in_leaf": leaf_rows}
    trees = lightgbm.train(options, data, _ROUNDS).model_to_string()
    return FaciesModel([str(name) for name in classes], names, trees)


def _hide_tools(values: NDArray[np.float32], names: list[str], random: np.random.Generator) -> NDArray[np.float32]:
    rate = random.uniform(*_HIDING_RATES, len(values))
    for tool in TOOLS:
        tool_rate = rate / 3 if tool == ("GR",) else rate  # few wells lack a gamma ray
        rows = random.random(len(values)) < tool_rate
        columns = np.array([not sources_of(name).isdisjoint(tool) for name in names])
        values[np.ix_(rows, columns)] = np.nan
    return values


def choose_facies(
    probabilities: Floats, classes: list[str], costs: Mapping[str, Mapping[str, float]] | None = None
) -> Names:
    """The class of least expected cost in each row, or None where the row is NaN.

    The expected cost of a prediction is the sum, over the true classes, of P(true) x `costs[true][predicted]`.
    A mistake that is not listed costs 1, so without any the likeliest class is chosen.

    >>> choose_facies(np.array([[0.7, 0.3]]), ["shale", "sand"], {"sand": {"shale": 5}}).tolist()
    ['sand']
    """
    listed = costs or {}
    cost = 1 - np.eye(len(classes))
    for row, true in enumerate(classes):
        for column, predicted in enumerate(classes):
            cost[row, column] = listed.get(true, {}).get(predicted, cost[row, column])
    cheapest = (np.nan_to_num(probabilities) @ cost).argmin(axis=1)
    facies: Names = np.array(classes, dtype=object)[cheapest]
    facies[np.isnan(probabilities[:, 0])] = None
    return facies


def predict_left_out(
    features: pd.DataFrame,
    labels: Names,
    folds: Indices,
    *,
    weights: Floats,
    costs: Mapping[str, Mapping[str, float]] | None = None,
    seed: int = 0,
    most_rows: int = 15_000,
) -> Names:
    """For each row, the facies given by a model that was fitted to at most `most_rows` rows of the other folds."""
    predicted = no_names(len(labels))
    for fold in np.unique(folds):
        left_out = folds == fold
        training = np.flatnonzero(~left_out)
        training = training[:: math.ceil(len(training) / most_rows)]
        if len(set(labels[training])) == 1:
            predicted[left_out] = labels[training[0]]
            continue
        model = fit_facies(features.iloc[training], labels[training], weights=weights[training], seed=seed)
        predicted[left_out] = choose_facies(model.probabilities(features[left_out]), model.classes, costs)
    return predicted
