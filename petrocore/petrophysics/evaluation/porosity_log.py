"""Porosity at each depth, by the best method that its curves allow."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.common.runs import running_mean
from petrocore.petrophysics.equations.porosity import wyllie_porosity
from petrocore.petrophysics.evaluation.porosity_methods import (
    DOUBTFUL,
    LOGS_OF_METHOD,
    NO_PORES,
    Fluids,
    apparent_density_porosity,
    pore_fluid_density,
    read_porosity,
)
from petrocore.petrophysics.formation.rows import Labels, Logs, Rock, Rows
from petrocore.settings.petrophysics import PetrophysicsSettings

GAS_CROSSOVER = 0.06
"""Light oil and a wrong matrix cross the two porosities by up to about this. Only gas goes further."""
_HIGHEST_POROSITY = 0.6
_LOOSEST_ROCK = 0.48
"""Spheres in cubic packing. No reservoir rock has more effective porosity."""
_DENSEST_SAND_MATRIX = 2.68
_BAD_RUN_M = 10.0


@dataclass(frozen=True)
class Porosity(Rows):
    total: Floats
    effective: Floats
    apparent: Floats
    """Before the shale correction."""
    in_shale: Floats
    """What the method reads in shale."""
    method: Labels
    doubtful: Mask

    def for_saturation(self, settings: PetrophysicsSettings) -> Floats:
        return self.total if settings.saturation_takes_total else self.effective


class _Preference(NamedTuple):
    method: str
    allowed: Mask
    doubtful: bool = False


def evaluate_porosity(
    logs: Logs, rock: Rock, shale_volume: Floats, settings: PetrophysicsSettings, fluids: Fluids | None = None
) -> Porosity:
    """Porosity of wet rock, or with ``fluids`` corrected for hydrocarbons."""
    shale = np.nan_to_num(shale_volume)
    apparent, corrected, in_shale = np.full((3, shale.size), np.nan)
    method: Labels = np.full(shale.size, None)
    doubtful, by_density_alone = np.zeros((2, shale.size), bool)
    for preference in _preferences(logs, settings, fluids):
        rows = np.flatnonzero(preference.allowed & np.isnan(apparent) & _has_curves(preference.method, logs))
        if not rows.size:
            continue
        fluids_there = fluids.take(rows) if fluids else None
        reading = read_porosity(
            preference.method, logs.take(rows), rock.take(rows), shale[rows], settings, fluids_there
        )
        # A method that the user named is taken at its word.
        highest = np.inf if preference.method == settings.porosity_method else _LOOSEST_ROCK
        possible = reading.shale_corrected <= highest
        rows = rows[possible]
        apparent[rows] = reading.apparent[possible]
        corrected[rows] = reading.shale_corrected[possible]
        in_shale[rows] = reading.in_shale[possible]
        method[rows] = preference.method + DOUBTFUL if preference.doubtful else preference.method
        doubtful[rows] = preference.doubtful
        by_density_alone[rows] = preference.method == "density"

    bound_water = shale * rock.shale_porosity
    if settings.porosity_method == "auto":
        # Bad hole makes the density read too porous, so even a doubted one is a ceiling for what stands in for it.
        ceiling = apparent_density_porosity(logs, rock, pore_fluid_density(settings, fluids))
        capped = logs.density_doubtful & (ceiling < corrected + bound_water)
        apparent[capped] = ceiling[capped]
        method[capped] = "density" + DOUBTFUL
        doubtful[capped] = True
        by_density_alone[capped] = True

    total = np.clip(np.where(by_density_alone, apparent, corrected + bound_water), 0, _HIGHEST_POROSITY)
    solid = rock.without_pores & np.isfinite(total)
    total[solid] = 0.0
    apparent[solid] = 0.0
    method[solid] = NO_PORES
    effective = np.maximum(total - shale_volume * rock.shale_porosity, 0)
    in_shale = np.where(by_density_alone, rock.shale_porosity, in_shale)
    return Porosity(total, effective, np.clip(apparent, 0, 1), in_shale, method, doubtful)


def _preferences(logs: Logs, settings: PetrophysicsSettings, fluids: Fluids | None) -> list[_Preference]:
    """The best first. Any method on good curves comes before any on doubtful ones."""
    methods = ["density", settings.sonic_method, "neutron"]
    anywhere = np.ones(logs.density.size, bool)
    preferences = []
    if settings.porosity_method != "auto":
        methods.insert(0, settings.porosity_method)
    else:
        # The model has left out the doubted logs already, and allows for hydrocarbons itself.
        preferences += [
            _Preference("model", ~_is_doubted("model", logs)),
            _Preference("model", anywhere, doubtful=True),
        ]
        if fluids is not None:
            in_gas = fluids.gas & ~_is_doubted("neutron_density_rms", logs)
            preferences.append(_Preference("neutron_density_rms", in_gas))
    preferences += [_Preference(method, ~_is_doubted(method, logs)) for method in methods]
    return preferences + [_Preference(method, anywhere, doubtful=True) for method in methods]


def _has_curves(method: str, logs: Logs) -> Mask:
    return np.asarray(np.all([np.isfinite(getattr(logs, log)) for log in LOGS_OF_METHOD[method]], axis=0))


def _is_doubted(method: str, logs: Logs) -> Mask:
    return np.asarray(np.any([getattr(logs, f"{log}_doubtful") for log in LOGS_OF_METHOD[method]], axis=0))


def crossover(logs: Logs, rock: Rock, shale_volume: Floats, fluid_density: float) -> Floats:
    """Density porosity less neutron porosity; none in shale.

    It is not shale-corrected: an overstated shale volume would then turn every radioactive sand into gas.
    """
    density = apparent_density_porosity(logs, rock, fluid_density)
    return np.where(shale_volume > 0.5, 0.0, density - logs.neutron - rock.neutron_shift)


def density_reads_light(depth: Floats, logs: Logs, rock: Rock, shale_volume: Floats) -> Mask:
    """A crossover that the sonic denies. Gas slows a sandstone; a density pad off the wall does not.

    In gas the sonic's porosity is no lower than the neutron's, and is more than 0.6 of the density's. Where a third of
    10 m is denied, the lesser crossovers between are no better.
    """
    in_sand = rock.matrix_density < _DENSEST_SAND_MATRIX
    crossed_by = np.where(in_sand, crossover(logs, rock, shale_volume, 1.0), np.nan)
    density = apparent_density_porosity(logs, rock, 1.0)
    sonic = wyllie_porosity(logs.slowness, matrix_slowness=rock.matrix_slowness)
    least_in_gas = np.maximum(logs.neutron + rock.neutron_shift - GAS_CROSSOVER / 2, 0.6 * density)
    denied = (crossed_by > GAS_CROSSOVER / 2) & (sonic < least_in_gas)
    if denied.any():
        in_bad_run = running_mean(depth, denied.astype(float), _BAD_RUN_M) > 1 / 3
        denied |= in_bad_run & (crossed_by > 0) & (sonic < density)
    return np.asarray(denied)
