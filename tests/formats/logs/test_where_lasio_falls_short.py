"""Why petrocore keeps LAS code of its own: each case is a file that lasio refuses or misreads, and petrocore does not.

A case fails once lasio is mended. Then delete it, with the code that it stood for.
"""

import io

import lasio
import pandas as pd
import pytest
from log_files import CURVES, ROWS, las, write

from petrocore.errors import InputError
from petrocore.formats.logs import HeaderItem, read_las, write_las
from petrocore.settings.logs import LogFileSettings

pytestmark = pytest.mark.filterwarnings("ignore")

VERSION_1 = ["VERS. 1.2 :", "WRAP. NO :"]
UNWRAPPED = ["VERS. 2.0 :", "WRAP. NO :"]
WRAPPED = ["VERS. 2.0 :", "WRAP. YES :"]
VALUES = [[100, 50, 2.3], [100.5, 60, 2.4], [101, 70, 2.5]]
REFUSED = "refused"


def ours(folder, content):
    return read_las(write(folder, content), LogFileSettings())


def lasios(content, question):
    try:
        read = lasio.read(io.StringIO(content))
    except (lasio.exceptions.LASHeaderError, lasio.exceptions.LASDataError, ValueError, IndexError, TypeError):
        return REFUSED
    return question(read)


def fields(item):
    return item.original_mnemonic, item.unit, str(item.value), item.descr


def values(run):
    return [list(row) for row in zip(*(curve.values.tolist() for curve in run.curves), strict=True)]


def data_of(read):
    return read.data.tolist() if len(read.curves) else []


# las/_header.py
WELL_LINES = {
    "a name made a number": ("WELL. 007 : WELL", UNWRAPPED, ("WELL", "", "007", "WELL")),
    "no space before a name": ("WELL.A-1 : WELL", UNWRAPPED, ("WELL", "", "A-1", "WELL")),
    "no space before a number": ("EKB.25 : Kelly bushing", UNWRAPPED, ("EKB", "", "25", "Kelly bushing")),
    "a colon in the description": ("EKB.M 25 : Datum: KB", UNWRAPPED, ("EKB", "M", "25", "Datum: KB")),
    "a colon in a value of 1.2": ("DATE. Logged: 5 May 14:55", VERSION_1, ("DATE", "", "5 May 14:55", "Logged")),
    "a name of 2.0 in 1.2": ("WELL. A-1 : WELL", VERSION_1, ("WELL", "", "A-1", "WELL")),
    "a name of 1.2 in 2.0": ("WELL. WELL : A-1", UNWRAPPED, ("WELL", "", "A-1", "WELL")),
    "a number of 2.0 in 1.2": ("EKB.M 25 : Kelly bushing", VERSION_1, ("EKB", "M", "25", "Kelly bushing")),
    "neither dot nor colon": ("Logged by night", UNWRAPPED, ("Logged by night", "", "", "")),
}


@pytest.mark.parametrize(("line", "version", "meant"), WELL_LINES.values(), ids=WELL_LINES)
def test_a_line_of_the_well_section(tmp_path, line, version, meant):
    content = las(well=[line], version=version)
    assert ours(tmp_path, content)[0].items[-1] == HeaderItem(*meant)
    assert lasios(content, lambda read: fields(read.well[0])) != meant


CURVE_LINES = {
    "colons in the description": ("GR.API : GR:COMPOSITE:v1", ("GR", "API", "GR:COMPOSITE:v1")),
    "a numbered duplicate": ("GR:2.API : gamma", ("GR:2", "API", "gamma")),
    "a dot in the mnemonic": ("R0.5 .OHMM : normal", ("R0.5", "OHMM", "normal")),
    "a dot before the unit": ("CALI..1IN : caliper", ("CALI", ".1IN", "caliper")),
    "no dot": ("GR GAPI : gamma", ("GR", "GAPI", "gamma")),
    "a space in the unit": ("TEMP.deg C : mud", ("TEMP", "deg C", "mud")),
    "a format of 3.0": ("GR.API : gamma {F10.4}", ("GR", "API", "gamma")),
    "a rule": ("----------\nGR.API : gamma", ("GR", "API", "gamma")),
}


@pytest.mark.parametrize(("line", "meant"), CURVE_LINES.values(), ids=CURVE_LINES)
def test_a_line_of_the_curve_section(tmp_path, line, meant):
    content = las(curves=[*CURVES[:2], line], version=UNWRAPPED)
    curve = ours(tmp_path, content)[0].curves[-1]
    assert (curve.mnemonic, curve.unit, curve.description) == meant
    assert lasios(content, lambda read: [fields(read.curves[-1])[place] for place in (0, 1, 3)]) != list(meant)


# las/_sections.py, las/_data.py and las/_rows.py
SOUND_DATA = {
    "a title in lower case": las(version=UNWRAPPED).replace("~A", "~a"),
    "a title without its A": las(version=UNWRAPPED).replace("~A", "~ DEPT GR RHOB"),
    "semicolons": las([row.replace(" ", ";") for row in ROWS], version=UNWRAPPED),
    "commas that are not declared": las([row.replace(" ", ",") for row in ROWS], version=UNWRAPPED),
    "names below ~A": las(["DEPT GR RHOB", *ROWS], version=UNWRAPPED),
    "text after the data": las([*ROWS, "END"], version=UNWRAPPED),
    "Fortran exponents": las(["1.0D2 5.0D1 2.3D0", *ROWS[1:]], version=UNWRAPPED),
    "titles that put ~Curve right": las(curves=["DEPT.M", "SP.MV", *CURVES[1:]]).replace("~A", "~A DEPT GR RHOB"),
}


@pytest.mark.parametrize("content", SOUND_DATA.values(), ids=SOUND_DATA)
def test_an_untidy_data_section(tmp_path, content):
    assert values(ours(tmp_path, content)[0]) == VALUES
    assert lasios(content, data_of) != VALUES


def test_files_joined_end_to_end(tmp_path):
    content = las() + las(ROWS[:2], well=["WELL. B-2 : WELL"])
    assert [run.well for run in ours(tmp_path, content)] == ["A-1", "B-2"]
    assert "A-1" not in lasios(content, lambda read: repr(read.sections))


def test_a_blank_in_columns_of_fixed_width(tmp_path):
    content = las(["100.0 50.0 2.30", "100.5      2.40", "101.0 70.0 2.50"], version=UNWRAPPED)
    assert ours(tmp_path, content)[0].curves[2].values.tolist() == [2.3, 2.4, 2.5]
    assert lasios(content, data_of) == REFUSED


def test_a_name_of_two_words_without_quotes(tmp_path):
    content = las(["100 Hugin Fm 50", "101 Heather 60"], ["DEPT.M", "ZONE.", "GR.GAPI"], version=UNWRAPPED)
    assert ours(tmp_path, content)[0].curves[2].values.tolist() == [50, 60]
    assert lasios(content, data_of) == REFUSED


# las/_rows.py and las/_end.py
LONG_ROWS = [f"{100 + row}.00 50.00 2.30" for row in range(50)]
DAMAGED = {
    "a short row and a long one": las([ROWS[0], "100.5 60", "101.0 70 2.5 9"], version=UNWRAPPED),
    "a short step and a long one": las(["100", "50 2.3", "100.5", "60", "101", "70 2.5 9"], version=WRAPPED),
    "cut within a number": las(LONG_ROWS, version=UNWRAPPED)[:-3],
    "cut at the end of a line": las(LONG_ROWS, well=["STRT.M 100 :", "STOP.M 900 :"], version=UNWRAPPED),
}


@pytest.mark.parametrize("content", DAMAGED.values(), ids=DAMAGED)
def test_damage_that_lasio_reads_as_data(tmp_path, content):
    with pytest.raises(InputError):
        ours(tmp_path, content)
    assert lasios(content, data_of) != REFUSED


# las/_write.py
PARAMETERS = {
    "an empty value with a unit": (("BHT", "degC", "", "not measured"), ("BHT", "degC", "", "not measured")),
    "a line end": (("RUN", "", "one", "first\nrun"), ("RUN", "", "one", "first run")),
    "a colon in the value": (("NOTE", "", "Rw: 0.02", "said"), ("NOTE", "", "Rw; 0.02", "said")),
    "a space in the unit": (("RW", "ohm m", "0.02", "water"), ("RW", "ohmm", "0.02", "water")),
    "a dot in the mnemonic": (("R0.5", "ohmm", "2", "normal"), ("R0_5", "ohmm", "2", "normal")),
}


@pytest.mark.parametrize(("given", "read_back"), PARAMETERS.values(), ids=PARAMETERS)
def test_a_parameter_that_lasio_writes_and_cannot_read_back(tmp_path, given, read_back):
    write_las(tmp_path / "a.las", pd.DataFrame({"MD": [1.0, 2.0]}), "A", parameters=[HeaderItem(*given)])
    assert fields(lasio.read(tmp_path / "a.las").params[0]) == read_back

    theirs = lasio.LASFile()
    theirs.append_curve("DEPT", [1.0, 2.0])
    theirs.params.append(lasio.HeaderItem(*given))
    written = io.StringIO()
    theirs.write(written)
    assert lasios(written.getvalue(), lambda read: fields(read.params[0])) not in (given, read_back)
