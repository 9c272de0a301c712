"""Granular models, and the rock-physics templates drawn from them."""

from collections.abc import Mapping, Sequence
from typing import Literal

import numpy as np
import pandas as pd

from petrocore.common.arrays import Curve
from petrocore.rockphysics._elastic import Elastic, moduli
from petrocore.rockphysics._gassmann import gassmann
from petrocore.rockphysics._inclusions import Frame
from petrocore.rockphysics._materials import CLAY, QUARTZ, WATER, Fluid, Mineral, mix_fluids
from petrocore.rockphysics._mixing import shell_moduli
from petrocore.rockphysics._screening import fraction, not_negative

_SHALE_CRITICAL_POROSITY = 0.6


def hertz_mindlin(
    mineral: Mineral, pressure: Curve, *, critical_porosity: float = 0.4, contacts: float = 8.6, friction: float = 1.0
) -> Frame:
    """A dry random pack of spheres under an effective ``pressure`` in MPa.

    ``contacts`` is the number per grain, and ``friction`` the share of them that do not slip.
    """
    nu = moduli(bulk=mineral.bulk, shear=mineral.shear).poisson
    load = (contacts * (1 - critical_porosity) * mineral.shear / (np.pi * (1 - nu))) ** 2
    bulk = (load * not_negative(pressure, "Effective pressure") / 1000 / 18) ** (1 / 3)
    return Frame(bulk, bulk * 3 * (2 + 3 * friction - nu * (1 + 3 * friction)) / (5 * (2 - nu)))


def soft_sand(mineral: Mineral, porosity: Curve, pack: Frame, *, critical_porosity: float = 0.4) -> Frame:
    """Dry uncemented sand that loses porosity by sorting: the lower bound between a ``pack`` and its mineral."""
    return _between(mineral, porosity / critical_porosity, pack, pack)


def stiff_sand(mineral: Mineral, porosity: Curve, pack: Frame, *, critical_porosity: float = 0.4) -> Frame:
    """Dry sand that loses porosity by cementation: the upper bound between a ``pack`` and its mineral."""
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
    """The lines of a rock-physics template at an effective ``pressure`` in MPa, with a row per point.

    ``line`` is "shale", "brine sand", or a key of ``hydrocarbons``; the rows of one hydrocarbon and one ``porosity``
    make a saturation line. Every attribute of ``Elastic`` is a column, so any pair of them can be plotted.
    """

    def line(name: str, mineral: Mineral, dry: Frame, porosity: Curve, water: Curve, fluid: Fluid) -> pd.DataFrame:
        bulk = gassmann(dry.bulk, porosity, mineral_bulk=mineral.bulk, fluid_bulk=fluid.bulk)
        rock = Elastic.from_moduli(bulk, dry.shear, (1 - porosity) * mineral.density + porosity * fluid.density)
        return rock.to_frame().assign(line=name, porosity=porosity, water_saturation=water)

    sand_model, pack = {"soft": soft_sand, "stiff": stiff_sand}[sand], hertz_mindlin(grain, pressure)
    phi = np.array(porosities, dtype=float)
    mud = hertz_mindlin(clay, pressure, critical_porosity=_SHALE_CRITICAL_POROSITY)
    lines = [
        line("shale", clay, soft_sand(clay, phi, mud, critical_porosity=_SHALE_CRITICAL_POROSITY), phi, 1.0, brine),
        line("brine sand", grain, sand_model(grain, phi, pack), phi, 1.0, brine),
    ]
    phi, water = np.repeat(phi, len(saturations)), np.tile(saturations, len(phi))
    for name, hydrocarbon in hydrocarbons.items():
        fluid = mix_fluids([water, 1 - water], [brine, hydrocarbon])
        lines.append(line(name, grain, sand_model(grain, phi, pack), phi, water, fluid))
    return pd.concat(lines, ignore_index=True)


def _between(mineral: Mineral, pack_share: Curve, pack: Frame, shell: Frame) -> Frame:
    share = fraction(pack_share, "Porosity over the critical porosity")
    return Frame(*shell_moduli([share, 1 - share], [pack.bulk, mineral.bulk], [pack.shear, mineral.shear], *shell))
