"""What each named method of porosity reads, with the hydrocarbons near the borehole taken into account."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.petrophysics.equations import porosity as equations
from petrocore.petrophysics.formation.rows import Labels, Logs, Rock, Rows
from petrocore.settings.petrophysics import PetrophysicsSettings

LOGS_OF_METHOD = {
    "density": ("density",),
    "neutron": ("neutron",),
    "neutron_density_mean": ("density", "neutron"),
    "neutron_density_rms": ("density", "neutron"),
    "neutron_density_by_case": ("density", "neutron"),
    "wyllie": ("slowness",),
    "raymer": ("slowness",),
    "raymer_short": ("slowness",),
    "model": ("modelled_porosity",),
}
NO_PORES = "no_pores"
DOUBTFUL = "_doubtful"
"""In PHIT_METHOD, it ends the name of a method that had to use a curve which QC doubts."""
HYDROCARBON_DENSITIES = {"oil": 0.7, "gas": 0.2}
"""In the reservoir, g/cm3."""

_READ_DENSITY = [method for method, logs in LOGS_OF_METHOD.items() if "density" in logs]
_GOOD_DENSITY = [*_READ_DENSITY, "model"]
_ANY_DENSITY = [*_GOOD_DENSITY, *(method + DOUBTFUL for method in _READ_DENSITY)]


def from_density(methods: Labels) -> Mask:
    """Where PHIT_METHOD names a method that reads the density log."""
    return np.isin(methods, _ANY_DENSITY)


def from_good_density(methods: Labels) -> Mask:
    return np.isin(methods, _GOOD_DENSITY)


@dataclass(frozen=True)
class Fluids(Rows):
    sw: Floats
    sxo: Floats
    gas: Mask


class Reading(NamedTuple):
    apparent: Floats
    shale_corrected: Floats
    in_shale: Floats
    """The apparent porosity of the shale point."""


def read_porosity(
    method: str, logs: Logs, rock: Rock, shale_volume: Floats, settings: PetrophysicsSettings, fluids: Fluids | None
) -> Reading:
    """Without ``fluids``, the rock is taken to be wet."""
    if LOGS_OF_METHOD[method] == ("density", "neutron"):
        return _neutron_density(method, logs, rock, shale_volume, settings.fluid_density)
    if method == "model":
        apparent = logs.modelled_porosity
        in_shale = rock.shale_porosity
    elif method == "neutron":
        apparent = logs.neutron + rock.neutron_shift
        in_shale = rock.shale_neutron + rock.neutron_shift
    elif method == "density":
        apparent = apparent_density_porosity(logs, rock, pore_fluid_density(settings, fluids))
        in_shale = equations.density_porosity(rock.shale_density, matrix_density=rock.matrix_density)
    else:
        apparent = _sonic_porosity(method, logs.slowness, rock, settings) * _hilchie_factor(fluids)
        in_shale = _sonic_porosity(method, rock.shale_slowness, rock, settings)
    return Reading(apparent, equations.shale_corrected(apparent, shale_volume, shale_porosity=in_shale), in_shale)


def apparent_density_porosity(logs: Logs, rock: Rock, fluid_density: Floats | float) -> Floats:
    return equations.density_porosity(logs.density, matrix_density=rock.matrix_density, fluid_density=fluid_density)


def _neutron_density(method: str, logs: Logs, rock: Rock, shale_volume: Floats, fluid_density: float) -> Reading:
    neutron = logs.neutron + rock.neutron_shift
    shale_neutron = rock.shale_neutron + rock.neutron_shift
    density = apparent_density_porosity(logs, rock, fluid_density)
    shale_density = equations.density_porosity(rock.shale_density, matrix_density=rock.matrix_density)
    combine = equations.neutron_density_rms if method == "neutron_density_rms" else equations.neutron_density_mean
    if method == "neutron_density_by_case":
        corrected = equations.neutron_density_by_case(
            neutron, density, shale_volume, shale_neutron=shale_neutron, shale_density=shale_density
        )
    else:
        corrected = combine(neutron - shale_volume * shale_neutron, density - shale_volume * shale_density)
    return Reading(combine(neutron, density), corrected, (shale_neutron + shale_density) / 2)


def _sonic_porosity(method: str, slowness: Floats, rock: Rock, settings: PetrophysicsSettings) -> Floats:
    if method == "raymer_short":
        return equations.raymer_short_porosity(slowness, matrix_slowness=rock.matrix_slowness)
    if method == "raymer":
        return equations.raymer_porosity(
            slowness,
            matrix_slowness=rock.matrix_slowness,
            fluid_slowness=settings.fluid_slowness,
            matrix_density=rock.matrix_density,
        )
    porosity = equations.wyllie_porosity(
        slowness, matrix_slowness=rock.matrix_slowness, fluid_slowness=settings.fluid_slowness
    )
    if settings.compaction_correction:
        return porosity / equations.compaction_factor(rock.shale_slowness, settings.compaction_coefficient)
    return porosity


def pore_fluid_density(settings: PetrophysicsSettings, fluids: Fluids | None) -> Floats | float:
    """Of the flushed zone, in g/cm3."""
    if fluids is None:
        return settings.fluid_density
    sw = np.nan_to_num(fluids.sw, nan=1.0)
    # With no flushed-zone log, the customary Sxo = Sw^(1/5).
    sxo = np.where(np.isfinite(fluids.sxo), np.maximum(fluids.sxo, sw), sw**0.2)
    usual = np.where(fluids.gas, HYDROCARBON_DENSITIES["gas"], HYDROCARBON_DENSITIES["oil"])
    hydrocarbon_density = settings.hydrocarbon_density or usual
    return equations.flushed_fluid_density(
        sxo, filtrate_density=settings.fluid_density, hydrocarbon_density=hydrocarbon_density
    )


def _hilchie_factor(fluids: Fluids | None) -> Floats | float:
    if fluids is None:
        return 1.0
    factor = np.where(fluids.gas, equations.HILCHIE_FACTORS["gas"], equations.HILCHIE_FACTORS["oil"])
    # In full from half saturation, and fading towards water so that porosity has no step.
    share = np.clip(2 * (1 - np.nan_to_num(fluids.sw, nan=1.0)), 0, 1)
    return np.asarray(1 - share * (1 - factor))
