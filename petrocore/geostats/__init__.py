"""Geostatistics: variograms, kriging, sequential Gaussian simulation and geobodies.

`petrocore.geostats.porosity` puts them together to model porosity between the wells of a survey.
"""

from petrocore.geostats._experimental import Experimental, experimental_variogram, lateral_variogram
from petrocore.geostats._experimental import bin_pairs as bin_pairs
from petrocore.geostats._experimental import spaced_lags as spaced_lags
from petrocore.geostats._faults import Fault as Fault
from petrocore.geostats._faults import fault_cuts as fault_cuts
from petrocore.geostats._faults import fill_faulted_horizons as fill_faulted_horizons
from petrocore.geostats._geobodies import find_geobodies
from petrocore.geostats._kriging import Estimate, collocated_cokriging, ordinary_kriging, simple_kriging
from petrocore.geostats._lattice import Cuts as Cuts
from petrocore.geostats._lattice import Indices as Indices
from petrocore.geostats._lattice import Lattice
from petrocore.geostats._lattice import Singles as Singles
from petrocore.geostats._lattice import connected as connected
from petrocore.geostats._normal_scores import HIGH_SCORE as HIGH_SCORE
from petrocore.geostats._normal_scores import NormalScores
from petrocore.geostats._regression import Regression
from petrocore.geostats._simulation import condition as condition
from petrocore.geostats._simulation import noise as noise
from petrocore.geostats._simulation import simulate
from petrocore.geostats._upscaling import block_log as block_log
from petrocore.geostats._upscaling import proportional_layers as proportional_layers
from petrocore.geostats._upscaling import rebin as rebin
from petrocore.geostats._variogram import Kind as Kind
from petrocore.geostats._variogram import Variogram
from petrocore.geostats._variogram import correlation as correlation
from petrocore.geostats._variogram_fit import fit_range as fit_range
from petrocore.geostats._variogram_fit import fit_variogram

__all__ = [
    "Estimate",
    "Experimental",
    "Lattice",
    "NormalScores",
    "Regression",
    "Variogram",
    "collocated_cokriging",
    "experimental_variogram",
    "find_geobodies",
    "fit_variogram",
    "lateral_variogram",
    "ordinary_kriging",
    "simple_kriging",
    "simulate",
]
