"""The model of the rock, on beds whose logs are worked out here from chart-book values."""

from itertools import product

import numpy as np
import pandas as pd
import pytest

import petrocore
from petrocore.common.flags import Flag
from petrocore.rock import fit_successions, model_rock
from petrocore.rock._beds import smooth_along_depth


def porous(porosity, gamma_ray, density, neutron_shift, pef, slowness):
    """Clean rock, full of fresh water, on Raymer's line and Archie's."""
    return {
        "GR": gamma_ray,
        "RHOB": density * (1 - porosity) + porosity,
        "NPHI": porosity + neutron_shift,
        "PEF": pef,
        "DT": 1 / ((1 - porosity) ** 2 / slowness + porosity / 189),
        "RT": 0.05 / porosity**2,
    }


BEDS = {
    "sand": porous(0.25, 25, 2.65, -0.04, 1.8, 55.5),
    "limestone": porous(0.15, 15, 2.71, 0.0, 5.0, 47.6),
    "dolomite": porous(0.10, 20, 2.87, 0.04, 3.1, 43.5),
    "shale": {"GR": 120, "RHOB": 2.45, "NPHI": 0.35, "PEF": 3.2, "DT": 100, "RT": 2},
    "halite": {"GR": 8, "RHOB": 2.04, "NPHI": -0.01, "PEF": 4.65, "DT": 67, "RT": 2000},
    "anhydrite": {"GR": 8, "RHOB": 2.98, "NPHI": -0.01, "PEF": 5.05, "DT": 50, "RT": 2000},
    "coal": {"GR": 35, "RHOB": 1.4, "NPHI": 0.55, "PEF": 0.3, "DT": 130, "RT": 200},
    "igneous": {"GR": 35, "RHOB": 2.85, "NPHI": 0.14, "PEF": 5.0, "DT": 54, "RT": 200},
}
NOISE = {"GR": 1, "RHOB": 0.01, "NPHI": 0.005, "PEF": 0.03, "DT": 0.5, "RT": 0.01}
BED_M = 20


def well(*beds, step=0.25):
    rows = [BEDS.get(bed) if isinstance(bed, str) else bed for bed in beds]
    logs = pd.DataFrame(rows, dtype=float).loc[np.repeat(range(len(beds)), round(BED_M / step))].reset_index(drop=True)
    noise = np.random.default_rng(0).normal(size=logs.shape) * [NOISE[name] for name in logs]
    return (logs + noise).assign(MD=2000 + step * np.arange(len(logs)))


def middle_of(bed, table):
    """Of the bed at that place, away from its edges."""
    return table[table["MD"].between(2000 + BED_M * bed + 3, 2000 + BED_M * (bed + 1) - 3)]


@pytest.mark.parametrize("step", [0.1, 0.5])
def test_each_textbook_rock_is_named_at_any_sampling(step):
    rock = model_rock(well(*BEDS, step=step)).logs
    assert [set(middle_of(place, rock)["LITHOLOGY"]) for place in range(len(BEDS))] == [{name} for name in BEDS]
    assert not rock["UNEXPLAINED"].any()


@pytest.mark.parametrize(("name", "porosity", "grains"), [("sand", 0.25, 2.65), ("limestone", 0.15, 2.71)])
def test_porosity_and_grain_density_are_recovered_within_the_band(name, porosity, grains):
    bed = middle_of(1, model_rock(well("shale", name, "shale")).logs)
    # No family is as free of clay as these beds, so the estimate is drawn a little towards tighter rock.
    assert bed["PHIT"].mean() == pytest.approx(porosity, rel=0.1)
    assert bed["GRAIN_DENSITY"].mean() == pytest.approx(grains, abs=0.02)
    assert ((bed["PHIT_LOW"] < porosity) & (porosity < bed["PHIT_HIGH"])).mean() >= 0.8


def test_minerals_and_pores_make_up_the_whole_rock():
    rock = model_rock(well(*BEDS))
    np.testing.assert_allclose(rock.logs.filter(like="V_").sum(axis="columns") + rock.logs["PHIT"], 1)
    np.testing.assert_allclose(rock.probabilities.sum(axis="columns"), 1)
    assert middle_of(4, rock.logs)["V_HALITE"].min() > 0.9


def test_fewer_logs_give_a_wider_band():
    logs = well("shale", "sand", "shale")
    full, sonic_alone = (middle_of(1, model_rock(table).logs) for table in (logs, logs[["MD", "GR", "DT"]]))
    assert (sonic_alone["PHIT_HIGH"] - sonic_alone["PHIT_LOW"] > full["PHIT_HIGH"] - full["PHIT_LOW"]).all()


def test_a_doubted_log_counts_as_a_missing_one():
    logs = well("shale", "sand", "shale")
    washed_out = logs.assign(RHOB=1.6, RHOB_FLAG=int(Flag.BAD_HOLE))
    pd.testing.assert_frame_equal(model_rock(washed_out).logs, model_rock(logs.drop(columns="RHOB")).logs)


@pytest.mark.parametrize(("name", "gamma_ray"), [("limestone", 70), ("sand", 90)])
def test_radioactive_rock_without_separation_is_not_shale(name, gamma_ray):
    bed = middle_of(2, model_rock(well("shale", name, BEDS[name] | {"GR": gamma_ray}, name, "shale")).logs)
    assert set(bed["LITHOLOGY"]) == {name}
    assert bed["VSH"].max() < 0.25


def test_a_description_settles_what_the_logs_leave_open_but_does_not_overrule_them():
    logs = well("shale", "limestone", "halite")
    described = np.full(len(logs), "limestone", object)
    assert set(middle_of(1, model_rock(logs[["MD", "GR"]], described).logs)["LITHOLOGY"]) == {"limestone"}
    assert set(middle_of(2, model_rock(logs, described).logs)["LITHOLOGY"]) == {"halite"}


def test_a_well_with_only_a_gamma_ray_follows_its_field():
    logs = well(BEDS["limestone"] | {"GR": 40})
    shares = fit_successions([(logs, None)] * 5)
    assert max(shares, key=shares.get) == "carbonate"
    alone, in_field = (model_rock(logs[["MD", "GR"]], **field) for field in ({}, {"successions": shares}))
    assert in_field.probabilities["sand"].mean() < alone.probabilities["sand"].mean() / 2


def test_a_depth_without_a_log_of_the_rock_gets_no_rock():
    logs = well("sand", "sand")
    logs.loc[:19, ["GR", "RHOB", "NPHI", "PEF", "DT"]] = np.nan
    assert list(model_rock(logs).logs["PHIT"].isna()) == [True] * 20 + [False] * (len(logs) - 20)
    assert model_rock(logs[["MD", "RT"]]).logs["LITHOLOGY"].isna().all()


def test_the_chain_gives_what_summing_over_every_sequence_of_beds_gives():
    random = np.random.default_rng(0)
    depth = np.array([0.0, 1.0, 900.0, 902.0])
    likelihood = random.random((4, 2))
    abundance = np.array([[0.9, 0.1], [0.3, 0.7]])
    shares = np.array([0.6, 0.4])
    expected = np.zeros((4, 2, 2))
    for sequence in product(product(range(2), range(2)), repeat=4):
        chance = shares[sequence[0][0]] * abundance[sequence[0]]
        for step_m, above, below in zip(np.diff(depth), sequence, sequence[1:], strict=False):
            same_bed = np.exp(-step_m / 3)
            same_succession = np.exp(-step_m / 2000)
            within = same_bed * (above == below) + (1 - same_bed) * (above[0] == below[0]) * abundance[below]
            chance *= same_succession * within + (1 - same_succession) * shares[below[0]] * abundance[below]
        chance *= np.prod([likelihood[row, family] for row, (_, family) in enumerate(sequence)])
        for row, state in enumerate(sequence):
            expected[row][state] += chance
    np.testing.assert_allclose(smooth_along_depth(depth, likelihood, abundance, shares), expected / expected[0].sum())


OIL = BEDS["limestone"] | {"GR": 70, "RT": 100}
NO_ROCK = {"GR": 300, "RHOB": 1.6, "NPHI": -0.05, "PEF": 9, "DT": 45, "RT": 500}
BY_MODEL = {"facies": {"method": "model"}, "petrophysics": {"rw": 0.05}}


@pytest.fixture(scope="module")
def pre_salt():
    """Salt without a density log, over limestone whose oil leg is hot with uranium."""
    logs = well("halite", "anhydrite", OIL, "limestone", "shale", NO_ROCK)
    logs.loc[logs["MD"] < 2000 + BED_M, ["RHOB", "NPHI", "PEF"]] = np.nan
    return logs.rename(columns={"MD": "Depth (m)"})


def test_the_oil_is_pay_and_neither_salt_nor_unexplained_rock_is(pre_salt):
    evaluation = petrocore.evaluate(pre_salt, BY_MODEL)
    logs = evaluation.logs
    assert [(middle_of(bed, logs)["PAY"] == 1).mean() for bed in range(6)] == [0, 0, 1, 0, 0, 0]
    assert set(middle_of(2, logs)["PHIT_METHOD"]) == {"model"}
    assert middle_of(5, logs)["PHIT"].isna().all()
    assert evaluation.decisions.set_index("name").loc["Unexplained rock", "warning"]


def test_a_setting_that_names_an_equation_still_gets_that_equation(pre_salt):
    settings = {"matrix_density": 2.7, "fluid_density": 1.0, "shale_method": "linear", "gr_clean": 15, "gr_shale": 125}
    bed = middle_of(2, petrocore.evaluate(pre_salt, BY_MODEL | {"petrophysics": settings}).logs)
    np.testing.assert_allclose(bed["PHIT"], (2.7 - bed["RHOB"]) / 1.7)
    np.testing.assert_allclose(bed["VSH"], (bed["GR"] - 15) / 110)


def test_the_stages_pass_their_gates_and_publish_the_minerals(pre_salt, run_stages, tmp_path):
    (tmp_path / "field").mkdir()
    pre_salt.to_csv(tmp_path / "field" / "A-1.csv", index=False)
    finished = run_stages(tmp_path / "field", tmp_path / "out", config='facies.method = "model"', gated=True)
    assert finished.state.failures() == []
    (results,) = finished.each("well", "results").values()
    logs = results.table("logs")
    assert middle_of(2, logs)["V_CALCITE"].min() > 0.6
    np.testing.assert_allclose(logs["PHIT"], petrocore.evaluate(pre_salt, {"facies": {"method": "model"}}).logs["PHIT"])
