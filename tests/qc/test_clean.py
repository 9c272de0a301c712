import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from petrocore.common.curves import MEASURED
from petrocore.qc import Flag, clean_logs, fill_gaps, find_flat, infer_bit_size, mud_cake, washout
from petrocore.settings.qc import QcSettings

LEVELS = {"GR": (60, 3), "RHOB": (2.4, 0.01), "NPHI": (0.2, 0.005), "DT": (90, 1), "RT": (5, 0.1), "PEF": (2.5, 0.1)}


def quiet_well(step=0.15, length=300):
    random = np.random.default_rng(0)
    depth = 1000 + np.arange(0, length, step)
    curves = {name: random.normal(*level, len(depth)) for name, level in LEVELS.items()}
    return pd.DataFrame({"MD": depth, **curves, "CALI": random.normal(8.6, 0.08, len(depth)), "BS": 8.5})


def cleaned(logs, **keys):
    return clean_logs(logs, QcSettings(**keys)).table


def flagged(table, name, flag):
    return list(np.flatnonzero(table[f"{name}_FLAG"] & int(flag)))


def test_sound_logs_and_a_constant_bit_size_pass_untouched():
    logs = quiet_well()
    result = clean_logs(logs)
    pd.testing.assert_frame_equal(result.table[logs.columns], logs)
    assert not result.table.filter(like="_FLAG").to_numpy().any()
    assert not result.decisions


def test_impossible_values_are_masked_and_stay_available_raw():
    logs = quiet_well()
    logs.loc[100:119, "RHOB"] = 9.0
    table = cleaned(logs)
    assert flagged(table, "RHOB", Flag.RANGE) == list(range(100, 120))
    assert table["RHOB"][100:120].isna().all()
    assert (table["RHOB_RAW"][100:120] == 9).all()


def test_a_gamma_ray_in_counts_has_no_ceiling():
    logs = quiet_well().assign(GR=lambda logs: logs["GR"] * 60)
    assert clean_logs(logs, gamma_in_counts=True).table["GR"].notna().all()
    assert clean_logs(logs).table["GR"].isna().all()


@pytest.mark.parametrize("step", [0.05, 0.15, 1.0])
def test_padding_is_masked_at_any_sampling_and_warns(step):
    logs = quiet_well(step)
    padded = logs["MD"] < 1100
    logs.loc[padded, "RHOB"] = 2.2
    result = clean_logs(logs)
    assert result.table["RHOB"].isna().equals(padded)
    assert [decision.name for decision in result.decisions if decision.warning] == ["RHOB masked as padding"]


def test_a_coarsely_rounded_log_is_not_padding():
    depth = np.arange(0, 500, 0.15)
    drift = 2.4 + 0.03 * np.sin(depth / 6) + np.random.default_rng(1).normal(0, 0.001, len(depth))
    assert find_flat(depth, drift.round(2)).mean() < 0.02


def test_a_blocked_log_is_kept_and_a_dead_one_is_not():
    logs = quiet_well().assign(GR=np.repeat([30.0, 110.0, 40.0, 90.0], 500), DT=80.0)
    table = cleaned(logs)
    assert table["GR"].notna().all()
    assert table["DT"].isna().all()


def test_resistivity_at_the_top_of_its_range_is_kept_as_a_lower_bound():
    logs = quiet_well()
    logs.loc[500:599, "RT"] = 2000.0
    table = cleaned(logs)
    assert flagged(table, "RT", Flag.CLIPPED) == list(range(500, 600))
    assert (table["RT"][500:600] == 2000).all()


@pytest.mark.parametrize(("name", "value"), [("GR", 400), ("RHOB", 1.5), ("NPHI", 0.6), ("RT", 900), ("DT", 45)])
@pytest.mark.parametrize("width", [1, 3])
def test_a_spike_is_replaced_by_its_surroundings(name, value, width):
    logs = quiet_well()
    logs.loc[700 : 699 + width, name] = value
    table = cleaned(logs)
    assert flagged(table, name, Flag.SPIKE) == flagged(table, name, Flag.FILLED) == list(range(700, 700 + width))
    assert table[name][700] == pytest.approx(LEVELS[name][0], abs=4 * LEVELS[name][1])


@pytest.mark.parametrize(
    "bed",
    [{"RHOB": 1.35, "NPHI": 0.55, "DT": 135}, {"RHOB": 2.98, "NPHI": -0.01, "DT": 50}, {"GR": 450}, {"RT": 300}],
    ids=["coal", "anhydrite", "hot shale", "stringer"],
)
def test_a_thin_bed_as_a_tool_sees_it_is_kept(bed):
    logs = quiet_well()
    response = np.exp(-0.5 * ((logs["MD"] - 1150) / 0.2) ** 2)
    for name, value in bed.items():
        logs[name] += (value - LEVELS[name][0]) * response
    assert not cleaned(logs).filter(like="_FLAG").to_numpy().any()


def test_a_sharp_bed_that_two_tools_see_is_kept():
    logs = quiet_well()
    logs.loc[700:701, ["RHOB", "DT"]] = 1.4, 135
    assert not cleaned(logs).filter(like="_FLAG").to_numpy().any()


def test_one_sample_of_a_coarse_log_may_be_a_bed():
    logs = quiet_well(step=1.0)
    logs.loc[100, ["GR"]], logs.loc[200, ["DT"]] = 300, 150
    assert not cleaned(logs).filter(like="_FLAG").to_numpy().any()


def test_a_cycle_skip_is_masked_and_too_long_to_fill():
    logs = quiet_well()
    logs.loc[400:411, "DT"] += 45
    table = cleaned(logs)
    assert flagged(table, "DT", Flag.CYCLE_SKIP) == list(np.flatnonzero(table["DT"].isna())) == list(range(400, 412))
    assert cleaned(logs, skip=["cycle_skips"])["DT"].notna().all()


def test_only_short_inner_gaps_are_filled():
    logs = quiet_well()
    logs.loc[[0, 1, 100, 101, *range(200, 230)], "GR"] = np.nan
    table = cleaned(logs)
    assert flagged(table, "GR", Flag.FILLED) == [100, 101]
    assert flagged(table, "GR", Flag.NOT_LOGGED) == [0, 1]
    assert flagged(table, "GR", Flag.GAP) == [100, 101, *range(200, 230)]
    assert table["GR"].isna().sum() == 32


def test_gaps_are_measured_in_metres_and_resistivity_is_filled_in_decades():
    depth = np.array([0, 0.1, 0.2, 0.3, 0.4, 50, 50.1, 50.2])
    filled = fill_gaps(depth, np.array([1, np.nan, 100, 100, np.nan, np.nan, 5, 5]), logarithmic=True)
    np.testing.assert_allclose(filled, [1, 10, 100, 100, np.nan, np.nan, 5, 5])


def test_washout_and_mud_cake_follow_their_definitions():
    assert washout(np.array([11.0, 8.0]), 8.5).tolist() == [2.5, 0]
    assert mud_cake(np.array([11.0, 8.0]), 8.5).tolist() == [0, 0.25]


def test_bad_hole_lowers_trust_in_the_pad_tools_and_masks_nothing():
    logs = quiet_well().assign(DRHO=np.random.default_rng(2).normal(0, 0.01, 2000))
    logs.loc[300:349, "CALI"] += 4
    logs.loc[900:919, "DRHO"] -= 0.25
    table = cleaned(logs)
    assert flagged(table, "NPHI", Flag.BAD_HOLE) == list(range(300, 350))
    assert flagged(table, "RHOB", Flag.CORRECTION) == list(range(900, 920))
    assert table["BAD_HOLE"].sum() == 70
    assert table["RHOB"].notna().all()
    assert not table["GR_FLAG"].any()


def test_bit_sizes_are_found_under_washouts_and_mud_cake():
    depth = np.arange(500, 2000, 0.5)
    bit = np.select([depth < 1000, depth < 1500], [17.5, 12.25], 8.5)
    washouts = 4 * (np.sin(depth / 15) > 0.6)
    caliper = bit + washouts + np.random.default_rng(3).normal(0, 0.2, len(depth))
    assert np.mean(infer_bit_size(depth, caliper) == bit) > 0.97


@pytest.mark.parametrize("bit", [16, 20, 22, 24])
def test_a_wide_hole_in_gauge_is_not_taken_for_a_washout(bit):
    depth = np.arange(500, 1000, 0.5)
    caliper = bit + np.random.default_rng(3).normal(0, 0.2, len(depth))
    assert set(infer_bit_size(depth, caliper)) == {bit}


def test_an_absent_bit_size_comes_from_the_header_the_caliper_or_the_settings():
    logs = quiet_well().drop(columns="BS")
    assert set(cleaned(logs)["BS"]) == {8.5}
    assert set(cleaned(logs)["BS_FLAG"] & int(Flag.FILLED)) == {Flag.FILLED}
    assert set(clean_logs(logs, stated_bit_size=8.375).table["BS"]) == {8.375}
    assert cleaned(logs, bit_size_in=6)["BAD_HOLE"].all()


def test_a_sonic_that_reads_steel_is_masked_but_tight_limestone_is_not():
    logs = quiet_well()
    logs.loc[:299, "DT"] = np.random.default_rng(4).normal(57, 0.2, 300)
    table = cleaned(logs)
    assert flagged(table, "DT", Flag.CASING) == list(range(300))
    assert table["RHOB"].notna().all()
    logs.loc[:299, "RHOB"] += 0.22
    assert cleaned(logs)["DT"].notna().all()


def test_pads_that_read_iron_are_masked_but_a_smooth_open_hole_is_not():
    random = np.random.default_rng(5)
    logs = quiet_well().assign(DRHO=random.normal(0.2, 0.01, 2000), CALI=random.normal(8.5, 0.005, 2000))
    assert cleaned(logs.drop(columns="PEF"))["RHOB"].notna().all()
    logs.loc[:299, "PEF"] += 25
    assert flagged(cleaned(logs), "RHOB", Flag.CASING) == list(range(300))


def test_a_given_shoe_masks_all_but_the_gamma_ray():
    table = cleaned(quiet_well(), casing_shoe_m=1050)
    cased = table["MD"] < 1050
    assert table.loc[cased, ["RHOB", "DT", "RT", "CALI"]].isna().all(axis=None)
    assert table["GR"].notna().all()
    assert (table["GR_FLAG"] == Flag.CASING.value).equals(cased)


@pytest.mark.parametrize(
    ("pef", "density", "neutron", "spoiled"),
    [(8.0, 2.3, 0.2, True), (5.3, 2.45, 0.38, True), (5.1, 2.6, 0.06, False), (3.4, 2.45, 0.38, False)],
    ids=["barite in sand", "barite in shale", "limestone", "shale"],
)
def test_barite_is_told_from_calcite(pef, density, neutron, spoiled):
    logs = quiet_well()
    logs[["PEF", "RHOB", "NPHI"]] += [pef - 2.5, density - 2.4, neutron - 0.2]
    assert len(flagged(cleaned(logs), "PEF", Flag.BARITE)) == spoiled * len(logs)
    assert len(flagged(cleaned(logs, barite=not spoiled), "PEF", Flag.BARITE)) == (not spoiled) * len(logs)


def test_shear_faster_than_rock_allows_is_masked():
    logs = quiet_well().assign(DTS=lambda logs: logs["DT"] * np.where(logs["MD"] < 1100, 1.0, 1.8))
    assert cleaned(logs)["DTS"].isna().equals(logs["MD"] < 1100)


def test_the_user_can_mask_intervals_and_narrow_ranges():
    table = cleaned(quiet_well(), mask={"DT": [(1010, 1010.4)]}, ranges={"GR": (100, 200)})
    assert table["DT"].isna().equals(table["MD"].between(1010, 1010.4))
    assert table["GR"].isna().all()
    with pytest.raises(ValueError, match="not a standard curve"):
        QcSettings(mask={"DEN": [(1, 2)]})


@settings(max_examples=40, deadline=None, derandomize=True, database=None)
@given(st.data(), st.integers(1, 60))
@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_whatever_comes_in_what_goes_out_is_physical_and_every_change_is_flagged(data, rows):
    values = st.sampled_from([np.nan, np.inf, -999.0, 0.0, 0.2, 2.3, 2.9, 8.5, 57.0, 150.0, 1e9])
    logs = pd.DataFrame({name: data.draw(arrays(float, rows, elements=values)) for name in MEASURED})
    logs["MD"] = data.draw(arrays(float, rows, elements=st.sampled_from([0.05, 0.15, 1.0, 40.0]))).cumsum()
    table = cleaned(logs)
    for name, curve in MEASURED.items():
        assert table[name].dropna().between(curve.low, curve.high).all()
        assert (table[f"{name}_FLAG"][table[name] != logs[name]] > 0).all()


@pytest.mark.parametrize("decimals", [2, 6])
def test_a_straight_line_drawn_across_a_gap_is_masked(decimals):
    logs = quiet_well()
    logs.loc[500:900, "DT"] = np.linspace(85, 105, 401)
    table = cleaned(logs.round({"DT": decimals}))
    assert flagged(table, "DT", Flag.FLAT) == list(range(501, 900))


def test_a_smooth_curve_and_one_resampled_from_sparse_points_are_not_taken_for_fills():
    logs = quiet_well()
    logs["DT"] = 90 + 10 * np.sin(logs["MD"] / 30)
    logs["GR"] = np.interp(logs.index, 100 * logs.index, logs["GR"])
    table = cleaned(logs)
    assert flagged(table, "DT", Flag.FLAT) == flagged(table, "GR", Flag.FLAT) == []
