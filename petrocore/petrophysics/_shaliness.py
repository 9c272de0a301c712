"""The shale volume at each depth, from the indicators that it has."""

from dataclasses import dataclass

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.petrophysics import _shale as shale
from petrocore.petrophysics._porosity import density_porosity
from petrocore.petrophysics._rows import Labels, Logs, Rock, Rows
from petrocore.settings.petrophysics import PetrophysicsSettings

RADIOACTIVE_SAND = "radioactive_sand"
QUIET_CLAY = "quiet_clay"

# No reservoir rock holds more hydrogen than the first, and few hold more than the second.
_WETTEST_NEUTRON = 0.5
_WET_NEUTRON = 0.35
# Indicators of shale differ by this much in ordinary rock. The gamma ray is overruled only by what lies beyond.
_TOLERANCE = 0.15


@dataclass(frozen=True)
class Shaliness(Rows):
    volume: Floats
    index: Floats
    """What the method started from, before any clipping."""
    method: Labels


def evaluate_shale(logs: Logs, rock: Rock, settings: PetrophysicsSettings) -> Shaliness:
    """The method set; where it lacks its curves, the gamma ray, then neutron and density, then the SP."""
    neutron, shale_neutron = logs.neutron + rock.neutron_shift, rock.shale_neutron + rock.neutron_shift
    density = density_porosity(logs.density, matrix_density=rock.matrix_density, fluid_density=settings.fluid_density)
    shale_density = density_porosity(rock.shale_density, matrix_density=rock.matrix_density)
    gamma = settings.shale_method if settings.shale_method in shale.GAMMA_RAY_RESPONSES else settings.gamma_ray_method
    indices: dict[str, Floats] = {
        gamma: shale.scaled(logs.gamma_ray, rock.gr_clean, rock.gr_shale),
        "neutron_density": shale.neutron_density_shale_volume(
            neutron, density, shale_neutron=shale_neutron, shale_density=shale_density
        ),
        "neutron": shale.neutron_shale_volume(neutron, shale_neutron=shale_neutron),
        "sp": logs.sp_index,
    }
    volumes = indices | {gamma: shale.gamma_ray_shale_volume(indices[gamma], gamma)}
    if settings.shale_method == "minimum":
        compared = (gamma, "neutron_density", "neutron")
        least = shale.minimum_shale_volume(*(volumes[name] for name in compared))
        choices = [(name, np.minimum(volumes[name], 1) == least) for name in compared]
    else:
        choices = [(name, np.isfinite(volumes[name])) for name in (settings.shale_method, gamma, "neutron_density")]
    choices.append(("sp", np.isfinite(logs.sp_index)))
    if "shale_method" not in settings.model_fields_set:
        most, least = _bounds(logs, rock, volumes["neutron_density"], density)
        indices[RADIOACTIVE_SAND] = volumes[RADIOACTIVE_SAND] = most
        indices[QUIET_CLAY] = volumes[QUIET_CLAY] = least
        # Smectite and tuff are hardly radioactive, and neither is a cave full of mud.
        wet = (logs.neutron > _WETTEST_NEUTRON) & (volumes[gamma] < 0.5) & ~rock.without_pores
        choices[:0] = [
            ("neutron", wet),
            (QUIET_CLAY, volumes[gamma] < least),
            (RADIOACTIVE_SAND, volumes[gamma] > most),
        ]

    found = Shaliness(np.full(neutron.size, np.nan), np.full(neutron.size, np.nan), np.full(neutron.size, None))
    for name, usable in choices:
        rows = usable & np.isnan(found.volume)
        found.volume[rows], found.index[rows] = np.clip(volumes[name][rows], 0, 1), indices[name][rows]
        found.method[rows] = name
    return found


def _bounds(logs: Logs, rock: Rock, by_pair: Floats, density_pores: Floats) -> tuple[Floats, Floats]:
    """The most and the least shale that the other logs allow; NaN where they set no bound.

    Mica and feldspar are radioactive, but neither part the neutron from the density nor conduct. Shale does both: its
    bound water alone keeps Rt under Rsh / Vsh^2. Gas hides the first and tight rock the second, so both must agree.
    """
    by_pair = np.where(logs.density_doubtful | logs.neutron_doubtful | rock.without_pores, np.nan, by_pair)
    by_resistivity = np.sqrt(rock.shale_resistivity / logs.resistivity)
    most = np.where(density_pores > 0.1, np.maximum(by_pair, by_resistivity) + _TOLERANCE, np.nan)
    return most, np.where(logs.neutron > _WET_NEUTRON, np.minimum(by_pair, 1) - 2 * _TOLERANCE, np.nan)
