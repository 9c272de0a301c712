"""A well's logs: as a file holds them (``Raw...``), and in standard names and units."""

import re
import unicodedata
from dataclasses import asdict, dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any

import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision


@lru_cache(maxsize=4096)
def name_key(text: str) -> str:
    """Upper case, without accents, and with "_" for whatever is not a letter or a digit.

    >>> name_key(" Poço (nome) ")
    'POCO_NOME'
    """
    letters = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return re.sub(r"[\W_]+", "_", letters.upper()).strip("_")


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
    """The cells as text, "" where empty; only if some hold words, for which ``values`` has NaN."""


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

    @property
    def name(self) -> str:
        return f"{self.path.name} ({self.label})" if self.label else self.path.name


@dataclass(frozen=True)
class CurveSource:
    """Where a column came from."""

    source: str
    """The mnemonic in the file."""
    unit: str
    description: str
    file: str
    source_unit: str = ""
    matrix: str | None = None
    """For a neutron, the rock whose units it is in, where the file says: limestone, sandstone or dolomite."""
    counts: bool = False
    """For a gamma ray: it is not calibrated to API units."""
    rank: float = 0
    """Its place in the order of choice; the lowest wins."""
    spliced: tuple[str, ...] = ()
    """The other curves that fill its gaps."""


@dataclass(frozen=True)
class WellHeader:
    x: float | None = None
    y: float | None = None
    kb_m: float | None = None
    water_depth_m: float | None = None
    parameters: dict[str, float] = field(default_factory=dict)
    """BS (in); BHT, SURFACE_TEMPERATURE (degC); RMF, RM, RW (ohm.m), each with its ..._TEMPERATURE; TD, GROUND_LEVEL
    (m); MUD_DENSITY (g/cm3); RECEIVER_SPACING (ft); LATITUDE, LONGITUDE (degrees north and east)."""


@dataclass(frozen=True)
class WellLog:
    well: str | None
    table: pd.DataFrame
    """MD in metres, strictly rising; the standard curves that have values; and the rest as OTHER_<MNEMONIC>."""
    curves: dict[str, CurveSource]
    header: WellHeader = field(default_factory=WellHeader)
    decisions: tuple[Decision, ...] = ()
    ignored: tuple[str, ...] = ()
    """What the file holds that was not read, and why."""
    depth_unit: str = "m"
    """The unit in which the file gave its depths; for a splice, that of the run with the most measurements."""

    def document(self) -> dict[str, Any]:
        """The header and the curves' sources, ready for JSON."""
        curves = {name: asdict(curve) | {"spliced": list(curve.spliced)} for name, curve in self.curves.items()}
        return asdict(self.header) | {"curves": curves, "ignored": list(self.ignored)}
