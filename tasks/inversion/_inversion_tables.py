"""What the inversion stores. Its volumes are gated through the statistics of their tiles."""

from petrocore.store.schema import Column, Coverage, Relation, Table

IMPEDANCE_UNIT = "m/s x g/cm3"
_POSSIBLE, _USUAL = (100, 60_000), (1000, 25_000)


def _of_tile(name: str, unit: str, description: str, **bounds: tuple[float | None, float | None]) -> Column:
    return Column(name, unit, description, required=False, sources=("AI",), **bounds)  # type: ignore[arg-type]


TILES = Table(
    "tiles",
    (
        Column("TILE", "", "the tile's number", "int"),
        Column("ROW", "", "the tile's first row", "int"),
        Column("COLUMN", "", "the tile's first column", "int"),
        Column("TRACES", "", "live traces in the tile", "int", physical=(1, None)),
        Column("NOT_FINITE", "", "samples that are NaN or infinite", "int", physical=(0, 0)),
        _of_tile("MINIMUM", IMPEDANCE_UNIT, "lowest impedance", physical=(1, None), usual=_USUAL),
        _of_tile("MEAN", IMPEDANCE_UNIT, "mean impedance", physical=(1000, 25_000)),
        _of_tile("MAXIMUM", IMPEDANCE_UNIT, "highest impedance", usual=_USUAL),
        _of_tile("BACKGROUND_MINIMUM", IMPEDANCE_UNIT, "lowest background", physical=_POSSIBLE),
        _of_tile("BACKGROUND_MAXIMUM", IMPEDANCE_UNIT, "highest background", physical=_POSSIBLE),
        _of_tile("DEPARTURE", "", "RMS of ln(impedance / background)", physical=(0, 1), usual=(0, 0.3)),
        _of_tile("RESIDUAL", "", "RMS of the residual over that of the seismic", usual=(0, 1.2)),
        _of_tile("AT_BOUNDS", "fraction", "samples held at a hard bound", usual=(0, 0.05)),
        _of_tile("FAR_FROM_LOGS", "fraction", "samples over 100 ms outside the logged layers", physical=(0, 1)),
        Column("RELATIVE_RMS", "", "RMS of relative impedance; about 1 over the survey", usual=(0, 10), required=False),
    ),
    rising="TILE",
    relations=(Relation("MINIMUM", "<=", "MAXIMUM"),),
    coverage=(Coverage(("MEAN", "RELATIVE_RMS"), 1.0),),
)
AT_WELLS = Table(
    "at_wells",
    (
        Column("WELL", "", "the well", "text"),
        Column("ROLE", "", '"blind" by setting, "left out" in turn, or "fitted" where it is the only well', "text"),
        Column("TWT", "ms", "two-way time"),
        Column("TRACE", "", "the trace that the well passes through", "int", physical=(0, None)),
        *(
            Column(name, IMPEDANCE_UNIT, description, physical=_POSSIBLE, sources=("AI",))
            for name, description in {
                "LOGGED": "the log, at the seismic's sampling",
                "BACKGROUND": "the background volume",
                "IMPEDANCE": "the impedance volume",
                "BLIND_BACKGROUND": "the background made without this well",
                "BLIND_IMPEDANCE": "the impedance with a wavelet, damping and background made without this well",
            }.items()
        ),
    ),
    coverage=(Coverage(("IMPEDANCE",), 1.0), Coverage(("LOGGED",))),
    required=False,
)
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
