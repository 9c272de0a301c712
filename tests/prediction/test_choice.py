from dataclasses import replace

import numpy as np
import pytest

from petrocore.prediction import TARGETS, Samples, Well, fit_field
from petrocore.prediction._choice import choose
from petrocore.prediction.models._base import Published

SHEAR = TARGETS["shear"]
QUICK = replace(SHEAR, models={name: SHEAR.models[name] for name in ("greenberg-castagna", "pickett", "line-fitted")})


def constants(**values):
    models = {name: Published(name, ("x",), lambda s, v=value: v + 0 * s["x"], "") for name, value in values.items()}
    return replace(TARGETS["sonic"], models=models, watched=("x",))


def test_the_chosen_error_owes_nothing_to_the_fold_s_own_scores():
    """Each model is perfect in one well and wrong in the other, so picking by a well's own score would show none."""
    fold = np.repeat([0, 1], 50)
    choice = choose(constants(slow=2000.0, fast=4000.0), Samples({"x": np.ones(100)}), 2000.0 * (1 + fold), fold, 2)
    assert choice.predictor.recipes[0].error == pytest.approx((1 + 0.5) / 2)


def test_a_far_worse_model_gets_no_weight_and_the_band_holds_four_fifths():
    measured = 3000 * np.exp(np.random.default_rng(0).normal(0, 0.05, 4000))
    choice = choose(
        constants(good=3000.0, bad=4000.0), Samples({"x": np.ones(4000)}), measured, np.arange(4000) // 1000, 4
    )
    (recipe,) = choice.predictor.recipes
    assert recipe.weights == {"good": 1.0}
    assert recipe.width == pytest.approx(1.2816 * 0.05, rel=0.05)


def fitted(logs, **blind):
    examples = {name: Well(name, table).examples(SHEAR, 600) for name, table in logs.items()}
    return fit_field(QUICK, examples, {name: Well(name, table).examples(SHEAR, 600) for name, table in blind.items()})


def test_many_wells_are_left_out_in_groups_whatever_their_order(shaly_sand):
    logs = {f"W{seed}": shaly_sand(seed, rows=200) for seed in range(7)}
    forward, backward = fitted(logs), fitted(dict(reversed(logs.items())))
    assert str(forward.models.folds) == "7 wells left out in 5 groups"
    assert forward.ranking.equals(backward.ranking)


def test_a_lone_well_is_left_out_in_long_blocks_and_others_get_a_wider_band(shaly_sand):
    logs = shaly_sand(0)
    models, well = fitted({"A": logs}).models, Well("A", logs)
    fold = models.folds.of("A", logs["MD"].to_numpy())
    assert np.diff(np.flatnonzero(np.diff(fold))).tolist() == [200] * 4
    own, other = (models.predict(name, well.inputs(SHEAR), np.full(len(logs), np.nan)).width for name in "AB")
    assert (other > own).all()


def test_a_fold_with_nothing_in_it_does_no_harm(shaly_sand):
    logs = shaly_sand(0)
    logs.loc[logs["MD"].between(1899, 2001), "DTS"] = np.nan
    assert sorted(fitted({"A": logs}).models.without) == [0, 1, 2, 3, 4]


def test_a_few_metres_of_shear_calibrate_nothing(shaly_sand):
    logs = shaly_sand(0, rows=120).assign(MD=1500 + 0.1 * np.arange(120))
    fit = fitted({"A": logs}, B=shaly_sand(1))
    assert not fit.ranking["calibrated"].any()
    assert [decision.warning for decision in fit.decisions] == [True]
    assert fit.ranking.query("group == 'blind well'")["relative_error"].notna().sum() == 3
