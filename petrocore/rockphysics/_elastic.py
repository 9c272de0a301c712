"""Isotropic elasticity: velocities, moduli and the attributes made of them."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from petrocore.common.arrays import Curve
from petrocore.rockphysics._screening import not_negative, positive, screened

SLOWNESS_BY_VELOCITY = 304_800.0
"""A slowness in us/ft times its velocity in m/s."""
_GPA = 1e-6
"""g/cm3 x (m/s)^2, in GPa."""

LEAST_VP_VS = 2 / 3**0.5
"""Below this ratio the bulk modulus is negative."""


def velocity_from_slowness(slowness: Curve) -> Curve:
    """V = 304,800 / DT: m/s from us/ft.

    >>> float(velocity_from_slowness(100.0))
    3048.0
    """
    return SLOWNESS_BY_VELOCITY / positive(slowness, "Slowness")


def slowness_from_velocity(velocity: Curve) -> Curve:
    """DT = 304,800 / V: us/ft from m/s."""
    return SLOWNESS_BY_VELOCITY / positive(velocity, "Velocity")


@dataclass(frozen=True)
class Elastic:
    """A rock, or a log of rocks: velocities in m/s and density in g/cm3. Moduli are in GPa.

    The rock is taken as isotropic. Its moduli are dynamic, and so stiffer than those of a static test.

    >>> sand = Elastic(vp=3500.0, vs=2000.0, density=2.3)
    >>> round(float(sand.shear), 1), round(float(sand.vp_vs), 2), round(float(sand.acoustic_impedance))
    (9.2, 1.75, 8050)
    """

    vp: Curve
    vs: Curve
    density: Curve

    def __post_init__(self) -> None:
        vp = positive(self.vp, "Vp")
        vs = not_negative(self.vs, "Vs")
        object.__setattr__(self, "vp", vp)
        object.__setattr__(self, "vs", screened(vs, vs * LEAST_VP_VS >= vp, "Vp/Vs is under 1.155"))
        object.__setattr__(self, "density", positive(self.density, "Density"))

    @classmethod
    def from_moduli(cls, bulk: Curve, shear: Curve, density: Curve) -> Self:
        """Vp = sqrt((K + 4 mu / 3) / rho) and Vs = sqrt(mu / rho)."""
        bulk = not_negative(bulk, "The bulk modulus")
        shear = not_negative(shear, "The shear modulus")
        density = positive(density, "Density")
        vp = ((bulk + 4 * shear / 3) / density / _GPA) ** 0.5
        vs = (shear / density / _GPA) ** 0.5
        return cls(vp, vs, density)

    @property
    def p_wave(self) -> Curve:
        """M = rho Vp^2."""
        return self.density * self.vp**2 * _GPA

    @property
    def shear(self) -> Curve:
        """mu = rho Vs^2."""
        return self.density * self.vs**2 * _GPA

    @property
    def bulk(self) -> Curve:
        """K = M - 4 mu / 3."""
        return self.p_wave - 4 * self.shear / 3

    @property
    def lame(self) -> Curve:
        """lambda = rho (Vp^2 - 2 Vs^2)."""
        return self.p_wave - 2 * self.shear

    @property
    def young(self) -> Curve:
        """E = 2 mu (1 + nu)."""
        return 2 * self.shear * (1 + self.poisson)

    @property
    def poisson(self) -> Curve:
        """nu = (Vp^2 - 2 Vs^2) / (2 (Vp^2 - Vs^2))."""
        return (self.vp**2 - 2 * self.vs**2) / (2 * (self.vp**2 - self.vs**2))

    @property
    def vp_vs(self) -> Curve:
        """Infinite in a fluid."""
        with np.errstate(divide="ignore"):
            return self.vp / self.vs

    @property
    def acoustic_impedance(self) -> Curve:
        """rho Vp, in m/s x g/cm3."""
        return self.vp * self.density

    @property
    def shear_impedance(self) -> Curve:
        """rho Vs, in m/s x g/cm3."""
        return self.vs * self.density

    @property
    def lambda_rho(self) -> Curve:
        """lambda rho, in GPa x g/cm3. Goodway, Chen and Downton (1997)."""
        return self.lame * self.density

    @property
    def mu_rho(self) -> Curve:
        """mu rho, in GPa x g/cm3."""
        return self.shear * self.density

    def to_frame(self) -> pd.DataFrame:
        """Every attribute as a column, with a row per sample."""
        attributes = [name for name, member in vars(Elastic).items() if isinstance(member, property)]
        names = ["vp", "vs", "density", *attributes]
        columns = np.broadcast_arrays(*(getattr(self, name) for name in names))
        index = getattr(self.vp, "index", None)
        return pd.DataFrame({name: column.ravel() for name, column in zip(names, columns, strict=True)}, index=index)
