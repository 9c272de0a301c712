"""What the stage `tie` stores for a well. A well with check-shots and no seismic has only its times."""

from petrocore.seismic.ties import TiedWavelet, TiePanel
from petrocore.store.schema import Column, Coverage, Document, Relation, Table

_SURVEY = Column("SURVEY", "", "the survey's name", "text")
_MD = Column("MD", "m", "measured depth")
_TWT = Column("TWT", "ms", "two-way time", physical=(-3000, 20_000), sources=("TVD", "VP"))
_TRACE = "the nearest live trace, by its place in the file"
_SHARE = (0, 1)

TIES = Table(
    "ties",
    (
        _SURVEY,
        Column("correlation", "", "of the synthetic with the seismic, over the window", physical=(-1, 1 + 1e-9)),
        Column("chance", "", "99th percentile of the same search on phase-randomised traces", physical=(0, 1 + 1e-9)),
        Column("shift_ms", "ms", "seismic time less starting time, at the knot nearest mid-window"),
        Column("phase_deg", "degrees", "of the wavelet; at 0 a rise in impedance is a peak", physical=(-180, 180)),
        Column("accepted", "", "whether the tie is used", "bool"),
        Column("reason", "", "why it is accepted or rejected", "text"),
        Column("polarity", "", "reversed if the phase is over 90 degrees from zero", "text"),
        Column("top_ms", "ms", "top of the window compared"),
        Column("base_ms", "ms", "base of the window compared"),
        Column("stretch_ms", "ms", "greatest less least shift along the window"),
        Column("velocity_change", "fraction", "the largest implied by the stretch", physical=(0, 0.2), usual=(0, 0.1)),
        Column("wavelet", "", "ricker, statistical or least_squares", "text"),
        Column("frequency_hz", "Hz", "dominant frequency", usual=(5, 250)),
        Column("start", "", "what gave the starting times", "text"),
        Column("max_shift_ms", "ms", "how far the search went to either side"),
        Column("predicted_sonic", "fraction", "of the window, with no measured sonic", physical=_SHARE),
        Column("predicted_density", "fraction", "of the window, with no measured density", physical=_SHARE),
        Column("distance_m", "m", "the furthest that the well is from its traces, in the window"),
    ),
    relations=(Relation("top_ms", "<", "base_ms"),),
    coverage=(Coverage(("correlation",), 1.0), Coverage(("chance",), 1.0)),
    required=False,
    result="ties",
)
"""A row for each survey to which a tie was attempted, accepted or not."""

LOGS = Table(
    "logs",
    (_MD, _TWT, Column("TWT_SOURCE", "", "an accepted tie, check-shots, or a time curve of the logs", "text")),
    rising="MD",
    coverage=(Coverage(("TWT",)),),
    required=False,
    result="logs",
)
"""Two-way time at each log sample: from the surest accepted tie, or else from the well's own times."""

TIME_DEPTH = Table(
    "time_depth",
    (
        Column("SURVEY", "", "the survey of an accepted tie; empty where the times are the well's own", "text"),
        _MD,
        Column("TVD", "m", "vertical depth below the depth datum"),
        Column("TVDSS", "m", "depth below sea level"),
        _TWT,
        Column("X", "m", "easting"),
        Column("Y", "m", "northing"),
        Column("TRACE", "", _TRACE, "int"),
        Column("SOURCE", "", "what gave the times", "text"),
    ),
    coverage=(Coverage(("TWT",), 1.0),),
    required=False,
    result="time_depth",
)
"""About a row to the metre, for each accepted tie, or else for the well's own times."""

AT_WELL = Table(
    "at_well",
    (
        _SURVEY,
        _TWT,
        Column("TRACE", "", _TRACE, "int", physical=(0, None)),
        Column("AI", "m/s x g/cm3", "logged impedance, anti-aliased", physical=(500, 40_000), sources=("VP", "RHO")),
        Column("MEASURED", "fraction", "of the sample, with both sonic and density measured", physical=_SHARE),
        Column("SEISMIC", "amplitude", "the conditioned seismic along the path"),
        Column("SYNTHETIC", "amplitude", "the log's reflectivity convolved with the wavelet", sources=("AI",)),
    ),
    coverage=(Coverage(("AI",)), Coverage(("SYNTHETIC",), 1.0)),
    required=False,
)
"""The log, the seismic and the synthetic of each attempted tie, on the seismic's samples."""

WAVELETS = Document("wavelets", dict[str, TiedWavelet], "The wavelet of each attempted tie, by survey.", required=False)
"""The inversion takes its wavelet from those of the accepted ties."""

PANELS = Document("panels", dict[str, TiePanel], "What the report draws of each tie, by survey.", required=False)
"""Only the report reads them."""
