"""Gassmann's relation. It holds at low frequency, in isotropic rock whose pores are connected. Moduli in GPa."""

import numpy as np

from petrocore.common.arrays import Curve
from petrocore.rockphysics._elastic import Elastic
from petrocore.rockphysics._materials import Fluid
from petrocore.rockphysics._screening import blanked, fraction, not_negative, positive, screened

_ROUNDING = 1e-9
"""A frame without pores may come out stiffer than its mineral by this share."""


def gassmann(dry_bulk: Curve, porosity: Curve, *, mineral_bulk: Curve, fluid_bulk: Curve) -> Curve:
    """The bulk modulus of saturated rock, in GPa. The shear modulus is that of the dry frame.

    K_sat = K_dry + (1 - K_dry/K0)^2 / (phi/K_fl + (1 - phi)/K0 - K_dry/K0^2), with porosity as a fraction.

    Holds at low frequency, in isotropic rock of one mineral whose pores are connected. Gassmann (1951).

    >>> round(float(gassmann(9.43, 0.187, mineral_bulk=37.0, fluid_bulk=2.25)), 2)
    15.08
    """
    porosity = fraction(porosity, "Porosity")
    mineral = positive(mineral_bulk, "The mineral's modulus")
    fluid = not_negative(fluid_bulk, "The fluid's modulus")
    dry = _possible_frame(dry_bulk, mineral)
    biot = 1 - dry / mineral
    # The denominator times K_fl, so that an empty pore divides nothing by zero.
    compliance = porosity + fluid * (biot - porosity) / mineral
    return dry + fluid * biot**2 / (compliance + (compliance == 0))


def gassmann_dry(saturated_bulk: Curve, porosity: Curve, *, mineral_bulk: Curve, fluid_bulk: Curve) -> Curve:
    """The dry frame's bulk modulus, in GPa: `gassmann` run backwards, and with its limits.

    K_dry = (K_sat (phi K0/K_fl + 1 - phi) - K0) / (phi K0/K_fl + K_sat/K0 - 1 - phi). Gassmann (1951).

    It is NaN where the rock is softer than a suspension of its grains, or stiffer than its mineral: there the porosity,
    the mineral or the fluid is wrong.
    """
    porosity = fraction(porosity, "Porosity")
    mineral = positive(mineral_bulk, "The mineral's modulus")
    stiffening = porosity * (mineral / positive(fluid_bulk, "The fluid's modulus") - 1)
    with np.errstate(divide="ignore", invalid="ignore"):
        dry = (saturated_bulk * (stiffening + 1) - mineral) / (stiffening - 1 + saturated_bulk / mineral)
    # Without pores the relation says nothing, and there is no fluid to take out.
    dry = np.where(porosity == 0, saturated_bulk, dry)[()]
    # The sum with zero turns an array back into a Series, if that is what came in.
    return _possible_frame(dry + 0 * saturated_bulk, mineral)


def substitute_fluid(rock: Elastic, porosity: Curve, *, mineral_bulk: Curve, before: Fluid, after: Fluid) -> Elastic:
    """The same rock with another fluid in its pores. `before` may be `EMPTY`, for a dry plug.

    The bulk modulus goes through `gassmann_dry` and `gassmann`, and has their limits. The shear modulus is unchanged,
    and the density changes by phi (rho_after - rho_before). Gassmann (1951); Smith, Sondergeld and Rai (2003).
    """
    porosity = fraction(porosity, "Porosity")
    if np.all(before.bulk == 0):
        dry = rock.bulk
    else:
        dry = gassmann_dry(rock.bulk, porosity, mineral_bulk=mineral_bulk, fluid_bulk=before.bulk)
    filled = gassmann(dry, porosity, mineral_bulk=mineral_bulk, fluid_bulk=after.bulk)
    bulk = dry + (filled - dry) * (porosity > 0)
    density = rock.density + porosity * (after.density - before.density)
    return Elastic.from_moduli(bulk, rock.shear, blanked(density, np.isnan(bulk)))


def _possible_frame(dry: Curve, mineral: Curve) -> Curve:
    impossible = (dry < 0) | (dry > mineral * (1 + _ROUNDING))
    return screened(dry, impossible, "The dry modulus is negative or above the mineral's")
