"""What the stages `seismic` and `conditioning` store, and what must hold of it."""

from petrocore.seismic.conditioning import ConditioningRecord, SectionPreview
from petrocore.seismic.surfaces import SurveyShape
from petrocore.store.schema import Column, Coverage, Document, Table

# The stage `seismic`

_MAP_M = (-1e8, 1e8)
"""Wider than any projected coordinate system."""

TRACES = Table(
    "traces",
    (
        Column("TRACE", "", "place in the file, from 0", "int", physical=(0, None)),
        Column("INLINE", "", "inline number", "int"),
        Column("CROSSLINE", "", "crossline number, or CDP number on a line", "int"),
        Column("ROW", "", "place among the inlines, from 0; a line has one row", "int", physical=(0, None)),
        Column("COLUMN", "", "place along the row, from 0", "int", physical=(0, None)),
        Column("X", "m", "easting", usual=_MAP_M),
        Column("Y", "m", "northing", usual=_MAP_M),
        Column("DEAD", "", "marked dead, or all zeros", "bool"),
        Column("RMS", "amplitude", "root mean square of the trace", physical=(0, None)),
    ),
    rising="TRACE",
    coverage=(Coverage(("RMS",), 1.0),),
)
"""A row for each trace of the SEG-Y file: the index of every volume of the survey."""

HORIZONS = Table(
    "horizons",
    (Column("TRACE", "", "place in the file, from 0; each other column is a horizon, in ms", "int", (0, None)),),
    rising="TRACE",
    required=False,
    extra_columns=True,
)
"""Each horizon's two-way time at every trace, shallowest first; missing in its holes."""

FAULTS = Table(
    "faults",
    (
        Column("FAULT", "", "name of the fault", "text"),
        Column("STICK", "", "number of the stick or polyline within its fault, from 0", "int", physical=(0, None)),
        Column("X", "m", "easting", usual=_MAP_M),
        Column("Y", "m", "northing", usual=_MAP_M),
        Column("TWT", "ms", "two-way time; missing for a polyline on the map", usual=(-2000, 20_000)),
        Column("TRACE", "", "the nearest trace", "int", physical=(0, None)),
    ),
    coverage=(Coverage(("X",), 1.0), Coverage(("Y",), 1.0)),
    required=False,
)
"""The points of every fault."""

SURVEY = Document("survey", SurveyShape, "The grid of traces, the time axis and the names of the horizons.")

# The stage `conditioning`

SPECTRA = Table(
    "spectra",
    (
        Column("FREQUENCY", "Hz", "frequency", physical=(0, None)),
        Column("BEFORE", "amplitude", "RMS spectrum of a sample of the input, over the window", physical=(0, None)),
        Column("AFTER", "amplitude", "the same traces after conditioning", physical=(0, None)),
        Column("NOISE", "amplitude", "the input's part that is not coherent across traces", physical=(0, None)),
        Column("UPPER_BEFORE", "amplitude", "the same in the upper half", physical=(0, None)),
        Column("UPPER_AFTER", "amplitude", "the same in the upper half", physical=(0, None)),
        Column("LOWER_BEFORE", "amplitude", "the same in the lower half", physical=(0, None)),
        Column("LOWER_AFTER", "amplitude", "the same in the lower half", physical=(0, None)),
    ),
    rising="FREQUENCY",
    coverage=(Coverage(("AFTER",), 1.0),),
)
"""Amplitude spectra before and after conditioning."""

TILES = Table(
    "tiles",
    (
        Column("VOLUME", "", "the volume written", "text"),
        Column("TILE", "", "the tile's number", "int"),
        Column("ROW", "", "the tile's first row", "int"),
        Column("COLUMN", "", "the tile's first column", "int"),
        Column("TRACES", "", "live traces in the tile", "int", physical=(1, None)),
        Column("NOT_FINITE", "", "samples that are NaN or infinite", "int", physical=(0, 0)),
        Column("RMS", "amplitude", "root mean square of the output", physical=(0, None)),
        Column("GAIN", "", "RMS of the output over that of the input", physical=(1e-3, 2e3), usual=(0.2, 10)),
        Column("NOISE_SHARE", "fraction", "energy that curvelets removed", usual=(0, 0.75), required=False),
    ),
    coverage=(Coverage(("RMS",), 1.0),),
    required=False,
)
"""A row for each tile of each volume written. A SEG-Y volume is gated through these."""

CONDITIONING = Document("conditioning", ConditioningRecord, "The steps applied, Q, and the dominant frequency.")

SECTION = Document("section", SectionPreview, "A piece of each volume, for the report.", required=False)
