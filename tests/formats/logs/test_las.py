import numpy as np
import pytest
from log_files import CURVES, ROWS, las, write
from pandas.testing import assert_frame_equal

from petrocore.errors import InputError
from petrocore.formats.logs import log_format, read_logs, wells_in_logs
from petrocore.formats.text import limits as _limits
from petrocore.settings.logs import LogFileSettings

WRAPPED = ("VERS. 2.0 :", "WRAP. YES :")
LAS_3 = """~Version
VERS. 3.0 :
DLM . COMMA :
~Well
WELL. A-1 : WELL
~Log_Definition
DEPT.M : depth {F}
GR.GAPI : {F}
RHOB.G/CC : {F} | RUN[1]
~Core_Definition
CORT.M :
~Core_Data | Core_Definition
5
~Log_Data | Log_Definition
100.0,50,2.3
100.5,60,2.4
101.0,70,2.5
"""


def read(folder, content, **options):
    (log,) = read_logs(write(folder, content), LogFileSettings(**options))
    return log


def warnings(log):
    return " ".join(str(decision) for decision in log.decisions if decision.warning)


def long_las(rows=200, stop=199.5, start=100.0):
    lines = [f"{100 + row / 2:9.3f} {50 + row % 37:9.3f} {2 + row % 7 / 10:9.3f}" for row in range(rows)]
    return las(lines, well=(f"STRT.M {start} :", f"STOP.M {stop} :", "NULL. -999.25 :"))


SAME_AS_CLEAN = {
    "clean": las(),
    "version 1.2": las(version=["VERS. 1.2 :"], well=["WELL. WELL : A-1"]),
    "1.2 laid out as 2.0": las(version=["VERS. 1.2 :"]),
    "version 3.0": LAS_3,
    "wrapped": las([row.replace(" ", "\n", 1) for row in ROWS], version=WRAPPED),
    "wrapped unevenly": las(["100\n50\n2.3", "100.5\n60 2.4", "101\n70 2.5"], version=WRAPPED),
    "wrapped but not declared": las([row.replace(" ", "\n", 1) for row in ROWS]),
    "declared but not wrapped": las(version=WRAPPED),
    "tabs": las([row.replace(" ", "\t") for row in ROWS]),
    "undeclared commas": las([row.replace(" ", ",") for row in ROWS]),
    "commas and spaces": las([row.replace(" ", ", ") + "," for row in ROWS]),
    "decimal commas": las([row.replace(".", ",") for row in ROWS]),
    "semicolons and decimal commas": las([row.replace(".", ",").replace(" ", ";") for row in ROWS]),
    "comments and blank lines": las([ROWS[0], "# tool stuck", "", *ROWS[1:], ""]),
    "names below ~A": las(["DEPT GR RHOB", *ROWS]),
    "falling": las(ROWS[::-1]),
    "repeated depth": las([*ROWS, ROWS[2]]),
    "wrong step": las(well=["STEP.M 7 :", "WELL. A-1 :"]),
    "zero step": las(well=["STEP.M 0 :", "WELL. A-1 :"]),
    "Fortran exponents": las(["1.0D2 5.0D1 2.3D0", *ROWS[1:]]),
    "no final line end": las().rstrip(),
    "lower case": las().replace("~A", "~a").replace("~Curve", "~curve").replace("GR.GAPI", "gr.gapi"),
    "old Macintosh": las().replace("\n", "\r"),
    "DOS": las().replace("\n", "\r\n") + "\x1a",
    "UTF-16": las().encode("utf-16"),
    "rule in ~Curve": las().replace("~Parameter", "-----\nDEPT GR RHOB\n~Parameter"),
    "no A": las().replace("~A", "~ DEPT GR RHOB"),
    "a header line without a dot": las(well=["WELL: A-1"]),
    "text after the data": las([*ROWS, "END"]),
}


@pytest.mark.parametrize("oddity", SAME_AS_CLEAN)
def test_an_ordinary_oddity_reads_as_the_clean_file(tmp_path, oddity):
    log = read(tmp_path, SAME_AS_CLEAN[oddity])
    assert log.well == "A-1"
    assert log.table.to_dict("list") == {"MD": [100, 100.5, 101], "GR": [50, 60, 70], "RHOB": [2.3, 2.4, 2.5]}


@pytest.mark.parametrize("name", ["007", "1E5", "15/9-F-1 B", "../..", "=1+1", "<script>", "Poço 1", "A : B", "No. 1"])
def test_a_well_name_stays_the_text_that_it_is(tmp_path, name):
    path = write(tmp_path, las(well=[f"WELL. {name} : WELL"]))
    assert wells_in_logs(path) == [name] == [read_logs(path)[0].well]


def test_a_sidetrack_is_named_by_its_wellbore_and_a_nameless_well_by_its_identifier(tmp_path):
    assert read(tmp_path, las(well=["WELL. 1/2-3 :", "WBN. 1/2-3 A :"])).well == "1/2-3 A"
    assert read(tmp_path, las(well=["WELL. UNKNOWN :", "UWI. 0512 :"])).well == "0512"
    assert read(tmp_path, las(well=["WELL. : WELL"])).well is None
    assert read(tmp_path, las(), well="B-2").well == "B-2"


def test_files_joined_end_to_end_give_a_log_for_each_well(tmp_path):
    path = write(tmp_path, las() + las(ROWS[:2], well=["WELL. B-2 :"]))
    assert [(log.well, len(log.table)) for log in read_logs(path)] == [("A-1", 3), ("B-2", 2)]


@pytest.mark.parametrize("null", ["-999", "-9999", "-999.25", "-99999.0", "-999.99", "1e30", "NaN", "-1.#IND", "***"])
def test_an_undeclared_null_is_not_data(tmp_path, null):
    log = read(tmp_path, las([ROWS[0], f"100.5 {null} 2.4", ROWS[2]], well=["NULL. -1 :"]))
    np.testing.assert_array_equal(log.table["GR"], [50, np.nan, 70])


def test_true_values_that_resemble_nulls_are_kept(tmp_path):
    rows = [f"{100 + row} 999 {-998 - row / 2} {9999 if row else 9000}" for row in range(5)]
    table = read(tmp_path, las(rows, ["DEPT.M", "GR.GAPI", "Z_LOC.M", "RT.OHMM"])).table
    assert table["GR"].eq(999).all()
    assert table["LOG_TVDSS"].tolist() == [998, 998.5, 999, 999.5, 1000]
    assert table["RT"].count() == 5


def test_the_nulls_setting_replaces_the_guesses(tmp_path):
    table = read(tmp_path, las(["1 -999", "2 0", "3 5"], ["DEPT.M", "SP.MV"]), nulls=[0]).table
    np.testing.assert_array_equal(table["SP"], [-999, np.nan, 5])


def test_a_stray_word_empties_one_sample_and_is_reported(tmp_path):
    log = read(tmp_path, las([ROWS[0], "100.5 ERR 2.4", ROWS[2]]))
    np.testing.assert_array_equal(log.table["GR"], [50, np.nan, 70])
    assert '"ERR" in data row 2' in warnings(log)


def test_text_and_date_columns_are_kept_as_text(tmp_path):
    rows = ['00:00:01 2020-01-02 100 "fine sand" 5', "00:00:02 2020-01-02 101 'silty clay' 6", "0:0:3 - 102 -999.25 7"]
    table = read(tmp_path, las(rows, ["TIME.", "DATE.", "DEPT.M", "LITH.", "GR.GAPI"])).table
    assert table["MD"].tolist() == [100, 101, 102]
    assert table["OTHER_LITH"].fillna("none").tolist() == ["fine sand", "silty clay", "none"]
    assert table["OTHER_DATE"].iloc[0] == "2020-01-02"


def test_duplicate_mnemonics_are_all_kept(tmp_path):
    table = read(tmp_path, las(["1 2 3 4 5", "2 3 4 5 6"], ["DEPT.M", "GR.GAPI", "GR.GAPI", "Q.", "Q."])).table
    assert table.iloc[0].to_dict() == {"MD": 1, "GR": 2, "OTHER_GR": 3, "OTHER_Q": 4, "OTHER_Q_2": 5}


def test_a_short_row_and_a_long_row_never_shift_values(tmp_path):
    content = las(["100.0 50 2.3", "100.5 60", "101.0 70 2.5 9", "101.5 80 2.6"])
    with pytest.raises(InputError, match=r"well\.las, line 13: 2 values, but the header lists 3 curves"):
        read(tmp_path, content)
    log = read(tmp_path, content, skip_bad_rows=True)
    assert log.table["GR"].tolist() == [50, 80]
    assert "rows left out = 2" in warnings(log)


def test_a_short_step_and_a_long_step_of_a_wrapped_file_are_refused(tmp_path):
    rows = ["100", "50 2.3", "100.5", "60", "101", "70 2.5 9", "101.5", "80 2.6"]
    with pytest.raises(InputError, match="line 15: the wrapped depth step"):
        read(tmp_path, las(rows, version=WRAPPED))


def test_fixed_width_values_that_run_together_or_are_blank_stay_in_their_columns(tmp_path):
    rows = ["100.0   1.000   2.000", "100.5   1.5009999.125", "101.0           3.000", "101.5   2.000   4.000"]
    table = read(tmp_path, las(rows, ["DEPT.M", "A.", "B."])).table
    np.testing.assert_array_equal(table[["OTHER_A", "OTHER_B"]], [[1, 2], [1.5, 9999.125], [np.nan, 3], [2, 4]])


def test_columns_that_the_header_miscounts_are_read_only_if_titled(tmp_path):
    content = las(curves=["DEPT.M", "SP.MV", *CURVES[1:]])
    with pytest.raises(InputError, match="every row has 3 values, but the header lists 4"):
        read(tmp_path, content)
    assert read(tmp_path, content.replace("~A", "~A DEPT GR RHOB")).table["RHOB"].tolist() == [2.3, 2.4, 2.5]


def test_titles_in_another_order_than_the_curves_are_reported(tmp_path):
    assert "another order" in warnings(read(tmp_path, las().replace("~A", "~A DEPT RHOB GR")))


def test_a_file_cut_anywhere_before_its_last_rows_is_refused_by_name(tmp_path):
    content = long_las()
    data = content.index("~A")
    for end in [*range(0, data + 5, 7), *range(data + 400, data + 440), *range(len(content) - 260, len(content) - 220)]:
        with pytest.raises(InputError, match=r"well\.las"):
            read(tmp_path, content[:end])


def test_a_file_cut_within_its_very_last_number_is_refused(tmp_path):
    with pytest.raises(InputError, match="cut short: it ends within a number"):
        read(tmp_path, long_las()[:-3])


@pytest.mark.parametrize("extra", [0, 12, 26])
def test_a_cut_file_can_be_accepted_as_far_as_its_last_whole_row(tmp_path, extra):
    log = read(tmp_path, long_las()[: len(long_las(rows=100)) + extra], accept_truncated=True)
    assert_frame_equal(log.table, read(tmp_path, long_las()).table[:100])
    assert "cut short" in warnings(log)


@pytest.mark.parametrize(
    "content",
    [
        long_las(stop=150),
        long_las(stop=0),
        long_las(stop=-999.25),
        long_las(stop=9999),
        long_las(stop=201),
        long_las(stop=654.53),
        long_las(start=199.5, stop=100),
        long_las(start=0, stop=3000),
        long_las(stop=3000) + "\x1a",
        long_las(stop=3000) + "~Other\n",
    ],
    ids=["early", "zero", "null", "nines", "rounded", "feet", "swapped", "other range", "end mark", "more follows"],
)
def test_a_stop_that_is_merely_wrong_refuses_nothing(tmp_path, content):
    assert len(read(tmp_path, content).table) == 200


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        ("", "the file is empty"),
        ("1, 2\n3, 4\n", "not a LAS file"),
        (b"LASF\0\0\0", "lidar"),
        (las([]), "no rows"),
        (las(curves=["ETIM.S", "A.", "B."]), "is a time"),
        (las(curves=["TVD.M", "A.", "B."]), "vertical depth"),
        (las(curves=["DEPT.CUBITS", "A.", "B."]), "not a known length"),
        (las(["5 1 2"] * 5), "one depth"),
        (las(["100 -999.25 -999.25"]), "no curve with values"),
        (las(["100000 1 2", "100001 1 2"]), "deeper than any well"),
    ],
)
def test_a_file_that_is_no_depth_log_is_refused_for_its_own_reason(tmp_path, content, reason):
    with pytest.raises(InputError, match=reason):
        read(tmp_path, content)


def test_a_measured_depth_is_preferred_to_an_index_described_as_vertical(tmp_path):
    log = read(tmp_path, las(["90 100 5", "91 102 6"], ["DEPT.M : True vertical depth", "MD.M", "GR.GAPI"]))
    assert log.table["MD"].tolist() == [100, 102]


def test_settings_settle_the_depth_column_and_its_unit(tmp_path):
    log = read(tmp_path, las(curves=["TVD.CUBITS", "GR.", "B."]), depth_column="TVD", depth_unit="ft")
    assert log.table["MD"].iloc[0] == 30.48


@pytest.mark.parametrize(("unit", "metres"), [("F", 30.48), ("FEET", 30.48), (".1IN", 0.254), ("0.1 in", 0.254)])
def test_depths_are_converted_to_metres(tmp_path, unit, metres):
    assert read(tmp_path, las(curves=[f"DEPT .{unit}", *CURVES[1:]])).table["MD"].iloc[0] == metres


def test_an_absent_or_contradicted_depth_unit_is_reported(tmp_path):
    assert "depth unit = m" in warnings(read(tmp_path, las(curves=["DEPT.", *CURVES[1:]])))
    assert "both ft and m" in warnings(read(tmp_path, las(well=["STRT.FT 100 :"])))
    rows = [f"{100 + 0.1524 * row:.4f} 50" for row in range(5)]
    assert read(tmp_path, las(rows, ["DEPT.FT", "GR."])).table["MD"].iloc[0] == 100


def test_irregular_depths_are_kept_and_disordered_ones_sorted(tmp_path):
    log = read(tmp_path, las(["100 1 2", "107.3 3 2", "100.1 2 2", "-999.25 9 2"]))
    assert log.table[["MD", "GR"]].to_numpy().tolist() == [[100, 1], [100.1, 2], [107.3, 3]]
    assert "sorted by depth" in warnings(log)
    assert "no depth" in warnings(log)


def test_a_repeat_pass_is_not_interleaved_with_the_main_one(tmp_path):
    rows = [f"{100 + row} 50 2.3" for row in range(100)] + [f"{120.5 + row} 55 2.3" for row in range(30)]
    assert read(tmp_path, las(rows)).table["GR"].tolist() == [50] * 100


def test_a_las_is_known_by_its_content(tmp_path):
    assert log_format(write(tmp_path, ("# note\n" + las()).encode("utf-16"), "log.txt")) == "las"
    assert log_format(write(tmp_path, "DEPTH,GR\n1,2\n", "log.las")) is None


@pytest.mark.parametrize("limit", ["MAX_CURVES", "MAX_ROWS", "MAX_HEADER_LINES"])
def test_a_file_past_a_limit_is_refused(tmp_path, monkeypatch, limit):
    monkeypatch.setattr(_limits, limit, 2)
    with pytest.raises(InputError, match="the limit is 2"):
        read(tmp_path, las())


def half_foot_las(stop, rows=400):
    lines = [f"{1500 + 0.1524 * row:.4f} {50 + row % 37}.00 2.{30 + row % 9}" for row in range(rows)]
    return las(lines, well=("STRT.M 1500.0000 :", f"STOP.M {stop} :"))


@pytest.mark.parametrize("stop", ["1652.4000", "1652", "1600.0000"])
def test_a_cut_at_a_line_end_is_refused_whether_or_not_a_row_could_fall_at_stop(tmp_path, stop):
    with pytest.raises(InputError, match="cut short"):
        read(tmp_path, half_foot_las(stop))


def test_a_log_trimmed_by_under_one_percent_is_read_only_if_its_last_line_is_whole(tmp_path):
    content = half_foot_las("1804.8000", rows=1990)
    assert "under 1%" in warnings(read(tmp_path, content))
    with pytest.raises(InputError, match="cut short"):
        read(tmp_path, content.rstrip())


def test_dates_with_times_and_names_with_spaces_need_no_quotes(tmp_path):
    rows = ["100 02/01/2020 12:30:01 50 Hugin Fm", "101 02/01/2020 12:31:07 60 Heather"]
    table = read(tmp_path, las(rows, ["DEPT.M", "DATE.", "GR.GAPI", "ZONE."])).table
    assert table[["GR", "OTHER_ZONE"]].to_numpy().tolist() == [[50, "Hugin Fm"], [60, "Heather"]]


def test_two_missing_values_are_not_joined_to_hide_an_extra_one(tmp_path):
    with pytest.raises(InputError, match="4 values"):
        read(tmp_path, las(["100 50 2.3", "101 NaN NaN 2.4", "102 50 2.3"]))


@pytest.mark.parametrize("marker", [-99.99, -1000, -999.25 * 3.28084, -9.9925, -2147483648])
def test_a_repeated_negative_that_stands_alone_is_a_null(tmp_path, marker):
    rows = [f"{100 + row} {marker if row < 5 else 50 + row} {-80 if row < 5 else -row}" for row in range(40)]
    table = read(tmp_path, las(rows, ["DEPT.M", "GR.GAPI", "SP.MV"])).table
    assert table[["GR", "SP"]].count().tolist() == [35, 40]


@pytest.mark.parametrize("step", ["{}.5\n50.5,2.5\n8.5", "{},5\n50,5 2,5\n8,5"], ids=["between", "decimal"])
def test_a_wrapped_file_may_have_commas_of_either_kind(tmp_path, step):
    content = las(
        [step.format(depth) for depth in range(100)],
        ["DEPT.M", "GR.GAPI", "RHOB.G/CC", "CALI.IN"],
        version=["WRAP. YES :"],
    )
    assert read(tmp_path, content).table.iloc[-1][["MD", "GR", "RHOB", "CALI"]].tolist() == [99.5, 50.5, 2.5, 8.5]
