"""The background model: the wells' low frequencies, spread along the layers and kriged between the wells."""

from petrocore.seismic.background._background import Background as Background
from petrocore.seismic.background._well_logs import WellTrack as WellTrack
