"""Internal: the Gaussian model of porosity in one interval, from its fit to its realisations.

normal score of porosity = slopes . drift terms + the layer's mean + a residual field
"""

from petrocore.geostats.gaussian._model import Model as Model
from petrocore.geostats.gaussian._realise import realise as realise
from petrocore.geostats.gaussian._study import CELL as CELL
from petrocore.geostats.gaussian._study import Study as Study
from petrocore.geostats.gaussian._study import cells_of as cells_of
