"""From seismic, a wavelet and a background to acoustic impedance, by any of four methods."""

from petrocore.seismic.solvers._invert import Design as Design
from petrocore.seismic.solvers._invert import invert as invert
from petrocore.seismic.solvers._invert import invert_block as invert_block
from petrocore.seismic.solvers._modelling import impedance_kernel as impedance_kernel
from petrocore.seismic.solvers._modelling import synthetic as synthetic
from petrocore.seismic.solvers._recipe import Method as Method
from petrocore.seismic.solvers._recipe import Recipe as Recipe
from petrocore.seismic.solvers._recipe import Solver as Solver
from petrocore.seismic.solvers._trace_inversions import spectral_slope as spectral_slope
