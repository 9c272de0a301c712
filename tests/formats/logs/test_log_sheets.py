import numpy as np
import openpyxl
import pytest
from log_files import write

from petrocore.errors import InputError
from petrocore.formats.logs import read_logs, sheet_looks_like_logs, wells_in_logs
from petrocore.formats.text._sheets import read_sheets
from petrocore.settings.logs import LogFileSettings

ROWS = "1000.5,50,2.3\n1001,60,2.4\n"
CLEAN = "DEPTH (m),GR,RHOB\n" + ROWS
EXPECTED = {"MD": [1000.5, 1001], "GR": [50, 60], "RHOB": [2.3, 2.4]}
SAME_AS_CLEAN = {
    "clean": CLEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "spaces and decimal commas": CLEAN.replace(",", " ").replace(".", ","),
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "thousands marked": "Profundidade;Raios Gama;Densidade\n1.000,5;50;2,3\n1.001;60;2,4\n",
    "quoted decimal commas": 'MD,GR,RHOB\n"1000,5",50,"2,3"\n1001,60,"2,4"\n',
    "title and empty rows": "Composite log, 2020\n,,\n\n" + CLEAN.replace("\n", "\n\n"),
    "units row": "DEPTH,GR,RHOB\nm,API,kg/m3\n1000.5,50,2300\n1001,60,2400\n",
    "units in brackets": "Depth [m],Gamma Ray (gAPI),Bulk Density (g/cm³)\n" + ROWS,
    "units joined on": "DEPTH_M,GR API,RHOB_g_cm3\n" + ROWS,
    "headings behind #": "# " + CLEAN,
    "row numbers": ",MD,GR,RHOB\n0,1000.5,50,2.3\n1,1001,60,2.4\n",
    "trailing delimiter": CLEAN.replace("\n", ",\n"),
    "Excel's sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "depth last": "GR,RHOB,MD\n50,2.3,1000.5\n60,2.4,1001\n",
    "footer": CLEAN + "Mean,55,2.35\n",
    "totals": "WELL,MD,GR,RHOB\nA,1000.5,50,2.3\nA,1001,60,2.4\nTotal,2001.5,110,4.7\n",
    "headings again": "MD,GR,RHOB\n1000.5,50,2.3\nMD,GR,RHOB\n1001,60,2.4\n",
    "UTF-16": CLEAN.encode("utf-16"),
}


def workbook(folder, **tabs):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in tabs.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(folder / "logs.xlsx")
    return folder / "logs.xlsx"


@pytest.mark.parametrize("oddity", SAME_AS_CLEAN)
def test_an_ordinary_oddity_reads_as_the_clean_file(tmp_path, oddity):
    path = write(tmp_path, SAME_AS_CLEAN[oddity], "log.csv")
    assert sheet_looks_like_logs(read_sheets(path)[0])
    (log,) = read_logs(path)
    assert list(log.table) == list(EXPECTED)
    np.testing.assert_allclose(log.table.T, list(EXPECTED.values()))


def test_title_rows_give_the_well_and_its_datum(tmp_path):
    (log,) = read_logs(write(tmp_path, "Poço: 007\nKB (ft),100\n" + CLEAN, "log.csv"))
    assert (log.well, log.header.kb_m) == ("007", 30.48)


def test_a_well_column_splits_the_file_and_one_bad_well_does_not_stop_another(tmp_path):
    path = write(tmp_path, 'Poço;Prof;GR\n007;1;10\n;2;20\n"B;2";1;30\n"B;2";2\n007;3;40\n', "log.csv")
    assert wells_in_logs(path) == ["007", "B;2"]
    assert read_logs(path, well="007")[0].table["GR"].tolist() == [10, 20, 40]
    with pytest.raises(InputError, match="line 5"):
        read_logs(path, well="B;2")


def test_tables_one_below_another_are_each_their_own_well(tmp_path):
    path = write(tmp_path, f"Well: A\n{CLEAN}\nWell: B\nMD (ft),GR\n100,7\n101,8\n", "log.csv")
    assert [(log.well, log.table["MD"].iloc[0]) for log in read_logs(path)] == [("A", 1000.5), ("B", 30.48)]


def test_a_workbook_gives_a_well_for_each_tab_and_reads_numbers_typed_as_text(tmp_path):
    rows = [["Logs"], [], ["DEPTH", "GR", "RHOB"], ["m", "API", "g/cc"], [1000.5, 50, "2,3"], [], [1001, "60", 2.4]]
    logs = read_logs(workbook(tmp_path, A1=rows, B2=rows, Notes=[["none"]]))
    assert [(log.well, log.table.to_dict("list")) for log in logs] == [("A1", EXPECTED), ("B2", EXPECTED)]


def test_tabs_named_as_runs_are_one_well(tmp_path):
    (log,) = read_logs(workbook(tmp_path, Run1=[["MD", "GR"], [1, 5], [2, 6]], Run2=[["MD", "GR"], [3, 7], [4, 8]]))
    assert log.table["GR"].tolist() == [5, 6, 7, 8]


def test_a_comma_that_may_mark_thousands_needs_the_setting(tmp_path):
    path = write(tmp_path, "MD\tGR\n1,001\t5\n1,002\t6\n", "log.tsv")
    with pytest.raises(InputError, match=r'files."log.tsv".decimal'):
        read_logs(path)
    assert read_logs(path, LogFileSettings(decimal="."))[0].table["MD"].tolist() == [1001, 1002]


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (CLEAN + "1002,70\n1003,80,2.5\n", "line 4: 2 values, but there are 3 headings"),
        (CLEAN + "1002,70,2,5\n", "line 4: 4 values"),
        (CLEAN + "1002,7", "cut short"),
        (CLEAN + '1002,"70,2.5\n1003,80,2.5\n1004,80,2.5\n', "quotation mark"),
        (ROWS, "no depth heading"),
        ("TVD,GR\n1,2\n2,3\n", "vertical depth"),
        (b"PK\x03\x04 and no more", "not a workbook"),
    ],
)
def test_a_damaged_sheet_is_refused_for_its_own_reason(tmp_path, content, reason):
    with pytest.raises(InputError, match=reason):
        read_logs(write(tmp_path, content, "log.csv"))


def test_one_far_cell_cannot_make_a_workbook_fill_the_memory(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1000000"] = "MD", 1
    book.save(tmp_path / "far.xlsx")
    with pytest.raises(InputError, match="cells, and the limit"):
        read_sheets(tmp_path / "far.xlsx")


@pytest.mark.parametrize(
    "headings", ["MD,INC,AZI", "MD,TVD,TWT", "DEPTH,POROSITY,PERMEABILITY", "DEPTH,SAMPLE,DENSITY", "MD,TWT,VELOCITY"]
)
def test_surveys_check_shots_and_plugs_do_not_look_like_logs(tmp_path, headings):
    rows = "".join(f"{1000 + 30 * row},{row},{row}\n" for row in range(20))
    assert not sheet_looks_like_logs(read_sheets(write(tmp_path, f"{headings}\n{rows}", "table.csv"))[0])


@pytest.mark.parametrize(
    "header",
    [
        "ft,API\nDEPTH,GR",
        "Depth unit,ft\n\nDEPTH,GR",
        "Units: feet\nDEPTH,GR",
        "DepthFt,GR",
        "MD (ft RKB),GR",
        "Profundidade em pés,GR",
        "Depths in feet\nDEPTH,GR",
    ],
)
def test_feet_are_found_wherever_a_sheet_states_them(tmp_path, header):
    (log,) = read_logs(write(tmp_path, f"{header}\n1000,50\n1001,60\n", "logs.csv"))
    np.testing.assert_allclose(log.table["MD"], [304.8, 305.1048])


def test_cells_formatted_as_percentages_are_numbers(tmp_path):
    (log,) = read_logs(write(tmp_path, "MD;GR;NPHI\n1000;50;12,5%\n1001;60;\n1002;60;30%\n", "logs.csv"))
    np.testing.assert_allclose(log.table["NPHI"], [0.125, np.nan, 0.3])
