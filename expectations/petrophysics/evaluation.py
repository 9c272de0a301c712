"""What formation evaluation stores: each well's picks, the field's parameters, and each well's curves."""

from dataclasses import replace

from petrocore.petrophysics import FieldParameters, WellParameters, WellPicks
from petrocore.store.schema import Bounds, Column, Coverage, Document, Relation, Table


def _curve(name: str, unit: str, description: str, physical: Bounds, *sources: str) -> Column:
    """A well has it only if its logs allow."""
    return Column(name, unit, description, physical=physical, required=False, sources=sources)


def _label(name: str, description: str, *sources: str) -> Column:
    return Column(name, "", description, "text", required=False, sources=sources)


def _flag(name: str, description: str) -> Column:
    return Column(name, "", description, "bool", required=False)


# The stage picks

WELL_LINES = Table(
    "well",
    (
        Column("GR_CLEAN", "API", "the clean baseline", physical=(0, 2000)),
        Column("GR_SHALE", "API", "the shale baseline", physical=(0, 2000)),
        Column("TEMPERATURE_GRADIENT", "degC/km", "from a log or a header", physical=(0, 300)),
    ),
    relations=(Relation("GR_CLEAN", "<", "GR_SHALE"),),
)

WATER_READINGS = Table(
    "water",
    (
        Column("zone", "", "the zone", "text"),
        Column("depth", "m", "vertical depth of the reading"),
        Column("temperature", "degC", "formation temperature there", physical=(-10, 1000)),
        Column("resistivity", "ohm.m", "the low end of Rwa, at the reference temperature", physical=(0, None)),
        Column("samples", "", "how many samples gave it", "int", physical=(0, None)),
        Column("shale_resistivity", "ohm.m", "the Rwa of the shale beside it", physical=(0, None)),
        Column("method", "", "rwa, pickett or sp", "text"),
        Column("m", "", "from a Pickett fit", physical=(0.5, 6)),
        Column("tight", "", "whether it was read in tight rock", "bool"),
    ),
    required=False,
)

WELL_PICKS = Document("summary", WellPicks, "all that the well can lend to the field")

# The stage field_parameters

FIELD_LINES = replace(WELL_LINES, name="field")

FIELD_WATER = Table(
    "water",
    (
        Column("ZONE", "", "the zone", "text"),
        Column("RW", "ohm.m", "the field's formation water resistivity", physical=(0.001, 1000)),
        Column("TEMPERATURE", "degC", "of the water legs that gave it", physical=(-10, 350)),
        Column("SALINITY", "ppm", "equivalent NaCl", physical=(0, 350_000)),
        Column("WELLS", "", "how many wells gave it", "int", physical=(1, None)),
    ),
    required=False,
)

FIELD_PARAMETERS = Document("parameters", FieldParameters, "all that the field can lend to a well")

# The stage petrophysics

_POROSITY_SOURCES = ("RHOB", "NPHI", "DT", "VSH", "LITHOLOGY")
_SW_SOURCES = ("RT", "PHIT", "PHIE", "RW")
_PHIT = _curve("PHIT", "fraction", "total porosity, with the shale's bound water", (0, 0.6), *_POROSITY_SOURCES)
_PHIE = _curve("PHIE", "fraction", "effective porosity", (0, 1), "PHIT", "VSH")
_PERM = _curve("PERM", "mD", "permeability, from a fit to core", (0, 1e6), "PHIE")

_PUBLISHED = (
    Column("MD", "m", "measured depth"),
    _curve("IGR", "fraction", "gamma-ray index", (0, 1), "GR"),
    _curve("VSH", "fraction", "shale volume", (0, 1), "GR"),
    _label("VSH_METHOD", "the method behind VSH", "VSH"),
    _PHIT,
    _curve("PHIT_LOW", "fraction", "its 10th percentile, where it comes from the model of the rock", (0, 1), "PHIT"),
    _curve("PHIT_HIGH", "fraction", "its 90th percentile", (0, 1), "PHIT"),
    _PHIE,
    _curve("PHI_APPARENT", "fraction", "porosity before the shale correction", (0, 1), "PHIT"),
    _label("PHIT_METHOD", "the method behind PHIT and PHIE", "PHIT"),
    Column("TEMPERATURE", "degC", "formation temperature", physical=(-10, 350), sources=("TVD",)),
    _curve("RW", "ohm.m", "formation water resistivity", (1e-4, 1e4), "TEMPERATURE"),
    _curve("RMF", "ohm.m", "mud filtrate resistivity", (1e-4, 1e5), "TEMPERATURE"),
    _label("RW_ORIGIN", "setting, picked, file, guessed, borrowed or assumed", "RW"),
    _curve("SW", "fraction", "water saturation, of the porosity that SW_POROSITY names", (0, 1), *_SW_SOURCES),
    _curve("SXO", "fraction", "water saturation of the flushed zone", (0, 1), "RXO", "PHIT", "PHIE", "RMF"),
    _label("SW_METHOD", "the method behind SW and SXO", "SW"),
    _label("SW_POROSITY", "the porosity that they took: PHIT or PHIE", "SW"),
    _PERM,
)

_FOR_LATER_STAGES = (
    _curve("SHALE_INDEX", "", "what the shale method started from, not clipped", (None, None)),
    _label("BASELINE_ORIGIN", "the less trustworthy origin of the two baselines"),
    _curve("MATRIX_DENSITY", "g/cm3", "grain density", (2, None)),
    _curve("SHALE_POROSITY", "fraction", "total porosity of shale", (0, 1)),
    _curve("SHALE_RESPONSE", "fraction", "what the porosity method reads in shale", (None, None)),
    _curve("RESISTIVITY", "ohm.m", "the resistivity behind SW", (0, None)),
    _curve("SHALE_RESISTIVITY", "ohm.m", "resistivity of shale", (0, None)),
    _curve("ARCHIE_A", "", "Archie's a", (0, None)),
    _curve("ARCHIE_M", "", "Archie's m", (0, None)),
    _curve("ARCHIE_N", "", "Archie's n", (0, None)),
    _flag("RW_FROM_RWA", "whether Rw rests on porosity and m"),
    _flag("RW_DOUBTED", "whether Rw came with a warning"),
    _flag("SW_LIMITED", "whether bound water limits SW"),
)

LOGS = Table(
    "logs",
    (*_PUBLISHED, *(replace(column, published=False) for column in _FOR_LATER_STAGES)),
    rising="MD",
    relations=(Relation("PHIE", "<=", "PHIT"), Relation("PHIT_LOW", "<=", "PHIT_HIGH")),
    coverage=(Coverage(("VSH", "PHIT")),),
    result="logs",
)

CORE = Table(
    "core",
    (
        Column("MD", "m", "the plug's depth, shifted to the logs"),
        Column("ZONE", "", "the zone", "text"),
        Column("ROCK", "", "clastic or carbonate", "text"),
        _curve("CORE_POROSITY", "fraction", "the plug's porosity", (0, 1)),
        _curve("CORE_PHIE", "fraction", "the same, less the shale's bound water", (0, 1)),
        Column("CORE_PERMEABILITY", "mD", "the plug's permeability", physical=(0, None)),
        _PHIT,
        _PHIE,
        _PERM,
    ),
    required=False,
    result="core_against_logs",
)

WELL_PARAMETERS = Document("picks", WellParameters, "the parameters in use in each zone, and the match to core")
