"""The measured curves, each declared once: name, unit, physical range and aliases."""

from dataclasses import dataclass


@dataclass(frozen=True)
class StandardCurve:
    name: str
    unit: str
    description: str
    low: float
    high: float
    aliases: tuple[str, ...] = ()
    """Other mnemonics, the most preferred first."""


MEASURED: dict[str, StandardCurve] = {
    curve.name: curve
    for curve in (
        StandardCurve("GR", "API", "gamma ray", 0, 2000),
        StandardCurve("SP", "mV", "spontaneous potential", -1000, 1000),
        StandardCurve("CALI", "in", "caliper", 2, 40),
        StandardCurve("BS", "in", "bit size", 2, 40),
        StandardCurve("RHOB", "g/cm3", "bulk density", 1.0, 3.5),
        StandardCurve("DRHO", "g/cm3", "density correction", -2, 2),
        StandardCurve("NPHI", "fraction", "neutron porosity", -0.15, 1),
        StandardCurve("PEF", "b/e", "photoelectric factor", 0, 30),
        StandardCurve("DT", "us/ft", "compressional slowness", 35, 240),
        StandardCurve("DTS", "us/ft", "shear slowness", 60, 1200),
        StandardCurve("TT_NEAR", "us", "arrival time at the near receiver", 0, 10_000),
        StandardCurve("TT_FAR", "us", "arrival time at the far receiver", 0, 10_000),
        StandardCurve("RT", "ohm.m", "deep resistivity", 0.01, 100_000),
        StandardCurve("RMED", "ohm.m", "medium resistivity", 0.01, 100_000),
        StandardCurve("RXO", "ohm.m", "flushed-zone resistivity", 0.01, 100_000),
        StandardCurve("TEMP", "degC", "temperature", -10, 350),
    )
}

REFERENCE: dict[str, StandardCurve] = {
    curve.name: curve
    for curve in (
        StandardCurve("REF_VSH", "fraction", "the input's own shale volume", 0, 1),
        StandardCurve("REF_PHIT", "fraction", "the input's own total porosity", 0, 1),
        StandardCurve("REF_PHIE", "fraction", "the input's own effective porosity", 0, 1),
        StandardCurve("REF_SW", "fraction", "the input's own water saturation", 0, 1),
        StandardCurve("REF_PERM", "mD", "the input's own permeability", 0, 1e6),
    )
}
"""Someone else's interpretation: kept for comparison, never an input to ours."""

POSITIONAL: dict[str, StandardCurve] = {
    curve.name: curve
    for curve in (
        StandardCurve("LOG_TVD", "m", "vertical depth below the rig floor, from the log file", -100, 15_000),
        StandardCurve("LOG_TVDSS", "m", "depth below sea level, from the log file", -6000, 15_000),
        StandardCurve("LOG_X", "m", "easting, from the log file", -1e8, 1e8),
        StandardCurve("LOG_Y", "m", "northing, from the log file", -1e8, 1e8),
        StandardCurve("LOG_TWT", "ms", "two-way time, from the log file", -2000, 15_000),
    )
}

STANDARD = MEASURED | REFERENCE | POSITIONAL

OTHER_PREFIX = "OTHER_"
"""Goes before the mnemonic of a curve that has no standard name, such as a facies label."""
