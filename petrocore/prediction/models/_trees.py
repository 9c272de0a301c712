"""Gradient-boosted trees, fitted by LightGBM."""

from dataclasses import dataclass
from typing import Any, cast

import numpy as np

from petrocore.common.arrays import Curve, Floats
from petrocore.prediction.models._fits import LEAF, NoFit, RegressionFit, TreesFit
from petrocore.prediction.models._learned import Learned
from petrocore.prediction.models._regression import Regression
from petrocore.prediction.models._samples import Samples

# Few and shallow trees: a field has few wells, and each model is fitted again for every fold.
_ROUNDS = 60
_DEPTH = 4
_LIGHTGBM_OPTIONS = {
    "objective": "huber",
    "alpha": 0.1,
    "learning_rate": 0.12,
    "max_depth": _DEPTH,
    "num_leaves": 2**_DEPTH,
    "min_data_in_leaf": 20,
    "feature_fraction": 0.5,
    "max_bin": 63,
    "use_missing": False,
    # The same trees on every run and machine.
    "num_threads": 1,
    "deterministic": True,
    "force_col_wise": True,
    "seed": 0,
    "verbosity": -1,
}
_LEAF_DECIMALS = 7
"""Far finer than any log, and it halves the stored model."""


@dataclass(frozen=True)
class Trees(Learned[TreesFit]):
    trend: Regression | None = None
    """A regression to start from. Trees alone follow a trend such as compaction in steps, and stop at its ends."""

    family = "trees"
    kind = "trees"

    def fit(self, samples: Samples, measured: Floats) -> TreesFit | None:
        import lightgbm

        trend = self.trend.fit(samples, measured) if self.trend else NoFit()
        if trend is None:
            return None
        training = self._training_set(samples, measured / self._trend_values(trend, samples))
        if training is None:
            return None
        booster = lightgbm.train(_LIGHTGBM_OPTIONS, lightgbm.Dataset(training.features, training.response), _ROUNDS)
        roots = [tree["tree_structure"] for tree in booster.dump_model()["tree_info"]]
        features, children, values = _flattened(roots)
        return TreesFit(
            **training.encoding, trees=len(roots), features=features, children=children, values=values, trend=trend
        )

    def predict(self, parameters: TreesFit, samples: Samples) -> Floats:
        from petrocore.prediction.models._tree_kernel import sum_of_trees

        features = np.array(parameters["features"])
        values = np.array(parameters["values"], dtype=float)
        is_leaf = features == LEAF
        response = sum_of_trees(
            np.ascontiguousarray(self._features(parameters, samples)),
            parameters["trees"],
            _DEPTH,
            np.where(is_leaf, 0, features).astype(np.uint32),
            np.where(is_leaf, np.inf, values),
            np.where(is_leaf, np.arange(len(features)), parameters["children"]).astype(np.uint32),
            values,
        )
        return self.response.to_log(response, samples) * self._trend_values(parameters["trend"], samples)

    def describe(self, parameters: TreesFit) -> dict[str, Any]:
        trees = super().describe(parameters)
        if not self.trend:
            return trees
        trend = self.trend.describe(cast(RegressionFit, parameters["trend"]))
        return {"equation": f"{trees['equation']} + trend", "trend": trend}

    def _trend_values(self, trend: RegressionFit | NoFit, samples: Samples) -> Curve:
        return self.trend.predict(cast(RegressionFit, trend), samples) if self.trend else 1.0


def _flattened(roots: list[dict[str, Any]]) -> tuple[list[int], list[int], list[float]]:
    """The feature, the left child and the value of every node, breadth first."""
    nodes = list(roots)
    features, children, values = [], [], []
    for node in nodes:  # grows as it is read
        if "threshold" in node:
            features.append(node["split_feature"])
            children.append(len(nodes))
            values.append(node["threshold"])
            nodes += [node["left_child"], node["right_child"]]
        else:
            features.append(LEAF)
            children.append(0)
            values.append(round(node["leaf_value"], _LEAF_DECIMALS))
    return features, children, values
