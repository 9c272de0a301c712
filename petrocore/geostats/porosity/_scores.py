"""How well the wells were predicted without them."""

import numpy as np
import pandas as pd

from petrocore.geostats.porosity._summary import Verdict

_ERRORS = {"MIDDLE": "error", "KRIGING": "kriging_error", "REGRESSION": "regression_error"}
_ROUNDING = 1e-6
"""So that a log of zero lies within a range that starts at zero."""


def score_wells(cells: pd.DataFrame) -> pd.DataFrame:
    """A row for each interval and well that was predicted, with RMS errors and the share of cells within the range."""
    scored = cells.dropna(subset="MIDDLE")
    logged = scored["POROSITY"]
    by_cell = scored[list(_ERRORS)].sub(logged, axis=0) ** 2
    by_cell["inside"] = logged.between(scored["LOW"] - _ROUNDING, scored["HIGH"] + _ROUNDING)
    by_cell["bias"] = scored["MIDDLE"] - logged
    by_well = by_cell.groupby([scored["INTERVAL"], scored["WELL"], scored["BLIND"]], sort=False)
    means = by_well.mean()
    errors = (means[list(_ERRORS)] ** 0.5).rename(columns=_ERRORS)
    scores = errors.assign(cells=by_well.size(), bias=means["bias"], inside=means["inside"]).reset_index()
    scores.insert(2, "role", np.where(scores.pop("BLIND"), "blind", "left out"))
    return scores


def verdict_of(scores: pd.DataFrame) -> Verdict:
    """The scores over all the cells of these wells."""
    return Verdict(
        scored_wells=scores["WELL"].nunique(),
        error=_pooled(scores, "error", power=2),
        kriging_error=_pooled(scores, "kriging_error", power=2),
        regression_error=_pooled(scores, "regression_error", power=2),
        inside=_pooled(scores, "inside", power=1),
    )


def _pooled(scores: pd.DataFrame, column: str, *, power: int) -> float | None:
    """The mean or the root mean square, by cell. None unless every well has that score."""
    if scores.empty or scores[column].isna().any():
        return None
    return float(np.average(scores[column] ** power, weights=scores["cells"]) ** (1 / power))
