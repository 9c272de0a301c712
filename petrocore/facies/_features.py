"""What a model of facies sees: each log, its surroundings, and its place among the well's other values."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.facies._curves import curve_of
from petrocore.petrophysics import density_porosity, separation_of

TOOLS = (("GR",), ("RHOB", "PEF"), ("NPHI",), ("DT",), ("RT", "RMED"), ("RXO",), ("SP",), ("X", "Y"), ("TVDSS",))
"""Inputs that a well has or lacks together. The shear log is left out, so that facies can help to predict it."""

# Porosities are in limestone units, as the neutron is.
_CALCITE_DENSITY = 2.71
_CALCITE_US_FT = 47.6
_WATER_LESS_CALCITE_US_FT = 141.4

_WINDOWS_M = (2, 10, 50, 300)
"""From a bed to a formation."""
_DRIFT_WINDOW_M = 100
"""For the logs whose level follows the mud: SP, PEF and RXO."""
_LEAST_VARIANCE = 1e-8


def sources_of(feature: str) -> set[str]:
    """The columns that a feature is made from, which its name begins with."""
    return set(feature.partition("_")[0].split("-"))


def facies_features(logs: pd.DataFrame, gamma_index: Floats) -> pd.DataFrame:
    """A row of features for each depth, from MD and any of the standard curves; NaN where a curve is missing.

    Levels differ between wells with the tool, the mud and the burial, so most features are relative: to the mean
    over 50 and 300 m, and to the whole well. Windows are in metres. No label and no input's own interpretation is read.
    """
    depth = curve_of(logs, "MD")
    density = curve_of(logs, "RHOB")
    neutron = curve_of(logs, "NPHI")
    slowness = curve_of(logs, "DT")
    log_deep = np.log10(curve_of(logs, "RT"))
    log_medium = np.log10(curve_of(logs, "RMED"))
    log_flushed = np.log10(curve_of(logs, "RXO"))
    sonic_porosity = (slowness - _CALCITE_US_FT) / _WATER_LESS_CALCITE_US_FT
    features = {name: curve_of(logs, name) for name in ("TVD", "TVDSS", "X", "Y")} | {
        "GR_api": curve_of(logs, "GR"),
        "PEF": curve_of(logs, "PEF", trusted=True),
        "RMED": log_medium,
        "RXO": log_flushed,
        "RT-RMED": log_deep - log_medium,
        "NPHI-DT": neutron - sonic_porosity,
        "RHOB-DT": density_porosity(density, matrix_density=_CALCITE_DENSITY) - sonic_porosity,
    }

    drift_window = _Window(depth, _DRIFT_WINDOW_M)
    for name, values in {"SP": curve_of(logs, "SP"), "PEF": curve_of(logs, "PEF"), "RXO": log_flushed}.items():
        features[f"{name}_less{_DRIFT_WINDOW_M}"] = values - drift_window.mean(_Sums.of(values))

    windows = {width: _Window(depth, width) for width in _WINDOWS_M}
    main_logs = {"GR": gamma_index, "RHOB": density, "NPHI": neutron, "DT": slowness, "RT": log_deep}
    main_logs["RHOB-NPHI"] = separation_of(density, neutron)
    for name, values in main_logs.items():
        features |= _in_its_surroundings(name, values, windows)
    return pd.DataFrame(np.array(list(features.values()), dtype=np.float32).T, columns=list(features))


class _Sums(NamedTuple):
    """The running total and count of a curve's values, shared by all the windows."""

    total: Floats
    samples: Floats

    @classmethod
    def of(cls, values: Floats) -> "_Sums":
        present = np.isfinite(values)
        return cls(np.r_[0, np.cumsum(np.where(present, values, 0))], np.r_[0.0, np.cumsum(present)])


class _Window:
    def __init__(self, depth: Floats, width_m: float) -> None:
        self.first = np.searchsorted(depth, depth - width_m / 2)
        self.last = np.searchsorted(depth, depth + width_m / 2, side="right")

    def mean(self, sums: _Sums) -> Floats:
        total, samples = sums
        with np.errstate(invalid="ignore"):
            return (total[self.last] - total[self.first]) / (samples[self.last] - samples[self.first])


def _in_its_surroundings(name: str, values: Floats, windows: dict[int, _Window]) -> dict[str, Floats]:
    sums = _Sums.of(values)
    sums_of_squares = _Sums.of(values * values)
    mean = {width: window.mean(sums) for width, window in windows.items()}

    def spread(width: int) -> Floats:
        variance = windows[width].mean(sums_of_squares) - mean[width] ** 2
        return np.sqrt(np.maximum(variance, _LEAST_VARIANCE))

    return {
        name: values,
        f"{name}_mean2": mean[2],
        f"{name}_mean10": mean[10],
        f"{name}_mean50": mean[50],
        f"{name}_spread2": spread(2),
        f"{name}_spread10": spread(10),
        f"{name}_less50": values - mean[50],
        f"{name}_less300": values - mean[300],
        f"{name}_score300": (values - mean[300]) / spread(300),
        f"{name}_rank": _rank(values),
    }


def _rank(values: Floats) -> Floats:
    """From 0 for the well's lowest value to 1 for its highest, interpolated between percentiles."""
    ordered = np.sort(values[np.isfinite(values)])
    if not len(ordered):
        return values
    ranks = np.linspace(0, 1, 101)
    percentiles = ordered[(ranks * (len(ordered) - 1)).astype(int)]
    return np.interp(values, percentiles, ranks)
