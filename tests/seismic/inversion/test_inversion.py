import numpy as np
import pytest
from scipy.optimize import lsq_linear

from petrocore.seismic.inversion import _pieces
from petrocore.seismic.inversion._choosing import Trial, choose_recipe, reshaped_wavelet
from petrocore.seismic.inversion._dips import Scales, estimate_structure
from petrocore.seismic.inversion._guides import DipCells, follow_dips
from petrocore.seismic.inversion._inversion import invert
from petrocore.seismic.inversion._model_based import ModelBased, prior_covariance
from petrocore.seismic.inversion._modelling import (
    along_time,
    convolution_matrix,
    impedance_kernel,
    low_pass,
    modelling_matrix,
    synthetic,
)
from petrocore.seismic.inversion._recipe import BAND_NOISE, Recipe
from petrocore.seismic.inversion._trace_inversions import spectral_slope
from petrocore.seismic.wavelets import ricker, rotate_phase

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


def test_the_modelling_gives_the_seismic_of_interfaces_placed_at_their_exact_times():
    log, seismic = earth(0.0)
    modelled = modelling_matrix(WAVELET, len(TIMES)) @ log
    assert np.linalg.norm((modelled - seismic)[20:-20]) < 0.08 * np.linalg.norm(seismic[20:-20])


def test_the_dense_operator_is_a_convolution_and_its_adjoint_a_correlation():
    random = np.random.default_rng(0)
    kernel = impedance_kernel(rotate_phase(WAVELET, 40))
    model, data = random.standard_normal(100 + len(kernel) - 1), random.standard_normal(100)
    matrix = convolution_matrix(kernel, 100)
    forward, adjoint = np.convolve(model, kernel, "valid"), np.convolve(data, kernel[::-1])
    np.testing.assert_allclose(along_time(np.float32(model), matrix), forward, atol=1e-5)
    assert (matrix @ model) @ data == pytest.approx(model @ adjoint)


def test_the_banded_synthetic_equals_the_dense_one():
    log, wavelet = earth(np.arange(3.0))[0], rotate_phase(WAVELET, 40)
    np.testing.assert_allclose(synthetic(np.float32(log), wavelet), log @ modelling_matrix(wavelet, 160).T, atol=1e-5)


def dense_system(samples, damping):
    kernel = impedance_kernel(WAVELET)
    modelling = convolution_matrix(kernel, samples)
    prior = prior_covariance(modelling.shape[1], 4.0, Recipe().prior_slope)
    noise = damping * np.linalg.eigvalsh(modelling @ prior @ modelling.T)[-1]
    return modelling, prior, noise, slice(len(kernel) // 2, len(kernel) // 2 + samples)


def test_one_trace_is_the_solution_of_the_dense_normal_equations():
    seismic = noisy(earth(0.0)[1], 0.1)
    modelling, prior, noise, inside = dense_system(len(TIMES), 0.003)
    dense = np.linalg.solve(modelling.T @ modelling + noise * np.linalg.inv(prior), modelling.T @ seismic)[inside]
    fast = np.log(invert(seismic, WAVELET, 6000.0, 4.0, recipe=Recipe(damping=0.003)) / 6000)
    assert np.linalg.norm(fast - dense) < 0.02 * np.linalg.norm(dense)


def test_flat_layers_come_near_the_dense_solve_with_a_lateral_laplacian():
    seismic = noisy(earth(np.zeros(96))[1], 0.4)
    modelling, prior, noise, inside = dense_system(len(TIMES), 0.01)
    signal = modelling @ prior @ modelling.T
    difference = np.diff(np.eye(96), axis=0)
    roughness, lateral = np.linalg.eigh(difference.T @ difference)
    white = np.eye(len(TIMES)) * noise
    solved = [
        np.linalg.solve(signal + white + (white + BAND_NOISE * signal) * 100 * k2, trace)
        for k2, trace in zip(roughness, lateral.T @ seismic, strict=True)
    ]
    dense = (lateral @ solved @ modelling @ prior)[:, inside]
    fast, alone = (
        np.log(invert(seismic, WAVELET, 6000.0, 4.0, recipe=Recipe(lateral_traces=traces)) / 6000) for traces in (10, 0)
    )
    assert np.linalg.norm(fast - dense) < 0.07 * np.linalg.norm(dense)
    assert np.linalg.norm(fast - dense) < 0.3 * np.linalg.norm(alone - dense)


def test_hard_bounds_give_the_bounded_least_squares_solution_and_not_a_clipped_one():
    seismic, limit = earth(0.0)[1], 0.08
    modelling, prior, noise, inside = dense_system(len(TIMES), 0.01)
    system = np.vstack([modelling, np.sqrt(noise) * np.linalg.cholesky(np.linalg.inv(prior)).T])
    bound = np.full(len(prior), np.inf)
    bound[inside] = limit
    exact = lsq_linear(system, np.pad(seismic, (0, len(prior))), (-bound, bound), method="bvls").x[inside]
    held, free = (np.log(invert(seismic, WAVELET, 6000.0, 4.0, recipe=Recipe(limit=at)) / 6000) for at in (limit, None))
    assert np.abs(held).max() <= limit + 1e-6 < np.abs(free).max()
    assert np.linalg.norm(held - exact) < 0.2 * np.linalg.norm(np.clip(free, -limit, limit) - exact)


@pytest.mark.parametrize("phase", [0, 60, 180])
@pytest.mark.parametrize(
    ("method", "share"), [("model-based", 0.6), ("sparse-spike", 0.5), ("coloured", 0.65), ("recursive", 0.7)]
)
def test_every_method_recovers_a_known_model_whatever_the_wavelets_phase(method, share, phase):
    log, seismic = earth(0.0)
    seismic, wavelet = 500 * rotate_phase(noisy(seismic, 0.05), phase), 500 * rotate_phase(WAVELET, phase)
    impedance = invert(seismic, wavelet, smooth(log), 4.0, method=method, cutoff_hz=8.0)
    middle = slice(20, -20)
    assert error(impedance[middle], log[middle]) < share * error(smooth(log)[middle], log[middle])


def test_sparse_spike_gives_blocks_where_model_based_gives_ramps():
    log, seismic = earth(0.0)
    level = {
        method: np.mean(np.abs(np.diff(np.log(invert(seismic, WAVELET, smooth(log), 4.0, method=method)))) < 1e-3)
        for method in ("sparse-spike", "model-based")
    }
    assert level["sparse-spike"] > 0.5 > 0.2 > level["model-based"]


@pytest.mark.parametrize("dip", [0.0, 0.4, -1.3, 2.2])
def test_noise_does_not_pull_dips_towards_flat(dip):
    seismic = noisy(earth(4 * np.add.outer(0.5 * np.arange(12), dip * np.arange(20)))[1], 0.7)
    structure = estimate_structure(np.float32(seismic), np.ones((12, 20), bool), reach=2)
    assert np.median(structure.dips[0][:-1]) == pytest.approx(0.5, abs=0.05)
    assert np.median(structure.dips[1][:, :-1]) == pytest.approx(dip, abs=0.05)


@pytest.mark.parametrize("shape", [(1, 60), (60, 1), (16, 16)])
def test_lateral_regularisation_removes_noise_from_steep_layers_without_smearing_them(shape):
    row, column = np.indices(shape)
    log, seismic = earth(-5.0 * row + 6.0 * column)

    def inverted(data, traces):
        return error(invert(data, WAVELET, smooth(log), 4.0, recipe=Recipe(damping=0.003, lateral_traces=traces)), log)

    assert inverted(noisy(seismic, 0.6), 10) < 0.6 * inverted(noisy(seismic, 0.6), 0)
    assert inverted(seismic, 10) < 1.08 * inverted(seismic, 0)


def test_smoothing_stops_at_a_fault():
    log, seismic = earth(np.where(np.arange(40) < 20, 0.0, 22.0))
    impedance = invert(noisy(seismic, 0.1), WAVELET, smooth(log), 4.0, recipe=Recipe(lateral_traces=30))
    assert error(impedance[19:21], log[19:21]) < 1.15 * error(impedance[5:10], log[5:10])


def test_a_dead_trace_gives_zero_and_does_not_dim_its_neighbours():
    log, seismic = earth(np.zeros((9, 9)))
    whole = invert(seismic, WAVELET, smooth(log), 4.0)
    seismic[4, 3:6] = 0
    holed = invert(seismic, WAVELET, smooth(log), 4.0)
    assert not holed[4, 3:6].any()
    np.testing.assert_allclose(holed[holed > 0], whole[holed > 0], rtol=1e-3)


def test_surfaces_follow_the_dips_of_a_dome():
    row, column = np.indices((30, 41))
    dome = -40 * np.exp(-((row - 12) ** 2 + (column - 25) ** 2) / 300)
    structure = estimate_structure(np.float32(noisy(earth(dome)[1], 0.3)), np.ones(dome.shape, bool), reach=2)
    cells = DipCells.of(structure, (slice(None), slice(None)), (0, 0), size=4)
    surfaces = 4 * follow_dips(cells, dome.shape, (5, 5), np.array([50.0, 100.0]))
    assert np.abs(surfaces - (np.array([200, 400])[:, None, None] + dome - dome[5, 5])).mean() < 1.5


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


def test_the_spectral_slope_of_a_random_walk_is_minus_one():
    walks = list(np.cumsum(np.random.default_rng(0).standard_normal((60, 2000)), axis=1))
    assert spectral_slope(walks, 1.0) == pytest.approx(-1, abs=0.07)


@pytest.mark.parametrize(("seismic", "background"), [(np.full(50, np.nan), 6000.0), (np.ones(50), 0.0)])
def test_impossible_input_is_refused(seismic, background):
    with pytest.raises(ValueError, match="must be"):
        invert(seismic, WAVELET, background, 4.0)


@pytest.mark.parametrize("method", ["model-based", "sparse-spike", "coloured", "recursive"])
def test_a_long_trace_inverted_in_pieces_is_as_near_the_truth_as_when_whole(monkeypatch, method):
    log, seismic = (
        np.concatenate([part, sign * part[:, ::-1]] * 4, axis=1)
        for part, sign in zip(earth(2.0 * np.arange(8)), (1, -1), strict=True)
    )
    arguments, recipe = (noisy(seismic, 0.1), WAVELET, smooth(log), 4.0), Recipe(limit=0.2)
    pieces = invert(*arguments, method=method, recipe=recipe)
    monkeypatch.setattr(_pieces, "_PIECE", log.shape[1])
    whole = invert(*arguments, method=method, recipe=recipe)
    assert 0 < error(pieces, np.log(whole)) < 0.2 * error(whole, log)
    assert error(pieces, log) < 1.02 * error(whole, log)


def test_the_samples_solved_at_once_do_not_grow_with_the_trace():
    assert _pieces.piece_length(3000, len(WAVELET)) == _pieces.piece_length(30_000, len(WAVELET)) < 1000
