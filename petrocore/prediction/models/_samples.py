"""The rows that models are fitted to and applied to."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from petrocore.common.arrays import Floats, Mask
from petrocore.common.runs import Indices

PAD_CURVES = frozenset({"RHOB", "NPHI", "RXO"})
"""The curves whose tools are pressed to the wall, and which a rough hole spoils."""
GOOD_HOLE = "GOOD_HOLE"
"""A column that has a value only where QC trusts all the pad curves."""
BAD_HOLE = "BAD_HOLE"
"""A column that has a value only where QC doubts one of them."""
WINDOWS_M = (1, 4)
"""The lengths of the running means that some models read: about a sonic tool's resolution, and a bed's thickness."""


@dataclass(frozen=True)
class Samples:
    """Named columns, or some of their rows. Choosing rows copies nothing, which a hundred fits per log need."""

    columns: Mapping[str, NDArray[Any]]
    rows: Indices | None = None
    _derived: dict[object, Floats] = field(default_factory=dict, repr=False)

    @classmethod
    def joined(cls, parts: Sequence["Samples"]) -> Self:
        """The rows of all the parts, one after another."""
        return cls({name: np.concatenate([part[name] for part in parts]) for name in parts[0].columns})

    def __len__(self) -> int:
        if self.rows is not None:
            return len(self.rows)
        first_column = next(iter(self.columns.values()))
        return len(first_column)

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self._chosen(self.columns[name])

    def where(self, rows: Mask | Indices) -> Self:
        """These of its rows."""
        own_rows = np.arange(len(self)) if self.rows is None else self.rows
        return replace(self, rows=own_rows[rows])

    def having(self, names: Iterable[str]) -> Mask:
        """The rows in which every one of these columns has a value."""
        present = np.ones(len(self), bool)
        for name in names:
            present &= np.isfinite(self[name])
        return present

    def matrix(self, names: Sequence[str]) -> Floats:
        """These columns side by side, with a row per sample."""
        return np.array([self[name] for name in names], dtype=float).T

    def derived(self, formula: Callable[["Samples"], Floats]) -> Floats:
        """A costly function of each row alone, computed once for all the rows and shared by every choice of them."""
        if formula not in self._derived:
            self._derived[formula] = formula(replace(self, rows=None))
        return self._chosen(self._derived[formula])

    def _chosen(self, values: NDArray[Any]) -> NDArray[Any]:
        return values if self.rows is None else values[self.rows]


def evenly(rows: Mask, most: int) -> Indices:
    """At most so many of the rows, spread evenly over them."""
    indices = np.flatnonzero(rows)
    if len(indices) <= most:
        return indices
    places: Indices = np.linspace(0, len(indices) - 1, most).astype(int)
    return indices[places]


def running_mean_name(column: str, window_m: int) -> str:
    return f"{column} over {window_m} m"


def with_running_means(*columns: str) -> tuple[str, ...]:
    """The names of these columns, and of their running means."""
    means = [running_mean_name(column, window) for column in columns for window in WINDOWS_M]
    return (*columns, *means)
