"""Log sheets, tables, horizons and laboratory files have one idea of units, of nulls and of headers."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pytest

from petrocore.formats import read_horizons, read_logs
from petrocore.formats.lab import read_lab
from petrocore.formats.tables import open_tables
from petrocore.settings.files import FileSettings


def read_table(path):
    (table,) = open_tables(path, FileSettings())
    return table.read(None, FileSettings())


def survey(path):
    return read_table(path).tables["survey"]


def core(path):
    result = read_table(path)
    assert not [decision for decision in result.decisions if decision.warning]
    return result.tables["core"]


def logs(path):
    return read_logs(path)[0].table


def horizon(path):
    return read_horizons(path).picks[0]


def lab(path):
    return read_lab(path).tables[0].frame


@pytest.fixture
def save(tmp_path):
    def save(text):
        (tmp_path / "data.txt").write_text(text, encoding="utf-8")
        return tmp_path / "data.txt"

    return save


LENGTHS = {
    **dict.fromkeys(["ft", "FT", "feet", "pé", "pés", "ftUS", "'"], 0.3048),
    **dict.fromkeys(["m", "metros", "mts", "м"], 1.0),
    "cm": 0.01,
    "pol": 0.0254,
}


@pytest.mark.parametrize(("unit", "metres"), LENGTHS.items())
def test_every_reader_knows_each_spelling_of_a_length(save, unit, metres):
    assert logs(save(f"MD ({unit}),GR\n1000,50\n1001,60\n"))["MD"][0] == pytest.approx(1000 * metres)
    assert survey(save(f"MD ({unit}),INC,AZI\n1000,1,0\n2000,2,0\n"))["MD"][0] == pytest.approx(1000 * metres)
    assert not horizon(save(f"X,Y,Z ({unit})\n500000,7000000,1500\n500025,7000000,1501\n")).in_time
    assert lab(save(f"plug,length ({unit})\nA,{0.05 / metres}\n"))["length_mm"][0] == pytest.approx(50)


@pytest.mark.parametrize("heading", ["MD (pé)", "MD_pé", "MD [pé]", "DepthFt", "Depth in feet", "Profundidade em pés"])
def test_logs_and_tables_find_feet_however_a_heading_joins_them_on(save, heading):
    assert logs(save(f"{heading},GR\n1000,50\n1001,60\n"))["MD"][0] == pytest.approx(304.8)
    assert survey(save(f"{heading},INC,AZI\n1000,1,0\n2000,2,0\n"))["MD"][0] == pytest.approx(304.8)


@pytest.mark.parametrize("unit", ["s", "sec", "seg", "segundos", "seconds"])
def test_every_reader_knows_each_spelling_of_seconds(save, unit):
    log = read_logs(save(f"MD (m),GR (API),TWT ({unit})\n1000,50,1.5\n1001,60,1.501\n"))[0]
    checkshots = read_table(save(f"TVDSS (m),TWT ({unit})\n1000,1.0\n2000,1.7\n"))
    picks = read_horizons(save(f"X,Y,TWT ({unit})\n500000,7000000,1.5\n500025,7000000,1.6\n"))
    for decisions in (log.decisions, checkshots.decisions, picks.decisions):
        assert not [decision for decision in decisions if decision.origin == "guessed"]
    assert lab(save(f"wave,delay ({unit})\np,2e-6\n"))["delay_us"][0] == pytest.approx(2)


def test_feet_are_found_in_a_tables_cells_and_remarks(save):
    result = read_table(save("KB: 100 pés\nZone,MD\nSand,1000 pés\nShale,2000'\n"))
    assert result.header["kb_m"] == pytest.approx(30.48)
    assert list(result.tables["tops"]["MD"]) == pytest.approx([304.8, 609.6])


def test_a_drillers_depth_in_is_not_in_inches(save):
    assert survey(save("Depth in,Depth,INC,AZI\n1,1000,1,0\n2,2000,2,0\n"))["MD"][0] == 1000


NULLS = [
    *("-999.25", "-999", "-999.9", "-9999.99", "-99999", "-32768", "1e30"),
    *("", "--", "NaN", "N/A", "n.d.", "#N/D", "(null)", "nulo", "undef", "NM", "-1.#IND"),
]


@pytest.mark.parametrize("null", NULLS)
def test_every_reader_takes_each_null_for_a_gap(save, null):
    columns = [
        logs(save(f"MD (m),GR\n1000,20\n1001,{null}\n1002,22\n"))["GR"],
        core(save(f"MD (m),Perm,Porosity (%)\n1000,20,9\n1001,{null},9\n1002,22,9\n"))["PERMEABILITY"],
        horizon(save(f"Inline,Crossline,TWT\n1,1,20\n1,2,{null}\n1,3,22\n")).points["Z"],
        lab(save(f"plug,length_mm,mass_g\nA,20,9\nB,{null},9\nC,22,9\n"))["length_mm"],
    ]
    np.testing.assert_array_equal(columns, [[20, np.nan, 22]] * 4)


def test_a_listed_null_that_may_be_a_true_value_is_kept(save):
    tops = read_table(save("Zone,MD,TVDSS\nSand,999.25,-974.2\nShale,1024.95,-999.9\n")).tables["tops"]
    assert tops[["MD", "TVDSS"]].to_numpy().tolist() == [[999.25, 974.2], [1024.95, 999.9]]
    times = horizon(save("Inline,Crossline,TWT\n1,1,-950\n1,2,-999.9\n1,3,-1050\n")).points["Z"]
    assert list(times) == [950, 999.9, 1050]


@dataclass(frozen=True)
class Reader:
    """A small file in which the last column is misread unless its unit is found."""

    headings: list[str]
    units: list[str]
    rows: list[list[str]]
    is_read_rightly: Callable


READERS = {
    "logs": Reader(
        ["GR", "RHOB", "MD"],
        ["API", "g/cc", "ft"],
        [["50", "2.3", "1000"], ["60", "2.4", "1001"]],
        lambda path: logs(path)["MD"].tolist() == pytest.approx([304.8, 305.1048]),
    ),
    "tables": Reader(
        ["INC", "AZI", "MD"],
        ["deg", "deg", "ft"],
        [["1", "10", "1000"], ["2", "20", "2000"]],
        lambda path: survey(path)["MD"].tolist() == pytest.approx([304.8, 609.6]),
    ),
    "horizons": Reader(
        ["X", "Y", "Z"],
        ["m", "m", "ft"],
        [["500000", "7000000", "1500"], ["500025", "7000000", "1501"]],
        lambda path: not horizon(path).in_time and horizon(path).points["Z"].tolist() == [1500, 1501],
    ),
    "lab": Reader(
        ["Plug", "Porosity", "Length"],
        ["-", "%", "in"],
        [["A1", "20", "2"], ["A2", "21", "3"]],
        lambda path: lab(path)["length_mm"].tolist() == pytest.approx([50.8, 76.2]),
    ),
}
HEADERS = {
    "units in brackets": "{both}",
    "titles": "Report of the field\nMade on 12/03/2019\n\n{both}",
    "a row of units": "{headings}\n{units}",
    "a row of units in brackets": "{headings}\n{bracketed}",
    "units above": "{units}\n{headings}",
    "behind a comment mark": "# Exported\n# {both}",
    "units behind a comment mark": "# {headings}\n# {units}",
    "Petrel's list": "VERSION 1\nBEGIN HEADER\n{listed}\nEND HEADER",
    "OpendTect's list": "{numbered}",
}


@pytest.mark.parametrize("delimiter", [",", " "], ids=["commas", "spaces"])
@pytest.mark.parametrize("layout", HEADERS)
@pytest.mark.parametrize("name", READERS)
def test_every_reader_finds_each_layout_of_header(save, name, layout, delimiter):
    reader = READERS[name]
    both = [f"{heading} ({unit})" for heading, unit in zip(reader.headings, reader.units, strict=True)]
    header = HEADERS[layout].format(
        headings=delimiter.join(reader.headings),
        units=delimiter.join(reader.units),
        bracketed=delimiter.join(f"({unit})" for unit in reader.units),
        both=delimiter.join(both),
        listed="\n".join(both),
        numbered="\n".join(f"# {number}: {text}" for number, text in enumerate(both, 1)),
    )
    assert reader.is_read_rightly(save("\n".join([header, *map(delimiter.join, reader.rows), ""])))


def test_a_heading_after_a_unit_is_a_column_of_its_own(save):
    points = horizon(save("X (m) Y (m) Z (ms) Amplitude\n500000 7000000 1500 3\n500025 7000000 1501 4\n")).points
    assert list(points["Z"]) == [1500, 1501]
    checkshots = read_table(save("TVDSS (m) Time (ms)\n1000 1000\n2000 1700\n3000 2200\n")).tables["checkshots"]
    assert list(checkshots["TWT"]) == [1000, 1700, 2200]


def test_a_legend_above_the_header_is_no_header(save):
    text = "(MD=Measured depth TVD=Vertical depth & TWT=Two way time)\nMD  TVD  TWT\n1000 990 1000\n2000 1900 1700\n"
    assert list(read_table(save(text)).tables["checkshots"]["TWT"]) == [1000, 1700]


def test_a_comment_under_the_headings_is_no_row_of_units(save):
    assert survey(save("MD INC AZI\n# checked in pol\n1000 1 0\n2000 2 0\n"))["MD"][0] == 1000
