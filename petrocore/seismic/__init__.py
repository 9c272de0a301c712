"""Seismic conditioning, well ties and acoustic inversion."""

from petrocore.seismic.conditioning import (
    Mute,
    QEstimate,
    band_pass,
    curvelet_denoise,
    estimate_q,
    inverse_q_operator,
    rms_amplitude,
    tecva,
)
from petrocore.seismic.gridded import horizon_grids
from petrocore.seismic.inversion import Background, Recipe, WellTrack, invert
from petrocore.seismic.inversion import InversionSummary as InversionSummary
from petrocore.seismic.picking import Picker, map_along, map_between
from petrocore.seismic.surfaces import Layering, fill_horizons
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
    "Layering",
    "Mute",
    "Picker",
    "QEstimate",
    "Recipe",
    "SurveyData",
    "SurveyToTie",
    "Tie",
    "TimeDepth",
    "WellTies",
    "WellToTie",
    "WellTrack",
    "band_pass",
    "calibrate_sonic",
    "curvelet_denoise",
    "estimate_q",
    "field_wavelet",
    "fill_horizons",
    "horizon_grids",
    "integrate_sonic",
    "inverse_q_operator",
    "invert",
    "map_along",
    "map_between",
    "ricker",
    "rms_amplitude",
    "rotate_phase",
    "statistical_wavelet",
    "synthetic_seismogram",
    "tecva",
    "tie_to_surveys",
    "tie_well",
]
