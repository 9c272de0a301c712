"""A small neural network, fitted by scikit-learn."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.prediction.models._fits import PerceptronFit
from petrocore.prediction.models._learned import Learned
from petrocore.prediction.models._samples import Samples, evenly

# A small network, a strong penalty and an early stop keep the fit smooth, and quick enough to repeat for every fold.
_MOST_ROWS = 2000
_HIDDEN_UNITS = 10
_ITERATIONS = 50
_L2_PENALTY = 5.0
_WILDEST_RESPONSE = 3
"""In standard deviations. The loss is a square, so wild samples are clipped."""
_NO_SPREAD = 1e-9


@dataclass(frozen=True)
class Perceptron(Learned[PerceptronFit]):
    """One hidden layer of tanh units, which level off beyond the training data."""

    family = "perceptron"
    kind = "perceptron"

    def fit(self, samples: Samples, measured: Floats) -> PerceptronFit | None:
        rows = evenly(np.ones(len(samples), bool), _MOST_ROWS)
        training = self._training_set(samples.where(rows), measured[rows])
        if training is None:
            return None
        centre = training.features.mean(axis=0)
        gain = self._gain(training.features)
        response_mean = training.response.mean()
        response_spread = training.response.std() + _NO_SPREAD
        standardised = (training.response - response_mean) / response_spread
        network = _trained_network(
            (training.features - centre) * gain, np.clip(standardised, -_WILDEST_RESPONSE, _WILDEST_RESPONSE)
        )

        # The scaling goes into the weights, so that the stored network reads and gives the logs' own units.
        hidden, output = network.coefs_
        hidden_bias, output_bias = network.intercepts_
        return PerceptronFit(
            **training.encoding,
            hidden=(hidden * gain[:, None]).tolist(),
            hidden_bias=(hidden_bias - (centre * gain) @ hidden).tolist(),
            output=(output[:, 0] * response_spread).tolist(),
            output_bias=float(output_bias[0] * response_spread + response_mean),
        )

    def predict(self, parameters: PerceptronFit, samples: Samples) -> Floats:
        hidden = np.tanh(self._features(parameters, samples) @ parameters["hidden"] + parameters["hidden_bias"])
        return self.response.to_log(hidden @ parameters["output"] + parameters["output_bias"], samples)

    def _gain(self, features: Floats) -> Floats:
        """What brings each input to unit spread. The columns of the facies stay 0 or 1."""
        spread = features.std(axis=0)
        # An input that never varied has learned nothing, and must stay silent when it does vary.
        gain: Floats = np.divide(1, spread, out=np.zeros_like(spread), where=spread > _NO_SPREAD)
        gain[len(self.inputs) :] = 1
        return gain


def _trained_network(features: Floats, response: Floats) -> Any:
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.neural_network import MLPRegressor

    network = MLPRegressor(
        hidden_layer_sizes=(_HIDDEN_UNITS,),
        activation="tanh",
        solver="lbfgs",
        alpha=_L2_PENALTY,
        max_iter=_ITERATIONS,
        random_state=0,
    )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)  # stopping early is meant
        return network.fit(features, response)
