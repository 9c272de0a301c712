import numpy as np
import pandas as pd
import pytest

from petrocore.qc import compare_wells, gamma_ray_scalings, interval_statistics

ZONES = {"Shale": (120, 2.5), "Sand": (30, 2.25), "Chalk": (15, 2.55)}


def statistics_of(name, zones=tuple(ZONES), gain=1.0, shift=0.0, heavier=0.0):
    random = np.random.default_rng(ord(name))
    gamma, density = np.repeat([ZONES[zone] for zone in zones], 400, axis=0).T
    logs = pd.DataFrame({"ZONE": np.repeat(zones, 400), "TVD": 1000 + 0.5 * np.arange(len(gamma))})
    logs["GR"], logs["RHOB"] = gain * random.normal(gamma, 4) + shift, random.normal(density, 0.02) + heavier
    return interval_statistics(logs.assign(GR_FLAG=0, RHOB_FLAG=0)).assign(WELL=name)


def test_a_miscalibrated_well_is_odd_and_one_that_logs_other_rock_is_not():
    wells = [*map(statistics_of, "ABC"), statistics_of("D", heavier=0.2), statistics_of("E", ["Chalk"])]
    table = compare_wells(pd.concat(wells), list("ABCDE"))
    (odd,) = table[table["ODD"]].to_dict("records")
    assert (odd["WELL"], odd["CURVE"], odd["BASIS"]) == ("D", "RHOB", "zones")
    assert odd["OFFSET"] == pytest.approx(0.2, abs=0.01)


def test_two_wells_are_too_few_to_call_one_odd():
    assert compare_wells(pd.concat([statistics_of("A"), statistics_of("B", gain=3)]), ["A", "B"]).empty


def test_normalisation_undoes_a_gain_and_a_shift_but_does_not_stretch_clean_rock():
    wells = [*map(statistics_of, "ABC"), statistics_of("D", gain=2, shift=20), statistics_of("E", ["Chalk"])]
    scalings = gamma_ray_scalings(pd.concat(wells), {}, list("ABC"))
    assert scalings["D"][0] == pytest.approx(0.5, abs=0.02)
    assert scalings["D"][1] == pytest.approx(-10, abs=1.5)
    assert scalings["E"][:2] == pytest.approx((1, 0), abs=1)


def test_without_shared_zones_the_baselines_are_matched():
    scalings = gamma_ray_scalings(statistics_of("Z")[:0], {"A": (20, 120), "B": (50, 250)}, ["A"])
    assert scalings == {"A": (1, 0, "baselines"), "B": (0.5, -5, "baselines")}
