import lasio
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from petrocore.formats.logs import HeaderItem, read_logs, write_las

TABLE = pd.DataFrame({"MD": [1.0, 2.0, 3.0], "GR": [5.0, np.nan, 7.0]})


@pytest.mark.parametrize("seed", range(10))
def test_any_table_reads_back_to_the_same_values_here_and_in_lasio(tmp_path, seed):
    random = np.random.default_rng(seed)
    rows = int(random.integers(2, 60))
    values = random.normal(size=(rows, 4)) * 10.0 ** random.integers(-9, 9, 4)
    values[1:][random.random((rows - 1, 4)) < 0.2] = np.nan
    table = pd.DataFrame(values, columns=list("ABCD")).assign(MD=np.cumsum(random.uniform(0.1, 1, rows)).round(4))
    write_las(tmp_path / "a.las", table, "A-1")
    expected = table[["MD", *"ABCD"]].to_numpy()
    assert_array_equal(lasio.read(tmp_path / "a.las").data, expected)
    assert_array_equal(read_logs(tmp_path / "a.las")[0].table, expected)


@pytest.mark.parametrize("name", ["15/9-F-1 B", "../..", "=1+1", "<script>", "Poço 1", "Скв 1", "A: B", "~A", "# 1"])
def test_any_well_name_reads_back(tmp_path, name):
    write_las(tmp_path / "a.las", TABLE, name)
    assert lasio.read(tmp_path / "a.las").well["WELL"].value == name == read_logs(tmp_path / "a.las")[0].well


def test_no_text_can_start_a_section_or_a_line_of_its_own(tmp_path):
    hostile = "x\n~A\r9 9\u2028~C"
    items = [HeaderItem(hostile, hostile, hostile, hostile)]
    write_las(tmp_path / "a.las", TABLE, hostile, descriptions={"GR": hostile}, parameters=items, notes=["~A", hostile])
    assert_array_equal(lasio.read(tmp_path / "a.las").data, TABLE)
    assert_array_equal(read_logs(tmp_path / "a.las")[0].table, TABLE)


def test_units_parameters_and_the_meaning_of_codes_are_written(tmp_path):
    table = TABLE.assign(FACIES=["shale", None, "fine sand"], Q=[-999.25, 1, np.nan])
    parameters = [HeaderItem("RW", "ohm.m", "0.02", "setting: at formation temperature")]
    write_las(tmp_path / "a.las", table, "A", units={"GR": "API"}, parameters=parameters, notes=["Sw by Archie"])
    written = lasio.read(tmp_path / "a.las")
    assert (written.curves["GR"].unit, written.params["RW"].value, written.well["STEP"].value) == ("API", 0.02, 1)
    assert_array_equal(written["FACIES"], [2, np.nan, 1])
    assert_array_equal(written["Q"], table["Q"])
    assert written.other.splitlines() == ["Sw by Archie", "FACIES 1 = fine sand", "FACIES 2 = shale"]


def test_an_exported_velocity_that_is_partly_predicted_does_not_come_back_as_measured(tmp_path):
    write_las(tmp_path / "a.las", TABLE.assign(VS=1500.0, VS_SOURCE="mudrock"), "A", units={"VS": "m/s"})
    assert "DTS" not in read_logs(tmp_path / "a.las")[0].table
