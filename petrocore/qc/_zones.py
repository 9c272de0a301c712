"""Zones from tops."""

import re

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats

_BASE = re.compile(r"\bbase$|^t\.?d\.?$", re.IGNORECASE)
_TOP = re.compile(r"\s+top$", re.IGNORECASE)


def zones_from_tops(tops: pd.DataFrame, bottom_m: float) -> pd.DataFrame:
    """ZONE, TOP and BASE in measured depth, from a table of ZONE and MD.

    A zone runs to the next pick, and the last to `bottom_m`. A pick called "... Base" or "TD" ends a zone and
    begins none. Of several tops at one depth the last listed holds. A zone that the well enters twice has two rows.
    """
    complete = tops.dropna(subset=["ZONE", "MD"])
    picks = [(float(depth), str(name).strip()) for depth, name in zip(complete["MD"], complete["ZONE"], strict=True)]
    picks.sort(key=_bases_before_tops)
    next_depths = [*(depth for depth, _ in picks[1:]), float(bottom_m)]
    rows = []
    for (top, name), base in zip(picks, next_depths, strict=False):
        if base > top and not _BASE.search(name):
            rows.append((_TOP.sub("", name), top, base))
    return pd.DataFrame(rows, columns=["ZONE", "TOP", "BASE"])


def _bases_before_tops(pick: tuple[float, str]) -> tuple[float, bool]:
    depth, name = pick
    return depth, not _BASE.search(name)


def names_at(depth: Floats, intervals: pd.DataFrame, column: str) -> np.ndarray:
    """For each rising depth, the text of the interval (TOP, BASE) that holds it, or None. Later intervals win."""
    names = np.full(len(depth), None, dtype=object)
    ordered = intervals.sort_values("TOP", kind="stable")
    firsts = np.searchsorted(depth, ordered["TOP"].to_numpy(float))
    lasts = np.searchsorted(depth, ordered["BASE"].to_numpy(float), side="right")
    for name, first, last in zip(ordered[column], firsts, lasts, strict=True):
        names[first:last] = name if isinstance(name, str) else None
    return names
