"""Rock as a mineral with randomly oriented spheroids in it. Moduli in GPa.

An aspect ratio under 1 is a flat pore, 1 a sphere, and over 1 a needle. The pores are isolated, so a fluid in them
gives the ultrasonic answer; for logs and seismic, leave them empty and saturate the frame with `gassmann`.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from petrocore.common.arrays import Curve, Floats
from petrocore.rockphysics._materials import EMPTY, Fluid, Mineral
from petrocore.rockphysics._mixing import zeta
from petrocore.rockphysics._screening import blanked, fraction, not_negative, porosity_of_solid, positive, screened

_LEAST_ASPECT = 1e-5
"""The steps of the differential medium grow in number as the pores flatten."""


class Frame(NamedTuple):
    """The bulk and shear moduli of a rock, in GPa."""

    bulk: Curve
    shear: Curve


def berryman_factors(host: Mineral, aspect: Curve, *, inclusion: Mineral | Fluid = EMPTY) -> tuple[Curve, Curve]:
    """P and Q: how much more an inclusion is compressed and sheared than the host around it.

    P = T_iijj / 3 and Q = (T_ijij - P) / 5, where T relates the strain in a spheroid to the strain far from it. For
    one spheroid of any `aspect` ratio, averaged over all orientations, in an isotropic host. Berryman (1980).
    """
    from petrocore.rockphysics._kernels import spheroid_factors

    return _by_sample(spheroid_factors, *_phases(host, inclusion), _aspect(aspect))


def kuster_toksoz(host: Mineral, porosity: Curve, aspect: Curve, *, inclusion: Mineral | Fluid = EMPTY) -> Frame:
    """The moduli, in GPa, of a host with a few spheroids in it, by first-order scattering.

    (K - Km) (Km + 4 mu_m / 3) / (K + 4 mu_m / 3) = phi (Ki - Km) P, and likewise for mu with Q and with
    zeta = mu_m (9 Km + 8 mu_m) / (6 (Km + 2 mu_m)) in place of 4 mu_m / 3.

    The pores must be too few to interact: porosity well under the aspect ratio. Kuster and Toksöz (1974).
    """
    bulk, shear, fill_bulk, fill_shear = _phases(host, inclusion)
    p, q = berryman_factors(host, aspect, inclusion=inclusion)
    porosity = fraction(porosity, "Porosity")

    def effective(modulus: Curve, constraint: Curve, scattering: Curve) -> Curve:
        return (modulus * (modulus + constraint) + scattering * constraint) / (modulus + constraint - scattering)

    k = effective(bulk, 4 * shear / 3, porosity * (fill_bulk - bulk) * p)
    mu = effective(shear, zeta(bulk, shear), porosity * (fill_shear - shear) * q)
    crowded = (k < 0) | (mu < 0)
    return Frame(screened(k, crowded, "The pores are too many for Kuster-Toksoz"), blanked(mu, crowded))


def differential_medium(
    host: Mineral,
    porosity: Curve,
    aspect: Curve,
    *,
    inclusion: Mineral | Fluid = EMPTY,
    second_aspect: Curve = 1.0,
    second_share: Curve = 0.0,
) -> Frame:
    """The differential effective medium (DEM), which adds the pores a few at a time and so holds at any porosity.

    (1 - phi) dK/dphi = (K_i - K) P, and likewise for mu with Q. A second family of pores, taking `second_share`
    of the pore space, is added in step with the first. Compiled, and within 1e-4 of the exact solution.
    Moduli in GPa. Norris (1985); Berryman (1992).

    >>> from petrocore.rockphysics import QUARTZ
    >>> [round(float(modulus), 2) for modulus in differential_medium(QUARTZ, 0.2, 0.1)]
    [11.52, 13.94]
    """
    from petrocore.rockphysics import _kernels

    porosity = porosity_of_solid(porosity)
    pores = (_aspect(aspect), _aspect(second_aspect), fraction(second_share, "The second pores' share"))
    return Frame(*_by_sample(_kernels.differential_medium, *_phases(host, inclusion), *pores, porosity))


def _phases(host: Mineral, inclusion: Mineral | Fluid) -> tuple[Curve, Curve, Curve, Curve]:
    return (
        positive(host.bulk, "The host's bulk modulus"),
        positive(host.shear, "The host's shear modulus"),
        not_negative(inclusion.bulk, "The inclusion's bulk modulus"),
        not_negative(inclusion.shear, "The inclusion's shear modulus") if isinstance(inclusion, Mineral) else 0.0,
    )


def _aspect(aspect: Curve) -> Curve:
    return screened(aspect, aspect < _LEAST_ASPECT, f"The aspect ratio is under {_LEAST_ASPECT:g}")


def _by_sample(kernel: Callable[[Floats], Floats], *inputs: Curve) -> tuple[Curve, Curve]:
    # Zero in the inputs' common shape and type, so that scalars give scalars and Series give Series.
    zero = 0.0 * sum(inputs)
    samples = np.stack(np.broadcast_arrays(*inputs), axis=-1, dtype=float).reshape(-1, len(inputs))
    first, second = kernel(np.ascontiguousarray(samples)).T
    return zero + first.reshape(np.shape(zero)), zero + second.reshape(np.shape(zero))
