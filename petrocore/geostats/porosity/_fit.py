"""Choose and fit the method of an interval, and predict each well without it."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.geostats import Regression
from petrocore.geostats.gaussian import CELL, Model, Study
from petrocore.geostats.porosity._grid import Interval
from petrocore.settings.porosity import PorositySettings

Method = Literal["cokriging", "kriging", "regression"]

LEVELS = np.array([0.1, 0.5, 0.9])
"""Low, middle and high."""
FEWEST_FOR_A_LINE = 10
"""Cells or samples, where the wells are few."""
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

_FEWEST_CELLS = 5
"""A regression cannot be scored on fewer."""
_MOST_LEFT_OUT = 20
"""Wells. Each costs two fits, and more would hardly move the score."""
_LEAST_SPREAD = 1e-3
"""A standard deviation of porosity under a tenth of a porosity unit is no variation."""
_PREDICTED = ["LOW", "MIDDLE", "HIGH"]


@dataclass(frozen=True)
class Fitted:
    interval: Interval
    log_impedance: Floats
    cells: pd.DataFrame
    """The wells' cells, blind ones too, with their predictions."""
    method: Method
    regression: Regression
    obstacle: str | None = None
    """Why the method is not the one that was asked for, if it is not."""
    study: Study | None = None
    model: Model | None = None
    """Both are None under the regression."""

    @property
    def conditioning(self) -> pd.DataFrame:
        return without_blind(self.cells)


def without_blind(cells: pd.DataFrame) -> pd.DataFrame:
    return cells[~cells["BLIND"]]


def fit_regression(cells: pd.DataFrame) -> Regression:
    return Regression.fit(cells["BLIND_IMPEDANCE"], cells["POROSITY"], cells["WELL"])


def fit_interval(interval: Interval, log_impedance: Floats, cells: pd.DataFrame, window_line: Regression) -> Fitted:
    """``window_line`` is the regression over the whole window, for an interval with next to no logs of its own."""
    settings = interval.settings
    known = without_blind(cells)
    few_wells = known["WELL"].nunique() < settings.min_wells
    if len(known) < (FEWEST_FOR_A_LINE if few_wells else _FEWEST_CELLS):
        reason = f"only {len(known)} cells hold logged porosity, so the line is that of the whole window, of other rock"
        return Fitted(interval, log_impedance, _predict_blind(cells, window_line), "regression", window_line, reason)

    regression = fit_regression(known)
    obstacle = None if settings.method == "regression" else _obstacle_to_simulation(known, log_impedance, settings)
    if obstacle or settings.method == "regression":
        return Fitted(interval, log_impedance, cross_validate(cells), "regression", regression, obstacle)

    fixed = {VARIOGRAM_KEYS[key]: value for key, value in settings.variogram if value is not None}
    study = Study.of(interval.lattice, log_impedance, (interval.top + interval.base) / 2, fixed)
    guided = settings.method == "cokriging"
    return Fitted(
        interval,
        log_impedance,
        cross_validate(cells, study, guided=guided),
        "cokriging" if guided else "kriging",
        regression,
        study=study,
        model=study.fit(known, guided=guided),
    )


def _obstacle_to_simulation(known: pd.DataFrame, log_impedance: Floats, settings: PorositySettings) -> str | None:
    wells = known["WELL"].nunique()
    if wells < settings.min_wells:
        return f"porosity is logged in {wells} of the tied wells, and simulation needs {settings.min_wells}"
    if not _varies(known):
        return "the logged porosity does not vary, so there is nothing to simulate"
    if not np.nanstd(log_impedance) > 1e-9:
        return "the impedance does not vary"
    return None


def _varies(cells: pd.DataFrame) -> bool:
    return bool(cells.groupby(CELL)["POROSITY"].mean().std() > _LEAST_SPREAD)


def cross_validate(cells: pd.DataFrame, study: Study | None = None, *, guided: bool = True) -> pd.DataFrame:
    """Add what each well's cells would hold had it not been drilled: by the method, by KRIGING and by REGRESSION.

    Everything is fitted anew without the well, and the impedance is that of an inversion without it. Without a
    ``study`` the method is the regression.
    """
    cells = _with_empty_predictions(cells)
    wells = without_blind(cells)["WELL"].unique()
    step = max(-(-len(wells) // _MOST_LEFT_OUT), 1)
    turns = [cells["WELL"] == well for well in wells[::step]]
    for left_out in [*turns, cells["BLIND"]]:
        known = without_blind(cells[~left_out])
        targets = cells[left_out]
        if targets.empty or len(known) < _FEWEST_CELLS:
            continue
        quantiles = _line_quantiles(fit_regression(known), targets)
        cells.loc[left_out, "REGRESSION"] = quantiles[1]
        if study and _varies(known):
            quantiles = study.predict(study.fit(known, guided=False), targets)
            cells.loc[left_out, "KRIGING"] = quantiles[1]
            if guided:
                quantiles = study.predict(study.fit(known), targets)
        cells.loc[left_out, _PREDICTED] = quantiles.T
    return cells


def _predict_blind(cells: pd.DataFrame, line: Regression) -> pd.DataFrame:
    """A line that was fitted elsewhere has seen every well but the blind ones, so only those can score it."""
    cells = _with_empty_predictions(cells)
    blind = cells["BLIND"]
    if blind.any():
        quantiles = _line_quantiles(line, cells[blind])
        cells.loc[blind, "REGRESSION"] = quantiles[1]
        cells.loc[blind, _PREDICTED] = quantiles.T
    return cells


def _with_empty_predictions(cells: pd.DataFrame) -> pd.DataFrame:
    return cells.assign(LOW=np.nan, MIDDLE=np.nan, HIGH=np.nan, KRIGING=np.nan, REGRESSION=np.nan)


def _line_quantiles(line: Regression, cells: pd.DataFrame) -> Floats:
    return line.predict(cells["BLIND_IMPEDANCE"].to_numpy(), LEVELS[:, None])
