"""Granular models, and the rock-physics templates drawn from them."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Literal

import numpy as np
import pandas as pd
from pydantic import AfterValidator

from petrocore.common.arrays import Curve
from petrocore.common.validated import Validated
from petrocore.rockphysics._elastic import Elastic
from petrocore.rockphysics._gassmann import gassmann
from petrocore.rockphysics._inclusions import Frame
from petrocore.rockphysics._materials import CLAY, QUARTZ, WATER, Fluid, Mineral, bulk_density, mix_fluids
from petrocore.rockphysics._mixing import shell_moduli
from petrocore.rockphysics._moduli import moduli
from petrocore.rockphysics._screening import fraction, not_negative

_SHALE_CRITICAL_POROSITY = 0.6
"""Clay is laid down much looser than sand."""


def _positive_or_missing(value: float) -> float:
    if value <= 0 or np.isinf(value):
        raise ValueError("it must be a positive number, or NaN")
    return value


_Property = Annotated[float, AfterValidator(_positive_or_missing)]


class TemplateConditions(Validated):
    """What a template needs of a well. Each fluid is a bulk modulus in GPa and a density in g/cm3, which are NaN where
    Batzle and Wang have no answer."""

    brine: tuple[_Property, _Property]
    oil: tuple[_Property, _Property]
    gas: tuple[_Property, _Property]
    ground_tvd_m: float
    """The true vertical depth of the ground or the sea bed, from which burial is counted."""


def hertz_mindlin(
    mineral: Mineral, pressure: Curve, *, critical_porosity: float = 0.4, contacts: float = 8.6, friction: float = 1.0
) -> Frame:
    """A dry random pack of spheres under an effective `pressure` in MPa. Moduli in GPa.

    K = (n^2 (1 - phi_c)^2 mu0^2 P / (18 pi^2 (1 - nu)^2))^(1/3) and mu = 3 K (2 + 3 f - nu (1 + 3 f)) / (5 (2 - nu)),
    where n is `contacts`, the number per grain, and f is `friction`, the share of them that do not slip.

    For uncemented grains of one size. Without slip it overstates the shear modulus of real sand. Mindlin (1949), in
    the form of Mavko, Mukerji and Dvorkin (2009).
    """
    nu = moduli(bulk=mineral.bulk, shear=mineral.shear).poisson
    contact_term = (contacts * (1 - critical_porosity) * mineral.shear / (np.pi * (1 - nu))) ** 2
    pressure_gpa = not_negative(pressure, "Effective pressure") / 1000
    bulk = (contact_term * pressure_gpa / 18) ** (1 / 3)
    shear = bulk * 3 * (2 + 3 * friction - nu * (1 + 3 * friction)) / (5 * (2 - nu))
    return Frame(bulk, shear)


def soft_sand(mineral: Mineral, porosity: Curve, pack: Frame, *, critical_porosity: float = 0.4) -> Frame:
    """Dry uncemented sand that loses porosity by sorting: the lower bound between a `pack` and its mineral.

    The lower bound of `hashin_shtrikman`, with the fraction phi / phi_c of the pack, as `hertz_mindlin` gives it.
    Moduli in GPa. Holds up to the critical porosity. Dvorkin and Nur (1996).
    """
    return _between(mineral, porosity / critical_porosity, pack, pack)


def stiff_sand(mineral: Mineral, porosity: Curve, pack: Frame, *, critical_porosity: float = 0.4) -> Frame:
    """Dry sand that loses porosity by cementation: the upper bound between a `pack` and its mineral.

    The upper bound of `hashin_shtrikman`, with the fraction phi / phi_c of the pack, as `hertz_mindlin` gives it.
    Moduli in GPa. Holds up to the critical porosity. Mavko, Mukerji and Dvorkin (2009).
    """
    return _between(mineral, porosity / critical_porosity, pack, Frame(mineral.bulk, mineral.shear))


def template(
    pressure: float,
    *,
    hydrocarbons: Mapping[str, Fluid],
    brine: Fluid = WATER,
    sand: Literal["soft", "stiff"] = "soft",
    grain: Mineral = QUARTZ,
    clay: Mineral = CLAY,
    porosities: Sequence[float] = (0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4),
    saturations: Sequence[float] = (1.0, 0.98, 0.95, 0.9, 0.8, 0.6, 0.4, 0.2, 0.0),
) -> pd.DataFrame:
    """The lines of a rock-physics template at an effective `pressure` in MPa, with a row per point.

    `line` is "shale", "brine sand", or a key of `hydrocarbons`; the rows of one hydrocarbon and one `porosity`
    make a saturation line. Every attribute of `Elastic` is a column, so any pair of them can be plotted.

    The dry frames are `soft_sand` or `stiff_sand`, saturated by `gassmann` with evenly mixed fluids. It is for
    clastics, at porosities up to 0.4. Ødegaard and Avseth (2004).
    """

    def line(name: str, mineral: Mineral, dry: Frame, porosity: Curve, water: Curve, fluid: Fluid) -> pd.DataFrame:
        bulk = gassmann(dry.bulk, porosity, mineral_bulk=mineral.bulk, fluid_bulk=fluid.bulk)
        rock = Elastic.from_moduli(bulk, dry.shear, bulk_density(porosity, mineral, fluid))
        return rock.to_frame().assign(line=name, porosity=porosity, water_saturation=water)

    sand_model = {"soft": soft_sand, "stiff": stiff_sand}[sand]
    sand_pack = hertz_mindlin(grain, pressure)
    clay_pack = hertz_mindlin(clay, pressure, critical_porosity=_SHALE_CRITICAL_POROSITY)
    porosity = np.array(porosities, dtype=float)
    dry_shale = soft_sand(clay, porosity, clay_pack, critical_porosity=_SHALE_CRITICAL_POROSITY)
    lines = [
        line("shale", clay, dry_shale, porosity, 1.0, brine),
        line("brine sand", grain, sand_model(grain, porosity, sand_pack), porosity, 1.0, brine),
    ]

    # Every saturation at every porosity.
    water = np.tile(saturations, len(porosity))
    porosity = np.repeat(porosity, len(saturations))
    for name, hydrocarbon in hydrocarbons.items():
        fluid = mix_fluids([water, 1 - water], [brine, hydrocarbon])
        lines.append(line(name, grain, sand_model(grain, porosity, sand_pack), porosity, water, fluid))
    return pd.concat(lines, ignore_index=True)


def _between(mineral: Mineral, pack_share: Curve, pack: Frame, shell: Frame) -> Frame:
    share = fraction(pack_share, "Porosity over the critical porosity")
    bulk, shear = shell_moduli([share, 1 - share], [pack.bulk, mineral.bulk], [pack.shear, mineral.shear], *shell)
    return Frame(bulk, shear)
