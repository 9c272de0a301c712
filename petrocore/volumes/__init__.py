"""Internal: SEG-Y volumes that are read and written a tile at a time."""

from petrocore.seismic.surfaces import Tile as Tile
from petrocore.seismic.surfaces import TraceGrid as TraceGrid
from petrocore.volumes._tiles import create_once as create_once
from petrocore.volumes._tiles import run_tiles as run_tiles
