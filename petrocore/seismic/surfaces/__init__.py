"""Horizons and faults on the grid of traces."""

from petrocore.seismic.surfaces._gridding import grid_picks as grid_picks
from petrocore.seismic.surfaces._surfaces import Layering as Layering
from petrocore.seismic.surfaces._surfaces import fill_horizons as fill_horizons
from petrocore.seismic.surfaces._survey import SurveyShape as SurveyShape
from petrocore.seismic.surfaces._trace_grid import Tile as Tile
from petrocore.seismic.surfaces._trace_grid import TraceGrid as TraceGrid
from petrocore.seismic.surfaces._trace_grid import Volume as Volume
