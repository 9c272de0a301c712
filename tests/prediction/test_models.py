import json

import lightgbm
import numpy as np
import pytest
from scipy import stats

from petrocore import rockphysics as rp
from petrocore.prediction import TARGETS, Samples
from petrocore.prediction.models._base import itself, logarithm
from petrocore.prediction.models._perceptron import Perceptron
from petrocore.prediction.models._regression import Grouped, Regression
from petrocore.prediction.models._trees import Trees
from petrocore.settings.elastic import MODEL_NAMES

LINE = Regression("line", ("x",), itself("y"), ("x",))


def stored(parameters):
    return json.loads(json.dumps(parameters))


def test_the_settings_know_every_model_by_name():
    assert {log: tuple(target.models) for log, target in TARGETS.items()} == MODEL_NAMES


def test_a_regression_on_independent_samples_has_the_textbook_statistics():
    random = np.random.default_rng(0)
    x = random.normal(size=2000)
    y = 2 + 0.5 * x + random.normal(size=2000)
    ours, textbook = LINE.describe(LINE.fit(Samples({"x": x}), y)), stats.linregress(x, y)
    slope = ours["terms"]["x"]
    assert slope["value"] == pytest.approx(textbook.slope, abs=textbook.stderr)
    assert slope["standard_error"] == pytest.approx(textbook.stderr, rel=0.1)
    assert ours["f"] == pytest.approx(slope["t"] ** 2, rel=0.05)


def test_repeating_each_sample_does_not_make_a_regression_surer():
    random = np.random.default_rng(0)
    x, y = random.normal(size=(2, 300))
    once, repeated = (LINE.fit(Samples({"x": np.repeat(x, n)}), np.repeat(y, n))["errors"][1] for n in (1, 10))
    assert repeated >= once


def test_wild_samples_hardly_move_a_regression():
    x = np.linspace(0, 1, 500)
    y = np.where(np.arange(500) % 25 == 0, 50.0, 1 + 2 * x)
    assert LINE.fit(Samples({"x": x}), y)["coefficients"] == pytest.approx([1, 2], abs=0.02)


def test_a_fitted_wyllie_line_recovers_the_matrix_and_the_fluid():
    porosity = np.linspace(0.02, 0.3, 200)
    vp = rp.wyllie_velocity(porosity, matrix_slowness=47.6, fluid_slowness=200.0)
    matrix, slope = (
        TARGETS["sonic"].models["wyllie-density-fitted"].fit(Samples({"PHID": porosity}), vp)["coefficients"]
    )
    assert (matrix, matrix + slope) == pytest.approx((47.6, 200))


def test_each_facies_gets_its_own_line_and_a_new_one_the_overall_line():
    x, facies = np.tile(np.linspace(0, 1, 200), 2), np.repeat(np.array(["sand", "shale"], object), 200)
    model = Grouped("by-facies", ("x",), LINE, "FACIES")
    fitted = stored(model.fit(Samples({"x": x, "FACIES": facies}), np.where(facies == "sand", x, -x)))
    asked = Samples({"x": np.ones(4), "FACIES": np.array(["shale", "sand", "coal", None], object)})
    assert model.predict(fitted, asked) == pytest.approx([-1, 1, 0, 0], abs=1e-6)


@pytest.fixture
def curved():
    x, z = np.random.default_rng(0).uniform(-1, 1, (2, 1000))
    return Samples({"x": x, "z": z, "FACIES": np.full(1000, None)}), np.exp(0.2 * x**2 + 0.1 * z)


def test_stored_trees_give_what_lightgbm_gives(curved, monkeypatch):
    samples, wanted = curved
    boosters, train = [], lightgbm.train
    monkeypatch.setattr(lightgbm, "train", lambda *given: boosters.append(train(*given)) or boosters[0])
    trees = Trees("trees", ("x", "z"), logarithm("y"), ("x", "z"))
    ours = trees.predict(stored(trees.fit(samples, wanted)), samples)
    np.testing.assert_allclose(np.log(ours), boosters[0].predict(samples.matrix(["x", "z"])), atol=1e-5)


def test_the_stored_perceptron_learns_a_curve(curved):
    samples, wanted = curved
    network = Perceptron("perceptron", ("x", "z"), logarithm("y"), ("x", "z"))
    assert np.abs(network.predict(stored(network.fit(samples, wanted)), samples) / wanted - 1).mean() < 0.01
