"""Choose and fit the method of each interval, and score it at wells that it did not see."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.geostats import HIGH_SCORE, Model, Regression, Study
from petrocore.settings.porosity import VariogramSettings
from tasks.porosity._porosity_grid import Interval

FEWEST_CELLS = 10
LEVELS = np.array([0.1, 0.5, 0.9])
PREDICTED = ["LOW", "MIDDLE", "HIGH"]
VARIOGRAM_KEYS = {
    "model": "kind",
    "major_range_m": "major",
    "minor_range_m": "minor",
    "azimuth_deg": "azimuth_deg",
    "vertical_range_ms": "vertical",
    "nugget": "nugget",
    "sill": "sill",
}
"""From the settings' names to the variogram's."""

_MOST_LEFT_OUT = 20
_LEAST_SPREAD = 1e-3


@dataclass(frozen=True)
class Fitted:
    interval: Interval
    log_impedance: Floats
    cells: pd.DataFrame
    """The wells' cells, blind ones too, with their predictions."""
    method: str
    reason: str
    """Why the method is not the one that was asked for, if it is not."""
    regression: Regression
    study: Study | None = None
    model: Model | None = None

    @property
    def conditioning(self) -> pd.DataFrame:
        return self.cells[~self.cells["BLIND"]]


def fit_regression(cells: pd.DataFrame) -> Regression:
    return Regression.fit(cells["BLIND_IMPEDANCE"], cells["POROSITY"], cells["WELL"])


def fit_interval(interval: Interval, log_impedance: Floats, cells: pd.DataFrame, whole: Regression) -> Fitted:
    """``whole`` is the regression over the whole window, for an interval with next to no logs of its own."""
    settings, own = interval.settings, cells[~cells["BLIND"]]
    wells = own["WELL"].nunique()
    if len(own) < max(FEWEST_CELLS if wells < settings.min_wells else 0, 5):
        reason = f"only {len(own)} cells hold logged porosity, so the line is that of the whole window, of other rock"
        return Fitted(interval, log_impedance, predicted(cells, None, True, whole), "regression", reason, whole)
    regression, reason = fit_regression(own), ""
    if settings.method != "regression" and wells < settings.min_wells:
        reason = f"porosity is logged in {wells} of the tied wells, and simulation needs {settings.min_wells}"
    elif settings.method != "regression" and not _varies(own):
        reason = "the logged porosity does not vary, so there is nothing to simulate"
    elif settings.method != "regression" and not np.nanstd(log_impedance) > 1e-9:
        reason = "the impedance does not vary"
    if reason or settings.method == "regression":
        return Fitted(interval, log_impedance, predicted(cells, None, True), "regression", reason, regression)
    study = Study.of(interval.lattice, log_impedance, (interval.top + interval.base) / 2, _fixed(settings.variogram))
    guided = settings.method == "cokriging"
    cells, model = predicted(cells, study, guided), study.fit(own, guided=guided)
    return Fitted(interval, log_impedance, cells, settings.method, "", regression, study, model)


def _varies(cells: pd.DataFrame) -> bool:
    return bool(cells.groupby(["ROW", "COLUMN", "LAYER"])["POROSITY"].mean().std() > _LEAST_SPREAD)


def _fixed(settings: VariogramSettings) -> dict[str, object]:
    return {VARIOGRAM_KEYS[key]: value for key, value in settings if value is not None}


def predicted(cells: pd.DataFrame, study: Study | None, guided: bool, line: Regression | None = None) -> pd.DataFrame:
    """Add what each well's cells would hold had it not been drilled: by the method, by KRIGING and by REGRESSION.

    Everything is fitted anew without the well, and the impedance is that of an inversion without it.
    """
    cells = cells.assign(**dict.fromkeys([*PREDICTED, "KRIGING", "REGRESSION"], np.nan))
    fitted = list(cells["WELL"][~cells["BLIND"]].unique())
    left_out = [cells["WELL"] == name for name in fitted[:: -(-len(fitted) // _MOST_LEFT_OUT) or 1]]
    for out in [*(left_out if line is None else []), cells["BLIND"]]:
        rest, wanted = cells[~out & ~cells["BLIND"]], cells[out]
        if wanted.empty or (line is None and len(rest) < 5):
            continue
        quantiles = (line or fit_regression(rest)).predict(wanted["BLIND_IMPEDANCE"].to_numpy(), LEVELS[:, None])
        cells.loc[out, "REGRESSION"] = quantiles[1]
        if study and _varies(rest):
            quantiles = study.predict(study.fit(rest, guided=False), wanted)
            cells.loc[out, "KRIGING"] = quantiles[1]
            quantiles = study.predict(study.fit(rest), wanted) if guided else quantiles
        cells.loc[out, PREDICTED] = quantiles.T
    return cells


def scores_of(cells: pd.DataFrame) -> pd.DataFrame:
    """A row for each interval and well that was predicted."""
    scored = cells.dropna(subset="MIDDLE")
    squares = scored[["MIDDLE", "KRIGING", "REGRESSION"]].sub(scored["POROSITY"], axis=0) ** 2
    squares["inside"] = scored["POROSITY"].between(scored["LOW"] - 1e-6, scored["HIGH"] + 1e-6)
    squares["bias"] = scored["MIDDLE"] - scored["POROSITY"]
    groups = squares.groupby([scored["INTERVAL"], scored["WELL"], scored["BLIND"]], sort=False)
    means = groups.mean()
    errors = means[["MIDDLE", "KRIGING", "REGRESSION"]] ** 0.5
    errors = errors.set_axis(["error", "kriging_error", "regression_error"], axis=1)
    table = errors.assign(cells=groups.size(), bias=means["bias"], inside=means["inside"]).reset_index()
    table.insert(2, "role", np.where(table.pop("BLIND"), "blind", "left out"))
    return table


def error_at_wells(samples: pd.DataFrame) -> float:
    """The standard deviation of the error in ln(impedance) that a regression on these samples has already met."""
    errors = np.log(samples["BLIND_IMPEDANCE"] / samples["LOGGED"]).abs()
    return float(errors.quantile(0.8)) / HIGH_SCORE if errors.count() else 0.0


def impedance_doubt(impedance: Floats, high: Floats, at_wells: float) -> Floats:
    """What the inversion's own range adds to that error: away from a lone well, and above and below the logs."""
    return np.asarray(impedance * np.sqrt(np.maximum((np.log(high / impedance) / HIGH_SCORE) ** 2 - at_wells**2, 0)))
