"""Time against depth, synthetics and well ties."""

from petrocore.seismic.ties._documents import TiedWavelet as TiedWavelet
from petrocore.seismic.ties._documents import TiePanel as TiePanel
from petrocore.seismic.ties._synthetics import TimeLog as TimeLog
from petrocore.seismic.ties._synthetics import cell_means as cell_means
from petrocore.seismic.ties._synthetics import synthetic_seismogram as synthetic_seismogram
from petrocore.seismic.ties._ties import Tie as Tie
from petrocore.seismic.ties._ties import tie_well as tie_well
from petrocore.seismic.ties._time_depth import SONIC_GAP_M as SONIC_GAP_M
from petrocore.seismic.ties._time_depth import Drift as Drift
from petrocore.seismic.ties._time_depth import TimeDepth as TimeDepth
from petrocore.seismic.ties._time_depth import calibrate_sonic as calibrate_sonic
from petrocore.seismic.ties._time_depth import consistent_checkshots as consistent_checkshots
from petrocore.seismic.ties._time_depth import descending as descending
from petrocore.seismic.ties._time_depth import integrate_sonic as integrate_sonic
from petrocore.seismic.ties._time_depth import replacement_velocity as replacement_velocity
