from dataclasses import replace

import numpy as np
import pytest

from petrocore.geostats import Lattice, Variogram, simple_kriging, simulate

LATTICE = Lattice.regular((40, 40, 8), (50, 50, 4))
MODEL = Variogram("exponential", 600, 300, 12, azimuth_deg=60, nugget=0.05)
WELLS = np.array([(row, column, layer) for row, column in ((5, 7), (21, 30), (33, 11)) for layer in range(8)])


@pytest.fixture(scope="module")
def guided():
    secondary, other = simulate(LATTICE, MODEL, realisations=[0, 1], seed=9)
    secondary = (secondary - secondary.mean()) / secondary.std()
    scores = (-0.7 * secondary + 0.51**0.5 * other)[tuple(WELLS.T)]
    fields = simulate(LATTICE, MODEL, WELLS, scores, secondary=secondary, correlation=-0.7, realisations=range(96))
    return secondary, scores, fields


def test_every_realisation_holds_the_wells_exactly(guided):
    _, scores, fields = guided
    assert (fields[:, *WELLS.T] == scores).all()


def test_histogram_variance_and_correlation_are_reproduced(guided):
    secondary, _, fields = guided
    assert np.quantile(fields, [0.1, 0.5, 0.9]) == pytest.approx([-1.28, 0, 1.28], abs=0.08)
    assert fields.var() == pytest.approx(1, abs=0.05)
    assert np.mean([np.corrcoef(each.ravel(), secondary.ravel())[0, 1] for each in fields]) == pytest.approx(
        -0.7, abs=0.02
    )


@pytest.mark.parametrize(("kind", "tolerance"), [("spherical", 0.1), ("exponential", 0.05), ("gaussian", 0.15)])
def test_the_variogram_is_reproduced_in_every_direction(kind, tolerance):
    model = replace(MODEL, kind=kind)
    fields = simulate(LATTICE, model, realisations=range(48))
    for lag in ((1, 0, 0), (4, 0, 0), (0, 3, 0), (3, 3, 0), (12, 0, 0), (0, 0, 1), (0, 0, 3)):
        moved = fields[:, lag[0] :, lag[1] :, lag[2] :]
        found = np.mean((moved - fields[tuple(map(slice, moved.shape))]) ** 2) / 2
        assert found == pytest.approx(model.semivariance(lag @ LATTICE.steps), rel=tolerance)


def test_the_realisations_mean_and_variance_are_those_of_kriging():
    scores = np.repeat([2.0, -1.5, 1.0], 8)
    fields = simulate(LATTICE, MODEL, WELLS, scores, realisations=range(160)).reshape(160, -1)
    kriged = simple_kriging(
        MODEL, WELLS @ LATTICE.steps, scores, np.indices(LATTICE.shape).reshape(3, -1).T @ LATTICE.steps
    )
    # The standard error of a mean of 160 is 0.08.
    assert np.sqrt(np.mean((fields.mean(axis=0) - kriged.mean) ** 2)) < 0.11
    assert fields.var(axis=0, ddof=1).mean() == pytest.approx(kriged.variance.mean(), rel=0.05)


def test_a_realisation_follows_from_its_number_alone():
    together = simulate(LATTICE, MODEL, realisations=range(14, 19))
    np.testing.assert_allclose(simulate(LATTICE, MODEL, realisations=[17])[0], together[3], atol=1e-5)
    assert abs(np.corrcoef(together[2].ravel(), together[3].ravel())[0, 1]) < 0.2


@pytest.mark.parametrize(("length", "leak"), [(40, 0), (30, 0.1)])
def test_a_well_has_no_pull_across_a_fault(length, leak):
    cuts = LATTICE.cuts.copy()
    cuts[1, :length, 7] = True
    high, low = (simulate(replace(LATTICE, cuts=cuts), MODEL, WELLS[:8], np.full(8, score))[0] for score in (2, -2))
    assert (high - low)[5, 6].min() > 2
    assert np.abs(high - low)[:12, 8:].max() <= leak
