"""Acoustic impedance from post-stack seismic."""

from petrocore.seismic.inversion._background import Background as Background
from petrocore.seismic.inversion._background import WellTrack as WellTrack
from petrocore.seismic.inversion._calibration import Calibrated as Calibrated
from petrocore.seismic.inversion._calibration import Calibration as Calibration
from petrocore.seismic.inversion._calibration import TiedWell as TiedWell
from petrocore.seismic.inversion._choosing import DAMPINGS as DAMPINGS
from petrocore.seismic.inversion._dips import Scales as Scales
from petrocore.seismic.inversion._dips import estimate_structure as estimate_structure
from petrocore.seismic.inversion._guides import DipCells as DipCells
from petrocore.seismic.inversion._guides import follow_dips as follow_dips
from petrocore.seismic.inversion._inversion import Design as Design
from petrocore.seismic.inversion._inversion import invert as invert
from petrocore.seismic.inversion._inversion import invert_block as invert_block
from petrocore.seismic.inversion._modelling import Block as Block
from petrocore.seismic.inversion._modelling import bridge_gaps as bridge_gaps
from petrocore.seismic.inversion._modelling import low_pass as low_pass
from petrocore.seismic.inversion._modelling import synthetic as synthetic
from petrocore.seismic.inversion._recipe import Recipe as Recipe
from petrocore.seismic.inversion._recipe import Solver as Solver
from petrocore.seismic.inversion._summary import InversionSummary as InversionSummary
from petrocore.seismic.inversion._uncertainty import Spread as Spread
