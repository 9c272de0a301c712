"""From ln(impedance) to seismic. Time is the last axis throughout."""

import numpy as np
from numpy.typing import NDArray

from petrocore.common.arrays import Floats
from petrocore.seismic.gridded import Block

_SAMPLES_AT_ONCE = 96

# Eighth-order central difference. Two points would shift the result by half a sample, and three would lose a tenth
# of the amplitude at a quarter of Nyquist.
_DERIVATIVE = np.array([-1 / 280, 4 / 105, -1 / 5, 4 / 5, 0, -4 / 5, 1 / 5, -4 / 105, 1 / 280])


def impedance_kernel(wavelet: Floats) -> Floats:
    """What ln(impedance) is convolved with to give seismic: half the derivative of a centred wavelet.

    (Z2 - Z1) / (Z2 + Z1) = d ln(Z) / 2 holds within 3 % for reflection coefficients under 0.3.
    """
    if len(wavelet) % 2 == 0:
        raise ValueError(f"a centred wavelet has an odd number of samples, not {len(wavelet)}")
    return np.convolve(wavelet, _DERIVATIVE / 2)


def convolution_matrix(kernel: Floats, samples: int) -> Floats:
    """Maps a model that runs half a kernel beyond each end of a trace to that trace."""
    matrix = np.zeros((samples, samples + len(kernel) - 1))
    rows = np.arange(samples)[:, None]
    matrix[rows, rows + np.arange(len(kernel))] = kernel[::-1]
    return matrix


def modelling_matrix(wavelet: Floats, samples: int) -> Floats:
    """G, such that seismic = G ln(impedance), where the impedance keeps its end values beyond the trace."""
    kernel = impedance_kernel(wavelet)
    half = len(kernel) // 2
    extended = convolution_matrix(kernel, samples)
    matrix = extended[:, half:-half].copy()
    matrix[:, 0] += extended[:, :half].sum(axis=1)
    matrix[:, -1] += extended[:, -half:].sum(axis=1)
    return matrix


def along_time(traces: NDArray[np.floating], matrix: NDArray[np.floating]) -> Block:
    """`matrix` applied to every trace, as one single-precision product."""
    flat = traces.reshape(-1, traces.shape[-1]) @ matrix.astype(np.float32, copy=False).T
    return np.asarray(flat.reshape(*traces.shape[:-1], len(matrix)))


def synthetic(log_impedance: Block, wavelet: Floats) -> Block:
    """The seismic of these traces. `modelling_matrix` is a narrow band, so it is applied a stretch at a time."""
    kernel = impedance_kernel(wavelet)
    half = len(kernel) // 2
    samples = log_impedance.shape[-1]
    matrix = convolution_matrix(kernel, _SAMPLES_AT_ONCE).astype(np.float32)
    extended = np.pad(log_impedance, [(0, 0)] * (log_impedance.ndim - 1) + [(half, half)], "edge")
    seismic = np.empty_like(log_impedance)
    for start in range(0, samples, _SAMPLES_AT_ONCE):
        count = min(_SAMPLES_AT_ONCE, samples - start)
        reach = count + len(kernel) - 1
        seismic[..., start : start + count] = extended[..., start : start + reach] @ matrix[:count, :reach].T
    return seismic
