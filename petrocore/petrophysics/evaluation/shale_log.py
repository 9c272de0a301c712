"""The shale volume at each depth, from the indicators that it has."""

from dataclasses import dataclass

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.petrophysics.equations.porosity import density_porosity
from petrocore.petrophysics.equations.shale import (
    GAMMA_RAY_RESPONSES,
    gamma_ray_shale_volume,
    minimum_shale_volume,
    neutron_density_shale_volume,
    neutron_shale_volume,
    shale_index,
)
from petrocore.petrophysics.formation.lithology import WET_MUD_NEUTRON
from petrocore.petrophysics.formation.rows import Labels, Logs, Rock, Rows
from petrocore.settings.petrophysics import PetrophysicsSettings

MODEL = "model"
RADIOACTIVE_SAND = "radioactive_sand"
QUIET_CLAY = "quiet_clay"

_WETTEST_RESERVOIR_NEUTRON = 0.5
"""No reservoir rock holds more hydrogen."""
_TOLERANCE = 0.15
"""Indicators of shale differ by this much in ordinary rock. The gamma ray is overruled only by what lies beyond."""
_TIGHT_POROSITY = 0.1


@dataclass(frozen=True)
class Shaliness(Rows):
    volume: Floats
    index: Floats
    """What the method started from, before any clipping."""
    method: Labels


def evaluate_shale(logs: Logs, rock: Rock, settings: PetrophysicsSettings) -> Shaliness:
    """The method set; where it lacks its curves, the gamma ray, then neutron and density, then the SP."""
    uses_gamma_ray = settings.shale_method in GAMMA_RAY_RESPONSES
    gamma_method = settings.shale_method if uses_gamma_ray else settings.gamma_ray_method
    neutron = logs.neutron + rock.neutron_shift
    shale_neutron = rock.shale_neutron + rock.neutron_shift
    density = density_porosity(logs.density, matrix_density=rock.matrix_density, fluid_density=settings.fluid_density)
    shale_density = density_porosity(rock.shale_density, matrix_density=rock.matrix_density)
    indices: dict[str, Floats] = {
        gamma_method: shale_index(logs.gamma_ray, rock.gr_clean, rock.gr_shale),
        "neutron_density": neutron_density_shale_volume(
            neutron, density, shale_neutron=shale_neutron, shale_density=shale_density
        ),
        "neutron": neutron_shale_volume(neutron, shale_neutron=shale_neutron),
        "sp": logs.sp_index,
        MODEL: logs.modelled_shale,
    }
    by_gamma_ray = gamma_ray_shale_volume(indices[gamma_method], gamma_method)

    # Each method with the rows at which it may be used, the preferred first.
    preferences: list[tuple[str, Mask]] = [(MODEL, np.isfinite(logs.modelled_shale))]
    if "shale_method" not in settings.model_fields_set:
        indices[RADIOACTIVE_SAND], indices[QUIET_CLAY] = _bounds(logs, rock, indices["neutron_density"], density)
        # Smectite and tuff are hardly radioactive, and neither is a cave full of mud.
        too_wet = (logs.neutron > _WETTEST_RESERVOIR_NEUTRON) & (by_gamma_ray < 0.5) & ~rock.without_pores
        preferences.append(("neutron", too_wet))
        preferences.append((QUIET_CLAY, by_gamma_ray < indices[QUIET_CLAY]))
        preferences.append((RADIOACTIVE_SAND, by_gamma_ray > indices[RADIOACTIVE_SAND]))
    volumes = indices | {gamma_method: by_gamma_ray}
    if settings.shale_method == "minimum":
        compared = (gamma_method, "neutron_density", "neutron")
        least = minimum_shale_volume(*(volumes[method] for method in compared))
        preferences += [(method, np.minimum(volumes[method], 1) == least) for method in compared]
    else:
        in_order = (settings.shale_method, gamma_method, "neutron_density")
        preferences += [(method, np.isfinite(volumes[method])) for method in in_order]
    preferences.append(("sp", np.isfinite(logs.sp_index)))

    size = neutron.size
    shale = Shaliness(volume=np.full(size, np.nan), index=np.full(size, np.nan), method=np.full(size, None))
    for method, usable in preferences:
        rows = usable & np.isnan(shale.volume)
        shale.volume[rows] = np.clip(volumes[method][rows], 0, 1)
        shale.index[rows] = indices[method][rows]
        shale.method[rows] = method
    return shale


def _bounds(logs: Logs, rock: Rock, by_separation: Floats, density_porosity: Floats) -> tuple[Floats, Floats]:
    """The most and the least shale that the other logs allow; NaN where they set no bound.

    Mica and feldspar are radioactive, but neither part the neutron from the density nor conduct. Shale does both: its
    bound water alone keeps Rt under Rsh / Vsh^2. Gas hides the first and tight rock the second, so both must agree.
    """
    unusable = logs.density_doubtful | logs.neutron_doubtful | rock.without_pores
    by_separation = np.where(unusable, np.nan, by_separation)
    by_resistivity = np.sqrt(rock.shale_resistivity / logs.resistivity)
    most = np.where(density_porosity > _TIGHT_POROSITY, np.maximum(by_separation, by_resistivity) + _TOLERANCE, np.nan)
    least = np.where(logs.neutron > WET_MUD_NEUTRON, np.minimum(by_separation, 1) - 2 * _TOLERANCE, np.nan)
    return most, least
