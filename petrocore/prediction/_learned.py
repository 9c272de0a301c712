"""Boosted trees and a perceptron. Libraries fit them; they are stored as arrays and applied without either library,
which would take longer to import than a well takes to predict."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.prediction._models import Model, Parameters, Response
from petrocore.prediction._samples import Samples, evenly

_FEWEST_ROWS = 200
_ROUNDS, _DEPTH = 60, 4
_PERCEPTRON_ROWS = 2000
_HIDDEN_UNITS = 10
_PERCEPTRON_ITERATIONS = 50
_PERCEPTRON_PENALTY = 5.0
_COMMON_FACIES = 0.02


@dataclass(frozen=True)
class _Learned(Model):
    response: Response
    inputs: tuple[str, ...]
    """Numeric columns. Those that are not in ``needs``, such as the caliper, may be missing."""

    def describe(self, parameters: Parameters) -> dict[str, Any]:
        return {"equation": f"{self.response.name} = {self.family}({', '.join(self.inputs)}, FACIES)"}

    def _training(self, samples: Samples, measured: Floats) -> tuple[Floats, Floats, Parameters] | None:
        wanted = self.response.of(measured, samples)
        rows = np.isfinite(wanted)
        if rows.sum() < _FEWEST_ROWS:
            return None
        samples = samples.where(rows)
        values = samples.matrix(self.inputs)
        names, counts = np.unique(samples["FACIES"].astype(str), return_counts=True)
        encoding = {
            "usual": [
                float(np.median(column[known])) if (known := np.isfinite(column)).any() else 0.0 for column in values.T
            ],
            "facies": [name for name in names[counts > _COMMON_FACIES * len(samples)].tolist() if name != "None"],
        }
        return self._encoded(encoding, samples), wanted[rows], encoding

    def _encoded(self, encoding: Parameters, samples: Samples) -> Floats:
        values, facies = samples.matrix(self.inputs), samples["FACIES"]
        values = np.where(np.isnan(values), encoding["usual"], values)
        return np.column_stack([values, *(facies == name for name in encoding["facies"])])


@dataclass(frozen=True)
class Trees(_Learned):
    trend: Model | None = None
    """A regression to start from. Trees alone follow a trend such as compaction in steps, and stop at its ends."""

    family = "trees"

    def fit(self, samples: Samples, measured: Floats) -> Parameters | None:
        import lightgbm

        trend = self.trend.fit(samples, measured) if self.trend else {}
        if trend is None or not (training := self._training(samples, measured / self._start(trend, samples))):
            return None
        values, wanted, encoding = training
        options = {
            "objective": "huber", "alpha": 0.1, "learning_rate": 0.12, "max_depth": _DEPTH,
            "min_data_in_leaf": 20, "feature_fraction": 0.5, "max_bin": 63, "use_missing": False,
            "num_leaves": 2**_DEPTH,
            "num_threads": 1, "deterministic": True, "force_col_wise": True, "seed": 0, "verbosity": -1,
        }  # fmt: skip
        booster = lightgbm.train(options, lightgbm.Dataset(values, wanted), _ROUNDS)
        return encoding | _nodes_of(booster.dump_model()["tree_info"]) | {"trend": trend}

    def predict(self, parameters: Parameters, samples: Samples) -> Floats:
        from petrocore.prediction._tree_kernel import sum_of_trees

        features, children, numbers = (np.array(parameters[name]) for name in ("features", "children", "values"))
        leaf = features < 0
        fitted = sum_of_trees(
            np.ascontiguousarray(self._encoded(parameters, samples)),
            parameters["trees"],
            _DEPTH,
            np.where(leaf, 0, features).astype(np.uint32),
            np.where(leaf, np.inf, numbers),
            np.where(leaf, np.arange(len(leaf)), children).astype(np.uint32),
            numbers.astype(float),
        )
        return self.response.back(fitted, samples) * self._start(parameters["trend"], samples)

    def describe(self, parameters: Parameters) -> dict[str, Any]:
        trees = super().describe(parameters)
        if not self.trend:
            return trees
        trend = self.trend.describe(parameters["trend"])
        return {"equation": f"{trees['equation']} + trend", "trend": trend}

    def _start(self, trend: Parameters, samples: Samples) -> Floats | float:
        return self.trend.predict(trend, samples) if self.trend else 1.0


def _nodes_of(trees: list[dict[str, Any]]) -> Parameters:
    """All the nodes in flat lists, the roots first. A leaf has the feature -1; a split's two children lie side by
    side, and its value is its threshold."""
    nodes = [tree["tree_structure"] for tree in trees]
    features, children, values = [], [], []
    for node in nodes:  # grows as it is read
        features.append(node.get("split_feature", -1))
        children.append(len(nodes) if "threshold" in node else 0)
        values.append(node["threshold"] if "threshold" in node else round(node["leaf_value"], 7))
        if "threshold" in node:
            nodes += [node["left_child"], node["right_child"]]
    return {"trees": len(trees), "features": features, "children": children, "values": values}


@dataclass(frozen=True)
class Perceptron(_Learned):
    """One hidden layer of tanh units, which level off beyond the training data."""

    family = "perceptron"

    def fit(self, samples: Samples, measured: Floats) -> Parameters | None:
        from sklearn.exceptions import ConvergenceWarning
        from sklearn.neural_network import MLPRegressor

        rows = evenly(np.ones(len(samples), bool), _PERCEPTRON_ROWS)
        if not (training := self._training(samples.where(rows), measured[rows])):
            return None
        values, wanted, encoding = training
        centre, spread = values.mean(axis=0), values.std(axis=0)
        # An input that never varied has learned nothing, and must stay silent when it does vary.
        gain = np.divide(1, spread, out=np.zeros_like(spread), where=spread > 1e-9)
        gain[len(self.inputs) :] = 1
        level, size = wanted.mean(), wanted.std() + 1e-9
        network = MLPRegressor(
            hidden_layer_sizes=(_HIDDEN_UNITS,), activation="tanh", solver="lbfgs", alpha=_PERCEPTRON_PENALTY,
            max_iter=_PERCEPTRON_ITERATIONS, random_state=0,
        )  # fmt: skip
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ConvergenceWarning)  # stopping early is meant: it keeps the fit smooth
            network.fit((values - centre) * gain, np.clip((wanted - level) / size, -3, 3))
        (first, second), (first_bias, second_bias) = network.coefs_, network.intercepts_
        return encoding | {
            "hidden": (first * gain[:, None]).tolist(),
            "hidden_bias": (first_bias - (centre * gain) @ first).tolist(),
            "output": (second[:, 0] * size).tolist(),
            "output_bias": float(second_bias[0] * size + level),
        }

    def predict(self, parameters: Parameters, samples: Samples) -> Floats:
        hidden = np.tanh(self._encoded(parameters, samples) @ parameters["hidden"] + parameters["hidden_bias"])
        return self.response.back(hidden @ parameters["output"] + parameters["output_bias"], samples)
