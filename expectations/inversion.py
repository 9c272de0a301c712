"""What the stages `inversion` and `maps` store for a survey, beside the volumes in their results/."""

from petrocore.seismic.inversion import InversionSummary
from petrocore.seismic.picking import MapsSummary
from petrocore.store.schema import Bounds, Column, Coverage, Document, Relation, Table

IMPEDANCE_UNIT = "m/s x g/cm3"
_POSSIBLE = (100, 60_000)
_USUAL = (1000, 25_000)
"""From a little under water's impedance to a little over that of anhydrite or dolomite."""
_ANY = (None, None)


def _tile_statistic(name: str, unit: str, description: str, physical: Bounds = _ANY, usual: Bounds = _ANY) -> Column:
    """One that only absolute impedance has."""
    return Column(name, unit, description, physical=physical, usual=usual, required=False, sources=("AI",))


def _at_well(name: str, description: str) -> Column:
    return Column(name, IMPEDANCE_UNIT, description, physical=_POSSIBLE, sources=("AI",))


TILES = Table(
    "tiles",
    (
        Column("TILE", "", "the tile's number", "int"),
        Column("ROW", "", "the tile's first row", "int"),
        Column("COLUMN", "", "the tile's first column", "int"),
        Column("TRACES", "", "live traces in the tile", "int", physical=(1, None)),
        Column("NOT_FINITE", "", "samples that are NaN or infinite", "int", physical=(0, 0)),
        _tile_statistic("MINIMUM", IMPEDANCE_UNIT, "lowest impedance", physical=(1, None), usual=_USUAL),
        _tile_statistic("MEAN", IMPEDANCE_UNIT, "mean impedance", physical=(1000, 25_000)),
        _tile_statistic("MAXIMUM", IMPEDANCE_UNIT, "highest impedance", usual=_USUAL),
        _tile_statistic("BACKGROUND_MINIMUM", IMPEDANCE_UNIT, "lowest background", physical=_POSSIBLE),
        _tile_statistic("BACKGROUND_MAXIMUM", IMPEDANCE_UNIT, "highest background", physical=_POSSIBLE),
        _tile_statistic("DEPARTURE", "", "RMS of ln(impedance / background)", physical=(0, 1), usual=(0, 0.3)),
        _tile_statistic("RESIDUAL", "", "RMS of the residual over that of the seismic", usual=(0, 1.2)),
        _tile_statistic("AT_BOUNDS", "fraction", "samples held at a hard bound", usual=(0, 0.05)),
        _tile_statistic("FAR_FROM_LOGS", "fraction", "samples over 100 ms outside the logged layers", physical=(0, 1)),
        Column("RELATIVE_RMS", "", "RMS of relative impedance; about 1 over the survey", usual=(0, 10), required=False),
    ),
    rising="TILE",
    relations=(Relation("MINIMUM", "<=", "MAXIMUM"),),
    coverage=(Coverage(("MEAN", "RELATIVE_RMS"), 1.0),),
)
"""The statistics through which the volumes are gated, a row for each tile."""

AT_WELLS = Table(
    "at_wells",
    (
        Column("WELL", "", "the well", "text"),
        Column("ROLE", "", '"blind" by setting, "left out" in turn, or "fitted" where it is the only well', "text"),
        Column("TWT", "ms", "two-way time"),
        Column("TRACE", "", "the trace that the well passes through", "int", physical=(0, None)),
        _at_well("LOGGED", "the log, at the seismic's sampling"),
        _at_well("BACKGROUND", "the background volume"),
        _at_well("IMPEDANCE", "the impedance volume"),
        _at_well("BLIND_BACKGROUND", "the background made without this well"),
        _at_well("BLIND_IMPEDANCE", "the impedance with a wavelet, damping and background made without this well"),
    ),
    coverage=(Coverage(("IMPEDANCE",), 1.0), Coverage(("LOGGED",))),
    required=False,
)
"""Each tied well's log beside the result, on the seismic's samples. Absent where no well is tied."""

SCORES = Table(
    "scores",
    (
        Column("WELL", "", "the well", "text"),
        Column("role", "", 'as in at_wells; the scores of a "fitted" well are not blind', "text"),
        Column("samples", "", "samples scored", "int", physical=(1, None)),
        Column("background_error", "fraction", "mean relative error of the background alone", physical=(0, None)),
        Column("impedance_error", "fraction", "that of the inversion", physical=(0, None), usual=(0, 0.25)),
        Column("band_correlation", "", "of inverted with logged impedance, 8 to 60 Hz", physical=(-1, 1)),
        Column("beats_background", "", "whether the error is lower by more than 3 % of itself", "bool"),
    ),
    coverage=(Coverage(("impedance_error",), 1.0),),
    required=False,
    result="inversion",
)
"""How near the inversion and its background come to each tied well's log."""

INVERSION = Document("inversion", InversionSummary, "The window, wavelet, recipe and score of the inversion.")
"""Its `absolute` says whether the volume is impedance.sgy, or only relative_impedance.sgy."""

_PLACE = (
    Column("TRACE", "", "place in the file, from 0", "int", physical=(0, None)),
    Column("INLINE", "", "inline number", "int"),
    Column("CROSSLINE", "", "crossline number, or CDP number on a line", "int"),
    Column("X", "m", "easting"),
    Column("Y", "m", "northing"),
)

MAPS = Table(
    "maps",
    (
        Column("MAP", "", "the map's name", "text"),
        *_PLACE,
        Column("AI", IMPEDANCE_UNIT, "inverted impedance", physical=(1, None), usual=(1000, 25_000), required=False),
        Column("RELATIVE_AI", "", "relative impedance, where no well is tied", required=False),
    ),
    coverage=(Coverage(("AI", "RELATIVE_AI"), 1.0),),
    required=False,
    result="maps",
)
"""A row for each map and each trace at which it has a value."""

PICKED_HORIZONS = Table(
    "picked_horizons",
    (
        Column("HORIZON", "", "the horizon's name", "text"),
        *_PLACE,
        Column("TWT", "ms", "two-way time", physical=(-5000, 30_000)),
    ),
    coverage=(Coverage(("TWT",), 1.0),),
    required=False,
    result="picked_horizons",
)
"""A row for each horizon picked from seeds, and each trace that it reached."""

MAPS_SUMMARY = Document("maps", MapsSummary, "What each map is of, and which horizons were picked.")
"""The report takes its titles from it."""
