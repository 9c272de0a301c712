"""What logging tools read in the synthetic rock: blurred, noisy, invaded, and wrong where the hole is bad."""

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats, Mask
from petrocore.demo._rock import CLAY, Rock, TrueParameters

STEP_M = 0.1524
FILTRATE_RATIO = 1.8
"""Resistivity of the mud filtrate over that of the brine."""
_MUD_DENSITY = 1.2
"""In g/cm3."""
_US_PER_FOOT_AT_1_M_S = 304_800
_HALF_HEIGHT_WIDTH = 2.355
"""Of a Gaussian, in standard deviations."""
_CAVING_SHALE = 0.7
"""Rock with a greater shale volume caves."""
_MUD_CAKE_MD = 5
"""Rock of a greater permeability takes in filtrate, and builds a mud cake."""


def blur(values: Floats, resolution_m: float) -> Floats:
    """A Gaussian response of this full width at half height."""
    width = resolution_m / _HALF_HEIGHT_WIDTH / STEP_M
    reach = int(4 * width) + 1
    weights = np.exp(-0.5 * (np.arange(-reach, reach + 1) / width) ** 2)
    return np.asarray(np.convolve(np.pad(values, reach, "edge"), weights / weights.sum(), "valid"), dtype=np.float64)


def wander(random: np.random.Generator, count: int, length_m: float) -> Floats:
    """Smooth noise of unit variance."""
    margin = int(4 * length_m / STEP_M) + 1
    noise = blur(random.standard_normal(count + 2 * margin), length_m)[margin:-margin]
    return noise / float(noise.std())


def washouts(random: np.random.Generator, rock: Rock, count: int) -> Floats:
    """Enlargement of the hole in inches. Only shale caves."""
    caves = rock.shale > _CAVING_SHALE
    rows = np.arange(len(caves))
    enlargement = np.zeros(len(caves))
    for centre in random.choice(np.flatnonzero(caves), count):
        size_in = random.uniform(2.5, 5.5)
        half_length_m = random.uniform(2, 7)
        enlargement += size_in * np.exp(-(((rows - centre) * STEP_M / half_length_m) ** 4))
    rugosity = 1 + 0.12 * wander(random, len(rows), 0.7)
    return np.minimum(blur(enlargement * caves, 0.8), 7) * rugosity


def cycle_skips(random: np.random.Generator, rows: int, count: int) -> Mask:
    skipped = np.zeros(rows, dtype=bool)
    for start in random.integers(50, rows - 50, count):
        skipped[start : start + random.integers(1, 4)] = True
    return skipped


def measure(
    random: np.random.Generator, rock: Rock, truth: TrueParameters, bit_size: Floats, washout: Floats, skips: Mask
) -> pd.DataFrame:
    """Every curve, under its standard name and in its standard unit."""
    count = len(rock.depth)

    def noise(size: float) -> Floats:
        return size * wander(random, count, 0.3)

    flushed_water = rock.water**0.3
    # The nuclear tools see past the flushed zone into some of the virgin rock.
    nuclear_water = 0.65 * flushed_water + 0.35 * rock.water
    # The share of a pad tool's reading that comes from the mud, once the pad loses the wall.
    mud = np.clip(0.06 * (washout - 0.8), 0, 0.4) * (1 + noise(0.2))
    mud_cake = 0.25 * blur((rock.permeability() > _MUD_CAKE_MD).astype(np.float64), 0.6)

    density = rock.density(nuclear_water)
    neutron = blur(_neutron_porosity(rock, nuclear_water, truth), 0.6) + 0.45 * mud
    calibration = random.normal(1, 0.03)
    hole_effect = 1 - 0.015 * washout + 0.025 * wander(random, count, 12)
    gamma = blur(_gamma_ray(rock, truth), 0.5) * calibration * hole_effect
    vp, vs = rock.velocities(truth)
    slowness = blur(_US_PER_FOOT_AT_1_M_S / vp, 0.6)
    shear_slowness = blur(_US_PER_FOOT_AT_1_M_S / vs, 0.9)
    brine = truth.brine_resistivity(rock.depth)
    deep = rock.resistivity(rock.water, brine, truth)
    shallow = rock.resistivity(flushed_water, FILTRATE_RATIO * brine, truth)
    curves = {
        "GR": gamma + np.sqrt(gamma) * noise(0.28),
        "CALI": bit_size + washout - mud_cake + 0.15 * blur(rock.shale, 1) + noise(0.04),
        "BS": bit_size,
        "RHOB": blur(density, 0.4) * (1 - mud) + _MUD_DENSITY * mud + random.normal(0, 0.005) + noise(0.011),
        "DRHO": 0.75 * mud + 0.04 * mud_cake + noise(0.007),
        "NPHI": neutron * (1 + noise(0.025)) + random.normal(0, 0.004) + noise(0.005),
        "PEF": blur(_photoelectric_absorption(rock) / density, 0.3) * (1 - 0.5 * mud) + noise(0.07),
        "DT": slowness * (1 + 0.03 * mud + noise(0.007)) + skips * random.uniform(35, 70, count),
        "DTS": shear_slowness * (1 + noise(0.012) + 0.012 * wander(random, count, 25)),
        "RT": np.exp(blur(np.log(deep), 0.9) + noise(0.02)),
        "RXO": np.exp(blur(np.log(shallow), 0.25) - 3 * mud + noise(0.05)),
    }
    return pd.DataFrame(curves)


def _gamma_ray(rock: Rock, truth: TrueParameters) -> Floats:
    gamma_ray_index = rock.shale**truth.gamma_curvature
    return truth.gamma_clean + (truth.gamma_shale - truth.gamma_clean) * gamma_ray_index


def _neutron_porosity(rock: Rock, water: Floats, truth: TrueParameters) -> Floats:
    """In limestone units, with this saturation of the effective pores."""
    hydrogen_index = water + (1 - water) * rock.hydrocarbon.hydrogen
    excavation = 2 * rock.pores**2 * (1 - hydrogen_index)
    of_fluids = rock.pores * hydrogen_index - excavation + rock.bound_water
    of_solids = rock.clay * truth.clay_neutron + rock.grain_volume * rock.grains.neutron
    return of_fluids + of_solids


def _photoelectric_absorption(rock: Rock) -> Floats:
    """U, in b/cm3, which unlike the photoelectric factor adds up by volume."""
    of_grains = rock.grain_volume * rock.grains.density * rock.grains.photoelectric
    of_clay_and_fluids = rock.clay * CLAY.density * CLAY.photoelectric + 0.6 * rock.porosity
    return of_grains + of_clay_and_fluids
