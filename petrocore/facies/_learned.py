"""Facies learned from labels, by boosted trees."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from petrocore.common.arrays import Floats, Mask
from petrocore.common.runs import Indices, mask_of
from petrocore.facies._features import TOOLS, sources_of
from petrocore.facies._rules import Names

# Few and shallow: the wells, not the rows, are the independent samples, and there are never many.
_TREES = {
    "objective": "multiclass", "learning_rate": 0.13, "max_depth": 4, "num_leaves": 16, "feature_fraction": 0.2,
    "lambda_l2": 20, "max_delta_step": 2, "max_bin": 63, "num_threads": 1, "deterministic": True,
    "force_col_wise": True, "verbose": -1,
}  # fmt: skip
_ROUNDS = 60
_TELLING = ("GR", "RHOB", "NPHI", "DT", "RT")
_COARSE_STEP_M = 0.45


@dataclass(frozen=True)
class FaciesModel:
    """Plain data, to be stored as JSON."""

    classes: list[str]
    features: list[str]
    trees: str
    """LightGBM's text format."""

    @property
    def curves(self) -> set[str]:
        """The columns that it reads."""
        return {source for feature in self.features for source in sources_of(feature)}

    def probabilities(self, features: pd.DataFrame, depth: Floats | None = None) -> Floats:
        """A row per sample and a column per class; NaN where none of the main logs exists.

        Given the rising ``depth``, the trees are run every 0.45 m, and between two such samples only where the two
        disagree. The rest is interpolated: boundaries keep their place, at about half the cost.
        """
        import lightgbm

        booster = lightgbm.Booster(model_str=self.trees)
        rows = np.flatnonzero(can_tell(features[self.features]))
        values = features[self.features].to_numpy()
        result = np.full((len(features), len(self.classes)), np.nan)

        def run(at: Indices) -> None:
            if len(at):
                result[at] = booster.predict(values[at], num_threads=1)

        if depth is None or len(rows) < 3:
            run(rows)
            return result
        along = depth[rows]
        done = np.r_[True, np.diff(along // _COARSE_STEP_M) > 0]
        done[np.r_[np.diff(along) > _COARSE_STEP_M, True]] = True
        coarse = np.flatnonzero(done)
        run(rows[coarse])
        changes = np.flatnonzero(np.diff(result[rows[coarse]].argmax(axis=1)))
        between = mask_of(coarse[changes] + 1, coarse[changes + 1], len(rows))
        run(rows[between])
        done |= between
        for column in result.T:
            column[rows[~done]] = np.interp(along[~done], along[done], column[rows[done]])
        return result


def can_tell(features: pd.DataFrame) -> Mask:
    """The rows that have at least one of the main logs."""
    return np.asarray(np.isfinite(features.filter(items=_TELLING).to_numpy()).any(axis=1))


def sample_by_class(labels: Names, rows: int) -> tuple[Indices, Floats]:
    """About this many evenly spaced rows, with more than their share of rare labels, and weights that undo that."""
    codes = pd.factorize(labels)[0]
    counts = np.bincount(codes[codes >= 0])
    weights = np.zeros(len(labels))
    for code, count in enumerate(counts):
        taken = min(count, max(20, round(rows * count / counts.sum())))
        weights[np.flatnonzero(codes == code)[np.linspace(0, count - 1, taken).astype(int)]] = count / taken
    chosen = np.flatnonzero(weights)
    return chosen, weights[chosen]


def fit_facies(features: pd.DataFrame, labels: Names, *, weights: Floats | None = None, seed: int = 0) -> FaciesModel:
    """Fit to rows of ``facies_features`` and their labels, of which there must be at least two kinds.

    A quarter of the rows are shown again with some tools hidden, so that the trees learn what to do without them.
    """
    import lightgbm

    codes, classes = pd.factorize(labels, sort=True)
    if len(classes) < 2 or (codes < 0).any():
        raise ValueError("every row needs a label, and there must be at least two different ones")
    features = features.dropna(axis=1, how="all")
    names = [str(name) for name in features]
    values, random = features.to_numpy(np.float32), np.random.default_rng(seed)
    again = np.flatnonzero(random.random(len(values)) < 0.25)
    hidden = _hide_tools(values[again], names, random)
    usable = can_tell(pd.DataFrame(hidden, columns=names))
    rows = np.r_[np.arange(len(values)), again[usable]]
    weight = None if weights is None else weights[rows] / weights.mean()
    options = _TREES | {"num_class": len(classes), "seed": seed, "min_data_in_leaf": np.clip(len(rows) // 400, 3, 100)}
    data = lightgbm.Dataset(np.vstack([values, hidden[usable]]), codes[rows], weight=weight)
    return FaciesModel([str(name) for name in classes], names, lightgbm.train(options, data, _ROUNDS).model_to_string())


def _hide_tools(values: NDArray[np.float32], names: list[str], random: np.random.Generator) -> NDArray[np.float32]:
    # The rate varies from row to row, so that some rows keep a single log.
    rate = random.uniform(0.2, 0.9, len(values))
    for tool in TOOLS:
        rows = random.random(len(values)) < (rate / 3 if tool == ("GR",) else rate)
        values[np.ix_(rows, np.array([bool(sources_of(name) & set(tool)) for name in names]))] = np.nan
    return values


def choose_facies(
    probabilities: Floats, classes: list[str], costs: Mapping[str, Mapping[str, float]] | None = None
) -> Names:
    """The class of least expected cost in each row, or None where the row is NaN.

    ``costs[true][predicted]`` is 1 for a mistake that is not listed, so without any the likeliest class is chosen.

    >>> choose_facies(np.array([[0.7, 0.3]]), ["shale", "sand"], {"sand": {"shale": 5}}).tolist()
    ['sand']
    """
    matrix = np.array([[(costs or {}).get(true, {}).get(said, true != said) for said in classes] for true in classes])
    best = (np.nan_to_num(probabilities) @ matrix).argmin(axis=1)
    return np.array([*classes, None], dtype=object)[np.where(np.isnan(probabilities[:, 0]), -1, best)]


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
    """For each row, the facies given by a model that was fitted to at most ``most_rows`` rows of the other folds."""
    predicted = np.full(len(labels), None, dtype=object)
    for fold in np.unique(folds):
        others = np.flatnonzero(folds != fold)
        others = others[:: -(-len(others) // most_rows)]
        if len(set(labels[others])) == 1:
            predicted[folds == fold] = labels[others[0]]
            continue
        model = fit_facies(features.iloc[others], labels[others], weights=weights[others], seed=seed)
        predicted[folds == fold] = choose_facies(model.probabilities(features[folds == fold]), model.classes, costs)
    return predicted
