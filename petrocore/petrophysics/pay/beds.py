"""Averages over beds."""

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.common.runs import runs_of
from petrocore.petrophysics.formation.rows import Labels
from petrocore.petrophysics.pay.zone_sums import Curves

_CLASS_PERCENT = 5
_MEANS = {"igr": "IGR", "vsh": "VSH", "phi_apparent": "PHI_APPARENT", "phit": "PHIT", "phie": "PHIE"}


def average_beds(
    curves: Curves, zones: Labels, described: pd.DataFrame | None, facies: pd.DataFrame | None
) -> pd.DataFrame:
    """A row for each described bed; where there is no description, for each bed of the facies log."""
    depth = curves["MD"]
    if described is not None:
        source = "described"
        in_order = described.sort_values("TOP")
        tops = in_order["TOP"].to_numpy()
        bases = in_order["BASE"].to_numpy()
        names = in_order["LITHOLOGY"].to_numpy()
    elif facies is not None:
        source = "facies"
        labels = facies["FACIES"].to_numpy(object, na_value="")
        first_rows, end_rows = runs_of(labels)
        half_sample = curves["THICKNESS"] / 2
        tops = depth[first_rows] - half_sample[first_rows]
        bases = depth[end_rows - 1] + half_sample[end_rows - 1]
        names = labels[first_rows]
    else:
        return pd.DataFrame()
    middle_rows = np.minimum(np.searchsorted(depth, (tops + bases) / 2), depth.size - 1)
    means = {key: bed_means(depth, curves[name], curves["THICKNESS"], tops, bases) for key, name in _MEANS.items()}
    beds = pd.DataFrame({"ZONE": zones[middle_rows], "top_m": tops, "base_m": bases, "lithology": names})
    beds = beds.assign(source=source, **means, porosity_class=np.array(porosity_classes(means["phie"]), object))
    evaluated = np.isfinite(means["vsh"]) | np.isfinite(means["phit"])
    return beds.iloc[np.flatnonzero((names != "") & evaluated)]


def bed_means(depth: Floats, values: Floats, thickness: Floats, tops: Floats, bases: Floats) -> Floats:
    """The thickness-weighted mean of the samples from each top down to, but not at, its base. NaN if there are none."""
    first = np.searchsorted(depth, tops)
    last = np.searchsorted(depth, bases)
    known = np.isfinite(values)
    total = np.r_[0, np.cumsum(np.where(known, values * thickness, 0))]
    weight = np.r_[0, np.cumsum(np.where(known, thickness, 0))]
    covered = weight[last] - weight[first]
    return np.asarray(np.round((total[last] - total[first]) / np.where(covered > 0, covered, np.nan), 6))


def porosity_classes(porosity: Floats) -> list[str | None]:
    """Classes five per cent wide, each holding its lower limit.

    >>> porosity_classes(np.array([0.0, 0.15, 0.199, np.nan]))
    ['0-5 %', '15-20 %', '15-20 %', None]
    """
    lows = np.round(porosity * 100, 6) // _CLASS_PERCENT * _CLASS_PERCENT
    return [f"{low:.0f}-{low + _CLASS_PERCENT:.0f} %" if np.isfinite(low) else None for low in lows]
