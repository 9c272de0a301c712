"""How well predicted facies match their labels."""

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.facies._rules import Names


def confusion_of(labels: Names, predicted: Names, weights: Floats | None = None) -> pd.DataFrame:
    """Samples by label (rows) and prediction (columns), over the rows that have both. It is square."""
    both = pd.notna(labels) & pd.notna(predicted)
    codes, classes = pd.factorize(np.r_[labels[both], predicted[both]], sort=True)
    counts = np.zeros((len(classes), len(classes)))
    np.add.at(counts, tuple(codes.reshape(2, -1)), 1 if weights is None else weights[both])
    return pd.DataFrame(counts, index=classes, columns=classes)


def scores_of(confusion: pd.DataFrame) -> tuple[float, float]:
    """The accuracy, and that of always answering with the commonest label."""
    counts = confusion.to_numpy()
    by_label = counts.sum(axis=1)
    return float(np.diag(counts).sum() / by_label.sum()), float(by_label.max() / by_label.sum())
