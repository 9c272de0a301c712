"""What QC stores: each well's cleaned logs, path and zones, and the wells set against one another."""

from dataclasses import replace

from petrocore.common.curves import MEASURED, REFERENCE, StandardCurve
from petrocore.qc import FieldGammaRay, Flag, WellStatistics
from petrocore.store.schema import Column, Coverage, Document, Relation, Table

_FLAG_BITS = ", ".join(f"{flag.value} {str(flag.name).lower().replace('_', ' ')}" for flag in Flag)


def _cleaned_raw_and_flag(curve: StandardCurve) -> tuple[Column, Column, Column]:
    name = curve.name
    cleaned = Column.of(curve, checked=True)
    if name == "GR":  # counts per second have no ceiling
        cleaned = replace(cleaned, physical=(curve.low, None))
    return (
        cleaned,
        Column(f"{name}_RAW", curve.unit, f"{curve.description}, before QC", required=False),
        Column(f"{name}_FLAG", "", f"0 where {name} is good; else the sum of {_FLAG_BITS}", "int", required=False),
    )


_PLACE = (
    Column("MD", "m", "measured depth"),
    Column("TVD", "m", "true vertical depth below the datum", physical=(-1000, 15_000), sources=("MD",)),
    Column("TVDSS", "m", "true vertical depth below sea level", physical=(-9000, 15_000), sources=("TVD",)),
    Column("X", "m", "easting", sources=("MD",)),
    Column("Y", "m", "northing", sources=("MD",)),
)
_HOLE = ("CALI", "BS")
_TVD_THROUGHOUT = Coverage(("TVD",), at_least=1.0)
_SOME_MEASUREMENT = Coverage(tuple(name for name in MEASURED if name != "BS"))

LOGS = Table(
    "logs",
    (
        *_PLACE,
        Column("ZONE", "", "the zone, from the tops", "text", sources=("MD",)),
        *(column for curve in MEASURED.values() for column in _cleaned_raw_and_flag(curve)),
        Column("BAD_HOLE", "", "off gauge, or a large density correction", "bool", sources=(*_HOLE, "DRHO")),
        Column("WASHOUT", "in", "caliper - bit", physical=(0, 40), required=False, sources=_HOLE),
        Column("MUD_CAKE", "in", "(bit - caliper) / 2", physical=(0, 20), required=False, sources=_HOLE),
        *(Column.of(curve, checked=True) for curve in REFERENCE.values()),
    ),
    rising="MD",
    relations=(Relation("DT", "<", "DTS"),),
    coverage=(_TVD_THROUGHOUT, _SOME_MEASUREMENT),
    result="logs",
)
"""The cleaned logs, each beside its raw values and its flags. Every later table of logs has these rows."""

PATH = Table("path", _PLACE, rising="MD", coverage=(_TVD_THROUGHOUT,))
"""The well's path, from the surface to the deepest point known."""

ZONES = Table(
    "zones",
    (
        Column("ZONE", "", "the zone", "text"),
        Column("TOP", "m", "measured depth of its top"),
        Column("BASE", "m", "measured depth of its base"),
    ),
    rising="TOP",
    relations=(Relation("TOP", "<", "BASE"),),
    required=False,
)
"""A row for each time that the well enters a zone."""

STATISTICS = Document("statistics", WellStatistics, "the well's percentiles, baselines, histograms and lengths")
"""The well in figures, so that the field's comparison and the report need not read its logs."""

OVERVIEW = Table(
    "field",
    (
        Column("WELLS", "", "how many wells passed QC", "int", physical=(1, None)),
        Column("GR_CLEAN", "API", "the median of the wells' clean baselines", physical=(0, 2000)),
        Column("GR_SHALE", "API", "the median of their shale baselines", physical=(0, 2000)),
    ),
)
"""The field in one row."""

COMPARISON = Table(
    "comparison",
    (
        Column("WELL", "", "the well", "text"),
        Column("CURVE", "", "the curve compared", "text"),
        Column("BASIS", "", "what was matched between wells: zones, or depth", "text"),
        Column("INTERVALS", "", "how many zones or depth bands were matched", "int", physical=(1, None)),
        Column("OFFSET", "", "the well's median less the field's, in the curve's unit; decades for RT"),
        Column("SCORE", "", "the offset, in robust standard deviations of the field"),
        Column("ODD", "", "whether the score passes qc.odd_well_threshold", "bool"),
    ),
    required=False,
    result="field_qc",
)
"""How far each curve of each well lies from the field."""

GAMMA_RAY = Document("gamma_ray", FieldGammaRay, "the field's gamma-ray baselines, and each well's rescaling")
"""The field's gamma-ray baselines, and how to bring each well to them."""
