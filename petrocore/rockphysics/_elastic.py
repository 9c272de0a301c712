"""Isotropic elasticity: velocities, moduli and the attributes made of them."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from petrocore.common.arrays import Curve
from petrocore.rockphysics._screening import blanked, not_negative, positive, screened

_MICROSECONDS_BY_FOOT = 304_800.0
_GPA = 1e-6
"""g/cm3 x (m/s)^2, in GPa."""

LEAST_VP_VS = 2 / 3**0.5
"""Below this ratio the bulk modulus is negative."""


def velocity_from_slowness(slowness: Curve) -> Curve:
    """m/s from us/ft.

    >>> float(velocity_from_slowness(100.0))
    3048.0
    """
    return _MICROSECONDS_BY_FOOT / positive(slowness, "Slowness")


def slowness_from_velocity(velocity: Curve) -> Curve:
    """us/ft from m/s."""
    return _MICROSECONDS_BY_FOOT / positive(velocity, "Velocity")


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
    """All six elastic constants from any two.

    Young's and the P-wave modulus together fit two solids: this gives the one whose Poisson's ratio is positive.

    >>> round(float(moduli(bulk=36.6, shear=45.0).poisson), 3)
    0.064
    """
    named = zip(Moduli._fields, (bulk, shear, young, poisson, lame, p_wave), strict=True)
    given: dict[str, Curve] = {name: value * np.float64(1) for name, value in named if value is not None}
    if len(given) != 2:
        raise TypeError(f"moduli() takes exactly two of {', '.join(Moduli._fields)}, not {len(given)}")
    with np.errstate(divide="ignore", invalid="ignore"):
        mu = _shear_from(given)
        k = _bulk_from(given, mu)
    first, second = given.values()
    unsolved = ~np.isfinite(k + mu) & np.isfinite(first + second)
    impossible = (k <= 0) | (mu < 0) | unsolved
    k, mu = screened(k, impossible, "The two constants fit no stable solid"), blanked(mu, impossible)
    return Moduli(k, mu, 9 * k * mu / (3 * k + mu), (3 * k - 2 * mu) / (6 * k + 2 * mu), k - 2 * mu / 3, k + 4 * mu / 3)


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


@dataclass(frozen=True)
class Elastic:
    """A rock, or a log of rocks: velocities in m/s and density in g/cm3. Moduli are in GPa.

    >>> sand = Elastic(vp=3500.0, vs=2000.0, density=2.3)
    >>> round(float(sand.shear), 1), round(float(sand.vp_vs), 2), round(float(sand.acoustic_impedance))
    (9.2, 1.75, 8050)
    """

    vp: Curve
    vs: Curve
    density: Curve

    def __post_init__(self) -> None:
        vp, vs = positive(self.vp, "Vp"), not_negative(self.vs, "Vs")
        object.__setattr__(self, "vp", vp)
        object.__setattr__(self, "vs", screened(vs, vs * LEAST_VP_VS >= vp, "Vp/Vs is under 1.155"))
        object.__setattr__(self, "density", positive(self.density, "Density"))

    @classmethod
    def from_moduli(cls, bulk: Curve, shear: Curve, density: Curve) -> Self:
        """Vp = sqrt((K + 4 mu / 3) / rho) and Vs = sqrt(mu / rho)."""
        bulk, shear = not_negative(bulk, "The bulk modulus"), not_negative(shear, "The shear modulus")
        density = positive(density, "Density")
        return cls(((bulk + 4 * shear / 3) / density / _GPA) ** 0.5, (shear / density / _GPA) ** 0.5, density)

    @property
    def p_wave(self) -> Curve:
        return self.density * self.vp**2 * _GPA

    @property
    def shear(self) -> Curve:
        return self.density * self.vs**2 * _GPA

    @property
    def bulk(self) -> Curve:
        return self.p_wave - 4 * self.shear / 3

    @property
    def lame(self) -> Curve:
        """lambda = rho (Vp^2 - 2 Vs^2)."""
        return self.p_wave - 2 * self.shear

    @property
    def young(self) -> Curve:
        return 2 * self.shear * (1 + self.poisson)

    @property
    def poisson(self) -> Curve:
        return (self.vp**2 - 2 * self.vs**2) / (2 * (self.vp**2 - self.vs**2))

    @property
    def vp_vs(self) -> Curve:
        with np.errstate(divide="ignore"):
            return self.vp / self.vs

    @property
    def acoustic_impedance(self) -> Curve:
        """In m/s x g/cm3."""
        return self.vp * self.density

    @property
    def shear_impedance(self) -> Curve:
        """In m/s x g/cm3."""
        return self.vs * self.density

    @property
    def lambda_rho(self) -> Curve:
        """In GPa x g/cm3."""
        return self.lame * self.density

    @property
    def mu_rho(self) -> Curve:
        """In GPa x g/cm3."""
        return self.shear * self.density

    def to_frame(self) -> pd.DataFrame:
        """Every attribute as a column, with a row per sample."""
        names = ["vp", "vs", "density", *(name for name, it in vars(Elastic).items() if isinstance(it, property))]
        columns = np.broadcast_arrays(*(getattr(self, name) for name in names))
        index = getattr(self.vp, "index", None)
        return pd.DataFrame({name: column.ravel() for name, column in zip(names, columns, strict=True)}, index=index)
