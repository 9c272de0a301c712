"""What ingest stores: a well's logs and tables as its files give them, in standard names and units."""

from petrocore.common.curves import MEASURED, POSITIONAL, REFERENCE
from petrocore.common.well_header import WellHeader
from petrocore.formats.tables import PLUG_RANGES
from petrocore.store.schema import Column, Coverage, Document, Relation, Table

_ALONG_HOLE_M = (-1000, 15_000)
_ANY_DEPTH_M = (-15_000, 15_000)

_MD = Column("MD", "m", "measured depth", physical=_ALONG_HOLE_M)
_TVD = Column("TVD", "m", "vertical depth below the rig floor", physical=_ANY_DEPTH_M, required=False)
_TVDSS = Column("TVDSS", "m", "depth below sea level", physical=_ANY_DEPTH_M, required=False)

WELL_HEADER = Document("well", WellHeader, "the well's position and datum, and the source of each curve and table")
"""The well's position, datum and drilling parameters, and the source of each curve and table."""

LOGS = Table(
    "logs",
    (
        _MD,
        *(Column(c.name, c.unit, c.description, required=False) for c in (MEASURED | REFERENCE).values()),
        *(Column.of(curve, checked=False) for curve in POSITIONAL.values()),
    ),
    rising="MD",
    extra_columns=True,
)
"""The spliced logs. Measured curves have no bounds here: samples out of range are for QC to mask and report."""

SURVEY = Table(
    "survey",
    (
        _MD,
        Column("INCLINATION", "deg", "angle from the vertical", physical=(0, 180)),
        Column("AZIMUTH", "deg", "clockwise from north", physical=(0, 360)),
    ),
    rising="MD",
    required=False,
)
"""The stations of the deviation survey."""

TOPS = Table(
    "tops",
    (
        Column("ZONE", "", "the zone that the well enters here", kind="text"),
        _MD,
        _TVD,
        _TVDSS,
        Column("TWT", "ms", "two-way time", required=False),
        Column("X", "m", "easting", required=False),
        Column("Y", "m", "northing", required=False),
    ),
    rising="MD",
    required=False,
)
"""The formation tops."""

CHECKSHOTS = Table(
    "checkshots",
    (
        Column("TWT", "ms", "two-way time", physical=(-2000, 20_000)),
        Column("MD", "m", "measured depth", physical=_ANY_DEPTH_M, required=False),
        _TVD,
        _TVDSS,
    ),
    coverage=(Coverage(("MD", "TVD", "TVDSS"), at_least=1.0),),
    required=False,
)
"""Seismic time against depth. Every level has a depth of one kind or another."""

CORE = Table(
    "core",
    (
        _MD,
        Column("POROSITY", "fraction", "plug porosity", physical=PLUG_RANGES["POROSITY"]),
        Column("PERMEABILITY", "mD", "plug permeability", physical=PLUG_RANGES["PERMEABILITY"]),
        Column("GRAIN_DENSITY", "g/cm3", "plug grain density", physical=PLUG_RANGES["GRAIN_DENSITY"]),
    ),
    required=False,
)
"""The core plugs of all the well's files."""

LITHOLOGY = Table(
    "lithology",
    (
        Column("TOP", "m", "measured depth of the top", physical=_ALONG_HOLE_M),
        Column("BASE", "m", "measured depth of the base", physical=_ALONG_HOLE_M),
        Column("LITHOLOGY", "", "the rock, as the file words it", kind="text"),
    ),
    rising="TOP",
    relations=(Relation("TOP", "<", "BASE"),),
    required=False,
)
"""The intervals that a geologist described."""
