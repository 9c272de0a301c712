"""The tasks of seismic."""

from tasks.seismic._conditioning import CONDITIONED_FACTS as CONDITIONED_FACTS
from tasks.seismic._conditioning import CONDITIONED_SETTINGS as CONDITIONED_SETTINGS
from tasks.seismic._conditioning import STAGE as conditioning
from tasks.seismic._conditioning import open_conditioned as open_conditioned
from tasks.seismic._survey import STAGE as seismic

__all__ = ["conditioning", "seismic"]
