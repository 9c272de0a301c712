"""How well predicted facies match their labels."""

from typing import NamedTuple, Self

import numpy as np
import pandas as pd
from pydantic import model_validator

from petrocore.common.arrays import Floats
from petrocore.common.validated import NotNegative, Validated
from petrocore.facies._curves import Names

_LEAST_ACCURACY = 0.5
"""A model that is wrong more often than right is weak, whatever its rival scores."""
_LEAST_GAIN = 0.02
"""Over always answering with the commonest label."""


class Scores(NamedTuple):
    accuracy: float
    commonest: float
    """The accuracy of always answering with the commonest label."""

    @property
    def weak(self) -> bool:
        return self.accuracy < max(_LEAST_ACCURACY, self.commonest + _LEAST_GAIN)


class Confusion(Validated):
    """Samples by label and prediction."""

    index: list[str]
    """The label of each row."""
    columns: list[str]
    """The prediction of each column: the same facies, in the same order."""
    data: list[list[NotNegative]]

    @model_validator(mode="after")
    def _is_square(self) -> Self:
        sizes = {len(self.data), *map(len, self.data)}
        if self.index != self.columns or sizes != {len(self.index)}:
            raise ValueError("there must be a row and a column for each facies")
        return self

    @classmethod
    def of(cls, table: pd.DataFrame) -> Self:
        return cls(index=list(table.index), columns=list(table.columns), data=table.to_numpy().tolist())

    def table(self) -> pd.DataFrame:
        return pd.DataFrame(self.data, index=self.index, columns=self.columns)


def confusion_of(labels: Names, predicted: Names, weights: Floats | None = None) -> pd.DataFrame:
    """Samples by label (rows) and prediction (columns), over the rows that have both. It is square."""
    both = pd.notna(labels) & pd.notna(predicted)
    codes, classes = pd.factorize(np.r_[labels[both], predicted[both]], sort=True)
    label_codes, predicted_codes = codes.reshape(2, -1)
    counts = np.zeros((len(classes), len(classes)))
    np.add.at(counts, (label_codes, predicted_codes), 1 if weights is None else weights[both])
    return pd.DataFrame(counts, index=classes, columns=classes)


def scores_of(confusion: pd.DataFrame) -> Scores:
    counts = confusion.to_numpy()
    by_label = counts.sum(axis=1)
    total = by_label.sum()
    return Scores(accuracy=float(np.diag(counts).sum() / total), commonest=float(by_label.max() / total))
