"""Array types shared by the science."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Curve = Floats | float
"""A log, or one value for every depth."""
