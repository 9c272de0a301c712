"""Every model of the sonic, the density and the shear log: how each is fitted, applied and described."""

from petrocore.prediction.models._base import Target as Target
from petrocore.prediction.models._fits import Fit as Fit
from petrocore.prediction.models._fits import kind_of as kind_of
from petrocore.prediction.models._samples import BAD_HOLE as BAD_HOLE
from petrocore.prediction.models._samples import GOOD_HOLE as GOOD_HOLE
from petrocore.prediction.models._samples import PAD_CURVES as PAD_CURVES
from petrocore.prediction.models._samples import WINDOWS_M as WINDOWS_M
from petrocore.prediction.models._samples import Samples as Samples
from petrocore.prediction.models._samples import evenly as evenly
from petrocore.prediction.models._samples import running_mean_name as running_mean_name
from petrocore.prediction.models._shear import SHEAR as SHEAR
from petrocore.prediction.models._sonic import DENSITY as DENSITY
from petrocore.prediction.models._sonic import SONIC as SONIC

TARGETS = {target.name: target for target in (SONIC, DENSITY, SHEAR)}
"""The logs that can be predicted, by name: "sonic", "density" and "shear"."""
