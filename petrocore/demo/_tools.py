"""What logging tools read in the synthetic rock: blurred, noisy, invaded, and wrong where the hole is bad."""

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats, Mask
from petrocore.demo._rock import CLAY, Rock, TrueParameters

STEP_M = 0.1524
FILTRATE_RATIO = 1.8
"""Resistivity of the mud filtrate over that of the brine."""
_MUD_DENSITY = 1.2


def blur(values: Floats, resolution_m: float) -> Floats:
    """A Gaussian response of this full width at half height."""
    width = resolution_m / 2.355 / STEP_M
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
    shale = rock.shale > 0.7
    rows, enlargement = np.arange(len(shale)), np.zeros(len(shale))
    for centre in random.choice(np.flatnonzero(shale), count):
        enlargement += random.uniform(2.5, 5.5) * np.exp(-(((rows - centre) * STEP_M / random.uniform(2, 7)) ** 4))
    return np.minimum(blur(enlargement * shale, 0.8), 7) * (1 + 0.12 * wander(random, len(rows), 0.7))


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

    flushed = rock.water**0.3
    # The nuclear tools see past the flushed zone into some of the virgin rock.
    seen = 0.65 * flushed + 0.35 * rock.water
    mud = np.clip(0.06 * (washout - 0.8), 0, 0.4) * (1 + noise(0.2))
    density = rock.density(seen)
    absorption = rock.grain_volume * rock.grains.density * rock.grains.photoelectric
    absorption += rock.clay * CLAY.density * CLAY.photoelectric + 0.6 * rock.porosity
    hydrogen = seen + (1 - seen) * rock.hydrocarbon.hydrogen
    excavation = 2 * rock.pores**2 * (1 - hydrogen)
    neutron = rock.pores * hydrogen - excavation + rock.bound_water
    neutron += rock.clay * truth.clay_neutron + rock.grain_volume * rock.grains.neutron
    neutron = blur(neutron, 0.6) + 0.45 * mud
    gamma = truth.gamma_clean + (truth.gamma_shale - truth.gamma_clean) * rock.shale**truth.gamma_curvature
    gamma = blur(gamma, 0.5) * random.normal(1, 0.03) * (1 - 0.015 * washout + 0.025 * wander(random, count, 12))
    vp, vs = rock.velocities(truth)
    brine = truth.brine_resistivity(rock.depth)
    deep = rock.resistivity(rock.water, brine, truth)
    shallow = rock.resistivity(flushed, FILTRATE_RATIO * brine, truth)
    mud_cake = 0.25 * blur((rock.permeability() > 5).astype(np.float64), 0.6)
    curves = {
        "GR": gamma + np.sqrt(gamma) * noise(0.28),
        "CALI": bit_size + washout - mud_cake + 0.15 * blur(rock.shale, 1) + noise(0.04),
        "BS": bit_size,
        "RHOB": blur(density, 0.4) * (1 - mud) + _MUD_DENSITY * mud + random.normal(0, 0.005) + noise(0.011),
        "DRHO": 0.75 * mud + 0.04 * mud_cake + noise(0.007),
        "NPHI": neutron * (1 + noise(0.025)) + random.normal(0, 0.004) + noise(0.005),
        "PEF": blur(absorption / density, 0.3) * (1 - 0.5 * mud) + noise(0.07),
        "DT": blur(304_800 / vp, 0.6) * (1 + 0.03 * mud + noise(0.007)) + skips * random.uniform(35, 70, count),
        "DTS": blur(304_800 / vs, 0.9) * (1 + noise(0.012) + 0.012 * wander(random, count, 25)),
        "RT": np.exp(blur(np.log(deep), 0.9) + noise(0.02)),
        "RXO": np.exp(blur(np.log(shallow), 0.25) - 3 * mud + noise(0.05)),
    }
    return pd.DataFrame(curves)
