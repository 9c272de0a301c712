"""Horizons, faults and grids."""

from petrocore.formats.surfaces._grid_writers import CornerGrid as CornerGrid
from petrocore.formats.surfaces._grid_writers import write_grdecl as write_grdecl
from petrocore.formats.surfaces._grid_writers import write_vtk as write_vtk
from petrocore.formats.surfaces._horizon_headers import POSITIONS as POSITIONS
from petrocore.formats.surfaces._horizons import PickFile as PickFile
from petrocore.formats.surfaces._horizons import Picks as Picks
from petrocore.formats.surfaces._horizons import read_faults as read_faults
from petrocore.formats.surfaces._horizons import read_horizons as read_horizons
from petrocore.formats.surfaces._surface_kinds import looks_like_faults as looks_like_faults
from petrocore.formats.surfaces._surface_kinds import looks_like_horizon as looks_like_horizon
