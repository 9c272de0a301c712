import numpy as np
import pytest

from petrocore.seismic.dips import Scales
from petrocore.seismic.inversion._choosing import Trial, choose_recipe, reshaped_wavelet
from petrocore.seismic.log_filters import low_pass
from petrocore.seismic.solvers._model_based import ModelBased
from petrocore.seismic.wavelets import ricker
from tests.seismic.layered_earth import TIMES, WAVELET, earth, noisy


def chosen(level, gain=1.0, **given):
    trials = []
    for seed in range(4):
        log, seismic = earth(0.0, seed)
        trials.append(Trial(np.float32(gain * noisy(seismic, level, seed))[None], log, low_pass(log, 4.0, 4.0)))
    return choose_recipe(ModelBased(WAVELET, len(TIMES), 4.0), "model-based", WAVELET, Scales.of(1, 1), trials, given)


def test_the_wells_choose_more_damping_for_noisier_seismic():
    assert chosen(1.0).damping >= 10 * chosen(0.05).damping


def test_the_wells_find_the_wavelets_scale_and_keep_what_is_given():
    recipe = chosen(0.1, gain=37.0, damping=0.002)
    assert (recipe.wavelet_scale, recipe.damping) == (pytest.approx(37, rel=0.1), 0.002)


def test_the_wells_correct_a_wavelet_whose_spectrum_is_wrong():
    trials = [Trial(np.float32(noisy(data, 0.2))[None], log, log) for log, data in (earth(0.0, n) for n in range(4))]
    wrong = ricker(31.0, 4.0)
    corrected = reshaped_wavelet(wrong, trials)
    margin = (len(corrected) - len(wrong)) // 2
    assert np.corrcoef(wrong, WAVELET)[0, 1] < 0.95 < 0.99 < np.corrcoef(corrected[margin:-margin], WAVELET)[0, 1]
