"""A well's curves while QC works on them: each with its raw values and its flags."""

from collections import defaultdict

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from petrocore.common.arrays import Floats, Mask
from petrocore.common.curves import MEASURED
from petrocore.common.flags import Flag

RESISTIVITIES = ("RT", "RMED", "RXO")
SONICS = ("DT", "DTS", "TT_NEAR", "TT_FAR")
PADS = ("RHOB", "NPHI", "PEF", "RXO")
"""The curves of the tools that touch the wall."""


class FlaggedLogs:
    def __init__(self, logs: pd.DataFrame) -> None:
        self.depth: Floats = logs["MD"].to_numpy(float)
        self.raw: dict[str, Floats] = {}
        """Of the curves that the well has."""
        self.flags: dict[str, NDArray[np.int_]] = {}
        self.values: dict[str, Floats] = defaultdict(lambda: np.full(len(logs), np.nan))
        """NaN where masked, and throughout for a curve that the well lacks."""
        for name in MEASURED:
            if name in logs:
                self.add(name, logs[name].to_numpy(float))

    def add(self, name: str, raw: Floats) -> None:
        has_value = ~np.isnan(raw)
        below_first = np.maximum.accumulate(has_value)
        above_last = np.maximum.accumulate(has_value[::-1])[::-1]
        why_absent = np.where(below_first & above_last, int(Flag.GAP), int(Flag.NOT_LOGGED))
        self.raw[name] = np.where(np.isinf(raw), np.nan, raw)
        self.values[name] = raw.copy()
        self.flags[name] = np.where(has_value, 0, why_absent)

    def flag(self, name: str, where: Mask, flag: Flag) -> None:
        """Only samples that still have a value are flagged, so a masked one keeps its first cause."""
        if name in self.raw:
            self.flags[name][where & ~np.isnan(self.values[name])] |= int(flag)

    def mask(self, name: str, where: Mask, flag: Flag) -> None:
        if name in self.raw:
            self.flag(name, where, flag)
            self.values[name][where] = np.nan

    def on_its_scale(self, name: str) -> Floats:
        """A copy of a curve; in decades if it is a resistivity."""
        return np.log10(self.values[name]) if name in RESISTIVITIES else self.values[name].copy()

    def extent(self, where: Mask) -> str:
        depth = self.depth[where]
        return f"between {depth[0]:.1f} and {depth[-1]:.1f} m"

    def columns(self) -> dict[str, np.ndarray]:
        columns: dict[str, np.ndarray] = {"MD": self.depth}
        for name, raw in self.raw.items():
            columns |= {name: self.values[name], f"{name}_RAW": raw, f"{name}_FLAG": self.flags[name]}
        return columns
