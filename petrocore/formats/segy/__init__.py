"""SEG-Y volumes and lines."""

from petrocore.formats.segy._file import SegyFile as SegyFile
from petrocore.formats.segy._file import open_segy as open_segy
from petrocore.formats.segy._grid import fit_grid as fit_grid
from petrocore.formats.segy._grid import grid_spacing as grid_spacing
from petrocore.formats.segy._grid import survey_kind as survey_kind
from petrocore.formats.segy._summary import summarise_faults as summarise_faults
from petrocore.formats.segy._summary import summarise_horizons as summarise_horizons
from petrocore.formats.segy._summary import summarise_segy as summarise_segy
from petrocore.formats.segy._write import create_segy_like as create_segy_like
from petrocore.formats.segy._write import write_segy as write_segy
from petrocore.formats.segy._write import write_traces as write_traces
