import json
from dataclasses import replace

import numpy as np
import pytest
from pydantic import ValidationError

from petrocore.prediction import TARGETS, LogModels, Predictor, StoredModels, Well, fit_field

SHEAR = TARGETS["shear"]
ONE_OF_EACH_KIND = ("mudrock", "line-fitted", "line-by-zone", "trees-vp", "perceptron", "xu-white-calibrated")


@pytest.fixture(scope="module")
def well(shaly_sand):
    def make(name, seed):
        logs = shaly_sand(seed, rows=250).eval("PHIT = (2.65 - RHOB) / 1.65").eval("VSH = (GR - 15) / 140")
        return Well(name, logs.assign(ZONE="Z"))

    return make


@pytest.fixture(scope="module")
def models(well):
    target = replace(SHEAR, models={name: SHEAR.models[name] for name in (*ONE_OF_EACH_KIND, "greenberg-castagna")})
    return fit_field(target, {name: well(name, seed).examples(SHEAR, 250) for seed, name in enumerate("AB")}).models


@pytest.mark.parametrize("model", [None, *ONE_OF_EACH_KIND])
def test_stored_models_predict_exactly_what_the_fitted_ones_do(well, models, model):
    assert set(ONE_OF_EACH_KIND) <= set(models.predictor.parameters)
    restored = StoredModels.model_validate_json(json.dumps(StoredModels.of(models).model_dump())).restored()
    for name in ("A", "new"):
        inputs, measured = well(name, 0).inputs(SHEAR), well(name, 0).measured(SHEAR)
        before, after = (each.predict(name, inputs, measured, model) for each in (models, restored))
        np.testing.assert_array_equal([before.values, before.width], [after.values, after.width])


def test_a_predictor_goes_to_json_and_back(models):
    stored = json.loads(json.dumps(models.predictor.to_json()))
    assert Predictor.from_json(models.predictor.target, stored) == models.predictor


def test_a_log_with_nothing_fitted_is_stored_too():
    uncalibrated = LogModels(Predictor(SHEAR))
    assert StoredModels.of(uncalibrated).restored() == uncalibrated


@pytest.mark.parametrize(
    ("path", "value", "fault"),
    [
        ("predictor.parameters.line-fitted.coefficients.0", float("nan"), "finite number"),
        ("predictor.parameters.line-by-zone.groups.Z.errors", [], "needs a standard error"),
        ("predictor.parameters.trees-vp.children.0", 10**6, "child that does not exist"),
        ("predictor.parameters.trees-vp.features.0", 99, "feature that does not exist"),
        ("predictor.parameters.perceptron.hidden_bias", [0.0], "hidden units"),
        ("predictor.parameters.xu-white-calibrated.clastic.sand_aspect", 0.0, "greater than 0"),
        ("predictor.parameters.line-fitted", {}, "parameters of a published model"),
        ("predictor.parameters.castagna", {}, "no shear model is called castagna"),
        ("predictor.recipes.0.weights", {"mudrock": 0.5}, "add up to 1"),
        ("without.1.recipes.0.weights", {"han": 1.0}, "han, which has no parameters"),
        ("folds.count", 3, "3 folds, but 2 predictors"),
    ],
)
def test_a_damaged_model_is_refused(models, path, value, fault):
    part = document = StoredModels.of(models).model_dump()
    *parents, last = (int(key) if key.isdigit() else key for key in path.split("."))
    for key in parents:
        part = part[key]
    part[last] = value
    with pytest.raises(ValidationError, match=fault):
        StoredModels.model_validate_json(json.dumps(document))
