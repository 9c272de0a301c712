import numpy as np
import pytest
from pydantic import ValidationError

from petrocore import rockphysics as rp
from petrocore.errors import MissingDataError
from petrocore.prediction import TARGETS, Well, elastic_logs, fit_field
from petrocore.qc import Flag
from petrocore.settings.elastic import ElasticSettings

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


@pytest.fixture(scope="module")
def models(shaly_sand):
    wells = [Well(name, shaly_sand(seed)) for seed, name in enumerate("ABC")]
    return {
        name: fit_field(target, {well.name: well.examples(target, 500) for well in wells}).models
        for name, target in TARGETS.items()
    }


def completed(logs, models=None, **settings):
    return elastic_logs(Well("new", logs, ElasticSettings(**settings)), models)


@pytest.mark.parametrize(("column", "curve", "error"), [("VP", "DT", 0.02), ("VS", "DTS", 0.03), ("RHO", "RHOB", 0.01)])
def test_a_missing_log_is_recovered_near_its_noise_and_within_its_band(shaly_sand, models, column, curve, error):
    logs = shaly_sand(10)
    truth = logs[curve] if curve == "RHOB" else 304_800 / logs[curve]
    table = completed(logs.drop(columns=curve), models).table
    assert (table[column] / truth - 1).abs().mean() < error
    assert 0.7 < truth.between(table[f"{column}_LOW"], table[f"{column}_HIGH"]).mean() < 0.92


def test_shear_from_a_predicted_sonic_has_a_wider_band(shaly_sand, models):
    logs = shaly_sand(10).drop(columns="DTS")
    direct, chained = (completed(table, models).table.eval("VS_HIGH / VS") for table in (logs, logs.drop(columns="DT")))
    assert chained.median() > direct.median()


def test_each_depth_gets_what_its_curves_allow(shaly_sand, models):
    logs = shaly_sand(10).drop(columns=["DT", "DTS"])
    logs.loc[:399, ["RHOB", "NPHI", "GR"]] = np.nan
    logs.loc[:99, "RT"] = np.nan
    table = completed(logs, models).table
    assert table["VS"].notna().tolist() == [False] * 100 + [True] * 1100
    band = table.eval("VP_HIGH / VP")
    assert band[100:400].min() > band[400:].median()


def test_depths_beyond_the_training_data_are_flagged(shaly_sand, models):
    near, far = (completed(shaly_sand(10, top).drop(columns="DT"), models) for top in (1500, 4000))
    assert near.table["VP_OUTSIDE"].mean() < 0.05
    assert far.table["VP_OUTSIDE"].all()
    assert any(decision.warning and "extrapolated" in decision.name for decision in far.decisions)


def test_doubtful_and_filled_samples_are_not_called_measured(shaly_sand, models):
    logs = shaly_sand(10).assign(RHOB_FLAG=0, DT_FLAG=0)
    truth = logs["RHOB"].copy()
    logs.loc[100:119, ["RHOB", "RHOB_FLAG"]] = 1.5, int(Flag.BAD_HOLE)
    logs.loc[300, "DT_FLAG"] = int(Flag.SPIKE | Flag.FILLED)
    table = completed(logs, models).table
    assert table["RHO"][100:120].to_numpy() == pytest.approx(truth[100:120], abs=0.1)
    assert table["VP_SOURCE"][300] == "interpolated"
    assert 300 not in (Well("new", logs).examples(TARGETS["sonic"], 5000)["MD"] - 1500) * 2


def test_a_gap_is_joined_to_the_log_beside_it_without_a_step(shaly_sand, models):
    logs = shaly_sand(10).eval("DT = DT * 1.1").drop(columns="DTS")
    truth = 304_800 / logs["DT"]
    logs.loc[500:899, "DT"] = np.nan
    joined, plain = (completed(logs, models, join_seams=join).table["VP"] / truth - 1 for join in (True, False))
    assert abs(joined[500:510].mean()) < 0.04 < 0.07 < plain[500:510].mean()
    assert joined[700] == pytest.approx(plain[700])


def test_an_impossible_shear_sample_is_replaced(shaly_sand, models):
    logs = shaly_sand(10)
    logs.loc[50, "DTS"] = 1.1 * logs["DT"][50]
    logs.loc[60, ["DT", "DTS"]] = np.nan, 70.0
    table = completed(logs, models).table
    assert table["VS_SOURCE"][[50, 60]].eq("measured").tolist() == [False, True]
    assert table["VP_VS"].min() >= 1.3 - 1e-9


def test_a_named_model_is_used_and_a_misspelt_one_refused(shaly_sand, models):
    table = completed(shaly_sand(10).drop(columns="DTS"), models, shear_model="mudrock").table
    np.testing.assert_allclose(table["VS"], 0.8621 * table["VP"] - 1172.4)
    with pytest.raises(ValidationError, match="xu-white"):
        ElasticSettings(shear_model="xu_white")


def test_a_named_model_that_cannot_be_fitted_is_warned_of(shaly_sand):
    decisions = completed(shaly_sand(10).drop(columns="DTS"), shear_model="line-fitted").decisions
    assert any(decision.warning and decision.name == "line-fitted was not used" for decision in decisions)


@pytest.mark.parametrize("curve", ["DT", "RT", "RHOB", "NPHI"])
def test_one_log_alone_gives_elastic_logs_that_are_called_uncalibrated(shaly_sand, curve):
    logs = completed(shaly_sand(10)[["MD", curve]])
    assert logs.table[["VP", "VS", "RHO", "AI"]].notna().all(axis=None)
    assert logs.table["VS_SOURCE"].str.endswith("(uncalibrated)").all()
    assert any(decision.warning for decision in logs.decisions)


@pytest.mark.parametrize(("curves", "why"), [(["GR"], "no good resistivity"), (["GR", "RT", "BS"], "wider than 20")])
def test_nothing_is_predicted_from_a_gamma_ray_or_in_a_very_wide_hole(shaly_sand, models, curves, why):
    with pytest.raises(MissingDataError, match=why):
        completed(shaly_sand(10).assign(BS=26.0)[["MD", *curves]], models)


def test_a_gas_sand_gets_its_true_shear_and_its_brine_case(shaly_sand):
    depth = shaly_sand(0, rows=50)["MD"]
    brine, gas = rp.brine(70.0, 0.0102 * depth, salinity=50_000.0), rp.gas(70.0, 0.0102 * depth, gravity=0.65)
    wet = rp.Elastic(3200.0, rp.greenberg_castagna_vs(3200.0, sandstone=1.0), 2.25)
    after = rp.mix_fluids([0.2, 0.8], [brine, gas])
    rock = rp.substitute_fluid(wet, 0.25, mineral_bulk=36.6, before=brine, after=after)
    logs = depth.to_frame().assign(
        DT=304_800 / rock.vp, RHOB=rock.density, NPHI=0.1, VSH=0.0, PHIT=0.25, SW=0.2, TEMPERATURE=70.0
    )
    table = completed(logs).table
    assert (table["FLUID"] == "gas").all()
    for column, expected in {"VS": rock.vs, "VP_BRINE": 3200, "RHO_BRINE": 2.25, "VP_GAS": rock.vp}.items():
        np.testing.assert_allclose(table[column], expected, rtol=1e-4)
    assert (table["RHO_GAS"] < table["RHO_OIL"]).all()
