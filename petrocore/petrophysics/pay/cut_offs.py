"""Net and pay at each depth."""

import numpy as np

from petrocore.common.arrays import Floats


def net_and_pay(
    shale_volume: Floats,
    porosity: Floats,
    saturation: Floats,
    *,
    vsh_max: float = 0.4,
    phie_min: float = 0.06,
    sw_max: float = 0.5,
) -> tuple[Floats, Floats]:
    """Net is Vsh <= vsh_max and PHIE >= phie_min; pay is net with Sw <= sw_max. All are fractions.

    Each is 1 where the cut-offs are met, 0 where they are not, and NaN where a curve is missing. The defaults are
    customary, and a field's own should come from its core and tests. Worthington and Cosentino (2005).

    >>> net_and_pay(np.array([0.1, 0.1, 0.6]), np.full(3, 0.2), np.array([0.3, np.nan, 0.3]))
    (array([1., 1., 0.]), array([ 1., nan,  0.]))
    """
    is_net = (shale_volume <= vsh_max) & (porosity >= phie_min)
    net = np.where(np.isfinite(shale_volume + porosity), is_net, np.nan)
    pay = np.where(np.isfinite(saturation), net * (saturation <= sw_max), np.nan)
    return net, pay
