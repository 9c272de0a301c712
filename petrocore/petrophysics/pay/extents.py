"""Each zone's top, base and gross thickness: from the tops, so that its unlogged part counts too."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from petrocore.common.runs import runs_of
from petrocore.petrophysics.formation.rows import Labels
from petrocore.petrophysics.formation.zones import zone_in_settings
from petrocore.petrophysics.pay.zone_sums import Curves

_JUST_UNDER = 1 - 1e-9
"""Keeps a sum of samples below the gross, whatever its rounding."""


@dataclass
class Extent:
    top_m: float
    base_m: float
    gross_m: float
    gross_vertical_m: float


def zone_extents(curves: Curves, zones: Labels, tops: pd.DataFrame | None, path: pd.DataFrame) -> dict[str, Extent]:
    """A zone that the well enters more than once is the sum of its passages."""
    passages = [*_between_tops(tops, path), *_outside_tops(curves, zones)]
    extents: dict[str, Extent] = {}
    for zone, passage in sorted(passages, key=lambda named: named[1].top_m):
        extent = extents.setdefault(zone, Extent(passage.top_m, passage.base_m, 0.0, 0.0))
        extent.base_m = passage.base_m
        extent.gross_m += passage.gross_m
        extent.gross_vertical_m += min(passage.gross_vertical_m, passage.gross_m)
    return extents


def _between_tops(tops: pd.DataFrame | None, path: pd.DataFrame) -> list[tuple[str, Extent]]:
    if tops is None:
        return []
    # A hole that turns upwards crosses rock on its way up too.
    vertical_travel = np.r_[0, np.cumsum(np.abs(np.diff(path["TVD"])))]
    return [
        (zone, Extent(top, base, base - top, np.ptp(np.interp([top, base], path["MD"], vertical_travel))))
        for zone, top, base in tops[["ZONE", "TOP", "BASE"]].itertuples(index=False)
    ]


def _outside_tops(curves: Curves, zones: Labels) -> list[tuple[str, Extent]]:
    passages = []
    for first, end in zip(*runs_of(zones), strict=True):
        if not zone_in_settings(zones[first]):
            gross_m = curves["THICKNESS"][first:end].sum()
            vertical_m = curves["VERTICAL"][first:end].sum()
            passages.append((zones[first], Extent(curves["MD"][first], curves["MD"][end - 1], gross_m, vertical_m)))
    return passages


def shrink_overhang(curves: Curves, zones: Labels, extents: dict[str, Extent]) -> None:
    """Samples seldom end at the tops. Shrink those of a zone that they overhang, so that net never exceeds gross."""
    for zone, extent in extents.items():
        rows = zones == zone
        for name, gross_m in (("THICKNESS", extent.gross_m), ("VERTICAL", extent.gross_vertical_m)):
            sampled_m = curves[name][rows].sum()
            if sampled_m > gross_m * _JUST_UNDER:
                curves[name][rows] *= gross_m * _JUST_UNDER / (sampled_m or 1)
