"""Layers whose impedance and seismic are both known exactly."""

import numpy as np

from petrocore.seismic.log_filters import low_pass
from petrocore.seismic.wavelets import ricker

TIMES = 4.0 * np.arange(160)
WAVELET = ricker(25.0, 4.0)


def earth(shifts_ms, seed=0):
    """ln(impedance) and seismic of layers moved down by each shift. Every interface is placed at its exact time."""
    random = np.random.default_rng(seed)
    interfaces = -400 + np.cumsum(random.uniform(12, 50, 45))
    impedance = 6000 * np.exp(0.12 * random.standard_normal(46))
    log, seismic = np.log(impedance[0]), 0.0
    for time, above, below in zip(interfaces, impedance, impedance[1:], strict=False):
        lag = TIMES - time - np.asarray(shifts_ms)[..., None]
        log = log + np.log(below / above) * np.clip(lag / 4 + 0.5, 0, 1)
        argument = (np.pi * 25 * lag / 1000) ** 2
        seismic = seismic + (below - above) / (below + above) * (1 - 2 * argument) * np.exp(-argument)
    return log, seismic


def noisy(seismic, level, seed=1):
    return seismic + level * seismic.std() * np.random.default_rng(seed).standard_normal(seismic.shape)


def error(impedance, log):
    return np.sqrt(np.mean((np.log(impedance) - log) ** 2))


def smooth(log):
    return np.exp(low_pass(log, 8.0, 4.0))
