"""Ultrasonic measurements on core plugs. Times are in us, lengths in mm, velocities in m/s and moduli in GPa."""

from petrocore.lab._picking import Arrival, pick_arrival
from petrocore.lab._pressure import PressureFit, fit_pressure, hysteresis
from petrocore.lab._suspects import FEWEST_PICKS as FEWEST_PICKS
from petrocore.lab._suspects import excess_mass, implied_diameter, suspect_picks
from petrocore.lab._velocities import lithology_from_vp_vs, shear_anisotropy, transit_velocity

__all__ = [
    "Arrival",
    "PressureFit",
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
