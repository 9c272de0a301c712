"""Names, units, header facts and splicing, which all formats share."""

import itertools
import json

import numpy as np
import pytest
from log_files import las, las_of, write
from numpy.testing import assert_allclose, assert_array_equal
from pandas.testing import assert_frame_equal
from pydantic import ValidationError

from petrocore.common.curves import STANDARD
from petrocore.errors import InputError
from petrocore.formats.logs import read_logs, splice_logs, summarise_logs
from petrocore.settings.logs import LogFileSettings, LogSettings

DEPTH = 1000 + np.arange(100) / 2
WIGGLE = 1 + np.sin(DEPTH) / 10


@pytest.fixture
def read(tmp_path):
    def read(depth=DEPTH, *, file="well.las", params=(), options=None, settings=None, **curves):
        return read_logs(write(tmp_path, las_of(depth, params, **curves), file), options, settings)[0]

    return read


def test_no_alias_belongs_to_two_curves():
    names = [name for curve in STANDARD.values() for name in (curve.name, *curve.aliases)]
    assert len(names) == len(set(names))


CONVERSIONS = [
    ("RHOB", "RHOB", "K/M3", (2.0, 2.8), lambda x: x * 1000),
    ("DRHO", "DRHO", "kg/m³", (-0.05, 0.2), lambda x: x * 1000),
    ("NPHI", "NPHI", "PU", (0.05, 0.45), lambda x: x * 100),
    ("NPHI", "NPHI", "m³/m³", (0.05, 0.45), lambda x: x),
    ("SW", "REF_SW", "%", (0.1, 1), lambda x: x * 100),
    ("CALI", "CALI", "MM", (8, 14), lambda x: x * 25.4),
    ("CALI", "CALI", "cm", (12, 14), lambda x: x * 2.54),
    ("DT", "DT", "µs/m", (55, 130), lambda x: x / 0.3048),
    ("DT", "DT", "USEC/F", (55, 130), lambda x: x),
    ("DT", "DT", "M/S", (55, 130), lambda x: 304_800 / x),
    ("VP", "DT", "km/s", (55, 130), lambda x: 304.8 / x),
    ("VP", "DT", "ft/s", (55, 110), lambda x: 1e6 / x),
    ("VS", "DTS", "m/s", (100, 300), lambda x: 304_800 / x),
    ("CILD", "RT", "MMHO/M", (0.5, 200), lambda x: 1000 / x),
    ("TEMP", "TEMP", "DEGF", (125, 150), lambda x: x * 1.8 + 32),
    ("TWT", "LOG_TWT", "S", (900, 2000), lambda x: x / 1000),
    ("OWT", "LOG_TWT", "MS", (900, 2000), lambda x: x / 2),
]


@pytest.mark.parametrize("stated", [True, False])
@pytest.mark.parametrize(("mnemonic", "name", "unit", "limits", "to_unit"), CONVERSIONS)
def test_any_log_comes_back_from_any_unit_stated_or_not(read, mnemonic, name, unit, limits, to_unit, stated):
    if not stated and unit == "cm":
        to_unit, unit = (lambda x: x * 0.0254), "m"
    for seed in range(3):
        truth = np.random.default_rng(seed).uniform(*limits, DEPTH.size)
        log = read(**{mnemonic: (unit if stated else "", to_unit(truth))})
        assert_allclose(log.table[name], truth, rtol=1e-9, atol=1e-12)
        assert any(d.name == f"unit of {mnemonic}" for d in log.decisions) != stated


@pytest.mark.parametrize(
    ("name", "unit", "written", "expected"),
    [
        ("NPHI", "PU", 0.25, 0.25),
        ("NPHI", "V/V", 25, 0.25),
        ("RHOB", "G/CC", 2400, 2.4),
        ("RHOB", "KG/M3", 2.4, 2.4),
        ("DT", "US/F", 300, 91.44),
        ("DT", "US/M", 80, 80),
        ("DT", "US/F", 3048, 100),
        ("CALI", "IN", 254, 10),
    ],
)
def test_a_unit_that_the_values_contradict_is_corrected_with_a_warning(read, name, unit, written, expected):
    log = read(**{name: (unit, written)})
    assert_allclose(log.table[name], expected)
    assert [d.setting for d in log.decisions if d.warning] == [f'files."well.las".units.{name}']


def test_the_units_setting_is_obeyed_whatever_the_values(read):
    assert_allclose(read(NPHI=("V/V", 0.5), options=LogFileSettings(units={"nphi": "%"})).table["NPHI"], 0.005)
    with pytest.raises(InputError, match="not a unit of neutron"):
        read(NPHI=("V/V", 0.5), options=LogFileSettings(units={"NPHI": "kg"}))


def test_padding_with_zeros_does_not_hide_a_unit(read):
    assert_allclose(read(RHOB=("", np.where(DEPTH < 1040, 0, 2400 * WIGGLE))).table["RHOB"].iloc[-1], 2.4 * WIGGLE[-1])


def test_a_shear_log_without_a_unit_takes_the_one_that_gives_a_possible_vp_vs(read):
    assert_allclose(read(DT=("US/F", 70), DTS=("", 120 / 0.3048)).table["DTS"], 120)


def test_a_gamma_ray_in_counts_is_marked_and_never_spliced_to_one_in_api(read):
    counts, api = read(GR=("CPS", 900 * WIGGLE)), read(DEPTH + 100, GR=("GAPI", 60 * WIGGLE))
    assert counts.curves["GR"].counts
    spliced = splice_logs([counts, api])
    assert (spliced.table["GR"].count(), spliced.table["OTHER_GR"].count()) == (100, 100)
    assert not spliced.curves["GR"].counts


@pytest.mark.parametrize(
    ("mnemonic", "curve", "name"),
    [
        ("RHOZ", ("G/C3", 2.4), "RHOB"),
        ("P40H", ("OHMM", 3), "RT"),
        ("RLN", ("", 3), "RT"),
        ("GR_RUN2", ("GAPI", 50), "GR"),
        ("Sônico", ("us/ft", 80), "DT"),
        ("PHIE", ("V/V", 0.2), "REF_PHIE"),
        ("Q1", ("G/CC", 2.4, "Bulk density"), "RHOB"),
        ("Q1", ("OHMM", 2.4, "Resistividade profunda"), "RT"),
        ("RES", ("OHMM", 2.4, "Shallow resistivity"), "RMED"),
        ("DT", ("US/F", 140, "Shear slowness"), "DTS"),
        ("TVD", ("M", DEPTH, "True vertical depth from MSL"), "LOG_TVDSS"),
        ("Q1", ("G/CC", 1.2, "Mud density"), "OTHER_Q1"),
        ("Q1", ("V/V", 0.2, "Density porosity"), "OTHER_Q1"),
        ("Q1", ("US/F", 220, "Stoneley slowness"), "OTHER_Q1"),
        ("NEUT", ("FRAC", 280), "OTHER_NEUT"),
        ("NPHI", ("CPS", 28), "OTHER_NPHI"),
        ("VS", ("FT", 2000), "OTHER_VS"),
        ("NEAR", ("CPS", 300), "OTHER_NEAR"),
        ("LAT", ("DEG", 58), "OTHER_LAT"),
        ("TIME", ("S", DEPTH), "OTHER_TIME"),
        ("DTSI", ("US/F", 80), "OTHER_DTSI"),
        ("DT", ("US/F", 80, "Sônico sintético"), "OTHER_DT"),
        ("DTS_PRED", ("US/F", 140, "Shear slowness"), "OTHER_DTS_PRED"),
    ],
)
def test_a_curve_is_known_by_name_unit_and_description_together(read, mnemonic, curve, name):
    assert list(read(**{mnemonic: curve}).curves) == [name]


@pytest.mark.parametrize("ways", [1, 2])
def test_the_sonic_tells_whether_a_time_curve_is_one_way(read, ways):
    log = read(DT=("US/F", 152.4 * WIGGLE), TIME=("MS", ways * DEPTH / 2))
    assert_allclose(log.table["LOG_TWT"], DEPTH)


def test_the_near_receiver_is_the_one_that_hears_first(read):
    table = read(TT1=("US", 400), TT2=("US", 300)).table
    assert (table["TT_NEAR"].iloc[0], table["TT_FAR"].iloc[0]) == (300, 400)


@pytest.mark.parametrize(
    ("arguments", "matrix"),
    [
        ({"NPHISS": ("V/V", 0.2)}, "sandstone"),
        ({"NPHI": ("V/V", 0.2, "Neutron (limestone)"), "params": ["MATR. SAND :"]}, "limestone"),
        ({"NPHI": ("V/V", 0.2), "params": ["MATR. 1.0 :"]}, "sandstone"),
        ({"NPHI": ("V/V", 0.2)}, None),
    ],
)
def test_a_neutrons_matrix_comes_from_its_name_its_description_or_the_header(read, arguments, matrix):
    assert read(**arguments).curves["NPHI"].matrix == matrix


def test_settings_extend_narrow_and_prune_the_choice_of_curves(read):
    curves = {"ILD": ("OHMM", 1), "LLD": ("OHMM", 2), "MINE": ("OHMM", 3)}
    assert read(**curves).curves["RT"].source == "LLD"
    assert read(**curves, settings=LogSettings(aliases={"RT": ["mine"]})).curves["RT"].source == "MINE"
    assert read(**curves, settings=LogSettings(use={"RT": ["ILD"]})).curves["RT"].source == "ILD"
    assert list(read(**curves, settings=LogSettings(ignore=["?LD"])).curves) == ["OTHER_MINE"]
    with pytest.raises(ValidationError, match="not a standard curve"):
        LogSettings(aliases={"GAMMA": ["G"]})


def test_header_facts_are_given_in_standard_units(read):
    params = ["EKB.FT 100 :", "GL.FT -500 :", "BHT.DEGF 212 :", "BS. 8 1/2 :", "RMF.OHMM 0,25 :", "MFST. 68 DEGF :"]
    params += ["DFD.LB/G 10 :", "RWS. -999 :", "TDL.F 10000 :", "LATI. 12 30' 00\" S :", "XCOORD. 5e5 :", "Y. 7e6 :"]
    header = read(GR=("GAPI", 1), params=params).header
    assert (header.x, header.y, header.kb_m, header.water_depth_m) == (5e5, 7e6, 30.48, 152.4)
    expected = {"BS": 8.5, "BHT": 100, "RMF": 0.25, "RMF_TEMPERATURE": 20, "TD": 3048, "GROUND_LEVEL": -152.4}
    assert header.parameters == pytest.approx(expected | {"MUD_DENSITY": 1.1983, "LATITUDE": -12.5})


def test_degrees_are_not_a_map_position_and_zero_is_not_an_elevation(read):
    header = read(GR=("GAPI", 1), params=["XCOORD. -38.4 :", "YCOORD. -12.1 :", "EKB.M 0 :"]).header
    assert (header.x, header.y, header.kb_m) == (None, None, None)


def test_the_depth_datum_is_the_one_that_the_log_was_measured_from(read):
    assert read(GR=("GAPI", 1), params=["EKB.M 30 :", "EDF.M 29 :", "LMF. DF :"]).header.kb_m == 29


def test_a_second_tool_fills_a_long_gap_only_if_it_agrees(read):
    first = np.where((DEPTH > 1030) | (DEPTH == 1010), np.nan, 60 * WIGGLE)
    filled = read(GRD=("GAPI", first), GRS=("GAPI", 62 * WIGGLE)).table["GR"]
    assert_allclose(filled, np.where(DEPTH > 1030, 62 * WIGGLE, first))
    assert_allclose(read(GRD=("GAPI", first), GRS=("GAPI", 150 * WIGGLE)).table["GR"], first)
    assert_allclose(read(GRD=("GAPI", first), GRS=("GAPI", 60)).table["GR"], first)


def test_runs_of_different_steps_keep_their_samples_and_the_gap_between_them_stays_empty(read):
    deep = 1100 + np.arange(300) / 10
    table = splice_logs([read(GR=("GAPI", DEPTH / 10)), read(deep, GR=("GAPI", deep / 10))]).table
    assert_allclose(table.dropna()["MD"], np.append(DEPTH, deep))
    assert_allclose(table.dropna()["GR"], table.dropna()["MD"] / 10)
    assert table[table["MD"].between(1049.55, 1099.95)]["GR"].isna().tolist() == [True, True]


def test_resampling_is_linear_for_logs_nearest_for_labels_and_never_bridges_a_gap(read):
    fine = 1000 + np.arange(490) / 10
    coarse = DEPTH[(DEPTH <= 1020) | (DEPTH >= 1030)]
    density = np.where(coarse == 1040, np.nan, coarse / 500)
    other = read(coarse, RHOB=("G/CC", density), LITH=("", np.where(coarse < 1010, 30000, 65000)))
    table = splice_logs([other, read(fine, GR=("GAPI", fine / 10))]).table.set_index("MD")
    assert_allclose(table.loc[1000:1020, "RHOB"], fine[:201] / 500)
    assert table.loc[1020.05:1029.95, ["RHOB", "OTHER_LITH"]].isna().all(axis=None)
    assert table.loc[1039.55:1040.45, "RHOB"].isna().all()
    assert set(table["OTHER_LITH"].dropna()) == {30000, 65000}


def test_spot_measurements_are_not_joined_up(read):
    table = splice_logs([read(GR=("GAPI", WIGGLE)), read([1005.1, 1020.1, 1045.1], PHIE=("V/V", 0.2))]).table
    assert table.dropna()["MD"].tolist() == [1005, 1020, 1045]


def test_a_splice_does_not_depend_on_the_order_of_its_files(read):
    logs = [read(DEPTH + 20.1 * n, file=f"{n}.las", GR=("GAPI", (50 + n) * WIGGLE)) for n in range(3)]
    first, *others = (splice_logs(order) for order in itertools.permutations(logs))
    for other in others:
        assert_frame_equal(other.table, first.table)
        assert other.decisions == first.decisions


def test_settings_choose_the_file_that_wins_and_the_step(read):
    logs = [read(file="a.las", GR=("GAPI", 50)), read(file="b.las", GR=("GAPI", 55))]
    table = splice_logs(logs, LogSettings(prefer_files=["wells/b.*"], step_m=0.25)).table
    assert_array_equal(table["MD"], 1000 + np.arange(199) / 4)
    assert_allclose(table["GR"], 55)


def test_neutrons_in_two_matrices_are_put_on_one_scale(read):
    spliced = splice_logs([read(NPHILS=("V/V", WIGGLE / 5)), read(DEPTH + 50, NPHISS=("V/V", WIGGLE / 5 + 0.04))])
    assert_allclose(spliced.table["NPHI"], np.tile(WIGGLE / 5, 2))


def test_each_run_keeps_its_own_bit_size_and_the_deepest_gives_the_mud(read):
    upper = read(GR=("GAPI", 1), params=["BS.IN 12.25 :", "BHT.DEGC 40 :", "RMF.OHMM 1 :", "MFST.DEGC 20 :"])
    lower = read(DEPTH + 50, GR=("GAPI", 1), params=["BS.IN 8.5 :", "BHT.DEGC 60 :", "RMF.OHMM 2 :"])
    spliced = splice_logs([upper, lower])
    assert spliced.table["BS"].tolist() == [12.25] * 100 + [8.5] * 100
    assert spliced.header.parameters == {"BHT": 60, "RMF": 2}


def test_the_summary_shows_what_was_read_guessed_and_ignored(tmp_path):
    content = las(["100 0.1 2300 -999.25 1", "101 0.3 2500 -999.25 2"], ["DEPT.M", "NEU.PU", "DEN.", "SP.MV", "Q."])
    summary = json.loads(json.dumps(summarise_logs(write(tmp_path, content)), allow_nan=False))
    assert [summary[key] for key in ("kind", "well", "top_m", "base_m")] == ["logs", "A-1", 100, 101]
    expected = {"source": "DEN", "unit": "g/cm3", "source_unit": "", "count": 2, "min": 2.3, "max": 2.5, "mean": 2.4}
    assert summary["curves"]["RHOB"] == pytest.approx(expected)
    assert list(summary["other_curves"]) == ["OTHER_Q"]
    assert "unit of NEU" in summary["warnings"][0]
    assert "unit of DEN" in summary["guessed"][0]
    assert summary["ignored"] == ["SP in well.las: it has no values"]
