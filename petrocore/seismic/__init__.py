"""Seismic conditioning, well ties and acoustic inversion.

`tie_to_surveys` does the whole job for one well; `describe_survey`, `plan_conditioning`, `invert_survey` and
`map_impedance` do it for one survey.
"""

from petrocore.seismic.background import Background, WellTrack
from petrocore.seismic.conditioning import (
    Mute,
    QEstimate,
    attribute_tile,
    band_pass,
    condition_tile,
    curvelet_denoise,
    estimate_q,
    inverse_q_operator,
    plan_conditioning,
    rms_amplitude,
    tecva,
)
from petrocore.seismic.gridded import horizon_grids
from petrocore.seismic.inversion import InMemory, SurveyInversion, SurveyToInvert, WellTie, invert_survey
from petrocore.seismic.inversion import InversionSummary as InversionSummary
from petrocore.seismic.picking import ImpedanceMaps, Picker, map_along, map_between, map_impedance
from petrocore.seismic.solvers import Recipe, invert
from petrocore.seismic.surfaces import Layering, Tile, TraceGrid, describe_survey, fill_horizons
from petrocore.seismic.ties import (
    Drift,
    SurveyData,
    SurveyToTie,
    Tie,
    TimeDepth,
    WellTies,
    WellToTie,
    calibrate_sonic,
    integrate_sonic,
    synthetic_seismogram,
    tie_to_surveys,
    tie_well,
)
from petrocore.seismic.wavelets import field_wavelet, ricker, rotate_phase, statistical_wavelet

__all__ = [
    "Background",
    "Drift",
    "ImpedanceMaps",
    "InMemory",
    "Layering",
    "Mute",
    "Picker",
    "QEstimate",
    "Recipe",
    "SurveyData",
    "SurveyInversion",
    "SurveyToInvert",
    "SurveyToTie",
    "Tie",
    "Tile",
    "TimeDepth",
    "TraceGrid",
    "WellTie",
    "WellTies",
    "WellToTie",
    "WellTrack",
    "attribute_tile",
    "band_pass",
    "calibrate_sonic",
    "condition_tile",
    "curvelet_denoise",
    "describe_survey",
    "estimate_q",
    "field_wavelet",
    "fill_horizons",
    "horizon_grids",
    "integrate_sonic",
    "inverse_q_operator",
    "invert",
    "invert_survey",
    "map_along",
    "map_between",
    "map_impedance",
    "plan_conditioning",
    "ricker",
    "rms_amplitude",
    "rotate_phase",
    "statistical_wavelet",
    "synthetic_seismogram",
    "tecva",
    "tie_to_surveys",
    "tie_well",
]
