"""What a model of facies sees: each log, its surroundings, and its place among the well's other values."""

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.facies._rules import curve_of
from petrocore.petrophysics import separation_of

TOOLS = (("GR",), ("RHOB", "PEF"), ("NPHI",), ("DT",), ("RT", "RMED"), ("RXO",), ("SP",), ("X", "Y"), ("TVDSS",))
"""Inputs that a well has or lacks together. The shear log is left out, so that facies can help to predict it."""
_WINDOWS_M = (2, 10, 50, 300)


def sources_of(feature: str) -> set[str]:
    """The columns that a feature is made from, which its name begins with."""
    return set(feature.partition("_")[0].split("-"))


def facies_features(logs: pd.DataFrame, gamma_index: Floats) -> pd.DataFrame:
    """A row of features for each depth, from MD and any of the standard curves; NaN where a curve is missing.

    Levels differ between wells with the tool, the mud and the burial, so most features are relative: to the mean
    over 50 and 300 m, and to the whole well. Windows are in metres. No label and no input's own interpretation is read.
    """
    depth = curve_of(logs, "MD")
    density, neutron, slowness, pef = (curve_of(logs, name) for name in ("RHOB", "NPHI", "DT", "PEF"))
    deep, medium, flushed = (np.log10(curve_of(logs, name)) for name in ("RT", "RMED", "RXO"))
    sonic_porosity = (slowness - 47.6) / 141.4
    windows = {width: _Window(depth, width) for width in (*_WINDOWS_M, 100)}
    features = {name: curve_of(logs, name) for name in ("TVD", "TVDSS", "X", "Y")} | {
        "GR_api": curve_of(logs, "GR"),
        "PEF": curve_of(logs, "PEF", trusted=True),
        "RMED": medium,
        "RXO": flushed,
        "RT-RMED": deep - medium,
        "NPHI-DT": neutron - sonic_porosity,
        "RHOB-DT": (2.71 - density) / 1.71 - sonic_porosity,
    }
    for name, values in {"SP": curve_of(logs, "SP"), "PEF": pef, "RXO": flushed}.items():
        features[f"{name}_less100"] = values - windows[100].mean(_Sums(values).totals)
    main = {"GR": gamma_index, "RHOB": density, "NPHI": neutron, "DT": slowness, "RT": deep}
    for name, values in (main | {"RHOB-NPHI": separation_of(density, neutron)}).items():
        sums = _Sums(values)
        mean = {width: windows[width].mean(sums.totals) for width in _WINDOWS_M}
        spread = {
            width: np.sqrt(np.maximum(windows[width].mean(sums.squares) - mean[width] ** 2, 1e-8))
            for width in (2, 10, 300)
        }
        features |= {
            name: values,
            **{f"{name}_mean{width}": mean[width] for width in (2, 10, 50)},
            **{f"{name}_spread{width}": spread[width] for width in (2, 10)},
            **{f"{name}_less{width}": values - mean[width] for width in (50, 300)},
            f"{name}_score300": (values - mean[300]) / spread[300],
            f"{name}_rank": _rank(values),
        }
    return pd.DataFrame(np.array(list(features.values()), dtype=np.float32).T, columns=list(features))


class _Sums:
    """Running totals of a curve and of its square, each with the running count, shared by all the windows."""

    def __init__(self, values: Floats) -> None:
        present = np.isfinite(values)
        known, count = np.where(present, values, 0), np.r_[0.0, np.cumsum(present)]
        self.totals = np.r_[0, np.cumsum(known)], count
        self.squares = np.r_[0, np.cumsum(known * known)], count


class _Window:
    def __init__(self, depth: Floats, width_m: float) -> None:
        self.first = np.searchsorted(depth, depth - width_m / 2)
        self.last = np.searchsorted(depth, depth + width_m / 2, side="right")

    def mean(self, sums: tuple[Floats, Floats]) -> Floats:
        total, count = sums
        with np.errstate(invalid="ignore"):
            return (total[self.last] - total[self.first]) / (count[self.last] - count[self.first])


def _rank(values: Floats) -> Floats:
    known = np.sort(values[np.isfinite(values)])
    if not len(known):
        return values
    levels = np.linspace(0, 1, 101)
    return np.interp(values, known[(levels * (len(known) - 1)).astype(int)], levels)
