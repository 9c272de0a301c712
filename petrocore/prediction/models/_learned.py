"""What boosted trees and the perceptron share.

Libraries fit them, but they are stored as arrays and applied without either library, which would take longer to
import than a well takes to predict.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.prediction.models._base import FitT, Model, Response
from petrocore.prediction.models._fits import Encoding
from petrocore.prediction.models._samples import Samples

_FEWEST_ROWS = 200
"""These models have a hundred parameters or more."""
_COMMON_FACIES = 0.02
"""The share of the training rows above which a facies gets a column of its own."""


class TrainingSet(NamedTuple):
    features: Floats
    response: Floats
    encoding: Encoding


@dataclass(frozen=True)
class Learned(Model[FitT]):
    response: Response
    inputs: tuple[str, ...]
    """Numeric columns. Those that are not in `needs`, such as the caliper, may be missing."""

    def describe(self, parameters: FitT) -> dict[str, Any]:
        return {"equation": f"{self.response.name} = {self.family}({', '.join(self.inputs)}, FACIES)"}

    def _training_set(self, samples: Samples, measured: Floats) -> TrainingSet | None:
        response = self.response.from_log(measured, samples)
        rows = np.isfinite(response)
        if rows.sum() < _FEWEST_ROWS:
            return None
        samples = samples.where(rows)
        medians = [_median_or_zero(column) for column in samples.matrix(self.inputs).T]
        encoding = Encoding(usual=medians, facies=_common_facies(samples))
        return TrainingSet(self._features(encoding, samples), response[rows], encoding)

    def _features(self, encoding: Encoding, samples: Samples) -> Floats:
        values = samples.matrix(self.inputs)
        values = np.where(np.isnan(values), encoding["usual"], values)
        facies = samples["FACIES"]
        indicators = [facies == name for name in encoding["facies"]]
        return np.column_stack([values, *indicators])


def _median_or_zero(values: Floats) -> float:
    known = np.isfinite(values)
    return float(np.median(values[known])) if known.any() else 0.0


def _common_facies(samples: Samples) -> list[str]:
    names, counts = np.unique(samples["FACIES"].astype(str), return_counts=True)
    common = names[counts > _COMMON_FACIES * len(samples)].tolist()
    return [name for name in common if name != str(None)]
