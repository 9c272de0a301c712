"""What the placing of horizons and of faults share: the picks as they are read, and the words for a miss."""

from collections.abc import Collection, Sequence
from typing import Protocol

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision

COORDINATES = ["X", "Y"]
LINE_NUMBERS = ["INLINE", "CROSSLINE"]


class Picks(Protocol):
    """One horizon or fault."""

    @property
    def name(self) -> str: ...

    @property
    def points(self) -> pd.DataFrame:
        """Z, in ms, with X and Y, or INLINE and CROSSLINE, or all four. A fault also has STICK."""

    @property
    def in_time(self) -> bool: ...


class PickFile(Protocol):
    """What was read from one file of horizons or faults."""

    @property
    def picks(self) -> Sequence[Picks]: ...

    @property
    def decisions(self) -> Sequence[Decision]: ...


def reading_decisions(file: PickFile) -> list[Decision]:
    """How the file was read. A file in depth is left out with a warning of its own, so its others are dropped."""
    return [decision for decision in file.decisions if not decision.warning or file.picks[0].in_time]


def unique_name(name: str, names_in_use: Collection[str]) -> str:
    """The name, with a number if it is in use.

    >>> unique_name("top", ["top", "top (2)"])
    'top (3)'
    """
    candidate = name
    number = 1
    while candidate in names_in_use:
        number += 1
        candidate = f"{name} ({number})"
    return candidate


def left_out(label: str, reason: str, setting: str = "") -> Decision:
    return Decision(label, "left out", reason, "file", setting, warning=True)


def left_out_for_depth(label: str) -> Decision:
    reason = "its file says that it is in depth. Export it in two-way time, or set the unit if it is time"
    return left_out(label, reason, "segy.horizon_unit")


def describe_range(values: "Floats | pd.Series[float]") -> str:
    return f"{np.nanmin(values):.0f} to {np.nanmax(values):.0f}"


def compare_extents(points: pd.DataFrame, traces: pd.DataFrame, axes: list[str]) -> str:
    """Where the picks lie and where the survey does, so that the user sees why they do not meet."""
    return "; ".join(
        f"its {axis.lower()} is {describe_range(points[axis])}, the survey's {describe_range(traces[axis])}"
        for axis in axes
    )
