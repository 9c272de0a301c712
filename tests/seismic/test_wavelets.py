import numpy as np
import pytest
from scipy.signal import hilbert

from petrocore.seismic.wavelets import (
    field_wavelet,
    peak_frequency,
    ricker,
    rotate_phase,
    statistical_wavelet,
    wavelet_phase,
)


def test_a_ricker_wavelet_peaks_at_its_frequency():
    wavelet = ricker(30, 2)
    assert np.fft.rfftfreq(5000, 0.002)[np.abs(np.fft.rfft(wavelet, 5000)).argmax()] == pytest.approx(30, abs=0.1)
    assert peak_frequency(wavelet, 2) == pytest.approx(30, abs=0.1)


@pytest.mark.parametrize("degrees", [-120, -90, 30, 180])
def test_rotation_matches_the_analytic_signal_and_can_be_read_back(degrees):
    wavelet = ricker(30, 2, 400)
    rotated = rotate_phase(wavelet, degrees)
    assert rotated == pytest.approx((hilbert(wavelet) * np.exp(1j * np.radians(degrees))).real, abs=1e-3)
    assert np.cos(np.radians(wavelet_phase(rotated) - degrees)) > 0.9999


def test_the_statistical_wavelet_of_white_reflectivity_is_the_wavelet_without_its_phase():
    wavelet = ricker(25, 4)
    spikes = np.random.default_rng(0).normal(size=(40, 500))
    traces = np.array([np.convolve(row, rotate_phase(wavelet, 60), "same") for row in spikes])
    assert np.corrcoef(statistical_wavelet(traces, 4), wavelet)[0, 1] > 0.99


def test_wells_that_agree_give_their_mean_phase_and_keep_their_energy():
    wavelet = ricker(25, 2)
    mean, agree = field_wavelet([3 * rotate_phase(wavelet, 20), 3 * rotate_phase(wavelet, 60)])
    assert agree
    assert wavelet_phase(mean) == pytest.approx(40, abs=1)
    assert np.linalg.norm(mean) == pytest.approx(3 * np.linalg.norm(wavelet), rel=0.01)


def test_wells_that_disagree_give_a_zero_phase_wavelet():
    wavelet = ricker(25, 2)
    mean, agree = field_wavelet([rotate_phase(wavelet, -50), rotate_phase(ricker(25, 2, 200), 80)])
    assert not agree
    assert np.corrcoef(mean, ricker(25, 2, 200))[0, 1] > 0.999
