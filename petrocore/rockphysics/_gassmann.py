"""Gassmann's relation. It holds at low frequency, in isotropic rock whose pores are connected. Moduli in GPa."""

import numpy as np

from petrocore.common.arrays import Curve
from petrocore.rockphysics._elastic import Elastic
from petrocore.rockphysics._materials import Fluid
from petrocore.rockphysics._screening import blanked, fraction, not_negative, positive, screened


def gassmann(dry_bulk: Curve, porosity: Curve, *, mineral_bulk: Curve, fluid_bulk: Curve) -> Curve:
    """K_sat = K_dry + (1 - K_dry/K0)^2 / (phi/K_fl + (1 - phi)/K0 - K_dry/K0^2). The shear modulus is unchanged.

    >>> round(float(gassmann(9.43, 0.187, mineral_bulk=37.0, fluid_bulk=2.25)), 2)
    15.08
    """
    porosity, mineral = fraction(porosity, "Porosity"), positive(mineral_bulk, "The mineral's modulus")
    fluid = not_negative(fluid_bulk, "The fluid's modulus")
    dry = _possible_frame(dry_bulk, mineral)
    biot = 1 - dry / mineral
    compliance = porosity + fluid * (biot - porosity) / mineral
    return dry + fluid * biot**2 / (compliance + (compliance == 0))


def gassmann_dry(saturated_bulk: Curve, porosity: Curve, *, mineral_bulk: Curve, fluid_bulk: Curve) -> Curve:
    """The dry frame's bulk modulus. It is NaN where the rock is softer than a suspension of its grains, or stiffer
    than its mineral: there the porosity, the mineral or the fluid is wrong."""
    porosity, mineral = fraction(porosity, "Porosity"), positive(mineral_bulk, "The mineral's modulus")
    stiffening = porosity * (mineral / positive(fluid_bulk, "The fluid's modulus") - 1)
    with np.errstate(divide="ignore", invalid="ignore"):
        dry = (saturated_bulk * (stiffening + 1) - mineral) / (stiffening - 1 + saturated_bulk / mineral)
    # Without pores the relation says nothing, and there is no fluid to take out.
    solid = porosity == 0
    return _possible_frame(np.where(solid, saturated_bulk, dry)[()] + 0 * saturated_bulk, mineral)


def substitute_fluid(rock: Elastic, porosity: Curve, *, mineral_bulk: Curve, before: Fluid, after: Fluid) -> Elastic:
    """The same rock with another fluid in its pores. ``before`` may be ``EMPTY``, for a dry plug."""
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
    return screened(dry, (dry < 0) | (dry > mineral * (1 + 1e-9)), "The dry modulus is negative or above the mineral's")
