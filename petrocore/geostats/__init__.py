"""Geostatistics: variograms, kriging, sequential Gaussian simulation and geobodies."""

from petrocore.geostats._experimental import Experimental, experimental_variogram, fit_variogram, lateral_variogram
from petrocore.geostats._geobodies import find_geobodies
from petrocore.geostats._kriging import Estimate, collocated_cokriging, ordinary_kriging, simple_kriging
from petrocore.geostats._lattice import Lattice
from petrocore.geostats._normal_scores import NormalScores
from petrocore.geostats._regression import Regression
from petrocore.geostats._simulation import simulate
from petrocore.geostats._variogram import Variogram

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
