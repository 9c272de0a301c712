"""Ultrasonic measurements on core plugs. Times are in us, lengths in mm, velocities in m/s and moduli in GPa.

`evaluate_plugs` does the whole job on a laboratory's tables and traces. The other functions are its steps.
"""

from petrocore.lab._data import PLUG_LIMITS as PLUG_LIMITS
from petrocore.lab._data import VELOCITY_LIMITS as VELOCITY_LIMITS
from petrocore.lab._data import WAVES as WAVES
from petrocore.lab._data import LabData, Waveform
from petrocore.lab._data import Spelling as Spelling
from petrocore.lab._evaluation import PlugEvaluation, evaluate_plugs
from petrocore.lab._picking import Arrival, pick_arrival
from petrocore.lab._pressure import PressureFit, fit_pressure, hysteresis
from petrocore.lab._summaries import MATRIX_SLOWNESS as MATRIX_SLOWNESS
from petrocore.lab._summaries import UNSTATED_LITHOLOGY as UNSTATED_LITHOLOGY
from petrocore.lab._suspects import excess_mass, implied_diameter, suspect_picks
from petrocore.lab._velocities import lithology_from_vp_vs, shear_anisotropy, transit_velocity

__all__ = [
    "Arrival",
    "LabData",
    "PlugEvaluation",
    "PressureFit",
    "Waveform",
    "evaluate_plugs",
    "excess_mass",
    "fit_pressure",
    "hysteresis",
    "implied_diameter",
    "lithology_from_vp_vs",
    "pick_arrival",
    "shear_anisotropy",
    "suspect_picks",
    "transit_velocity",
]
