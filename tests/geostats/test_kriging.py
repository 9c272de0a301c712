import numpy as np
import pytest

from petrocore.geostats import (
    Experimental,
    NormalScores,
    Regression,
    Variogram,
    collocated_cokriging,
    experimental_variogram,
    fit_variogram,
    ordinary_kriging,
    simple_kriging,
)

RANDOM = np.random.default_rng(0)
PLACES, TARGETS = (RANDOM.uniform(0, (2000, 2000, 40), (count, 3)) for count in (40, 60))
VALUES = RANDOM.normal(0.3, 1, 40)
MODEL = Variogram("exponential", 900, 400, 15, azimuth_deg=30)


@pytest.mark.parametrize("nugget", [0, 0.2])
@pytest.mark.parametrize(("kind", "rescale"), [("spherical", 1), ("exponential", 3), ("gaussian", 3**0.5)])
def test_kriging_agrees_with_gstools(kind, rescale, nugget):
    gs = pytest.importorskip("gstools")
    ours = Variogram(kind, 900, 400, 15, azimuth_deg=30, sill=1.5, nugget=nugget)
    theirs = getattr(gs, kind.title())(
        dim=3, var=1.5 - nugget, nugget=nugget, len_scale=[900, 400, 15], angles=np.radians(60), rescale=rescale
    )
    for estimate, peer in (
        (
            simple_kriging(ours, PLACES, VALUES, TARGETS, 0.2),
            gs.krige.Simple(theirs, PLACES.T, VALUES, 0.2, exact=True),
        ),
        (ordinary_kriging(ours, PLACES, VALUES, TARGETS), gs.krige.Ordinary(theirs, PLACES.T, VALUES, exact=True)),
    ):
        np.testing.assert_allclose(estimate, peer(TARGETS.T), atol=1e-6, rtol=0)


@pytest.mark.parametrize("intrinsic", [False, True])
def test_collocated_cokriging_solves_the_full_system_of_its_data(intrinsic):
    rho, guide, target = -0.7, np.random.default_rng(1).normal(size=41), TARGETS[:1]
    secondary = np.vstack([PLACES, target])[0 if intrinsic else 40 :]
    points, is_secondary = np.vstack([PLACES, secondary]), np.arange(40 + len(secondary)) >= 40
    matrix = MODEL.covariance(points[:, None] - points) * np.where(is_secondary[:, None] == is_secondary, 1, rho)
    beside = MODEL.covariance(points - target) * np.where(is_secondary, rho, 1)
    weights = np.linalg.solve(matrix, beside)
    expected = weights @ np.append(VALUES, guide[-len(secondary) :]), 1 - weights @ beside
    estimate = collocated_cokriging(MODEL, PLACES, VALUES, target, guide[40:], rho, guide[:40] if intrinsic else None)
    np.testing.assert_allclose(np.ravel(estimate), expected, atol=1e-9)


def test_kriging_returns_the_data_and_refuses_two_at_one_place():
    np.testing.assert_allclose(ordinary_kriging(MODEL, PLACES, VALUES, PLACES), [VALUES, 0 * VALUES], atol=1e-9)
    with pytest.raises(ValueError, match="same place"):
        simple_kriging(MODEL, PLACES[[0, 0]], [1, 2], TARGETS)


def test_the_variogram_of_a_ramp_is_a_parabola_along_it_and_nothing_across():
    places = np.indices((12, 12, 1)).reshape(3, -1).T
    along, across = (experimental_variogram(places, 2 * places[:, 0], [0.5, 1.5, 2.5], way, 1) for way in np.eye(3)[:2])
    assert along.semivariance.tolist() == [2, 8]
    assert along.pairs.tolist() == [11 * 12, 10 * 12]
    assert across.semivariance.tolist() == [0, 0]


@pytest.mark.parametrize("kind", ["spherical", "exponential", "gaussian"])
def test_a_fit_recovers_the_kind_ranges_and_azimuth(kind):
    truth = Variogram(kind, 1200, 500, 14, azimuth_deg=125, sill=2, nugget=0.3)
    ways = np.array([[1, 0, 0], [0, 1, 0], [0.7, 0.7, 0], [0.7, -0.7, 0], [0, 0, 0.015]])
    lags = (ways[:, None] * np.linspace(50, 1800, 15)[:, None]).reshape(-1, 3)
    fit = fit_variogram(Experimental(lags, truth.semivariance(lags), np.ones(len(lags))))
    assert fit.kind == kind
    assert list(vars(fit).values())[1:] == pytest.approx(list(vars(truth).values())[1:], rel=0.04)


@pytest.mark.parametrize("smoothing", [0, 0.35])
def test_normal_scores_go_there_and_back_and_keep_mean_and_variance(smoothing):
    values = np.random.default_rng(2).lognormal(-2, 0.4, 2000)
    transform = NormalScores.of(values, smoothing=smoothing)
    np.testing.assert_allclose(transform.back(transform.forward(values)), values, atol=1e-9)
    drawn = transform.back(np.random.default_rng(3).normal(size=200_000))
    assert (drawn.mean(), drawn.std()) == pytest.approx((values.mean(), values.std()), rel=0.015)


def test_a_regressions_range_holds_four_fifths_of_new_data():
    random = np.random.default_rng(4)
    impedance = random.uniform(6000, 10_000, 4000)
    porosity = 0.5 - 4e-5 * impedance + random.normal(0, 0.02, 4000)
    line = Regression.fit(impedance[:1000], porosity[:1000], np.arange(1000) // 200)
    low, high = (line.predict(impedance[1000:], level) for level in (0.1, 0.9))
    assert line.slope == pytest.approx(-4e-5, rel=0.04)
    assert np.mean((low < porosity[1000:]) & (porosity[1000:] < high)) == pytest.approx(0.8, abs=0.04)
    assert line.probability(impedance, 0.2).mean() == pytest.approx(np.mean(porosity >= 0.2), abs=0.02)
