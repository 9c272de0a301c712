"""The zones of the synthetic field, and the beds that they are made of."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from petrocore.common.arrays import Floats
from petrocore.demo import _rock
from petrocore.demo._rock import Mineral

Indices = NDArray[np.intp]

GRADED_SHALE = 0.22
"""The shale volume that a graded sand gains towards its dirty end."""


class Lithology(NamedTuple):
    """Each spread is a standard deviation."""

    name: str
    mineral: Mineral
    shale: float
    shale_spread: float
    pores: float
    """Effective porosity if it were free of shale, at 2200 m."""
    pores_spread: float
    thickest_m: float


LITHOLOGIES = (
    Lithology("sand", _rock.QUARTZ, 0.06, 0.04, 0.235, 0.042, 26),
    Lithology("shaly sand", _rock.QUARTZ, 0.36, 0.08, 0.21, 0.03, 9),
    Lithology("shale", _rock.QUARTZ, 0.92, 0.06, 0.03, 0.01, 28),
    Lithology("marl", _rock.CALCITE, 0.48, 0.06, 0.06, 0.015, 18),
    Lithology("limestone", _rock.CALCITE, 0.03, 0.02, 0.05, 0.015, 9),
    Lithology("limestone", _rock.CALCITE, 0.03, 0.02, 0.145, 0.05, 30),
    Lithology("dolomite", _rock.DOLOMITE, 0.03, 0.02, 0.12, 0.035, 10),
    Lithology("coal", _rock.COAL, 0.08, 0.03, 0.01, 0, 3.5),
    Lithology("anhydrite", _rock.ANHYDRITE, 0.005, 0, 0.002, 0, 40),
)
_SAND, _SHALY_SAND, _SHALE, _MARL, _TIGHT_LIMESTONE, _LIMESTONE, _DOLOMITE, _COAL, _ANHYDRITE = range(len(LITHOLOGIES))


class Zone(NamedTuple):
    name: str
    thickness_m: float
    layer_m: float
    growth: float
    """The share of the dome's relief that grew while it was laid down, and by which it thickens off the crest."""
    beds: tuple[int, ...]
    """Lithologies, shuffled anew for each cycle of beds."""

    @property
    def layer_count(self) -> int:
        return round(self.thickness_m / self.layer_m)


ZONES = (
    Zone("Overburden", 450, 2.5, 0.25, (_SHALE, _SHALE, _SHALE, _SAND, _SHALY_SAND)),
    Zone("Marl", 190, 2, 0.15, (_MARL, _MARL, _TIGHT_LIMESTONE, _SHALE)),
    Zone("Delta", 230, 1.5, 0.2, (_SAND, _SAND, _SHALY_SAND, _SHALE, _SHALE, _COAL)),
    Zone("Seal", 110, 2.5, 0.1, (_SHALE,)),
    Zone("Sandstone", 120, 1, 0.04, (_SAND, _SAND, _SAND, _SHALY_SAND)),
    Zone("Mudstone", 130, 2, 0.04, (_SHALE, _SHALE, _MARL)),
    Zone("Anhydrite", 18, 3, 0, (_ANHYDRITE,)),
    Zone("Carbonate", 130, 1, 0.04, (_LIMESTONE, _LIMESTONE, _LIMESTONE, _DOLOMITE)),
    Zone("Basal", 720, 3, 0, (_SHALE, _SHALE, _MARL, _SAND, _SHALY_SAND, _TIGHT_LIMESTONE)),
)
ZONE_NAMES = tuple(zone.name for zone in ZONES)
SANDSTONE = ZONE_NAMES.index("Sandstone")
CARBONATE = ZONE_NAMES.index("Carbonate")


def draw_beds(random: np.random.Generator, zone: Zone) -> tuple[Indices, Floats]:
    """The lithology of each of the zone's layers, and the shale that the grading of its bed adds."""
    lithology: list[int] = []
    grading: list[float] = []
    while len(lithology) < zone.layer_count:
        for kind in random.permutation(zone.beds):
            layers = max(1, round(LITHOLOGIES[kind].thickest_m * random.uniform(0.25, 1) / zone.layer_m))
            blocky = np.zeros(layers)
            fining_upward = GRADED_SHALE * np.linspace(1, 0, layers) ** 2
            coarsening_upward = fining_upward[::-1]
            profile = (blocky, fining_upward, coarsening_upward)[random.integers(3)] if kind == _SAND else blocky
            lithology += [kind] * layers
            grading += list(profile)
    return np.array(lithology[: zone.layer_count], dtype=np.intp), np.array(grading[: zone.layer_count])
