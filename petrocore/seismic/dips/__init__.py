"""The dips of the seismic: smoothing along them, and surfaces that follow them."""

from petrocore.seismic.dips._guides import DipCells as DipCells
from petrocore.seismic.dips._guides import follow_dips as follow_dips
from petrocore.seismic.dips._structure import Scales as Scales
from petrocore.seismic.dips._structure import Structure as Structure
from petrocore.seismic.dips._structure import estimate_structure as estimate_structure
