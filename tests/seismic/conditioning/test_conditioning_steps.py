import numpy as np
import pytest

from petrocore.errors import MissingDataError
from petrocore.seismic.conditioning._attenuation import estimate_q
from petrocore.seismic.conditioning._curvelets import Mute, curvelet_denoise
from petrocore.seismic.conditioning._filters import band_pass, rms_amplitude, tecva
from petrocore.seismic.conditioning._inverse_q import inverse_q_operator, level_change
from petrocore.seismic.conditioning._spectra import Spectra

TIMES = np.arange(500) * 4.0


def attenuated(reflectivity, q):
    """Kjartansson's constant-Q model, with a 30 Hz Ricker source that is on time at 25 Hz."""
    frequencies, gamma = np.fft.rfftfreq(2048, 0.004)[1:], np.arctan(1 / q) / np.pi
    delay = 2 * np.pi * frequencies * TIMES[:, None] / 1000 * (frequencies / 25) ** -gamma
    source = (frequencies / 30) ** 2 * np.exp(-((frequencies / 30) ** 2))
    spectra = source * np.exp(-delay * (np.tan(np.pi * gamma / 2) + 1j))
    return reflectivity @ np.fft.irfft(np.pad(spectra, ((0, 0), (1, 0))))[:, : len(TIMES)]


def varied_reflectivity():
    """Unrelated earths side by side, each flat over sixteen traces."""
    return np.repeat(np.random.default_rng(0).normal(size=(24, len(TIMES))), 16, axis=0)


def noisy(values, level):
    return values + level * values.std() * np.random.default_rng(1).normal(size=values.shape)


def error(values, truth):
    return np.linalg.norm(values - truth) / np.linalg.norm(truth)


def event(dip, traces=96):
    argument = (np.pi * 0.1 * (np.arange(256) - 128 - dip * (np.arange(traces)[:, None] - traces / 2))) ** 2
    return (1 - 2 * argument) * np.exp(-argument)


@pytest.mark.parametrize("q", [40, 80, 150])
@pytest.mark.parametrize("gain", [0, 1.5])
def test_a_known_q_is_estimated_within_a_quarter_whatever_the_gain(q, gain):
    section = noisy(attenuated(varied_reflectivity(), q), 0.15) * np.exp(gain * TIMES / 1000)
    assert estimate_q(section, TIMES).q == pytest.approx(q, rel=0.25)


def test_q_is_estimated_on_too_few_traces_to_measure_the_noise():
    section = noisy(attenuated(varied_reflectivity()[::32], 60), 0.05)
    assert estimate_q(section, TIMES).q == pytest.approx(60, rel=0.25)


def test_no_q_is_given_for_seismic_that_does_not_fade_or_is_too_short():
    section = noisy(attenuated(varied_reflectivity(), 1e9), 0.15)
    assert estimate_q(section, TIMES).q is None
    with pytest.raises(MissingDataError, match="Q needs"):
        estimate_q(section[:, :120], TIMES[:120])


def test_inverse_q_gives_back_the_unattenuated_trace():
    reflectivity = varied_reflectivity()[::16] * (TIMES < 1800)
    restored = attenuated(reflectivity, 100) @ inverse_q_operator(TIMES, 100, reference_hz=25, gain_limit_db=60)
    assert error(restored, attenuated(reflectivity, 1e9)) < 0.05


@pytest.mark.parametrize("limit_db", [0, 12, 30])
def test_inverse_q_reaches_its_gain_limit_and_no_more(limit_db):
    operator = inverse_q_operator(TIMES, 50, reference_hz=25, gain_limit_db=limit_db)
    assert np.abs(np.fft.rfft(operator[:, 250]))[:220].max() == pytest.approx(10 ** (limit_db / 20), rel=0.05)


def test_seismic_that_has_had_a_gain_is_told_from_seismic_that_has_not():
    raw = attenuated(varied_reflectivity(), 60)
    balanced = raw / np.sqrt(rms_amplitude(raw, 4, 400).mean(axis=0) ** 2)
    for section, gained in ((raw, False), (balanced, True)):
        assert level_change(Spectra.of([section], TIMES), 60, start_ms=0, gain_limit_db=20)[1] is gained


@pytest.mark.parametrize("shape", [(16, 50), (37, 251), (101, 333)])
@pytest.mark.parametrize("scales", [2, 4, 6])
def test_curvelets_give_back_a_section_of_any_shape(shape, scales):
    section = np.random.default_rng(0).normal(size=shape)
    assert curvelet_denoise(section, None, scales=scales) == pytest.approx(section, abs=1e-3)


@pytest.mark.parametrize("corners", [(0, 0, 124, 125), (5, 10, 40, 60)], ids=["white", "in the signal's band"])
def test_denoising_halves_the_noise_and_keeps_the_amplitude_of_dipping_events(corners):
    truth = event(0.6) + event(-0.2)
    section = truth + band_pass(np.random.default_rng(0).normal(0, 0.15, truth.shape), 4, corners)
    denoised = curvelet_denoise(section, Spectra.of([section], TIMES[:256]).noise_spectrum)
    assert error(denoised, truth) < 0.55 * error(section, truth)
    assert np.sum(denoised * truth) / np.sum(truth**2) > 0.93


def test_a_mute_removes_its_own_dips_and_not_the_opposite_ones():
    mutes = [Mute(dips=(1.0, 4.0))]
    steep, opposite = (band_pass(event(dip), 4, (20, 30, 60, 70)) for dip in (1.6, -1.6))
    assert np.linalg.norm(curvelet_denoise(steep, None, mutes=mutes)) < 0.35 * np.linalg.norm(steep)
    assert error(curvelet_denoise(opposite, None, mutes=mutes), opposite) < 0.2


@pytest.mark.parametrize(("frequency", "gain"), [(2, 0), (7.5, 0.5), (30, 1), (60, 0.5), (90, 0)])
def test_the_band_pass_has_its_stated_gain_and_no_phase(frequency, gain):
    wave = np.cos(2 * np.pi * frequency * TIMES / 1000)
    assert band_pass(wave, 4, (5, 10, 50, 70))[150:350] == pytest.approx(gain * wave[150:350], abs=0.01)


def test_the_rms_of_a_sine_is_its_amplitude_over_root_two():
    assert rms_amplitude(3 * np.sin(2 * np.pi * TIMES / 40), 4, 40)[10:-10] == pytest.approx(3 / np.sqrt(2))


def test_tecva_is_the_envelope_turned_by_minus_ninety_degrees_whatever_the_polarity():
    trace = (2 + np.cos(2 * np.pi * TIMES / 400)) * np.sin(2 * np.pi * TIMES / 40)
    expected = np.sin(2 * np.pi * TIMES / 400) / np.sqrt(2)
    assert tecva(trace, 4, 25)[100:400] == pytest.approx(expected[100:400], abs=0.08)
    assert tecva(-trace, 4, 25) == pytest.approx(tecva(trace, 4, 25))
