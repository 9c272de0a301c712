"""The elastic constants of an isotropic solid: any two give the rest."""

from typing import NamedTuple

import numpy as np

from petrocore.common.arrays import Curve
from petrocore.rockphysics._screening import blanked, screened


class Moduli(NamedTuple):
    """The six constants of an isotropic solid, in GPa but for Poisson's ratio."""

    bulk: Curve
    shear: Curve
    young: Curve
    poisson: Curve
    lame: Curve
    p_wave: Curve


def moduli(
    *,
    bulk: Curve | None = None,
    shear: Curve | None = None,
    young: Curve | None = None,
    poisson: Curve | None = None,
    lame: Curve | None = None,
    p_wave: Curve | None = None,
) -> Moduli:
    """All six elastic constants of a linear, isotropic solid from any two, in GPa but for Poisson's ratio.

    E = 9 K mu / (3 K + mu), nu = (3 K - 2 mu) / (6 K + 2 mu), lambda = K - 2 mu / 3 and M = K + 4 mu / 3, as tabulated
    by Mavko, Mukerji and Dvorkin (2009).

    Young's and the P-wave modulus together fit two solids: this gives the one whose Poisson's ratio is positive.

    >>> round(float(moduli(bulk=36.6, shear=45.0).poisson), 3)
    0.064
    """
    named = zip(Moduli._fields, (bulk, shear, young, poisson, lame, p_wave), strict=True)
    # As NumPy numbers, they give NaN or infinity where Python's would raise.
    given: dict[str, Curve] = {name: value * np.float64(1) for name, value in named if value is not None}
    if len(given) != 2:
        raise TypeError(f"moduli() takes exactly two of {', '.join(Moduli._fields)}, not {len(given)}")
    with np.errstate(divide="ignore", invalid="ignore"):
        mu = _shear_from(given)
        k = _bulk_from(given, mu)
    first, second = given.values()
    unsolved = ~np.isfinite(k + mu) & np.isfinite(first + second)
    impossible = (k <= 0) | (mu < 0) | unsolved
    k = screened(k, impossible, "The two constants fit no stable solid")
    mu = blanked(mu, impossible)
    return Moduli(
        bulk=k,
        shear=mu,
        young=9 * k * mu / (3 * k + mu),
        poisson=(3 * k - 2 * mu) / (6 * k + 2 * mu),
        lame=k - 2 * mu / 3,
        p_wave=k + 4 * mu / 3,
    )


def _shear_from(given: dict[str, Curve]) -> Curve:
    match given:
        case {"shear": mu}:
            return mu
        case {"bulk": k, "young": e}:
            return 3 * k * e / (9 * k - e)
        case {"bulk": k, "poisson": nu}:
            return 1.5 * k * (1 - 2 * nu) / (1 + nu)
        case {"bulk": k, "lame": lame}:
            return 1.5 * (k - lame)
        case {"bulk": k, "p_wave": m}:
            return 0.75 * (m - k)
        case {"young": e, "poisson": nu}:
            return e / (2 + 2 * nu)
        case {"young": e, "lame": lame}:
            return (e - 3 * lame + (e**2 + 9 * lame**2 + 2 * e * lame) ** 0.5) / 4
        case {"young": e, "p_wave": m}:
            return (3 * m + e - ((m - e) * (9 * m - e)) ** 0.5) / 8
        case {"poisson": nu, "lame": lame}:
            return lame * (1 - 2 * nu) / (2 * nu)
        case {"poisson": nu, "p_wave": m}:
            return m * (1 - 2 * nu) / (2 - 2 * nu)
    return (given["p_wave"] - given["lame"]) / 2


def _bulk_from(given: dict[str, Curve], mu: Curve) -> Curve:
    match given:
        case {"bulk": k}:
            return k
        case {"lame": lame}:
            return lame + 2 * mu / 3
        case {"p_wave": m}:
            return m - 4 * mu / 3
        case {"poisson": nu}:
            return 2 * mu * (1 + nu) / (3 - 6 * nu)
    return given["young"] * mu / (9 * mu - 3 * given["young"])
