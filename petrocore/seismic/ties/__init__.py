"""Time against depth, synthetics and well ties. `tie_to_surveys` does the whole job for one well."""

from petrocore.seismic.ties._along_path import SurveyData as SurveyData
from petrocore.seismic.ties._along_path import SurveyToTie as SurveyToTie
from petrocore.seismic.ties._checkshots import Drift as Drift
from petrocore.seismic.ties._checkshots import calibrate_sonic as calibrate_sonic
from petrocore.seismic.ties._documents import TiedWavelet as TiedWavelet
from petrocore.seismic.ties._documents import TiePanel as TiePanel
from petrocore.seismic.ties._synthetics import synthetic_seismogram as synthetic_seismogram
from petrocore.seismic.ties._ties import Tie as Tie
from petrocore.seismic.ties._ties import tie_well as tie_well
from petrocore.seismic.ties._time_depth import TimeDepth as TimeDepth
from petrocore.seismic.ties._time_depth import integrate_sonic as integrate_sonic
from petrocore.seismic.ties._well import ELASTIC_CURVES as ELASTIC_CURVES
from petrocore.seismic.ties._well import POSITION_CURVES as POSITION_CURVES
from petrocore.seismic.ties._well import WellToTie as WellToTie
from petrocore.seismic.ties._well_ties import WellTies as WellTies
from petrocore.seismic.ties._well_ties import tie_to_surveys as tie_to_surveys
