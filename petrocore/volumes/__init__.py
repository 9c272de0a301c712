"""Internal: SEG-Y volumes that are read and written a tile at a time."""

from petrocore.seismic.surfaces import Tile as Tile
from petrocore.seismic.surfaces import TraceGrid as TraceGrid
from petrocore.volumes._conditioned import volume_path as volume_path
from petrocore.volumes._conditioned import write_conditioned as write_conditioned
from petrocore.volumes._tiles import Workspace as Workspace
from petrocore.volumes._tiles import create_once as create_once
from petrocore.volumes._tiles import run_tiles as run_tiles
