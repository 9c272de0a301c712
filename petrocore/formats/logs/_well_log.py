"""A well's logs in standard names and units, and where each curve came from."""

from dataclasses import asdict, dataclass, field
from typing import Any

import pandas as pd

from petrocore.decisions import Decision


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
class LogHeader:
    """What a log file says of its well. Ingest weighs it against the other sources."""

    x: float | None = None
    y: float | None = None
    kb_m: float | None = None
    """Height above sea level of the datum from which depths are measured."""
    water_depth_m: float | None = None
    parameters: dict[str, float] = field(default_factory=dict)
    """BS (in); BHT, SURFACE_TEMPERATURE (degC); RMF, RM, RW (ohm.m), each with its ..._TEMPERATURE; TD, GROUND_LEVEL
    (m); MUD_DENSITY (g/cm3); RECEIVER_SPACING (ft); LATITUDE, LONGITUDE (degrees north and east)."""


@dataclass(frozen=True)
class WellLog:
    """The logs of one well as they were read, before any QC."""

    well: str | None
    table: pd.DataFrame
    """MD in metres, strictly rising; the standard curves that have values; and the rest as OTHER_<MNEMONIC>."""
    curves: dict[str, CurveSource]
    header: LogHeader = field(default_factory=LogHeader)
    decisions: tuple[Decision, ...] = ()
    ignored: tuple[str, ...] = ()
    """What the file holds that was not read, and why."""
    depth_unit: str = "m"
    """The unit in which the file gave its depths; for a splice, that of the run with the most measurements."""

    def document(self) -> dict[str, Any]:
        """The header and the curves' sources, ready for JSON."""
        curves = {name: asdict(curve) | {"spliced": list(curve.spliced)} for name, curve in self.curves.items()}
        return asdict(self.header) | {"curves": curves, "ignored": list(self.ignored)}
