"""A run of logs as its file holds it: with the file's own names, units and nulls."""

from dataclasses import dataclass, field
from pathlib import Path

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision


@dataclass(frozen=True)
class HeaderItem:
    mnemonic: str
    unit: str = ""
    value: str = ""
    description: str = ""


@dataclass(frozen=True)
class RawCurve:
    mnemonic: str
    unit: str
    description: str
    values: Floats
    cells: list[str] | None = None
    """The cells as text, "" where empty; only if some hold words, for which `values` has NaN."""


@dataclass
class RawRun:
    """One LAS data section, one DLIS or LIS frame, or one well's rows of a sheet. It may have a header only."""

    path: Path
    well: str | None
    curves: list[RawCurve] = field(default_factory=list)
    items: list[HeaderItem] = field(default_factory=list)
    label: str = ""
    """Tells the runs of one file apart."""
    null: float | None = None
    depth_column: int | None = None
    """Where the format itself says which curve is the depth."""
    decisions: list[Decision] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)
    """What was not read, and why."""
    is_cut_short: bool = False
    """Whether it has lost its end, and is read all the same."""

    @property
    def name(self) -> str:
        return f"{self.path.name} ({self.label})" if self.label else self.path.name


def item_value(items: list[HeaderItem], mnemonic: str) -> str:
    """The value of the first item of that mnemonic, which is given in upper case; "" if there is none."""
    return next((item.value for item in items if item.mnemonic.upper() == mnemonic), "")
