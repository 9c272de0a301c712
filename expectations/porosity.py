"""What the porosity stage stores. Its volumes are gated through the statistics of their tiles."""

from itertools import pairwise

from petrocore.geostats.porosity import PorositySummary
from petrocore.store.schema import Bounds, Column, Coverage, Document, Relation, Table

_HONOURED = 1e-4
"""How near every realisation must come to the logs. They are stored to about a sixth of this."""
_SHARE = (0, 1)


def _porosity(name: str, description: str, usual: Bounds = (None, None)) -> Column:
    return Column(name, "fraction", description, physical=_SHARE, usual=usual, sources=("PHIE", "AI"))


def _pore_volume(name: str, level: str) -> Column:
    return Column(name, "m3", f"{level}; on a line, per metre across it", physical=(0, None))


def _count(name: str, description: str, least: int = 0, most: int | None = None) -> Column:
    return Column(name, "", description, "int", physical=(least, most))


def _rising(*names: str) -> tuple[Relation, ...]:
    return tuple(Relation(left, "<=", right) for left, right in pairwise(names))


_INTERVAL = Column("INTERVAL", "", "named for the horizon at its top", "text")
_WELL = Column("WELL", "", "the well", "text")
_LAYER = _count("LAYER", "from 1 at the top of the interval", 1)
_TRACE = _count("TRACE", "place in the file, from 0")
_PLACE = (
    _TRACE,
    Column("INLINE", "", "inline number", "int"),
    Column("CROSSLINE", "", "crossline number, or CDP number on a line", "int"),
    Column("X", "m", "easting"),
    Column("Y", "m", "northing"),
)
_RANGE = (
    _porosity("POROSITY_LOW", "10th percentile"),
    _porosity("POROSITY", "50th percentile", (0, 0.5)),
    _porosity("POROSITY_HIGH", "90th percentile"),
)
_IN_ORDER = _rising("POROSITY_LOW", "POROSITY", "POROSITY_HIGH")
_PORES = (
    _pore_volume("pore_volume_low_m3", "10th percentile"),
    _pore_volume("pore_volume_m3", "50th percentile"),
    _pore_volume("pore_volume_high_m3", "90th percentile"),
)
_PORES_IN_ORDER = _rising("pore_volume_low_m3", "pore_volume_m3", "pore_volume_high_m3")

TILES = Table(
    "tiles",
    (
        _count("TILE", "the tile's number"),
        _count("SAMPLES", "samples with a result"),
        _count("NOT_FINITE", "of those, NaN or infinite", 0, 0),
        _count("OUT_OF_ORDER", "of those, where low, middle and high do not rise", 0, 0),
        _porosity("MINIMUM", "of the low porosity"),
        _porosity("MEAN", "of the middle porosity", (0, 0.45)),
        _porosity("MAXIMUM", "of the high porosity", (0, 0.6)),
        Column("MOST_PROBABLE", "", "the greatest probability", physical=_SHARE),
    ),
    rising="TILE",
    coverage=(Coverage(("MEAN",)),),
)
"""A row for each tile of the four volumes."""

INTERVALS = Table(
    "intervals",
    (
        _INTERVAL,
        Column("base", "", "the horizon at its base", "text"),
        Column("method", "", "cokriging, kriging or regression", "text"),
        _count("wells", "wells with porosity in it, without the blind ones"),
        _count("layers", "proportional layers", 1),
        _count("fault_blocks", "parts that faults cut it into", 1),
        Column("velocity_m_s", "m/s", "from the ties", physical=(300, 15_000), usual=(1400, 7500)),
        Column("correlation", "", "of porosity with impedance inverted without the well", physical=(-1, 1)),
        Column("correlation_seen", "", "the same with the impedance as it is, which flatters", physical=(-1, 1)),
        _porosity("cutoff", "of the probability"),
        _porosity("minimum", "of any cell in any realisation"),
        _porosity("mean", "of the cells of all realisations"),
        _porosity("maximum", "of any cell in any realisation"),
        _porosity("mean_at_wells", "of the wells' cells, declustered"),
        Column("variance_ratio", "", "of the realisations to the wells", physical=(0.02, 50), usual=(0.5, 2)),
        Column(
            "histogram_distance",
            "",
            "mean gap between the quantiles of the realisations and of the wells, in the wells' standard deviations",
            physical=(0, 3),
            usual=(0, 0.5),
        ),
        *_PORES,
    ),
    relations=_PORES_IN_ORDER,
    coverage=(Coverage(("mean",), 1.0),),
    required=False,
    result="porosity_intervals",
)
"""A row for each modelled interval. It blocks where the realisations' histogram is far from the wells'."""

WELL_CELLS = Table(
    "well_cells",
    (
        _INTERVAL,
        _WELL,
        Column("BLIND", "", "whether the well is only scored against", "bool"),
        _LAYER,
        _TRACE,
        Column("TWT", "ms", "two-way time"),
        _porosity("POROSITY", "the log's mean in the cell"),
        Column("BLIND_IMPEDANCE", "m/s x g/cm3", "inverted without the well, unless it is the only one"),
        Column("MISFIT", "fraction", "the furthest that a realisation is from the log", physical=(0, _HONOURED)),
        _porosity("LOW", "10th percentile, without the well"),
        _porosity("MIDDLE", "50th percentile, without the well"),
        _porosity("HIGH", "90th percentile, without the well"),
        _porosity("KRIGING", "from the other wells alone"),
        _porosity("REGRESSION", "from impedance alone, without the well"),
    ),
    relations=_rising("LOW", "MIDDLE", "HIGH"),
    coverage=(Coverage(("POROSITY",), 1.0),),
    required=False,
)
"""A row for each cell that a well logged, or for each sample where there is no grid. Realisations must honour it."""

SCORES = Table(
    "scores",
    (
        _INTERVAL,
        _WELL,
        Column("role", "", '"blind" by setting, or "left out" in turn', "text"),
        _porosity("error", "RMS error of the middle porosity"),
        _porosity("kriging_error", "that of kriging alone"),
        _porosity("regression_error", "that of the regression alone"),
        _count("cells", "cells scored", 1),
        Column("bias", "fraction", "mean of the middle porosity less the log", physical=(-1, 1)),
        Column("inside", "fraction", "of the cells, between low and high; 0.8 is right", physical=_SHARE),
    ),
    coverage=(Coverage(("error",), 1.0),),
    required=False,
    result="porosity_scores",
)
"""A row for each well in each interval, predicted without it."""

VARIOGRAMS = Table(
    "variograms",
    (
        _INTERVAL,
        Column("model", "", "spherical, exponential or gaussian", "text"),
        Column("major_range_m", "m", "the longest practical range along the layers", physical=(0, None)),
        Column("minor_range_m", "m", "that at right angles", physical=(0, None)),
        Column("azimuth_deg", "degrees", "of the major range, clockwise from north", physical=(0, 360)),
        Column("vertical_range_ms", "ms", "at the interval's mean thickness", physical=(0, None)),
        Column("nugget", "fraction", "of the sill", physical=_SHARE),
        Column("sill", "", "variance of the residual, in normal scores", physical=(0, None), usual=(0, 2)),
        Column("persistent", "fraction", "of the sill, common to all the layers of a column", physical=_SHARE),
        Column("layer_variance", "", "that of the layers' means, beyond what impedance explains", physical=(0, None)),
    ),
    relations=_rising("minor_range_m", "major_range_m"),
    required=False,
    result="variograms",
)
"""A row for each simulated interval: the variogram of what impedance and the layers' means leave unexplained."""

GEOBODIES = Table(
    "geobodies",
    (
        _count("rank", "by middle pore volume, over the survey; the GEOBODY of the grid", 1),
        _INTERVAL,
        _count("fault_block", "the block that holds it", 1),
        _count("cells", "cells in it", 1),
        Column("area_m2", "m2", "seen from above; on a line, its length times a metre", physical=(0, None)),
        Column("thickness_m", "m", "rock volume over area", physical=(0, None)),
        _porosity("porosity", "middle pore volume over rock volume"),
        *_PORES,
        Column("probability", "", "that a cell of it lies within the range of porosity", physical=_SHARE),
        Column("top_ms", "ms", "its crest, in two-way time"),
        Column("top_m", "m", "its crest, below sea level; approximate"),
        Column("x", "m", "easting of its greatest pore thickness"),
        Column("y", "m", "northing of the same"),
        Column("wells", "", "the wells that reach it", "text"),
        Column("drilled", "", "whether any does", "bool"),
    ),
    rising="rank",
    relations=_PORES_IN_ORDER,
    required=False,
    result="geobodies",
)
"""A row for each body of connected porous rock, the largest first."""

MAPS = Table(
    "maps",
    (
        _INTERVAL,
        *_PLACE,
        Column("THICKNESS", "m", "of the interval, within the inversion's window", physical=(0, None)),
        *_RANGE,
        Column("PROBABILITY", "", "the expected share of the thickness that passes the cut-off", physical=_SHARE),
        _count("GEOBODY", "the rank of the largest in the column; 0 for none"),
    ),
    relations=_IN_ORDER,
    coverage=(Coverage(("POROSITY",), 1.0),),
    required=False,
    result="porosity_maps",
)
"""A row for each column of each interval, with the means over its thickness."""

LAYERS = Table(
    "layers",
    (
        _INTERVAL,
        _LAYER,
        *_PLACE,
        Column("TWT", "ms", "of the cell's middle"),
        *_RANGE,
        Column("PROBABILITY", "", "that porosity is at least the cut-off", physical=_SHARE),
        _count("GEOBODY", "the rank of the cell's geobody; 0 for none"),
    ),
    relations=_IN_ORDER,
    coverage=(Coverage(("POROSITY",), 1.0),),
    required=False,
    result="porosity_layers",
)
"""A row for each cell of each interval."""

SUMMARY = Document("porosity", PorositySummary, "The score at wells left out, and each interval's statistics.")
