"""From logs and parameters to porosity and saturation, each depth by the best method that it allows."""

from dataclasses import dataclass

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.common.runs import running_mean
from petrocore.petrophysics import _porosity as porosity
from petrocore.petrophysics._rows import Labels, Logs, Rock, Rows
from petrocore.petrophysics._saturation import bound_water_saturation, water_saturation
from petrocore.settings.petrophysics import PetrophysicsSettings

HIGHEST_POROSITY = 0.6
HYDROCARBON_DENSITIES = {"oil": 0.7, "gas": 0.2}
NO_PORES = "no_pores"
DOUBTFUL = "_doubtful"
"""Ends the name of a method that had to use a curve which QC doubts."""

# Light oil and a wrong matrix cross the two porosities by up to about this. Only gas goes further.
_GAS_CROSSOVER = 0.06
# No reservoir rock has more effective porosity than this.
_LOOSEST_ROCK = 0.48
_PASSES = 3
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


@dataclass(frozen=True)
class Saturation(Rows):
    water: Floats
    flushed: Floats
    gas: Mask


def evaluate_porosity(
    logs: Logs, rock: Rock, shale_volume: Floats, settings: PetrophysicsSettings, fluids: Saturation | None = None
) -> Porosity:
    """Porosity of wet rock, or with ``fluids`` corrected for hydrocarbons. Good curves come before doubtful ones."""
    volume = np.nan_to_num(shale_volume)
    order = ["density", settings.sonic_method, "neutron"]
    if settings.porosity_method != "auto":
        order.insert(0, settings.porosity_method)
    choices = [(name, ~_doubtful(name, logs), "") for name in order]
    choices += [(name, np.ones(volume.size, bool), DOUBTFUL) for name in order]
    if settings.porosity_method == "auto" and fluids is not None:
        choices.insert(0, ("neutron_density_rms", fluids.gas & ~_doubtful("neutron_density_rms", logs), ""))

    apparent, corrected, in_shale = np.full((3, volume.size), np.nan)
    method: Labels = np.full(volume.size, None)
    doubtful, from_density = np.zeros((2, volume.size), bool)
    for name, allowed, suffix in choices:
        rows = np.flatnonzero(allowed & np.isnan(apparent) & _has_curves(name, logs))
        if rows.size:
            wet = fluids.take(rows) if fluids else None
            reading, clean, shaly = _by_method(name, logs.take(rows), rock.take(rows), volume[rows], settings, wet)
            good = clean <= (np.inf if name == settings.porosity_method else _LOOSEST_ROCK)
            rows = rows[good]
            apparent[rows], corrected[rows], in_shale[rows] = reading[good], clean[good], shaly[good]
            method[rows], doubtful[rows], from_density[rows] = name + suffix, bool(suffix), name == "density"

    bound = volume * rock.shale_porosity
    if settings.porosity_method == "auto":
        # Bad hole makes the density read too porous, so even a doubted one is a ceiling for what stands in for it.
        ceiling, _ = _density_porosities(logs, rock, _fluid_density(settings, fluids))
        over = logs.density_doubtful & (ceiling < corrected + bound)
        apparent[over], method[over] = ceiling[over], "density" + DOUBTFUL
        doubtful[over] = from_density[over] = True
    total = np.clip(np.where(from_density, apparent, corrected + bound), 0, HIGHEST_POROSITY)
    solid = rock.without_pores & np.isfinite(total)
    total[solid], apparent[solid], method[solid] = 0.0, 0.0, NO_PORES
    effective = np.maximum(total - shale_volume * rock.shale_porosity, 0)
    in_shale = np.where(from_density, rock.shale_porosity, in_shale)
    return Porosity(total, effective, np.clip(apparent, 0, 1), in_shale, method, doubtful)


def evaluate_fluids(
    logs: Logs, rock: Rock, shale_volume: Floats, rw: Floats, rmf: Floats, settings: PetrophysicsSettings
) -> tuple[Porosity, Saturation]:
    """Porosity and saturation together, since hydrocarbons near the borehole change what the porosity tools read."""

    def saturate(pores: Porosity, resistivity: Floats, water: Floats) -> Floats:
        taken = pores.total if settings.saturation_takes_total else pores.effective
        found = water_saturation(
            settings.saturation_method, resistivity, taken, shale_volume,
            rw=water, shale_resistivity=rock.shale_resistivity, a=rock.a, m=rock.m, n=rock.n,
        )  # fmt: skip
        if settings.limits_by_bound_water:
            return np.maximum(found, np.nan_to_num(bound_water_saturation(pores.total, pores.effective)))
        return found

    crossed = _crossover(logs, rock, shale_volume, settings.fluid_density) > _GAS_CROSSOVER
    fluids = None
    for _ in range(_PASSES if settings.corrects_hydrocarbons else 1):
        pores = evaluate_porosity(logs, rock, shale_volume, settings, fluids)
        water = saturate(pores, logs.resistivity, rw)
        gas = crossed & ~(water > 0.7) if settings.hydrocarbon == "auto" else (water <= 0.7)
        fluids = Saturation(
            water, saturate(pores, logs.flushed_resistivity, rmf), gas & (settings.hydrocarbon != "oil")
        )
    assert fluids is not None
    return pores, fluids


def density_reads_light(depth: Floats, logs: Logs, rock: Rock, shale_volume: Floats) -> Mask:
    """A crossover that the sonic denies. Gas slows a sandstone; a density pad off the wall does not.

    In gas the sonic's porosity is no lower than the neutron's, and is more than 0.6 of the density's. Where a third of
    10 m is denied, the lesser crossovers between are no better.
    """
    crossover = np.where(rock.matrix_density < 2.68, _crossover(logs, rock, shale_volume, 1.0), np.nan)
    density, _ = _density_porosities(logs, rock, 1.0)
    sonic = porosity.wyllie_porosity(logs.slowness, matrix_slowness=rock.matrix_slowness)
    least = np.maximum(logs.neutron + rock.neutron_shift - _GAS_CROSSOVER / 2, 0.6 * density)
    denied = (crossover > _GAS_CROSSOVER / 2) & (sonic < least)
    if denied.any():
        denied |= (running_mean(depth, denied.astype(float), _BAD_RUN_M) > 1 / 3) & (crossover > 0) & (sonic < density)
    return np.asarray(denied)


def curves_of(method: str) -> tuple[str, ...]:
    """The logs that a porosity method reads."""
    if method.startswith("neutron_density"):
        return "density", "neutron"
    return (method,) if method in ("density", "neutron") else ("slowness",)


def _has_curves(method: str, logs: Logs) -> Mask:
    return np.asarray(np.all([np.isfinite(getattr(logs, curve)) for curve in curves_of(method)], axis=0))


def _doubtful(method: str, logs: Logs) -> Mask:
    return np.asarray(np.any([getattr(logs, f"{curve}_doubtful") for curve in curves_of(method)], axis=0))


def _density_porosities(logs: Logs, rock: Rock, fluid_density: Floats | float) -> tuple[Floats, Floats]:
    return (
        porosity.density_porosity(logs.density, matrix_density=rock.matrix_density, fluid_density=fluid_density),
        porosity.density_porosity(rock.shale_density, matrix_density=rock.matrix_density),
    )


def _crossover(logs: Logs, rock: Rock, shale_volume: Floats, fluid_density: float) -> Floats:
    # Not shale-corrected: an overstated shale volume would then turn every radioactive sand into gas.
    density, _ = _density_porosities(logs, rock, fluid_density)
    return np.where(shale_volume > 0.5, 0.0, density - logs.neutron - rock.neutron_shift)


def _by_method(
    method: str, logs: Logs, rock: Rock, volume: Floats, settings: PetrophysicsSettings, fluids: Saturation | None
) -> tuple[Floats, Floats, Floats]:
    """The apparent porosity, the same corrected for shale, and the apparent porosity of shale."""
    neutron, shale_neutron = logs.neutron + rock.neutron_shift, rock.shale_neutron + rock.neutron_shift
    if method == "neutron":
        reading, in_shale = neutron, shale_neutron
    elif method == "density":
        reading, in_shale = _density_porosities(logs, rock, _fluid_density(settings, fluids))
    elif method.startswith("neutron_density"):
        density, shale_density = _density_porosities(logs, rock, settings.fluid_density)
        combine = porosity.neutron_density_rms if method.endswith("rms") else porosity.neutron_density_mean
        if method.endswith("by_case"):
            clean = porosity.neutron_density_by_case(
                neutron, density, volume, shale_neutron=shale_neutron, shale_density=shale_density
            )
        else:
            clean = combine(neutron - volume * shale_neutron, density - volume * shale_density)
        return combine(neutron, density), clean, (shale_neutron + shale_density) / 2
    else:
        reading = _sonic(method, logs.slowness, rock, settings) * _hilchie(fluids)
        in_shale = _sonic(method, rock.shale_slowness, rock, settings)
    return reading, porosity.shale_corrected(reading, volume, shale_porosity=in_shale), in_shale


def _sonic(method: str, slowness: Floats, rock: Rock, settings: PetrophysicsSettings) -> Floats:
    matrix, fluid = rock.matrix_slowness, settings.fluid_slowness
    if method == "raymer_short":
        return porosity.raymer_short_porosity(slowness, matrix_slowness=matrix)
    if method == "raymer":
        return porosity.raymer_porosity(
            slowness, matrix_slowness=matrix, fluid_slowness=fluid, matrix_density=rock.matrix_density
        )
    found = porosity.wyllie_porosity(slowness, matrix_slowness=matrix, fluid_slowness=fluid)
    if settings.compaction_correction:
        return found / porosity.compaction_factor(rock.shale_slowness, settings.compaction_coefficient)
    return found


def _fluid_density(settings: PetrophysicsSettings, fluids: Saturation | None) -> Floats | float:
    if fluids is None:
        return settings.fluid_density
    water = np.nan_to_num(fluids.water, nan=1.0)
    # With no flushed-zone log, the customary Sxo = Sw^(1/5).
    flushed = np.where(np.isfinite(fluids.flushed), np.maximum(fluids.flushed, water), water**0.2)
    usual = np.where(fluids.gas, HYDROCARBON_DENSITIES["gas"], HYDROCARBON_DENSITIES["oil"])
    return porosity.flushed_fluid_density(
        flushed, filtrate_density=settings.fluid_density, hydrocarbon_density=settings.hydrocarbon_density or usual
    )


def _hilchie(fluids: Saturation | None) -> Floats | float:
    if fluids is None:
        return 1.0
    factor = np.where(fluids.gas, porosity.HILCHIE_FACTORS["gas"], porosity.HILCHIE_FACTORS["oil"])
    # In full from half saturation, and fading towards water so that porosity has no step.
    share = np.clip(2 * (1 - np.nan_to_num(fluids.water, nan=1.0)), 0, 1)
    return np.asarray(1 - share * (1 - factor))
