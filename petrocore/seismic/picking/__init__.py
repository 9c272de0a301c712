"""Horizons picked on impedance, and maps along them. `map_impedance` does the whole job for one survey."""

from petrocore.seismic.picking._extraction import map_along as map_along
from petrocore.seismic.picking._extraction import map_between as map_between
from petrocore.seismic.picking._picker import Picker as Picker
from petrocore.seismic.picking._summary import MapsSummary as MapsSummary
from petrocore.seismic.picking._survey_maps import ImpedanceMaps as ImpedanceMaps
from petrocore.seismic.picking._survey_maps import map_impedance as map_impedance
