import numpy as np
import pytest
from scipy.optimize import lsq_linear

from petrocore.seismic.solvers import Recipe, _pieces, impedance_kernel, invert, spectral_slope, synthetic
from petrocore.seismic.solvers._model_based import prior_covariance
from petrocore.seismic.solvers._modelling import along_time, convolution_matrix, modelling_matrix
from petrocore.seismic.solvers._recipe import BAND_NOISE
from petrocore.seismic.wavelets import rotate_phase
from tests.seismic.layered_earth import TIMES, WAVELET, earth, error, noisy, smooth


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
    monkeypatch.setattr(_pieces, "_PIECE_SAMPLES", log.shape[1])
    whole = invert(*arguments, method=method, recipe=recipe)
    assert 0 < error(pieces, np.log(whole)) < 0.2 * error(whole, log)
    assert error(pieces, log) < 1.02 * error(whole, log)


def test_the_samples_solved_at_once_do_not_grow_with_the_trace():
    assert _pieces.piece_length(3000, len(WAVELET)) == _pieces.piece_length(30_000, len(WAVELET)) < 1000
