"""What each mineral reads, and which mixtures of them make a rock. Textbook values, keyed to no basin.

The minerals' responses are those that chart books such as Schlumberger (2009) give. Their spreads, and the families'
ranges and abundances, are judgements.

Densities in g/cm3, neutron in limestone units, U in b/cm3, slowness in us/ft, gamma ray in API.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

Succession = Literal["clastic", "carbonate", "evaporite", "volcanic"]
SUCCESSIONS: tuple[Succession, ...] = ("clastic", "carbonate", "evaporite", "volcanic")


class Spread(NamedTuple):
    mean: float
    deviation: float = 0.0
    """One standard deviation, from bed to bed."""


@dataclass(frozen=True)
class Mineral:
    density: Spread
    """As the log reads it."""
    neutron: Spread
    u: Spread
    slowness: Spread


MINERALS: Mapping[str, Mineral] = {
    # With the feldspar, mica and heavy minerals of an ordinary sand.
    "quartz": Mineral(Spread(2.65, 0.015), Spread(-0.045, 0.01), Spread(5.3, 0.6), Spread(55.5, 1.5)),
    "calcite": Mineral(Spread(2.71, 0.005), Spread(0.0, 0.005), Spread(13.8, 0.3), Spread(47.6, 1.0)),
    "dolomite": Mineral(Spread(2.86, 0.01), Spread(0.03, 0.015), Spread(9.0, 0.5), Spread(43.5, 1.0)),
    # It weighs 2.16, but the tool is calibrated for water-filled limestone.
    "halite": Mineral(Spread(2.04, 0.02), Spread(-0.01, 0.01), Spread(9.5, 0.5), Spread(67.0, 1.0)),
    "anhydrite": Mineral(Spread(2.98, 0.02), Spread(-0.01, 0.01), Spread(15.0, 0.5), Spread(50.0, 1.5)),
    # Basalt and diabase, whose altered minerals hold hydrogen.
    "igneous": Mineral(Spread(2.92, 0.07), Spread(0.07, 0.05), Spread(14.5, 1.5), Spread(50.0, 2.5)),
    # Dry.
    "clay": Mineral(Spread(2.74, 0.06), Spread(0.36, 0.06), Spread(11.0, 2.0), Spread(85.0, 10.0)),
    "coal": Mineral(Spread(1.4, 0.12), Spread(0.52, 0.07), Spread(0.5, 0.2), Spread(130.0, 14.0)),
}


_BETWEEN_GRAINS = Spread(1.0, 0.15)


@dataclass(frozen=True)
class Family:
    """A kind of rock: shale, effective pores, and grains."""

    grains: Mapping[str, float]
    """The weight of each mineral outside the shale, in a Dirichlet distribution. A larger sum varies less."""
    porosity: tuple[float, float, float]
    """The least, the likeliest and the most effective porosity, as a share of the rock outside its shale."""
    shale: tuple[float, float, float]
    """The same for the shale volume."""
    gamma_ray: Spread
    """Of the rock without its shale: the median, and the deviation of its logarithm."""
    abundance: Mapping[Succession, float]
    """Its share of each succession."""
    gamma_ray_follows: Literal["sand", "carbonate"] | None = None
    """The clean baseline that it shares with other families, which is fitted to each well."""
    reservoir: bool = False
    """Whether its pores may hold oil or gas."""
    hot_share: float = 0.0
    """How often it is radioactive beyond its clay: from feldspar, mica, or uranium."""
    pore_stiffness: Spread = _BETWEEN_GRAINS
    """The share of its porosity that the sonic sees. Vugs and moulds are stiff, and go unseen."""


def _shares(clastic: float, carbonate: float, evaporite: float, volcanic: float) -> dict[Succession, float]:
    return dict(zip(SUCCESSIONS, (clastic, carbonate, evaporite, volcanic), strict=True))


_SAND_GRAINS = {"quartz": 8.0, "calcite": 0.3}
_CARBONATE_PORES = Spread(0.85, 0.25)

FAMILIES: Mapping[str, Family] = {
    "sand": Family(
        _SAND_GRAINS, (0.0, 0.15, 0.45), (0.0, 0.03, 0.3), Spread(30, 0.3), _shares(0.27, 0.005, 0.01, 0.04),
        "sand", reservoir=True, hot_share=0.1,
    ),
    "shaly sand": Family(
        _SAND_GRAINS, (0.0, 0.1, 0.4), (0.2, 0.4, 0.6), Spread(30, 0.3), _shares(0.2, 0.005, 0.005, 0.03),
        "sand", reservoir=True,
    ),
    "shale": Family(
        {"quartz": 3.0, "calcite": 0.5}, (0.0, 0.0, 0.15), (0.5, 1.0, 1.0), Spread(30, 0.3),
        _shares(0.46, 0.05, 0.04, 0.06), "sand", hot_share=0.05,
    ),
    "marl": Family(
        {"calcite": 6.0, "quartz": 0.7, "dolomite": 0.4}, (0.0, 0.02, 0.2), (0.25, 0.45, 0.7), Spread(18, 0.45),
        _shares(0.03, 0.12, 0.02, 0.01), "carbonate",
    ),
    "limestone": Family(
        {"calcite": 7.0, "dolomite": 0.5, "quartz": 0.5}, (0.0, 0.05, 0.4), (0.0, 0.0, 0.25), Spread(18, 0.45),
        _shares(0.025, 0.62, 0.04, 0.01), "carbonate", reservoir=True, hot_share=0.2, pore_stiffness=_CARBONATE_PORES,
    ),
    "dolomite": Family(
        {"dolomite": 6.0, "calcite": 0.8, "quartz": 0.7}, (0.0, 0.05, 0.32), (0.0, 0.0, 0.25), Spread(22, 0.45),
        _shares(0.003, 0.18, 0.06, 0.002), "carbonate", reservoir=True, hot_share=0.2, pore_stiffness=_CARBONATE_PORES,
    ),
    "halite": Family(
        {"halite": 12.0, "anhydrite": 0.3}, (0.0, 0.0, 0.005), (0.0, 0.0, 0.05), Spread(8, 0.6),
        _shares(0.0002, 0.002, 0.6, 0.0002), hot_share=0.05,
    ),
    "anhydrite": Family(
        {"anhydrite": 8.0, "dolomite": 0.4, "halite": 0.3}, (0.0, 0.0, 0.01), (0.0, 0.0, 0.08), Spread(10, 0.6),
        _shares(0.001, 0.015, 0.22, 0.0002),
    ),
    "coal": Family(
        {"coal": 1.0}, (0.0, 0.0, 0.02), (0.0, 0.05, 0.45), Spread(30, 0.5), _shares(0.008, 0.0002, 0.0002, 0.001),
    ),
    "igneous": Family(
        {"igneous": 1.0}, (0.0, 0.0, 0.12), (0.0, 0.0, 0.15), Spread(28, 0.5), _shares(0.001, 0.002, 0.001, 0.85),
    ),
}  # fmt: skip

SUCCESSION_SHARES: Mapping[Succession, float] = _shares(0.6, 0.3, 0.05, 0.05)
"""Of the rock that is logged, before anything is known of the field."""

LOCAL_DEVIATIONS: Mapping[str, float] = {
    "shale_gamma_ray": 0.28,
    "sand_gamma_ray": 0.4,
    "carbonate_gamma_ray": 0.5,
    "water_resistivity": 1.3,
    "clay_in_shale": 0.13,
    "clay_slowness": 12.0,
    "clay_neutron": 0.07,
    "clay_density": 0.05,
    "filtrate_density": 0.1,
    "neutron_offset": 0.012,
    "density_offset": 0.01,
    "u_offset": 1.2,
}
"""What is shared over hundreds of metres of a well, and so is fitted to its logs: how far each strays from the
textbook, as one standard deviation. The gamma rays and the resistivity are in natural logarithms."""
