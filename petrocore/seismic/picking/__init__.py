"""Horizons picked on impedance, and maps along them."""

from petrocore.seismic.picking._picking import WIDEST_GAP as WIDEST_GAP
from petrocore.seismic.picking._picking import Picker as Picker
from petrocore.seismic.picking._picking import map_along as map_along
from petrocore.seismic.picking._picking import map_between as map_between
from petrocore.seismic.picking._summary import MapsSummary as MapsSummary
