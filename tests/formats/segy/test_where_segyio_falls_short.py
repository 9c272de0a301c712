"""Each test shows a file that segyio gets wrong and petrocore right.

If one fails on segyio's side, segyio has been mended: delete the code that the test names, and the test.
"""

import os
import struct
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
import segyio
from segy_bytes import VALUES, cube, each, everything

from petrocore.formats.segy import open_segy, write_segy
from petrocore.formats.segy._traces import suits_segyio
from petrocore.settings.segy import SegySettings

ONE_TRACE = pd.DataFrame({"INLINE": [1], "CROSSLINE": [1]})
END_TEXT = "((SEG: EndText))".ljust(3200).encode("cp037")


def segyio_reads(path, expected=VALUES):
    try:
        with segyio.open(path, ignore_geometry=True) as file:
            return np.array_equal(file.trace.raw[:], expected)
    except (RuntimeError, OSError, IndexError):
        return False


@pytest.mark.parametrize("plain", [{}, {"code": 3}, {"binary": {3505: 2}, "extended": bytes(6400)}])
def test_a_plain_file_is_left_to_segyio(make, plain):
    segy = open_segy(make(**plain))
    assert segyio_reads(segy.path)
    assert suits_segyio(segy.path, segy.layout)


ODD_LAYOUTS = {
    "uncounted extended text": {"binary": {3505: -1}, "extended": b" " * 3200 + END_TEXT},
    "junk in the count of revision 0": {"binary": {3505: 12336}},
    "extra trace headers": {"binary": {3501: b"\2\0", 3507: struct.pack(">i", 1)}, "gap": 240},
    "stated first trace": {"binary": {3501: b"\2\0", 3521: struct.pack(">Q", 3700)}, "extended": bytes(100)},
    "blank count of samples": {"binary": {3221: 0}, "headers": each(cube(), {115: 5})},
    "stale count of samples": {"binary": {3221: 700}, "headers": each(cube(), {115: 5})},
}


@pytest.mark.parametrize("oddity", ODD_LAYOUTS)
def test_segyio_does_not_find_the_traces_of_an_odd_layout(make, oddity):
    """`find_layout` and `RawTraces`."""
    path = make(**ODD_LAYOUTS[oddity])
    assert not segyio_reads(path)
    assert (everything(open_segy(path)) == VALUES).all()


def test_segyio_takes_a_trailer_for_traces(make):
    """`find_layout` and `RawTraces`."""
    path = make(binary={3501: b"\2\0", 3529: struct.pack(">i", 1)})
    path.write_bytes(path.read_bytes() + END_TEXT)
    assert not segyio_reads(path)
    assert (everything(open_segy(path)) == VALUES).all()


@pytest.mark.filterwarnings("ignore:Unknown trace value format")
def test_segyio_does_not_find_the_byte_order(make):
    """`_find_coding`. Once told the order, segyio reads the file."""
    segy = open_segy(make(order="<"))
    assert not segyio_reads(segy.path)
    assert suits_segyio(segy.path, segy.layout)
    assert (everything(segy) == VALUES).all()


def test_segyio_cannot_be_told_that_the_format_code_is_wrong(make):
    """`RawTraces`."""
    path = make(binary={3225: 2})
    assert not segyio_reads(path)
    with pytest.raises(TypeError):
        segyio.open(path, format=5)
    assert (everything(open_segy(path, SegySettings(sample_format=5))) == VALUES).all()


@pytest.mark.parametrize(("word", "value"), [(0x40000000, 0), (0x42010000, 1), (0xC6000005, -5)])
def test_segyio_misreads_ibm_floats_that_are_not_normalised(make, word, value):
    """`_decode_ibm`, and the condition on IBM floats in `suits_segyio`."""
    path = make([{}], [[word]], code=1)
    assert not segyio_reads(path, [[value]])
    assert everything(open_segy(path)) == [[value]]


def test_segyio_reads_no_header_field_but_the_standards(make):
    """`RawTraces.field`, and `_probe`."""
    path = make(cube(numbers=(221, 21)))
    with segyio.open(path, ignore_geometry=True) as file, pytest.raises(RuntimeError):
        file.attributes(221)[:]
    assert set(open_segy(path).geometry()["INLINE"]) == {10, 12, 14}


def test_segyio_garbles_an_ascii_text_header(make):
    """`decode_text`."""
    path = make(text="C 1 CLIENT", encoding="ascii")
    with segyio.open(path) as file:
        assert b"CLIENT" not in file.text[0]
    assert "CLIENT" in open_segy(path).text


def test_segyio_garbles_the_accents_that_it_writes(tmp_path):
    """`encode_text`."""
    write_segy(tmp_path / "a.sgy", np.ones((1, 5)), ONE_TRACE, 4, description="Formação")
    assert "Formação".encode("cp037") in (tmp_path / "a.sgy").read_bytes()
    with segyio.open(tmp_path / "a.sgy", "r+", ignore_geometry=True) as file:
        file.text[0] = "Formação".ljust(3200).encode("latin-1")
    assert "Formação".encode("cp037") not in (tmp_path / "a.sgy").read_bytes()


def test_segyio_guesses_4_ms_where_the_interval_is_only_in_the_field_of_revision_2(make):
    """`find_interval`, and the end of `_create_file`."""
    path = make(binary={3501: b"\2\0", 3217: 0, 3273: struct.pack(">d", 62.5)})
    with segyio.open(path) as file:
        assert file.samples[1] == 4
    assert open_segy(path).interval_ms == 0.0625


def test_segyio_scales_the_start_time_by_junk(make):
    """`delays_ms`."""
    path = make(each(cube(), {109: 100, 215: 77}))
    with segyio.open(path) as file:
        assert file.samples[0] != 100
    assert open_segy(path).start_ms == 100


def test_segyio_finds_no_grid_in_a_ragged_cube(make):
    """`place_on_grid`."""
    path = make(cube()[1:])
    with pytest.raises((ValueError, RuntimeError)):
        segyio.open(path)
    assert open_segy(path).geometry()["ROW"].max() == 2


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such a name")
def test_segyio_opens_no_file_whose_name_is_not_utf8(make, tmp_path):
    """The condition on the name in `suits_segyio`."""
    path = make().rename(tmp_path / os.fsdecode("seção.sgy".encode("latin-1")))
    with pytest.raises(UnicodeEncodeError):
        segyio.open(path)
    assert (everything(open_segy(path)) == VALUES).all()


def test_segyio_decodes_nothing_until_its_extension_is_loaded():
    """The import of `segyio._segyio` in `_traces`."""
    decode = "import numpy, segyio; segyio.tools.native(numpy.zeros(1, 'u4'))"
    assert b"AttributeError" in subprocess.run([sys.executable, "-c", decode], capture_output=True, check=False).stderr
    subprocess.run([sys.executable, "-c", f"import petrocore.formats.segy; {decode}"], check=True)
