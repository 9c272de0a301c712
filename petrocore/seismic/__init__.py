"""Seismic conditioning, well ties and acoustic inversion."""

from petrocore.seismic._attenuation import QEstimate, estimate_q, inverse_q_operator
from petrocore.seismic._background import Background, WellTrack
from petrocore.seismic._curvelets import Mute, curvelet_denoise
from petrocore.seismic._filters import band_pass, rms_amplitude, tecva
from petrocore.seismic._inversion import invert
from petrocore.seismic._picking import Picker, map_along, map_between
from petrocore.seismic._recipe import Recipe
from petrocore.seismic._surfaces import Layering, fill_horizons
from petrocore.seismic._synthetics import synthetic_seismogram
from petrocore.seismic._ties import Tie, tie_well
from petrocore.seismic._time_depth import Drift, TimeDepth, calibrate_sonic, integrate_sonic
from petrocore.seismic._wavelets import field_wavelet, ricker, rotate_phase, statistical_wavelet

__all__ = [
    "Background",
    "Drift",
    "Layering",
    "Mute",
    "Picker",
    "QEstimate",
    "Recipe",
    "Tie",
    "TimeDepth",
    "WellTrack",
    "band_pass",
    "calibrate_sonic",
    "curvelet_denoise",
    "estimate_q",
    "field_wavelet",
    "fill_horizons",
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
    "tie_well",
]
